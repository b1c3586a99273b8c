//! Moving the vertices of the last level onto the limit surface.
//!
//! For a smooth vertex that is a weighted sum of the quads round it. One on a crease must first be
//! taken through the levels that the crease lasts. Only its own quads bear on it, so only those
//! are subdivided further.

use super::cage::Cage;
use super::lists::{Value, add, at, set};
use super::rules::{
    SharpEdges, Spoke, creased_limit, creased_vertex, edge_point, settled, smooth_limit,
    smooth_vertex, worn,
};

/// Takes values of a cage of quads to the limit.
pub(super) struct Limit<'a> {
    cage: &'a Cage,
    /// How many more levels creases are followed for.
    deeper_levels: u32,
    face_counts: Vec<f32>,
    /// Each vertex that is not smooth with each of its edges, sorted.
    creased_edges: Vec<(u32, u32)>,
    /// The same with each of its corners.
    creased_corners: Vec<(u32, u32)>,
}

/// A vertex with the quads round it.
#[derive(Default)]
struct Ring<T> {
    own: T,
    sharpness: f32,
    spokes: Vec<Spoke<T>>,
    quads: Vec<Quad<T>>,
    /// For each spoke, room for the sum of the middles of its quads.
    middles: Vec<T>,
}

struct Quad<T> {
    /// The edges by which it leaves the vertex and comes back.
    spokes: [u32; 2],
    across: T,
}

impl<'a> Limit<'a> {
    pub(super) fn new(cage: &'a Cage, deeper_levels: u32) -> Self {
        let mut is_creased: Vec<bool> = cage.vertex_sharpness.iter().map(|it| *it > 0.0).collect();
        for (&[start, end], &sharpness) in cage.edges.iter().zip(&cage.edge_sharpness) {
            if sharpness > 0.0 {
                set(&mut is_creased, start, true);
                set(&mut is_creased, end, true);
            }
        }
        let mut creased_edges = Vec::new();
        for (edge, ends) in (0..).zip(&cage.edges) {
            for &vertex in ends {
                if at(&is_creased, vertex) {
                    creased_edges.push((vertex, edge));
                }
            }
        }
        let mut creased_corners = Vec::new();
        for (corner, &vertex) in (0..).zip(&cage.corner_vertices) {
            if at(&is_creased, vertex) {
                creased_corners.push((vertex, corner));
            }
        }
        creased_edges.sort_unstable();
        creased_corners.sort_unstable();
        Self {
            cage,
            deeper_levels,
            face_counts: cage.face_counts(),
            creased_edges,
            creased_corners,
        }
    }

    pub(super) fn apply<T: Value>(&self, values: &[T]) -> Vec<T> {
        let mut limits = vec![T::default(); values.len()];
        let (quads, _) = self.cage.corner_vertices.as_chunks::<4>();
        for &[first, second, third, fourth] in quads {
            let [a, b, c, d] = [first, second, third, fourth].map(|vertex| at(values, vertex));
            add(&mut limits, first, b * 4.0 + c);
            add(&mut limits, second, c * 4.0 + d);
            add(&mut limits, third, d * 4.0 + a);
            add(&mut limits, fourth, a * 4.0 + b);
        }
        for (limit, (&own, &faces)) in limits.iter_mut().zip(values.iter().zip(&self.face_counts)) {
            *limit = smooth_limit(own, *limit, faces);
        }

        let mut ring = Ring::default();
        for edges in self.creased_edges.chunk_by(|a, b| a.0 == b.0) {
            let Some(&(vertex, _)) = edges.first() else {
                continue;
            };
            self.gather(&mut ring, vertex, edges, values);
            for _ in 0..self.deeper_levels {
                ring.shrink();
            }
            set(&mut limits, vertex, ring.limit());
        }
        limits
    }

    fn gather<T: Value>(
        &self,
        ring: &mut Ring<T>,
        vertex: u32,
        edges: &[(u32, u32)],
        values: &[T],
    ) {
        let cage = self.cage;
        ring.own = at(values, vertex);
        ring.sharpness = at(&cage.vertex_sharpness, vertex);
        ring.spokes.clear();
        for &(_, edge) in edges {
            let [start, end] = at(&cage.edges, edge);
            ring.spokes.push(Spoke {
                end: at(values, if start == vertex { end } else { start }),
                sharpness: at(&cage.edge_sharpness, edge),
            });
        }

        ring.quads.clear();
        let first = self.creased_corners.partition_point(|it| it.0 < vertex);
        let corners = self.creased_corners.get(first..).unwrap_or_default();
        for &(_, corner) in corners.iter().take_while(|it| it.0 == vertex) {
            let later = |places: u32| corner / 4 * 4 + (corner + places) % 4;
            let spoke = |corner| edges.partition_point(|it| it.1 < cage.edge(corner)) as u32;
            ring.quads.push(Quad {
                spokes: [spoke(corner), spoke(later(3))],
                across: at(values, cage.vertex(later(2))),
            });
        }
    }
}

impl<T: Value> Ring<T> {
    /// Becomes the same vertex's ring one level on.
    fn shrink(&mut self) {
        self.middles.clear();
        self.middles.resize(self.spokes.len(), T::default());
        let mut around = T::default();
        for quad in &mut self.quads {
            let [leaving, arriving] = quad.spokes.map(|spoke| end_of(&self.spokes, spoke));
            quad.across = (self.own + leaving + quad.across + arriving) * 0.25;
            around = around + leaving + quad.across;
            for spoke in quad.spokes {
                add(&mut self.middles, spoke, quad.across);
            }
        }
        let smooth = smooth_vertex(self.own, around, self.quads.len() as f32);
        let own = creased_vertex(self.own, self.sharpness, &self.spokes, smooth);
        for (spoke, &middles) in self.spokes.iter_mut().zip(&self.middles) {
            spoke.end = edge_point(self.own + spoke.end, middles, spoke.sharpness);
            spoke.sharpness = worn(spoke.sharpness);
        }
        self.own = own;
        self.sharpness = worn(self.sharpness);
    }

    fn limit(&self) -> T {
        let faces = self.quads.len() as f32;
        let mut edges = SharpEdges::default();
        for spoke in &self.spokes {
            edges.note(spoke.sharpness);
        }
        let sharpness = settled(self.sharpness, faces, edges);

        let mut around = T::default();
        for quad in &self.quads {
            let [leaving, _] = quad.spokes;
            around = around + end_of(&self.spokes, leaving) * 4.0 + quad.across;
        }
        let smooth = smooth_limit(self.own, around, faces);
        creased_limit(self.own, sharpness, &self.spokes, smooth)
    }
}

fn end_of<T: Value>(spokes: &[Spoke<T>], index: u32) -> T {
    let spoke = spokes.get(index as usize);
    spoke.map_or_else(T::default, |spoke| spoke.end)
}
