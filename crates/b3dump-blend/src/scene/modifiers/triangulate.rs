//! The Triangulate modifier.

use foldhash::{HashMap, HashSet};
use glam::Vec3;

use super::lists::List;
use super::rebuild::{Corner, Rebuild, corners_of};
use super::shading;
use crate::data::Instance;
use crate::scene::normals::face_normal;
use crate::scene::polygons::Polygons;
use crate::scene::triangles::Triangulator;

/// Before the methods could be chosen, this chose Beauty for both.
const OLD_BEAUTY: i64 = 1 << 0;
const QUAD: usize = 4;
/// A triangle with less than half this area is taken to have none.
const NO_AREA: f32 = 1e-12;
/// A face's diagonals are turned at most this often for each of its triangles.
const TURNS_PER_TRIANGLE: usize = 32;

/// Which diagonal cuts a quad.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum QuadMethod {
    Beauty,
    Fixed,
    Alternate,
    Shortest,
    Longest,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Triangulate {
    pub(super) quad_method: QuadMethod,
    pub(super) beautifies_ngons: bool,
    pub(super) least_corners: usize,
}

impl Triangulate {
    pub(super) fn read(modifier: Instance<'_>) -> Self {
        let old_method = i64::from(!modifier.has_bits("flag", OLD_BEAUTY));
        let quad_method = match modifier.int("quad_method").unwrap_or(old_method) {
            1 => QuadMethod::Fixed,
            2 => QuadMethod::Alternate,
            3 => QuadMethod::Shortest,
            4 => QuadMethod::Longest,
            _ => QuadMethod::Beauty,
        };
        let least_corners = usize::try_from(modifier.int("min_vertices").unwrap_or(0));
        Self {
            quad_method,
            beautifies_ngons: modifier.int("ngon_method").unwrap_or(old_method) == 0,
            least_corners: least_corners.unwrap_or(0).max(QUAD),
        }
    }

    pub(super) fn apply(&self, mut mesh: Polygons) -> Polygons {
        if mesh.faces().all(|face| face.len() < self.least_corners) {
            return mesh;
        }
        // Without Keep Normals, Blender lets the new edges skew them. We always keep them.
        shading::decode_custom_normals(&mut mesh);
        // Blender drops a new triangle that is there already, as on a face with a twin behind it.
        let mut known = HashSet::default();
        for face in mesh.faces() {
            if let Some(&[a, b, c]) = mesh.corner_vertices.get(face) {
                known.insert(sorted([a, b, c]));
            }
        }

        let mut rebuild = Rebuild::with_wires(&mesh);
        let mut triangulator = Triangulator::default();
        let mut corners: Vec<Corner> = Vec::new();
        let mut points: Vec<Vec3> = Vec::new();
        let mut triangles = Vec::new();
        for (face, range) in (0..).zip(mesh.faces()) {
            corners.clear();
            corners.extend(corners_of(&mesh, range.clone()));
            if corners.len() < self.least_corners {
                rebuild.add_face(face, &corners);
                continue;
            }
            points.clear();
            points.extend(range.clone().map(|corner| mesh.corner_position(corner)));
            triangles.clear();
            if let &[a, b, c, d] = points.as_slice() {
                triangles.extend(self.halves([a, b, c, d]));
            } else {
                triangles.extend(triangulator.cut(&mesh, range.clone()));
                if self.beautifies_ngons {
                    beautify(&points, face_normal(&mesh, range), &mut triangles);
                }
            }
            for triangle in &triangles {
                let triangle = triangle.map(|corner| corners.at(corner));
                if known.insert(sorted(triangle.map(|corner| corner.vertex))) {
                    rebuild.add_face(face, &triangle);
                }
            }
        }
        rebuild.finish()
    }

    fn halves(&self, quad: [Vec3; 4]) -> [[u32; 3]; 2] {
        let [a, b, c, d] = quad;
        let takes_first = match self.quad_method {
            QuadMethod::Fixed => true,
            QuadMethod::Alternate => false,
            QuadMethod::Shortest => a.distance_squared(c) < b.distance_squared(d),
            QuadMethod::Longest => a.distance_squared(c) > b.distance_squared(d),
            QuadMethod::Beauty if folds([b, c, d, a]) => true,
            QuadMethod::Beauty if folds(quad) => false,
            QuadMethod::Beauty => {
                let normal = (c - a).cross(d - b).normalize_or_zero();
                let other = fullness([b, c, d, a], normal);
                other == 0.0 || fullness(quad, normal) > other
            }
        };
        if takes_first {
            [[0, 1, 2], [0, 2, 3]]
        } else {
            [[1, 2, 3], [1, 3, 0]]
        }
    }
}

fn sorted(mut vertices: [u32; 3]) -> [u32; 3] {
    vertices.sort_unstable();
    vertices
}

/// Whether the halves on either side of a quad's first diagonal face away from each other.
fn folds([a, b, c, d]: [Vec3; 4]) -> bool {
    (b - a).cross(c - b).dot((d - c).cross(a - d)) < 0.0
}

/// How far from slivers the halves on either side of a quad's first diagonal are, seen along
/// `normal`: the sum of their areas over their perimeters. Zero if one is flat or faces away.
fn fullness([a, b, c, d]: [Vec3; 4], normal: Vec3) -> f32 {
    let length = |side: Vec3| side.reject_from_normalized(normal).length();
    let mut sum = 0.0;
    for tip in [[a, b, c], [c, d, a]] {
        let [start, tip, end] = tip;
        let area = (tip - start).cross(end - tip).dot(normal);
        if area <= NO_AREA {
            return 0.0;
        }
        sum += area / (length(tip - start) + length(end - tip) + length(end - start));
    }
    sum
}

/// Turns the diagonal between two triangles, for as long as that makes some two fuller.
fn beautify(points: &[Vec3], normal: Vec3, triangles: &mut Vec<[u32; 3]>) {
    // For each side of a triangle, the corner across from it.
    let mut tips: HashMap<[u32; 2], u32> = HashMap::default();
    let mut pending = Vec::new();
    for &triangle in triangles.iter() {
        tips.extend(sides_and_tips(triangle));
        pending.extend(sides_and_tips(triangle).map(|(side, _)| side));
    }
    if tips.len() != pending.len() {
        return;
    }

    let mut turns_left = triangles.len() * TURNS_PER_TRIANGLE;
    while let Some([a, c]) = pending.pop()
        && turns_left > 0
    {
        let (Some(&b), Some(&d)) = (tips.get(&[c, a]), tips.get(&[a, c])) else {
            continue;
        };
        let fullness_of = |quad: [u32; 4]| fullness(quad.map(|corner| points.at(corner)), normal);
        if fullness_of([b, c, d, a]) > fullness_of([a, b, c, d]) && !tips.contains_key(&[b, d]) {
            tips.remove(&[a, c]);
            tips.remove(&[c, a]);
            tips.extend(sides_and_tips([b, c, d]));
            tips.extend(sides_and_tips([d, a, b]));
            pending.extend([[a, b], [b, c], [c, d], [d, a]]);
            turns_left -= 1;
        }
    }

    triangles.clear();
    for ([a, b], c) in tips {
        if a < b && a < c {
            triangles.push([a, b, c]);
        }
    }
    triangles.sort_unstable();
}

fn sides_and_tips([a, b, c]: [u32; 3]) -> [([u32; 2], u32); 3] {
    [([a, b], c), ([b, c], a), ([c, a], b)]
}
