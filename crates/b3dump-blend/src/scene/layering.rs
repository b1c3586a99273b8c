//! Giving each face the UVs and the colours that its material asks for.
//!
//! Polygons have one UV map and one colour attribute. Few materials name another, so for each that
//! is named the mesh is read and taken through its modifiers again, which gives the same corners.

use std::collections::{BTreeMap, BTreeSet};

use glam::Affine2;

use super::materials::Layers;
use super::polygons::{Polygons, item};
use super::shapes::Shape;

/// How many more times one mesh is evaluated.
const MOST_NAMED_LAYERS: usize = 8;

/// `by_slot` has what the material in each slot asks for.
pub(super) fn apply(
    shape: &Shape<'_>,
    by_slot: &BTreeMap<u16, Layers>,
    polygons: &mut Polygons,
    most_triangles: usize,
) {
    let mut names = BTreeSet::new();
    for layers in by_slot.values() {
        let uv_map = layers.uv_map.as_ref();
        let attribute = layers.color_attribute.as_ref();
        names.extend(uv_map.filter(|name| **name != polygons.uv_map));
        names.extend(attribute.filter(|name| **name != polygons.color_attribute));
    }
    let is_moved = |layers: &Layers| layers.motion != Affine2::IDENTITY;
    if names.is_empty() && !by_slot.values().any(is_moved) {
        return;
    }

    polygons.mesh_uvs = polygons.uvs.clone();
    let mut corner_layers = Vec::with_capacity(polygons.corner_vertices.len());
    for (face, corners) in polygons.faces().enumerate() {
        corner_layers.resize(corners.end, by_slot.get(&item(&polygons.face_slots, face)));
    }
    for name in names.into_iter().take(MOST_NAMED_LAYERS) {
        if let Some(other) = shape.with_layer(name, most_triangles) {
            take_from(&other, &corner_layers, polygons);
        }
    }
    for (uv, layers) in polygons.uvs.iter_mut().zip(corner_layers) {
        let moved = layers.map(|layers| layers.motion.transform_point2(*uv));
        *uv = moved.filter(|moved| moved.is_finite()).unwrap_or(*uv);
    }
}

/// Copies the UVs and the colours of `other` to the corners that ask for them.
fn take_from(other: &Polygons, corner_layers: &[Option<&Layers>], polygons: &mut Polygons) {
    for (corner, layers) in corner_layers.iter().enumerate() {
        let Some(layers) = layers else { continue };
        if layers.uv_map.as_ref() == Some(&other.uv_map)
            && let Some(uv) = polygons.uvs.get_mut(corner)
        {
            *uv = item(&other.uvs, corner);
        }
        if layers.color_attribute.as_ref() == Some(&other.color_attribute)
            && let Some(color) = polygons.colors.get_mut(corner)
        {
            *color = item(&other.colors, corner);
        }
    }
}
