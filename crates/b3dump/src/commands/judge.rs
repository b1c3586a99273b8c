//! What `audit` and `report` share: judging records, and the summary and the files that they add up to.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use b3dump_audit::{Baseline, Config, Policy, Record, Resolver, Summary, registry};
use b3dump_core::units::counted;
use b3dump_core::{Rule, Severity};
use b3dump_io::OutputFile;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::context::{Context, Output};
use crate::inputs::{refuse_overwriting, write_file};
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::render::html::Page;
use crate::render::sarif::Sarif;
use crate::render::text::{PATH, escaped};
use crate::render::{findings, json, summary};

#[derive(Debug, Args)]
#[command(next_help_heading = "Findings")]
pub(crate) struct JudgeFlags {
    /// The least severity that fails the audit [default: warning]
    #[arg(long, value_name = "SEVERITY", value_parser = severity())]
    fail_on: Option<Severity>,
    /// Report only these rules
    #[arg(long, value_name = "RULE,...", value_delimiter = ',', value_parser = rule)]
    select: Vec<&'static Rule>,
    /// Don't report these rules
    #[arg(long, value_name = "RULE,...", value_delimiter = ',', value_parser = rule)]
    ignore: Vec<&'static Rule>,
    /// Leave out the findings that this file accepts
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Accept every finding: write them to this file, and exit with 0
    #[arg(long, value_name = "FILE")]
    write_baseline: Option<PathBuf>,
    /// Write a report as one page
    #[arg(long, value_name = "OUT.html")]
    html: Option<PathBuf>,
    /// Write the findings as SARIF 2.1.0
    #[arg(long, value_name = "OUT.sarif")]
    sarif: Option<PathBuf>,
}

fn severity() -> impl TypedValueParser<Value = Severity> {
    PossibleValuesParser::new(["error", "warning", "note"])
        .try_map(|name| Severity::from_name(&name).ok_or("no severity"))
}

fn rule(name: &str) -> Result<&'static Rule, b3dump_audit::SettingsError> {
    registry::rule(name.trim())
}

pub(super) struct Judge<'run> {
    context: &'run Context,
    flags: &'run JudgeFlags,
    resolver: &'run Resolver<'run>,
    policy: Policy,
    baseline: Option<Baseline>,
    fail_on: Severity,
    summary: Mutex<Summary>,
}

/// What is left to do for one file, in order. The rest is dropped by the thread that made it, which is cheaper.
pub(super) struct Judged {
    pub(super) text: Vec<u8>,
    /// As it is reported, if a file is to be written from it.
    record: Option<Box<Record>>,
    /// With every finding, for a new baseline.
    whole: Option<Box<Record>>,
}

impl JudgeFlags {
    /// A baseline must see the findings that would only be counted.
    pub(super) fn needs_every_finding(&self) -> bool {
        self.baseline.is_some() || self.write_baseline.is_some()
    }

    /// A flag wins over the config file: `--select` replaces its list and brings back what it ignores.
    pub(super) fn prepare<'run>(
        &'run self,
        context: &'run Context,
        config: Option<&Config>,
        resolver: &'run Resolver<'run>,
    ) -> Outcome<Judge<'run>> {
        let mut policy = config.map(|config| config.policy.clone()).unwrap_or_default();
        if !self.select.is_empty() {
            policy.select.clone_from(&self.select);
            policy.ignore.clear();
        }
        policy.ignore.extend(&self.ignore);
        let fail_on = self.fail_on.or(config.and_then(|config| config.fail_on)).unwrap_or(Severity::Warning);
        Ok(Judge {
            context,
            flags: self,
            resolver,
            policy,
            baseline: self.baseline.as_deref().map(Baseline::load).transpose()?,
            fail_on,
            summary: Mutex::default(),
        })
    }
}

