//! The totals of an audit.

use std::collections::BTreeMap;

use b3dump_core::Severity;

use crate::record::Record;

/// How many files, and how large together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// How many.
    pub files: usize,
    /// Their sizes together.
    pub bytes: usize,
}

/// How often a rule was broken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleTally {
    /// Findings, the omitted ones too.
    pub findings: usize,
    /// Files that have any.
    pub files: usize,
}

/// The files that were judged by one program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProgramTally {
    /// How many.
    pub files: usize,
    /// Why. Of several reasons, this is the one that sorts first.
    pub reason: String,
}

/// The totals of the records that were added.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// All inputs.
    pub total: Tally,
    /// By format and then description. A file of no format is under its status.
    pub formats: BTreeMap<String, BTreeMap<String, Tally>>,
    /// By severity and then name.
    pub rules: BTreeMap<Severity, BTreeMap<String, RuleTally>>,
    /// By name.
    pub programs: BTreeMap<String, ProgramTally>,
    /// The inputs that their program never loads, and the findings that matter only to those.
    pub not_loaded: RuleTally,
    /// Files that were no inputs, but are loaded by some and have findings.
    pub needed: usize,
    /// Files that only share an asset's extension.
    pub passed_over: usize,
    /// Findings that a baseline took out.
    pub baselined: usize,
}

impl Tally {
    fn add_file(&mut self, size: usize) {
        self.files += 1;
        self.bytes = self.bytes.saturating_add(size);
    }
}

/// The value under `key`, which is added if need be. Unlike `entry`, this allocates only for a new
/// key.
fn slot<'map, T: Default>(map: &'map mut BTreeMap<String, T>, key: &str) -> Option<&'map mut T> {
    if !map.contains_key(key) {
        map.insert(key.to_owned(), T::default());
    }
    map.get_mut(key)
}

impl Summary {
    /// Counts one file.
    pub fn add(&mut self, record: &Record) {
        // The numbers may come from a saved audit that anyone can edit, so the sums saturate.
        let size = record.size.unwrap_or(0);
        self.baselined = self.baselined.saturating_add(record.baselined.unwrap_or(0));
        self.add_findings(record);
        if record.is_only_needed() {
            self.needed += usize::from(!record.findings().is_empty());
            return;
        }
        self.total.add_file(size);
        self.not_loaded.files += usize::from(!record.is_loaded());
        self.add_program(record);

        let format = record.format.as_deref().unwrap_or(record.status.name());
        let description = record.description.as_deref().unwrap_or_default();
        if let Some(versions) = slot(&mut self.formats, format)
            && let Some(tally) = slot(versions, description)
        {
            tally.add_file(size);
        }
    }

    fn add_program(&mut self, record: &Record) {
        if let Some(program) = &record.program
            && let Some(tally) = slot(&mut self.programs, program)
        {
            // Records come in any order, and the summary must not depend on it.
            let reason = record.program_reason.as_deref().unwrap_or_default();
            if tally.files == 0 || *reason < *tally.reason {
                tally.reason = reason.into();
            }
            tally.files += 1;
        }
    }

    fn add_findings(&mut self, record: &Record) {
        let mut rules_seen = Vec::new();
        for finding in record.findings() {
            let rule: &str = &finding.rule;
            let same_severity = self.rules.entry(finding.severity).or_default();
            let Some(tally) = slot(same_severity, rule) else {
                continue;
            };
            let mut count = 1_usize;

            // Omitted findings record no severity, so they count with the first of their rule.
            if !rules_seen.contains(&rule) {
                rules_seen.push(rule);
                tally.files += 1;
                let omitted = record.omitted.get(rule).copied().unwrap_or(0);
                count = count.saturating_add(omitted);
            }
            tally.findings = tally.findings.saturating_add(count);
            if !finding.is_loaded() {
                self.not_loaded.findings = self.not_loaded.findings.saturating_add(count);
            }
        }
    }

    /// How many findings have this severity.
    pub fn count(&self, severity: Severity) -> usize {
        let Some(rules) = self.rules.get(&severity) else {
            return 0;
        };
        let counts = rules.values().map(|tally| tally.findings);
        counts.fold(0, usize::saturating_add)
    }

    /// Whether any finding is as severe as `threshold`.
    pub fn fails(&self, threshold: Severity) -> bool {
        self.rules.range(threshold..).next().is_some()
    }
}
