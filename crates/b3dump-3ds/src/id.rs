//! The chunk ids that code refers to. The table in `kinds.rs` has all the known ones.

use std::ops::RangeInclusive;

pub(crate) const FILE_VERSION: u16 = 0x0002;
pub(crate) const FLOAT_COLOUR: u16 = 0x0010;
pub(crate) const BYTE_COLOUR: u16 = 0x0011;
pub(crate) const LINEAR_BYTE_COLOUR: u16 = 0x0012;
pub(crate) const LINEAR_FLOAT_COLOUR: u16 = 0x0013;
pub(crate) const MASTER_SCALE: u16 = 0x0100;
pub(crate) const BACKGROUND_BITMAP: u16 = 0x1100;
pub(crate) const USE_BITMAP: u16 = 0x1101;
pub(crate) const EDITOR_DATA: u16 = 0x3D3D;
pub(crate) const LIBRARY_ROOT: u16 = 0x3DAA;
pub(crate) const NAMED_OBJECT: u16 = 0x4000;
pub(crate) const TRIANGLE_MESH: u16 = 0x4100;
pub(crate) const VERTICES: u16 = 0x4110;
pub(crate) const FACES: u16 = 0x4120;
pub(crate) const MATERIAL_FACES: u16 = 0x4130;
pub(crate) const UVS: u16 = 0x4140;
pub(crate) const SMOOTHING_GROUPS: u16 = 0x4150;
pub(crate) const MESH_MATRIX: u16 = 0x4160;
pub(crate) const BOX_MAP: u16 = 0x4190;
pub(crate) const LIGHT: u16 = 0x4600;
pub(crate) const SPOT: u16 = 0x4610;
pub(crate) const PROJECTOR: u16 = 0x4653;
pub(crate) const CAMERA: u16 = 0x4700;
pub(crate) const SCENE_ROOT: u16 = 0x4D4D;
pub(crate) const MATERIAL_NAME: u16 = 0xA000;
pub(crate) const DIFFUSE: u16 = 0xA020;
pub(crate) const BUMP_AMOUNT: u16 = 0xA252;
pub(crate) const TEXTURE_MAP: u16 = 0xA200;
pub(crate) const MAP_FILE_NAME: u16 = 0xA300;
pub(crate) const MATERIAL: u16 = 0xAFFF;
pub(crate) const KEYFRAMER: u16 = 0xB000;
/// The seven kinds of keyframer node.
pub(crate) const NODES: RangeInclusive<u16> = 0xB001..=0xB007;
pub(crate) const OBJECT_NODE: u16 = 0xB002;
pub(crate) const KEYFRAMER_HEADER: u16 = 0xB00A;
pub(crate) const NODE_HEADER: u16 = 0xB010;
pub(crate) const INSTANCE_NAME: u16 = 0xB011;
pub(crate) const PIVOT: u16 = 0xB013;
pub(crate) const POSITION_TRACK: u16 = 0xB020;
pub(crate) const ROTATION_TRACK: u16 = 0xB021;
pub(crate) const SCALE_TRACK: u16 = 0xB022;
pub(crate) const NODE_ID: u16 = 0xB030;
pub(crate) const PROJECT_ROOT: u16 = 0xC23D;
