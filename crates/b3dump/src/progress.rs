//! The progress bar of a run over many files.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A shorter run shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(300);
const PROGRESS_TEMPLATE: &str = "{wide_bar} {human_pos} of {human_len} files, {eta} left";

/// A bar that is still hidden, if there is a terminal to show it on.
pub(crate) fn progress_bar(files: usize) -> Option<ProgressBar> {
    if !io::stderr().is_terminal() {
        return None;
    }
    let style = ProgressStyle::with_template(PROGRESS_TEMPLATE).ok()?;
    let bar = ProgressBar::with_draw_target(Some(files as u64), ProgressDrawTarget::hidden());
    Some(bar.with_style(style))
}

pub(crate) fn advance(bar: &ProgressBar) {
    if bar.is_hidden() && bar.elapsed() > PATIENCE {
        bar.set_draw_target(ProgressDrawTarget::stderr());
    }
    bar.inc(1);
}
