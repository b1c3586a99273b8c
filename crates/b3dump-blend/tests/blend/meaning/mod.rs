//! Views, names and what a comparison counts.

mod fields;
mod lists;
mod properties;

use b3dump_blend::BlendFormat;
use b3dump_core::{DiffOptions, diff};
use b3dump_testdata::probe::Probe;

const BLEND: Probe = Probe(&BlendFormat, "scene.blend");

/// The selector of each change.
fn changes(old: &[u8], new: &[u8]) -> Vec<String> {
    let old = BLEND.open(old);
    let new = BLEND.open(new);
    let mut paths = Vec::new();
    diff(&*old, &*new, &DiffOptions::default(), |change| {
        paths.push(change.path.without_whole().to_owned());
    })
    .unwrap();
    paths
}
