//! Joining two records of one file, as when two parts of a split audit both load it.

use b3dump_core::Arrange;

use super::dependency::DependencyRecord;
use super::file::Record;
use super::finding::FindingRecord;

impl Record {
    /// Whether the file was no input, and is only loaded by some.
    pub fn is_only_needed(&self) -> bool {
        !self.needed_by.is_empty()
    }

    /// Takes in a later record of the same file.
    ///
    /// That of an input is about the whole file, so it wins over any earlier one. Those of a file
    /// that is only needed are each about a part of it, so they add up.
    pub fn merge(&mut self, mut later: Self) {
        if !later.is_only_needed() {
            *self = later;
        } else if self.is_only_needed() {
            if later.is_loaded() {
                self.loaded = None;
            }
            self.needed_by.extend(later.needed_by);
            self.dependencies.append(&mut later.dependencies);
            let findings = self.findings.get_or_insert_default();
            findings.extend(later.findings.into_iter().flatten());
            self.baselined = self.baselined.max(later.baselined);
            self.put_in_order();
        }
    }

    /// Gives the lists one order, with nothing twice, whatever order they were added up in.
    pub(crate) fn put_in_order(&mut self) {
        let findings = self.findings.get_or_insert_default();
        findings.arrange_by(|a, b| finding_key(a).cmp(&finding_key(b)));
        findings.dedup_by(|repeat, first| {
            let is_same = finding_key(repeat) == finding_key(first);
            if is_same && repeat.is_loaded() {
                first.loaded = None;
            }
            is_same
        });

        let dependencies = &mut self.dependencies;
        dependencies.arrange_by(|a, b| dependency_key(a).cmp(&dependency_key(b)));
        dependencies.dedup_by(|repeat, first| {
            let is_same = dependency_key(repeat) == dependency_key(first);
            first.missing |= is_same && repeat.missing;
            is_same
        });
    }
}

fn finding_key(finding: &FindingRecord) -> (Option<usize>, &str, &str) {
    (finding.offset, &finding.rule, &finding.message)
}

fn dependency_key(dependency: &DependencyRecord) -> (&str, &str, Option<&[String]>) {
    (
        &dependency.path,
        &dependency.kind,
        dependency.resolved.as_deref(),
    )
}
