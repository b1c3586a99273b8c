//! Caches: what simulations and modifiers keep on disk.

use std::fmt::Write;
use std::ops::RangeInclusive;

use b3dump_core::DependencyKind::Cache;
use b3dump_core::{Dependency, FilePattern, Lookup, PathShape, until_nul};

use super::collector::{Collector, Usage, is_packed};
use super::storage::Note;
use crate::container::Code;
use crate::data::Instance;

// The bits of `PointCache.flag`.
const PTCACHE_BAKED: i64 = 1;
const PTCACHE_DISK_CACHE: i64 = 1 << 6;
const PTCACHE_EXTERNAL: i64 = 1 << 9;

/// The versions that could keep the point cache of smoke as OpenVDB.
const SMOKE_AS_VDB: RangeInclusive<u32> = 277..=281;

// The bits of `FluidDomainSettings.cache_flag`.
const FLUID_DOMAIN_BAKED_DATA: i64 = 1 << 1;
const FLUID_DOMAIN_BAKED_MESH: i64 = 1 << 5;
/// In `FluidDomainSettings.flags`.
const FLUID_DOMAIN_USE_MESH: i64 = 1 << 9;
/// A `FluidDomainSettings.type`.
const FLUID_DOMAIN_TYPE_LIQUID: i64 = 1;
/// A `FluidDomainSettings.cache_type`: it is simulated as it plays.
const FLUID_DOMAIN_CACHE_REPLAY: i64 = 0;

// The values of `bake_target`, in a nodes modifier and in each of its bakes.
const BAKE_TARGET_INHERIT: i64 = 0;
const BAKE_TARGET_PACKED: i64 = 1;
const BAKE_TARGET_DISK: i64 = 2;
/// In `NodesModifierBake.flag`.
const BAKE_CUSTOM_PATH: i64 = 1 << 1;

// The values of `VoxelData.file_format` that read one file.
const TEX_VD_BLENDERVOXEL: i64 = 0;
const TEX_VD_RAW_8BIT: i64 = 1;
const TEX_VD_RAW_16BIT: i64 = 2;

const BAKED_FOLDER: Usage = Usage {
    kind: Cache,
    shape: PathShape::Folder,
    optional: false,
};

/// A cache that was never baked is made again on demand.
const UNBAKED_FOLDER: Usage = Usage {
    kind: Cache,
    shape: PathShape::Folder,
    optional: true,
};

const fn folder(is_baked: bool) -> Usage {
    if is_baked {
        BAKED_FOLDER
    } else {
        UNBAKED_FOLDER
    }
}

/// For a struct that is there only if its file is read.
pub(super) fn always(_holder: Instance<'_>) -> Option<Usage> {
    Some(Usage::file(Cache))
}

/// An Alembic or USD file.
pub(super) fn cache_file(holder: Instance<'_>) -> Option<Usage> {
    if holder.is_on("is_sequence") {
        Some(Usage::sequence(Cache))
    } else {
        Some(Usage::file(Cache))
    }
}

pub(super) fn volume(volume: Instance<'_>) -> Option<Usage> {
    if is_packed(volume) {
        return None;
    }
    cache_file(volume)
}

/// Adds a folder. Unless it is optional, it must hold a file from `start` to `end`.
fn add_folder(folder: Option<Dependency>, start: &str, end: &str, collector: &mut Collector<'_>) {
    let Some(mut folder) = folder else { return };
    if !folder.optional
        && let Lookup::Path(lookup) = &mut folder.lookup
    {
        collector.memory.add(start.len() + end.len());
        let files = FilePattern::new(start, end, folder.span);
        lookup.contents.push(files);
    }
    collector.add(folder);
}

pub(super) fn ocean(modifier: Instance<'_>, collector: &mut Collector<'_>) {
    if modifier.is_on("cached") {
        let folder = BAKED_FOLDER.of_field(modifier, "cachepath");
        add_folder(folder, "disp_", ".exr", collector);
    }
}

pub(super) fn fluid(domain: Instance<'_>, collector: &mut Collector<'_>) {
    let is_baked = domain.has_bits("cache_flag", FLUID_DOMAIN_BAKED_DATA)
        && domain.int("cache_type") != Some(FLUID_DOMAIN_CACHE_REPLAY);
    // A liquid is shown by its mesh, if it has one.
    let shows_mesh = domain.int("type") == Some(FLUID_DOMAIN_TYPE_LIQUID)
        && domain.has_bits("flags", FLUID_DOMAIN_USE_MESH)
        && domain.has_bits("cache_flag", FLUID_DOMAIN_BAKED_MESH);
    let start = if shows_mesh { "mesh/" } else { "data/" };
    let folder = folder(is_baked).of_field(domain, "cache_directory");
    add_folder(folder, start, "", collector);
}

