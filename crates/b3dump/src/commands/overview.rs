//! `b3dump PATH...`

use std::io::{self, Write};
use std::ptr;

use b3dump_audit::{Places, Record, SceneFinder, Status, TextureFigures};
use b3dump_core::units::{counted, size};
use b3dump_core::{Document, Report, Section, Table};
use b3dump_io::{Input, IoMode};
use clap::Args;
use unicode_width::UnicodeWidthStr;

use super::info;
use crate::context::{Context, in_bounded_memory};
use crate::inputs::Paths;
use crate::outcome::Outcome;
use crate::reading::{Verdict, for_each};
use crate::render::{figures, findings, sections};
use crate::terminal::{BAD, DIM, HANGING_INDENT, Look, PATH, escaped};

/// Rows of a table or an outline, unless all are asked for.
const ROWS: usize = 24;
/// Meshes and textures that are named, unless all are asked for.
const HEAVIEST: usize = 5;
/// External textures whose headers are read, unless all are asked for.
const TEXTURES_READ: usize = 500;
/// The counts that get a line of their own.
const GEOMETRY: [&str; 4] = ["meshes", "vertices", "faces", "triangles"];

#[derive(Debug, Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    pub(crate) paths: Paths,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let inputs = self.paths.gather_some(context)?;
        if context.json {
            return info::print(context, &inputs);
        }
        let look = context.look;
        let finder = SceneFinder::new(&context.folders, &context.examiner, Places::default());
        let mut examiner = in_bounded_memory(context.examiner);
        // Reading beats mapping only when the buffer is used again for the next file.
        if inputs.len() == 1 && examiner.io == IoMode::Auto {
            examiner.io = IoMode::Mmap;
        }
        for_each(context, &inputs, |input, admission, out| {
            let examined = examiner.open(input, admission, |document, report| {
                let mut parts = document.overview(look.at_most(ROWS));
                parts.extend(heaviest(&finder, look, input, document, report));
                parts
            })?;
            let verdict = Verdict::of(input, &examined);
            let Ok(reading) = &examined.result else {
                return Some(verdict);
            };
            let record = Record::new(input.path(), &examined);
            let is_last = matches!(inputs.last(), Some(last) if ptr::eq(last, input));
            // The run reports a failure of the output itself.
            if write(out, look, &record, &reading.value).is_ok() && !is_last {
                _ = writeln!(out);
            }
            Some(verdict.quiet())
        })
    }
}

fn heaviest(
    finder: &SceneFinder<'_>,
    look: Look,
    input: &Input,
    document: &dyn Document,
    report: &Report,
) -> Vec<Section> {
    let (mut textures, unread) =
        finder.textures_of(input.path(), report, look.at_most(TEXTURES_READ));
    textures.extend(TextureFigures::packed_in(document));
    TextureFigures::sort(&mut textures);

    let rows = look.at_most(HEAVIEST);
    let mut parts = vec![
        figures::stored_meshes("Heaviest meshes", document.stored_meshes(), rows),
        figures::textures("Heaviest textures", &textures, rows),
    ];
    if unread > 0 {
        let remark = format!("{} (--all)", counted(unread, "textures"));
        parts.push(Section::Facts(vec![("not measured", remark)]));
    }
    parts
}

/// `parts` is what the file's format has to say about it.
fn write(out: &mut impl Write, look: Look, record: &Record, parts: &[Section]) -> io::Result<()> {
    write_title(out, look, record)?;
    let facts = facts(record, parts);
    if !record.findings().is_empty() {
        write_findings(out, look, record)?;
        // Without a heading, the facts would seem to belong to the last finding.
        if !facts.is_empty() {
            writeln!(out, "\n{}", look.heading("File"))?;
        }
    }
    sections::facts(out, look, &facts)?;
    for part in parts {
        sections::write(out, look, part)?;
    }
    let needs = Table::section(
        "Dependencies",
        &["kind", "path"],
        look.at_most(ROWS),
        &record.dependencies,
        |needed| [needed.kind.to_string(), needed.path.clone()],
    );
    sections::write(out, look, &needs)
}

/// The path and what the file is: on one line if they fit, and otherwise one under the other.
fn write_title(out: &mut impl Write, look: Look, record: &Record) -> io::Result<()> {
    const DAMAGED: &str = "damaged";

    let path = format!("{}:", escaped(&record.path));
    let description = escaped(record.description.as_deref().unwrap_or_default());
    let mut about = format!("{description}, {}", size(record.size.unwrap_or(0)));
    if record.status == Status::Damaged {
        about += &format!(", {DAMAGED}");
    }

    let columns = path.width() + " ".len() + about.width();
    let path = look.fitted(&path, 0, HANGING_INDENT);
    write!(out, "{}", look.paint(PATH, path))?;
    if look.width.is_some_and(|width| columns > width) {
        write!(out, "\n{:HANGING_INDENT$}", "")?;
    } else {
        write!(out, " ")?;
    }
    let about = look.fitted(&about, HANGING_INDENT, HANGING_INDENT);
    match about.strip_suffix(DAMAGED) {
        Some(before) => writeln!(out, "{before}{}", look.paint(BAD, DAMAGED)),
        None => writeln!(out, "{about}"),
    }
}

fn write_findings(out: &mut impl Write, look: Look, record: &Record) -> io::Result<()> {
    const TITLE: &str = "Findings ";
    const HINT: &str = "(inside the file; `b3dump audit` also looks for its dependencies)";

    let hint = look.paint(DIM, look.wrapped(HINT, TITLE.len(), TITLE.len()));
    writeln!(out, "\n{}{hint}", look.heading(TITLE))?;
    findings::write(out, look, record)
}

/// The facts of all parts in one list, so that they line up, and then the counts.
fn facts(record: &Record, parts: &[Section]) -> Vec<(&'static str, String)> {
    let mut facts = Vec::new();
    for part in parts {
        if let Section::Facts(own) = part {
            facts.extend_from_slice(own);
        }
    }
    let mut geometry = Vec::new();
    let mut others = Vec::new();
    for (key, count) in &record.counts {
        // Where every face is a triangle, one count says both.
        let is_repeat = key == "faces" && record.count("triangles") == Some(*count);
        if *count == 0 || is_repeat {
            continue;
        }
        let text = counted(*count, noun(key)).to_string();
        if GEOMETRY.contains(&&**key) {
            geometry.push(text);
        } else {
            others.push(text);
        }
    }
    for (caption, counts) in [("geometry", geometry), ("holds", others)] {
        if !counts.is_empty() {
            facts.push((caption, counts.join(", ")));
        }
    }
    facts
}

/// A count's JSON key may have several words. The last one says what is counted.
fn noun(key: &str) -> &str {
    key.rsplit('_').next().unwrap_or(key)
}
