//! The findings of a whole audit, gathered by what causes them.
//!
//! One missing texture, or one line that was copied into a hundred files, is one thing to mend. So
//! each cause is kept once, with the first file that has it, and the others are only counted.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use b3dump_audit::{FindingRecord, Record, registry};
use b3dump_core::{Arrange, Severity};
use b3dump_io::paths;
use foldhash::HashMap;

/// Of one rule. Past these, findings are only counted, which bounds the memory.
const MOST_CAUSES: usize = 5000;
/// Findings of one cause that are kept from its first file.
const MOST_EXAMPLES: usize = 20;
/// How many of the further files of a cause are named.
const NAMED_FILES: usize = 3;

#[derive(Default)]
pub(crate) struct Causes {
    /// The files that are the first to have some cause, without their findings.
    pub(super) files: Vec<Record>,
    pub(super) kinds: BTreeMap<Kind, OfKind>,
    /// How many records came.
    records: usize,
}

/// What causes are ranked by: the loaded and the worst sort first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Kind {
    pub(super) is_not_loaded: bool,
    pub(super) severity: Reverse<Severity>,
    pub(super) rule: String,
}

#[derive(Default)]
pub(super) struct OfKind {
    /// In the order in which they came.
    pub(super) causes: Vec<Cause>,
    positions: HashMap<String, usize>,
    /// Every finding, kept or not.
    pub(super) findings: usize,
}

pub(super) struct Cause {
    /// The position of its first file in [`Causes::files`].
    pub(super) file: usize,
    /// Its findings in that file.
    pub(super) examples: Vec<FindingRecord>,
    /// The first few of the further files.
    pub(super) others: Vec<String>,
    pub(super) file_count: usize,
    pub(super) finding_count: usize,
    /// The number of the last record that had it.
    last_record: usize,
}

impl Causes {
    pub(crate) fn add(&mut self, record: &Record) {
        self.records += 1;
        let mut is_first_of_any = false;
        let mut omitted = record.omitted.clone();
        for finding in record.findings() {
            let kind = Kind {
                is_not_loaded: !finding.is_loaded(),
                severity: Reverse(finding.severity),
                rule: finding.rule.to_string(),
            };
            let of_kind = self.kinds.entry(kind).or_default();
            let only_counted = omitted.remove(&finding.rule).unwrap_or(0);
            of_kind.findings = of_kind
                .findings
                .saturating_add(only_counted)
                .saturating_add(1);

            let Some(cause) = of_kind.cause(identity(record, finding), self.files.len()) else {
                continue;
            };
            cause.finding_count += 1;
            if cause.last_record != self.records {
                cause.last_record = self.records;
                cause.file_count += 1;
                if cause.file_count > 1 && cause.others.len() < NAMED_FILES {
                    cause.others.push(record.path.clone());
                }
            }
            if cause.file_count == 1 && cause.examples.len() < MOST_EXAMPLES {
                cause.examples.push(finding.clone());
                is_first_of_any = true;
            }
        }
        if is_first_of_any {
            self.files.push(heading_of(record));
        }
    }
}

impl OfKind {
    /// The cause of that identity. A new one starts in `file`, if there is room for it.
    fn cause(&mut self, identity: String, file: usize) -> Option<&mut Cause> {
        if let Some(position) = self.positions.get(&identity) {
            return self.causes.get_mut(*position);
        }
        if self.causes.len() == MOST_CAUSES {
            return None;
        }
        self.positions.insert(identity, self.causes.len());
        Some(self.causes.push_mut(Cause {
            file,
            examples: Vec::new(),
            others: Vec::new(),
            file_count: 0,
            finding_count: 0,
            last_record: 0,
        }))
    }

    /// The causes in the most files first, and otherwise as they came.
    pub(super) fn by_reach(&self) -> Vec<&Cause> {
        let mut causes: Vec<_> = self.causes.iter().collect();
        causes.arrange_by_key(|cause| Reverse(cause.file_count));
        causes
    }
}

/// Only what a file's heading needs, and how many findings it only counts.
fn heading_of(record: &Record) -> Record {
    let mut heading = Record::default();
    heading.path.clone_from(&record.path);
    heading.needed_by.clone_from(&record.needed_by);
    heading.overridden_by.clone_from(&record.overridden_by);
    heading.omitted.clone_from(&record.omitted);
    heading.loaded = record.loaded;
    heading
}

/// What two findings of one rule have in common if they have one cause.
fn identity(record: &Record, finding: &FindingRecord) -> String {
    if let Some(dependency) = &finding.dependency {
        let place = destination(record, &dependency.path);
        // A finding may be about something within the dependency, such as one linked object.
        let detail = finding
            .subject
            .as_ref()
            .filter(|subject| **subject != dependency.path);
        return format!("{place}\n{}", detail.map_or("", String::as_str));
    }
    match &finding.excerpt {
        Some(line) => format!("{}\n{}", line.text.trim(), finding.message),
        None => finding.message.clone(),
    }
}

/// Where a stored path leads, so that files in different folders agree on it.
fn destination(record: &Record, stored: &str) -> String {
    let path = stored.replace('\\', "/").to_lowercase();
    let program = record
        .program
        .as_deref()
        .and_then(|name| registry::program(name).ok());
    let is_name_in_game = program.is_some_and(|program| program.packs.is_some());
    let has_drive = path.contains(':');
    if is_name_in_game || has_drive {
        return path;
    }
    let folder = Path::new(&record.path).parent().unwrap_or(Path::new(""));
    let joined = paths::normalized(&folder.join(path.trim_start_matches("//")));
    joined.to_string_lossy().to_lowercase()
}
