//! Handing each new path to the copy that it is to be written in.

use std::path::PathBuf;

use b3dump_core::{Format, Program};
use foldhash::HashSet;

use super::layout::Layout;
use super::plan::{NewPath, Relinked};

/// A path that must change.
pub(super) struct Change {
    pub(super) new: NewPath,
    /// The file that it stands in.
    pub(super) holder: PathBuf,
    /// The place of that file's copy. An included file may get its own only later in the walk.
    pub(super) place: Option<PathBuf>,
    /// The holder, or the file that includes it.
    pub(super) read_by: PathBuf,
    pub(super) format: &'static dyn Format,
    pub(super) program: Option<&'static Program>,
}

/// Call it once every file has its place.
pub(super) fn apply(changes: Vec<Change>, layout: &mut Layout<'_>) {
    let mut made = HashSet::default();
    for change in changes {
        // A file that is withheld has no place.
        let place = change
            .place
            .or_else(|| layout.place_of(&change.holder).cloned());
        let Some(place) = place else { continue };
        let Some(placed) = layout.at(&place) else {
            continue;
        };
        // Several routes may include one file, and each asks for the same change to it.
        let dependency = &change.new.dependency;
        if !made.insert((place, dependency.span.offset, dependency.path.clone())) {
            continue;
        }
        let relinked = placed.relinked.get_or_insert(Relinked {
            file: change.holder,
            paths: Vec::new(),
            read_by: change.read_by,
            format: change.format,
            program: change.program,
        });
        relinked.paths.push(change.new);
    }
}
