//! Builders for the files that b3dump's tests read, which share no code with the readers, and [`probe`].

pub mod blend;
pub mod blitz3d;
pub mod bsp;
mod fixture;
pub mod hostile;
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
    vec![
        ("arm.b3d", blitz3d::arm().bytes),
        (
            "baseq3/maps/room.bsp",
            bsp::Room::new(bsp::Variant::Ibsp46).build().bytes,
        ),
        (
            "baseq3/pak0.pk3",
            pack::zip(&bsp::game_files(), pack::Method::Stored),
        ),
        ("crates.3ds", studio::crates().bytes),
        (
            "old/powerpc.blend",
            blend::scene(blend::Layout::BIG_32).finish().bytes,
        ),
    ]
}

/// A sound file of every layout of every binary format, with a name for it.
pub fn sound_files() -> Vec<(String, Vec<u8>)> {
    let blends = blend::Layout::ALL
        .iter()
        .enumerate()
        .map(|(index, layout)| (format!("{index}.blend"), blend::scene(*layout).finish()));
    let maps = bsp::Variant::ALL.iter().map(|variant| {
        (
            format!("{variant:?}.bsp"),
            bsp::Room::new(*variant).unlit().build(),
        )
    });
    let others = [
        ("arm.b3d".into(), blitz3d::arm()),
        ("crates.3ds".into(), studio::crates()),
        ("every.3ds".into(), studio::every_kind()),
    ];
    blends
        .chain(maps)
        .chain(others)
        .map(|(name, fixture)| (name, fixture.bytes))
        .collect()
}
