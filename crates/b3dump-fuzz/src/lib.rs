//! The bodies of the fuzz targets, as plain functions that panic when an invariant breaks.

pub mod invariants;
mod seeds;
mod targets;

/// One thing to fuzz.
#[derive(Debug)]
pub struct Target {
    /// What `cargo xtask fuzz` calls it.
    pub name: &'static str,
    /// Takes any bytes.
    pub run: fn(&[u8]),
    /// Makes inputs to start from.
    pub seeds: fn() -> Vec<Vec<u8>>,
}

/// Every target.
#[rustfmt::skip]
pub static TARGETS: [Target; 11] = [
    Target { name: "blend", run: targets::blend, seeds: seeds::blend },
    Target { name: "3ds", run: targets::studio, seeds: seeds::studio },
    Target { name: "blitz3d", run: targets::blitz3d, seeds: seeds::blitz3d },
    Target { name: "bsp", run: targets::bsp, seeds: seeds::bsp },
    Target { name: "openbve", run: targets::openbve, seeds: seeds::openbve },
    Target { name: "sdna", run: targets::sdna, seeds: seeds::sdna },
    Target { name: "containers", run: targets::containers, seeds: seeds::containers },
    Target { name: "shaders", run: targets::shaders, seeds: seeds::shaders },
    Target { name: "media", run: targets::media, seeds: seeds::media },
    Target { name: "selectors", run: targets::selectors, seeds: seeds::selectors },
    Target { name: "diff", run: targets::diff, seeds: seeds::diff },
];

/// The target of that name.
pub fn target(name: &str) -> Option<&'static Target> {
    TARGETS.iter().find(|target| target.name == name)
}
