//! From a stored name to a dependency that says where the engine looks for it.

use b3dump_core::{Dependency, DependencyKind, GameLookup, Lookup, Scripts, Source};

use crate::extensions;
use crate::shaders::parse_shader_script;
use crate::variant::Variant;

static SCRIPTS: Scripts = Scripts::new("scripts", "shader", parse_shader_script);
static RAVEN_SCRIPTS: Scripts = Scripts::new("shaders", "shader", parse_shader_script);

/// The file that `name` stands for, unless the name is empty.
///
/// `adjust` adds to the lookup what is special to this kind of file.
pub(super) fn file(
    source: Source<'_>,
    name: &[u8],
    kind: DependencyKind,
    fallbacks: &'static [&'static str],
    adjust: impl FnOnce(&mut GameLookup),
) -> Option<Dependency> {
    let path = source.text(name);
    if path.is_empty() {
        return None;
    }
    let mut lookup = GameLookup::new(&path, fallbacks);
    adjust(&mut lookup);
    Some(Dependency::new(
        path,
        kind,
        source.span_of(name),
        Lookup::Game(lookup),
    ))
}

/// A shader of that name in any script or, failing that, an image.
pub(super) fn shader_or_image(
    source: Source<'_>,
    name: &[u8],
    kind: DependencyKind,
    variant: Variant,
) -> Option<Dependency> {
    let scripts = match variant {
        Variant::Rbsp => &RAVEN_SCRIPTS,
        _ => &SCRIPTS,
    };
    file(source, name, kind, extensions::IMAGES, |lookup| {
        lookup.scripts = Some(scripts);
    })
}
