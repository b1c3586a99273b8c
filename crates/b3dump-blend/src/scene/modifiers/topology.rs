//! Which faces meet at each edge.

use std::ops::Range;

use super::lists::List;
use crate::scene::polygons::Polygons;

/// A face on an edge.
#[derive(Clone, Copy, Default)]
pub(super) struct Side {
    pub(super) face: u32,
    /// The corners at which the face comes on to the edge, and leaves it.
    pub(super) corners: [u32; 2],
}

/// The faces on an edge.
#[derive(Clone, Copy, Default)]
pub(super) enum Users {
    #[default]
    None,
    One(Side),
    Two(Side, Side),
    Many,
}

/// Each corner of a face, with the next.
pub(super) fn sides_of(face: Range<usize>) -> impl Iterator<Item = [u32; 2]> {
    let start = face.start as u32;
    let end = face.end as u32;
    (start..end).map(move |corner| [corner, if corner + 1 == end { start } else { corner + 1 }])
}

pub(super) fn edge_users(mesh: &Polygons) -> Vec<Users> {
    let mut users = vec![Users::None; mesh.edges.len()];
    for (face, range) in (0..).zip(mesh.faces()) {
        for corners in sides_of(range) {
            let [corner, _] = corners;
            let edge = mesh.corner_edges.at(corner);
            let side = Side { face, corners };
            let more = match users.at(edge) {
                Users::None => Users::One(side),
                Users::One(first) => Users::Two(first, side),
                Users::Two(..) | Users::Many => Users::Many,
            };
            users.set(edge, more);
        }
    }
    users
}

impl Side {
    /// The edge's vertices, in the order of this face.
    pub(super) fn vertices(self, mesh: &Polygons) -> [u32; 2] {
        self.corners.map(|corner| mesh.corner_vertices.at(corner))
    }
}

/// Numbers in sets that can be joined. The lowest of a set stands for it.
pub(super) struct Sets {
    parents: Vec<u32>,
}

impl Sets {
    pub(super) fn new(count: usize) -> Self {
        Self {
            parents: (0..count as u32).collect(),
        }
    }

    pub(super) fn lowest(&mut self, mut member: u32) -> u32 {
        while self.parents.at(member) != member {
            // Halving the way keeps later searches short.
            let above = self.parents.at(self.parents.at(member));
            self.parents.set(member, above);
            member = above;
        }
        member
    }

    pub(super) fn join(&mut self, a: u32, b: u32) {
        let a = self.lowest(a);
        let b = self.lowest(b);
        self.parents.set(a.max(b), a.min(b));
    }
}
