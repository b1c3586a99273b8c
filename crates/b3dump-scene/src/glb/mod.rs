//! A scene as binary glTF 2.0: one file that needs no other, and no extension.
//!
//! The file is valid whatever the scene holds. What glTF forbids is mended: a number that is not
//! finite becomes 0, a transform that shears becomes two nodes, and what is empty is left out.

mod buffer;
mod clips;
mod json;
mod layout;
mod materials;
mod meshes;
mod nodes;
mod placement;
mod skins;

use std::io::{self, BufWriter, Write};

use b3dump_core::Scene;

use self::buffer::ALIGNMENT;
use crate::images::Images;

const MAGIC: &[u8] = b"glTF";
const VERSION: u32 = 2;
const JSON_CHUNK: &[u8] = b"JSON";
const BINARY_CHUNK: &[u8] = b"BIN\0";
const HEADER_SIZE: u64 = 12;
const CHUNK_HEADER_SIZE: u64 = 8;
/// Small enough to stay in the processor's cache, and large enough for few system calls.
const WRITE_SIZE: usize = 256 << 10;

/// Writes `scene` with its `images`. Vertices go straight from the scene to `out`.
///
/// A `.glb` holds at most 4 GiB. A larger one fails with [`io::ErrorKind::FileTooLarge`] before
/// anything is written.
pub fn write(out: &mut dyn Write, scene: &Scene, images: &Images<'_>) -> io::Result<()> {
    let (root, buffer) = layout::lay_out(scene, images);
    let mut text = root.into_text()?;
    text.resize(text.len().next_multiple_of(ALIGNMENT as usize), b' ');

    let mut size = HEADER_SIZE + CHUNK_HEADER_SIZE + text.len() as u64;
    if buffer.length > 0 {
        size += CHUNK_HEADER_SIZE + buffer.length;
    }
    let Ok(size) = u32::try_from(size) else {
        let mebibytes = size.div_ceil(1 << 20);
        let reason = format!("it would take {mebibytes} MiB, and a .glb holds less than 4 GiB");
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, reason));
    };

    let mut out = BufWriter::with_capacity(WRITE_SIZE, out);
    out.write_all(MAGIC)?;
    out.write_all(&VERSION.to_le_bytes())?;
    out.write_all(&size.to_le_bytes())?;
    out.write_all(&(text.len() as u32).to_le_bytes())?;
    out.write_all(JSON_CHUNK)?;
    out.write_all(&text)?;
    if buffer.length > 0 {
        out.write_all(&(buffer.length as u32).to_le_bytes())?;
        out.write_all(BINARY_CHUNK)?;
        buffer.write(&mut out)?;
    }
    out.flush()
}
