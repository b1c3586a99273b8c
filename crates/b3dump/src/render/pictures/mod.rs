//! Pictures on a contact sheet and in a terminal.

mod labels;
mod paste;
pub(crate) mod screen;
pub(crate) mod sheet;

pub(crate) use self::paste::{flattened, shrunk};
