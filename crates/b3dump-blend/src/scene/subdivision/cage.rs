//! How the faces of one level are joined, and how the next level's are.

use std::ops::Range;

use super::lists::{add, at};
use super::rules::{SharpEdges, lasting, settled, worn};

/// A mesh without its values. The lists are those of `Polygons`.
///
/// In the next level, the vertices keep their numbers, and are followed by one for each edge and
/// one for each face. Each edge becomes two, and these are followed by one for each corner. Each
/// corner becomes a face.
#[derive(Clone, Debug, Default)]
pub(super) struct Cage {
    pub(super) edges: Vec<[u32; 2]>,
    pub(super) face_starts: Vec<u32>,
    pub(super) corner_vertices: Vec<u32>,
    pub(super) corner_edges: Vec<u32>,
    /// One for each vertex.
    pub(super) vertex_sharpness: Vec<f32>,
    /// One for each edge.
    pub(super) edge_sharpness: Vec<f32>,
}

/// A corner and its neighbours in its face.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) own: u32,
    pub(super) previous: u32,
    pub(super) next: u32,
    /// By how many places its quad is turned in the next level.
    turn: usize,
}

impl Corner {
    pub(super) fn all_of(face: Range<u32>) -> impl Iterator<Item = Self> {
        let Range { start, end } = face;
        let is_quad = face.len() == 4;
        face.map(move |own| Self {
            own,
            previous: if own == start { end - 1 } else { own - 1 },
            next: if own + 1 == end { start } else { own + 1 },
            turn: if is_quad { (own - start) as usize } else { 0 },
        })
    }

    /// Puts what goes round the corner's quad, starting at the corner, into Blender's order. That
    /// decides along which diagonal the quad is later cut.
    #[inline]
    pub(super) fn quad<T>(self, [a, b, c, d]: [T; 4]) -> [T; 4] {
        match self.turn {
            0 => [a, b, c, d],
            1 => [d, a, b, c],
            2 => [c, d, a, b],
            _ => [b, c, d, a],
        }
    }
}

impl Cage {
    pub(super) fn vertex_count(&self) -> usize {
        self.vertex_sharpness.len()
    }

    /// The corners of each face.
    pub(super) fn faces(&self) -> impl ExactSizeIterator<Item = Range<u32>> {
        let starts = self.face_starts.array_windows();
        starts.map(|&[start, end]| start..end)
    }

    pub(super) fn corners(&self) -> impl Iterator<Item = Corner> {
        self.faces().flat_map(Corner::all_of)
    }

    #[inline]
    pub(super) fn vertex(&self, corner: u32) -> u32 {
        at(&self.corner_vertices, corner)
    }

    #[inline]
    pub(super) fn edge(&self, corner: u32) -> u32 {
        at(&self.corner_edges, corner)
    }

    /// The next level.
    pub(super) fn split(&self) -> Self {
        let corner_count = self.corner_vertices.len();
        let first_edge_point = self.vertex_count() as u32;
        let first_face_point = first_edge_point + self.edges.len() as u32;
        let first_inner_edge = 2 * self.edges.len() as u32;

        let mut edges = Vec::with_capacity(2 * self.edges.len() + corner_count);
        for (middle, &[start, end]) in (first_edge_point..).zip(&self.edges) {
            edges.extend([[start, middle], [middle, end]]);
        }
        let half_at = |edge: u32, vertex: u32| {
            let [start, _] = at(&self.edges, edge);
            2 * edge + u32::from(start != vertex)
        };

        let mut quad_vertices = Vec::with_capacity(corner_count);
        let mut quad_edges = Vec::with_capacity(corner_count);
        for (middle, face) in (first_face_point..).zip(self.faces()) {
            for corner in Corner::all_of(face) {
                let vertex = self.vertex(corner.own);
                let leaving = self.edge(corner.own);
                let arriving = self.edge(corner.previous);
                edges.push([first_edge_point + leaving, middle]);
                quad_vertices.push(corner.quad([
                    vertex,
                    first_edge_point + leaving,
                    middle,
                    first_edge_point + arriving,
                ]));
                quad_edges.push(corner.quad([
                    half_at(leaving, vertex),
                    first_inner_edge + corner.own,
                    first_inner_edge + corner.previous,
                    half_at(arriving, vertex),
                ]));
            }
        }

        let mut vertex_sharpness = vec![0.0; first_face_point as usize + self.faces().len()];
        for (new, old) in vertex_sharpness.iter_mut().zip(&self.vertex_sharpness) {
            *new = worn(*old);
        }
        let mut edge_sharpness = vec![0.0; edges.len()];
        let (halves, _) = edge_sharpness.as_chunks_mut();
        for (new, old) in halves.iter_mut().zip(&self.edge_sharpness) {
            *new = [worn(*old); 2];
        }
        let starts = (0..=corner_count as u32).map(|quad| 4 * quad);
        Self {
            edges,
            face_starts: starts.filter(|_| corner_count > 0).collect(),
            corner_vertices: quad_vertices.into_flattened(),
            corner_edges: quad_edges.into_flattened(),
            vertex_sharpness,
            edge_sharpness,
        }
    }

    /// How many faces each vertex has.
    pub(super) fn face_counts(&self) -> Vec<f32> {
        let mut counts = vec![0.0; self.vertex_count()];
        for &vertex in &self.corner_vertices {
            add(&mut counts, vertex, 1.0);
        }
        counts
    }

    /// Past the deepest level that Blender follows, all is either smooth or sharp for ever.
    pub(super) fn settle(&mut self) {
        let mut sharp_edges = vec![SharpEdges::default(); self.vertex_count()];
        for (ends, sharpness) in self.edges.iter().zip(&mut self.edge_sharpness) {
            for &end in ends {
                if let Some(counted) = sharp_edges.get_mut(end as usize) {
                    counted.note(*sharpness);
                }
            }
            *sharpness = lasting(*sharpness);
        }
        let vertices = self.face_counts().into_iter().zip(sharp_edges);
        for (sharpness, (faces, edges)) in self.vertex_sharpness.iter_mut().zip(vertices) {
            *sharpness = settled(*sharpness, faces, edges);
        }
    }
}
