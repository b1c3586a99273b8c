//! From sets of twins to the groups that are reported.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::PathBuf;

use b3dump_core::Arrange;
use b3dump_io::paths;
use foldhash::HashSet;

use super::item::{Identity, Item, Layer};
use super::sieve::{Alike, Digest};

/// Zip's number for a member that is not compressed.
const STORED: u16 = 0;

/// Two or more files that have the same bytes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DuplicateGroup {
    /// The size of each, unpacked.
    pub size: u64,
    /// The SHA-256 of each.
    pub sha256: [u8; 32],
    /// In the order of their paths. None is more of an original than the others.
    pub files: Vec<Duplicate>,
}

/// One file of a [`DuplicateGroup`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Duplicate {
    /// The file or the member that it is, or that it is packed in.
    pub path: PathBuf,
    /// Its name within `path`, if it is packed in that asset.
    pub packed: Option<String>,
    /// Whether its archive or its asset compresses it, so that it may take less room than its size.
    pub is_compressed: bool,
}

impl DuplicateGroup {
    /// The bytes of all its files but one, unpacked.
    pub fn wasted(&self) -> u64 {
        let copies = self.files.len().saturating_sub(1);
        self.size.saturating_mul(copies as u64)
    }
}

/// The groups, with the most wasted bytes first.
pub(super) fn arrange(mut twins: BTreeMap<Digest, Alike<'_>>) -> Vec<DuplicateGroup> {
    for alike in twins.values_mut() {
        alike.arrange_by_key(|item| {
            let position = item.packed().map(|packed| packed.position);
            (paths::bytes(item.input.path()), position)
        });
    }
    // The copy of an archive or an asset is wasted whole, so what is in it must not count again.
    // Archives go first, as they hold assets.
    let archives = copies(&twins, |layer| matches!(layer, Layer::Archive));
    for alike in twins.values_mut() {
        alike.retain(|item| {
            matches!(item.layer, Layer::Archive) || !archives.contains(&item.identity.on_disk())
        });
    }
    let assets = copies(&twins, |layer| matches!(layer, Layer::File));

    let mut groups = Vec::new();
    for (sha256, mut alike) in twins {
        alike.retain(|item| item.packed().is_none() || !assets.contains(&item.identity));
        if let [first, _, ..] = alike.as_slice() {
            groups.push(DuplicateGroup {
                size: first.size,
                sha256,
                files: alike.into_iter().map(duplicate).collect(),
            });
        }
    }
    groups.arrange_by_key(|group| {
        let first = group.files.first();
        let path = first.map(|file| paths::bytes(&file.path).to_vec());
        (Reverse(group.wasted()), path)
    });
    groups
}

/// Of the files of one layer, all but the first of each set.
fn copies(twins: &BTreeMap<Digest, Alike<'_>>, is_layer: fn(&Layer) -> bool) -> HashSet<Identity> {
    let mut copies = HashSet::default();
    for alike in twins.values() {
        let files = alike.iter().filter(|item| is_layer(&item.layer));
        copies.extend(files.skip(1).map(|item| item.identity));
    }
    copies
}

fn duplicate(item: &Item<'_>) -> Duplicate {
    let member = item.input.member();
    let packed = item.packed();
    Duplicate {
        path: item.input.path().to_owned(),
        packed: packed.map(|packed| packed.name.clone()),
        is_compressed: member.is_some_and(|member| member.method() != STORED)
            || packed.is_some_and(|packed| packed.is_compressed),
    }
}
