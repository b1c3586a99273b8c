//! Builders for the files that b3dump's tests read, and [`probe`] to ask a reader about them.
//!
//! The builders share no code with the readers, so that a mistake in one can't hide in the other.

pub mod blend;
pub mod blitz3d;
pub mod bsp;
mod cuboid;
mod fixture;
pub mod hostile;
pub mod hostile_projects;
pub mod media;
pub mod openbve;
pub mod pack;
pub mod probe;
pub mod studio;

use std::path::PathBuf;

pub use fixture::{Fixture, Stored};

/// The path of a file in `testdata/`.
pub fn path(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(name)
}

/// The bytes of a file in `testdata/`.
pub fn read(name: &str) -> Vec<u8> {
    std::fs::read(path(name)).unwrap_or_else(|error| panic!("testdata/{name}: {error}"))
}

/// The files in `testdata/` that the builders make, with their paths there.
pub fn built_files() -> Vec<(&'static str, Vec<u8>)> {
    let room = bsp::Room::new(bsp::Variant::Ibsp46).build();
    let archive = pack::zip(&bsp::game_files(), pack::Method::Stored);
    let old_scene = blend::scene(blend::Layout::BIG_32).finish();
    vec![
        ("arm.b3d", blitz3d::arm().bytes),
        ("baseq3/maps/room.bsp", room.bytes),
        ("baseq3/pak0.pk3", archive),
        ("crates.3ds", studio::crates().bytes),
        ("old/powerpc.blend", old_scene.bytes),
    ]
}

/// A valid file of every layout of every binary format, with a name for it.
pub fn valid_files() -> Vec<(String, Vec<u8>)> {
    let mut files = Vec::new();
    for (index, layout) in blend::Layout::ALL.into_iter().enumerate() {
        let scene = blend::scene(layout).finish();
        files.push((format!("{index}.blend"), scene.bytes));
    }
    for variant in bsp::Variant::ALL {
        let map = bsp::Room::new(variant).unlit().build();
        files.push((format!("{variant:?}.bsp"), map.bytes));
    }
    files.push(("arm.b3d".into(), blitz3d::arm().bytes));
    files.push(("crates.3ds".into(), studio::crates().bytes));
    files.push(("every.3ds".into(), studio::every_kind().bytes));
    files
}
