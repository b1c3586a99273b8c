//! Which images and sounds no file in a tree mentions.
//!
//! People delete what this lists, so every doubt keeps a file. Each file of the tree is turned
//! into plain text (`reading`, `spelling`), which is searched for the candidates' names (`names`)
//! and for the pieces that code builds names from (`templates`, `built`). What programs load
//! without being told is kept too (`conventions`).

mod built;
mod caveats;
mod conventions;
mod evidence;
mod names;
mod reading;
mod spelling;
mod templates;

use std::path::{Path, PathBuf};

use aho_corasick::BuildError;
use b3dump_io::Folders;
use rayon::prelude::*;

use self::evidence::{Evidence, Search};
use self::names::Candidate;
use crate::watcher::Watcher;

/// What [`unmentioned`] found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Unmentioned {
    /// The candidates that nothing mentions, in the order that they were given.
    pub files: Vec<PathBuf>,
    /// How many of the candidates are left out, because something may use them.
    pub mentioned: usize,
    /// Sentences for standard error on what could not be known about the `files`.
    pub caveats: Vec<String>,
}

/// The `candidates` that none of `tree_files` mentions, and that no program loads by convention.
///
/// Archives among `tree_files` are searched too. A .blend is not: its dependencies are the
/// caller's to take out of the candidates.
pub fn unmentioned(
    folders: &Folders,
    candidates: Vec<PathBuf>,
    tree_files: &[PathBuf],
) -> Unmentioned {
    unmentioned_watched(folders, candidates, tree_files, &())
}

/// Like [`unmentioned`], and tells `watcher` of each file that is searched.
pub fn unmentioned_watched(
    folders: &Folders,
    candidates: Vec<PathBuf>,
    tree_files: &[PathBuf],
    watcher: &dyn Watcher,
) -> Unmentioned {
    let total = candidates.len();
    let candidates = open_candidates(folders, candidates, tree_files);
    let mut found = Unmentioned::default();
    if !candidates.is_empty() {
        match search_tree(folders, &candidates, tree_files, watcher) {
            Ok(searched) => found = searched,
            Err(error) => found.caveats.push(format!(
                "there are too many names to search for, so no file is listed: {error}"
            )),
        }
    }
    found.mentioned = total - found.files.len();
    found
}

/// The candidates that are not kept whatever the other files say.
fn open_candidates(
    folders: &Folders,
    paths: Vec<PathBuf>,
    tree_files: &[PathBuf],
) -> Vec<Candidate> {
    let top = top_folder(folders, tree_files);
    let link_targets = conventions::link_targets(folders, tree_files);
    let mut candidates = Vec::new();
    for path in paths {
        // A name that is in no known encoding can't be searched for.
        let Some(candidate) = Candidate::new(folders, path, &top) else {
            continue;
        };
        // A link is kept with its target, as another link may lead through it.
        let is_linked_to = !link_targets.is_empty()
            && (candidate.path.canonicalize()).is_ok_and(|real| link_targets.contains(&real));
        if !is_linked_to && !conventions::is_loaded(folders, &candidate) {
            candidates.push(candidate);
        }
    }
    candidates
}

/// The deepest folder that holds all of the files.
fn top_folder(folders: &Folders, files: &[PathBuf]) -> PathBuf {
    let mut parents = files.iter().filter_map(|file| file.parent());
    let mut top = folders.absolute(parents.next().unwrap_or(Path::new("")));
    for parent in parents {
        let parent = folders.absolute(parent);
        while !parent.starts_with(&top) && top.pop() {}
    }
    top
}

fn search_tree(
    folders: &Folders,
    candidates: &[Candidate],
    files: &[PathBuf],
    watcher: &dyn Watcher,
) -> Result<Unmentioned, BuildError> {
    let search = Search::new(folders, candidates)?;
    watcher.start(files.len());
    let mut evidence = files
        .par_iter()
        .fold(Evidence::default, |mut evidence, file| {
            search.read(file, &mut evidence);
            watcher.advance();
            evidence
        })
        .reduce(Evidence::default, Evidence::merge);
    built::keep_built(candidates, &mut evidence)?;

    let mut found = Unmentioned::default();
    for (index, candidate) in candidates.iter().enumerate() {
        if !evidence.kept.contains(&index) {
            found.files.push(candidate.path.clone());
        }
    }
    if !found.files.is_empty() {
        found.caveats = caveats::sentences(evidence.gaps);
    }
    Ok(found)
}
