//! What all inputs need together, no matter which of them needs it.

use std::collections::VecDeque;
use std::path::PathBuf;

use foldhash::{HashMap, HashSet};

use super::ask::Ask;
use crate::project::Resolver;
use crate::record::Record;

/// Follows each part of a library for only the first record that leads to it.
#[derive(Debug, Default)]
pub struct FollowOnce {
    /// The names that were followed, by the absolute path of their library.
    followed: HashMap<PathBuf, HashSet<String>>,
}

impl FollowOnce {
    /// Like [`Resolver::follow_libraries`], but may leave out what an earlier record was given.
    pub fn follow(&mut self, resolver: &Resolver<'_>, record: &mut Record) {
        resolver.follow_whole_files(record);
        if !record.has_library() {
            return;
        }
        let mut pending = VecDeque::from(Ask::all_of(resolver, &record.exact_path()));
        while let Some(mut ask) = pending.pop_front() {
            let library = resolver.folders().absolute(&ask.library);
            let followed = self.followed.entry(library).or_default();
            ask.names.retain(|name| followed.insert(name.clone()));
            if !ask.names.is_empty() {
                let answer = ask.answer(resolver);
                record.dependencies.extend(answer.needs);
                pending.extend(answer.further);
            }
        }
    }
}
