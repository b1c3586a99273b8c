//! The pictures that a file names.

use b3dump_core::{Dependency, DependencyKind, Lookup, PathLookup};

use crate::{Model, Texture};

pub(crate) fn of(model: &Model<'_>) -> Vec<Dependency> {
    let dependency = |texture: Texture<'_>| {
        let path = model.source.text(texture.file);
        let mut lookup = PathLookup::file(&path);
        lookup.by_base_name = true;
        Dependency::new(
            path,
            DependencyKind::Image,
            model.source.span_of(texture.file),
            Lookup::Path(lookup),
        )
    };
    model
        .textures()
        .filter(|texture| !texture.file.is_empty())
        .map(dependency)
        .collect()
}
