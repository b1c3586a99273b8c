//! What the judged records of `audit` and `report` add up to: a summary, a verdict and files.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::{Baseline, Places, Summary};
use b3dump_core::Severity;
use b3dump_core::units::counted;
use b3dump_io::OutputFile;

use super::judge::{Judge, Judged};
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::output::Output;
use crate::render::causes::Causes;
use crate::render::html::{Page, Pictures};
use crate::render::sarif::Sarif;
use crate::render::{digest, summary};
use crate::writing::{refuse_overwriting, refuse_overwriting_with_report, write_file};

/// A file that is asked for. It is made at the start, so that a bad path is told before the work.
struct Destination<'run, T> {
    path: &'run Path,
    file: OutputFile,
    content: T,
}

impl<'run, T> Destination<'run, T> {
    /// `read` are the run's inputs, which must not be written to.
    fn create(path: &'run Path, read: &[&Path], content: T) -> Outcome<Self> {
        refuse_overwriting(path, read)?;
        refuse_overwriting_with_report(path)?;
        let file = OutputFile::create(path).map_err(|error| Stop::writing(path, &error))?;
        Ok(Self {
            path,
            file,
            content,
        })
    }

    fn finish(self, write: impl FnOnce(T, &mut OutputFile) -> io::Result<()>) -> Outcome<()> {
        write_file(self.path, Ok(self.file), |file| write(self.content, file))
    }
}

pub(super) struct Tally<'run> {
    judge: &'run Judge<'run>,
    /// Files that only share an asset's extension.
    passed_over: Vec<PathBuf>,
    causes: Causes,
    baseline: Option<Destination<'run, Baseline>>,
    page: Option<Destination<'run, Page>>,
    sarif: Option<Destination<'run, Sarif>>,
    /// Whether nobody reads the output any more. The run goes on for its verdict and its files.
    is_pipe_closed: bool,
}

impl<'run> Tally<'run> {
    /// `read` are the run's inputs, which must not be written to. The page's pictures find their
    /// textures in `places`.
    pub(super) fn new(judge: &'run Judge<'run>, read: &[&Path], places: Places) -> Outcome<Self> {
        let mut tally = Self {
            judge,
            passed_over: Vec::new(),
            causes: Causes::default(),
            baseline: None,
            page: None,
            sarif: None,
            is_pipe_closed: false,
        };
        if let Some(path) = &judge.flags.write_baseline {
            let baseline = Baseline::new(path, judge.resolver);
            tally.baseline = Some(Destination::create(path, read, baseline)?);
        }
        if let Some(path) = &judge.flags.html {
            let page = Page::new(Pictures::new(judge.flags.pictures, places));
            tally.page = Some(Destination::create(path, read, page)?);
        }
        if let Some(path) = &judge.flags.sarif {
            tally.sarif = Some(Destination::create(path, read, Sarif::default())?);
        }
        Ok(tally)
    }

    pub(super) fn pass_over(&mut self, path: &Path) {
        self.passed_over.push(path.to_owned());
    }

    /// Prints one file's findings.
    pub(super) fn add(&mut self, mut judged: Judged, out: &mut Output) -> io::Result<()> {
        self.add_to_files(&mut judged);
        if !self.is_pipe_closed {
            let printed = out.write_all(&judged.text).and_then(|()| out.end_file());
            self.note_closed_pipe(printed)?;
        }
        // With no reader, no file to write and the verdict known, there is nothing to go on for.
        if self.is_pipe_closed && !self.has_files() && self.judge.has_failed() {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        Ok(())
    }

    fn add_to_files(&mut self, judged: &mut Judged) {
        if let Some(baseline) = &mut self.baseline
            && let Some(record) = &judged.for_baseline
        {
            baseline.content.add(record, self.judge.resolver);
        }
        let Some(record) = &mut judged.for_reports else {
            return;
        };
        if record.is_only_needed() && record.findings().is_empty() {
            return;
        }
        if let Some(sarif) = &mut self.sarif {
            let path = Baseline::path_of(record, self.judge.resolver);
            sarif.content.add(record, &path);
        }
        self.judge.shorten(record);
        self.causes.add(record);
        if let Some(page) = &mut self.page {
            page.content.add(record);
        }
    }

    fn has_files(&self) -> bool {
        self.baseline.is_some() || self.page.is_some() || self.sarif.is_some()
    }

    /// Passes on any other error.
    fn note_closed_pipe(&mut self, printed: io::Result<()>) -> io::Result<()> {
        match printed {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                self.is_pipe_closed = true;
                Ok(())
            }
            other => other,
        }
    }

    /// Prints the summary, writes the files and gives the verdict.
    pub(super) fn finish(mut self, out: &mut Output) -> Outcome {
        let context = self.judge.context;
        let fail_on = self.judge.fail_on;
        let mut totals = self.judge.take_summary();
        totals.passed_over = self.passed_over.len();
        if !self.is_pipe_closed {
            let printed = self.print_summary(out, &totals);
            self.note_closed_pipe(printed)?;
        }
        let is_empty = totals.total.files == 0;
        if is_empty {
            complain(
                "there was no asset to judge; \
                 check the paths, the globs and the config file's `exclude`",
            );
        }

        if let Some(sarif) = self.sarif {
            sarif.finish(|sarif, file| sarif.write(file))?;
        }
        if let Some(page) = self.page {
            page.finish(|page, file| page.write(file, context, &totals, &self.causes, fail_on))?;
        }
        if let Some(baseline) = self.baseline {
            let path = baseline.path.display();
            baseline.finish(|baseline, file| baseline.write(file))?;
            let accepted = counted(every_finding(&totals), "findings");
            complain(format_args!(
                "{path} accepts {accepted}; give it to --baseline"
            ));
            return Ok(Exit::Fine);
        }
        let fails_as_empty = is_empty && self.judge.flags.fail_on_empty;
        Ok(Exit::found_if(totals.fails(fail_on) || fails_as_empty))
    }

    fn print_summary(&self, out: &mut Output, totals: &Summary) -> io::Result<()> {
        let context = self.judge.context;
        if self.judge.has_digest() {
            digest::write(out, context.look, &self.causes)?;
        }
        if !context.json {
            let fail_on = self.judge.fail_on;
            summary::write(out, context.look, totals, &self.passed_over, fail_on)?;
        } else if context.look.all {
            for path in &self.passed_over {
                complain(format_args!("passed over {}", path.display()));
            }
        }
        out.flush()
    }
}

/// A new baseline also takes in what the old one accepts.
fn every_finding(totals: &Summary) -> usize {
    totals.count(Severity::Error)
        + totals.count(Severity::Warning)
        + totals.count(Severity::Note)
        + totals.baselined
}
