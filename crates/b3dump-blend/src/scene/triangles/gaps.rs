//! Making a whole triangulation of what earcut gives.
//!
//! Earcut skips corners that lie on a straight line, and gives up on parts of a tangled face. But
//! every corner must stay: a shape key or a bone may move it off the line.
//!
//! With its corners in ascending order, a triangle is wound as its face is, and spans the corners
//! from its first to its last. The whole face is the span of all corners, and a triangle splits its
//! span into two. Where no ear has a span, a triangle is made for it.

use b3dump_core::Arrange;

/// Fills `triangles` with two fewer than the face has corners.
pub(super) fn complete(corner_count: usize, ears: &mut [[u32; 3]], triangles: &mut Vec<[u32; 3]>) {
    for ear in ears.iter_mut() {
        ear.sort_unstable();
    }
    ears.arrange_by_key(|&[first, _, last]| [first, last]);

    triangles.clear();
    let mut spans = vec![[0, corner_count.saturating_sub(1) as u32]];
    while let Some([first, last]) = spans.pop() {
        if last - first < 2 {
            continue;
        }
        // The widest ear that starts at `first` and stays within the span.
        let beyond = ears.partition_point(|&[from, _, to]| [from, to] <= [first, last]);
        let widest = beyond.checked_sub(1).and_then(|index| ears.get(index));
        let middle = match widest {
            Some(&[from, middle, to]) if [from, to] == [first, last] => middle,
            Some(&[from, _, to]) if from == first => to,
            _ => first + 1,
        };
        let middle = middle.clamp(first + 1, last - 1);
        triangles.push([first, middle, last]);
        spans.extend([[first, middle], [middle, last]]);
    }
}
