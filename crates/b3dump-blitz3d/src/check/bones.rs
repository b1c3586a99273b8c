//! Bones that Irrlicht and Luanti bind to another mesh than Blitz3D does.

use b3dump_core::rules::INDEX_OUT_OF_RANGE;
use b3dump_core::{Findings, Program, Source};

use super::meshes::ClosedMesh;
use super::rules::BONE_ON_OTHER_MESH;
use crate::records::Weight;

/// A bone that comes after another mesh than the one around it.
pub(super) struct StrayBone<'bone> {
    pub(super) name: &'bone [u8],
    pub(super) weights: &'bone [Weight],
    pub(super) bound_to: ClosedMesh<'bone>,
    /// Without a mesh around it, the one read last may well be meant.
    pub(super) is_within_mesh: bool,
}

impl StrayBone<'_> {
    pub(super) fn check(&self, source: Source<'_>, program: &Program, findings: &mut Findings) {
        let Some(vertex_count) = self.bound_to.vertex_count else {
            return;
        };
        let program = program.name;
        let bone = source.quoted(self.name);
        let other = source.quoted(self.bound_to.node_name);
        let binding = format_args!("{program} binds `{bone}` to the mesh read last, `{other}`");

        let mut ids = self.weights.iter().map(|weight| &weight.vertex_id);
        if let Some(id) = ids.find(|id| id.get().cast_unsigned() as usize >= vertex_count) {
            let message = format_args!("{binding}, which has no vertex {id}");
            findings
                .report(&INDEX_OUT_OF_RANGE, source.span_of(id), message)
                .about(&bone);
        } else if self.is_within_mesh
            && let Some(weight) = self.weights.iter().find(|weight| weight.weight.get() > 0.0)
        {
            let message = format_args!("{binding}, and not to the one around it");
            findings
                .report(&BONE_ON_OTHER_MESH, source.span_of(weight), message)
                .about(&bone);
        }
    }
}
