//! Telling which files are the same, while reading as little as possible.
//!
//! A size, an archive's CRC and the first bytes can each show that a file has no twin, and are
//! asked in the order of their cost. Only SHA-256 of all bytes makes two files twins.

use std::collections::BTreeMap;

use b3dump_core::{Arrange, Document, Report};
use b3dump_io::release_pages;
use b3dump_media::{Content, FIRST_BYTES, Stub};
use foldhash::HashMap;
use sha2::{Digest as _, Sha256};

use super::item::{Item, START_LENGTH, fingerprint};
use super::packed;
use super::search::{DuplicateSearch, Uncompared, failure_of};
use crate::admission::Admission;
use crate::failure::{Failure, Status};
use crate::rules::reading::CHANGED_WHILE_READ;
use crate::sniff;

/// A smaller file is hashed about as quickly as it is opened a second time.
const LEAST_WORTH_A_LOOK: u64 = 32 << 10;
/// The pages of a mapped file are given back after this many bytes.
const STRETCH: usize = 8 << 20;

pub(super) type Digest = [u8; 32];

/// Files that nothing has told apart so far.
pub(super) type Alike<'run> = Vec<&'run Item<'run>>;

/// The sets of two or more files that have the same bytes.
pub(super) fn twins<'run>(
    search: &DuplicateSearch<'_>,
    items: &'run [Item<'run>],
    uncompared: &mut Vec<Uncompared>,
) -> BTreeMap<Digest, Alike<'run>> {
    let mut to_look_at = Vec::new();
    let mut to_hash = Vec::new();
    for same_size in split(items.iter().map(|item| (item.size, item))) {
        let crcs: Option<Vec<_>> = same_size.iter().map(|item| item.crc()).collect();
        if let Some(crcs) = crcs {
            let crcs = crcs.into_iter().map(u64::from);
            to_hash.extend(split(crcs.zip(same_size)).concat());
        } else if same_size.iter().any(|item| item.size < LEAST_WORTH_A_LOOK) {
            to_hash.extend(same_size);
        } else {
            to_look_at.extend(same_size);
        }
    }
    to_hash.extend(with_shared_start(search, &to_look_at, uncompared));

    let mut twins = by_digest(search, to_hash, uncompared);
    twins.retain(|_, alike| alike.len() > 1);
    twins
}

/// The sets of two or more that have one key.
fn split<'run>(keyed: impl Iterator<Item = (u64, &'run Item<'run>)>) -> Vec<Alike<'run>> {
    let mut sets = BTreeMap::<u64, Alike<'run>>::new();
    for (key, item) in keyed {
        sets.entry(key).or_default().push(item);
    }
    sets.into_values().filter(|set| set.len() > 1).collect()
}

/// Those of `items` that start as another of their size does.
fn with_shared_start<'run>(
    search: &DuplicateSearch<'_>,
    items: &[&'run Item<'run>],
    uncompared: &mut Vec<Uncompared>,
) -> Alike<'run> {
    let results = search.stage(items, &|item, _| match item.packed() {
        Some(packed) => Ok(packed.fingerprint),
        None => {
            let start = search.folders.start(item.input.path(), START_LENGTH);
            Ok(fingerprint(&start.map_err(failure_of)?.bytes))
        }
    });
    let mut keyed = Vec::new();
    for (item, result) in items.iter().zip(results) {
        match result {
            // Two that get one key by chance are only hashed for nothing.
            Ok(fingerprint) => keyed.push((fingerprint ^ item.size, *item)),
            Err(failure) => uncompared.push(Uncompared::new(item.input, failure)),
        }
    }
    split(keyed.into_iter()).concat()
}

fn by_digest<'run>(
    search: &DuplicateSearch<'_>,
    mut items: Alike<'run>,
    uncompared: &mut Vec<Uncompared>,
) -> BTreeMap<Digest, Alike<'run>> {
    // An asset is opened once for all its packed files, and an archive is read from its front.
    items.arrange_by_key(|item| (item.identity, item.packed().is_some()));
    let is_one_job = |a: &&Item<'_>, b: &&Item<'_>| {
        a.identity == b.identity && a.packed().is_some() && b.packed().is_some()
    };
    let jobs: Vec<_> = items.chunk_by(is_one_job).collect();
    let results = search.stage(&jobs, &|job, admission| match job {
        [file] if file.packed().is_none() => hash_file(search, file, admission),
        _ => hash_packed(search, job, admission),
    });

    let mut twins = BTreeMap::<Digest, Alike<'run>>::new();
    for result in results {
        match result {
            Ok(hashed) => {
                for (digest, item) in hashed {
                    twins.entry(digest).or_default().push(item);
                }
            }
            Err(fault) => uncompared.push(*fault),
        }
    }
    twins
}

/// What one job makes of its files. One that is none of our business is left out.
type Hashed<'run> = Result<Vec<(Digest, &'run Item<'run>)>, Box<Uncompared>>;

fn hash_file<'run>(
    search: &DuplicateSearch<'_>,
    item: &'run Item<'run>,
    admission: &Admission<'_>,
) -> Hashed<'run> {
    let input = item.input;
    let fault = |failure| Box::new(Uncompared::new(input, failure));
    admission.reserve(input.memory());
    if search.examiner.passes_over(input) {
        return Ok(Vec::new());
    }
    let loaded = input.load(search.examiner.io);
    let loaded = loaded.map_err(|obstacle| fault(failure_of(obstacle)))?;
    if let Some(damage) = loaded.damage() {
        return Err(fault(Failure::damaged(damage)));
    }

    let bytes = loaded.bytes();
    let start = bytes.get(..FIRST_BYTES).unwrap_or(bytes);
    match b3dump_media::identify(start, item.size) {
        Content::Stub(Stub::LfsPointer | Stub::AnnexPointer) => {
            let (rule, reason) = sniff::describe(bytes);
            return Err(fault(Failure::new(Status::Unsupported, rule, reason)));
        }
        Content::Stub(Stub::ResourceFork | Stub::SymlinkText) => return Ok(Vec::new()),
        _ => {}
    }
    let digest = digest_of(bytes);
    if loaded.has_changed() || bytes.len() as u64 != item.size {
        let reason = "the file changed while it was being read";
        return Err(fault(Failure::unreadable(&CHANGED_WHILE_READ, reason)));
    }
    Ok(vec![(digest, item)])
}

/// All of `items` are packed in one asset.
fn hash_packed<'run>(
    search: &DuplicateSearch<'_>,
    items: &[&'run Item<'run>],
    admission: &Admission<'_>,
) -> Hashed<'run> {
    let Some(asset) = items.first().map(|item| item.input) else {
        return Ok(Vec::new());
    };
    let mut by_position = HashMap::default();
    for item in items {
        by_position.extend(item.packed().map(|packed| (packed.position, *item)));
    }
    let mut hashed = Vec::new();
    let read = |document: &dyn Document, _: &Report| {
        packed::for_each(document, &mut |position, _, bytes| {
            if let Some(item) = by_position.get(&position) {
                hashed.push((digest_of(bytes), *item));
            }
        });
    };
    let examined = search.examiner.open(asset, admission, read);
    match examined.map(|examined| examined.result) {
        Some(Err(failure)) => Err(Box::new(Uncompared::new(asset, failure))),
        _ => Ok(hashed),
    }
}

fn digest_of(bytes: &[u8]) -> Digest {
    let mut hasher = Sha256::new();
    for stretch in bytes.chunks(STRETCH) {
        hasher.update(stretch);
        release_pages(stretch);
    }
    hasher.finalize().into()
}
