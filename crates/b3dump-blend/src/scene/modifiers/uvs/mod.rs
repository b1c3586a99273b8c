//! The modifiers that change only UVs.

mod project;
mod warp;

pub(super) use project::Project;
pub(super) use warp::Warp;

use super::fields;
use crate::data::Instance;

/// `CustomDataLayer.type` of a UV map: for old faces, for corners, and as a plain attribute.
const UV_LAYER_TYPES: [i64; 3] = [5, 16, 49];
// In `AttributeStorage`.
const ATTRIBUTE_FLOAT2: i64 = 6;
const DOMAIN_CORNER: i64 = 3;
/// No more of a mesh's layers are looked at.
const MOST_LAYERS: usize = 256;

/// The name of the UV map that a modifier works on: the one that it names, or else the active one.
pub(super) fn changed_map(mesh: Instance<'_>, modifier: Instance<'_>) -> String {
    let layers = mesh
        .array("ldata.layers")
        .chain(mesh.array("fdata.layers"))
        .take(MOST_LAYERS);
    let is_uv_layer =
        |layer: &Instance<'_>| UV_LAYER_TYPES.contains(&layer.int("type").unwrap_or(0));
    let mut maps: Vec<Instance<'_>> = layers.filter(is_uv_layer).collect();
    for attribute in mesh
        .array("attribute_storage.dna_attributes")
        .take(MOST_LAYERS)
    {
        if attribute.int("data_type") == Some(ATTRIBUTE_FLOAT2)
            && attribute.int("domain") == Some(DOMAIN_CORNER)
        {
            maps.push(attribute);
        }
    }

    let names: Vec<String> = maps.iter().map(|&map| fields::name(map, "name")).collect();
    let named = fields::name(modifier, "uvlayer_name");
    let active = fields::name(mesh, "active_uv_map_attribute");
    if let Some(name) = [named, active].into_iter().find(|it| names.contains(it)) {
        return name;
    }
    // The first layer has the index of the active one.
    let index = maps.first().and_then(|first| first.int("active"));
    let index = usize::try_from(index.unwrap_or(0)).unwrap_or(0);
    names.into_iter().nth(index).unwrap_or_default()
}
