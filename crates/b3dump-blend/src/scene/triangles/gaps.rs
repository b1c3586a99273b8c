//! Making a whole triangulation of what ear clipping gives.
//!
//! Earcut skips corners that lie on a straight line, and gives up on parts of a tangled face. But
//! every corner must stay: it has its own UV and normal, and a shape key may move it off the line.
//!
//! With its corners in ascending order, a triangle is wound as its face is, and spans the corners
//! from its first to its last. The whole face is the span of all corners, and a triangle splits its
//! span into two. Where no ear has a span, a filler is made for it.

use foldhash::HashMap;
use glam::Vec2;

/// Fills `triangles` with two fewer than there are `points`.
pub(super) fn complete(points: &[Vec2], ears: &mut [[u32; 3]], triangles: &mut Vec<[u32; 3]>) {
    for ear in ears.iter_mut() {
        ear.sort_unstable();
    }
    ears.sort_unstable_by_key(|&[first, _, last]| [first, last]);

    triangles.clear();
    let mut fillers = Vec::new();
    let mut spans = vec![[0, points.len().saturating_sub(1) as u32]];
    while let Some([first, last]) = spans.pop() {
        if last - first < 2 {
            continue;
        }
        // The widest ear that starts at `first` and stays within the span.
        let beyond = ears.partition_point(|&[from, _, to]| [from, to] <= [first, last]);
        let widest = beyond.checked_sub(1).and_then(|index| ears.get(index));
        let middle = match widest {
            Some(&[from, middle, to]) if [from, to] == [first, last] => middle,
            Some(&[from, _, to]) if from == first => {
                fillers.push(triangles.len());
                to
            }
            _ => {
                fillers.push(triangles.len());
                first + 1
            }
        };
        let middle = middle.clamp(first + 1, last - 1);
        triangles.push([first, middle, last]);
        spans.extend([[first, middle], [middle, last]]);
    }
    if !fillers.is_empty() && !ears.is_empty() {
        widen_fillers(points, &fillers, triangles);
    }
}

/// A filler on a straight line has no area. Swapping its longest side for the other diagonal of the
/// quad that it forms with its neighbour shares that neighbour's area between the two.
fn widen_fillers(points: &[Vec2], fillers: &[usize], triangles: &mut [[u32; 3]]) {
    let mut owners: HashMap<[u32; 2], usize> = HashMap::default();
    for (index, &triangle) in triangles.iter().enumerate() {
        owners.extend(sides(triangle).map(|side| (side, index)));
    }
    // In a row of fillers, each must wait for the one between it and a real triangle.
    for &filler in fillers.iter().chain(fillers.iter().rev()) {
        let Some(&triangle) = triangles.get(filler) else {
            continue;
        };
        let [from, to, middle] = longest_side_first(points, triangle);
        let Some(&neighbour) = owners.get(&[to, from]) else {
            continue;
        };
        let Ok([own, other]) = triangles.get_disjoint_mut([filler, neighbour]) else {
            continue;
        };
        let Some(&apex) = other.iter().find(|&&corner| corner != from && corner != to) else {
            continue;
        };
        let halves = [[middle, from, apex], [to, middle, apex]];
        let is_wider = |half: &[u32; 3]| area(points, *half) > area(points, triangle).abs();
        if !halves.iter().all(is_wider) {
            continue;
        }
        [*own, *other] = halves;
        owners.remove(&[from, to]);
        owners.remove(&[to, from]);
        owners.extend(sides(*own).map(|side| (side, filler)));
        owners.extend(sides(*other).map(|side| (side, neighbour)));
    }
}

const fn sides([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// The same triangle, starting with the two corners that are furthest apart.
fn longest_side_first(points: &[Vec2], [a, b, c]: [u32; 3]) -> [u32; 3] {
    let length = |[from, to, _]: [u32; 3]| point(points, from).distance_squared(point(points, to));
    let mut longest = [a, b, c];
    for turned in [[b, c, a], [c, a, b]] {
        if length(turned) > length(longest) {
            longest = turned;
        }
    }
    longest
}

/// Twice the area, which is negative if the triangle is wound against the face.
fn area(points: &[Vec2], corners: [u32; 3]) -> f32 {
    let [a, b, c] = corners.map(|corner| point(points, corner));
    (b - a).perp_dot(c - a)
}

fn point(points: &[Vec2], corner: u32) -> Vec2 {
    points.get(corner as usize).copied().unwrap_or_default()
}
