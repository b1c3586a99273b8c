//! What is sharp at the first level: creases, boundaries, and all that is no plain surface.

use super::cage::{Cage, Corner};
use super::lists::{add, at, set};
use super::rules::{FOREVER, sharpness_of};
use super::settings::Settings;
use crate::scene::polygons::Polygons;

/// How the faces of a cage meet at its edges and vertices.
pub(super) struct Joins {
    edges: Vec<EdgeUse>,
    pub(super) vertices: Vec<VertexUse>,
}

#[derive(Clone, Copy, Default)]
struct EdgeUse {
    faces: u32,
    /// For each direction, the corner at which a face that runs that way arrives.
    arrivals: [Option<u32>; 2],
}

#[derive(Clone, Copy, Default)]
pub(super) struct VertexUse {
    pub(super) faces: u32,
    /// Its edges that have a face.
    edges: u32,
    loose_edges: u32,
    pub(super) boundary_edges: u32,
    /// Its edges with over two faces, or with two that face opposite ways.
    odd_edges: u32,
    /// Whether its faces are more than one fan.
    is_pinched: bool,
}

impl EdgeUse {
    fn is_inner(self) -> bool {
        self.faces == 2 && self.arrivals.iter().all(Option::is_some)
    }
}

impl VertexUse {
    pub(super) fn is_manifold(self) -> bool {
        self.odd_edges == 0 && !self.is_pinched
    }

    fn stays(self, keeps_corners: bool) -> bool {
        if self.faces == 0 {
            return self.loose_edges != 2;
        }
        // Where several sheets meet along a line, that line is a crease.
        let is_on_seam = self.odd_edges == 2 && self.boundary_edges == 0 && self.faces > self.edges;
        self.loose_edges > 0
            || (keeps_corners && self.faces == 1)
            || !(self.is_manifold() || is_on_seam)
    }
}

impl Joins {
    pub(super) fn of(cage: &Cage) -> Self {
        let mut edges = vec![EdgeUse::default(); cage.edges.len()];
        let mut vertices = vec![VertexUse::default(); cage.vertex_count()];
        for corner in cage.corners() {
            if let Some(edge) = edges.get_mut(cage.edge(corner.own) as usize) {
                edge.faces += 1;
                set(
                    &mut edge.arrivals,
                    direction(cage, corner.own),
                    Some(corner.next),
                );
            }
            if let Some(vertex) = vertices.get_mut(cage.vertex(corner.own) as usize) {
                vertex.faces += 1;
            }
        }
        for (ends, edge) in cage.edges.iter().zip(&edges) {
            for &end in ends {
                if let Some(vertex) = vertices.get_mut(end as usize) {
                    vertex.edges += u32::from(edge.faces > 0);
                    vertex.loose_edges += u32::from(edge.faces == 0);
                    vertex.boundary_edges += u32::from(edge.faces == 1);
                    vertex.odd_edges += u32::from(edge.faces > 1 && !edge.is_inner());
                }
            }
        }
        let mut joins = Self { edges, vertices };
        joins.find_pinches(cage);
        joins
    }

    /// Walks round each vertex from face to face, and sees whether that reaches them all.
    fn find_pinches(&mut self, cage: &Cage) {
        // An open fan must be walked from its start.
        let mut starts = vec![None; self.vertices.len()];
        for Corner { own, previous, .. } in cage.corners() {
            let vertex = cage.vertex(own);
            if at(&starts, vertex).is_none() || !at(&self.edges, cage.edge(previous)).is_inner() {
                set(&mut starts, vertex, Some(own));
            }
        }
        for (vertex, start) in self.vertices.iter_mut().zip(starts) {
            let mut reached = 0;
            let mut next = start;
            while let Some(corner) = next.filter(|_| reached < vertex.faces) {
                reached += 1;
                let edge = at(&self.edges, cage.edge(corner));
                let across = at(&edge.arrivals, 1 - direction(cage, corner));
                next = across.filter(|_| edge.is_inner() && across != start);
            }
            vertex.is_pinched = reached < vertex.faces;
        }
    }

    /// Makes sharp for ever what the smooth rules can't be used on.
    pub(super) fn sharpen(&self, cage: &mut Cage, keeps_corners: bool) {
        for (sharpness, edge) in cage.edge_sharpness.iter_mut().zip(&self.edges) {
            if !edge.is_inner() {
                *sharpness = FOREVER;
            }
        }
        for (sharpness, vertex) in cage.vertex_sharpness.iter_mut().zip(&self.vertices) {
            if vertex.stays(keeps_corners) {
                *sharpness = FOREVER;
            }
        }
    }
}

/// 0 if a corner runs along its edge from the edge's first vertex, and else 1.
fn direction(cage: &Cage, corner: u32) -> u32 {
    let [start, _] = at(&cage.edges, cage.edge(corner));
    u32::from(start != cage.vertex(corner))
}

/// The first level of a mesh.
pub(super) fn cage_of(mesh: &Polygons, settings: &Settings) -> (Cage, Joins) {
    let everywhere = if settings.is_simple { FOREVER } else { 0.0 };
    let mut cage = Cage {
        edges: mesh.edges.clone(),
        face_starts: mesh.face_starts.clone(),
        corner_vertices: mesh.corner_vertices.clone(),
        corner_edges: mesh.corner_edges.clone(),
        vertex_sharpness: vec![everywhere; mesh.positions.len()],
        edge_sharpness: vec![everywhere; mesh.edges.len()],
    };
    let joins = Joins::of(&cage);
    if settings.uses_creases && !settings.is_simple {
        add_creases(&mut cage, mesh, &joins);
    }
    joins.sharpen(&mut cage, settings.keeps_corners);
    (cage, joins)
}

fn add_creases(cage: &mut Cage, mesh: &Polygons, joins: &Joins) {
    for (sharpness, crease) in cage.edge_sharpness.iter_mut().zip(&mesh.edge_creases) {
        *sharpness = sharpness_of(*crease);
    }
    for (vertex, crease) in (0..).zip(&mesh.vertex_creases) {
        if at(&joins.vertices, vertex).faces > 0 {
            set(&mut cage.vertex_sharpness, vertex, sharpness_of(*crease));
        }
    }

    // Blender creases the corner between two edges too, so that a creased plane stays square.
    let mut softest = vec![FOREVER; cage.vertex_count()];
    for (ends, &sharpness) in cage.edges.iter().zip(&cage.edge_sharpness) {
        for &end in ends {
            let lower = at(&softest, end).min(sharpness);
            set(&mut softest, end, lower);
        }
    }
    for (vertex, uses) in (0..).zip(&joins.vertices) {
        if uses.edges == 2 {
            add(&mut cage.vertex_sharpness, vertex, at(&softest, vertex));
        }
    }
}
