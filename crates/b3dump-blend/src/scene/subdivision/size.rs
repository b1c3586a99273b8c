//! How large a mesh would become, before anything is allocated for it.

use b3dump_core::memory::{self, Room};

use crate::scene::polygons::Polygons;

/// Shape key offsets or weights that take about as much memory as a triangle.
const VALUES_PER_TRIANGLE: usize = 8;
/// About the memory that subdividing takes for each triangle of its result.
const BYTES_PER_TRIANGLE: usize = 96;
/// Corners and edges must still be numbered in 32 bits.
const MOST_TRIANGLES: usize = u32::MAX as usize / 8;

/// A subdivision that was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::scene) struct TooMany {
    /// What the result would have had, or would have been worth in other data.
    pub(in crate::scene) triangles: usize,
}

/// Gives the memory for the work. `levels` is 1 or more.
pub(super) fn check(mesh: &Polygons, levels: u32, most_triangles: usize) -> Result<Room, TooMany> {
    let quads_of_a_corner = 4_usize.saturating_pow(levels - 1);
    let quads = mesh.corner_vertices.len().saturating_mul(quads_of_a_corner);
    let edge_pieces = mesh
        .edges
        .len()
        .saturating_mul(2_usize.saturating_pow(levels));

    // There is about one vertex for each quad and each piece of a loose edge.
    let vertices = quads.max(edge_pieces);
    let offsets = vertices.saturating_mul(mesh.shape_keys.len());
    let weights = weights_after(mesh, quads_of_a_corner, levels);
    let values = offsets.saturating_add(weights) / VALUES_PER_TRIANGLE;

    let triangles = quads.saturating_mul(2).max(edge_pieces).max(values);
    if triangles > most_triangles.min(MOST_TRIANGLES) {
        return Err(TooMany { triangles });
    }
    let bytes = triangles.saturating_mul(BYTES_PER_TRIANGLE);
    Ok(memory::room(bytes, "a subdivision"))
}

/// A new vertex is in the groups of all the vertices of its face or edge.
fn weights_after(mesh: &Polygons, quads_of_a_corner: usize, levels: u32) -> usize {
    if mesh.vertex_weights.is_empty() {
        return 0;
    }
    let groups_of = |vertices: &[u32]| -> usize {
        let lists = vertices
            .iter()
            .map(|&it| mesh.vertex_weights.get(it as usize));
        lists.flatten().map(Vec::len).sum()
    };
    let mut in_faces = 0_usize;
    for corners in mesh.faces() {
        let vertices = mesh.corner_vertices.get(corners).unwrap_or_default();
        let groups = groups_of(vertices).min(mesh.group_names.len());
        in_faces = in_faces.saturating_add(groups.saturating_mul(vertices.len()));
    }
    let on_edges: usize = mesh.edges.iter().map(|ends| groups_of(ends)).sum();
    let in_faces = in_faces.saturating_mul(quads_of_a_corner);
    in_faces.max(on_edges.saturating_mul(2_usize.saturating_pow(levels)))
}
