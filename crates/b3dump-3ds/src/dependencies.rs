//! The pictures that a file names.

use b3dump_core::{Dependency, DependencyKind, Lookup, PathLookup};

use crate::kinds::id;
use crate::{Material, Object, Scene};

pub(crate) fn of(scene: &Scene<'_>) -> Vec<Dependency> {
    let (mut names, mut background, mut uses_background) = (Vec::new(), None, false);
    for chunk in scene.editor_chunks() {
        names.extend(
            Material::new(chunk)
                .iter()
                .flat_map(Material::map_file_names),
        );
        names.extend(Object::new(chunk).and_then(projector));
        background = background.or((chunk.id() == id::BACKGROUND_BITMAP).then(|| chunk.text()));
        uses_background |= chunk.id() == id::USE_BITMAP;
    }
    names.extend(background.filter(|_| uses_background));

    let dependency = |name: &[u8]| {
        let path = scene.source.text(name);
        let mut lookup = PathLookup::file(&path);
        (lookup.by_base_name, lookup.may_be_cut) = (true, true);
        Dependency::new(
            path,
            DependencyKind::Image,
            scene.source.span_of(name),
            Lookup::Path(lookup),
        )
    };
    names
        .into_iter()
        .filter(|name| !name.is_empty())
        .map(dependency)
        .collect()
}

fn projector(object: Object<'_>) -> Option<&[u8]> {
    Some(
        object
            .chunk
            .child(id::LIGHT)?
            .child(id::SPOT)?
            .child(id::PROJECTOR)?
            .text(),
    )
}
