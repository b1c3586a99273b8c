//! The pictures that a file names.

use b3dump_core::{Dependency, DependencyKind, Lookup, PathLookup, Source};
use foldhash::HashSet;

use crate::celestia;
use crate::chunk::Chunk;
use crate::file::Scene;
use crate::id;
use crate::material::Material;

/// The maps of materials, the slides of projector lights, and the background.
pub(crate) fn of(scene: &Scene<'_>) -> Vec<Dependency> {
    let mut names = Vec::new();
    let mut background = None;
    let mut uses_background = false;
    for chunk in scene.editor_chunks() {
        if let Some(material) = Material::new(chunk) {
            names.extend(material.map_file_names());
        }
        match chunk.id() {
            id::NAMED_OBJECT => names.extend(projected_picture(chunk)),
            id::BACKGROUND_BITMAP if background.is_none() => background = Some(chunk.text()),
            id::USE_BITMAP => uses_background = true,
            _ => {}
        }
    }
    // A file keeps the name of its background picture even while that is switched off.
    if uses_background {
        names.extend(background);
    }

    names.retain(|name| !name.is_empty());
    if celestia::judges(&scene.options) {
        return in_celestia(scene, &names);
    }
    names
        .iter()
        .map(|name| picture(scene.source, name))
        .collect()
}

/// The pictures called `names`, of which Celestia loads only the diffuse maps.
fn in_celestia(scene: &Scene<'_>, names: &[&[u8]]) -> Vec<Dependency> {
    let diffuse_names: HashSet<&[u8]> = scene
        .materials()
        .filter_map(|material| material.chunk.child(id::TEXTURE_MAP))
        .flat_map(|map| map.children().with_id(id::MAP_FILE_NAME))
        .map(|name| name.text())
        .collect();

    let mut dependencies = Vec::new();
    for name in names {
        let is_loaded = diffuse_names.contains(name);
        dependencies.push(celestia_picture(scene.source, name, is_loaded));
    }
    dependencies
}

/// The picture of a material's first texture map, which every program loads.
pub(crate) fn diffuse_map(scene: &Scene<'_>, name: &[u8]) -> Dependency {
    if celestia::judges(&scene.options) {
        celestia_picture(scene.source, name, true)
    } else {
        picture(scene.source, name)
    }
}

fn celestia_picture(source: Source<'_>, name: &[u8], is_loaded: bool) -> Dependency {
    let mut dependency = picture(source, name);
    dependency.optional = !is_loaded;
    let path = &dependency.path;
    if !celestia::is_absolute(path) {
        let mut lookup = celestia::texture(path);
        // The spelling of a name that is never looked up can't matter.
        lookup.ignores_case = dependency.optional;
        dependency.lookup = Lookup::Path(lookup);
    }
    dependency
}

/// The name of the picture that an object projects, if it is a spot light with one.
fn projected_picture(object: Chunk<'_>) -> Option<&[u8]> {
    let spot = object.child(id::LIGHT)?.child(id::SPOT)?;
    Some(spot.child(id::PROJECTOR)?.text())
}

fn picture(source: Source<'_>, name: &[u8]) -> Dependency {
    let path = source.text(name);
    let mut lookup = PathLookup::file(&path);
    lookup.by_base_name = true;
    // Exporters cut names at 12 or 16 bytes, often in the middle of the extension.
    lookup.may_be_cut = true;
    Dependency::new(
        path,
        DependencyKind::Image,
        source.span_of(name),
        Lookup::Path(lookup),
    )
}
