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
use crate::syntax::{Plain, Quirk};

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

impl Evaluator<'_> {
    #[inline]
    pub(super) fn vertex(&mut self, call: Call<'_>) {
        if !self.section.has_header {
            let message = "the vertex comes before any section header";
            self.report_command(&MISSING_SECTION, call, message);
        } else if self.section.has_texture {
            // Load comes last in a section as a rule, so this hints at a forgotten header.
            self.report_difference(&VERTEX_AFTER_TEXTURE, call);
        }
        let position = self.numbers(call, 0);
        let has_normal = call.arguments.len() > NORMAL_ARGUMENT;
        let normal = has_normal.then(|| self.numbers(call, NORMAL_ARGUMENT));
        self.add_written_vertex(position, normal);
    }

    /// Runs a plain line, unless there may be something to report of it. Tells whether it did.
    #[inline(always)]
    pub(super) fn try_plain(&mut self, line: Plain) -> bool {
        let section = &self.section;
        let count = self.normals.len();
        match line {
            Plain::Nothing => {}
            Plain::Vertex { position, normal } => {
                if !section.has_header || section.has_texture {
                    return false;
                }
                self.add_written_vertex(position, normal);
            }
            Plain::Face { is_two_sided } => {
                let end = count.min(LARGEST_INDEX as usize);
                if self.indices.len() < FEWEST_CORNERS
                    || self.indices.iter().any(|index| *index >= end)
                    || self.follows_shape()
                    || self.face_fault().is_some()
                {
                    return false;
                }
                self.add_written_face(is_two_sided);
            }
            Plain::Coordinates { index, uv } => {
                if index >= count || section.material.light_map.is_some() {
                    return false;
                }
                self.set_coordinates(index, uv, None);
            }
            // Before any header, the command itself would open a section.
            Plain::Transparent(_) | Plain::EmissiveColor(_) if !section.has_header => return false,
            Plain::Transparent(color) => self.material().transparent = Some(color),
            Plain::EmissiveColor(color) => self.set_opaque_emissive(color),
        }
        true
    }

    #[inline(always)]
    fn add_written_vertex(&mut self, position: [f64; 3], normal: Option<[f64; 3]>) {
        let normal = match normal {
            Some(written) => DVec3::from(written).normalize_or_zero().into(),
            None => NO_NORMAL,
        };
        self.add_vertex(position, Some(normal));
    }

    #[inline]
    pub(super) fn face(&mut self, call: Call<'_>, is_two_sided: bool) {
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

        self.indices.clear();
        for argument in 0..count {
            match self.corner_index(call, argument) {
                Index::Vertex(index) => self.indices.push(index),
                Index::EndsFace => break,
                Index::DropsFace => return,
            }
        }
        if self.follows_shape() {
            self.report_face_after_shape(call);
        }
        if let Some((rule, message)) = self.face_fault() {
            self.report_command(rule, call, message);
        }
        self.add_written_face(is_two_sided);
    }

    /// Whether the face uses a Vertex that comes after a Cube or a Cylinder. 1.13 lists normals only
    /// for Vertex commands, so a shape puts that list out of step.
    #[inline]
    fn follows_shape(&self) -> bool {
        let Some(shape_end) = self.section.first_shape_end else {
            return false;
        };
        let mut later = self.indices.iter().filter(|index| **index >= shape_end);
        later.any(|index| matches!(self.normals.get(*index), Some(Some(_))))
    }

    fn face_fault(&self) -> Option<faces::Fault> {
        if !self.diagnostics.is_on {
            return None;
        }
        let first = self.section.start.vertex;
        faces::fault(&self.indices, |index| self.made.position(first + index))
    }

    #[inline]
    fn add_written_face(&mut self, is_two_sided: bool) {
        let corners = self.indices.iter().map(|&index| {
            let normal = self.normals.get(index).copied().flatten();
            Corner {
                vertex: self.section.start.vertex + index,
                normal: normal.unwrap_or(NO_NORMAL),
            }
        });
        self.made.add_face(corners, is_two_sided);
    }

    /// Reports the face, whose normals 1.13 looks up in the wrong places.
    #[cold]
    fn report_face_after_shape(&mut self, call: Call<'_>) {
        let listed = self.normals.len() - self.section.shape_vertices;
        if self.indices.iter().any(|index| *index >= listed) {
            self.report_difference(&NO_NORMAL_AFTER_SHAPE, call);
        } else {
            self.report_difference(&WRONG_NORMAL_AFTER_SHAPE, call);
        }
    }

    #[inline]
    fn corner_index(&mut self, call: Call<'_>, argument: usize) -> Index {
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
    fn unreadable_index(&mut self, call: Call<'_>, argument: usize) -> Index {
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
    pub(super) fn coordinates(&mut self, call: Call<'_>) {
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
        self.set_coordinates(index, uv, lightmap_uv);
    }

    #[inline]
    fn set_coordinates(&mut self, index: usize, uv: [f32; 2], lightmap_uv: Option<[f32; 2]>) {
        let vertices = &mut self.made.mesh.vertices;
        if let Some(vertex) = vertices.get_mut(self.section.start.vertex + index) {
            vertex.uv = uv;
            vertex.lightmap_uv = lightmap_uv.unwrap_or(vertex.lightmap_uv);
        }
    }

    /// The two texture coordinates from the argument `first` on.
    #[inline]
    fn uv(&mut self, call: Call<'_>, first: usize) -> [f32; 2] {
        let u = self.float(call, first, Width::Single, Defaults::ZERO);
        let v = self.float(call, first + 1, Width::Single, Defaults::ZERO);
        [u as f32, v as f32]
    }

    /// `index`, if the section has such a vertex by now. If not, `argument` is reported, and
    /// `outcome` says what openBVE does then.
    #[inline]
    fn existing_index(
        &mut self,
        call: Call<'_>,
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
    fn report_absent_vertex(&mut self, call: Call<'_>, argument: usize, index: i32, outcome: &str) {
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
