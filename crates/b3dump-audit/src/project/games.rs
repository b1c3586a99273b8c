//! What goes wrong between the packs of a game, and in the scripts that a map uses.

use std::path::{Path, PathBuf};

use b3dump_core::Program;

use super::blame::Blame;
use super::user::User;
use crate::record::FindingRecord;
use crate::resolve::{Finder, Resolved};

/// The file that `program` loads in place of `file`, if another pack has one of its name.
pub(super) fn overridden_by(
    _finder: &Finder<'_>,
    _file: &Path,
    _program: &'static Program,
) -> Option<PathBuf> {
    None
}

/// The findings of `user` itself. Those of other files go to `blame`.
pub(super) fn check(
    _finder: &Finder<'_>,
    _user: User<'_>,
    _all: &[Resolved<'_>],
    _blame: &Blame,
) -> Vec<FindingRecord> {
    Vec::new()
}
