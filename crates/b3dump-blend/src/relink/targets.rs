//! What each place of a path is to say.
//!
//! Mostly that is `//` and the new path. But in linked data that was packed, `//` stands for the
//! folder of its archive library. An archive has the path of the library that the data came from,
//! and follows that when it moves. So paths in it must be spelt anew, even to stay where they lead.

use std::collections::BTreeMap;

use b3dump_core::{Dependency, DependencyKind, Lookup, Relink, RelinkError, Span};
use foldhash::HashMap;

use crate::audit::{StoredPath, StoredPaths};
use crate::data::{base_name, paths};

/// The whole path that each place is to hold, as Blender stores one.
pub(super) type Texts = BTreeMap<Span, String>;

/// A stored path, and where it is asked to lead.
struct Target<'file> {
    stored: &'file StoredPath,
    /// As it would be stored outside an archive.
    new_path: Option<String>,
}

pub(super) fn new_texts(
    file: &StoredPaths<'_>,
    changes: &[Relink<'_>],
) -> Result<Texts, RelinkError> {
    let targets = targets(file, changes)?;
    let moved = moved_archives(file, &targets);
    let mut texts = Texts::new();
    for target in &targets {
        let dependency = &target.stored.dependency;
        let archive = target.stored.archive.and_then(|at| file.archives.get(at));
        let new_archive = target.stored.archive.and_then(|at| moved.get(&at));
        let archive_path = new_archive.or(archive.map(|archive| &archive.path));
        let path = match &target.new_path {
            Some(path) => path.clone(),
            None if new_archive.is_some() && dependency.path.starts_with("//") => {
                paths::stored(lookup_path(dependency))
            }
            None => continue,
        };
        let text = match archive_path {
            Some(archive) => paths::seen_from(archive, &path).unwrap_or(path),
            None => path,
        };
        set(&mut texts, dependency.span, text)?;
    }
    for (position, archive) in file.archives.iter().enumerate() {
        if let Some(path) = moved.get(&position) {
            set(&mut texts, archive.place, path.clone())?;
        }
    }
    Ok(texts)
}

fn set(texts: &mut Texts, place: Span, text: String) -> Result<(), RelinkError> {
    match texts.insert(place, text.clone()) {
        Some(other) if other != text => {
            let reason = format!("one field can't hold both \"{other}\" and \"{text}\"");
            Err(RelinkError::refused(place, reason))
        }
        _ => Ok(()),
    }
}

/// Every stored path of the file, with the change that is about it.
fn targets<'file>(
    file: &'file StoredPaths<'_>,
    changes: &[Relink<'_>],
) -> Result<Vec<Target<'file>>, RelinkError> {
    let mut new_paths = HashMap::default();
    for stored in &file.paths {
        let dependency = &stored.dependency;
        new_paths.insert((dependency.span, lookup_path(dependency)), None);
    }
    for change in changes {
        let old_path = lookup_path(change.dependency);
        let new_path = spelt(change)?;
        if new_path == change.dependency.path && paths::stored(old_path) == new_path {
            continue;
        }
        for place in change.dependency.places() {
            // The other places are in packed libraries.
            if let Some(slot) = new_paths.get_mut(&(place, old_path)) {
                *slot = Some(new_path.clone());
            }
        }
    }
    let mut targets = Vec::new();
    for stored in &file.paths {
        let key = (stored.dependency.span, lookup_path(&stored.dependency));
        let new_path = new_paths.get(&key).cloned().flatten();
        targets.push(Target { stored, new_path });
    }
    Ok(targets)
}

/// The new path of each archive that gets one, by its position.
fn moved_archives(file: &StoredPaths<'_>, targets: &[Target<'_>]) -> HashMap<usize, String> {
    let mut libraries = HashMap::default();
    for target in targets {
        let dependency = &target.stored.dependency;
        if let Some(path) = &target.new_path
            && dependency.kind == DependencyKind::Library
        {
            libraries.insert(&dependency.path, path);
        }
    }
    let mut moved = HashMap::default();
    for (position, archive) in file.archives.iter().enumerate() {
        if let Some(path) = libraries.get(&archive.path) {
            moved.insert(position, (*path).clone());
        }
    }

    // No relative path leads back from an absolute one, or from a folder further up. Blender never
    // opens an archive, so then it may as well be beside the file.
    for target in targets {
        let Some(position) = target.stored.archive else {
            continue;
        };
        let Some(archive) = file.archives.get(position) else {
            continue;
        };
        let old_path = paths::stored(lookup_path(&target.stored.dependency));
        let path = target.new_path.as_ref().unwrap_or(&old_path);
        let archive_path = moved.get(&position).unwrap_or(&archive.path);
        if path.starts_with("//") && paths::seen_from(archive_path, path).is_none() {
            moved.insert(position, format!("//{}", base_name(archive_path)));
        }
    }
    moved
}

/// The path of a change as Blender stores it.
pub(super) fn spelt(change: &Relink<'_>) -> Result<String, RelinkError> {
    if change.path.contains(['\\', '\0']) {
        let reason = format!(
            "Blender can't store \"{}\": it takes a backslash for a separator and a NUL for the end",
            change.path
        );
        return Err(RelinkError::refused(change.dependency.span, reason));
    }
    let mut path = paths::stored(change.path);
    // Some caches put the name of a file straight after the path of their folder.
    if change.dependency.path.ends_with(['/', '\\']) && !path.ends_with('/') {
        path.push('/');
    }
    Ok(path)
}

pub(super) fn lookup_path(dependency: &Dependency) -> &str {
    match &dependency.lookup {
        Lookup::Path(lookup) => &lookup.path,
        _ => &dependency.path,
    }
}
