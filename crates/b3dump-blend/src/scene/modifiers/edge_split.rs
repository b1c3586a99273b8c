//! The Edge Split modifier.

use std::f32::consts::PI;

use super::fields;
use super::lists::List;
use super::rebuild::{Rebuild, corners_of};
use super::topology::{Sets, Users, edge_users, sides_of};
use crate::data::Instance;
use crate::scene::normals::face_normals;
use crate::scene::polygons::Polygons;

const FROM_ANGLE: i64 = 1 << 1;
const FROM_FLAG: i64 = 1 << 2;
/// The angle turned from degrees to radians during this version.
const LAST_IN_DEGREES: u32 = 269;
/// Keeps rounding from splitting faces that meet at just the angle.
const SLACK: f32 = 1.75e-7;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct EdgeSplit {
    /// In radians.
    pub(super) angle: Option<f32>,
    pub(super) splits_sharp_edges: bool,
}

impl EdgeSplit {
    pub(super) fn read(modifier: Instance<'_>, version: u32) -> Self {
        let mut angle = fields::number(modifier, "split_angle");
        if version < LAST_IN_DEGREES || (version == LAST_IN_DEGREES && angle > PI) {
            angle = angle.to_radians();
        }
        Self {
            angle: (modifier.has_bits("flags", FROM_ANGLE) && angle < PI).then_some(angle),
            splits_sharp_edges: modifier.has_bits("flags", FROM_FLAG),
        }
    }

    /// At each end of a split edge, the corners that other edges still hold together get a vertex
    /// of their own.
    pub(super) fn apply(&self, mesh: Polygons) -> Polygons {
        let users = edge_users(&mesh);
        let is_split = self.split_edges(&mesh, &users);
        if !is_split.contains(&true) {
            return mesh;
        }
        let mut is_torn = vec![false; mesh.positions.len()];
        for (ends, _) in mesh
            .edges
            .iter()
            .zip(&is_split)
            .filter(|(_, split)| **split)
        {
            for &vertex in ends {
                is_torn.set(vertex, true);
            }
        }

        let mut fans = fans_of(&mesh, &is_split);
        let mut rebuild = Rebuild::new(&mesh);
        for vertex in 0..mesh.positions.len() as u32 {
            rebuild.add_vertex(vertex);
        }
        let mut is_taken = vec![false; mesh.positions.len()];
        let mut corner_vertices: Vec<u32> = Vec::with_capacity(mesh.corner_vertices.len());
        for (corner, &vertex) in (0..).zip(&mesh.corner_vertices) {
            let first_of_fan = fans.lowest(corner);
            let own = if first_of_fan != corner {
                corner_vertices.at(first_of_fan)
            } else if is_torn.at(vertex) && is_taken.at(vertex) {
                rebuild.add_vertex(vertex)
            } else {
                vertex
            };
            is_taken.set(vertex, true);
            corner_vertices.push(own);
        }

        let mut corners = Vec::new();
        for (face, range) in (0..).zip(mesh.faces()) {
            for side in sides_of(range.clone()) {
                let [corner, _] = side;
                let ends = side.map(|corner| corner_vertices.at(corner));
                rebuild.add_edge(mesh.corner_edges.at(corner), ends);
            }
            corners.clear();
            for mut corner in corners_of(&mesh, range) {
                corner.vertex = corner_vertices.at(corner.source);
                corners.push(corner);
            }
            rebuild.add_face(face, &corners);
        }
        for (edge, &ends) in (0..).zip(&mesh.edges) {
            if matches!(users.at(edge), Users::None) {
                rebuild.add_edge(edge, ends);
            }
        }
        rebuild.finish()
    }

    fn split_edges(&self, mesh: &Polygons, users: &[Users]) -> Vec<bool> {
        let normals = face_normals(mesh);
        let mut is_split = Vec::with_capacity(users.len());
        for (edge, users) in (0..).zip(users) {
            let by_angle = match (users, self.angle) {
                (Users::Two(a, b), Some(angle)) => {
                    let cosine = normals.at(a.face).dot(normals.at(b.face));
                    angle < f32::EPSILON || cosine < (angle + SLACK).cos()
                }
                (Users::Many, Some(_)) => true,
                _ => false,
            };
            let by_mark = self.splits_sharp_edges && mesh.sharp_edges.at(edge);
            is_split.push(by_angle || (by_mark && !matches!(users, Users::None)));
        }
        is_split
    }
}

/// Joins the corners on a vertex that have an edge in common which is not split.
fn fans_of(mesh: &Polygons, is_split: &[bool]) -> Sets {
    let mut fans = Sets::new(mesh.corner_vertices.len());
    let mut first_sides: Vec<Option<[u32; 2]>> = vec![None; mesh.edges.len()];
    for side in mesh.faces().flat_map(sides_of) {
        let [corner, _] = side;
        let edge = mesh.corner_edges.at(corner);
        if is_split.at(edge) {
            continue;
        }
        let Some(first_side) = first_sides.at(edge) else {
            first_sides.set(edge, Some(side));
            continue;
        };
        for own in side {
            for other in first_side {
                if mesh.corner_vertices.at(own) == mesh.corner_vertices.at(other) {
                    fans.join(own, other);
                }
            }
        }
    }
    fans
}