impl Judge<'_> {
    /// The part of the work that runs in parallel.
    pub(super) fn judge(&self, mut record: Record) -> Judged {
        let (look, mut text) = (self.context.look, Vec::new());
        self.policy.apply(&mut record);
        let whole = self.flags.write_baseline.is_some().then(|| Box::new(record.clone()));
        self.baseline.iter().for_each(|baseline| baseline.apply(&mut record, self.resolver));
        record.keep_findings(self.context.examiner.options.findings_per_rule);
        if self.context.json {
            text = json::line_in_memory(&record, 512 * (1 + record.dependencies.len()));
        } else if !record.findings().is_empty() {
            // Writing to memory can't fail.
            _ = writeln!(text, "{}", look.paint(PATH, escaped(&record.path)));
            _ = findings::write(&mut text, look, &record);
            text.push(b'\n');
        }
        self.summary.lock().unwrap_or_else(PoisonError::into_inner).add(&record);
        let is_kept = self.flags.html.is_some() || self.flags.sarif.is_some();
        Judged { text, record: is_kept.then(|| Box::new(record)), whole }
    }
}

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
    /// With files to write, the run goes on when nobody reads its output any more.
    is_unread: bool,
}

fn destination<'run, T: Default>(
    path: Option<&'run PathBuf>,
    read: &[&Path],
) -> Outcome<Option<Destination<'run, T>>> {
    let Some(path) = path else { return Ok(None) };
    refuse_overwriting(path, read.iter().copied())?;
    Ok(Some(Destination {
        path,
        file: OutputFile::create(path).map_err(|error| Stop::writing(path, &error))?,
        content: T::default(),
    }))
}

impl<'run> Tally<'run> {
    pub(super) fn new(judge: &'run Judge<'run>, read: Vec<&Path>) -> Outcome<Self> {
        Ok(Self {
            judge,
            passed_over: 0,
            baseline: destination(judge.flags.write_baseline.as_ref(), &read)?,
            page: destination(judge.flags.html.as_ref(), &read)?,
            sarif: destination(judge.flags.sarif.as_ref(), &read)?,
            is_unread: false,
        })
    }

    fn print(&mut self, print: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        let has_files = self.baseline.is_some() || self.page.is_some() || self.sarif.is_some();
        match if self.is_unread { Ok(()) } else { print() } {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe && has_files => self.is_unread = true,
            printed => printed?,
        }
        Ok(())
    }

    /// `None` is a file that the walk passed over.
    pub(super) fn add(&mut self, judged: Option<Judged>, out: &mut Output) -> io::Result<()> {
        let Some(Judged { record, text, whole }) = judged else {
            self.passed_over += 1;
            return Ok(());
        };
        if let (Some(baseline), Some(whole)) = (&mut self.baseline, whole) {
            baseline.content.add(&whole, self.judge.resolver);
        }
        if let Some(record) = record {
            self.page.iter_mut().for_each(|page| page.content.add(&record));
            self.sarif.iter_mut().for_each(|sarif| sarif.content.add(&record));
        }
        self.print(|| out.write_all(&text).and_then(|()| out.pause()))
    }

    pub(super) fn finish(mut self, out: &mut Output) -> Outcome {
        let Judge { context, fail_on, .. } = *self.judge;
        let mut totals =
            std::mem::take(&mut *self.judge.summary.lock().unwrap_or_else(PoisonError::into_inner));
        totals.passed_over = self.passed_over;
        self.print(|| {
            if context.json { Ok(()) } else { summary::write(out, context.look, &totals, fail_on) }
                .and_then(|()| out.flush())
        })?;
        if let Some(Destination { path, file, content }) = self.sarif {
            write_file(path, Ok(file), |file| content.write(file))?;
        }
        if let Some(Destination { path, file, content }) = self.page {
            write_file(path, Ok(file), |file| content.write(file, context, &totals, fail_on))?;
        }
        if let Some(Destination { path, file, content }) = self.baseline {
            write_file(path, Ok(file), |file| content.write(file))?;
            let accepted =
                [Severity::Error, Severity::Warning, Severity::Note].map(|severity| totals.count(severity));
            let accepted = counted(accepted.iter().sum::<usize>() + totals.baselined, "findings");
            complain(format_args!("{} accepts {accepted}; give it to --baseline", path.display()));
            return Ok(Exit::Fine);
        }
        Ok(if totals.fails(fail_on) { Exit::Found } else { Exit::Fine })
    }
}
