//! An audit's findings as text: each cause once, under its first file, and the worst first.

use std::collections::BTreeMap;
use std::io::{self, Write};

use b3dump_core::units::{counted, grouped};
use b3dump_core::{Arrange, Severity};

use super::causes::{Cause, Causes, Kind, OfKind};
use super::findings;
use crate::terminal::{DIM, Look, escaped};

/// Causes that are listed in all. Each takes up to five lines, and the rules share them evenly.
const MOST_LISTED: usize = 80;
/// Causes of each rule that are listed, however many rules there are.
const FEWEST_LISTED: usize = 3;
/// With more notes than these, they are only counted.
const FEW_NOTES: usize = 20;
/// Of the line that names the further files of a cause.
const INDENT: usize = 4;

/// The causes of one kind that are listed under one file.
struct Listed<'causes> {
    kind: &'causes Kind,
    causes: Vec<&'causes Cause>,
}

/// What is printed.
#[derive(Default)]
struct Selection<'causes> {
    /// By the position of the file, and then the worst first.
    by_file: BTreeMap<usize, Vec<Listed<'causes>>>,
    /// How many findings of each kind are not accounted for under any file.
    unlisted: Vec<(&'causes Kind, usize)>,
}

pub(crate) fn write(out: &mut impl Write, look: Look, causes: &Causes) -> io::Result<()> {
    let is_note = |kind: &Kind| kind.severity.0 == Severity::Note;
    let notes = causes.kinds.iter().filter(|(kind, _)| is_note(kind));
    let notes = notes.fold(0, |sum: usize, (_, notes)| {
        sum.saturating_add(notes.findings)
    });
    let mut kinds: Vec<_> = causes.kinds.iter().collect();
    if notes > FEW_NOTES {
        kinds.retain(|(kind, _)| !is_note(kind));
    }

    let mut selection = Selection::default();
    let share = (MOST_LISTED / kinds.len().max(1)).max(FEWEST_LISTED);
    for (kind, of_kind) in kinds {
        selection.add(causes, kind, of_kind, share);
    }
    selection.write_files(out, look, causes)?;

    let mut remarks = Vec::new();
    for (kind, count) in selection.unlisted {
        let which = if kind.is_not_loaded {
            ", never loaded"
        } else {
            ""
        };
        let rule = escaped(&kind.rule);
        remarks.push(format!(
            "… {} more of {rule} in other files{which} (--all)",
            grouped(count)
        ));
    }
    if notes > FEW_NOTES {
        remarks.push(format!("… {} (--all)", counted(notes, "notes")));
    }
    for remark in &remarks {
        writeln!(out, "{}", look.paint(DIM, remark))?;
    }
    if !remarks.is_empty() {
        writeln!(out)?;
    }
    Ok(())
}

impl<'causes> Selection<'causes> {
    /// Takes up to `share` causes of one kind. Kinds must come in their order.
    fn add(&mut self, all: &Causes, kind: &'causes Kind, of_kind: &'causes OfKind, share: usize) {
        let mut chosen = BTreeMap::<usize, Vec<&Cause>>::new();
        let mut left = share;
        let mut accounted = 0_usize;
        for cause in of_kind.by_reach() {
            // A file's own findings are folded after the first few, so the rest cost no lines.
            let in_file = chosen.get(&cause.file).into_iter().flatten();
            let own_before = in_file.filter(|other| other.file_count == 1).count();
            let is_folded = cause.file_count == 1 && own_before >= findings::SHOWN;
            let is_file_listed = cause.file_count == 1 && own_before > 0;
            if left == 0 && !is_file_listed {
                continue;
            }
            left = left.saturating_sub(usize::from(!is_folded));
            accounted += cause.finding_count;
            chosen.entry(cause.file).or_default().push(cause);
        }
        for (file, causes) in chosen {
            accounted = accounted.saturating_add(only_counted(all, file, kind));
            self.by_file
                .entry(file)
                .or_default()
                .push(Listed { kind, causes });
        }
        if of_kind.findings > accounted {
            self.unlisted.push((kind, of_kind.findings - accounted));
        }
    }

    fn write_files(&self, out: &mut impl Write, look: Look, all: &Causes) -> io::Result<()> {
        let mut files: Vec<_> = self.by_file.iter().collect();
        files.arrange_by_key(|(_, listed)| {
            let worst = listed.first().map(|listed| listed.kind);
            worst.map(|kind| (kind.is_not_loaded, kind.severity))
        });
        for (position, listed) in files {
            if let Some(file) = all.files.get(*position) {
                findings::write_heading(out, look, file)?;
            }
            let mut listed: Vec<_> = listed.iter().collect();
            listed.arrange_by_key(|listed| (listed.kind.severity, listed.first_offset()));
            for listed in listed {
                listed.write(out, look, only_counted(all, *position, listed.kind))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

/// How many findings of this kind the record of a file only counts.
fn only_counted(all: &Causes, file: usize, kind: &Kind) -> usize {
    let omitted = all
        .files
        .get(file)
        .and_then(|file| file.omitted.get(&*kind.rule));
    omitted.copied().unwrap_or(0)
}

impl Listed<'_> {
    fn first_offset(&self) -> Option<usize> {
        let examples = self.causes.iter().flat_map(|cause| &cause.examples);
        examples.map(|finding| finding.offset).min().flatten()
    }

    fn write(&self, out: &mut impl Write, look: Look, mut only_counted: usize) -> io::Result<()> {
        let mut own = Vec::new();
        for cause in &self.causes {
            if cause.file_count == 1 {
                own.extend(&cause.examples);
                only_counted =
                    only_counted.saturating_add(cause.finding_count - cause.examples.len());
            } else if let Some(first) = cause.examples.first() {
                findings::write_finding(out, look, first)?;
                let remark = look.wrapped(&elsewhere(cause), INDENT, INDENT).to_string();
                writeln!(out, "{:INDENT$}{}", "", look.paint(DIM, remark))?;
            }
        }
        own.arrange_by_key(|finding| finding.offset);
        findings::write_of_rule(out, look, &self.kind.rule, &own, only_counted)
    }
}

/// `12 times in 9 files: also a.csv, b.csv, c.csv and 5 more`
pub(super) fn elsewhere(cause: &Cause) -> String {
    let times = counted(cause.finding_count, "times");
    let files = counted(cause.file_count, "files");
    let mut text = format!(
        "{times} in {files}: also {}",
        escaped(&cause.others.join(", "))
    );
    let unnamed = cause.file_count - 1 - cause.others.len();
    if unnamed > 0 {
        text += &format!(" and {} more", grouped(unnamed));
    }
    text
}
