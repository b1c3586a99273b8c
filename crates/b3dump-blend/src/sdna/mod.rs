//! The struct catalog that every file carries in its DNA1 block.
//!
//! The block has four tables: field names, type names, the length of each type, and structs. A
//! struct is a type with a list of fields, each a type and a name. No offset is stored: a field
//! starts where the one before it ends.

mod cache;
mod catalog;
mod changes;
mod declarations;
mod error;
mod layout;
mod name;
mod nesting;
mod parser;
mod structs;
mod tables;
mod types;

pub use catalog::{FlatField, Sdna};
pub use changes::Difference;
pub use error::SdnaError;
pub(crate) use name::bracketed;
pub use structs::{Field, Struct};
pub(crate) use types::{Kind, Type};
