//! The progress bar of `deps`, which starts again with each stage of the work.

use std::fmt::Display;

use b3dump_audit::Watcher;
use indicatif::ProgressBar;

use crate::outcome::complain;
use crate::progress::{advance, progress_bar};

/// It shows nothing unless standard error is a terminal and the run is long.
pub(super) struct Meter(Option<ProgressBar>);

impl Meter {
    pub(super) fn new() -> Self {
        Self(progress_bar(0))
    }

    /// Takes the bar off the screen while `print` writes to it.
    pub(super) fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    pub(super) fn complain(&self, message: impl Display) {
        self.suspend(|| complain(message));
    }

    /// Takes the bar off the screen for good.
    pub(super) fn clear(&self) {
        if let Some(bar) = &self.0 {
            bar.finish_and_clear();
        }
    }
}

impl Watcher for Meter {
    fn start(&self, files: usize) {
        if let Some(bar) = &self.0 {
            bar.set_position(0);
            bar.set_length(files as u64);
            bar.reset_eta();
        }
    }

    fn advance(&self) {
        if let Some(bar) = &self.0 {
            advance(bar);
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.clear();
    }
}
