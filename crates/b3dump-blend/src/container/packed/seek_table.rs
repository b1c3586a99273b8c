//! The table with which Blender ends a zstd file. It is a frame that decoders skip:
//!
//! ```text
//! magic, size | packed and unpacked size of each frame | entry count, flags, magic
//! ```

use b3dump_core::scalar::U32;
use b3dump_core::{Span, records};

const SKIPPABLE_MAGIC: u32 = 0x184D_2A5E;
const SEEK_MAGIC: [u8; 4] = 0x8F92_EAB1_u32.to_le_bytes();
/// The flag that adds a third word to each entry. Blender never sets it.
const HAS_CHECKSUMS: u8 = 0x80;
/// The magic and the size.
const HEADER_SIZE: usize = 8;
/// The entry count, the flags and the magic.
const FOOTER_SIZE: usize = 9;
/// Blender's frames are 2 MiB at most. A table of much larger ones is of no use.
const LARGEST_FRAME: usize = 16 << 20;

/// A part of the file that unpacks on its own.
#[derive(Debug)]
pub(super) struct Frame<'data> {
    pub(super) packed: &'data [u8],
    /// Where `packed` starts in the file.
    pub(super) start: usize,
    /// Its place in the stream, if the table is right.
    pub(super) unpacked: Span,
}

/// The frames that the table lists, if there is a table and it can be used.
pub(super) fn frames(file: &[u8]) -> Option<Vec<Frame<'_>>> {
    let rest = file.strip_suffix(&SEEK_MAGIC)?;
    let (flags, rest) = rest.split_last()?;
    let (rest, count) = rest.split_last_chunk()?;
    let count = u32::from_le_bytes(*count) as usize;

    let words_per_entry = if flags & HAS_CHECKSUMS == 0 { 2 } else { 3 };
    let entries_size = count.checked_mul(words_per_entry * size_of::<u32>())?;
    let table_size = entries_size.checked_add(HEADER_SIZE)?;
    let table_start = rest.len().checked_sub(table_size)?;
    let (mut content, table) = rest.split_at_checked(table_start)?;
    let [magic, size, entries @ ..] = records::<U32>(table) else {
        return None;
    };
    if magic.get() != SKIPPABLE_MAGIC || size.get() as usize != entries_size + FOOTER_SIZE {
        return None;
    }

    let mut frames = Vec::new();
    let mut offset = 0_usize;
    for entry in entries.chunks_exact(words_per_entry) {
        let [packed_size, unpacked_size] = entry.first_chunk()?;
        let length = unpacked_size.get() as usize;
        if !(1..=LARGEST_FRAME).contains(&length) {
            return None;
        }
        frames.push(Frame {
            start: table_start - content.len(),
            packed: content.split_off(..packed_size.get() as usize)?,
            unpacked: Span::new(offset, length),
        });
        offset = offset.checked_add(length)?;
    }
    // Like Blender, trust the table only if its packed sizes add up to where it starts.
    content.is_empty().then_some(frames)
}

/// The table of frames that have these packed and unpacked lengths.
pub(super) fn of(lengths: &[[u32; 2]]) -> Vec<u8> {
    const NO_FLAGS: u8 = 0;
    let size = size_of_val(lengths) + FOOTER_SIZE;
    let mut table = Vec::new();
    table.extend(SKIPPABLE_MAGIC.to_le_bytes());
    table.extend((size as u32).to_le_bytes());
    for length in lengths.as_flattened() {
        table.extend(length.to_le_bytes());
    }
    table.extend((lengths.len() as u32).to_le_bytes());
    table.push(NO_FLAGS);
    table.extend(SEEK_MAGIC);
    table
}
