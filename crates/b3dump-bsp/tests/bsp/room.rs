//! The map that the tests start from, and the places and values that they change it with.

use b3dump_bsp::BspFormat;
use b3dump_testdata::bsp::{Room, Variant};
use b3dump_testdata::probe::Probe;

pub(crate) const BSP: Probe = Probe(&BspFormat, "maps/mp/room.bsp");

pub(crate) const EMPTY: [u8; 0] = [];
pub(crate) const LIGHTMAP_SIZE: usize = 128 * 128 * 3;

/// In place of a face's lightmap.
pub(crate) const VERTEX_LIT: i32 = -3;

/// A valid map for Quake 3.
pub(crate) fn room() -> Room {
    Room::new(Variant::Ibsp46)
}

/// The room's file, with other entities.
pub(crate) fn with_entities(text: &str) -> Vec<u8> {
    room().set("entities", text).build().bytes
}

/// The record of a fog that has no visible side.
pub(crate) fn fog(brush: i32) -> Vec<u8> {
    let mut record = vec![b'f'; 64];
    record.extend(brush.to_le_bytes());
    record.extend((-1_i32).to_le_bytes());
    record
}
