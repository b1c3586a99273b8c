//! Cube and Cylinder.
//!
//! Later commands name a shape's vertices by their indices, so they are made in openBVE's order.

use std::f64::consts::TAU;

use b3dump_core::LimitExceeded;
use glam::DVec3;

use super::arguments::Defaults;
use super::state::{Call, Evaluator};
use crate::mesh::{Corner, NO_NORMAL};
use crate::number::Width;
use crate::releases::{
    BARE_CUBE, BARE_CYLINDER, FRACTION_OF_A_SIDE, OMITTED_CUBE_SIZE, OMITTED_RADIUS,
};
use crate::rules::BAD_ARGUMENT;

const FEWEST_SIDES: i32 = 2;
const DEFAULT_SIDES: i32 = 8;
/// The argument of Cylinder that is its second radius.
const LOWER_RADIUS: usize = 2;
/// For a cube's width and a cylinder's radii.
const SIZE_DEFAULTS: Defaults = Defaults {
    omitted: 0.0,
    invalid: 1.0,
};
const HEIGHT_DEFAULTS: Defaults = Defaults {
    omitted: 1.0,
    invalid: 1.0,
};

#[rustfmt::skip]
const CUBE_CORNERS: [[f64; 3]; 8] = [
    [1.0, 1.0, -1.0], [1.0, -1.0, -1.0], [-1.0, -1.0, -1.0], [-1.0, 1.0, -1.0],
    [1.0, 1.0, 1.0], [1.0, -1.0, 1.0], [-1.0, -1.0, 1.0], [-1.0, 1.0, 1.0],
];
const CUBE_FACES: [[usize; 4]; 6] = [
    [0, 1, 2, 3],
    [0, 4, 5, 1],
    [0, 3, 7, 4],
    [6, 5, 4, 7],
    [6, 7, 3, 2],
    [6, 2, 1, 5],
];

/// A cylinder has this many vertices on each upright edge: the upper one, then the lower one.
const VERTICES_PER_EDGE: usize = 2;
/// The corners of a cylinder's side, counted from the upper vertex of its first edge.
const SIDE_CORNERS: [usize; 4] = [2, 3, 1, 0];

/// The arguments of Cylinder. A negative radius counts as positive, but its end stays open.
struct Cylinder {
    sides: usize,
    upper_radius: f64,
    lower_radius: f64,
    height: f64,
}

