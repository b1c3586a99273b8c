//! The ids of the chunks that the tests build, written out apart from the reader's own.

pub(crate) const BYTE_COLOUR: u16 = 0x0011;
pub(crate) const PERCENTAGE: u16 = 0x0030;
pub(crate) const MASTER_SCALE: u16 = 0x0100;
pub(crate) const BACKGROUND_BITMAP: u16 = 0x1100;
pub(crate) const AMBIENT_LIGHT: u16 = 0x2100;
pub(crate) const EDITOR_DATA: u16 = 0x3D3D;
pub(crate) const LIBRARY_ROOT: u16 = 0x3DAA;
pub(crate) const NAMED_OBJECT: u16 = 0x4000;
pub(crate) const VERTEX_FLAGS: u16 = 0x4111;
pub(crate) const SMOOTHING_GROUPS: u16 = 0x4150;
pub(crate) const MESH_MATRIX: u16 = 0x4160;
pub(crate) const SCENE_ROOT: u16 = 0x4D4D;
pub(crate) const MATERIAL_NAME: u16 = 0xA000;
pub(crate) const TEXTURE_1: u16 = 0xA200;
pub(crate) const BUMP_MAP: u16 = 0xA230;
pub(crate) const BUMP_AMOUNT: u16 = 0xA252;
pub(crate) const MAP_FILE_NAME: u16 = 0xA300;
pub(crate) const MATERIAL: u16 = 0xAFFF;
pub(crate) const PROJECT_SETTING: u16 = 0xC010;
pub(crate) const PROJECT_ROOT: u16 = 0xC23D;
pub(crate) const UNKNOWN: u16 = 0xFFFF;
