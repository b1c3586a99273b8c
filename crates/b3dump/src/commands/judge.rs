//! Judging one file's record by the flags that `audit` and `report` share.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use b3dump_audit::{
    Baseline, Config, Override, Policy, Record, Resolver, SettingsError, Summary, registry,
};
use b3dump_core::{Rule, Severity};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::context::Context;
use crate::outcome::Outcome;
use crate::render::html::PictureFlags;
use crate::render::{findings, json};

/// Room that is set aside for a JSON record, and as much again for each of its dependencies.
const RECORD_BYTES: usize = 512;

#[derive(Debug, Args)]
#[command(next_help_heading = "Findings")]
pub(crate) struct JudgeFlags {
    /// The least severity that fails the audit [default: warning]
    #[arg(long, value_name = "SEVERITY", value_parser = severity())]
    fail_on: Option<Severity>,
    /// Fail if there is no asset to audit
    #[arg(long)]
    pub(super) fail_on_empty: bool,
    /// Leave out the findings of files that their program never loads
    #[arg(long)]
    loaded_only: bool,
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
    #[command(flatten)]
    pub(super) pictures: PictureFlags,
    /// Write the findings as SARIF 2.1.0
    #[arg(long, value_name = "OUT.sarif")]
    pub(super) sarif: Option<PathBuf>,
}

fn severity() -> impl TypedValueParser<Value = Severity> {
    PossibleValuesParser::new(["error", "warning", "note"])
        .try_map(|name| Severity::from_name(&name).ok_or("no severity"))
}

/// A list may have spaces after its commas.
fn rule(name: &str) -> Result<&'static Rule, SettingsError> {
    registry::rule(name.trim())
}

pub(super) struct Judge<'run> {
    pub(super) context: &'run Context,
    pub(super) flags: &'run JudgeFlags,
    pub(super) resolver: &'run Resolver<'run>,
    policy: Policy,
    overrides: Vec<Override>,
    baseline: Option<Baseline>,
    pub(super) fail_on: Severity,
    summary: Mutex<Summary>,
}

/// What is left to do for one file, in order.
///
/// It has a record only if a file is written from that. Otherwise the record is dropped by the
/// thread that made it, which is cheaper.
pub(super) struct Judged {
    /// What is printed.
    pub(super) text: Vec<u8>,
    /// With every finding that is reported, for the digest, a page or SARIF.
    pub(super) for_reports: Option<Box<Record>>,
    /// With every finding, for a new baseline.
    pub(super) for_baseline: Option<Box<Record>>,
}

impl JudgeFlags {
    /// A baseline and SARIF must see the findings that would only be counted.
    pub(super) fn needs_every_finding(&self) -> bool {
        self.baseline.is_some() || self.write_baseline.is_some() || self.sarif.is_some()
    }

    /// A flag wins over the config file.
    pub(super) fn prepare<'run>(
        &'run self,
        context: &'run Context,
        config: Option<&Config>,
        resolver: &'run Resolver<'run>,
    ) -> Outcome<Judge<'run>> {
        let mut policy = Policy::default();
        let mut overrides = Vec::new();
        let mut fail_on = self.fail_on;
        if let Some(config) = config {
            policy.clone_from(&config.policy);
            overrides.clone_from(&config.overrides);
            fail_on = fail_on.or(config.fail_on);
        }
        // --select replaces the config file's list, and brings back what that file ignores.
        if !self.select.is_empty() {
            policy.select.clone_from(&self.select);
            policy.ignore.clear();
            for overriding in &mut overrides {
                overriding.policy.select.clear();
                overriding.policy.ignore.clear();
            }
        }
        policy.ignore.extend(&self.ignore);

        let baseline = match &self.baseline {
            Some(path) => Some(Baseline::load(path)?),
            None => None,
        };
        Ok(Judge {
            context,
            flags: self,
            resolver,
            policy,
            overrides,
            baseline,
            fail_on: fail_on.unwrap_or(Severity::Warning),
            summary: Mutex::default(),
        })
    }
}

impl Judge<'_> {
    /// The part of the work that runs in parallel.
    pub(super) fn judge(&self, mut record: Record) -> Judged {
        self.policy.apply(&mut record);
        for overriding in &self.overrides {
            if overriding.applies_to(&self.context.folders, &record.exact_path()) {
                overriding.policy.apply(&mut record);
            }
        }
        if self.flags.loaded_only {
            record.keep_loaded_findings();
        }
        // A new baseline is made before the old one takes its findings out.
        let mut for_baseline = None;
        if self.flags.write_baseline.is_some() {
            for_baseline = Some(Box::new(record.clone()));
        }
        if let Some(baseline) = &self.baseline {
            baseline.apply(&mut record, self.resolver);
        }
        let has_reports = self.flags.html.is_some() || self.flags.sarif.is_some();
        let is_digested = self.has_digest() && !record.findings().is_empty();
        let for_reports = (has_reports || is_digested).then(|| Box::new(record.clone()));
        self.shorten(&mut record);

        let text = self.text(&record);
        self.summary().add(&record);
        Judged {
            text,
            for_reports,
            for_baseline,
        }
    }

    /// Whether findings are printed by cause at the end, and not file by file as they come.
    pub(super) fn has_digest(&self) -> bool {
        !self.context.json && !self.context.look.all
    }

    /// Only counts the findings of a rule past the first few.
    pub(super) fn shorten(&self, record: &mut Record) {
        // The records of a needed file are added up by `report`, which counts can't be.
        if !record.is_only_needed() {
            record.keep_findings(self.context.examiner.options.findings_per_rule);
        }
    }

    fn text(&self, record: &Record) -> Vec<u8> {
        if self.context.json {
            let capacity = RECORD_BYTES * (1 + record.dependencies.len());
            return json::line_in_memory(record, capacity);
        }
        let look = self.context.look;
        let mut text = Vec::new();
        if !self.has_digest() && !record.findings().is_empty() {
            // Writing to memory can't fail.
            _ = findings::write_heading(&mut text, look, record);
            _ = findings::write(&mut text, look, record);
            text.push(b'\n');
        }
        text
    }

    pub(super) fn has_failed(&self) -> bool {
        self.summary().fails(self.fail_on)
    }

    pub(super) fn take_summary(&self) -> Summary {
        std::mem::take(&mut *self.summary())
    }

    fn summary(&self) -> MutexGuard<'_, Summary> {
        // A panic on one file must not lose the totals of the others.
        self.summary.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
