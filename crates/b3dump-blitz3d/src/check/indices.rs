//! Whether the triangles of one chunk fit the 16-bit indices that every loader gives them.

use crate::records::Triangle;

/// How many vertices a 16-bit index can tell apart.
pub(super) const MOST_VERTICES: usize = 1 << 16;
const WORD_BITS: usize = u64::BITS as usize;

/// Whether `triangles` use more than [`MOST_VERTICES`] of a mesh's `vertex_count`.
///
/// Loaders number the vertices of each chunk anew, so what counts is how many it uses, and not how
/// large their ids are.
pub(super) fn overflow(triangles: &[Triangle], vertex_count: usize) -> bool {
    let corner_count = 3 * triangles.len();
    if corner_count.min(vertex_count) <= MOST_VERTICES {
        return false;
    }
    let mut seen = vec![0_u64; vertex_count.div_ceil(WORD_BITS)];
    let mut used = 0;
    for id in triangles.iter().flat_map(|triangle| &triangle.vertex_id) {
        let index = id.get().cast_unsigned() as usize;
        let Some(word) = seen.get_mut(index / WORD_BITS) else {
            continue;
        };
        let bit = 1 << (index % WORD_BITS);
        used += usize::from(*word & bit == 0);
        *word |= bit;
        if used > MOST_VERTICES {
            return true;
        }
    }
    false
}
