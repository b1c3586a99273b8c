//! Paths that are named inside a library that is packed whole, and count from where that was.

use b3dump_core::{Dependency, Relink, RelinkError};
use foldhash::HashMap;

use super::targets::{lookup_path, spelt};
use crate::audit::{PackedLibrary, StoredPaths};
use crate::data::paths;

/// The changes that are about what `library` names. They have its path for their place.
pub(super) fn changes_within<'change>(
    library: &PackedLibrary,
    changes: &[Relink<'change>],
) -> Vec<Relink<'change>> {
    let mut within = changes.to_vec();
    within.retain(|change| {
        let mut places = change.dependency.places();
        places.any(|place| place == library.link.span)
    });
    within
}

/// Each place of `inner` that `changes` are about, with its new path from the library's folder.
pub(super) fn inner_paths<'inner>(
    library: &PackedLibrary,
    inner: &'inner StoredPaths<'_>,
    changes: &[Relink<'_>],
) -> Result<Vec<(&'inner Dependency, String)>, RelinkError> {
    let mut by_outer_path: HashMap<String, Vec<&Dependency>> = HashMap::default();
    for stored in &inner.paths {
        let mut outside = stored.dependency.clone();
        paths::rebase(&mut outside, &library.link.path);
        let path = lookup_path(&outside).to_owned();
        by_outer_path
            .entry(path)
            .or_default()
            .push(&stored.dependency);
    }
    let mut new_paths = Vec::new();
    for change in changes {
        let way = paths::seen_from(&library.link.path, &spelt(change)?);
        let places = by_outer_path.get(lookup_path(change.dependency));
        let Some((way, places)) = way.zip(places) else {
            let reason = format!(
                "the packed library \"{}\" can't be led to \"{}\": unpack it in Blender first",
                library.link.path, change.path
            );
            return Err(RelinkError::refused(library.link.span, reason));
        };
        let path = paths::lookup(&way).path;
        new_paths.extend(places.iter().map(|place| (*place, path.clone())));
    }
    Ok(new_paths)
}
