//! Going down the chains that start at the inputs, each file once.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use b3dump_core::parallel;
use b3dump_io::Folders;

use super::chains::{Link, LinkKey};
use crate::record::Record;

/// The links of one file.
#[derive(Default)]
pub(super) struct Request {
    pub(super) links: Vec<Link>,
    /// Whether its program ever loads the file that has them.
    pub(super) is_loaded: bool,
}

/// A file that some chain leads to.
#[derive(Default)]
pub(super) struct Visited {
    pub(super) record: Option<Record>,
    /// The absolute paths of the files that load it directly.
    pub(super) users: BTreeSet<PathBuf>,
}

/// The links of the inputs, by their absolute paths.
#[derive(Default)]
pub(super) struct Requests(Mutex<BTreeMap<PathBuf, Request>>);

impl Requests {
    pub(super) fn add(&self, input: PathBuf, request: Request) {
        self.all().insert(input, request);
    }

    pub(super) fn links_of(&self, input: &Path) -> Vec<Link> {
        let all = self.all();
        let links = all.get(input).map(|request| request.links.clone());
        links.unwrap_or_default()
    }

    /// Has `visit` make the record and find the links of each file that the inputs lead to, unless
    /// it `is_covered` already. `visit` is told whether the file is ever loaded.
    pub(super) fn follow(
        &self,
        folders: &Folders,
        is_covered: impl Fn(&Path) -> bool,
        visit: impl Fn(&Link, bool) -> (Option<Record>, Vec<Link>) + Sync,
    ) -> Vec<Visited> {
        let all = std::mem::take(&mut *self.all());
        let (loaded, unloaded): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|(_, request)| request.is_loaded);

        let mut visited = BTreeMap::<LinkKey, Visited>::new();
        // What any loaded file leads to is loaded, so those go first.
        for (mut level, is_loaded) in [(loaded, true), (unloaded, false)] {
            while !level.is_empty() {
                let mut new = Vec::new();
                for (user, request) in level.drain(..) {
                    for link in request.links {
                        let key = link.key(folders);
                        if is_covered(&key.0) {
                            continue;
                        }
                        let file = visited.entry(key.clone()).or_default();
                        if file.users.is_empty() {
                            new.push((key, link));
                        }
                        file.users.insert(user.clone());
                    }
                }
                let results = parallel::map(new, |(key, link)| (key, visit(&link, is_loaded)));
                for (key, (record, links)) in results {
                    level.push((key.0.clone(), Request { links, is_loaded }));
                    visited.entry(key).or_default().record = record;
                }
            }
        }
        visited.into_values().collect()
    }

    fn all(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Request>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
