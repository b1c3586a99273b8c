//! What the stages of a search for duplicates share.

use std::fmt;
use std::io;
use std::path::Path;

use b3dump_io::{Folders, Input, Obstacle};

use crate::admission::Admission;
use crate::examine::{Examined, Examiner};
use crate::failure::Failure;
use crate::ordered::in_order;
use crate::rules::reading::UNREADABLE;
use crate::watcher::Watcher;

/// A search for files that have the same bytes.
pub struct DuplicateSearch<'run> {
    pub(super) folders: &'run Folders,
    pub(super) examiner: &'run Examiner,
    pub(super) is_media: fn(&Path) -> bool,
    watcher: &'run dyn Watcher,
}

/// An input that could not be read whole.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Uncompared {
    /// The file or the member.
    pub input: Input,
    /// What is wrong with it.
    pub failure: Failure,
}

impl fmt::Debug for DuplicateSearch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DuplicateSearch").finish_non_exhaustive()
    }
}

impl<'run> DuplicateSearch<'run> {
    /// `is_media` tells whether a path is named like an image or a sound.
    pub fn new(
        folders: &'run Folders,
        examiner: &'run Examiner,
        is_media: fn(&Path) -> bool,
        watcher: &'run dyn Watcher,
    ) -> Self {
        Self {
            folders,
            examiner,
            is_media,
            watcher,
        }
    }

    /// What `work` makes of each job, on all threads and within the memory that they share.
    pub(super) fn stage<J: Sync, T: Send>(
        &self,
        jobs: &[J],
        work: &(dyn Fn(&J, &Admission<'_>) -> T + Sync),
    ) -> Vec<T> {
        self.watcher.start(jobs.len());
        let mut results = Vec::with_capacity(jobs.len());
        // Nothing is written, so nothing can fail.
        _ = in_order(
            jobs,
            &mut io::sink(),
            |job, admission, _| work(job, admission),
            |result, _| {
                self.watcher.advance();
                results.push(result);
                Ok(())
            },
        );
        results
    }
}

impl Uncompared {
    pub(super) fn new(input: &Input, failure: Failure) -> Self {
        Self {
            input: input.clone(),
            failure,
        }
    }
}

/// The failure that an audit reports for `obstacle`.
pub(super) fn failure_of(obstacle: Obstacle) -> Failure {
    let failure = Examined::<()>::from(obstacle).result.err();
    failure.unwrap_or_else(|| Failure::unreadable(&UNREADABLE, "it gives no bytes"))
}
