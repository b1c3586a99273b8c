//! Which files nothing leads to from where their program starts.
//!
//! This is worked out from the tree and not from the inputs, so that every part of a split audit
//! comes to the same result. In doubt, a file counts as loaded.

use std::path::{Path, PathBuf};

use b3dump_core::{Format, Lookup, Options, PathShape, parallel};
use b3dump_io::{Input, Memo, paths};
use foldhash::HashSet;

use super::chains::{Chains, Link, LinkKey, find_loaded};
use super::starts::Starts;
use crate::resolve::{Finder, Resolved, for_each_file_under};

/// What is reached in the tree, and in each archive that inputs come from.
#[derive(Default)]
pub(super) struct Reach {
    /// The key `None` stands for the tree, and the value `None` for "anything may be reached".
    by_archive: Memo<Option<PathBuf>, Option<Reached>>,
}

/// What the starts lead to. All paths are absolute.
#[derive(Default)]
struct Reached {
    /// Files, and folders of which any file may be loaded.
    paths: HashSet<PathBuf>,
    /// The names of the formats that projects load.
    formats: HashSet<&'static str>,
    followed: HashSet<LinkKey>,
}

impl Reach {
    /// Whether the program may load `input`, which is of this `format`.
    pub(super) fn may_load(
        &self,
        finder: &Finder<'_>,
        chains: &Chains,
        input: &Input,
        format: &dyn Format,
        options: &Options<'_>,
    ) -> bool {
        // Projects are made of text files, so a run without any is spared the work.
        if !format.is_text() || format.starts_projects() || input.is_stdin() {
            return true;
        }
        let archive = input.archive().map(|path| finder.folders.absolute(path));
        if archive.is_none() && !finder.tree.holds(input.path()) {
            return true;
        }
        let reached = self.by_archive.get(archive.clone(), || {
            let roots = match archive {
                Some(archive) => vec![paths::normalized(&paths::join_member(&archive, b""))],
                None => finder.tree.absolute_roots(),
            };
            Reached::from(
                finder,
                chains,
                Starts::find(finder.folders, &roots, options)?,
            )
        });
        let Some(reached) = &*reached else {
            return true;
        };
        !reached.formats.contains(format.name())
            || reached.has(&finder.folders.absolute(input.path()))
    }
}

impl Reached {
    fn from(finder: &Finder<'_>, chains: &Chains, mut starts: Starts) -> Option<Self> {
        if starts.certain.is_empty() {
            return None;
        }
        let mut reached = Self::default();
        reached.spread(finder, chains, starts.certain)?;
        // Most of these turn out to be included by a certain one.
        starts
            .possible
            .retain(|start| !reached.paths.contains(&start.path));
        reached.spread(finder, chains, starts.possible)?;

        // A symbolic link gives a file a second path.
        let real = parallel::map(&reached.paths, |path| path.canonicalize().ok());
        reached.paths.extend(real.into_iter().flatten());
        Some(reached)
    }

    fn has(&self, file: &Path) -> bool {
        let is_within = |file: &Path| file.ancestors().any(|path| self.paths.contains(path));
        is_within(file) || file.canonicalize().is_ok_and(|real| is_within(&real))
    }

    /// Adds all that `level` leads to. `None` if a file on the way can't be read.
    fn spread(&mut self, finder: &Finder<'_>, chains: &Chains, mut level: Vec<Link>) -> Option<()> {
        while !level.is_empty() {
            level.retain(|link| {
                !link.format.ends_chains() && self.followed.insert(link.key(finder.folders))
            });
            let files = parallel::map(level.drain(..), |link| (chains.follow(finder, &link), link));
            for (followed, link) in files {
                let report = followed.report()?;
                if report.findings.has_damage() {
                    return None;
                }
                for resolved in find_loaded(finder, &link.path, report) {
                    self.add(finder, &resolved, &mut level)?;
                }
            }
        }
        Some(())
    }

    /// Adds what was found for one dependency, and puts its links in `next`.
    fn add(
        &mut self,
        finder: &Finder<'_>,
        resolved: &Resolved<'_>,
        next: &mut Vec<Link>,
    ) -> Option<()> {
        let Lookup::Path(lookup) = &resolved.dependency.lookup else {
            return Some(());
        };
        if !lookup.read_as.is_empty() && resolved.found.obstacle.is_some() {
            return None;
        }
        self.formats
            .extend(lookup.read_as.iter().map(|(_, format)| format));
        next.extend(Link::of(resolved));
        for path in &resolved.found.files {
            let path = finder.folders.absolute(path);
            if lookup.shape != PathShape::Folder {
                self.paths.insert(path);
            } else if !lookup.read_as.is_empty() && self.paths.insert(path.clone()) {
                // What is in the folder may lead out of it.
                for_each_file_under(finder.folders, &path, |file| {
                    next.extend(Link::to(&file, lookup));
                });
            }
        }
        Some(())
    }
}
