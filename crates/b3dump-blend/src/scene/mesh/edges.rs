//! A mesh's edges. They follow from its faces, so those that are absent or wrong are made anew.

use super::topology::{Arrays, Kept, Selection};
use crate::data::Geometry;
use crate::scene::polygons::{Polygons, item, sorted};

/// `polygons` has its vertices and faces. New edges come after the stored ones.
pub(super) fn read(
    polygons: &mut Polygons,
    geometry: &Geometry<'_>,
    kept: &mut Kept,
    arrays: &Arrays<'_>,
) {
    if geometry.edge_vertices.is_some() {
        polygons.edges = arrays.read(geometry.edge_vertices, geometry.edge_count, |edge| edge);
    }
    kept.edges = Selection::all(polygons.edges.len());
    drop_bad_edges(polygons, &mut kept.edges);

    if let Some(column) = geometry.corner_edges {
        let stored = column.values(kept.corners.stored, |[edge]| edge);
        polygons.corner_edges = kept.corners.pick(stored);
    }
    if !edges_fit_faces(polygons) {
        polygons.find_corner_edges();
    }
}

fn drop_bad_edges(polygons: &mut Polygons, kept: &mut Selection) {
    let vertex_count = polygons.positions.len();
    let ends = polygons.edges.as_flattened();
    if (ends.iter().copied().fold(0, u32::max) as usize) < vertex_count {
        return;
    }
    let mut indices = Vec::new();
    for (index, &[from, to]) in polygons.edges.iter().enumerate() {
        if (from.max(to) as usize) < vertex_count {
            indices.push(index as u32);
        }
    }
    kept.indices = Some(indices);
    polygons.edges = kept.pick(std::mem::take(&mut polygons.edges));
}

/// Whether the edge of each corner leads to the next corner.
fn edges_fit_faces(polygons: &Polygons) -> bool {
    if polygons.corner_edges.len() != polygons.corner_vertices.len() {
        return false;
    }
    for face in polygons.faces() {
        let mut to = item(&polygons.corner_vertices, face.start);
        for corner in face.rev() {
            let from = item(&polygons.corner_vertices, corner);
            let edge = item(&polygons.corner_edges, corner);
            match polygons.edges.get(edge as usize) {
                Some(&ends) if sorted(ends) == sorted([from, to]) => to = from,
                _ => return false,
            }
        }
    }
    true
}
