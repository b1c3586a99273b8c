//! A pack's plan for people.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anstyle::Style;
use b3dump_audit::pack::{Cause, Entry, Remark, Source};
use b3dump_core::Arrange;
use b3dump_core::units::{counted, grouped, size};

use super::records::subject_of;
use super::{Fate, Packed};
use crate::terminal::{BAD, DIM, GOOD, Look, MARK, escaped};

/// How many rows a list has that is there only to give an idea.
const USUAL_ROWS: usize = 10;
/// So many files of one folder and extension, as a cache has, share a row.
const FEWEST_IN_ONE_ROW: usize = 10;
/// The columns before a row, and before what is said about it.
const ROW_INDENT: usize = 2;
const NOTE_INDENT: usize = 4;
/// A new path stands under the name of its file, which follows the size.
const NEW_PATH_INDENT: usize = 13;

pub(super) fn write(out: &mut dyn Write, look: Look, packed: &Packed<'_>) -> io::Result<()> {
    let mut page = Page { out, look, packed };
    if packed.arguments.dry_run {
        page.all_entries()?;
    } else if packed.fate == Fate::Written {
        page.inputs()?;
    }
    page.unknown()?;
    page.outside()?;
    // The gravest come last, where they are seen.
    let remarks = &packed.plan.remarks;
    for group in remarks
        .chunk_by(|one, other| one.cause == other.cause)
        .rev()
    {
        page.remarks(group)?;
    }
    page.summary()
}

struct Page<'run> {
    out: &'run mut dyn Write,
    look: Look,
    packed: &'run Packed<'run>,
}

