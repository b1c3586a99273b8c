//! A mesh's vertex groups.

use super::Reader;
use super::faults::DAMAGED_MESH;
use super::layers::{Domain, Kind, Layer};
use crate::data::{Instance, WeightFields};
use crate::scene::polygons::{Polygons, Weight};

/// The names in a list of `bDeformGroup`s.
pub(super) fn names(holder: Instance<'_>, list: &str) -> Vec<String> {
    let name = |group: Instance<'_>| group.short_text("name").unwrap_or_default().into_owned();
    holder.list(list).map(name).collect()
}

impl Reader<'_> {
    /// `object_names` are the groups of the object, which had them before 3.0.
    pub(super) fn read_weights(&self, polygons: &mut Polygons, object_names: &[String]) {
        polygons.group_names = names(self.mesh, "vertex_group_names");
        if polygons.group_names.is_empty() {
            polygons.group_names = object_names.to_vec();
        }
        let mut layers = self.layers.of(Domain::Vertex, Kind::Struct("MDeformVert"));
        if let Some(layer) = layers.next()
            && let Some(fields) = WeightFields::new(layer.block)
        {
            polygons.vertex_weights = self.weights(layer, &fields, polygons);
        }
    }

    fn weights(
        &self,
        layer: &Layer<'_>,
        fields: &WeightFields,
        polygons: &Polygons,
    ) -> Vec<Vec<Weight>> {
        let scope = layer.block.scope;
        let endian = scope.header.endian;
        // Vertices that all point at one long list could otherwise multiply it.
        let mut weights_left = scope.span().length;

        let mut all = vec![Vec::new(); polygons.positions.len()];
        let vertices = layer.block.data().chunks_exact(fields.vertex_size);
        if vertices.len() < all.len() {
            self.faults.add(DAMAGED_MESH);
        }
        for (weights, vertex) in all.iter_mut().zip(vertices) {
            let address = endian.unsigned(fields.weights.slice(vertex));
            let Some(block) = scope.group.find(address).and_then(|at| scope.block(at)) else {
                continue;
            };
            let claimed = endian.signed(fields.weight_count.slice(vertex));
            let stored = block.data().chunks_exact(fields.weight_size);
            let count = usize::try_from(claimed).unwrap_or(0).min(stored.len());
            if count > weights_left {
                self.faults.add(DAMAGED_MESH);
                break;
            }
            weights_left -= count;
            weights.reserve_exact(count);
            for entry in stored.take(count) {
                let group = endian.unsigned(fields.group.slice(entry)) as u32;
                let weight = endian.float(fields.weight.slice(entry));
                // Deleting a group from one object leaves its weights on a mesh that is shared.
                if (group as usize) < polygons.group_names.len() && weight.is_finite() {
                    weights.push(Weight { group, weight });
                }
            }
        }
        all
    }
}
