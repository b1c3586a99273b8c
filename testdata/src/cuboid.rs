//! The box that the models are made of.

/// The corners of a box that reaches `half` to each side of `middle`.
///
/// Bit 0 of a corner's index picks the high side in x, bit 1 in y and bit 2 in z.
pub(crate) fn box_corners(half: [f32; 3], middle: [f32; 3]) -> [[f32; 3]; 8] {
    let mut corners = [middle; 8];
    for (index, corner) in corners.iter_mut().enumerate() {
        for (axis, coordinate) in corner.iter_mut().enumerate() {
            let is_high = index & (1 << axis) != 0;
            *coordinate += if is_high { half[axis] } else { -half[axis] };
        }
    }
    corners
}

/// Indices into [`box_corners`]. From outside, they run counter-clockwise where the axes are
/// right-handed, and so clockwise where they are left-handed.
#[rustfmt::skip]
pub(crate) const BOX_TRIANGLES: [[u16; 3]; 12] = [
    [0, 2, 3], [3, 1, 0], // low z
    [4, 5, 7], [7, 6, 4], // high z
    [0, 1, 5], [5, 4, 0], // low y
    [1, 3, 7], [7, 5, 1], // high x
    [3, 2, 6], [6, 7, 3], // high y
    [2, 0, 4], [4, 6, 2], // low x
];
