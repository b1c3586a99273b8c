//! The faces, and the vertices and meshverts that they use.
//!
//! These are the largest lumps that are checked. Their loops first ask whether anything is wrong,
//! without a branch so that the compiler can use vector instructions, and only then where.

use b3dump_core::rules::{
    COUNT_MISMATCH, INDEX_OUT_OF_RANGE, INVALID_VALUE, LIMIT_EXCEEDED, NON_FINITE,
};
use b3dump_core::scalar::I32;
use b3dump_core::{Budget, Field, LimitExceeded, Rule};

use super::checker::{Checker, Record, Run, WHOLE_RECORD, each};
use super::rules::{ENGINE_LIMIT, ENGINE_OVERFLOW, SKIPPED_FACE};
use crate::flags::{FLARE, FOLIAGE, LIGHTMAP_2D, MESH, NO_INDEX, PATCH, POLYGON};
use crate::lumps::Lump;
use crate::records::{Face, Vertex};
use crate::stored::run_of;

/// A patch is made of pieces of three control points that share their ends.
const LEAST_PATCH_SIDE: i32 = 3;

/// Only the position is looked at: compilers leave NaN in the lightmap coordinates of unlit faces.
#[inline]
fn has_finite_position(vertex: Vertex) -> bool {
    let [x, y, z] = vertex.position;
    x.get().is_finite() & y.get().is_finite() & z.get().is_finite()
}

/// The limit, if there is one and `amount` is over it.
#[inline]
fn exceeded(amount: i32, limit: Option<i32>) -> Option<i32> {
    limit.filter(|most| amount > *most)
}

/// The position of the first corner that is none of `vertex_count` vertices.
#[inline]
fn first_bad_corner(corners: &[I32], vertex_count: u32) -> Option<usize> {
    let mut any_bad = false;
    for corner in corners {
        any_bad |= corner.get().cast_unsigned() >= vertex_count;
    }
    if !any_bad {
        return None;
    }
    corners
        .iter()
        .position(|corner| corner.get().cast_unsigned() >= vertex_count)
}

