//! The table of structs that hold a path, and the conditions of all but images and caches.
//!
//! Libraries and import nodes take more than one struct to read, and have modules of their own.

use b3dump_core::DependencyKind::{Font, Image, Other, Script, Sound};

use super::collector::{Collector, Usage, is_packed};
use super::storage::Note;
use super::{caches, images};
use crate::audit::scripts;
use crate::data::{Instance, path_fields};

/// The `mode` of a shader node or a custom camera that reads a file, and not a text in the .blend.
const MODE_EXTERNAL: i64 = 1;
/// A `Camera.type`.
const CAM_CUSTOM: i64 = 3;
/// In `Brush.flag`.
const BRUSH_CUSTOM_ICON: i64 = 1 << 28;
// The values of `bGameActuator.type` that open another file.
const ACT_GAME_LOAD: i64 = 0;
const ACT_GAME_START: i64 = 1;

/// A struct that holds a path.
pub(crate) struct PathSource {
    struct_name: &'static str,
    reading: Reading,
}

enum Reading {
    /// The path is in the field that [`path_fields`] names.
    Field(Condition),
    Custom(Reader),
}

/// Tells what a struct's path is used as, if it is used.
type Condition = fn(Instance<'_>) -> Option<Usage>;
/// Finds a struct's paths itself, as there may be several or they must be put together.
type Reader = fn(Instance<'_>, &mut Collector<'_>);

static SOURCES: &[PathSource] = &[
    custom("bSound", sound),
    field("VFont", font),
    field("Text", text),
    field("NodeShaderTexIES", light_profile),
    field("NodeShaderScript", shader_script),
    field("Camera", camera_script),
    field("Brush", brush_icon),
    field("bGameActuator", game),
    custom("Image", images::image),
    custom("Sequence", images::strip),
    field("MovieClip", images::movie_clip),
    custom("PointCache", caches::point_cache),
    custom("NodesModifierData", caches::bakes),
    field("CacheFile", caches::cache_file),
    field("CacheFileLayer", caches::always),
    field("CustomDataExternal", caches::always),
    field("MeshCacheModifierData", caches::always),
    field("Volume", caches::volume),
    custom("OceanModifierData", caches::ocean),
    custom("FluidDomainSettings", caches::fluid),
    field("FluidsimSettings", caches::old_fluid),
    field("VoxelData", caches::voxels),
];

const fn field(struct_name: &'static str, condition: Condition) -> PathSource {
    PathSource {
        struct_name,
        reading: Reading::Field(condition),
    }
}

const fn custom(struct_name: &'static str, reader: Reader) -> PathSource {
    PathSource {
        struct_name,
        reading: Reading::Custom(reader),
    }
}

impl PathSource {
    pub(crate) fn of(struct_name: &str) -> Option<&'static Self> {
        let mut sources = SOURCES.iter();
        sources.find(|source| source.struct_name == struct_name)
    }

    pub(crate) fn read(&self, holder: Instance<'_>, collector: &mut Collector<'_>) {
        match self.reading {
            Reading::Field(condition) => {
                for name in path_fields::of(self.struct_name) {
                    if let Some(usage) = condition(holder) {
                        collector.add_field(holder, name, usage);
                    }
                }
            }
            Reading::Custom(reader) => reader(holder, collector),
        }
    }
}

fn sound(sound: Instance<'_>, collector: &mut Collector<'_>) {
    // Old files pack the sample, and not the sound.
    if is_packed(sound) || sound.has_pointer("sample.packedfile") {
        return;
    }
    collector.add_field(sound, "name", Usage::file(Sound));
    if let Some(head) = sound.scope.head() {
        collector.note(sound.span_of("name"), Note::Sound(head.block.address));
    }
}

fn font(font: Instance<'_>) -> Option<Usage> {
    let is_inside = is_packed(font) || font.short_text("name")? == "<builtin>";
    (!is_inside).then_some(Usage::file(Font))
}

fn text(text: Instance<'_>) -> Option<Usage> {
    scripts::is_external(text).then_some(Usage::file(Script))
}

fn light_profile(node: Instance<'_>) -> Option<Usage> {
    (node.int("mode")? == MODE_EXTERNAL).then_some(Usage::file(Other))
}

fn shader_script(node: Instance<'_>) -> Option<Usage> {
    (node.int("mode")? == MODE_EXTERNAL).then_some(Usage::file(Script))
}

fn camera_script(camera: Instance<'_>) -> Option<Usage> {
    let is_used = camera.int("type")? == CAM_CUSTOM && camera.int("custom_mode")? == MODE_EXTERNAL;
    is_used.then_some(Usage::file(Script))
}

fn brush_icon(brush: Instance<'_>) -> Option<Usage> {
    let has_icon = brush.has_bits("flag", BRUSH_CUSTOM_ICON);
    has_icon.then_some(Usage::optional_file(Image))
}

fn game(actuator: Instance<'_>) -> Option<Usage> {
    match actuator.int("type")? {
        ACT_GAME_LOAD | ACT_GAME_START => Some(Usage::optional_file(Other)),
        _ => None,
    }
}
