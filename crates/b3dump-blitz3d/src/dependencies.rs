//! The pictures that a file names.

use b3dump_core::{Dependency, DependencyKind, Lookup, PathLookup, Source};

use crate::file::Model;

pub(crate) fn of(model: &Model<'_>) -> Vec<Dependency> {
    let mut dependencies = Vec::new();
    for texture in model.textures() {
        // Real files have textures without a name, which load nothing.
        if !texture.file.is_empty() {
            dependencies.push(picture(model.source, texture.file));
        }
    }
    dependencies
}

fn picture(source: Source<'_>, name: &[u8]) -> Dependency {
    let path = source.text(name);
    let mut lookup = PathLookup::file(&path);
    // Paths are often absolute ones from the artist's machine. Blitz3D still finds the picture,
    // as it tries the base name in the model's folder first.
    lookup.by_base_name = true;
    Dependency::new(
        path,
        DependencyKind::Image,
        source.span_of(name),
        Lookup::Path(lookup),
    )
}
