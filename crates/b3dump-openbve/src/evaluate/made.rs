//! The mesh as it grows, or as much of it as is wanted.

use b3dump_core::memory;
use glam::DVec3;

use super::pending::{Change, Pending, Place};
use crate::commands::Scope;
use crate::mesh::{Corner, Face, Mesh, Vertex, WHITE};

/// An estimate, by which the list of vertices is sized ahead.
const BYTES_PER_VERTEX: usize = 64;
/// Transforms and colours are applied one by one, and so round as in openBVE, until they have gone
/// over this many vertices, faces and corners. Real objects stay far below it.
const STEPS_AT_ONCE: usize = 1 << 20;
/// What memory is asked for.
pub(super) const THE_MESH: &str = "the mesh of an object";

/// How much of the mesh is kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    Mesh,
    /// A report needs the vertices for their bounds, but of faces and sections only the numbers.
    Vertices,
}

/// How much the commands made, whether it is kept or not.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Totals {
    pub(crate) sections: usize,
    pub(crate) faces: usize,
    /// A two-sided face counts once.
    pub(crate) triangles: usize,
}

/// What the commands have made so far.
pub(super) struct Made {
    pub(super) mesh: Mesh,
    pub(super) keep: Keep,
    pub(super) totals: Totals,
    pending: Pending,
    /// How many vertices, faces and corners the changes so far have been for.
    steps: usize,
}

impl Made {
    /// For a text of `size` bytes.
    pub(super) fn new(keep: Keep, size: usize) -> Self {
        let mut mesh = Mesh::default();
        memory::reserve(&mut mesh.vertices, size / BYTES_PER_VERTEX, THE_MESH);
        Self {
            mesh,
            keep,
            totals: Totals::default(),
            pending: Pending::default(),
            steps: 0,
        }
    }

    #[inline]
    pub(super) fn add_vertex(&mut self, position: [f64; 3]) {
        let vertex = Vertex {
            position,
            ..Vertex::default()
        };
        memory::push(&mut self.mesh.vertices, vertex, THE_MESH);
    }

    #[inline]
    pub(super) fn add_face(
        &mut self,
        corners: impl ExactSizeIterator<Item = Corner>,
        is_two_sided: bool,
    ) {
        self.totals.faces += 1;
        self.totals.triangles += corners.len().saturating_sub(2);
        if self.keep != Keep::Mesh {
            return;
        }
        let first_corner = self.mesh.corners.len();
        memory::reserve(&mut self.mesh.corners, corners.len(), THE_MESH);
        memory::reserve(&mut self.mesh.faces, 1, THE_MESH);
        self.mesh.corners.extend(corners);
        self.mesh.faces.push(Face {
            corners: first_corner..self.mesh.corners.len(),
            is_two_sided,
            color: WHITE,
            emissive: None,
        });
    }

    /// Makes `change`, now or later, to all that `scope` covers. The open section starts at `section`.
    pub(super) fn change(&mut self, section: Place, scope: Scope, change: &Change) {
        let start = match scope {
            Scope::Section => section,
            Scope::All => Place::default(),
        };
        let end = Place::end_of(&self.mesh);
        self.steps = self.steps.saturating_add(start.distance_to(end));
        if self.steps <= STEPS_AT_ONCE {
            change.apply(&mut self.mesh, start, end);
        } else {
            self.pending.add(&mut self.mesh, section, scope, change);
        }
    }

    /// Where a `vertex` of the open section is by now.
    #[inline]
    pub(super) fn position(&self, vertex: usize) -> DVec3 {
        self.pending.position(&self.mesh, vertex)
    }

    pub(super) fn close_section(&mut self) {
        self.pending.close_section(&mut self.mesh);
    }

    /// The mesh with every change made. The last section must be closed.
    pub(super) fn finish(mut self) -> Mesh {
        self.pending.finish(&mut self.mesh);
        self.mesh
    }
}
