//! Where Blender keeps paths, and when each counts as a dependency.

use b3dump_core::DependencyKind::{
    self, Cache, Font, Image, Library, Model, Movie, Other, Script, Sound,
};
use b3dump_core::{Dependency, Lookup, PathLookup, PathShape, Span};

use crate::{Code, Instance};

/// Takes a dependency, if there is one, with the bytes of work or memory that it took besides its path.
/// Says whether to go on.
pub(crate) type Take<'take> = dyn FnMut(Option<Dependency>, usize) -> bool + 'take;

/// A struct that holds a path.
pub(crate) struct PathSource {
    layout: &'static str,
    reading: Reading,
}

enum Reading {
    /// The path is in this field, and the function tells what it is used as, if it is used.
    Field(&'static str, fn(Instance<'_>) -> Option<Use>),
    Custom(fn(Instance<'_>, &str, &mut Take<'_>)),
}

struct Use {
    kind: DependencyKind,
    shape: PathShape,
    optional: bool,
}

const fn file(kind: DependencyKind) -> Use {
    Use {
        kind,
        shape: PathShape::File,
        optional: false,
    }
}

const fn numbered(kind: DependencyKind, is_sequence: bool) -> Use {
    Use {
        kind,
        shape: if is_sequence {
            PathShape::Sequence
        } else {
            PathShape::File
        },
        optional: false,
    }
}

/// A cache that was never baked is made again on demand.
const fn cache_folder(is_baked: bool) -> Use {
    Use {
        kind: Cache,
        shape: PathShape::Folder,
        optional: !is_baked,
    }
}

/// For fields whose conditions are not known well enough to call a file missing.
const fn maybe(kind: DependencyKind) -> Use {
    Use {
        kind,
        shape: PathShape::File,
        optional: true,
    }
}

const fn field(
    layout: &'static str,
    name: &'static str,
    usage: fn(Instance<'_>) -> Option<Use>,
) -> PathSource {
    PathSource {
        layout,
        reading: Reading::Field(name, usage),
    }
}

const fn custom(layout: &'static str, read: fn(Instance<'_>, &str, &mut Take<'_>)) -> PathSource {
    PathSource {
        layout,
        reading: Reading::Custom(read),
    }
}

const EXTERNAL_MODE: Option<i64> = Some(1);
const FILE_PATH_SUBTYPE: Option<i64> = Some(1);
const CUSTOM_CAMERA: Option<i64> = Some(3);
const CLIP_SEQUENCE: Option<i64> = Some(1);
pub(crate) const TEXT_IS_EXTERNAL: i64 = 8;
const BRUSH_HAS_ICON: i64 = 1 << 28;
const FLUID_IS_BAKED: i64 = 2;

/// Names are those on disk, which are often older than the ones in Blender's source.
static SOURCES: &[PathSource] = &[
    custom("Library", library),
    custom("Image", image),
    custom("Sequence", strip),
    custom("PointCache", point_cache),
    custom("NodesModifierData", bakes),
    field("bSound", "name", |it| {
        (!is_packed(it) && it.address("sample.packedfile") == 0).then_some(file(Sound))
    }),
    field("VFont", "name", |it| {
        (!is_packed(it) && it.short_text("name")? != "<builtin>").then_some(file(Font))
    }),
    field("MovieClip", "name", |it| {
        Some(if it.int("source") == CLIP_SEQUENCE {
            numbered(Image, true)
        } else {
            file(Movie)
        })
    }),
    field("CacheFile", "filepath", |it| {
        Some(numbered(Cache, it.has_bits("is_sequence", !0)))
    }),
    field("CacheFileLayer", "filepath", |_| Some(file(Cache))),
    field("Volume", "filepath", |it| {
        (!is_packed(it)).then(|| numbered(Cache, it.has_bits("is_sequence", !0)))
    }),
    field("CustomDataExternal", "filename", |_| Some(file(Cache))),
    field("MeshCacheModifierData", "filepath", |_| Some(file(Cache))),
    field("OceanModifierData", "cachepath", |it| {
        it.has_bits("cached", !0).then_some(cache_folder(true))
    }),
    field("FluidDomainSettings", "cache_directory", |it| {
        Some(cache_folder(it.has_bits("cache_flag", FLUID_IS_BAKED)))
    }),
    field("FluidsimSettings", "surfdataPath", |_| {
        Some(cache_folder(false))
    }),
    field("NodeShaderTexIES", "filepath", |it| {
        (it.int("mode") == EXTERNAL_MODE).then_some(file(Other))
    }),
    field("NodeShaderScript", "filepath", |it| {
        (it.int("mode") == EXTERNAL_MODE).then_some(file(Script))
    }),
    field("Camera", "custom_filepath", |it| {
        (it.int("type") == CUSTOM_CAMERA && it.int("custom_mode") == EXTERNAL_MODE)
            .then_some(file(Script))
    }),
    field("bNodeSocketValueString", "value", imported),
    field("Text", "name", |it| {
        it.has_bits("flags", TEXT_IS_EXTERNAL)
            .then_some(file(Script))
    }),
    field("VoxelData", "source_path", |it| {
        matches!(it.int("file_format"), Some(0..=2)).then_some(maybe(Cache))
    }),
    field("Brush", "icon_filepath", |it| {
        it.has_bits("flag", BRUSH_HAS_ICON).then_some(maybe(Image))
    }),
    field("bGameActuator", "filename", |it| {
        matches!(it.int("type"), Some(0 | 1)).then_some(maybe(Other))
    }),
];

pub(crate) fn source_for(layout: &str) -> Option<&'static PathSource> {
    SOURCES.iter().find(|source| source.layout == layout)
}

