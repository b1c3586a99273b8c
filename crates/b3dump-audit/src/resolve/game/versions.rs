//! Packs that are called `NAME_VERSION`, as Daemon's are.

use std::cmp::Ordering;
use std::path::{Path, PathBuf};

use b3dump_io::{EntryKind, Folders};
use foldhash::HashMap;

use super::pack::{has_any_extension, is_pack_archive, is_pack_folder};

const VERSIONED: [&str; 2] = ["dpk", "dpkdir"];
/// Puts punctuation after the letters.
const PUNCTUATION_WEIGHT: i32 = 256;

#[derive(Clone)]
pub(super) struct Release {
    pub(super) version: String,
    pub(super) path: PathBuf,
}

/// The packs of one folder, by name.
#[derive(Default)]
pub(super) struct Releases(HashMap<String, Vec<Release>>);

impl Releases {
    /// Those in the folder `place`, or `place` itself if it is a pack.
    pub(super) fn list(folders: &Folders, place: &Path) -> Self {
        let mut releases = Self::default();
        if name_and_version(place).is_some() {
            releases.add(place.to_owned());
            return releases;
        }
        for entry in folders.list(place).entries() {
            let path = place.join(&entry.name);
            let is_pack = match entry.kind {
                EntryKind::File => is_pack_archive(&path),
                EntryKind::Folder => is_pack_folder(&path),
                _ => false,
            };
            if is_pack {
                releases.add(path);
            }
        }
        releases
    }

    fn add(&mut self, path: PathBuf) {
        if let Some((name, version)) = name_and_version(&path) {
            let releases = self.0.entry(name).or_default();
            releases.push(Release { version, path });
        }
    }

    pub(super) fn of(&self, name: &str) -> &[Release] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }
}

/// `None` if `pack` is not called like a pack of this kind. A checksum may follow the version.
pub(super) fn name_and_version(pack: &Path) -> Option<(String, String)> {
    if !has_any_extension(pack, &VERSIONED) {
        return None;
    }
    let stem = pack.file_stem()?.to_string_lossy();
    let mut parts = stem.split('_');
    let name = parts.next()?.to_owned();
    Some((name, parts.next().unwrap_or_default().to_owned()))
}

/// A release may hold only what has changed, and name the one before it for the rest.
pub(super) fn are_releases_of_one_pack(a: &Path, b: &Path) -> bool {
    match (name_and_version(a), name_and_version(b)) {
        (Some((a, _)), Some((b, _))) => a == b,
        _ => false,
    }
}

/// Debian's order of versions: text and numbers take turns, and `~` comes before even the end.
pub(super) fn compare(a: &str, b: &str) -> Ordering {
    let mut a = a.as_bytes();
    let mut b = b.as_bytes();
    while !a.is_empty() || !b.is_empty() {
        let order = take_step(&mut a).cmp(&take_step(&mut b));
        if order.is_ne() {
            return order;
        }
    }
    Ordering::Equal
}

/// Takes some text and the number after it off `rest`, in a form that sorts.
fn take_step(rest: &mut &[u8]) -> (Vec<i32>, u64) {
    let mut weights = Vec::new();
    while let [letter, after @ ..] = *rest
        && !letter.is_ascii_digit()
    {
        weights.push(match letter {
            b'~' => -1,
            _ if letter.is_ascii_alphabetic() => i32::from(*letter),
            _ => i32::from(*letter) + PUNCTUATION_WEIGHT,
        });
        *rest = after;
    }
    // The weight of the text's end.
    weights.push(0);

    let mut number = 0_u64;
    while let [digit @ b'0'..=b'9', after @ ..] = *rest {
        let digit = u64::from(digit - b'0');
        number = number.saturating_mul(10).saturating_add(digit);
        *rest = after;
    }
    (weights, number)
}

#[cfg(test)]
mod tests {
    #[test]
    fn versions_sort_as_debians_do() {
        let rising = ["0.9", "0.10~rc1", "0.10", "0.10a", "0.10.1", "1", "src"];
        for pair in rising.windows(2) {
            assert!(super::compare(pair[0], pair[1]).is_lt(), "{pair:?}");
        }
    }
}
