//! Names that every system can hold, and the ways between them.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

/// Windows has no such characters in a name, and a zip reader may take them for more than that.
const RESERVED: [char; 8] = ['\\', ':', '*', '?', '"', '<', '>', '|'];

/// `name` with each reserved character, and each byte that is not UTF-8, written as in `%3A`.
pub(super) fn portable_name(name: &OsStr) -> String {
    let mut portable = String::new();
    for chunk in name.as_encoded_bytes().utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_ascii_control() || RESERVED.contains(&character) {
                portable += &format!("%{:02X}", u32::from(character));
            } else {
                portable.push(character);
            }
        }
        for byte in chunk.invalid() {
            portable += &format!("%{byte:02X}");
        }
    }
    portable
}

/// `path` with each of its names made portable.
pub(super) fn portable(path: &Path) -> PathBuf {
    let mut portable = PathBuf::new();
    for part in path.components() {
        match part {
            Component::Normal(name) => portable.push(portable_name(name)),
            _ => portable.push(part),
        }
    }
    portable
}

/// The last name of `path`, made portable.
pub(super) fn file_name(path: &Path) -> String {
    portable_name(path.file_name().unwrap_or_default())
}

/// What two paths share if only their capitals differ.
pub(super) fn lower_case(path: &Path) -> String {
    path.to_string_lossy().to_lowercase()
}

/// The folder that holds `path`.
pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// `wood.png` for the first of that name, and `wood-2.png` for the second.
pub(super) fn numbered(name: &str, number: usize) -> String {
    match name.rsplit_once('.') {
        _ if number <= 1 => name.to_owned(),
        Some((stem, extension)) if !stem.is_empty() => format!("{stem}-{number}.{extension}"),
        _ => format!("{name}-{number}"),
    }
}

/// The relative path from `folder` to `target`, with `/` separators. Both are absolute.
pub(super) fn way(folder: &Path, target: &Path) -> String {
    let pairs = folder.components().zip(target.components());
    let shared = pairs.take_while(|(own, other)| own == other).count();
    let mut steps = Vec::new();
    for _ in folder.components().skip(shared) {
        steps.push("..".into());
    }
    for part in target.components().skip(shared) {
        if let Component::Normal(name) = part {
            steps.push(name.to_string_lossy());
        }
    }
    steps.join("/")
}

/// The deepest folder that holds both paths, or is one of them.
pub(super) fn common_folder(one: &Path, other: &Path) -> PathBuf {
    let mut above = one.ancestors();
    let common = above.find(|folder| other.starts_with(folder));
    common.unwrap_or(Path::new("")).to_owned()
}

/// `name` with the capitals of `model`, as far as the two start and end alike.
///
/// `Wood.<UDIM>.PNG` after `wood.1001.png` is `wood.<UDIM>.png`.
pub(super) fn recased(name: &str, model: &str) -> String {
    let is_alike = |own: char, other: char| own.to_lowercase().eq(other.to_lowercase());
    let mut letters: Vec<char> = name.chars().collect();
    for (own, other) in letters.iter_mut().zip(model.chars()) {
        if !is_alike(*own, other) {
            break;
        }
        *own = other;
    }
    for (own, other) in letters.iter_mut().rev().zip(model.chars().rev()) {
        if !is_alike(*own, other) {
            break;
        }
        *own = other;
    }
    letters.into_iter().collect()
}
