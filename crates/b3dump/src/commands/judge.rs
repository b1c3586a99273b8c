//! Judging one file's record by the flags that `audit` and `report` share.

use std::io::Write;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use b3dump_audit::{Baseline, Config, Policy, Record, Resolver, Summary, registry};
use b3dump_core::{Rule, Severity};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::context::Context;
use crate::outcome::Outcome;
use crate::render::text::{PATH, escaped};
use crate::render::{findings, json};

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
    pub(super) write_baseline: Option<PathBuf>,
    /// Write a report as one page
    #[arg(long, value_name = "OUT.html")]
    pub(super) html: Option<PathBuf>,
    /// Write the findings as SARIF 2.1.0
    #[arg(long, value_name = "OUT.sarif")]
    pub(super) sarif: Option<PathBuf>,
}

fn severity() -> impl TypedValueParser<Value = Severity> {
    PossibleValuesParser::new(["error", "warning", "note"])
        .try_map(|name| Severity::from_name(&name).ok_or("no severity"))
}

fn rule(name: &str) -> Result<&'static Rule, b3dump_audit::SettingsError> {
    registry::rule(name.trim())
}

pub(super) struct Judge<'run> {
    pub(super) context: &'run Context,
    pub(super) flags: &'run JudgeFlags,
    pub(super) resolver: &'run Resolver<'run>,
    policy: Policy,
    baseline: Option<Baseline>,
    pub(super) fail_on: Severity,
    summary: Mutex<Summary>,
}

/// What is left to do for one file, in order. The rest is dropped by the thread that made it, which is cheaper.
pub(super) struct Judged {
    pub(super) text: Vec<u8>,
    /// As it is reported, if a file is to be written from it.
    pub(super) record: Option<Box<Record>>,
    /// With every finding, for a new baseline.
    pub(super) whole: Option<Box<Record>>,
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
        let mut policy = config
            .map(|config| config.policy.clone())
            .unwrap_or_default();
        if !self.select.is_empty() {
            policy.select.clone_from(&self.select);
            policy.ignore.clear();
        }
        policy.ignore.extend(&self.ignore);
        let fail_on = self
            .fail_on
            .or(config.and_then(|config| config.fail_on))
            .unwrap_or(Severity::Warning);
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
    pub(super) fn take_summary(&self) -> Summary {
        std::mem::take(&mut *self.summary.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(super) fn has_failed(&self) -> bool {
        self.summary
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .fails(self.fail_on)
    }

    /// The part of the work that runs in parallel.
    pub(super) fn judge(&self, mut record: Record) -> Judged {
        let (look, mut text) = (self.context.look, Vec::new());
        self.policy.apply(&mut record);
        let whole = self
            .flags
            .write_baseline
            .is_some()
            .then(|| Box::new(record.clone()));
        self.baseline
            .iter()
            .for_each(|baseline| baseline.apply(&mut record, self.resolver));
        record.keep_findings(self.context.examiner.options.findings_per_rule);
        if self.context.json {
            text = json::line_in_memory(&record, 512 * (1 + record.dependencies.len()));
        } else if !record.findings().is_empty() {
            // Writing to memory can't fail.
            _ = writeln!(text, "{}", look.paint(PATH, escaped(&record.path)));
            _ = findings::write(&mut text, look, &record);
            text.push(b'\n');
        }
        self.summary
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .add(&record);
        let is_kept = self.flags.html.is_some() || self.flags.sarif.is_some();
        Judged {
            text,
            record: is_kept.then(|| Box::new(record)),
            whole,
        }
    }
}
