//! What all checks share: testing an index or a run, and pointing a finding at a field.

use std::fmt::{self, Display};

use b3dump_core::rules::INDEX_OUT_OF_RANGE;
use b3dump_core::scalar::I32;
use b3dump_core::units::grouped;
use b3dump_core::{Field, Findings, Rule, Span};

use crate::engines::maps::MapRules;
use crate::file::Map;
use crate::lumps::Lump;
use crate::records::DirectoryEntry;
use crate::stored;

/// In place of a field's name, for a finding about all of a record.
pub(super) const WHOLE_RECORD: &str = "";

pub(super) struct Checker<'check, 'data> {
    pub(super) map: &'check Map<'data>,
    pub(super) findings: &'check mut Findings,
    pub(super) rules: &'static MapRules,
    /// Looked up once, as every face needs them.
    pub(super) mesh_verts: &'data [I32],
    /// How many records each lump claims to have. Indices are held against this and not against
    /// what is there, so that a cut lump is one finding and not one for each index into it.
    claimed: [usize; Lump::ALL.len()],
}

/// A record of a lump, to point findings at.
#[derive(Clone, Copy)]
pub(super) struct Record<'data, T> {
    pub(super) lump: Lump,
    pub(super) index: usize,
    pub(super) stored: &'data T,
}

/// Two fields of a record that name consecutive records of another lump.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) start_field: &'static str,
    pub(super) start: I32,
    pub(super) count_field: &'static str,
    pub(super) count: I32,
    pub(super) into: Lump,
}

/// The records of `lump`, each with its place.
pub(super) fn each<T>(lump: Lump, records: &[T]) -> impl Iterator<Item = Record<'_, T>> {
    records
        .iter()
        .enumerate()
        .map(move |(index, stored)| Record {
            lump,
            index,
            stored,
        })
}

/// For a lump that is not made of records, this is its length in bytes.
fn claimed_records(map: &Map<'_>, lump: Lump) -> usize {
    match map.entry(lump).and_then(DirectoryEntry::span) {
        Some(span) => span.length / lump.record_size(map.variant()).unwrap_or(1),
        // A bad entry has a finding of its own, so let the indices into its lump pass.
        None => i32::MAX as usize,
    }
}

impl<'check, 'data> Checker<'check, 'data> {
    pub(super) fn new(map: &'check Map<'data>, findings: &'check mut Findings) -> Self {
        Self {
            map,
            findings,
            rules: map.map_rules(),
            mesh_verts: map.mesh_verts(),
            claimed: Lump::ALL.map(|lump| claimed_records(map, lump)),
        }
    }

    #[inline]
    pub(super) fn claimed(&self, lump: Lump) -> usize {
        self.claimed.get(lump as usize).copied().unwrap_or(0)
    }

    pub(super) fn name(&self, lump: Lump) -> &'static str {
        lump.name(self.map.variant())
    }

    pub(super) fn engine_name(&self) -> &'static str {
        self.map.engine().program.name
    }

    /// Whether all of the lump is in the file.
    pub(super) fn is_whole(&self, lump: Lump) -> bool {
        match self.map.entry(lump) {
            Some(entry) => entry.length == self.map.lump(lump).len() as i32,
            None => false,
        }
    }

    /// Where the directory lists the lump.
    pub(super) fn entry_span(&self, lump: Lump) -> Span {
        match self.map.entry(lump) {
            Some(entry) => self.map.source.span_of(entry),
            None => Span::default(),
        }
    }

    /// Reports a lump as a whole, at its entry in the directory.
    #[cold]
    pub(super) fn report_lump(&mut self, rule: &'static Rule, lump: Lump, message: impl Display) {
        let span = self.entry_span(lump);
        let name = self.name(lump);
        self.findings.report(rule, span, message).about(name);
    }

    /// Reports a field of a record. The message is the field's selector, then `problem`.
    #[cold]
    pub(super) fn report_field<T: Field>(
        &mut self,
        rule: &'static Rule,
        record: Record<'data, T>,
        field: &str,
        problem: impl Display,
    ) {
        let source = self.map.source;
        let lump = self.name(record.lump);
        let dot = if field == WHOLE_RECORD { "" } else { "." };
        let message = format_args!("{lump}[{}]{dot}{field} {problem}", record.index);
        let reported = self
            .findings
            .report(rule, source.span_of(record.stored), message);
        // Finding a field by its name is slow, so it is done only for the findings that are kept.
        reported.amend(|finding| {
            let mut fields = source.field("", record.stored).fields();
            if let Some(node) = fields.find(|node| node.name() == field) {
                finding.span = node.span();
            }
            finding.subject = Some(format!("{lump}{dot}{field}"));
        });
    }

    /// Reports a field that points outside the lump `into`. `found` says what it holds.
    #[cold]
    pub(super) fn report_index<T: Field>(
        &mut self,
        record: Record<'data, T>,
        field: &str,
        found: impl Display,
        into: Lump,
    ) {
        let name = self.name(into);
        let claimed = self.claimed(into);
        // A broken lump gives millions of these, so no text is made until one is kept.
        let count = fmt::from_fn(|f| f.write_str(&grouped(claimed)));
        let problem = format_args!("{found}, but the {name} lump has {count}");
        self.report_field(&INDEX_OUT_OF_RANGE, record, field, problem);
    }

    #[inline]
    pub(super) fn check_index<T: Field>(
        &mut self,
        record: Record<'data, T>,
        field: &str,
        index: I32,
        into: Lump,
    ) {
        // A negative index turns into a huge one, so one comparison catches both.
        if index.get().cast_unsigned() as usize >= self.claimed(into) {
            self.report_index(record, field, format_args!("is {index}"), into);
        }
    }

    /// Returns whether the run is valid.
    #[inline]
    pub(super) fn check_run<T: Field>(&mut self, record: Record<'data, T>, run: Run) -> bool {
        let Run {
            start_field,
            start,
            count_field,
            count,
            into,
        } = run;
        let length = self.claimed(into);
        if stored::run(start, count, length).is_some() {
            return true;
        }
        // The finding goes to the field that is more likely the wrong one.
        let starts_inside = stored::run(start, I32::new(1), length).is_some();
        if starts_inside || count < 0 {
            let found = format_args!("is {count}, from {start}");
            self.report_index(record, count_field, found, into);
        } else {
            self.report_index(record, start_field, format_args!("is {start}"), into);
        }
        false
    }
}
