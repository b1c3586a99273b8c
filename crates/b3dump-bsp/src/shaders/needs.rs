//! The files that one shader loads.

use b3dump_core::{Dependency, Lookup, memory};

use super::outline::THE_SHADERS;
use super::words::Word;
use crate::engines::Engine;
use crate::engines::shaders::Sky;
use crate::loaders::lookups;

/// The sides of a sky, each with the axis that DarkPlaces also knows it by.
const SKY_SIDES: [(&str, [&str; 2]); 6] = [
    ("rt", ["px", "posx"]),
    ("bk", ["py", "posy"]),
    ("lf", ["nx", "negx"]),
    ("ft", ["ny", "negy"]),
    ("up", ["pz", "posz"]),
    ("dn", ["nz", "negz"]),
];
/// Where DarkPlaces looks for a sky.
const SKY_FOLDERS: [&str; 3] = ["", "env/", "gfx/env/"];
/// Only `-` is meant for "no box". But a box whose first side is missing is not drawn, and many
/// skies of clouds alone rely on that with a word from an older syntax.
const NO_BOX: &[&str] = &["-", "full", "half"];

#[derive(Debug)]
pub(super) struct Needs {
    engine: &'static Engine,
    pub(super) list: Vec<Dependency>,
    /// Whether the engine reads what comes now. A file that it doesn't get to is still named, so
    /// that nobody takes it for unused.
    pub(super) are_loaded: bool,
}

impl Needs {
    pub(super) fn new(engine: &'static Engine) -> Self {
        Self {
            engine,
            list: Vec::new(),
            are_loaded: true,
        }
    }

    fn add(&mut self, mut need: Dependency, is_required: bool) {
        need.optional = !(is_required && self.are_loaded);
        memory::claim(2 * need.path.len(), THE_SHADERS);
        memory::push(&mut self.list, need, THE_SHADERS);
    }

    pub(super) fn image(&mut self, name: &Word<'_>, is_required: bool) {
        let image = lookups::image(self.engine, &name.text(), name.span);
        self.add(image, is_required);
    }

    pub(super) fn video(&mut self, word: &Word<'_>) {
        let name = word.text();
        let has_folder = name.contains(['/', '\\']);
        let folder = if has_folder { "" } else { "video/" };
        let movie = lookups::movie(self.engine, &format!("{folder}{name}"), word.span);
        self.add(movie, true);
    }

    pub(super) fn outer_box(&mut self, name: &Word<'_>) {
        self.sky_box(name, self.engine.shaders.sky);
    }

    pub(super) fn inner_box(&mut self, name: &Word<'_>) {
        if self.engine.shaders.sky == Sky::AllSides {
            self.sky_box(name, Sky::Unknown);
        }
    }

    fn sky_box(&mut self, word: &Word<'_>, sky: Sky) {
        if word.is_any(NO_BOX) || word.number().is_some() {
            return;
        }
        let name = word.text();
        for (index, (side, axes)) in SKY_SIDES.into_iter().enumerate() {
            let mut image = lookups::image(self.engine, &format!("{name}_{side}.tga"), word.span);
            if sky == Sky::AnyNaming
                && let Lookup::Game(lookup) = &mut image.lookup
            {
                for folder in SKY_FOLDERS {
                    for suffix in axes.into_iter().chain([side]) {
                        lookup.other_stems.push(format!("{folder}{name}_{suffix}"));
                    }
                }
            }
            let is_required = match sky {
                Sky::AllSides | Sky::AnyNaming => true,
                Sky::FirstSide => index == 0,
                Sky::Unknown => false,
            };
            self.add(image, is_required);
        }
    }
}
