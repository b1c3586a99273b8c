//! What `export` and `preview` share: making a file of each of many inputs.

mod keeper;
mod mirror;

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};

use b3dump_audit::{Admission, in_order};
use b3dump_core::memory;

pub(crate) use self::keeper::{Keeper, make_folder};
pub(crate) use self::mirror::{is_one_file, mirrored, names_a_folder};
use crate::context::Context;
use crate::outcome::{Exit, Outcome, Stop, ignore_closed_pipe};
use crate::output::Output;
use crate::progress::{advance, progress_bar};
use crate::reading::Verdict;

/// Does `work` on all threads under a progress bar, and hands its results to `finish` in order.
///
/// `work` gives `None` for a job that it passes over. The result is the worst status of the others.
pub(crate) fn run<'jobs, J: Sync, T: Send>(
    context: &Context,
    jobs: &'jobs [J],
    work: impl Fn(&'jobs J, &Admission<'_>) -> Option<(T, Verdict)> + Sync,
    mut finish: impl FnMut(T, &mut Output) -> io::Result<()> + Send,
) -> Outcome<Option<Exit>> {
    let mut out = context.output();
    let mut worst = None;
    let bar = progress_bar(jobs.len()).filter(|_| jobs.len() > 1);
    let run = in_order(
        jobs,
        &mut out,
        |job, admission, _| work(job, admission),
        |result, out| {
            if let Some(bar) = &bar {
                advance(bar);
            }
            let Some((made, verdict)) = result else {
                return Ok(());
            };
            worst = worst.max(Some(verdict.exit()));
            let tell = || {
                let printed = finish(made, out).and_then(|()| out.end_file());
                verdict.complain_after(out);
                printed
            };
            // The files matter more than their list, so a closed pipe stops nothing.
            ignore_closed_pipe(match &bar {
                Some(bar) => bar.suspend(tell),
                None => tell(),
            })
        },
    );
    if let Some(bar) = bar {
        bar.finish_and_clear();
    }
    ignore_closed_pipe(run.and_then(|()| out.flush()))?;
    Ok(worst)
}

/// A bug that one file brings out, as in an image's decoder, must not end the work on the others.
/// Nor must running out of memory.
pub(crate) fn without_panic<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    match panic::catch_unwind(AssertUnwindSafe(|| memory::guard(work))) {
        Ok(Ok(outcome)) => outcome,
        Ok(Err(refusal)) => Err(Stop::OutOfMemory(refusal)),
        Err(_) => Err(Stop::new("b3dump failed on this file; please report that")),
    }
}
