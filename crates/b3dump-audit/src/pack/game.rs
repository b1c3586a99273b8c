//! What maps need from their game folder.

use std::path::PathBuf;

use b3dump_core::Lookup;

use super::draft::Draft;
use super::plan::{Cause, Remark};
use crate::project::Named;
use crate::resolve::Finder;

/// An input that names its files in a game folder.
pub(super) struct Map {
    /// An absolute path.
    pub(super) file: PathBuf,
    pub(super) named: Named,
}

/// Whether a file with these dependencies is packed here, and not by its paths.
pub(super) fn is_map(named: &Named) -> bool {
    let mut dependencies = named.dependencies.iter();
    named.program.is_some_and(|program| program.packs.is_some())
        || dependencies.any(|dependency| matches!(dependency.lookup, Lookup::Game(_)))
}

/// Adds `maps` and all that they load, under their names in the game.
pub(super) fn add(_finder: &Finder<'_>, maps: &[Map], draft: &mut Draft<'_>) {
    for map in maps {
        let detail = format!("a {} file can't be packed", map.named.format.name());
        draft.remark(Remark::on_file(Cause::Unfit, &map.file, None, detail));
    }
}
