//! The rules that belong to no format.

pub(crate) mod budget;
pub(crate) mod dependencies;
pub(crate) mod games;
pub(crate) mod packs;
pub(crate) mod reading;
