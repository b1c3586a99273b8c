//! The types of shader nodes, as in `bNode.type`.

pub(super) const GROUP: i64 = 2;
pub(super) const REROUTE: i64 = 6;
pub(super) const GROUP_INPUT: i64 = 7;
pub(super) const GROUP_OUTPUT: i64 = 8;
pub(super) const RGB: i64 = 101;
pub(super) const VALUE: i64 = 102;
pub(super) const MIX_RGB: i64 = 103;
pub(super) const COLOR_RAMP: i64 = 104;
pub(super) const MAPPING: i64 = 109;
pub(super) const MATH: i64 = 115;
pub(super) const INVERT: i64 = 119;
pub(super) const MATERIAL_OUTPUT: i64 = 124;
pub(super) const MIX_SHADER: i64 = 128;
pub(super) const ATTRIBUTE: i64 = 129;
pub(super) const BACKGROUND: i64 = 130;
pub(super) const TRANSPARENT: i64 = 138;
pub(super) const EMISSION: i64 = 140;
pub(super) const GEOMETRY: i64 = 141;
pub(super) const LIGHT_PATH: i64 = 142;
pub(super) const IMAGE: i64 = 143;
pub(super) const TEXTURE_COORDINATE: i64 = 155;
pub(super) const ADD_SHADER: i64 = 156;
pub(super) const UV_MAP: i64 = 187;
pub(super) const PRINCIPLED: i64 = 193;
pub(super) const COLOR_ATTRIBUTE: i64 = 706;
pub(super) const MIX: i64 = 713;

// These belong to the renderer that Blender had up to 2.79.
pub(super) const INTERNAL_OUTPUT: i64 = 1;
pub(super) const INTERNAL_MATERIAL: i64 = 100;
pub(super) const INTERNAL_TEXTURE: i64 = 108;
pub(super) const INTERNAL_GEOMETRY: i64 = 112;
pub(super) const INTERNAL_EXTENDED_MATERIAL: i64 = 118;
