//! Which findings a project cares about, and how much.

use b3dump_core::{Rule, Severity};

use crate::Record;

/// The rules that are on, and their severities.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Policy {
    /// The only rules to report, unless it is empty.
    pub select: Vec<&'static Rule>,
    /// Rules not to report.
    pub ignore: Vec<&'static Rule>,
    /// Severities in place of the rules' own.
    pub severities: Vec<(&'static Rule, Severity)>,
}

impl Policy {
    fn reports(&self, name: &str) -> bool {
        let is_among = |rules: &[&Rule]| rules.iter().any(|rule| rule.name == name);
        (self.select.is_empty() || is_among(&self.select)) && !is_among(&self.ignore)
    }

    /// Drops the findings of rules that are off, and sets the severities of the rest.
    pub fn apply(&self, record: &mut Record) {
        record.omitted.retain(|rule, _| self.reports(rule));
        record
            .findings
            .get_or_insert_default()
            .retain_mut(|finding| {
                let chosen = self
                    .severities
                    .iter()
                    .find(|(rule, _)| rule.name == finding.rule);
                finding.severity = chosen.map_or(finding.severity, |(_, severity)| *severity);
                self.reports(&finding.rule)
            });
    }
}

impl Record {
    /// Keeps the first `most` findings of each rule, and counts the rest as omitted.
    pub fn keep_findings(&mut self, most: usize) {
        let Some(findings) = self
            .findings
            .as_mut()
            .filter(|findings| findings.len() > most)
        else {
            return;
        };
        let mut seen = foldhash::HashMap::<_, usize>::default();
        findings.retain(|finding| {
            let count = seen.entry(finding.rule.clone()).or_default();
            *count += 1;
            if *count > most {
                *self.omitted.entry(finding.rule.clone()).or_default() += 1;
            }
            *count <= most
        });
    }
}
