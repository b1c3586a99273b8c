//! Which findings a project cares about, and how much.

use b3dump_core::{Rule, Severity};

use crate::record::Record;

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
    /// Drops the findings of rules that are off, and sets the severities of the rest.
    pub fn apply(&self, record: &mut Record) {
        record.omitted.retain(|rule, _| self.is_on(rule));
        let findings = record.findings.get_or_insert_default();
        findings.retain(|finding| self.is_on(&finding.rule));
        for finding in findings {
            if let Some(severity) = self.chosen_severity(&finding.rule) {
                finding.severity = severity;
            }
        }
    }

    fn is_on(&self, name: &str) -> bool {
        let is_selected = self.select.is_empty() || is_among(name, &self.select);
        is_selected && !is_among(name, &self.ignore)
    }

    fn chosen_severity(&self, name: &str) -> Option<Severity> {
        let (_, severity) = self.severities.iter().find(|(rule, _)| rule.name == name)?;
        Some(*severity)
    }
}

fn is_among(name: &str, rules: &[&Rule]) -> bool {
    rules.iter().any(|rule| rule.name == name)
}
