//! The progress bar of a run over many files.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A shorter run shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(300);
const FILES_TEMPLATE: &str = "{wide_bar} {human_pos} of {human_len} files, {eta} left";
const BYTES_TEMPLATE: &str = "{wide_bar} {decimal_bytes} of {decimal_total_bytes}, {eta} left";

/// A bar that is still hidden, if there is a terminal to show it on.
pub(crate) fn progress_bar(files: usize) -> Option<ProgressBar> {
    hidden_bar(files as u64, FILES_TEMPLATE)
}

/// The same for so many bytes.
pub(crate) fn bytes_bar(bytes: u64) -> Option<ProgressBar> {
    hidden_bar(bytes, BYTES_TEMPLATE)
}

fn hidden_bar(length: u64, template: &str) -> Option<ProgressBar> {
    if !io::stderr().is_terminal() {
        return None;
    }
    let style = ProgressStyle::with_template(template).ok()?;
    let bar = ProgressBar::with_draw_target(Some(length), ProgressDrawTarget::hidden());
    Some(bar.with_style(style))
}

pub(crate) fn advance(bar: &ProgressBar) {
    advance_by(bar, 1);
}

pub(crate) fn advance_by(bar: &ProgressBar, steps: u64) {
    if bar.is_hidden() && bar.elapsed() > PATIENCE {
        bar.set_draw_target(ProgressDrawTarget::stderr());
    }
    bar.inc(steps);
}
