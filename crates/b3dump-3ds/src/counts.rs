//! Arrays that start with a 16-bit count.

use b3dump_core::scalar::U16;
use b3dump_core::{Field, Reader};

use crate::id;
use crate::records::{ChunkHeader, HEADER_SIZE};

/// A 16-bit count starts again from zero after this many items.
const WRAP: usize = 1 << 16;

/// Reads a count, and as many of its items as are there.
pub(crate) fn read_counted<'data, T: Field>(reader: &mut Reader<'data>) -> &'data [T] {
    let count = match reader.read::<U16>() {
        Some(stored) => true_count(stored.get(), size_of::<T>(), reader.rest()),
        None => 0,
    };
    reader.read_up_to(count)
}

/// How many items the array at the start of `items` really has.
///
/// An exporter that writes more than 65,535 items lets the count wrap around. So try the stored
/// count plus each multiple of 65,536, and take the first at which the array can end.
#[inline]
pub(crate) fn true_count(stored: u16, item_size: usize, items: &[u8]) -> usize {
    let stored = usize::from(stored);
    if items.len() < WRAP * item_size {
        return stored;
    }
    let room = items.len() / item_size;
    for count in (stored..=room).step_by(WRAP) {
        if items.get(count * item_size..).is_some_and(can_follow_array) {
            return count;
        }
    }
    stored
}

/// Whether `rest` is empty, or starts with a whole chunk of a kind that follows the faces.
fn can_follow_array(rest: &[u8]) -> bool {
    let Some(header) = Reader::new(rest).read::<ChunkHeader>() else {
        return rest.is_empty();
    };
    let describes_faces = matches!(
        header.id.get(),
        id::MATERIAL_FACES | id::SMOOTHING_GROUPS | id::BOX_MAP
    );
    describes_faces && (HEADER_SIZE..=rest.len()).contains(&header.declared_length())
}
