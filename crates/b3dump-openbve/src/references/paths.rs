//! How openBVE finds a file by a path.

use b3dump_core::PathLookup;

/// The most levels that one run of dots is taken to climb.
const MOST_LEVELS: usize = 64;
/// Parts the paths of a list, of which the first that is there counts.
const OR_ELSE: &str = "??";

/// What is tried, in order, for an object that is named without an extension.
const OBJECT_EXTENSIONS: [&str; 8] = [
    "x", "csv", "b3d", "obj", "l3dobj", "l3dgrp", "s", "animated",
];

const OBJECT_FORMATS: &[(&str, &str)] = &[
    ("b3d", "openbve"),
    ("csv", "openbve"),
    ("animated", "openbve-animated"),
    ("x", "directx"),
    ("obj", "wavefront"),
];

/// The lookup of a file that is not read further.
pub(crate) fn plain(path: &str) -> PathLookup {
    let mut lookup = PathLookup::file("");
    lookup.ignores_case = true;
    // Few paths have choices, and setting up the search for them takes longer than all the rest.
    if !path.contains('?') {
        lookup.path = relative(path.trim());
        return lookup;
    }
    let mut choices = path.split(OR_ELSE).map(|choice| relative(choice.trim()));
    lookup.path = choices.next().unwrap_or_default();
    lookup.alternatives = choices.collect();
    lookup
}

/// The lookup of an object, whose extension may be left out.
pub(crate) fn object(path: &str) -> PathLookup {
    let mut lookup = exact_object(path);
    add_extensions(&mut lookup, &OBJECT_EXTENSIONS);
    lookup
}

/// The lookup of an object that must be named in full, as everywhere but in a route.
pub(crate) fn exact_object(path: &str) -> PathLookup {
    let mut lookup = plain(path);
    lookup.read_as = OBJECT_FORMATS;
    lookup
}

/// The lookup of an image.
pub(crate) fn image(path: &str) -> PathLookup {
    plain(path)
}

/// The lookup of a sound.
pub(crate) fn sound(path: &str) -> PathLookup {
    plain(path)
}

/// Lets `lookup` try each of `extensions`, if its last choice has none.
pub(crate) fn add_extensions(lookup: &mut PathLookup, extensions: &[&str]) {
    let last = lookup.alternatives.last().unwrap_or(&lookup.path).clone();
    let name = last.rsplit('/').next().unwrap_or_default();
    if name.contains('.') {
        return;
    }
    for extension in extensions {
        lookup.alternatives.push(format!("{last}.{extension}"));
    }
}

/// The first character for which openBVE refuses `path`.
pub(crate) fn illegal_character(path: &str) -> Option<char> {
    let mut characters = path.split(OR_ELSE).flat_map(str::chars);
    characters.find(|character| is_illegal(*character))
}

/// The last part of `path` if it is absolute, or else all of it. Exporters write the paths of the
/// author's machine, and openBVE looks for those files beside the object.
pub(crate) fn without_root(path: &str) -> &str {
    match path.as_bytes() {
        [b'/' | b'\\', ..] | [_, b':', b'/' | b'\\', ..] => {
            path.rsplit(['/', '\\']).next().unwrap_or(path)
        }
        _ => path,
    }
}

/// Whether openBVE refuses a path with `character`. The colon rules out drive letters too.
pub(crate) fn is_illegal(character: char) -> bool {
    matches!(
        character,
        ':' | '*' | '?' | '"' | '<' | '>' | '|' | '\0'..' '
    )
}

/// `path` as openBVE follows it, written with `/` and `..`.
fn relative(path: &str) -> String {
    let mut relative = String::with_capacity(path.len() + 1);
    for part in path.split(['/', '\\']) {
        if part.bytes().all(|byte| byte == b'.') {
            // Each dot after the first climbs a level, so `...` is two up. An empty part climbs
            // none, so a leading slash means nothing.
            let levels = part.len().saturating_sub(1).min(MOST_LEVELS);
            relative.extend(std::iter::repeat_n("../", levels));
        } else {
            relative.push_str(part);
            relative.push('/');
        }
    }
    relative.pop();
    relative
}
