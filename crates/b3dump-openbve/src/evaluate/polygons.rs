//! Vertex, Face and Coordinates: the commands that build a mesh piece by piece.

use b3dump_core::rules::INDEX_OUT_OF_RANGE;
use b3dump_core::units::counted;
use glam::DVec3;

use super::arguments::{Defaults, Given, PLAIN_COORDINATES};
use super::state::{Call, Evaluator};
use crate::check::faces;
use crate::commands::Action;
use crate::mesh::{Corner, NO_NORMAL};
use crate::number::Width;
use crate::releases::{
    LARGE_INDEX, NO_NORMAL_AFTER_SHAPE, Release, VERTEX_AFTER_TEXTURE, WRONG_NORMAL_AFTER_SHAPE,
};
use crate::rules::{BAD_ARGUMENT, BAD_FACE, MISSING_SECTION};
use crate::syntax::Quirk;

/// openBVE 1.13 refuses a face with a larger index, even if the section has that vertex.
const LARGEST_INDEX: i32 = 65_535;
const FEWEST_CORNERS: usize = 3;
/// The argument of Vertex at which its normal starts.
const NORMAL_ARGUMENT: usize = 3;

const DROPPED: &str = "the face is dropped";

/// What one argument of a face comes to.
enum Index {
    /// A vertex, counted within the section.
    Vertex(usize),
    /// The face keeps the corners before it.
    EndsFace,
    DropsFace,
}

impl<'text> Evaluator<'_, 'text> {
    #[inline]
    pub(super) fn vertex(&mut self, call: Call<'text>) {
        if !self.section.has_header {
            let message = "the vertex comes before any section header";
            self.report_command(&MISSING_SECTION, call, message);
        } else if self.section.has_texture {
            // Load comes last in a section as a rule, so this hints at a forgotten header.
            self.report_difference(&VERTEX_AFTER_TEXTURE, call);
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
        if call.statement.quirk == Quirk::Comma && call.arguments.is_empty() {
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
            let index = match self.corner_index(call, argument) {
                Index::Vertex(index) => index,
                Index::EndsFace => break,
                Index::DropsFace => {
                    self.mesh.corners.truncate(first_corner);
                    return;
                }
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
            self.report_face_after_shape(call, first_corner);
        }
        if self.diagnostics.is_on {
            let corners = self.mesh.corners.get(first_corner..).unwrap_or_default();
            faces::check(self.diagnostics, call.statement, &self.mesh, corners);
        }
        self.mesh.close_face(first_corner, is_two_sided);
    }

    /// Reports the face from `first_corner` on, whose normals 1.13 looks up in the wrong places.
    #[cold]
    fn report_face_after_shape(&mut self, call: Call<'text>, first_corner: usize) {
        let listed_end = self.mesh.vertices.len() - self.section.shape_vertices;
        let corners = self.mesh.corners.get(first_corner..).unwrap_or_default();
        if corners.iter().any(|corner| corner.vertex >= listed_end) {
            self.report_difference(&NO_NORMAL_AFTER_SHAPE, call);
        } else {
            self.report_difference(&WRONG_NORMAL_AFTER_SHAPE, call);
        }
    }

    #[inline]
    fn corner_index(&mut self, call: Call<'text>, argument: usize) -> Index {
        let Given::Value(written) = self.given_integer(call, argument) else {
            return self.unreadable_index(call, argument);
        };
        let Some(index) = self.existing_index(call, argument, written, DROPPED) else {
            return Index::DropsFace;
        };
        if written > LARGEST_INDEX && self.diagnostics.release != Release::V1_14 {
            let token = call.argument(argument).unwrap_or_default();
            self.diagnostics
                .report_difference_at(&LARGE_INDEX, call.statement, token, written);
            return Index::DropsFace;
        }
        Index::Vertex(index)
    }

    /// Reports an index that is blank or no number. 1.13 drops the face, and 1.14 ends it there.
    #[cold]
    fn unreadable_index(&mut self, call: Call<'text>, argument: usize) -> Index {
        let has_enough_corners = argument >= FEWEST_CORNERS;
        let place = argument + 1;
        let outcome = match self.diagnostics.release {
            Release::V1_14 if has_enough_corners => {
                let message = format_args!("index {place} is no number; the face ends before it");
                self.report_argument(&BAD_ARGUMENT, call, argument, message);
                return Index::EndsFace;
            }
            Release::Either if has_enough_corners => {
                "openBVE 1.13 drops the face, and 1.14 ends it there"
            }
            _ => DROPPED,
        };
        if call.omits(argument) {
            let message = format_args!("index {place} is blank; {outcome}");
            self.report_argument(&BAD_FACE, call, argument, message);
        } else {
            self.report_bad_number(call, argument, outcome);
        }
        Index::DropsFace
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
        self.report_absent_vertex(call, argument, index, outcome);
        None
    }

    #[cold]
    fn report_absent_vertex(
        &mut self,
        call: Call<'text>,
        argument: usize,
        index: i32,
        outcome: &str,
    ) {
        let count = self.normals.len();
        // An index just past the end suggests that the author counted from 1.
        let hint = if count > 0 && usize::try_from(index) == Ok(count) {
            " and the first is 0"
        } else {
            ""
        };
        // 1.14 doesn't check for a negative index, though Coordinates takes -1 for none.
        let is_fatal = index < -1 || (index < 0 && !call.statement.does(Action::Coordinates));
        let (outcome, in_1_14) = match self.diagnostics.release {
            Release::V1_14 if is_fatal => ("the whole object is lost", ""),
            Release::Either if is_fatal => (outcome, " (openBVE 1.14 loses the whole object)"),
            _ => (outcome, ""),
        };
        let vertices = counted(count, "vertices");
        let message = format_args!(
            "there is no vertex {index}: the section has {vertices} so far{hint}; {outcome}{in_1_14}"
        );
        self.report_argument(&INDEX_OUT_OF_RANGE, call, argument, message);
    }
}
