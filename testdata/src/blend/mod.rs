//! `.blend` files with a small SDNA of their own, in layouts that today's Blender can't save.

mod builder;
pub mod dna;
mod layout;
mod scenes;
mod sdna;
mod stage;

pub use builder::{Builder, Value};
pub use layout::Layout;
pub use scenes::{scene, sized};
pub use stage::{Field, Stage};
