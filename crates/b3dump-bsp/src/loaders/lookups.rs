//! From a stored name to a dependency that says where the engine looks for it.

use b3dump_core::{Dependency, DependencyKind, GameLookup, Loader, Lookup, Span};

use super::{images, sounds};
use crate::engines::Engine;

/// `MAX_QPATH`: the room for a name, with its closing NUL.
const NAME_SIZE: usize = 64;

/// The image that `engine` loads for `name`.
pub(crate) fn image(engine: &'static Engine, name: &str, span: Span) -> Dependency {
    let lookup = image_lookup(engine, name);
    Dependency::new(name, DependencyKind::Image, span, Lookup::Game(lookup))
}

pub(crate) fn image_lookup(engine: &'static Engine, name: &str) -> GameLookup {
    let rules = engine.loaders;
    let mut lookup = GameLookup::new(name, rules.images);
    // A file of an extension that has no loader is never opened.
    lookup
        .extension
        .take_if(|own| !rules.images.contains(&&*own.to_ascii_lowercase()));
    if let Some(folder) = rules.dds_folder {
        lookup
            .preferred
            .push(format!("{folder}/{}.dds", lookup.stem));
    }
    for folder in rules.image_folders {
        lookup.other_stems.push(format!("{folder}/{}", lookup.stem));
    }
    if rules.has_ioquake3_loaders {
        lookup.loader = Some(Loader::new(images::judge));
        if name.len() >= NAME_SIZE {
            let longest = NAME_SIZE - 1;
            lookup.refusal = Some(format!("the engine cuts a name after {longest} bytes"));
        }
    }
    lookup
}

/// The sound or music that `engine` loads for `name`.
pub(crate) fn sound(engine: &'static Engine, name: &str, span: Span) -> Dependency {
    let mut lookup = GameLookup::new(name, engine.loaders.sounds);
    for folder in engine.loaders.sound_folders {
        lookup.other_stems.push(format!("{folder}/{}", lookup.stem));
    }
    if engine.loaders.has_ioquake3_loaders {
        lookup.loader = Some(Loader::new(sounds::judge));
    }
    Dependency::new(name, DependencyKind::Sound, span, Lookup::Game(lookup))
}

/// The video that `engine` plays for `name`, which includes its folder.
pub(crate) fn movie(engine: &'static Engine, name: &str, span: Span) -> Dependency {
    let lookup = GameLookup::new(name, engine.loaders.movies);
    Dependency::new(name, DependencyKind::Movie, span, Lookup::Game(lookup))
}
