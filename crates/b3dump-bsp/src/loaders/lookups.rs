//! From a stored name to a dependency that says where the engine looks for it.

use b3dump_core::{Dependency, DependencyKind, GameLookup, Lookup, Span};

use crate::engines::Engine;

/// The image that `engine` loads for `name`.
pub(crate) fn image(engine: &'static Engine, name: &str, span: Span) -> Dependency {
    let lookup = image_lookup(engine, name);
    Dependency::new(name, DependencyKind::Image, span, Lookup::Game(lookup))
}

pub(crate) fn image_lookup(engine: &'static Engine, name: &str) -> GameLookup {
    GameLookup::new(name, engine.loaders.images)
}

/// The sound or music that `engine` loads for `name`.
pub(crate) fn sound(engine: &'static Engine, name: &str, span: Span) -> Dependency {
    let lookup = GameLookup::new(name, engine.loaders.sounds);
    Dependency::new(name, DependencyKind::Sound, span, Lookup::Game(lookup))
}

/// The video that `engine` plays for `name`, which includes its folder.
pub(crate) fn movie(engine: &'static Engine, name: &str, span: Span) -> Dependency {
    let lookup = GameLookup::new(name, engine.loaders.movies);
    Dependency::new(name, DependencyKind::Movie, span, Lookup::Game(lookup))
}