impl PathSource {
    pub(crate) fn read(&self, instance: Instance<'_>, file_name: &str, take: &mut Take<'_>) {
        match self.reading {
            Reading::Field(name, usage) => {
                _ = take(
                    usage(instance).and_then(|usage| stored_in(instance, name, usage)),
                    0,
                )
            }
            Reading::Custom(read) => read(instance, file_name, take),
        }
    }
}

fn is_packed(instance: Instance<'_>) -> bool {
    instance.address("packedfile") != 0 || instance.address("packedfiles.first") != 0
}

fn stored_in(instance: Instance<'_>, field: &str, usage: Use) -> Option<Dependency> {
    Some(dependency(
        instance.short_text(field)?.into_owned(),
        instance.span_of(field),
        usage,
    ))
}

fn dependency(
    path: String,
    span: Span,
    Use {
        kind,
        shape,
        optional,
    }: Use,
) -> Dependency {
    // `//` stands for the file's folder. The `./` keeps `///x` from being taken for an absolute path.
    let mut lookup = path.strip_prefix("//").map_or_else(
        || PathLookup::file(&path),
        |relative| PathLookup::file(&format!("./{relative}")),
    );
    lookup.shape = shape;
    let mut dependency = Dependency::new(path, kind, span, Lookup::Path(lookup));
    dependency.optional = optional;
    dependency
}

fn imported(socket: Instance<'_>) -> Option<Use> {
    let path = socket
        .short_text("value")
        .filter(|_| socket.int("subtype") == FILE_PATH_SUBTYPE)?
        .to_ascii_lowercase();
    Some(file(
        if [".obj", ".ply", ".stl"]
            .iter()
            .any(|ending| path.ends_with(ending))
        {
            Model
        } else {
            Other
        },
    ))
}

fn library(library: Instance<'_>, _: &str, take: &mut Take<'_>) {
    let is_head = library
        .scope
        .block(0)
        .is_some_and(|head| head.block.data.offset == library.span().offset);
    if !is_head || is_packed(library) || library.address("archive_parent_library") != 0 {
        return;
    }
    let Some(mut dependency) = stored_in(library, "name", file(Library)) else {
        return;
    };
    let placeholders = library
        .scope
        .blocks()
        .filter(|located| located.block.code == Code::PLACEHOLDER);
    let import = |placeholder: Instance<'_>| {
        Some((
            placeholder.short_text("name")?.into_owned(),
            placeholder.span_of("name"),
        ))
    };
    dependency.imports = placeholders
        .filter_map(|located| import(located.instance()?))
        .collect();
    let weight = dependency.imports.iter().map(|(name, _)| name.len()).sum();
    take(Some(dependency), weight);
}

fn image(image: Instance<'_>, _: &str, take: &mut Take<'_>) {
    const USES_VIEWS: i64 = 1 << 14;
    // Up to 2.41 there is no `source`, and every image is a file.
    let usage = match image.int("source").unwrap_or(1) {
        _ if is_packed(image) => return,
        0 | 1 => file(Image),
        2 => numbered(Image, true),
        3 => file(Movie),
        6 => {
            let path = image.short_text("name").unwrap_or_default();
            let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
            let tiles = image
                .list("tiles")
                .filter_map(|tile| tile_name(name, tile.int("tile_number")?));
            let names: Vec<_> = tiles.take_while(|name| take(None, name.len())).collect();
            Use {
                shape: if names.is_empty() {
                    PathShape::File
                } else {
                    PathShape::Tiles(names)
                },
                ..file(Image)
            }
        }
        _ => return,
    };
    if take(stored_in(image, "name", usage), 0) && image.has_bits("flag", USES_VIEWS) {
        _ = image
            .list("views")
            .all(|view| take(stored_in(view, "filepath", maybe(Image)), 1));
    }
}

