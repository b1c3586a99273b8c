//! Code in a file that Blender may run. b3dump never runs any.

mod arithmetic;
mod autorun;
mod carriers;
mod driver;
mod links;
mod script;
mod text;
mod tokens;

pub(super) use autorun::RULES;
pub(crate) use carriers::Carrier;
pub use driver::Driver;
pub(super) use links::Links;
pub(crate) use script::{Script, SourceKind};
pub use text::Text;
pub(super) use text::is_external;
pub(crate) use text::text_content;
