//! Telling what a reader that knows no zip64 can't read.
//!
//! Zip64 leaves a mark in a field, and puts the number in an extra. Such a reader skips every
//! extra, so one that only repeats the fields does it no harm.

use b3dump_core::scalar::{U16, U32};
use b3dump_core::{Reader, record};

use super::header::{LocalMember, Sizes};

/// What a field holds when its number is in the extra.
const MARK: u32 = u32::MAX;
/// The version of zip that brought zip64, which is 4.5.
const VERSION: u8 = 45;

const LOCATOR_SIGNATURE: &[u8] = b"PK\x06\x07";
const LOCATOR_SIZE: usize = 20;

record! {
    struct DirectoryEntry(46) {
        signature: [u8; 4],
        version_made_by: U16,
        version_needed: u8,
        system_needed: u8,
        flags: U16,
        method: U16,
        modified: U32,
        sizes: Sizes,
        lengths: [U16; 3],
        disk: U16,
        attributes: [u8; 6],
        header_offset: U32,
    }
}

/// Whether zip64's own end records stand before the plain one, which is at `end_offset`.
///
/// A plain reader takes the directory to reach up to the plain record. So it looks in the wrong
/// place, even if every number in that record is right.
pub(super) fn has_end_records(archive: &[u8], end_offset: usize) -> bool {
    let Some(locator) = end_offset.checked_sub(LOCATOR_SIZE) else {
        return false;
    };
    from(archive, locator).starts_with(LOCATOR_SIGNATURE)
}

/// Whether the directory's entry at `entry_offset`, or its member's own header, has a mark.
pub(super) fn is_marked(archive: &[u8], entry_offset: usize, header_offset: usize) -> bool {
    let Some(entry) = Reader::new(from(archive, entry_offset)).read::<DirectoryEntry>() else {
        return false;
    };
    if has_mark(&entry.sizes) || entry.header_offset.get() == MARK {
        return true;
    }
    // The headers lie all over the archive, so only those that may have a mark are read.
    if entry.version_needed < VERSION {
        return false;
    }
    let Some(local) = LocalMember::parse(from(archive, header_offset)) else {
        return false;
    };
    // A header's sizes are held against the directory's, unless they are said to come later.
    has_mark(&local.header.sizes) && !local.header.has_descriptor()
}

fn has_mark(sizes: &Sizes) -> bool {
    sizes.packed.get() == MARK || sizes.unpacked.get() == MARK
}

fn from(archive: &[u8], offset: usize) -> &[u8] {
    archive.get(offset..).unwrap_or_default()
}
