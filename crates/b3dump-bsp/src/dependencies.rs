//! The shaders, sounds and models that a map loads.

use std::collections::BTreeSet;

use b3dump_core::scalar::I32;
use b3dump_core::{
    Dependency, DependencyKind, FixedName, GameLookup, Lookup, Reader, Scripts, Source, Span,
};

use crate::file::at;
use crate::{Lump, Map, Pair, Records, Variant, flags, parse_shader_script};

pub(crate) const IMAGE_EXTENSIONS: &[&str] = &["tga", "jpg", "jpeg", "png", "pcx", "bmp", "pvr"];
const SOUND_EXTENSIONS: &[&str] = &["wav", "ogg", "opus"];
/// Raven's games play MP3 too.
const RAVEN_SOUND_EXTENSIONS: &[&str] = &["wav", "mp3"];
const MODEL_EXTENSIONS: &[&str] = &["md3", "iqm", "mdr"];

const UNUSED_STYLE: u8 = 255;

static SCRIPTS: Scripts = Scripts::new("scripts", "shader", parse_shader_script);
static RAVEN_SCRIPTS: Scripts = Scripts::new("shaders", "shader", parse_shader_script);

fn named(
    source: Source<'_>,
    name: &[u8],
    kind: DependencyKind,
    variant: Variant,
) -> Option<Dependency> {
    let (path, is_raven) = (source.text(name), variant == Variant::Rbsp);
    let mut lookup = match kind {
        DependencyKind::Sound if is_raven => GameLookup::new(&path, RAVEN_SOUND_EXTENSIONS),
        DependencyKind::Sound => GameLookup::new(&path, SOUND_EXTENSIONS),
        DependencyKind::Model => GameLookup::new(&path, MODEL_EXTENSIONS),
        _ => GameLookup::new(&path, IMAGE_EXTENSIONS),
    };
    match kind {
        DependencyKind::Sound => {}
        DependencyKind::Model => {
            lookup.needs = Some(if is_raven { raven_skins } else { quake_skins })
        }
        _ => lookup.scripts = Some(if is_raven { &RAVEN_SCRIPTS } else { &SCRIPTS }),
    }
    (!path.is_empty())
        .then(|| Dependency::new(path, kind, source.span_of(name), Lookup::Game(lookup)))
}

/// What faces and fogs load, and the map's companions. A texture that only brushes name is never loaded.
pub(crate) fn of_surfaces(map: &Map<'_>) -> (Vec<Dependency>, Vec<Dependency>) {
    let (textures, has_own_lightmaps) = (map.textures(), !map.lump(Lump::Lightmaps).is_empty());
    let (mut is_drawn, mut external) = (vec![false; textures.len()], BTreeSet::new());
    for face in map.faces().iter() {
        if let Some(is_drawn @ false) =
            is_drawn.get_mut(face.texture.get().cast_unsigned() as usize)
        {
            *is_drawn = face.kind != flags::PATCH
                || !at(textures, face.texture)
                    .is_some_and(|texture| map.has_flag(texture, "nodraw"));
        }
        if !has_own_lightmaps && face.lm_index >= 0 && face.kind != flags::FLARE {
            external.insert(face.lm_index.get());
        }
    }
    if let (Records::Raven(faces), false) = (map.faces(), has_own_lightmaps) {
        let lit = faces
            .iter()
            .filter(|face| face.kind != flags::FLARE && face.lm_index[0] >= 0);
        let styled = lit.flat_map(|face| face.lm_index.iter().zip(face.lm_styles).skip(1));
        external.extend(
            styled
                .filter(|(index, style)| **index >= 0 && *style != UNUSED_STYLE)
                .map(|(index, _)| index.get()),
        );
    }
    let drawn = textures
        .iter()
        .zip(is_drawn)
        .filter(|(_, is_drawn)| *is_drawn)
        .map(|(texture, _)| &texture.name);
    let shaders = drawn.chain(map.effects().iter().map(|effect| &effect.name));
    let shaders = shaders.filter_map(|name| {
        named(
            map.source,
            name.bytes(),
            DependencyKind::Shader,
            map.variant(),
        )
    });
    let lightmaps = external.iter().filter_map(|index| lightmap(map, *index));
    (
        shaders.chain(lightmaps).collect(),
        companions(map, &external),
    )
}

/// The file that is called like the map, with `ending` in place of `.bsp`.
fn namesake(
    map: &Map<'_>,
    ending: &str,
    kind: DependencyKind,
    fallbacks: &'static [&'static str],
) -> Option<Dependency> {
    let path = format!("{}{ending}", map.game_path.as_ref()?);
    let (name, mut lookup) = (
        map.game_path.as_ref()?.rsplit('/').next()?,
        GameLookup::new(&path, fallbacks),
    );
    lookup.beside = Some(GameLookup::new(&format!("{name}{ending}"), fallbacks).stem);
    Some(Dependency::new(
        path,
        kind,
        Span::default(),
        Lookup::Game(lookup),
    ))
}

