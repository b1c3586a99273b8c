//! One walk over the chunks, which counts what they hold and finds what is wrong.
//!
//! `structure` does the walking and checks lengths. It hands the data of each chunk to `content`,
//! which counts it and checks its values.

mod bones;
mod content;
mod indices;
mod meshes;
mod rules;
mod structure;
mod tally;

pub(crate) use rules::RULES;
pub(crate) use structure::{Outcome, run};
