//! The faces, and the vertices and meshverts that they use.

use b3dump_core::rules::{
    COUNT_MISMATCH, INDEX_OUT_OF_RANGE, INVALID_VALUE, LIMIT_EXCEEDED, NON_FINITE,
};
use b3dump_core::scalar::I32;
use b3dump_core::{Budget, Field, LimitExceeded};

use super::{Checker, ENGINE_LIMIT, EXTERNAL_LIGHTMAPS, Record, UNFINISHED_MAP, each};
use crate::file::run;
use crate::flags::{FLARE, FOLIAGE, MESH, PATCH, POLYGON};
use crate::records::{Face, Vertex};
use crate::triangles::MOST_CONTROL_POINTS;
use crate::{Lump, Variant};

/// What ioquake3's renderer takes in one face.
const MOST_VERTICES: i32 = 999;
const MOST_INDICES: i32 = 5999;
const MOST_POLYGON_VERTICES: i32 = 64;
const LOWEST_LIGHTMAP: i32 = -4;

impl<'data> Checker<'_, 'data> {
    pub(super) fn vertices<V: Field + Copy + Into<Vertex>>(&mut self, vertices: &'data [V]) {
        // Lightmap coordinates are not looked at: compilers leave NaN there on unlit faces.
        let is_finite = |vertex: &V| {
            let Vertex { position, .. } = (*vertex).into();
            position
                .iter()
                .fold(true, |all, axis| all & axis.get().is_finite())
        };
        if !vertices
            .iter()
            .fold(true, |all, vertex| all & is_finite(vertex))
        {
            for vertex in each(Lump::Vertexes, vertices).filter(|vertex| !is_finite(vertex.stored))
            {
                self.fault(&NON_FINITE, vertex, "position", "is not finite");
            }
        }
    }

    pub(super) fn faces<F: Field + Copy + Into<Face>>(&mut self, faces: &'data [F]) {
        let mut budget = self
            .map
            .options
            .limits
            .work_budget(self.map.source.bytes().len());
        let mut has_lit_face = false;
        for record in each(Lump::Faces, faces) {
            let face: Face = (*record.stored).into();
            has_lit_face |= face.lm_index >= 0 && face.kind != FLARE;
            if let Err(limit) = self.face(record, &face, &mut budget) {
                return self.fault(
                    &LIMIT_EXCEEDED,
                    record,
                    "",
                    format_args!("and those before it are {limit}"),
                );
            }
        }
        let span = self.entry_span(Lump::Lightmaps);
        match (
            self.claimed(Lump::Lightmaps),
            self.claimed(Lump::LightVolumes),
            has_lit_face,
        ) {
            (0, _, true) => {
                _ = self.findings.report(
                    &EXTERNAL_LIGHTMAPS,
                    span,
                    "faces use lightmaps, but the map holds none",
                )
            }
            (0, 0, false) => self
                .findings
                .report(
                    &UNFINISHED_MAP,
                    span,
                    "the map has no lightmaps and no light grid",
                )
                .about("light"),
            _ => {}
        }
    }

    #[inline]
    fn face<F: Field + Copy>(
        &mut self,
        record: Record<'data, F>,
        face: &Face,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        self.index(record, "texture", face.texture, Lump::Textures);
        let has_foliage = matches!(self.map.variant(), Variant::Ibsp47 | Variant::Fbsp);
        match face.kind.get() {
            POLYGON | MESH => self.triangles(record, face, budget)?,
            FOLIAGE if has_foliage => self.triangles(record, face, budget)?,
            PATCH => self.patch(record, face),
            // A flare's other fields hold leftovers.
            FLARE => return Ok(()),
            other => {
                let problem = format_args!(
                    "is {other}, but face types are 1 to {}",
                    if has_foliage { FOLIAGE } else { FLARE }
                );
                self.fault(&INVALID_VALUE, record, "type", problem);
            }
        }
        if face.effect != -1 {
            self.index(record, "effect", face.effect, Lump::Effects);
        }
        let (lightmap, lightmaps) = (face.lm_index.get(), self.claimed(Lump::Lightmaps));
        if lightmap < LOWEST_LIGHTMAP || (lightmaps > 0 && i64::from(lightmap) >= lightmaps as i64)
        {
            let problem = format_args!("is {lightmap}, but the lightmaps lump has {lightmaps}");
            self.fault(&COUNT_MISMATCH, record, "lm_index", problem);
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
        let (vertices, indices) = (face.n_vertexes, face.n_meshverts);
        let is_sound = self.range(
            record,
            ["vertex", "n_vertexes"],
            [face.vertex, vertices],
            Lump::Vertexes,
        ) & self.range(
            record,
            ["meshvert", "n_meshverts"],
            [face.meshvert, indices],
            Lump::MeshVerts,
        );
        let all = self.mesh_verts;
        let Some(corners) = run(face.meshvert, indices, all.len())
            .filter(|_| is_sound)
            .and_then(|range| all.get(range))
        else {
            return Ok(());
        };
        budget.spend(corners.len())?;
        let count = face.corner_count().max(0).cast_unsigned();
        let is_bad = |corner: &I32| corner.get().cast_unsigned() >= count;
        if corners
            .iter()
            .fold(false, |any, corner| any | is_bad(corner))
            && let Some((position, stored)) = corners
                .iter()
                .enumerate()
                .find(|(_, corner)| is_bad(corner))
        {
            let corner = Record {
                lump: Lump::MeshVerts,
                index: face.meshvert.get() as usize + position,
                stored,
            };
            let problem = format_args!(
                "is {stored}, but faces[{}] has {count} vertices",
                record.index
            );
            self.fault(&INDEX_OUT_OF_RANGE, corner, "", problem);
        }
        if indices.get() % 3 != 0 {
            self.fault(
                &COUNT_MISMATCH,
                record,
                "n_meshverts",
                format_args!("is {indices}, which is no multiple of 3"),
            );
        }
        if self.map.variant() == Variant::Ibsp46 {
            let most = if face.kind == POLYGON {
                MOST_POLYGON_VERTICES
            } else {
                MOST_VERTICES
            };
            if vertices > most {
                self.fault(
                    &ENGINE_LIMIT,
                    record,
                    "n_vertexes",
                    format_args!("is {vertices}, but ioquake3 draws {most} at most"),
                );
            } else if indices > MOST_INDICES {
                self.fault(
                    &ENGINE_LIMIT,
                    record,
                    "n_meshverts",
                    format_args!("is {indices}, but ioquake3 draws {MOST_INDICES} at most"),
                );
            }
        }
        Ok(())
    }

    fn patch<F: Field + Copy>(&mut self, record: Record<'data, F>, face: &Face) {
        let Some([width, height]) = face.patch_size() else {
            let [width, height] = face.size;
            let problem = format_args!(
                "is {width} × {height}, but a patch has odd sides of 3 to 129 and {MOST_CONTROL_POINTS} points at most"
            );
            return self.fault(&INVALID_VALUE, record, "size", problem);
        };
        let points = I32::new((width * height) as i32);
        if self.range(
            record,
            ["vertex", "size"],
            [face.vertex, points],
            Lump::Vertexes,
        ) && face.n_vertexes != points
        {
            let problem = format_args!(
                "is {}, but the patch is {width} × {height}",
                face.n_vertexes
            );
            self.fault(&COUNT_MISMATCH, record, "n_vertexes", problem);
        }
    }
}