impl Page<'_> {
    fn heading(&mut self, style: Style, text: &str) -> io::Result<()> {
        writeln!(self.out, "{}", self.look.paint(style.bold(), text))
    }

    fn row(&mut self, text: &str) -> io::Result<()> {
        writeln!(self.out, "{:ROW_INDENT$}{}", "", escaped(text))
    }

    fn note(&mut self, text: &str) -> io::Result<()> {
        self.note_at(NOTE_INDENT, text)
    }

    fn note_at(&mut self, indent: usize, text: &str) -> io::Result<()> {
        let text = escaped(text).to_string();
        let wrapped = self.look.wrapped(&text, indent, indent);
        let painted = self.look.paint(DIM, wrapped);
        writeln!(self.out, "{:indent$}{painted}", "")
    }

    /// Ends a list of `count` rows, of which `shown` were.
    fn end_list(&mut self, count: usize, shown: usize) -> io::Result<()> {
        if count > shown {
            let more = grouped(count - shown);
            self.row(&format!("and {more} more; --all lists them"))?;
        }
        writeln!(self.out)
    }

    fn all_entries(&mut self) -> io::Result<()> {
        for entry in &self.packed.plan.entries {
            let size = self.look.paint(DIM, format!("{:>9}", size_of(entry.size)));
            writeln!(self.out, "{size}  {}", escaped(&entry.name))?;
            if let Source::Relinked(relinked) = &entry.source {
                for new in &relinked.paths {
                    let change = format!("{} → {}", new.dependency.path, new.path);
                    self.note_at(NEW_PATH_INDENT, &change)?;
                }
            }
        }
        writeln!(self.out)
    }

    /// Says where the files that were asked for are, since the top may be above them.
    fn inputs(&mut self) -> io::Result<()> {
        let entries = self.packed.plan.entries.iter();
        let inputs: Vec<&Entry> = entries.filter(|entry| entry.is_input).collect();
        let shown = self.look.at_most(USUAL_ROWS);
        self.heading(Style::new(), "To open in the pack")?;
        for entry in inputs.iter().take(shown) {
            self.row(&entry.name)?;
        }
        self.end_list(inputs.len(), shown)
    }

    /// The tree may be a folder of downloads, and a stranger's file can name anything in it.
    fn unknown(&mut self) -> io::Result<()> {
        let packed = self.packed;
        let mut files = sources(packed, |entry| entry.is_unknown && !entry.is_outside);
        if files.is_empty() {
            return Ok(());
        }
        files.arrange_by_key(|file| pattern_of(file));
        self.heading(MARK, "From the tree, and not known as assets")?;
        for alike in files.chunk_by(|one, other| pattern_of(one) == pattern_of(other)) {
            match alike {
                [first, ..] if alike.len() >= FEWEST_IN_ONE_ROW => {
                    let pattern = pattern_of(packed.shown(first));
                    let count = counted(alike.len(), "files");
                    self.row(&format!("{} ({count})", pattern.display()))?;
                }
                _ => {
                    for file in alike {
                        self.row(&packed.shown(file).to_string_lossy())?;
                    }
                }
            }
        }
        writeln!(self.out)
    }

    /// This list is never cut short: nothing may leave the machine unseen.
    fn outside(&mut self) -> io::Result<()> {
        let packed = self.packed;
        let files = sources(packed, |entry| entry.is_outside);
        if files.is_empty() {
            return Ok(());
        }
        self.heading(MARK, "From outside the tree")?;
        for file in files {
            self.row(&packed.shown(file).to_string_lossy())?;
            if let Ok(real) = file.canonicalize()
                && real != file
            {
                self.note(&format!("by a link to {}", real.display()))?;
            }
        }
        writeln!(self.out)
    }

    /// Lists remarks that have one cause.
    fn remarks(&mut self, group: &[Remark]) -> io::Result<()> {
        let Some(cause) = group.first().map(|remark| remark.cause) else {
            return Ok(());
        };
        let style = if cause.is_gap() { BAD } else { MARK };
        self.heading(style, heading_of(cause))?;
        let shown = match cause {
            Cause::Spare => self.look.at_most(USUAL_ROWS),
            _ => usize::MAX,
        };
        let are_alike = |one: &Remark, other: &Remark| {
            one.subject == other.subject && one.detail == other.detail
        };
        let subjects = Vec::from_iter(group.chunk_by(are_alike));
        for same in subjects.iter().take(shown) {
            self.subject(same)?;
        }
        self.end_list(subjects.len(), shown)
    }

    /// Shows remarks that differ only in the file that names their subject.
    fn subject(&mut self, same: &[Remark]) -> io::Result<()> {
        let packed = self.packed;
        let Some(first) = same.first() else {
            return Ok(());
        };
        self.row(&subject_of(packed, first))?;
        let mut notes = Vec::new();
        if let Some(user) = &first.user {
            let mut note = format!("named in {}", packed.shown(user).display());
            if same.len() > 1 {
                note += &format!(" and {}", counted(same.len() - 1, "other files"));
            }
            notes.push(note);
        }
        if !first.detail.is_empty() {
            notes.push(first.detail.clone());
        }
        self.note(&notes.join(": "))?;
        let verb = match first.cause {
            Cause::Found => "taken from",
            _ => "it may be",
        };
        let shown = self.look.at_most(USUAL_ROWS);
        for namesake in first.namesakes.iter().take(shown) {
            self.note(&format!("{verb} {}", packed.shown(namesake).display()))?;
        }
        Ok(())
    }

    fn summary(&mut self) -> io::Result<()> {
        let plan = self.packed.plan;
        let files = counted(plan.entries.len(), "files");
        let mut line = format!("{files}, {}", size_of(plan.size()));
        let mut rewritten = 0;
        for entry in &plan.entries {
            if let Source::Relinked(relinked) = &entry.source {
                rewritten += relinked.paths.len();
            }
        }
        if rewritten > 0 {
            line += &format!(", {} rewritten", counted(rewritten, "paths"));
        }
        let lead = match (&self.packed.arguments.output, self.packed.fate) {
            (Some(output), Fate::Written) => format!("Wrote {}", output.display()),
            (_, Fate::Refused) => "Can't pack".into(),
            _ => "Would write".into(),
        };
        if !plan.is_whole() {
            line += "; not whole";
        }
        let style = if plan.is_whole() { GOOD } else { BAD };
        let lead = self.look.paint(style.bold(), escaped(&lead));
        writeln!(self.out, "{lead}: {line}")
    }
}

/// The different files that the entries that are wanted come from, sorted.
fn sources<'run>(packed: &Packed<'run>, is_wanted: fn(&Entry) -> bool) -> Vec<&'run Path> {
    let mut files = Vec::new();
    for entry in packed.plan.entries.iter().filter(|entry| is_wanted(entry)) {
        files.extend(entry.source.file());
    }
    files.arrange();
    files.dedup();
    files
}

/// `cache/*.uni` for `cache/data_0001.uni`.
fn pattern_of(file: &Path) -> PathBuf {
    let extension = file.extension().unwrap_or_default();
    file.with_file_name("*").with_extension(extension)
}

fn heading_of(cause: Cause) -> &'static str {
    match cause {
        Cause::Unfit => "Paths that don't fit",
        Cause::Missing => "Missing",
        Cause::Unreadable => "Damaged or unreadable",
        Cause::Withheld => "Withheld, as they may be private",
        Cause::Found => "Found by their names",
        Cause::Spare => "Lacking, but not loaded",
        Cause::Clash => "Names that differ only in capitals",
        Cause::Note => "Notes",
        _ => cause.name(),
    }
}

fn size_of(bytes: u64) -> String {
    size(usize::try_from(bytes).unwrap_or(usize::MAX))
}
