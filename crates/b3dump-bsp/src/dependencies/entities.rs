//! The models, sounds and shaders that the keys of entities name.

use b3dump_core::{Dependency, DependencyKind};

use super::named;
use crate::entities::Pair;
use crate::file::Map;

/// `music` names an intro, and then perhaps a track to loop.
const MOST_TRACKS: usize = 2;

/// Adds what one key of an entity loads. `is_world` says that it is the map's first entity.
#[inline]
pub(crate) fn of_pair(map: &Map<'_>, pair: Pair<'_>, is_world: bool, found: &mut Vec<Dependency>) {
    if pair.is("model2") {
        // A file in `model` is not needed: the compiler has made it part of the map.
        found.extend(model(map, pair.value));
    } else if pair.is("noise") {
        // A name such as `*jump1.wav` is a sound of the player's own model.
        if !pair.value.starts_with(b"*") {
            found.extend(sound(map, pair.value));
        }
    } else if pair.is("targetShaderNewName") {
        found.extend(shader(map, pair.value));
    } else if is_world {
        of_world_pair(map, pair, found);
    }
}

fn of_world_pair(map: &Map<'_>, pair: Pair<'_>, found: &mut Vec<Dependency>) {
    if pair.is("music") {
        let words = pair.value.split(u8::is_ascii_whitespace);
        for track in words.filter(|word| !word.is_empty()).take(MOST_TRACKS) {
            found.extend(sound(map, track));
        }
    } else if pair.starts_with("remapshader") {
        found.extend(replacement_shader(map, pair.value));
    } else if pair.starts_with("vertexremapshader")
        && let Some(mut shader) = replacement_shader(map, pair.value)
    {
        // Only players who turn lightmaps off load these, and compilers leave placeholders in them.
        shader.optional = true;
        found.push(shader);
    }
}

/// The `NEW` of a value `OLD;NEW`.
fn replacement_shader(map: &Map<'_>, value: &[u8]) -> Option<Dependency> {
    let semicolon = memchr::memchr(b';', value)?;
    shader(map, value.get(semicolon + 1..)?)
}

fn shader(map: &Map<'_>, name: &[u8]) -> Option<Dependency> {
    let path = map.source.text(name);
    let span = map.source.span_of(name);
    (!path.is_empty())
        .then(|| named::shader_or_image(map.engine(), &path, span, DependencyKind::Shader))
}

fn sound(map: &Map<'_>, name: &[u8]) -> Option<Dependency> {
    let path = map.source.text(name);
    let span = map.source.span_of(name);
    (!path.is_empty()).then(|| named::sound(map.engine(), &path, span))
}

fn model(map: &Map<'_>, name: &[u8]) -> Option<Dependency> {
    let path = map.source.text(name);
    let span = map.source.span_of(name);
    (!path.is_empty()).then(|| named::model(map.engine(), &path, span))
}
