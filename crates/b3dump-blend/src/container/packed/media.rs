//! Telling a file with flat pictures in it from a compression bomb.
//!
//! A packed BMP of one colour shrinks as much as zeros do, so a ratio can't tell them apart. The
//! block headers can, and following them takes no memory.

use b3dump_core::{LimitExceeded, Limits};

use super::sequential::Sequential;
use crate::container::block::Block;
use crate::container::code::Code;
use crate::container::header::Header;
use crate::container::stream::Window;

/// The IDs that large files are packed into: images, sounds, volumes and libraries.
const OWNERS: [&str; 4] = ["IM", "SO", "VO", "LI"];
/// Smaller blocks earn nothing, or there could be a hundred million to follow.
const SMALLEST_FILE: usize = 64 << 10;
/// Even a black picture has a header, which is not all zeros within this many bytes.
const FILE_HEADER: usize = 16;

/// The limit that counts in the stream's packed files, if it has any and its blocks fit in that.
pub(super) fn limit_that_fits(packed: &[u8], limits: &Limits) -> Option<LimitExceeded> {
    let highest = limits.unpacked_with_media(packed.len(), usize::MAX);
    let stream = Sequential::new(packed, highest);
    let mut window = stream.buffer();
    let header = Header::parse(window.fill(0, Header::LONGEST)).ok()?;
    let header_size = header.block_header_size();

    let mut limit = None;
    let mut media = 0_usize;
    let mut is_in_owner = false;
    let mut offset = header.length();
    loop {
        let bytes = window.fill(offset, offset.saturating_add(header_size + FILE_HEADER));
        let Ok(block) = header.next_block(bytes, offset) else {
            return limit;
        };
        if block.code != Code::DATA {
            is_in_owner = OWNERS.iter().any(|owner| block.code == *owner);
        } else if is_in_owner && is_packed_file(&block, bytes.get(header_size..)?) {
            media = media.saturating_add(block.data.length);
            limit = Some(limits.unpacked_with_media(packed.len(), media));
        }

        // A block that claims too much is refused before it is unpacked.
        offset = block.data.end();
        if offset > limits.unpacked_with_media(packed.len(), media).amount() {
            // If it is the size that is too much, the refusal must name that and not the ratio.
            return limit.filter(|limit| limit.amount() as u64 == limits.unpacked_size);
        }
    }
}

/// `data` is the start of the block's data.
fn is_packed_file(block: &Block, data: &[u8]) -> bool {
    let has_header = data.iter().take(FILE_HEADER).any(|byte| *byte != 0);
    has_header && (SMALLEST_FILE..=Limits::FLAT_FILE).contains(&block.data.length)
}
