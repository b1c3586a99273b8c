//! Where a stored path leads.

use b3dump_core::{Dependency, Lookup, PathLookup, Relink};

/// How a lookup starts that counts from the folder of the .blend.
const OWN_FOLDER: &str = "./";

/// The lookup of a path as Blender stores it.
pub(crate) fn lookup(stored: &str) -> PathLookup {
    // `//` stands for the file's folder. The `./` keeps `///x` from being taken as absolute.
    if let Some(relative) = stored.strip_prefix("//") {
        return PathLookup::file(&format!("{OWN_FOLDER}{relative}"));
    }
    let mut lookup = PathLookup::file(stored);
    lookup.from_working_directory = root(&lookup.path).is_empty();
    lookup
}

/// How Blender stores the path of a lookup.
pub(crate) fn stored(path: &str) -> String {
    match path.strip_prefix(OWN_FOLDER) {
        Some(relative) => format!("//{relative}"),
        None if path == "." => "//".into(),
        None if root(path).is_empty() => format!("//{path}"),
        None => path.into(),
    }
}

/// How data from `library` must store `path`, if there is a way from the one to the other. Both
/// are as the file stores them, and start with `//`.
pub(crate) fn seen_from(library: &str, path: &str) -> Option<String> {
    if !library.starts_with("//") || !path.starts_with("//") {
        return None;
    }
    let library = normalized(&lookup(library).path);
    let target = normalized(&lookup(path).path);
    let (folder, _) = library.rsplit_once('/')?;
    let way = Relink::way_between(folder, &target)?;
    let is_folder = path.ends_with('/') && !way.is_empty();
    Some(format!("//{way}{}", if is_folder { "/" } else { "" }))
}

/// Makes `//` in `dependency` stand for the folder of the library that is stored as `library`.
pub(crate) fn rebase(dependency: &mut Dependency, library: &str) {
    if let Lookup::Path(own) = &mut dependency.lookup
        && !own.from_working_directory
        && let Some(relative) = own.path.strip_prefix(OWN_FOLDER)
    {
        let library = lookup(library);
        let folder = library.path.trim_end_matches(|letter| letter != '/');
        own.path = normalized(&format!("{folder}{relative}"));
        own.from_working_directory = library.from_working_directory;
    }
}

/// A text that is the same for two dependencies if Blender takes them for the same file.
pub(crate) fn location(dependency: &Dependency) -> String {
    match &dependency.lookup {
        Lookup::Path(lookup) if !lookup.from_working_directory => normalized(&lookup.path),
        _ => dependency.path.clone(),
    }
}

/// The start of an absolute path: a drive, a root, or the two slashes of a network share.
fn root(path: &str) -> &str {
    let length = match path.as_bytes() {
        [drive, b':', b'/', ..] if drive.is_ascii_alphabetic() => "C:/".len(),
        [drive, b':', ..] if drive.is_ascii_alphabetic() => "C:".len(),
        [b'/', b'/', ..] => "//".len(),
        [b'/', ..] => "/".len(),
        _ => 0,
    };
    path.get(..length).unwrap_or_default()
}

/// Takes out `.` and `..` without asking the disk, as Blender does. The folder of a packed library
/// need not exist.
fn normalized(path: &str) -> String {
    let root = root(path);
    let mut names = Vec::new();
    for name in path.strip_prefix(root).unwrap_or(path).split('/') {
        match name {
            "" | "." => {}
            ".." if names.last().is_some_and(|last| *last != "..") => _ = names.pop(),
            _ => names.push(name),
        }
    }
    let start = if root.is_empty() { OWN_FOLDER } else { root };
    format!("{start}{}", names.join("/"))
}
