//! The dependencies that lead to further ones: shaders and models.

use b3dump_core::{Dependency, DependencyKind, GameLookup, Loader, Lookup, ReadNeeds, Span};

use super::md3;
use crate::engines::{self, Engine};
pub(crate) use crate::loaders::lookups::sound;
use crate::loaders::{lookups, models};
use crate::shaders::scripts;

/// A shader of that name in any script or, failing that, an image.
pub(crate) fn shader_or_image(
    engine: &'static Engine,
    name: &str,
    span: Span,
    kind: DependencyKind,
) -> Dependency {
    let mut lookup = lookups::image_lookup(engine, name);
    lookup.scripts = Some(scripts(engine));
    Dependency::new(name, kind, span, Lookup::Game(lookup))
}

/// The model that `engine` loads for `name`, which leads on to its skins.
pub(crate) fn model(engine: &'static Engine, name: &str, span: Span) -> Dependency {
    let mut lookup = GameLookup::new(name, engine.loaders.models);
    lookup.needs = skin_reader(engine);
    if engine.loaders.has_ioquake3_loaders {
        lookup.loader = Some(Loader::new(models::judge));
    }
    Dependency::new(name, DependencyKind::Model, span, Lookup::Game(lookup))
}

/// A lookup holds a plain function, so each engine needs one of its own.
fn skin_reader(engine: &'static Engine) -> Option<ReadNeeds> {
    let readers: [ReadNeeds; engines::ALL.len()] = [
        skins::<0>, skins::<1>, skins::<2>, skins::<3>, skins::<4>, skins::<5>,
    ];
    let index = engines::ALL
        .iter()
        .position(|other| std::ptr::eq(*other, engine))?;
    readers.get(index).copied()
}

/// The skins of an MD3 model, for the engine at this index of [`engines::ALL`].
fn skins<const ENGINE: usize>(model: &[u8]) -> Vec<Dependency> {
    let Some(engine) = engines::ALL.get(ENGINE) else {
        return Vec::new();
    };
    let source = b3dump_core::Source::new(model, None);
    let mut skins = Vec::new();
    for name in md3::skin_names(model) {
        let span = source.span_of(name);
        skins.push(shader_or_image(
            engine,
            &source.text(name),
            span,
            DependencyKind::Image,
        ));
    }
    skins
}
