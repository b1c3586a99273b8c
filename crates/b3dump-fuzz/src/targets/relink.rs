//! The copy that `pack` makes of a file: it has the new paths, and is otherwise the same.

use b3dump_core::{Dependency, Lookup, PathLookup, Relink, Report};

use crate::invariants::tight_options;
use crate::kinds;

/// The count of the different files that a text names.
const REFERENCES: &str = "references";

pub(crate) fn run(input: &[u8]) {
    let Some(((name, format), bytes)) = kinds::pick(&kinds::all(), input) else {
        return;
    };
    let options = tight_options(name);
    let Ok(before) = format.inspect(bytes, &options) else {
        return;
    };
    if before.dependencies.is_empty() {
        return;
    }
    // One refusal stops all changes, so one dependency moves and the others must stay.
    let moved = &before.dependencies[bytes.len() % before.dependencies.len()];
    let Some(path) = new_path(moved) else {
        return;
    };

    let mut copy = Vec::new();
    let change = Relink::new(moved, &path);
    if format
        .relink(bytes, &options, &[change], &mut copy)
        .is_err()
    {
        assert!(copy.is_empty(), "a refusal comes before any writing");
        return;
    }
    let after = format.inspect(&copy, &options).expect("the copy is read");
    assert!(
        leads_to(&after, &path),
        "{moved:?} did not become {path:?}: {:?}",
        after.dependencies
    );
    for other in &before.dependencies {
        // A file can store one path for several uses, or make several names of one.
        let moves_too = other.path == moved.path || other.span == moved.span;
        let is_kept = after.dependencies.iter().any(|new| new.path == other.path);
        assert!(moves_too || is_kept, "{other:?} is lost");
    }
    assert_eq!(count_places(&after), count_places(&before));
    assert_eq!(other_counts(&after), other_counts(&before));
    // A file that has the new name already lists the two as one.
    if !leads_to(&before, &path) {
        assert_eq!(after.count(REFERENCES), before.count(REFERENCES));
    }
    assert_eq!(after.exports, before.exports);
    assert!(before.findings.has_damage() || !after.findings.has_damage());
}

fn lookup_of(dependency: &Dependency) -> Option<&PathLookup> {
    match &dependency.lookup {
        Lookup::Path(lookup) => Some(lookup),
        _ => None,
    }
}

/// The same file name in another folder, which a route's objects and sounds can reach too.
fn new_path(dependency: &Dependency) -> Option<String> {
    let file_name = lookup_of(dependency)?.path.rsplit('/').next()?;
    let is_name = !matches!(file_name, "" | "." | "..");
    is_name.then(|| format!("../Object/moved/{file_name}"))
}

fn leads_to(report: &Report, path: &str) -> bool {
    let mut lookups = report.dependencies.iter().filter_map(lookup_of);
    lookups.any(|lookup| {
        let mut tried = std::iter::once(&lookup.path).chain(&lookup.alternatives);
        tried.any(|tried| steps(tried) == steps(path))
    })
}

/// The names along a path, without a folder that is entered and left again.
fn steps(path: &str) -> Vec<&str> {
    let mut steps = Vec::new();
    for step in path.split('/') {
        if step == ".." && steps.last().is_some_and(|last| *last != "..") {
            steps.pop();
        } else if !matches!(step, "" | ".") {
            steps.push(step);
        }
    }
    steps
}

fn count_places(report: &Report) -> usize {
    let dependencies = report.dependencies.iter();
    dependencies.flat_map(Dependency::places).count()
}

fn other_counts(report: &Report) -> Vec<(&'static str, usize)> {
    let mut counts = report.counts.clone();
    counts.retain(|(name, _)| *name != REFERENCES);
    counts
}
