//! Which mesh the walk is within, and what is known of its vertices.
//!
//! Triangles and bones give vertex indices without saying of which mesh. As in Blitz3D, it is the
//! mesh of the nearest node around them that has one.

use std::mem;

use b3dump_core::units::counted;
use b3dump_core::{Findings, Source};

use super::rules::TOO_MANY_WEIGHTS;
use super::tally::Tally;
use crate::records::Weight;

/// How many weights loaders keep for one vertex.
const MOST_WEIGHTS: u8 = 4;

/// What has been read of one mesh so far.
#[derive(Default)]
pub(super) struct MeshState<'data> {
    node_name: &'data [u8],
    /// How many meshes were opened before it.
    number: usize,
    pub(super) vertex_count: usize,
    /// With an invalid layout the number of vertices is unknown, so no index can be checked.
    pub(super) has_invalid_layout: bool,
    weights_per_vertex: Vec<u8>,
    /// The vertices that have more than [`MOST_WEIGHTS`].
    overweight: Tally,
}

impl MeshState<'_> {
    /// Counts the weights of one bone. Returns whether all of them are for vertices that exist.
    pub(super) fn add_weights(&mut self, source: Source<'_>, weights: &[Weight]) -> bool {
        self.weights_per_vertex.resize(self.vertex_count, 0);
        let mut all_in_range = true;
        for weight in weights {
            let index = weight.vertex_id.get().cast_unsigned() as usize;
            let Some(count) = self.weights_per_vertex.get_mut(index) else {
                all_in_range = false;
                continue;
            };
            // Most skinned models list weights of zero too, which move nothing.
            if weight.weight.get() > 0.0 {
                *count = count.saturating_add(1);
                // Tally a vertex once, as it passes the limit.
                if *count == MOST_WEIGHTS + 1 {
                    self.overweight.add(source.span_of(weight));
                }
            }
        }
        all_in_range
    }

    fn report_overweight(&mut self, source: Source<'_>, findings: &mut Findings) {
        let overweight = mem::take(&mut self.overweight);
        let Some(span) = overweight.first else {
            return;
        };
        let node = source.quoted(self.node_name);
        let vertices = counted(overweight.count, "vertices");
        let message = format_args!(
            "the mesh of `{node}` has {vertices} with more than {MOST_WEIGHTS} weights"
        );
        findings
            .report(&TOO_MANY_WEIGHTS, span, message)
            .about(&node);
    }
}

/// A mesh whose node has ended.
#[derive(Clone, Copy)]
pub(super) struct ClosedMesh<'data> {
    pub(super) node_name: &'data [u8],
    /// `None` if its layout is invalid.
    pub(super) vertex_count: Option<usize>,
}

/// The meshes of the nodes that the walk is within.
///
/// A mesh stays open until its node ends, as its bones are further children of that node.
#[derive(Default)]
pub(super) struct OpenMeshes<'data> {
    /// The outermost comes first.
    stack: Vec<MeshState<'data>>,
    last_closed: MeshState<'data>,
    /// How many meshes have been opened.
    opened: usize,
    /// The mesh that was opened last, once it is closed.
    newest_closed: Option<ClosedMesh<'data>>,
}

impl<'data> OpenMeshes<'data> {
    pub(super) fn count(&self) -> usize {
        self.stack.len()
    }

    pub(super) fn open(&mut self, node_name: &'data [u8]) {
        self.stack.push(MeshState {
            node_name,
            number: self.opened,
            ..MeshState::default()
        });
        self.opened += 1;
    }

    /// The mesh that was read last, if that is not the [current](Self::current) one.
    pub(super) fn read_since_current(&mut self) -> Option<ClosedMesh<'data>> {
        let is_newest = self.current().number + 1 == self.opened;
        if is_newest { None } else { self.newest_closed }
    }

    /// The mesh that vertex indices refer to at this point of the file.
    pub(super) fn current(&mut self) -> &mut MeshState<'data> {
        // Luanti binds a bone that has no mesh above it to the mesh that was read last.
        self.stack.last_mut().unwrap_or(&mut self.last_closed)
    }

    /// Closes all but the outermost `kept`, and reports on their weights, which are now complete.
    pub(super) fn close_down_to(
        &mut self,
        kept: usize,
        source: Source<'_>,
        findings: &mut Findings,
    ) {
        while self.stack.len() > kept
            && let Some(mut mesh) = self.stack.pop()
        {
            mesh.report_overweight(source, findings);
            if mesh.number + 1 == self.opened {
                self.newest_closed = Some(ClosedMesh {
                    node_name: mesh.node_name,
                    vertex_count: (!mesh.has_invalid_layout).then_some(mesh.vertex_count),
                });
            }
            self.last_closed = mesh;
        }
    }
}
