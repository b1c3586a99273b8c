//! The pictures that a file names.

use b3dump_core::{Dependency, DependencyKind, Lookup, PathLookup};

use crate::file::Model;
use crate::loaders::{self, Textures};

pub(crate) fn of(model: &Model<'_>) -> Vec<Dependency> {
    let mut dependencies = Vec::new();
    for texture in model.textures() {
        // Real files have textures without a name, which load nothing.
        if !texture.file.is_empty() {
            dependencies.push(picture(model, texture.file));
        }
    }
    dependencies
}

pub(crate) fn picture(model: &Model<'_>, name: &[u8]) -> Dependency {
    let textures = loaders::of(&model.options).textures;
    let path = model.source.text(name);
    let is_loaded = textures != Textures::NeverLoaded;
    let mut lookup = if is_loaded {
        PathLookup::file(&path)
    } else {
        // Nothing follows the path, so it is not the worse for starting on the artist's machine.
        PathLookup::file(path.rsplit(['/', '\\', ':']).next().unwrap_or_default())
    };
    // Paths are often absolute ones from the artist's machine. Blitz3D still finds the picture,
    // as it tries the base name in the model's folder first.
    lookup.by_base_name = true;
    lookup.ignores_case = textures != Textures::AsSpelt;

    let span = model.source.span_of(name);
    let mut dependency = Dependency::new(path, DependencyKind::Image, span, Lookup::Path(lookup));
    dependency.optional = !is_loaded;
    dependency
}
