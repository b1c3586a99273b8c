//! Vertex, Face and Coordinates: the commands that build a mesh piece by piece.

use b3dump_core::rules::INDEX_OUT_OF_RANGE;
use b3dump_core::units::counted;
use glam::DVec3;

use super::arguments::{Defaults, Given, PLAIN_COORDINATES};
use super::state::{Call, Evaluator};
use crate::check::faces;
use crate::mesh::{Corner, NO_NORMAL};
use crate::number::Width;
use crate::rules::{BAD_FACE, MISSING_SECTION, NEEDS_NEWER_RELEASE};
use crate::syntax::Quirk;

/// openBVE refuses a face with a larger index, even if the section has that vertex.
const LARGEST_INDEX: i32 = 65_535;
const FEWEST_CORNERS: usize = 3;
/// The argument of Vertex at which its normal starts.
const NORMAL_ARGUMENT: usize = 3;

impl<'text> Evaluator<'_, 'text> {
    #[inline]
    pub(super) fn vertex(&mut self, call: Call<'text>) {
        // Load comes last in a section as a rule, so a vertex after it hints at a forgotten header.
        if !self.section.has_header || self.section.has_texture {
            let place = if self.section.has_header {
                "after its section's texture was loaded"
            } else {
                "before any section header"
            };
            let message = format_args!("the vertex comes {place}");
            self.report_command(&MISSING_SECTION, call, message);
        }
        let position = self.numbers(call, 0);
        let normal = if call.arguments.len() > NORMAL_ARGUMENT {
            let written = DVec3::from(self.numbers(call, NORMAL_ARGUMENT));
            written.normalize_or_zero().into()
        } else {
            NO_NORMAL
        };
        self.add_vertex(position, Some(normal));
    }

    #[inline]
    pub(super) fn face(&mut self, call: Call<'text>, is_two_sided: bool) {
        // The comma that cost the face its indices has been reported.
        if call.statement.quirk == Quirk::Comma {
            return;
        }
        let count = call.arguments.len();
        if count < FEWEST_CORNERS {
            let message = format_args!(
                "a face needs {FEWEST_CORNERS} vertices, but has {count}; it is dropped"
            );
            self.report_command(&BAD_FACE, call, message);
            return;
        }

        let first_corner = self.mesh.corners.len();
        let mut follows_shape = false;
        for argument in 0..count {
            let Some(index) = self.corner_index(call, argument) else {
                self.mesh.corners.truncate(first_corner);
                return;
            };
            // 1.13 lists normals only for Vertex commands, so a shape puts that list out of step.
            let normal = self.normals.get(index).copied().flatten();
            let shape_end = self.section.first_shape_end;
            follows_shape |= normal.is_some() && shape_end.is_some_and(|end| index >= end);
            self.mesh.corners.push(Corner {
                vertex: self.section.start.vertex + index,
                normal: normal.unwrap_or(NO_NORMAL),
            });
        }
        if follows_shape {
            let message = "openBVE 1.13 fails on a face whose vertex follows a Cube or Cylinder; \
                           start a new section";
            self.report_command(&NEEDS_NEWER_RELEASE, call, message);
        }
        if self.diagnostics.is_on {
            let corners = self.mesh.corners.get(first_corner..).unwrap_or_default();
            faces::check(self.diagnostics, call.statement, &self.mesh, corners);
        }
        self.mesh.close_face(first_corner, is_two_sided);
    }

    /// The vertex that one argument of a face names, counted within the section.
    #[inline]
    fn corner_index(&mut self, call: Call<'text>, argument: usize) -> Option<usize> {
        const OUTCOME: &str = "the face is dropped";
        match self.given_integer(call, argument) {
            Given::Value(index) if index <= LARGEST_INDEX => {
                return self.existing_index(call, argument, index, OUTCOME);
            }
            Given::Value(index) => {
                let message = format_args!(
                    "the index {index} is above {LARGEST_INDEX}, the largest that openBVE takes; \
                     {OUTCOME}"
                );
                self.report_argument(&INDEX_OUT_OF_RANGE, call, argument, message);
            }
            Given::Omitted => {
                let message = format_args!("index {} is blank; {OUTCOME}", argument + 1);
                self.report_argument(&BAD_FACE, call, argument, message);
            }
            Given::Invalid => {
                let outcome = format_args!("{OUTCOME} (openBVE 1.14 ends it there)");
                self.report_bad_number(call, argument, outcome);
            }
        }
        None
    }

    #[inline]
    pub(super) fn coordinates(&mut self, call: Call<'text>) {
        let index = self.integer(call, 0, 0);
        let uv = self.uv(call, 1);
        let lightmap_uv = if self.section.material.light_map.is_some() {
            Some(self.uv(call, PLAIN_COORDINATES))
        } else {
            None
        };
        let Some(index) = self.existing_index(call, 0, index, "the coordinates are ignored") else {
            return;
        };
        if let Some(vertex) = self
            .mesh
            .vertices
            .get_mut(self.section.start.vertex + index)
        {
            vertex.uv = uv;
            vertex.lightmap_uv = lightmap_uv.unwrap_or(vertex.lightmap_uv);
        }
    }

    /// The two texture coordinates from the argument `first` on.
    #[inline]
    fn uv(&mut self, call: Call<'text>, first: usize) -> [f32; 2] {
        let u = self.float(call, first, Width::Single, Defaults::ZERO);
        let v = self.float(call, first + 1, Width::Single, Defaults::ZERO);
        [u as f32, v as f32]
    }

    /// `index`, if the section has such a vertex by now. If not, `argument` is reported, and
    /// `outcome` says what openBVE does then.
    #[inline]
    fn existing_index(
        &mut self,
        call: Call<'text>,
        argument: usize,
        index: i32,
        outcome: &str,
    ) -> Option<usize> {
        let count = self.normals.len();
        let unsigned = usize::try_from(index).ok();
        if unsigned.is_some_and(|index| index < count) {
            return unsigned;
        }
        // An index just past the end suggests that the author counted from 1.
        let hint = if count > 0 && unsigned == Some(count) {
            " and the first is 0"
        } else {
            ""
        };
        let vertices = counted(count, "vertices");
        let message = format_args!(
            "there is no vertex {index}: the section has {vertices} so far{hint}; {outcome}"
        );
        self.report_argument(&INDEX_OUT_OF_RANGE, call, argument, message);
        None
    }
}
