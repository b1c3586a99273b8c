//! `.blend` files with a small SDNA of their own, in layouts that today's Blender can't save.

mod builder;
pub mod dna;
mod layout;
pub mod multiplied;
mod pairs;
mod scenes;
mod sdna;
mod stage;

pub use builder::{Builder, Value};
pub use layout::Layout;
pub use pairs::{crowd, weighted};
pub use scenes::{scene, sized};
pub use stage::{Field, Stage};
