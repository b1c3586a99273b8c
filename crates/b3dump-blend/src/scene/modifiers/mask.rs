//! The Mask modifier, which keeps the vertices of a group.

use super::fields::{name, number};
use super::groups::weights_in;
use super::lists::List;
use super::rebuild::{Rebuild, corners_of};
use crate::data::Instance;
use crate::scene::polygons::Polygons;

/// A value of `mode`.
const BY_ARMATURE: i64 = 1;
// In `flag`.
const INVERTS: i64 = 1 << 0;
const CUTS_SMOOTHLY: i64 = 1 << 1;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Mask {
    group: String,
    threshold: f32,
    inverts: bool,
}

impl Mask {
    /// None if it goes by an armature's selected bones, or cuts through faces.
    pub(super) fn read(modifier: Instance<'_>) -> Option<Self> {
        let mut group = name(modifier, "vgroup");
        if modifier.int("mode") == Some(BY_ARMATURE) {
            if modifier.has_pointer("ob_arm") {
                return None;
            }
            group.clear();
        }
        if modifier.has_bits("flag", CUTS_SMOOTHLY) && !group.is_empty() {
            return None;
        }
        Some(Self {
            group,
            threshold: number(modifier, "threshold"),
            inverts: modifier.has_bits("flag", INVERTS),
        })
    }

    pub(super) fn apply(&self, mesh: Polygons) -> Polygons {
        // A mesh that has no weights at all is masked whole, whatever the group.
        let no_weights = || mesh.vertex_weights.is_empty().then(Vec::new);
        let Some(weights) = weights_in(&mesh, &self.group).or_else(no_weights) else {
            return mesh;
        };
        let mut rebuild = Rebuild::new(&mesh);
        let mut kept = Vec::with_capacity(mesh.positions.len());
        for vertex in 0..mesh.positions.len() as u32 {
            let is_kept = (weights.at(vertex) > self.threshold) != self.inverts;
            kept.push(is_kept.then(|| rebuild.add_vertex(vertex)));
        }
        for (edge, ends) in (0..).zip(&mesh.edges) {
            if let [Some(from), Some(to)] = ends.map(|end| kept.at(end)) {
                rebuild.add_edge(edge, [from, to]);
            }
        }
        let mut corners = Vec::new();
        for (face, range) in (0..).zip(mesh.faces()) {
            corners.clear();
            for mut corner in corners_of(&mesh, range.clone()) {
                if let Some(vertex) = kept.at(corner.vertex) {
                    corner.vertex = vertex;
                    corners.push(corner);
                }
            }
            if corners.len() == range.len() {
                rebuild.add_face(face, &corners);
            }
        }
        rebuild.finish()
    }
}
