//! The commands that make vertices and faces.

use std::f64::consts::TAU;

use b3dump_core::LimitExceeded;
use b3dump_core::rules::INDEX_OUT_OF_RANGE;
use b3dump_core::units::counted;
use glam::DVec3;

use super::arguments::Given;
use super::{Call, Evaluator};
use crate::check::{BAD_ARGUMENT, BAD_FACE, MISSING_SECTION, NEEDS_NEWER_RELEASE, faces};
use crate::mesh::{Corner, Vertex};
use crate::number::{Width, loose};
use crate::syntax::Quirk;

const LARGEST_INDEX: i32 = 65_535;
const DEFAULT_SIDES: i32 = 8;
const NO_NORMAL: [f64; 3] = [0.0; 3];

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

impl<'text> Evaluator<'_, 'text> {
    /// `normal` is `None` for a vertex that a Cube or a Cylinder makes.
    #[inline]
    fn add_vertex(&mut self, position: [f64; 3], normal: Option<[f64; 3]>) {
        self.mesh.vertices.push(Vertex {
            position,
            ..Vertex::default()
        });
        self.normals.push(normal);
    }

    #[inline]
    pub(super) fn vertex(&mut self, call: Call<'text>) {
        if !self.section.has_header || self.section.has_texture {
            let place = if self.section.has_header {
                "after its section's texture was loaded"
            } else {
                "before any section header"
            };
            self.out.report(
                &MISSING_SECTION,
                call.statement,
                call.statement.name,
                format_args!("the vertex comes {place}"),
            );
        }
        let position = self.numbers(call, 0);
        let normal = if call.arguments.len() > 3 {
            DVec3::from(self.numbers(call, 3))
                .normalize_or_zero()
                .into()
        } else {
            NO_NORMAL
        };
        self.add_vertex(position, Some(normal));
    }

    /// The vertex of this section that an index stands for, as an index into the section's normals.
    #[inline]
    pub(super) fn vertex_at(
        &mut self,
        call: Call<'text>,
        position: usize,
        index: i32,
        outcome: &str,
    ) -> Option<usize> {
        let count = self.normals.len();
        let found = usize::try_from(index).ok().filter(|index| *index < count);
        if found.is_none() {
            let hint = if i64::from(index) == count as i64 && count > 0 {
                " and the first is 0"
            } else {
                ""
            };
            let message = format_args!(
                "there is no vertex {index}: the section has {} so far{hint}; {outcome}",
                counted(count, "vertices")
            );
            self.fault(&INDEX_OUT_OF_RANGE, call, position, message);
        }
        found
    }

    #[inline]
    fn corner(&mut self, call: Call<'text>, position: usize) -> Option<usize> {
        const OUTCOME: &str = "the face is dropped";
        match self.given_integer(call, position) {
            Given::Value(index) if index > LARGEST_INDEX => {
                let message = format_args!(
                    "the index {index} is above {LARGEST_INDEX}, the largest that openBVE takes; {OUTCOME}"
                );
                self.fault(&INDEX_OUT_OF_RANGE, call, position, message);
            }
            Given::Value(index) => return self.vertex_at(call, position, index, OUTCOME),
            Given::Omitted => self.fault(
                &BAD_FACE,
                call,
                position,
                format_args!("index {} is blank; {OUTCOME}", position + 1),
            ),
            Given::Invalid => self.not_a_number(
                call,
                position,
                format_args!("{OUTCOME} (openBVE 1.14 ends it there)"),
            ),
        }
        None
    }

    #[inline]
    pub(super) fn face(&mut self, call: Call<'text>, is_two_sided: bool) {
        if call.statement.quirk == Quirk::Comma {
            return;
        }
        if call.arguments.len() < 3 {
            let message = format_args!(
                "a face needs 3 vertices, but has {}; it is dropped",
                call.arguments.len()
            );
            return self.fault(&BAD_FACE, call, usize::MAX, message);
        }
        let (first, mut follows_shape) = (self.mesh.corners.len(), false);
        for position in 0..call.arguments.len() {
            let Some(index) = self.corner(call, position) else {
                return self.mesh.corners.truncate(first);
            };
            let normal = self.normals.get(index).copied().flatten();
            follows_shape |=
                normal.is_some() && self.section.first_shape_end.is_some_and(|end| index >= end);
            self.mesh.corners.push(Corner {
                vertex: self.section.made.vertices.start + index,
                normal: normal.unwrap_or(NO_NORMAL),
            });
        }
        if follows_shape {
            let message = "openBVE 1.13 fails on a face whose vertex follows a Cube or Cylinder; start a new section";
            self.fault(&NEEDS_NEWER_RELEASE, call, usize::MAX, message);
        }
        if self.out.is_on {
            faces::check(
                self.out,
                call.statement,
                &self.mesh,
                self.mesh.corners.get(first..).unwrap_or_default(),
            );
        }
        self.mesh.close_face(first, is_two_sided);
    }

    fn add_face(&mut self, corners: impl IntoIterator<Item = (usize, [f64; 3])>) {
        let first = self.mesh.corners.len();
        self.mesh.corners.extend(
            corners
                .into_iter()
                .map(|(vertex, normal)| Corner { vertex, normal }),
        );
        self.mesh.close_face(first, false);
        self.section
            .first_shape_end
            .get_or_insert(self.normals.len());
    }

    pub(super) fn cube(&mut self, call: Call<'text>) -> Result<(), LimitExceeded> {
        let x = self.float(call, 0, Width::Double, [0.0, 1.0]);
        let [y, z] = [1, 2].map(|index| self.float(call, index, Width::Double, [x, 1.0]));
        if call.arguments.is_empty() {
            self.differs(
                call,
                "a Cube without arguments has no size in openBVE 1.13, and 1.14 makes none",
            );
        } else if call.argument(1).is_none() || call.argument(2).is_none() {
            self.differs(
                call,
                "an omitted size equals the first in openBVE 1.13, but is 0 in 1.14",
            );
        }
        self.generated.spend(CUBE_CORNERS.len())?;
        let first = self.mesh.vertices.len();
        for corner in CUBE_CORNERS {
            self.add_vertex((DVec3::from(corner) * DVec3::new(x, y, z)).into(), None);
        }
        for face in CUBE_FACES {
            self.add_face(face.map(|corner| (first + corner, NO_NORMAL)));
        }
        Ok(())
    }

    pub(super) fn cylinder(&mut self, call: Call<'text>) -> Result<(), LimitExceeded> {
        let mut sides = self.integer(call, 0, DEFAULT_SIDES);
        let written = call
            .argument(0)
            .and_then(|token| loose(token.of(self.text), Width::Integer));
        if sides < 2 {
            self.fault(
                &BAD_ARGUMENT,
                call,
                0,
                format_args!("n is {sides}, but must be 2 or more; {DEFAULT_SIDES} is used"),
            );
            sides = DEFAULT_SIDES;
        } else if written.is_some_and(|(written, _)| written.trunc() + 1.0 == f64::from(sides)) {
            self.differs(
                call,
                format_args!(
                    "n is rounded to {sides} in openBVE 1.13, but cut to {} in 1.14",
                    sides - 1
                ),
            );
        }
        let [upper, lower] = [1, 2].map(|index| self.float(call, index, Width::Double, [0.0, 1.0]));
        let height = self.float(call, 3, Width::Double, [1.0; 2]);
        if call.arguments.is_empty() {
            self.differs(
                call,
                "a Cylinder without arguments has no radius in openBVE 1.13, and 1.14 makes none",
            );
        } else if call.argument(1).is_none() || call.argument(2).is_none() {
            self.differs(
                call,
                "an omitted radius is 0 in openBVE 1.13, but 1 in 1.14",
            );
        }
        let sides = sides as usize;
        self.generated.spend(2 * sides)?;

        let first = self.mesh.vertices.len();
        let (rise, run) = if height == 0.0 {
            (0.0, 1.0)
        } else {
            ((lower.abs() - upper.abs()) / height).atan().sin_cos()
        };
        let outward = if height < 0.0 { -run } else { run };
        let normals: Vec<[f64; 3]> = (0..sides)
            .map(|side| {
                let (sin, cos) = (TAU * side as f64 / sides as f64).sin_cos();
                self.add_vertex([upper.abs() * cos, height / 2.0, upper.abs() * sin], None);
                self.add_vertex([lower.abs() * cos, -height / 2.0, lower.abs() * sin], None);
                [outward * cos, rise, outward * sin]
            })
            .collect();
        for side in 0..sides {
            let corners = [2, 3, 1, 0].map(|step| (2 * side + step) % (2 * sides));
            self.add_face(corners.map(|corner| {
                (
                    first + corner,
                    normals.get(corner / 2).copied().unwrap_or(NO_NORMAL),
                )
            }));
        }
        if lower > 0.0 {
            self.add_face((0..sides).map(|side| (first + 2 * side + 1, NO_NORMAL)));
        }
        if upper > 0.0 {
            self.add_face((0..sides).rev().map(|side| (first + 2 * side, NO_NORMAL)));
        }
        Ok(())
    }
}
