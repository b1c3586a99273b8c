//! The UV map as a mesh of its own, cut open along its seams, which can then be smoothed.

use glam::Vec2;

use super::cage::{Cage, Corner};
use super::lists::{add, at, set};
use super::rules::FOREVER;
use super::settings::KeptUvs;
use super::sharpness::Joins;

/// Corners of a vertex whose UVs are nearer than this are joined.
const SAME_UV: f32 = 1e-4;
/// A corner is compared with only so many of its vertex's UVs.
const MOST_COMPARED: usize = 64;

/// The islands of a UV map.
pub(super) struct Islands {
    pub(super) cage: Cage,
    /// One for each of its vertices.
    pub(super) uvs: Vec<Vec2>,
    /// The mesh's vertex that each of its vertices is a part of.
    owners: Vec<u32>,
}

impl Islands {
    /// `uvs` has one for each corner of `mesh`.
    pub(super) fn new(mesh: &Cage, joins: &Joins, uvs: &[Vec2], kept: KeptUvs) -> Self {
        let mut islands = Self {
            cage: Cage {
                face_starts: mesh.face_starts.clone(),
                ..Cage::default()
            },
            uvs: Vec::new(),
            owners: Vec::new(),
        };
        islands.add_vertices(mesh, uvs);
        islands.add_edges(mesh);
        let own_joins = Joins::of(&islands.cage);
        own_joins.sharpen(&mut islands.cage, kept >= KeptUvs::Corners);
        islands.keep(&own_joins, joins, kept);
        islands
    }

    fn add_vertices(&mut self, mesh: &Cage, uvs: &[Vec2]) {
        /// One of the list of UVs that a vertex of the mesh has.
        #[derive(Clone, Copy, Default)]
        struct Link {
            is_flipped: bool,
            earlier: Option<u32>,
        }
        let mut links: Vec<Link> = Vec::new();
        let mut latest = vec![None; mesh.vertex_count()];

        for face in mesh.faces() {
            // Faces whose UVs run opposite ways are apart, as across a mirror's middle.
            let is_flipped = area(Corner::all_of(face.clone()), uvs) < 0.0;
            for corner in face {
                let owner = mesh.vertex(corner);
                let uv = at(uvs, corner);
                let earlier = at(&latest, owner);
                let known = std::iter::successors(earlier, |&it| at(&links, it).earlier);
                let same = known.take(MOST_COMPARED).find(|&it| {
                    let distance = (at(&self.uvs, it) - uv).abs().max_element();
                    distance < SAME_UV && at(&links, it).is_flipped == is_flipped
                });
                let vertex = same.unwrap_or(self.uvs.len() as u32);
                self.cage.corner_vertices.push(vertex);
                if same.is_none() {
                    set(&mut latest, owner, Some(vertex));
                    links.push(Link {
                        is_flipped,
                        earlier,
                    });
                    self.uvs.push(uv);
                    self.owners.push(owner);
                    self.cage
                        .vertex_sharpness
                        .push(at(&mesh.vertex_sharpness, owner));
                }
            }
        }
    }

    /// An edge of the mesh stays one if its faces agree on the UVs of both ends.
    fn add_edges(&mut self, mesh: &Cage) {
        let mut first_edges = vec![None; mesh.edges.len()];
        for Corner { own, next, .. } in mesh.corners() {
            let cage = &mut self.cage;
            let start = cage.vertex(own);
            let end = cage.vertex(next);
            let whole = mesh.edge(own);
            let same = at(&first_edges, whole).filter(|&edge| {
                let ends = at(&cage.edges, edge);
                ends == [start, end] || ends == [end, start]
            });
            let edge = same.unwrap_or(cage.edges.len() as u32);
            cage.corner_edges.push(edge);
            if same.is_none() {
                set(&mut first_edges, whole, Some(edge));
                cage.edges.push([start, end]);
                cage.edge_sharpness.push(at(&mesh.edge_sharpness, whole));
            }
        }
    }

    /// Makes the UVs sharp that are to stay where they are.
    fn keep(&mut self, own_joins: &Joins, mesh_joins: &Joins, kept: KeptUvs) {
        let mut sharp_edges = vec![0_u32; self.uvs.len()];
        for (ends, &sharpness) in self.cage.edges.iter().zip(&self.cage.edge_sharpness) {
            for &end in ends {
                add(&mut sharp_edges, end, u32::from(sharpness >= FOREVER));
            }
        }

        let mut uv_counts = vec![0_u32; mesh_joins.vertices.len()];
        let mut has_sharp_side = vec![false; mesh_joins.vertices.len()];
        for (vertex, &owner) in (0..).zip(&self.owners) {
            add(&mut uv_counts, owner, 1);
            let is_corner = at(&own_joins.vertices, vertex).faces == 1;
            if at(&sharp_edges, vertex) > 2 || (is_corner && kept >= KeptUvs::ConcaveCorners) {
                set(&mut has_sharp_side, owner, true);
            }
        }

        for (vertex, &owner) in (0..).zip(&self.owners) {
            let whole = at(&mesh_joins.vertices, owner);
            let uv_count = at(&uv_counts, owner);
            let is_on_boundary = at(&own_joins.vertices, vertex).boundary_edges > 0;
            let is_junction = uv_count > 2 || (uv_count == 2 && at(&has_sharp_side, owner));
            let ends_seam = uv_count == 1 && whole.boundary_edges == 0;
            let stays = !whole.is_manifold()
                || (kept >= KeptUvs::Junctions && is_junction)
                || (kept >= KeptUvs::ConcaveCorners && ends_seam)
                || kept >= KeptUvs::Boundaries;
            if stays && (is_on_boundary || uv_count > 1) {
                set(&mut self.cage.vertex_sharpness, vertex, FOREVER);
            }
        }
    }
}

/// Twice the area of a face's UVs: positive if they run counter-clockwise.
fn area(corners: impl Iterator<Item = Corner>, uvs: &[Vec2]) -> f32 {
    let mut sum = 0.0;
    for corner in corners {
        let from = at(uvs, corner.previous);
        let to = at(uvs, corner.own);
        sum += (from.x - to.x) * (from.y + to.y);
    }
    sum
}
