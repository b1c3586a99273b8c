//! The totals of an audit.

use std::collections::BTreeMap;

use b3dump_core::Severity;

use crate::Record;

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

/// The totals of the records that were added.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// All files.
    pub total: Tally,
    /// By format and then description. A file of no format is under its status.
    pub formats: BTreeMap<String, BTreeMap<String, Tally>>,
    /// By severity and then name.
    pub rules: BTreeMap<Severity, BTreeMap<String, RuleTally>>,
    /// Files that only share an asset's extension.
    pub passed_over: usize,
    /// Findings that a baseline took out.
    pub baselined: usize,
}

/// The value under `key`, without making a string for a key that is there.
fn slot<'map, T: Default>(map: &'map mut BTreeMap<String, T>, key: &str) -> Option<&'map mut T> {
    if !map.contains_key(key) {
        map.insert(key.to_owned(), T::default());
    }
    map.get_mut(key)
}

impl Summary {
    /// Counts one file.
    pub fn add(&mut self, record: &Record) {
        let versions = slot(
            &mut self.formats,
            record.format.as_deref().unwrap_or(record.status.name()),
        );
        let version = versions
            .and_then(|versions| slot(versions, record.description.as_deref().unwrap_or_default()));
        for tally in version.into_iter().chain([&mut self.total]) {
            tally.files += 1;
            tally.bytes = tally.bytes.saturating_add(record.size.unwrap_or(0));
        }
        self.baselined = self.baselined.saturating_add(record.baselined.unwrap_or(0));
        let mut seen = Vec::new();
        for finding in record.findings() {
            let Some(tally) = slot(
                self.rules.entry(finding.severity).or_default(),
                &finding.rule,
            ) else {
                continue;
            };
            let mut count = 1_usize;
            if !seen.contains(&&finding.rule) {
                seen.push(&finding.rule);
                tally.files += 1;
                count =
                    count.saturating_add(record.omitted.get(&finding.rule).copied().unwrap_or(0));
            }
            tally.findings = tally.findings.saturating_add(count);
        }
    }

    /// How many findings have this severity.
    pub fn count(&self, severity: Severity) -> usize {
        let tallies = self
            .rules
            .get(&severity)
            .into_iter()
            .flat_map(BTreeMap::values);
        tallies.fold(0, |sum, tally| sum.saturating_add(tally.findings))
    }

    /// Whether any finding is as severe as `threshold`.
    pub fn fails(&self, threshold: Severity) -> bool {
        self.rules.range(threshold..).next().is_some()
    }
}
