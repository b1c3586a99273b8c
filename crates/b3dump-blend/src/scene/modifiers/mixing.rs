//! Vertices and corners that lie between others.

use std::iter::Sum;
use std::ops::Mul;

use b3dump_core::Arrange;

use super::lists::List;
use crate::scene::polygons::{CustomNormals, Polygons, Weight};

/// One of the old elements that a new one is made of.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub(super) source: u32,
    pub(super) share: f32,
}

/// Equal shares.
pub(super) fn evenly(sources: &[u32]) -> Vec<Share> {
    let share = 1.0 / sources.len() as f32;
    sources
        .iter()
        .map(|&source| Share { source, share })
        .collect()
}

/// The shares of a point that is `along` the way from one element to another.
pub(super) fn between(from: u32, to: u32, along: f32) -> [Share; 2] {
    [(from, 1.0 - along), (to, along)].map(|(source, share)| Share { source, share })
}

fn mixed<T>(list: &[T], shares: &[Share]) -> T
where
    T: Clone + Default + Mul<f32, Output = T> + Sum,
{
    shares
        .iter()
        .map(|part| list.at(part.source) * part.share)
        .sum()
}

/// Makes a vertex of `new` a mix of vertices of `old`.
pub(super) fn mix_vertex(new: &mut Polygons, vertex: u32, old: &Polygons, shares: &[Share]) {
    new.positions.set(vertex, mixed(&old.positions, shares));
    new.vertex_creases
        .set(vertex, mixed(&old.vertex_creases, shares));
    for (new_key, old_key) in new.shape_keys.iter_mut().zip(&old.shape_keys) {
        new_key.offsets.set(vertex, mixed(&old_key.offsets, shares));
    }
    let mut weights = Vec::new();
    for part in shares {
        for mut weight in old.vertex_weights.at(part.source) {
            weight.weight *= part.share;
            weights.push(weight);
        }
    }
    new.vertex_weights.set(vertex, summed_by_group(weights));
}

/// Makes a corner of `new` a mix of corners of `old`.
pub(super) fn mix_corner(new: &mut Polygons, corner: u32, old: &Polygons, shares: &[Share]) {
    new.uvs.set(corner, mixed(&old.uvs, shares));
    new.colors.set(corner, mixed(&old.colors, shares));
    if let CustomNormals::Plain(new_normals) = &mut new.custom_normals
        && let CustomNormals::Plain(old_normals) = &old.custom_normals
        && let Some(normal) = mixed(old_normals, shares).try_normalize()
    {
        new_normals.set(corner, normal);
    }
}

/// One weight for each group.
pub(super) fn summed_by_group(mut weights: Vec<Weight>) -> Vec<Weight> {
    weights.arrange_by_key(|weight| weight.group);
    weights.dedup_by(|later, kept| {
        let is_same = later.group == kept.group;
        if is_same {
            kept.weight += later.weight;
        }
        is_same
    });
    weights
}
