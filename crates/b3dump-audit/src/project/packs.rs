//! What is wrong with a pack itself.

use super::blame::Blame;
use super::user::User;
use crate::record::FindingRecord;
use crate::resolve::{Finder, Resolved};

#[derive(Default)]
pub(super) struct PackChecks {}

impl PackChecks {
    /// The findings of `user` itself. Those of packs go to `blame`.
    pub(super) fn check(
        &self,
        _finder: &Finder<'_>,
        _user: User<'_>,
        _all: &[Resolved<'_>],
        _blame: &Blame,
    ) -> Vec<FindingRecord> {
        Vec::new()
    }

    /// Adds what can be told only when every map has been checked.
    pub(super) fn finish(&self, _finder: &Finder<'_>, _blame: &Blame) {}
}
