//! The numbers and indices within a mesh.
//!
//! Each array gets a quick scan that only says whether anything is wrong. The slower search for
//! what and where runs only if so.

use std::fmt::Display;

use b3dump_core::rules::{
    COUNT_MISMATCH, DANGLING_REFERENCE, DEGENERATE_FACE, INDEX_OUT_OF_RANGE, NO_GEOMETRY,
    NON_FINITE,
};
use b3dump_core::scalar::F32;
use b3dump_core::scan::{all_finite, largest_short_index};
use b3dump_core::units::counted;
use b3dump_core::{Findings, Rule, Source, Span};
use multiversion::multiversion;

use super::names::Names;
use crate::mesh::{MaterialFaces, Mesh};
use crate::records::Face;

pub(super) struct MeshChecker<'check, 'data> {
    pub(super) source: Source<'data>,
    pub(super) findings: &'check mut Findings,
    /// In a damaged file nothing is reported as absent: it may be in the part that was lost.
    pub(super) is_damaged: bool,
    pub(super) material_names: &'check Names<'data>,
}

impl MeshChecker<'_, '_> {
    pub(super) fn check(&mut self, mesh: &Mesh<'_>) {
        self.check_finite(mesh, "vertex", mesh.vertices);
        self.check_finite(mesh, "UV", mesh.uvs);

        // A mesh whose count has wrapped has more vertices than a face can name.
        let last_vertex = mesh.vertices.len().saturating_sub(1);
        let last_vertex = u16::try_from(last_vertex).unwrap_or(u16::MAX);
        if any_bad_face(mesh.faces, last_vertex) {
            self.report_bad_faces(mesh);
        }

        for group in mesh.material_faces() {
            self.check_material_name(mesh, &group);
            self.check_face_indices(mesh, &group);
        }
        if !self.is_damaged {
            self.check_counts(mesh);
        }
    }

    /// `noun` is what the message calls one of the points.
    fn check_finite<const N: usize>(&mut self, mesh: &Mesh<'_>, noun: &str, points: &[[F32; N]]) {
        if all_finite(points) {
            return;
        }
        let name = self.source.quoted(mesh.name);
        for (index, point) in points.iter().enumerate() {
            if let Some(value) = point.iter().find(|value| !value.get().is_finite()) {
                let message = format_args!("{noun} {index} of `{name}` holds {value}");
                self.report(mesh, &NON_FINITE, self.source.span_of(value), message);
            }
        }
    }

    #[cold]
    fn report_bad_faces(&mut self, mesh: &Mesh<'_>) {
        // Children come in any order, so the vertices may be in the part that was lost.
        if self.is_damaged && mesh.vertices.is_empty() {
            return;
        }
        let name = self.source.quoted(mesh.name);
        let vertices = counted(mesh.vertices.len(), "vertices");
        for (index, face) in mesh.faces.iter().enumerate() {
            for corner in [&face.a, &face.b, &face.c] {
                if usize::from(corner.get()) >= mesh.vertices.len() {
                    let span = self.source.span_of(corner);
                    let message = format_args!(
                        "face {index} of `{name}` uses vertex {corner}, but the mesh has {vertices}"
                    );
                    self.report(mesh, &INDEX_OUT_OF_RANGE, span, message);
                    // One finding for a face is enough.
                    break;
                }
            }
        }

        // Faces without an area do little harm, so they get one finding for the whole mesh.
        let mut degenerate = mesh.faces.iter().filter(|face| face.is_degenerate());
        if let Some(first) = degenerate.next() {
            let faces = counted(1 + degenerate.count(), "faces");
            let message = format_args!("`{name}` has {faces} with a repeated vertex");
            self.report(mesh, &DEGENERATE_FACE, self.source.span_of(first), message);
        }
    }

    fn check_material_name(&mut self, mesh: &Mesh<'_>, group: &MaterialFaces<'_>) {
        if self.is_damaged || self.material_names.contains(group.material) {
            return;
        }
        let span = self.source.span_of(group.material);
        let name = self.source.quoted(mesh.name);
        let material = self.source.quoted(group.material);
        let message = format_args!(
            "faces of `{name}` use the material `{material}`, which the file doesn't have"
        );
        self.findings
            .report(&DANGLING_REFERENCE, span, message)
            .about(&material);
    }

    fn check_face_indices(&mut self, mesh: &Mesh<'_>, group: &MaterialFaces<'_>) {
        if usize::from(largest_short_index(group.faces)) < mesh.faces.len() {
            return;
        }
        let name = self.source.quoted(mesh.name);
        let faces = counted(mesh.faces.len(), "faces");
        for index in group.faces {
            if usize::from(index.get()) >= mesh.faces.len() {
                let span = self.source.span_of(index);
                let message = format_args!(
                    "a material of `{name}` lists face {index}, but the mesh has {faces}"
                );
                self.report(mesh, &INDEX_OUT_OF_RANGE, span, message);
            }
        }
    }

    /// Checks that the mesh has faces, and that arrays which go together are equally long.
    fn check_counts(&mut self, mesh: &Mesh<'_>) {
        let name = self.source.quoted(mesh.name);
        let vertices = counted(mesh.vertices.len(), "vertices");

        // Many real meshes have no UVs or no smoothing groups at all, which is no fault.
        let uv_count = mesh.uvs.len();
        if uv_count > 0 && uv_count != mesh.vertices.len() {
            let span = self.source.span_of(mesh.uvs);
            let uvs = counted(uv_count, "UVs");
            let message = format_args!("`{name}` has {uvs} for {vertices}");
            self.report(mesh, &COUNT_MISMATCH, span, message);
        }

        let group_count = mesh.smoothing_groups.len();
        if group_count > 0 && group_count != mesh.faces.len() {
            let span = self.source.span_of(mesh.smoothing_groups);
            let groups = counted(group_count, "smoothing groups");
            let faces = counted(mesh.faces.len(), "faces");
            let message = format_args!("`{name}` has {groups} for {faces}");
            self.report(mesh, &COUNT_MISMATCH, span, message);
        }

        if mesh.faces.is_empty() {
            let span = self.source.span_of(mesh.chunk.header);
            let message = format_args!("mesh `{name}` has {vertices} and no faces");
            self.report(mesh, &NO_GEOMETRY, span, message);
        }
    }

    /// Reports a finding whose subject is `mesh`.
    fn report(&mut self, mesh: &Mesh<'_>, rule: &'static Rule, span: Span, message: impl Display) {
        let name = self.source.quoted(mesh.name);
        self.findings.report(rule, span, message).about(name);
    }
}

/// Whether any face has an index past `last_vertex`, or the same one twice.
#[multiversion(targets("x86_64+avx2"))]
fn any_bad_face(faces: &[Face], last_vertex: u16) -> bool {
    // With no early exit, and `|` in place of `||`, the loop has no branch and vectorises.
    let mut any_bad = false;
    for face in faces {
        let [a, b, c] = face.corners();
        let is_out_of_range = a.max(b).max(c) > last_vertex;
        any_bad = any_bad | is_out_of_range | (a == b) | (b == c) | (a == c);
    }
    any_bad
}
