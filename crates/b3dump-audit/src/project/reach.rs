//! Which files nothing leads to from where their program starts.
//!
//! This is worked out from the tree and not from the inputs, so that every part of a split audit
//! comes to the same result. In doubt, a file counts as loaded.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, TryLockError};

use b3dump_core::{Format, Lookup, Options, PathShape, parallel};
use b3dump_io::{Folders, Input, Memo, paths};
use foldhash::HashSet;

use super::chains::{Chains, Link, LinkKey, find_loaded};
use super::starts::Starts;
use crate::progress::help_or_nap;
use crate::resolve::{Finder, Resolved, for_each_file_under};

/// What is reached in the tree, and in each archive that inputs come from. `None` stands for
/// "anything may be reached".
#[derive(Default)]
pub(super) struct Reach {
    in_tree: OnceLock<Option<Reached>>,
    /// Held by the thread that works out `in_tree`.
    searching_tree: Mutex<()>,
    by_archive: Memo<PathBuf, Option<Reached>>,
}

/// What the starts lead to. All paths are absolute.
#[derive(Default)]
struct Reached {
    /// Files, and folders of which any file may be loaded.
    paths: HashSet<OsString>,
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
        let folders = finder.folders;
        let lacks_input = |reached: &Reached| {
            reached.formats.contains(format.name()) && !reached.has(folders, input.path())
        };
        if let Some(archive) = input.archive() {
            let root = paths::normalized(&paths::join_member(&folders.absolute(archive), b""));
            let search = || Reached::under(finder, chains, std::slice::from_ref(&root), options);
            let reached = self.by_archive.get(root.clone(), search);
            return !Option::as_ref(&reached).is_some_and(lacks_input);
        }
        if !finder.tree.holds(input.path()) {
            return true;
        }
        let search = || Reached::under(finder, chains, &finder.tree.absolute_roots(), options);
        !self.in_tree(&search).is_some_and(lacks_input)
    }

    /// All threads need this for their first file. One runs `search`, and the others help with it.
    fn in_tree(&self, search: &dyn Fn() -> Option<Reached>) -> Option<&Reached> {
        loop {
            if let Some(reached) = self.in_tree.get() {
                return reached.as_ref();
            }
            match self.searching_tree.try_lock() {
                Err(TryLockError::WouldBlock) => help_or_nap(),
                _held => return self.in_tree.get_or_init(search).as_ref(),
            }
        }
    }
}

impl Reached {
    fn under(
        finder: &Finder<'_>,
        chains: &Chains,
        roots: &[PathBuf],
        options: &Options<'_>,
    ) -> Option<Self> {
        let mut starts = Starts::find(finder.folders, roots, options)?;
        if starts.certain.is_empty() {
            return None;
        }
        let mut reached = Self::default();
        reached.spread(finder, chains, starts.certain)?;
        // Most of these turn out to be included by a certain one.
        starts
            .possible
            .retain(|start| !reached.paths.contains(start.path.as_os_str()));
        reached.spread(finder, chains, starts.possible)?;

        // A symbolic link gives a file a second path.
        let real = parallel::map(&reached.paths, |path| finder.folders.real(path.as_ref()));
        reached
            .paths
            .extend(real.into_iter().flatten().map(OsString::from));
        Some(reached)
    }

    fn has(&self, folders: &Folders, file: &Path) -> bool {
        let is_within = |file: &Path| {
            file.ancestors()
                .any(|path| self.paths.contains(path.as_os_str()))
        };
        is_within(&folders.absolute(file))
            || folders.real(file).is_some_and(|real| is_within(&real))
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
                self.paths.insert(path.into());
            } else if !lookup.read_as.is_empty() && self.paths.insert(path.clone().into()) {
                // What is in the folder may lead out of it.
                for_each_file_under(finder.folders, &path, |file| {
                    next.extend(Link::to(&file, lookup));
                });
            }
        }
        Some(())
    }
}