impl<'data> Checker<'_, 'data> {
    pub(super) fn vertices<V: Field + Copy + Into<Vertex>>(&mut self, vertices: &'data [V]) {
        let mut all_finite = true;
        for vertex in vertices {
            all_finite &= has_finite_position((*vertex).into());
        }
        if all_finite {
            return;
        }
        for record in each(Lump::Vertexes, vertices) {
            if !has_finite_position((*record.stored).into()) {
                self.report_field(&NON_FINITE, record, "position", "is not finite");
            }
        }
    }

    pub(super) fn faces<F: Field + Copy + Into<Face>>(&mut self, faces: &'data [F]) {
        // Faces may share their meshverts, so the size of the file alone doesn't bound the work.
        let size = self.map.source.bytes().len();
        let mut budget = self.map.options.limits.work_budget(size);
        let mut has_lit_face = false;
        for record in each(Lump::Faces, faces) {
            let face: Face = (*record.stored).into();
            has_lit_face |= face.has_lightmap();
            if let Err(limit) = self.face(record, &face, &mut budget) {
                let problem = format_args!("and those before it are {limit}");
                self.report_field(&LIMIT_EXCEEDED, record, WHOLE_RECORD, problem);
                return;
            }
        }
        self.lightmaps(has_lit_face);
    }

    /// `face` is `record` in Quake 3's form.
    #[inline]
    fn face<F: Field + Copy>(
        &mut self,
        record: Record<'data, F>,
        face: &Face,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        self.check_index(record, "texture", face.texture, Lump::Textures);
        let has_foliage = self.rules.has_foliage;
        match face.kind.get() {
            POLYGON | MESH => self.triangles(record, face, budget)?,
            FOLIAGE if has_foliage => self.triangles(record, face, budget)?,
            PATCH => self.patch(record, face),
            // Compilers leave a 0 in a flare's effect and lightmap, even in a map that has none.
            FLARE => return Ok(()),
            other => {
                let last = if has_foliage { FOLIAGE } else { FLARE };
                let problem = format_args!("is {other}, but face types are {POLYGON} to {last}");
                let rule = if self.rules.skips_unknown_faces {
                    &SKIPPED_FACE
                } else {
                    &INVALID_VALUE
                };
                self.report_field(rule, record, "type", problem);
            }
        }
        if face.effect != NO_INDEX {
            self.check_index(record, "effect", face.effect, Lump::Effects);
        }

        let lightmap = face.lm_index.get();
        let lightmaps = self.claimed(Lump::Lightmaps);
        // With an empty lump the lightmaps are external, and there may be any number of them.
        let is_past_the_lump = lightmaps > 0 && i64::from(lightmap) >= lightmaps as i64;
        if lightmap < LIGHTMAP_2D || is_past_the_lump {
            let problem = format_args!("is {lightmap}, but the lightmaps lump has {lightmaps}");
            self.report_field(&COUNT_MISMATCH, record, "lm_index", problem);
        }
        Ok(())
    }

    #[inline]
    fn triangles<F: Field + Copy>(
        &mut self,
        record: Record<'data, F>,
        face: &Face,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        let vertices = Run {
            start_field: "vertex",
            start: face.vertex,
            count_field: "n_vertexes",
            count: face.n_vertexes,
            into: Lump::Vertexes,
        };
        let has_vertices = self.check_run(record, vertices);
        let mesh_verts = Run {
            start_field: "meshvert",
            start: face.meshvert,
            count_field: "n_meshverts",
            count: face.n_meshverts,
            into: Lump::MeshVerts,
        };
        let has_mesh_verts = self.check_run(record, mesh_verts);
        if !has_vertices || !has_mesh_verts {
            return Ok(());
        }
        // A valid run is still missing if the file is cut, which has its own finding.
        let Some(corners) = run_of(self.mesh_verts, face.meshvert, face.n_meshverts) else {
            return Ok(());
        };
        budget.spend(corners.len())?;
        self.corners(record.index, face, corners);
        if corners.len() % 3 != 0 {
            let problem = format_args!("is {}, which is no multiple of 3", face.n_meshverts);
            self.report_field(&COUNT_MISMATCH, record, "n_meshverts", problem);
        }
        self.renderer_limits(record, face);
        Ok(())
    }

    /// Reports the first of a face's meshverts that is none of its vertices.
    #[inline]
    fn corners(&mut self, face_index: usize, face: &Face, corners: &'data [I32]) {
        let count = face.corner_count().max(0).cast_unsigned();
        if let Some(position) = first_bad_corner(corners, count)
            && let Some(stored) = corners.get(position)
        {
            let corner = Record {
                lump: Lump::MeshVerts,
                index: face.meshvert.get() as usize + position,
                stored,
            };
            let problem = format_args!("is {stored}, but faces[{face_index}] has {count} vertices");
            self.report_field(&INDEX_OUT_OF_RANGE, corner, WHOLE_RECORD, problem);
        }
    }

    #[inline]
    fn renderer_limits<F: Field + Copy>(&mut self, record: Record<'data, F>, face: &Face) {
        let rules = self.rules;
        // Foliage is drawn one instance at a time.
        let vertices = face.corner_count();
        let indices = face.n_meshverts.get();
        if face.kind == POLYGON
            && let Some(most) = exceeded(vertices, rules.most_polygon_vertices)
        {
            self.report_undrawn(&ENGINE_LIMIT, record, "n_vertexes", vertices, most);
        } else if let Some(most) = exceeded(vertices, rules.most_face_vertices) {
            self.report_undrawn(&ENGINE_OVERFLOW, record, "n_vertexes", vertices, most);
        } else if let Some(most) = exceeded(indices, rules.most_face_indices) {
            self.report_undrawn(&ENGINE_OVERFLOW, record, "n_meshverts", indices, most);
        }
    }

    #[cold]
    fn report_undrawn<F: Field>(
        &mut self,
        rule: &'static Rule,
        record: Record<'data, F>,
        field: &str,
        amount: i32,
        most: i32,
    ) {
        let engine = self.engine_name();
        let problem = format_args!("is {amount}, but {engine} draws {most} at most");
        self.report_field(rule, record, field, problem);
    }

    /// Why the engine refuses a patch of this size, if it does.
    fn patch_fault(&self, width: i32, height: i32) -> Option<String> {
        if width.min(height) < LEAST_PATCH_SIDE || width % 2 == 0 || height % 2 == 0 {
            return Some(format!(
                "a patch has odd sides of {LEAST_PATCH_SIDE} or more"
            ));
        }
        if let Some(most) = exceeded(width.max(height), self.rules.most_patch_side) {
            return Some(format!(
                "{} takes sides of {most} at most",
                self.engine_name()
            ));
        }
        let most = exceeded(width.saturating_mul(height), self.rules.most_patch_points)?;
        Some(format!(
            "{} takes {most} points at most",
            self.engine_name()
        ))
    }

    fn patch<F: Field + Copy>(&mut self, record: Record<'data, F>, face: &Face) {
        let [width, height] = face.size.map(I32::get);
        if let Some(fault) = self.patch_fault(width, height) {
            let problem = format_args!("is {width} × {height}, but {fault}");
            self.report_field(&INVALID_VALUE, record, "size", problem);
            return;
        }
        // The engine takes as many vertices as the size says, whatever `n_vertexes` is.
        let controls = Run {
            start_field: "vertex",
            start: face.vertex,
            count_field: "size",
            count: I32::new(width.saturating_mul(height)),
            into: Lump::Vertexes,
        };
        if self.check_run(record, controls) && face.n_vertexes != controls.count {
            let problem = format_args!(
                "is {}, but the patch is {width} × {height}",
                face.n_vertexes
            );
            self.report_field(&COUNT_MISMATCH, record, "n_vertexes", problem);
        }
    }
}
