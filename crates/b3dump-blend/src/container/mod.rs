//! The lowest layer: the file header, compression and block headers. What a block holds is not
//! known here.

mod block;
mod code;
mod compression;
mod endian;
mod header;
// Without the feature, a module with the same functions refuses compressed files.
#[cfg_attr(not(feature = "compression"), path = "refused.rs")]
pub(crate) mod packed;
mod pages;
mod records;
mod store;
mod stream;
mod stretch;

pub use block::Block;
pub(crate) use block::End;
pub use code::Code;
pub use compression::Compression;
pub use endian::Endian;
pub use header::Header;
pub(crate) use header::{MAGIC, format_1, legacy, version_text};
pub(crate) use pages::Pages;
pub(crate) use store::{Store, Unpacked};
pub(crate) use stream::{Consumer, Extent, Fault, Stream, Whole, Window};
pub(crate) use stretch::Stretch;