/// The file name of one UDIM tile. Before Blender 3.1 the stored name is that of a tile, with no token.
fn tile_name(pattern: &str, number: i64) -> Option<String> {
    let index = number
        .checked_sub(1001)
        .filter(|index| (0..1000).contains(index))?;
    if pattern.contains("<UVTILE>") {
        return Some(pattern.replacen(
            "<UVTILE>",
            &format!("u{}_v{}", index % 10 + 1, index / 10 + 1),
            1,
        ));
    }
    if pattern.contains("<UDIM>") {
        return Some(pattern.replacen("<UDIM>", &number.to_string(), 1));
    }
    let stored = pattern
        .rsplit(|letter: char| !letter.is_ascii_digit())
        .find(|digits| digits.len() == 4 && digits.starts_with(['1', '2']))?;
    let (before, after) = pattern.rsplit_once(stored)?;
    Some(format!("{before}{number}{after}"))
}

fn strip(strip: Instance<'_>, _: &str, take: &mut Take<'_>) {
    let (kind, most) = match strip.int("type") {
        Some(0) => (Image, usize::MAX),
        Some(3) => (Movie, 1),
        _ => return,
    };
    let folder = strip.short_text("strip.dir").unwrap_or_default();
    let separator = if folder.is_empty() || folder.ends_with(['/', '\\']) {
        ""
    } else {
        "/"
    };
    _ = strip.array("strip.stripdata").take(most).all(|element| {
        let path = element
            .short_text("name")
            .map(|name| format!("{folder}{separator}{name}"));
        take(
            path.map(|path| dependency(path, element.span_of("name"), file(kind))),
            1,
        )
    });
}

fn point_cache(cache: Instance<'_>, file_name: &str, take: &mut Take<'_>) {
    const IS_BAKED: i64 = 1;
    const IS_ON_DISK: i64 = 64;
    const IS_EXTERNAL: i64 = 512;
    if cache.has_bits("flag", IS_EXTERNAL) {
        take(stored_in(cache, "path", cache_folder(true)), 0);
    } else if cache.has_bits("flag", IS_ON_DISK) {
        let name = file_name
            .rsplit(std::path::is_separator)
            .next()
            .unwrap_or_default();
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let usage = cache_folder(cache.has_bits("flag", IS_BAKED));
        take(
            Some(dependency(
                format!("//blendcache_{stem}/"),
                cache.span_of("flag"),
                usage,
            )),
            0,
        );
    }
}

fn bakes(modifier: Instance<'_>, _: &str, take: &mut Take<'_>) {
    const INHERITED: i64 = 0;
    const PACKED: i64 = 1;
    const HAS_OWN_PATH: i64 = 2;
    let default_target = modifier.int("bake_target").unwrap_or(INHERITED);
    let mut uses_default_folder = default_target != PACKED;
    for bake in modifier.array("bakes") {
        let target = bake
            .int("bake_target")
            .filter(|target| *target != INHERITED)
            .unwrap_or(default_target);
        let has_own_path = bake.has_bits("flag", HAS_OWN_PATH);
        uses_default_folder |= target != PACKED && !has_own_path;
        if !take(
            stored_in(bake, "directory", cache_folder(true))
                .filter(|_| target != PACKED && has_own_path),
            1,
        ) {
            return;
        }
    }
    take(
        stored_in(modifier, "simulation_bake_directory", cache_folder(true))
            .filter(|_| uses_default_folder),
        0,
    );
}

#[cfg(test)]
mod tests {
    use super::tile_name;

    #[test]
    fn tiles_are_named_by_token_or_by_the_stored_tile() {
        assert_eq!(tile_name("a.<UDIM>.png", 1012).unwrap(), "a.1012.png");
        assert_eq!(tile_name("a.<UVTILE>.png", 1012).unwrap(), "a.u2_v2.png");
        assert_eq!(tile_name("v2_4k.1001.png", 1002).unwrap(), "v2_4k.1002.png");
        assert_eq!(tile_name("plain.png", 1001), None);
    }
}
