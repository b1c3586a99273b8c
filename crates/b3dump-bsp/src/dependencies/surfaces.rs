//! The shaders and lightmaps that faces and fogs load, and the files that go with a map.

use std::collections::BTreeSet;

use b3dump_core::{Dependency, DependencyKind, GameLookup, Loader, Lookup, Span};

use super::named;
use crate::file::Map;
use crate::flags::{FLARE, PATCH, UNUSED_STYLE};
use crate::loaders::{bots, lookups};
use crate::lumps::Lump;
use crate::records::{Face, RavenFace};
use crate::stored::{Records, at};
use crate::variant::Variant;

/// The files of a map, apart from those that its entities name.
pub(crate) struct Files {
    /// What the engine loads with the map.
    pub(crate) loaded: Vec<Dependency>,
    /// What belongs to the map if it is there.
    pub(crate) companions: Vec<Dependency>,
}

/// What the faces refer to.
struct Used {
    /// For each texture, whether a face draws it. One that only brushes name, such as caulk, is
    /// never loaded.
    is_drawn: Vec<bool>,
    /// The numbers of the lightmaps that are image files beside the map.
    external_lightmaps: BTreeSet<i32>,
}

pub(crate) fn files(map: &Map<'_>) -> Files {
    let used = used_by_faces(map);
    let mut loaded = Vec::new();
    for (texture, is_drawn) in map.textures().iter().zip(used.is_drawn) {
        if is_drawn {
            loaded.extend(shader(map, texture.name.bytes()));
        }
    }
    if map.engine().maps.loads_fog_shaders {
        for effect in map.effects() {
            loaded.extend(shader(map, effect.name.bytes()));
        }
    }
    for index in &used.external_lightmaps {
        loaded.extend(lightmap(map, *index));
    }
    Files {
        loaded,
        companions: companions(map, &used.external_lightmaps),
    }
}

fn used_by_faces(map: &Map<'_>) -> Used {
    let mut is_drawn = vec![false; map.textures().len()];
    let mut external_lightmaps = BTreeSet::new();
    // A map compiled with `-external` keeps the indices in its faces, and leaves the lump empty.
    let has_external_lightmaps = map.lump(Lump::Lightmaps).is_empty();
    for face in map.faces().iter() {
        let texture = face.texture.get().cast_unsigned() as usize;
        if let Some(is_drawn) = is_drawn.get_mut(texture)
            && !*is_drawn
        {
            *is_drawn = !is_hidden_patch(map, &face);
        }
        if has_external_lightmaps && face.has_lightmap() {
            external_lightmaps.insert(face.lm_index.get());
        }
    }
    if has_external_lightmaps && let Records::Raven(faces) = map.faces() {
        for face in faces {
            add_styled_lightmaps(face, &mut external_lightmaps);
        }
    }
    Used {
        is_drawn,
        external_lightmaps,
    }
}

/// Maps keep invisible patches to collide with, and the engine needs no image for them.
fn is_hidden_patch(map: &Map<'_>, face: &Face) -> bool {
    face.kind == PATCH
        && at(map.textures(), face.texture).is_some_and(|texture| map.has_flag(texture, "nodraw"))
}

/// Adds the lightmaps of a lit face's light styles after the first.
fn add_styled_lightmaps(face: &RavenFace, lightmaps: &mut BTreeSet<i32>) {
    if face.kind == FLARE || face.lm_index[0] < 0 {
        return;
    }
    for (index, style) in face.lm_index.into_iter().zip(face.lm_styles).skip(1) {
        if index >= 0 && style != UNUSED_STYLE {
            lightmaps.insert(index.get());
        }
    }
}

pub(crate) fn shader(map: &Map<'_>, name: &[u8]) -> Option<Dependency> {
    let path = map.source.text(name);
    let span = map.source.span_of(name);
    (!path.is_empty())
        .then(|| named::shader_or_image(map.engine(), &path, span, DependencyKind::Shader))
}

/// The file that is called like the map, with `ending` in place of `.bsp`.
fn namesake(
    map: &Map<'_>,
    ending: &str,
    kind: DependencyKind,
    look_up: impl Fn(&str) -> GameLookup,
) -> Option<Dependency> {
    let game_path = map.game_path.as_ref()?;
    let path = format!("{game_path}{ending}");
    let mut lookup = look_up(&path);

    // The map may lie outside any game folder, so the file is also looked for next to it.
    let name = game_path.rsplit('/').next()?;
    let beside = look_up(&format!("{name}{ending}"));
    lookup.beside = Some(beside.stem);
    Some(Dependency::new(
        path,
        kind,
        Span::default(),
        Lookup::Game(lookup),
    ))
}

pub(crate) fn lightmap(map: &Map<'_>, index: i32) -> Option<Dependency> {
    let ending = format!("/lm_{index:04}.tga");
    let look_up = |name: &str| lookups::image_lookup(map.engine(), name);
    let mut image = namesake(map, &ending, DependencyKind::Image, look_up)?;
    // No bytes of the map name this file, so point at the entry of the empty lump.
    image.span = map.source.span_of(map.entry(Lump::Lightmaps)?);
    Some(image)
}

/// The picture that the menu shows.
fn level_shot(map: &Map<'_>) -> Option<Dependency> {
    let stem = map.game_path.as_ref()?.replacen("maps", "levelshots", 1);
    let path = format!("{stem}.tga");
    Some(lookups::image(map.engine(), &path, Span::default()))
}

/// What the bots find their way by.
fn bot_map(map: &Map<'_>) -> Option<Dependency> {
    namesake(map, ".aas", DependencyKind::Other, |name| {
        let mut lookup = GameLookup::new(name, &[]);
        // Quake Live's bot maps are not ioquake3's.
        if map.engine().loaders.has_ioquake3_loaders && map.variant() == Variant::Ibsp46 {
            lookup.loader = Some(Loader::with_user(bots::judge));
        }
        lookup
    })
}

/// The picture for the menu, the bots' map, and any deluxemaps.
fn companions(map: &Map<'_>, external_lightmaps: &BTreeSet<i32>) -> Vec<Dependency> {
    let mut companions = Vec::new();
    companions.extend(level_shot(map));
    companions.extend(bot_map(map));

    // A deluxemap holds the directions of a lightmap's light and takes the number after it, so the
    // faces of a map that has them use only even numbers.
    if external_lightmaps.iter().all(|index| index % 2 == 0) {
        for index in external_lightmaps {
            companions.extend(lightmap(map, index + 1));
        }
    }
    for companion in &mut companions {
        companion.optional = true;
    }
    companions
}