impl Evaluator<'_> {
    pub(super) fn cube(&mut self, call: Call<'_>) -> Result<(), LimitExceeded> {
        let x = self.float(call, 0, Width::Double, SIZE_DEFAULTS);
        let like_x = Defaults {
            omitted: x,
            ..SIZE_DEFAULTS
        };
        let y = self.float(call, 1, Width::Double, like_x);
        let z = self.float(call, 2, Width::Double, like_x);
        if call.arguments.is_empty() {
            self.report_difference(&BARE_CUBE, call);
        } else if call.omits(1) || call.omits(2) {
            self.report_difference(&OMITTED_CUBE_SIZE, call);
        }

        self.generated.spend(CUBE_CORNERS.len())?;
        let first = self.made.mesh.vertices.len();
        for corner in CUBE_CORNERS {
            let position = DVec3::from(corner) * DVec3::new(x, y, z);
            self.add_vertex(position.into(), None);
        }
        for face in CUBE_FACES {
            self.add_shape_face(face.iter().map(|vertex| flat_corner(first + vertex)));
        }
        Ok(())
    }

    pub(super) fn cylinder(&mut self, call: Call<'_>) -> Result<(), LimitExceeded> {
        let cylinder = Cylinder {
            sides: self.cylinder_sides(call) as usize,
            upper_radius: self.float(call, 1, Width::Double, SIZE_DEFAULTS),
            lower_radius: self.float(call, LOWER_RADIUS, Width::Double, SIZE_DEFAULTS),
            height: self.float(call, 3, Width::Double, HEIGHT_DEFAULTS),
        };
        if call.arguments.is_empty() {
            self.report_difference(&BARE_CYLINDER, call);
        } else if call.arguments.len() <= LOWER_RADIUS {
            // A blank radius before a later argument is 0 in both releases.
            self.report_difference(&OMITTED_RADIUS, call);
        }

        self.generated.spend(VERTICES_PER_EDGE * cylinder.sides)?;
        let first = self.made.mesh.vertices.len();
        let normals = self.add_cylinder_edges(&cylinder);
        self.add_cylinder_faces(&cylinder, first, &normals);
        Ok(())
    }

    fn cylinder_sides(&mut self, call: Call<'_>) -> i32 {
        let sides = self.integer(call, 0, DEFAULT_SIDES);
        if sides < FEWEST_SIDES {
            let message = format_args!(
                "n is {sides}, but must be {FEWEST_SIDES} or more; {DEFAULT_SIDES} is used"
            );
            self.report_argument(&BAD_ARGUMENT, call, 0, message);
            return DEFAULT_SIDES;
        }
        let one_fewer = sides - 1;
        if let Some(written) = self.written_number(call, 0, Width::Integer)
            && written.trunc() == f64::from(one_fewer)
        {
            self.report_difference(&FRACTION_OF_A_SIDE, call);
        }
        sides
    }

    /// Adds the vertices of each upright edge, and returns the normal of each.
    fn add_cylinder_edges(&mut self, cylinder: &Cylinder) -> Vec<[f64; 3]> {
        let upper = cylinder.upper_radius.abs();
        let lower = cylinder.lower_radius.abs();
        let height = cylinder.height;
        // The normals of a cone lean with its wall, and a negative height turns them inwards.
        let lean = if height == 0.0 {
            0.0
        } else {
            ((lower - upper) / height).atan()
        };
        let (upward, level) = lean.sin_cos();
        let outward = if height < 0.0 { -level } else { level };

        let mut normals = Vec::with_capacity(cylinder.sides);
        for edge in 0..cylinder.sides {
            let angle = TAU * edge as f64 / cylinder.sides as f64;
            let (sin, cos) = angle.sin_cos();
            self.add_vertex([upper * cos, height / 2.0, upper * sin], None);
            self.add_vertex([lower * cos, -height / 2.0, lower * sin], None);
            normals.push([outward * cos, upward, outward * sin]);
        }
        normals
    }

    /// Adds the sides and then the caps, for the edges whose vertices start at `first`.
    fn add_cylinder_faces(&mut self, cylinder: &Cylinder, first: usize, normals: &[[f64; 3]]) {
        let vertex_count = VERTICES_PER_EDGE * cylinder.sides;
        for side in 0..cylinder.sides {
            self.add_shape_face(SIDE_CORNERS.iter().map(|step| {
                // The last side ends at the first edge.
                let vertex = (VERTICES_PER_EDGE * side + step) % vertex_count;
                let normal = normals.get(vertex / VERTICES_PER_EDGE);
                Corner {
                    vertex: first + vertex,
                    normal: normal.copied().unwrap_or(NO_NORMAL),
                }
            }));
        }

        // The caps run in opposite directions, so that both face outwards.
        let upper_vertices = (first..first + vertex_count).step_by(VERTICES_PER_EDGE);
        if cylinder.lower_radius > 0.0 {
            let lower_vertices = upper_vertices.clone().map(|upper| upper + 1);
            self.add_shape_face(lower_vertices.map(flat_corner));
        }
        if cylinder.upper_radius > 0.0 {
            self.add_shape_face(upper_vertices.rev().map(flat_corner));
        }
    }

    fn add_shape_face(&mut self, corners: impl ExactSizeIterator<Item = Corner>) {
        self.made.add_face(corners, false);
        let vertex_count = self.normals.len();
        self.section.first_shape_end.get_or_insert(vertex_count);
    }
}

/// A corner that takes the normal of its face.
fn flat_corner(vertex: usize) -> Corner {
    Corner {
        vertex,
        normal: NO_NORMAL,
    }
}
