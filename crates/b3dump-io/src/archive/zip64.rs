//! Zip64's own records, and telling what a reader that knows none can't read.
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
const LOCATOR_SIZE: usize = size_of::<Locator>();
const END_SIGNATURE: &[u8] = b"PK\x06\x06";
/// Of zip64's end record. Only PKWARE's encrypted directories make it longer.
const END_SIZE: usize = 56;
const PLAIN_END_SIGNATURE: &[u8] = b"PK\x05\x06";
/// The plain end record with the longest comment.
const LONGEST_PLAIN_END: usize = 22 + u16::MAX as usize;
/// The ID of the extra that holds the numbers.
const EXTRA_ID: u16 = 1;

/// A number of 64 bits, as its low half and its high half.
pub(super) type Wide = [U32; 2];

record! {
    struct Locator(20) {
        signature: [u8; 4],
        disk: U32,
        end_offset: Wide,
        disk_count: U32,
    }

    struct ExtraHeader(4) {
        id: U16,
        length: U16,
    }

    pub(super) struct WideSizes(16) {
        unpacked: Wide,
        packed: Wide,
    }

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

/// How many bytes stand before a zip64, as a program that unpacks it does. 0 for anything else.
///
/// Its offsets count from its own start. So that is where its end record is, less where it is said
/// to be.
pub(super) fn start(file: &[u8]) -> usize {
    let find = || {
        let tail_offset = file.len().saturating_sub(LONGEST_PLAIN_END);
        let mut tail = from(file, tail_offset).windows(PLAIN_END_SIGNATURE.len());
        let plain_end = tail_offset + tail.rposition(|bytes| bytes == PLAIN_END_SIGNATURE)?;
        let locator_offset = plain_end.checked_sub(LOCATOR_SIZE)?;
        let end_offset = locator_offset.checked_sub(END_SIZE)?;
        let locator = Reader::new(from(file, locator_offset)).read::<Locator>()?;
        let has_end = from(file, end_offset).starts_with(END_SIGNATURE);
        if locator.signature != LOCATOR_SIGNATURE || !has_end {
            return None;
        }
        end_offset.checked_sub(number(locator.end_offset))
    };
    find().unwrap_or(0)
}

/// The sizes in the extras of a member's own header, which has either both or none.
pub(super) fn sizes_in(extras: &[u8]) -> Option<&WideSizes> {
    let mut reader = Reader::new(extras);
    loop {
        let header = reader.read::<ExtraHeader>()?;
        let data = reader.read_up_to::<u8>(header.length.get().into());
        if header.id.get() == EXTRA_ID {
            return Reader::new(data).read();
        }
    }
}

pub(super) fn number([low, high]: Wide) -> usize {
    clamped(u64::from(high.get()) << u32::BITS | u64::from(low.get()))
}

/// Zip64 has numbers that a 32-bit system can't hold.
pub(super) fn clamped(number: u64) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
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

pub(super) fn has_mark(sizes: &Sizes) -> bool {
    sizes.packed.get() == MARK || sizes.unpacked.get() == MARK
}

fn from(archive: &[u8], offset: usize) -> &[u8] {
    archive.get(offset..).unwrap_or_default()
}
