//! Code in a file that Blender may run. b3dump never runs any.

mod arithmetic;
mod autorun;
mod driver;
mod text;

pub(super) use autorun::RULES;
pub use driver::Driver;
pub use text::Text;
pub(super) use text::is_external;
pub(crate) use text::text_content;
