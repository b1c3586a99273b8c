//! How large a mesh says that it is.

use super::arrays::quads;
use super::fields::{Domain, MeshFields};
use super::sources::Sources;
use crate::data::scope::Located;

/// A mesh's counts, before modifiers. One that is out of range is 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MeshSize {
    pub(crate) vertices: usize,
    pub(crate) faces: usize,
    pub(crate) triangles: usize,
}

impl MeshSize {
    /// Measures the mesh in `head`. Only one from before 2.63 has its faces looked at.
    pub(crate) fn read(head: Located<'_>, fields: &MeshFields) -> Option<Self> {
        let mesh = Sources::new(head, fields)?;
        let count = |domain: &Domain| {
            let stored = mesh.int(mesh.mesh, domain.count);
            u32::try_from(stored).unwrap_or(0) as usize
        };
        let mut faces = count(&fields.polygons);
        let triangles = if faces > 0 {
            count(&fields.corners).saturating_sub(faces.saturating_mul(2))
        } else {
            faces = count(&fields.quads);
            // Each of an `MFace`'s third and fourth vertices adds a triangle, unless it is 0.
            quads(&mesh).map_or(0, |quads| {
                let quads = quads.first(faces);
                quads.count_set(2) + quads.count_set(3)
            })
        };
        Some(Self {
            vertices: count(&fields.vertices),
            faces,
            triangles,
        })
    }
}