fn lightmap(map: &Map<'_>, index: i32) -> Option<Dependency> {
    let mut image = namesake(
        map,
        &format!("/lm_{index:04}.tga"),
        DependencyKind::Image,
        IMAGE_EXTENSIONS,
    )?;
    image.span = map
        .source
        .span_of(map.entries().get(Lump::Lightmaps as usize)?);
    Some(image)
}

/// The picture for the menu, the bots' map, and the deluxemaps that lie between external lightmaps.
fn companions(map: &Map<'_>, lightmaps: &BTreeSet<i32>) -> Vec<Dependency> {
    let level_shot = map.game_path.as_ref().map(|path| {
        let path = format!("{}.tga", path.replacen("maps", "levelshots", 1));
        let lookup = Lookup::Game(GameLookup::new(&path, IMAGE_EXTENSIONS));
        Dependency::new(path, DependencyKind::Image, Span::default(), lookup)
    });
    let may_be_deluxe = lightmaps.iter().all(|index| index % 2 == 0);
    let deluxemaps = lightmaps
        .iter()
        .filter(|_| may_be_deluxe)
        .filter_map(|index| lightmap(map, index + 1));
    let mut all: Vec<_> = level_shot
        .into_iter()
        .chain(namesake(map, ".aas", DependencyKind::Other, &[]))
        .chain(deluxemaps)
        .collect();
    all.iter_mut()
        .for_each(|companion| companion.optional = true);
    all
}

/// Adds what one key of an entity loads.
#[inline]
pub(crate) fn of_pair(map: &Map<'_>, pair: Pair<'_>, is_world: bool, found: &mut Vec<Dependency>) {
    let mut add = |name: &[u8], kind| found.extend(named(map.source, name, kind, map.variant()));
    let starts_with = |prefix: &str| {
        pair.key
            .get(..prefix.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
    };
    if pair.is("model2") {
        add(pair.value, DependencyKind::Model);
    } else if pair.is("noise") && !pair.value.starts_with(b"*") {
        add(pair.value, DependencyKind::Sound);
    } else if is_world && pair.is("music") {
        let tracks = pair
            .value
            .split(u8::is_ascii_whitespace)
            .filter(|track| !track.is_empty());
        tracks
            .take(2)
            .for_each(|track| add(track, DependencyKind::Sound));
    } else if pair.is("targetShaderNewName") {
        add(pair.value, DependencyKind::Shader);
    } else if is_world && (starts_with("remapshader") || starts_with("vertexremapshader")) {
        let new = pair
            .value
            .splitn(2, |byte| *byte == b';')
            .nth(1)
            .unwrap_or_default();
        if let Some(mut shader) = named(map.source, new, DependencyKind::Shader, map.variant()) {
            // Only players who turn lightmaps off load these, and compilers leave placeholders in them.
            shader.optional = starts_with("vertex");
            found.push(shader);
        }
    }
}

fn quake_skins(model: &[u8]) -> Vec<Dependency> {
    skins(model, Variant::Ibsp46)
}

fn raven_skins(model: &[u8]) -> Vec<Dependency> {
    skins(model, Variant::Rbsp)
}

/// The shaders that the surfaces of an MD3 model name.
fn skins(model: &[u8], variant: Variant) -> Vec<Dependency> {
    // The engine's limits, and where the header and each surface keep their counts and offsets.
    const MOST_SURFACES: usize = 32;
    const MOST_SHADERS: usize = 256;
    const SURFACE_COUNT: usize = 84;
    const SURFACES: usize = 100;
    const SHADER_COUNT: usize = 76;
    const SHADERS: usize = 92;
    const NEXT_SURFACE: usize = 104;
    const SHADER_SIZE: usize = 68;

    let number = |bytes: &[u8], offset: usize| {
        usize::try_from(Reader::new(bytes.get(offset..)?).read::<I32>()?.get()).ok()
    };
    let from = |bytes, offset| <[u8]>::get(bytes, number(bytes, offset)?..);
    let first = from(model, SURFACES).filter(|_| model.starts_with(b"IDP3"));
    let surfaces = std::iter::successors(first, |surface| from(surface, NEXT_SURFACE));
    let shaders = surfaces
        .take(number(model, SURFACE_COUNT).unwrap_or(0).min(MOST_SURFACES))
        .flat_map(|surface| {
            let count = number(surface, SHADER_COUNT).unwrap_or(0).min(MOST_SHADERS);
            from(surface, SHADERS)
                .unwrap_or_default()
                .chunks_exact(SHADER_SIZE)
                .take(count)
        });
    let names = shaders.filter_map(|shader| Reader::new(shader).read::<FixedName<64>>());
    names
        .filter_map(|name| {
            named(
                Source::new(model, None),
                name.bytes(),
                DependencyKind::Image,
                variant,
            )
        })
        .collect()
}
