//! Listing each file once, with its size. Only assets that may have packed files are read.

use std::fs::{self, Metadata};
use std::io;
use std::path::Path;

use b3dump_core::Arrange;
use b3dump_io::Input;
use foldhash::HashSet;

use super::item::{Identity, Item, Layer};
use super::packed;
use super::search::{DuplicateSearch, Uncompared, failure_of};
use crate::failure::Failure;
use crate::rules::reading::UNREADABLE;

/// What the file system says of an input.
struct Measured {
    identity: Identity,
    size: u64,
    is_link: bool,
}

/// The files that aren't empty, each under one of its names. Those packed in one asset are neighbours.
pub(super) fn list<'run>(
    search: &DuplicateSearch<'_>,
    inputs: &'run [Input],
    archives: &'run [Input],
    uncompared: &mut Vec<Uncompared>,
) -> Vec<Item<'run>> {
    let mut items = distinct(search, inputs, uncompared);
    let mut packed = packed_in(search, &items, uncompared);
    for mut archive in distinct(search, archives, uncompared) {
        archive.layer = Layer::Archive;
        items.push(archive);
    }
    items.append(&mut packed);
    items
}

/// Hard links, symbolic links and paths that overlap lead to one file, which wastes nothing.
fn distinct<'run>(
    search: &DuplicateSearch<'_>,
    inputs: &'run [Input],
    uncompared: &mut Vec<Uncompared>,
) -> Vec<Item<'run>> {
    let mut all = Vec::new();
    let results = search.stage(inputs, &|input, _| measure(input));
    for (input, result) in inputs.iter().zip(results) {
        match result {
            Ok(measured) => all.push((input, measured)),
            Err(failure) => uncompared.push(Uncompared::new(input, failure)),
        }
    }
    // A file goes by its own name rather than by a link's.
    all.arrange_by_key(|(_, measured)| measured.is_link);

    let mut seen = HashSet::default();
    let mut items = Vec::new();
    for (input, measured) in all {
        if measured.size > 0 && seen.insert(measured.identity) {
            items.push(Item {
                input,
                layer: Layer::File,
                size: measured.size,
                identity: measured.identity,
            });
        }
    }
    items
}

fn measure(input: &Input) -> Result<Measured, Failure> {
    if let Some(obstacle) = input.obstacle() {
        return Err(failure_of(obstacle.clone()));
    }
    let only_once = || Failure::unreadable(&UNREADABLE, "only a regular file can be compared");
    if input.is_stdin() {
        return Err(only_once());
    }
    let refused = |error: io::Error| failure_of(error.into());
    let path = input.archive().unwrap_or(input.path());
    let mut metadata = fs::symlink_metadata(path).map_err(refused)?;
    let is_link = metadata.is_symlink();
    if is_link {
        metadata = fs::metadata(path).map_err(refused)?;
    }
    if !metadata.is_file() {
        return Err(only_once());
    }
    let member = input.member();
    Ok(Measured {
        identity: Identity {
            file: file_number(path, &metadata),
            member: member.map(|member| member.offset()),
        },
        size: member.map_or(metadata.len(), |member| member.size() as u64),
        is_link,
    })
}

#[cfg(unix)]
fn file_number(_: &Path, metadata: &Metadata) -> (u64, u64) {
    use std::os::unix::fs::MetadataExt;
    (metadata.dev(), metadata.ino())
}

/// Without inodes, the real path must do. It doesn't tell hard links.
#[cfg(not(unix))]
fn file_number(path: &Path, metadata: &Metadata) -> (u64, u64) {
    use std::hash::{DefaultHasher, Hash, Hasher};
    let mut hasher = DefaultHasher::new();
    let real = path.canonicalize();
    real.as_deref().unwrap_or(path).hash(&mut hasher);
    (metadata.len(), hasher.finish())
}

fn packed_in<'run>(
    search: &DuplicateSearch<'_>,
    files: &[Item<'run>],
    uncompared: &mut Vec<Uncompared>,
) -> Vec<Item<'run>> {
    let mut assets = Vec::from_iter(files);
    assets.retain(|file| packed::may_have_any(search, file.input));
    let results = search.stage(&assets, &|asset, admission| {
        packed::list(search, asset.input, admission)
    });

    let mut items = Vec::new();
    for (asset, contents) in assets.iter().zip(results) {
        if let Some(failure) = contents.failure {
            uncompared.push(Uncompared::new(asset.input, failure));
        }
        for packed in contents.files {
            items.push(Item {
                input: asset.input,
                size: packed.size,
                layer: Layer::Packed(Box::new(packed)),
                identity: asset.identity,
            });
        }
    }
    items
}
