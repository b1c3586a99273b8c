//! One lazy tree for every format.

mod children;
mod columns;
mod fields;
mod locate;
mod node;
mod path;
mod significance;
mod storage;
mod views;

pub use children::Child;
pub use locate::locate;
pub use node::{Elements, Match, Node, Role};
pub use path::Path;
pub(crate) use path::is_word_character;
pub use storage::Storage;
