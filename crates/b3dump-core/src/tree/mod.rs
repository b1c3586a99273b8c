//! One lazy tree for every format.

mod children;
mod locate;
mod node;
mod path;

pub use children::Child;
pub use locate::locate;
pub use node::{Elements, Node, Role};
pub(crate) use path::is_word_character;
pub use path::{Match, Path};
