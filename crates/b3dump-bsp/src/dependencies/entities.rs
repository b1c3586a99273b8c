//! The models, sounds and shaders that the keys of entities name.

use b3dump_core::{Dependency, DependencyKind};

use super::named;
use crate::engines::spawning::Class;
use crate::entities::Pair;
use crate::file::Map;
use crate::spawn::{Fate, Keys, speaker_suffix};

/// `music` names an intro, and then perhaps a track to loop.
const MOST_TRACKS: usize = 2;

/// Adds what an entity loads. A file in `model` is not needed: the compiler has made it part of
/// the map.
#[inline]
pub(crate) fn of_entity(map: &Map<'_>, keys: &Keys<'_>, fate: Fate, found: &mut Vec<Dependency>) {
    let class = match fate {
        Fate::Skipped | Fate::UnknownClass => return,
        Fate::Spawned(class, _) => Some(class),
        Fate::NotKnown => None,
    };
    // Where the game is not known, any class may read any key.
    let may_move = class.is_none_or(Class::is_mover);
    if may_move && let Some(name) = keys.model2 {
        found.extend(model(map, name));
    }
    // A name such as `*jump1.wav` is a sound of the player's own model.
    if let Some(name) = keys.noise
        && !name.starts_with(b"*")
    {
        if class == Some(Class::Speaker) {
            found.extend(speaker_sound(map, name));
        } else if may_move {
            found.extend(sound(map, name));
        }
    }
    if let Some(name) = keys.new_shader
        && (keys.has_old_shader || class.is_none())
        && map.spawn_rules().remaps_shaders
    {
        found.extend(shader(map, name));
    }
}

/// Adds what one key of the map's first entity loads.
pub(crate) fn of_world(map: &Map<'_>, pair: Pair<'_>, found: &mut Vec<Dependency>) {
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
    if !map.spawn_rules().remaps_shaders {
        return None;
    }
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

fn speaker_sound(map: &Map<'_>, name: &[u8]) -> Option<Dependency> {
    let path = map.source.text(name) + speaker_suffix(name);
    let span = map.source.span_of(name);
    (!name.is_empty()).then(|| named::sound(map.engine(), &path, span))
}

fn model(map: &Map<'_>, name: &[u8]) -> Option<Dependency> {
    let path = map.source.text(name);
    let span = map.source.span_of(name);
    (!path.is_empty()).then(|| named::model(map.engine(), &path, span))
}
