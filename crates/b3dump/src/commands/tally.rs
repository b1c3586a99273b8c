//! What the judged records of `audit` and `report` add up to: the summary, the verdict and the files.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::Baseline;
use b3dump_core::Severity;
use b3dump_core::units::counted;
use b3dump_io::OutputFile;

use super::judge::{Judge, Judged};
use crate::context::Output;
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::render::html::Page;
use crate::render::sarif::Sarif;
use crate::render::summary;
use crate::writing::{refuse_overwriting, refuse_overwriting_media, write_file};

/// A file that is asked for. It is made at the start, so that a bad path is told before the work.
struct Destination<'run, T> {
    path: &'run Path,
    file: OutputFile,
    content: T,
}

pub(super) struct Tally<'run> {
    judge: &'run Judge<'run>,
    passed_over: usize,
    baseline: Option<Destination<'run, Baseline>>,
    page: Option<Destination<'run, Page>>,
    sarif: Option<Destination<'run, Sarif>>,
    /// Whether nobody reads the output any more. The run goes on for its verdict and its files.
    is_unread: bool,
}

fn destination<'run, T>(
    path: Option<&'run PathBuf>,
    read: &[&Path],
    start: impl FnOnce(&Path) -> T,
) -> Outcome<Option<Destination<'run, T>>> {
    let Some(path) = path else { return Ok(None) };
    refuse_overwriting(path, read.iter().copied())?;
    refuse_overwriting_media(path)?;
    Ok(Some(Destination {
        path,
        file: OutputFile::create(path).map_err(|error| Stop::writing(path, &error))?,
        content: start(path),
    }))
}

impl<'run> Tally<'run> {
    pub(super) fn new(judge: &'run Judge<'run>, read: Vec<&Path>) -> Outcome<Self> {
        Ok(Self {
            judge,
            passed_over: 0,
            baseline: destination(judge.flags.write_baseline.as_ref(), &read, |path| {
                Baseline::new(path, judge.resolver)
            })?,
            page: destination(judge.flags.html.as_ref(), &read, |_| Page::default())?,
            sarif: destination(judge.flags.sarif.as_ref(), &read, |_| Sarif::default())?,
            is_unread: false,
        })
    }

    fn print(&mut self, print: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        match if self.is_unread { Ok(()) } else { print() } {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_unread = true,
            printed => printed?,
        }
        Ok(())
    }

    /// `None` is a file that the walk passed over. A closed pipe is an error once nothing is left to find out.
    pub(super) fn add(&mut self, judged: Option<Judged>, out: &mut Output) -> io::Result<()> {
        let Some(Judged {
            record,
            text,
            whole,
        }) = judged
        else {
            self.passed_over += 1;
            return Ok(());
        };
        if let (Some(baseline), Some(whole)) = (&mut self.baseline, whole) {
            baseline.content.add(&whole, self.judge.resolver);
        }
        if let Some(record) = record {
            self.page
                .iter_mut()
                .for_each(|page| page.content.add(&record));
            self.sarif
                .iter_mut()
                .for_each(|sarif| sarif.content.add(&record));
        }
        self.print(|| out.write_all(&text).and_then(|()| out.pause()))?;
        let has_files = self.baseline.is_some() || self.page.is_some() || self.sarif.is_some();
        match self.is_unread && !has_files && self.judge.has_failed() {
            true => Err(io::ErrorKind::BrokenPipe.into()),
            false => Ok(()),
        }
    }

    pub(super) fn finish(mut self, out: &mut Output) -> Outcome {
        let Judge {
            context, fail_on, ..
        } = *self.judge;
        let mut totals = self.judge.take_summary();
        totals.passed_over = self.passed_over;
        self.print(|| {
            if context.json {
                Ok(())
            } else {
                summary::write(out, context.look, &totals, fail_on)
            }
            .and_then(|()| out.flush())
        })?;
        if totals.total.files == 0 {
            complain(
                "there was no asset to judge; check the paths, the globs and the config file's `exclude`",
            );
        }
        if let Some(Destination {
            path,
            file,
            content,
        }) = self.sarif
        {
            write_file(path, Ok(file), |file| content.write(file))?;
        }
        if let Some(Destination {
            path,
            file,
            content,
        }) = self.page
        {
            write_file(path, Ok(file), |file| {
                content.write(file, context, &totals, fail_on)
            })?;
        }
        if let Some(Destination {
            path,
            file,
            content,
        }) = self.baseline
        {
            write_file(path, Ok(file), |file| content.write(file))?;
            let accepted = [Severity::Error, Severity::Warning, Severity::Note]
                .map(|severity| totals.count(severity));
            let accepted = counted(
                accepted.iter().sum::<usize>() + totals.baselined,
                "findings",
            );
            complain(format_args!(
                "{} accepts {accepted}; give it to --baseline",
                path.display()
            ));
            return Ok(Exit::Fine);
        }
        Ok(if totals.fails(fail_on) {
            Exit::Found
        } else {
            Exit::Fine
        })
    }
}
