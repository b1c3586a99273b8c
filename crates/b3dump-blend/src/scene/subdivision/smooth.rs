//! The smoothed values of the next level.

use b3dump_core::Arrange;

use super::cage::{Cage, Corner};
use super::lists::{Value, add, at, set};
use super::rules::{Spoke, creased_vertex, edge_point, smooth_vertex};

/// Turns values of a cage's vertices into those of the next level's.
pub(super) struct Step<'a> {
    cage: &'a Cage,
    face_counts: Vec<f32>,
    /// Sorted by vertex. A sharp vertex also has one to itself, which is not sharp.
    sharp_edges: Vec<SharpEdge>,
}

#[derive(Clone, Copy)]
struct SharpEdge {
    vertex: u32,
    other: u32,
    sharpness: f32,
}

impl<'a> Step<'a> {
    pub(super) fn new(cage: &'a Cage) -> Self {
        let mut sharp_edges = Vec::new();
        let mut note = |vertex, other, sharpness| {
            sharp_edges.push(SharpEdge {
                vertex,
                other,
                sharpness,
            });
        };
        for (&[start, end], &sharpness) in cage.edges.iter().zip(&cage.edge_sharpness) {
            if sharpness > 0.0 {
                note(start, end, sharpness);
                note(end, start, sharpness);
            }
        }
        for (vertex, &sharpness) in (0..).zip(&cage.vertex_sharpness) {
            if sharpness > 0.0 {
                note(vertex, vertex, 0.0);
            }
        }
        sharp_edges.arrange_by_key(|edge| edge.vertex);
        Self {
            cage,
            face_counts: cage.face_counts(),
            sharp_edges,
        }
    }

    pub(super) fn apply<T: Value>(&self, values: &[T]) -> Vec<T> {
        let cage = self.cage;
        let count = cage.vertex_count() + cage.edges.len() + cage.faces().len();
        let mut all = vec![T::default(); count];
        let (vertex_points, rest) = all.split_at_mut(cage.vertex_count());
        let (edge_points, face_points) = rest.split_at_mut(cage.edges.len());

        // The new points first gather the sums that their rules need.
        let value_at = |corner| at(values, cage.vertex(corner));
        for (middle, face) in face_points.iter_mut().zip(cage.faces()) {
            *middle = T::mean(face.clone().map(value_at));
            for Corner { own, next, .. } in Corner::all_of(face) {
                add(edge_points, cage.edge(own), *middle);
                add(vertex_points, cage.vertex(own), *middle + value_at(next));
            }
        }

        let edges = cage.edges.iter().zip(&cage.edge_sharpness);
        for (point, (&[start, end], &sharpness)) in edge_points.iter_mut().zip(edges) {
            *point = edge_point(at(values, start) + at(values, end), *point, sharpness);
        }
        let vertices = values.iter().zip(&self.face_counts);
        for (point, (&own, &faces)) in vertex_points.iter_mut().zip(vertices) {
            *point = smooth_vertex(own, *point, faces);
        }
        self.crease(values, vertex_points);
        all
    }

    /// Corrects the vertices that are not smooth.
    fn crease<T: Value>(&self, values: &[T], points: &mut [T]) {
        let mut spokes = Vec::new();
        for edges in self.sharp_edges.chunk_by(|a, b| a.vertex == b.vertex) {
            let Some(&SharpEdge { vertex, .. }) = edges.first() else {
                continue;
            };
            spokes.clear();
            spokes.extend(edges.iter().map(|edge| Spoke {
                end: at(values, edge.other),
                sharpness: edge.sharpness,
            }));
            let sharpness = at(&self.cage.vertex_sharpness, vertex);
            let point = creased_vertex(at(values, vertex), sharpness, &spokes, at(points, vertex));
            set(points, vertex, point);
        }
    }
}
