//! The data that is not smoothed: it is copied, or blended straight across each face.

use b3dump_core::Arrange;

use super::cage::{Cage, Corner};
use super::lists::{Value, at};
use crate::scene::polygons::Weight;

/// Values of vertices, one level on.
pub(super) fn of_vertices<T: Value>(cage: &Cage, values: &[T]) -> Vec<T> {
    let mut split = values.to_vec();
    if values.is_empty() {
        return split;
    }
    for &[start, end] in &cage.edges {
        split.push((at(values, start) + at(values, end)) * 0.5);
    }
    for face in cage.faces() {
        split.push(T::mean(face.map(|corner| at(values, cage.vertex(corner)))));
    }
    split
}

/// Values of corners, one level on.
pub(super) fn of_corners<T: Value>(cage: &Cage, values: &[T]) -> Vec<T> {
    if values.is_empty() {
        return Vec::new();
    }
    let mut quads = Vec::with_capacity(values.len());
    for face in cage.faces() {
        let middle = T::mean(face.clone().map(|corner| at(values, corner)));
        for corner in Corner::all_of(face) {
            let own = at(values, corner.own);
            let halfway = |other| (own + at(values, other)) * 0.5;
            quads.push(corner.quad([own, halfway(corner.next), middle, halfway(corner.previous)]));
        }
    }
    quads.into_flattened()
}

/// Values of faces, one level on.
pub(super) fn of_faces<T: Copy>(cage: &Cage, values: &[T]) -> Vec<T> {
    let mut split = Vec::new();
    for (face, value) in cage.faces().zip(values) {
        split.resize(face.end as usize, *value);
    }
    split
}

/// Values of edges, one level on. The edges within faces get the default.
pub(super) fn of_edges<T: Copy + Default>(cage: &Cage, values: &[T]) -> Vec<T> {
    if values.is_empty() {
        return Vec::new();
    }
    let mut split: Vec<T> = values.iter().flat_map(|value| [*value; 2]).collect();
    split.resize(split.len() + cage.corner_vertices.len(), T::default());
    split
}

/// Adds the weights of the next level's new vertices.
pub(super) fn add_weights(cage: &Cage, weights: &mut Vec<Vec<Weight>>) {
    if weights.is_empty() {
        return;
    }
    weights.reserve_exact(cage.edges.len() + cage.faces().len());
    let mut gathered = Vec::new();
    for ends in &cage.edges {
        weights.push(mean_weights(weights, ends, &mut gathered));
    }
    for face in cage.faces() {
        let vertices = cage
            .corner_vertices
            .get(face.start as usize..face.end as usize);
        weights.push(mean_weights(
            weights,
            vertices.unwrap_or_default(),
            &mut gathered,
        ));
    }
}

fn mean_weights(all: &[Vec<Weight>], vertices: &[u32], gathered: &mut Vec<Weight>) -> Vec<Weight> {
    gathered.clear();
    for &vertex in vertices {
        if let Some(weights) = all.get(vertex as usize) {
            gathered.extend(weights.iter().filter(|it| it.weight != 0.0));
        }
    }
    gathered.arrange_by_key(|it| it.group);
    gathered.dedup_by(|later, kept| {
        let is_same = later.group == kept.group;
        if is_same {
            kept.weight += later.weight;
        }
        is_same
    });
    for one in gathered.iter_mut() {
        one.weight /= vertices.len() as f32;
    }
    gathered.clone()
}
