//! A plan while it is being made.

use std::collections::BTreeMap;
use std::path::Path;

use b3dump_core::Arrange;

use super::boundary::{Admitted, Boundary};
use super::plan::{Cause, Entry, Plan, Remark, Source};

/// The entries and the remarks so far.
pub(super) struct Draft<'run> {
    pub(super) boundary: Boundary<'run>,
    entries: BTreeMap<String, Entry>,
    remarks: Vec<Remark>,
}

impl<'run> Draft<'run> {
    pub(super) fn new(boundary: Boundary<'run>) -> Self {
        Self {
            boundary,
            entries: BTreeMap::new(),
            remarks: Vec::new(),
        }
    }

    pub(super) fn remark(&mut self, remark: Remark) {
        self.remarks.push(remark);
    }

    pub(super) fn remark_count(&self) -> usize {
        self.remarks.len()
    }

    /// Takes back all remarks but the first `count`.
    pub(super) fn keep_remarks(&mut self, count: usize) {
        self.remarks.truncate(count);
    }

    /// Remarks on something that is not in the pack. Unless it `is_needed`, that leaves no gap.
    pub(super) fn lack(&mut self, mut remark: Remark, is_needed: bool) {
        if !is_needed {
            if remark.detail.is_empty() {
                remark.detail = remark.cause.name().into();
            }
            remark.cause = Cause::Spare;
        }
        self.remark(remark);
    }

    /// Asks whether the absolute `file`, which `user` names, may be packed. A refusal is remarked on.
    pub(super) fn admit(&mut self, file: &Path, user: &Path, is_needed: bool) -> Option<Admitted> {
        match self.boundary.admit(file) {
            Ok(admitted) => Some(admitted),
            Err(refusal) => {
                let remark = Remark::on_file(refusal.cause, file, Some(user), refusal.reason);
                self.lack(remark, is_needed);
                None
            }
        }
    }

    /// Adds an entry. Of two with one name the first stays, and the second is a gap if it differs.
    pub(super) fn add(&mut self, entry: Entry) {
        let Some(first) = self.entries.get(&entry.name) else {
            self.entries.insert(entry.name.clone(), entry);
            return;
        };
        if let Some(file) = entry.source.file()
            && first.source.file() != Some(file)
        {
            let detail = format!("another file has its name in the pack, {}", entry.name);
            self.remark(Remark::on_file(Cause::Unfit, file, None, detail));
        }
    }

    pub(super) fn finish(mut self) -> Plan {
        self.remark_on_clashes();
        self.remarks.arrange();
        self.remarks.dedup();
        Plan {
            entries: self.entries.into_values().collect(),
            remarks: self.remarks,
        }
    }

    fn remark_on_clashes(&mut self) {
        let mut by_lower_name = BTreeMap::new();
        for entry in self.entries.values() {
            if let Some(other) = by_lower_name.insert(entry.name.to_lowercase(), &entry.name)
                && let Some(file) = entry.source.file()
            {
                let detail = format!("Windows and macOS take it for {other}");
                let remark = Remark::on_file(Cause::Clash, file, None, detail);
                self.remarks.push(remark);
            }
        }
    }
}

impl Entry {
    /// The entry of a `file` that is copied as it is.
    pub(super) fn of_file(name: String, file: &Path, admitted: Admitted) -> Self {
        Self {
            name,
            source: Source::File(file.to_owned()),
            size: admitted.size,
            is_input: false,
            is_outside: admitted.is_outside,
            is_unknown: admitted.is_unknown,
        }
    }
}
