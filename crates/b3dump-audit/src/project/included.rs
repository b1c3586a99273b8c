//! Findings about paths that stand in a file which another one includes.

use std::collections::BTreeMap;
use std::path::Path;

use b3dump_core::Lookup;

use super::blame::Blame;
use super::findings;
use super::user::User;
use crate::record::FindingRecord;
use crate::resolve::{Around, Finder, Resolved};

/// What the record of an included file has for a format.
const FORMAT: &str = "include";

/// The findings about the paths that `user` holds itself. The others go to `blame`.
pub(super) fn check(
    finder: &Finder<'_>,
    user: User<'_>,
    all: &[Resolved<'_>],
    blame: &Blame,
) -> Vec<FindingRecord> {
    let mut own = Vec::with_capacity(all.len());
    let mut by_included = BTreeMap::<&str, Vec<_>>::new();
    for resolved in all {
        match named_in(resolved) {
            Some(included) => by_included.entry(included).or_default().push(resolved),
            None => own.push(resolved),
        }
    }

    let around = Around {
        folders: finder.folders,
        file: user.path,
    };
    for (included, named) in by_included {
        let file = around.find(included).unwrap_or_else(|| {
            let folder = user.path.parent().unwrap_or(Path::new(""));
            folder.join(included)
        });
        let found = findings::check(&finder.tree, &file, &named);
        blame.add_findings(&file, FORMAT, found, user);
    }
    findings::check(&finder.tree, user.path, &own)
}

fn named_in<'own>(resolved: &'own Resolved<'_>) -> Option<&'own str> {
    match &resolved.dependency.lookup {
        Lookup::Path(lookup) => lookup.named_in.as_deref(),
        _ => None,
    }
}
