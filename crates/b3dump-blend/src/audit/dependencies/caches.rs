//! Caches: what simulations and modifiers keep on disk.

use b3dump_core::DependencyKind::Cache;
use b3dump_core::PathShape;

use super::collector::{Collector, Usage, is_packed};
use crate::data::Instance;

// The bits of `PointCache.flag`.
const PTCACHE_BAKED: i64 = 1;
const PTCACHE_DISK_CACHE: i64 = 1 << 6;
const PTCACHE_EXTERNAL: i64 = 1 << 9;

/// In `FluidDomainSettings.cache_flag`.
const FLUID_DOMAIN_BAKED_DATA: i64 = 1 << 1;

// The values of `bake_target`, in a nodes modifier and in each of its bakes.
const BAKE_TARGET_INHERIT: i64 = 0;
const BAKE_TARGET_PACKED: i64 = 1;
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

pub(super) fn ocean(modifier: Instance<'_>) -> Option<Usage> {
    modifier.is_on("cached").then_some(BAKED_FOLDER)
}

pub(super) fn fluid(domain: Instance<'_>) -> Option<Usage> {
    let is_baked = domain.has_bits("cache_flag", FLUID_DOMAIN_BAKED_DATA);
    Some(folder(is_baked))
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

pub(super) fn point_cache(cache: Instance<'_>, collector: &mut Collector<'_>) {
    if cache.has_bits("flag", PTCACHE_EXTERNAL) {
        collector.add_field(cache, "path", BAKED_FOLDER);
    } else if cache.has_bits("flag", PTCACHE_DISK_CACHE) {
        // `path` is dormant then. The folder is named after the .blend, and stored nowhere.
        let path = format!("//blendcache_{}/", stem(collector.file_name));
        let usage = folder(cache.has_bits("flag", PTCACHE_BAKED));
        collector.add(usage.of_path(path, cache.span_of("flag")));
    }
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
    let default_target = modifier.int("bake_target").unwrap_or(BAKE_TARGET_INHERIT);
    let mut uses_default_folder = default_target != BAKE_TARGET_PACKED;
    for bake in modifier.array("bakes") {
        let target = match bake.int("bake_target") {
            None | Some(BAKE_TARGET_INHERIT) => default_target,
            Some(own_target) => own_target,
        };
        if target != BAKE_TARGET_PACKED {
            if bake.has_bits("flag", BAKE_CUSTOM_PATH) {
                collector.add_field(bake, "directory", BAKED_FOLDER);
            } else {
                uses_default_folder = true;
            }
        }
        if !collector.count_item() {
            return;
        }
    }
    if uses_default_folder {
        collector.add_field(modifier, "simulation_bake_directory", BAKED_FOLDER);
    }
}