/// The older fluid simulator, whose folder may or may not have been baked to.
pub(super) fn old_fluid(_settings: Instance<'_>) -> Option<Usage> {
    Some(UNBAKED_FOLDER)
}

pub(super) fn voxels(texture: Instance<'_>) -> Option<Usage> {
    match texture.int("file_format")? {
        TEX_VD_BLENDERVOXEL | TEX_VD_RAW_8BIT | TEX_VD_RAW_16BIT => {
            Some(Usage::optional_file(Cache))
        }
        _ => None,
    }
}

/// The files of a point cache are called `NAME_FRAME_INDEX.bphys`.
pub(super) fn point_cache(cache: Instance<'_>, collector: &mut Collector<'_>) {
    let own_name = cache.short_text("name").map(String::from);
    let (folder, name) = if cache.has_bits("flag", PTCACHE_EXTERNAL) {
        let folder = BAKED_FOLDER.of_field(cache, "path");
        (folder, own_name.or(Some(String::new())))
    } else if cache.has_bits("flag", PTCACHE_DISK_CACHE) {
        // `path` is dormant then. The folder is named after the .blend, and stored nowhere.
        let path = format!("//blendcache_{}/", stem(collector.file_name));
        let usage = folder(cache.has_bits("flag", PTCACHE_BAKED));
        let folder = usage.of_path(path, cache.span_of("flag"));
        collector.note(folder.span, Note::Implied);
        (Some(folder), own_name.or_else(|| object_name_in_hex(cache)))
    } else {
        return;
    };
    let start = name.map(|name| name + "_").unwrap_or_default();
    let end = match cache.int("index") {
        _ if SMOKE_AS_VDB.contains(&cache.scope.header.version) => String::new(),
        Some(index @ 0..) => format!("_{index:02}.bphys"),
        _ => ".bphys".into(),
    };
    add_folder(folder, &start, &end, collector);
}

/// What a cache without a name is called, if it belongs to an object.
fn object_name_in_hex(cache: Instance<'_>) -> Option<String> {
    let head = cache.scope.head()?;
    if head.block.code != Code::OBJECT {
        return None;
    }
    let stored = until_nul(cache.scope.sdna?.id_name?.slice(head.data()));
    let mut hex = String::new();
    for byte in stored.get(Code::ID_LETTERS..)? {
        _ = write!(hex, "{byte:02X}");
    }
    Some(hex)
}

/// The name of a file on this system, without its folder and its extension.
fn stem(path: &str) -> &str {
    let mut parts = path.rsplit(std::path::is_separator);
    let name = parts.next().unwrap_or_default();
    match name.rsplit_once('.') {
        Some((stem, _)) => stem,
        None => name,
    }
}

/// Each bake of a geometry nodes modifier is packed, or in its own folder, or in the modifier's.
pub(super) fn bakes(modifier: Instance<'_>, collector: &mut Collector<'_>) {
    const SHARED_FOLDER: &str = "simulation_bake_directory";
    let mut has_bakes = false;
    for bake in modifier.array("bakes") {
        has_bakes = true;
        // Whatever the bake's target is, Blender looks on disk unless it has packed data.
        if !bake.has_pointer("packed") {
            let usage = folder(was_baked_to_disk(bake, modifier));
            if bake.has_bits("flag", BAKE_CUSTOM_PATH) {
                let folder = usage.of_field(bake, "directory");
                add_folder(folder, "meta/", ".json", collector);
            } else {
                let start = format!("{}/meta/", bake.int("id").unwrap_or(0));
                let folder = usage.of_field(modifier, SHARED_FOLDER);
                add_folder(folder, &start, ".json", collector);
            }
        }
        if !collector.count_item() {
            return;
        }
    }
    if !has_bakes && modifier.int("bake_target") != Some(BAKE_TARGET_PACKED) {
        collector.add_field(modifier, SHARED_FOLDER, UNBAKED_FOLDER);
    }
}

/// Before 4.3 there is no size, and nothing in the file tells. The size stays when a bake is
/// deleted in Blender, so a deleted bake can't be told from a lost one.
fn was_baked_to_disk(bake: Instance<'_>, modifier: Instance<'_>) -> bool {
    let target = match bake.int("bake_target") {
        None | Some(BAKE_TARGET_INHERIT) => modifier.int("bake_target"),
        own_target => own_target,
    };
    target == Some(BAKE_TARGET_DISK) && bake.is_on("bake_size")
}
