//! What the files that are read only for their references have in common.

mod collector;
mod file;
mod paths;

pub(crate) use collector::{Collector, add};
pub(crate) use file::ReferenceFile;
pub(crate) use paths::{
    add_extensions, exact_object, image, is_illegal, object, plain, sound, without_root,
};
