//! The files whose paths are yet to be followed.

use std::collections::VecDeque;
use std::path::PathBuf;

use foldhash::{HashMap, HashSet};

use super::boundary::real_path;
use super::draft::Draft;
use super::plan::{Cause, Remark};
use crate::project::{Link, Named};

/// Linked folders can give a file ever more paths, each of which leads on to further ones.
const MOST_VISITS: usize = 16;

/// A file, by its absolute path, and the place of its copy.
pub(super) struct Visit {
    pub(super) file: PathBuf,
    pub(super) place: PathBuf,
    pub(super) role: Role,
    /// Whether the inputs load it.
    pub(super) is_needed: bool,
}

pub(super) enum Role {
    Input(Named),
    Loaded { link: Link, user: PathBuf },
}

#[derive(Default)]
pub(super) struct Queue {
    /// These go first, so that a file counts as needed if any way to it is.
    needed: VecDeque<Visit>,
    spare: VecDeque<Visit>,
    /// By place and the name of the format.
    visited: HashSet<(PathBuf, &'static str)>,
    /// How often each file was loaded, by its path with links followed.
    counts: HashMap<PathBuf, usize>,
}

impl Queue {
    pub(super) fn push(&mut self, visit: Visit) {
        if visit.is_needed {
            self.needed.push_back(visit);
        } else {
            self.spare.push_back(visit);
        }
    }

    /// The next visit that was not made yet. A file that has had too many is remarked on.
    pub(super) fn pop(&mut self, draft: &mut Draft<'_>) -> Option<Visit> {
        loop {
            let visit = self.needed.pop_front().or_else(|| self.spare.pop_front())?;
            let format = match &visit.role {
                Role::Input(named) => named.format,
                Role::Loaded { link, .. } => link.format,
            };
            if !self.visited.insert((visit.place.clone(), format.name())) {
                continue;
            }
            if matches!(visit.role, Role::Input(_)) {
                return Some(visit);
            }
            let real = real_path(&visit.file);
            let count = self.counts.entry(real.clone()).or_default();
            *count += 1;
            if *count <= MOST_VISITS {
                return Some(visit);
            }
            let detail = format!("links give it more than {MOST_VISITS} paths");
            let remark = Remark::on_file(Cause::Unreadable, &real, None, detail);
            draft.lack(remark, visit.is_needed);
        }
    }
}
