//! Keeping the jobs of a run from unpacking many large files at the same time.

use std::cell::Cell;
use std::sync::atomic::Ordering::SeqCst;

use crate::progress::Progress;

/// Memory that the jobs may take for unpacking, together. Only the job whose turn it is may go
/// over.
const SHARED_MEMORY: usize = 256 << 20;

/// One job's claim on the memory that all jobs share. It ends with the job.
#[derive(Debug)]
pub struct Admission<'run> {
    /// `None` for a job that runs alone.
    progress: Option<&'run Progress>,
    job: usize,
    reserved: Cell<usize>,
}

impl<'run> Admission<'run> {
    pub(crate) fn for_job(progress: &'run Progress, job: usize) -> Self {
        Self {
            progress: Some(progress),
            job,
            reserved: Cell::new(0),
        }
    }

    /// For a job that runs alone.
    pub fn unlimited() -> Self {
        Self {
            progress: None,
            job: 0,
            reserved: Cell::new(0),
        }
    }

    /// Waits until `bytes` more fit. The job whose turn it is never waits.
    pub fn reserve(&self, bytes: usize) {
        let Some(progress) = self.progress else {
            return;
        };
        if bytes == 0 {
            return;
        }
        // The size may come from a file. All sizes that can never fit act alike, and capping them
        // keeps the sums from overflowing.
        let bytes = bytes.min(SHARED_MEMORY + 1);

        let mut has_fitted = false;
        progress.wait(self.job, || {
            has_fitted = take_if_it_fits(progress, bytes);
            has_fitted
        });
        if !has_fitted {
            // The job goes ahead over the limit. Counting its memory makes the others wait.
            progress.memory.fetch_add(bytes, SeqCst);
        }
        self.reserved.set(self.reserved.get() + bytes);
    }
}

impl Drop for Admission<'_> {
    fn drop(&mut self) {
        let reserved = self.reserved.get();
        if let Some(progress) = self.progress
            && reserved > 0
        {
            progress.memory.fetch_sub(reserved, SeqCst);
        }
    }
}

fn take_if_it_fits(progress: &Progress, bytes: usize) -> bool {
    let taken = progress.memory.try_update(SeqCst, SeqCst, |used| {
        let total = used + bytes;
        (total <= SHARED_MEMORY).then_some(total)
    });
    taken.is_ok()
}
