//! The one pass over a file's blocks, an ID at a time.

mod huge;
mod lookahead;
mod request;
mod run;
mod segments;
mod sieve;
mod tally;
mod visitor;

pub(crate) use request::{Request, Walked};
pub(crate) use visitor::{Context, Memory, Visitor};
