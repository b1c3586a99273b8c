//! What the threads of one run share, and how they wait for each other.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;

/// How long a waiting thread sleeps when there is nothing to help with.
const NAP: Duration = Duration::from_micros(200);

/// How far a run has got.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    /// The job whose output is due.
    pub(crate) turn: AtomicUsize,
    /// Bytes of finished work that wait for their turn.
    pub(crate) backlog: AtomicUsize,
    /// Bytes that the running jobs have reserved.
    pub(crate) memory: AtomicUsize,
    has_stopped: AtomicBool,
}

impl Progress {
    /// Ends the run early: no job starts, and none waits any longer.
    pub(crate) fn stop(&self) {
        self.has_stopped.store(true, SeqCst);
    }

    pub(crate) fn has_stopped(&self) -> bool {
        self.has_stopped.load(SeqCst)
    }

    pub(crate) fn is_turn_of(&self, job: usize) -> bool {
        self.turn.load(SeqCst) == job
    }

    /// Waits until `is_ready` says so, it is the turn of `job`, or the run has stopped.
    pub(crate) fn wait(&self, job: usize, mut is_ready: impl FnMut() -> bool) {
        while !is_ready() && !self.is_turn_of(job) && !self.has_stopped() {
            // The job that is due may be a large file that was split into parts. Helping with
            // those ends the wait sooner than blocking would.
            help_or_nap();
        }
    }

    pub(crate) fn wait_for_turn(&self, job: usize) {
        self.wait(job, || false);
    }
}

/// Does a part of what another thread has split up, or sleeps a little if there is none.
pub(crate) fn help_or_nap() {
    if rayon::yield_now() != Some(rayon::Yield::Executed) {
        std::thread::sleep(NAP);
    }
}
