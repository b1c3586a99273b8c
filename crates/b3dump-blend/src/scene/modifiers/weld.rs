//! The Weld modifier.

use super::budget::Budget;
use super::lists::List;
use super::merge::{Place, merge};
use super::nearby::Nearby;
use super::topology::{Sets, Users, edge_users};
use super::{fields, groups};
use crate::data::Instance;
use crate::scene::polygons::Polygons;
use crate::scene::subdivision::TooMany;

const INVERT_GROUP: i64 = 1 << 0;
const LOOSE_EDGES: i64 = 1 << 1;
const CONNECTED: i64 = 1;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Weld {
    pub(super) distance: f32,
    pub(super) group: String,
    pub(super) inverts_group: bool,
    pub(super) only_along_edges: bool,
    pub(super) only_loose_edges: bool,
}

impl Weld {
    pub(super) fn read(modifier: Instance<'_>) -> Self {
        Self {
            distance: fields::number(modifier, "merge_dist"),
            group: fields::name(modifier, "defgrp_name"),
            inverts_group: modifier.has_bits("flag", INVERT_GROUP),
            only_along_edges: modifier.int("mode") == Some(CONNECTED),
            only_loose_edges: modifier.has_bits("flag", LOOSE_EDGES),
        }
    }

    pub(super) fn apply(&self, mesh: Polygons, budget: &mut Budget) -> Result<Polygons, TooMany> {
        let mut is_chosen = vec![true; mesh.positions.len()];
        let weights = groups::weights_in(&mesh, &self.group).unwrap_or_default();
        for (is_chosen, weight) in is_chosen.iter_mut().zip(weights) {
            *is_chosen = (weight > 0.0) != self.inverts_group;
        }
        let targets = if self.only_along_edges {
            self.targets_along_edges(&mesh, &is_chosen)
        } else {
            self.targets_anywhere(&mesh, &is_chosen, budget)?
        };
        Ok(merge(mesh, &targets, Place::AtMean))
    }

    /// In their order, vertices that are still free take all the free ones around them.
    fn targets_anywhere(
        &self,
        mesh: &Polygons,
        is_chosen: &[bool],
        budget: &mut Budget,
    ) -> Result<Vec<u32>, TooMany> {
        let vertices = 0..mesh.positions.len() as u32;
        let chosen = vertices.clone().filter(|&vertex| is_chosen.at(vertex));
        let nearby = Nearby::new(&mesh.positions, chosen.clone());
        let mut targets: Vec<u32> = vertices.collect();
        for vertex in chosen {
            if targets.at(vertex) != vertex {
                continue;
            }
            for near in nearby.within(mesh.positions.at(vertex), self.distance, budget)? {
                if near.vertex > vertex && targets.at(near.vertex) == near.vertex {
                    targets.set(near.vertex, vertex);
                }
            }
        }
        Ok(targets)
    }

    /// In their order, edges collapse if the middles of the clusters at their ends are near.
    fn targets_along_edges(&self, mesh: &Polygons, is_chosen: &[bool]) -> Vec<u32> {
        let count = mesh.positions.len();
        let mut clusters = Sets::new(count);
        let mut middles = mesh.positions.clone();
        let mut sizes = vec![1.0_f32; count];
        for (ends, users) in mesh.edges.iter().zip(edge_users(mesh)) {
            let [a, b] = ends.map(|vertex| clusters.lowest(vertex));
            let may_collapse = !self.only_loose_edges || matches!(users, Users::None);
            let is_near = middles.at(a).distance_squared(middles.at(b)) <= self.distance.powi(2);
            if a != b && may_collapse && is_near && is_chosen.at(a) && is_chosen.at(b) {
                let size = sizes.at(a) + sizes.at(b);
                let middle = middles.at(a).lerp(middles.at(b), sizes.at(b) / size);
                clusters.join(a, b);
                middles.set(a.min(b), middle);
                sizes.set(a.min(b), size);
            }
        }
        (0..count as u32)
            .map(|vertex| clusters.lowest(vertex))
            .collect()
    }
}
