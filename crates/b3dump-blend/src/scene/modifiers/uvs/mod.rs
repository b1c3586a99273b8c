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

/// Whether a modifier works on the UV map that renders, which is the only one that a scene has.
pub(super) fn changes_rendered_map(mesh: Instance<'_>, modifier: Instance<'_>) -> bool {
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

    let place_of = |name: String| {
        maps.iter()
            .position(|&map| fields::name(map, "name") == name)
    };
    // The mesh names its choice, or else the first layer has its index.
    let chosen = |name_field: &str, index_field: &str| {
        let index = maps.first().and_then(|first| first.int(index_field));
        let index = usize::try_from(index.unwrap_or(0)).unwrap_or(0);
        place_of(fields::name(mesh, name_field)).unwrap_or(index)
    };
    let named = place_of(fields::name(modifier, "uvlayer_name"));
    let changed = named.unwrap_or_else(|| chosen("active_uv_map_attribute", "active"));
    changed == chosen("default_uv_map_attribute", "active_rnd")
}
