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
mod records;
mod stream;

pub use block::Block;
pub(crate) use block::End;
pub use code::Code;
pub use compression::Compression;
pub use endian::Endian;
pub use header::Header;
pub(crate) use header::{MAGIC, format_1, legacy, version_text};
pub(crate) use stream::{Consumer, Extent, Fault, Stream, Whole, Window};
