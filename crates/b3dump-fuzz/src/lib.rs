//! The bodies of the fuzz targets, as plain functions that panic when an invariant breaks.

pub mod invariants;
pub mod kinds;
pub mod launch;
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

/// The targets that only parse and report, as an audit does.
#[rustfmt::skip]
pub static LEAN: [Target; 5] = [
    Target { name: "blend-lean", run: targets::lean::blend, seeds: seeds::blends::small },
    Target { name: "3ds-lean", run: targets::lean::studio, seeds: seeds::studio },
    Target { name: "blitz3d-lean", run: targets::lean::blitz3d, seeds: seeds::blitz3d },
    Target { name: "bsp-lean", run: targets::lean::bsp, seeds: seeds::bsp },
    Target { name: "openbve-lean", run: targets::lean::openbve, seeds: seeds::short_objects },
];

/// All other targets.
#[rustfmt::skip]
pub static THOROUGH: [Target; 15] = [
    Target { name: "blend", run: targets::blend, seeds: seeds::blends::all },
    Target { name: "3ds", run: targets::studio, seeds: seeds::studio },
    Target { name: "blitz3d", run: targets::blitz3d, seeds: seeds::blitz3d },
    Target { name: "bsp", run: targets::bsp, seeds: seeds::bsp },
    Target { name: "openbve", run: targets::openbve, seeds: seeds::openbve },
    Target { name: "scenes", run: targets::scenes::run, seeds: seeds::scenes },
    Target { name: "media", run: targets::media::run, seeds: seeds::media::all },
    Target { name: "shaders", run: targets::shaders::run, seeds: seeds::shaders },
    Target { name: "railway", run: targets::railway::run, seeds: seeds::railway::all },
    Target { name: "relink", run: targets::relink::run, seeds: seeds::relink },
    Target { name: "rescue", run: targets::rescue::run, seeds: seeds::rescue },
    Target { name: "sdna", run: targets::sdna, seeds: seeds::sdna },
    Target { name: "containers", run: targets::containers, seeds: seeds::containers },
    Target { name: "selectors", run: targets::selectors, seeds: seeds::selectors },
    Target { name: "diff", run: targets::diff, seeds: seeds::diff },
];

/// Every target.
pub fn all_targets() -> impl Iterator<Item = &'static Target> {
    LEAN.iter().chain(&THOROUGH)
}
