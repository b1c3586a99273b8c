//! The table that people see. Its rows are printed as they come, so only the column of the paths
//! can be measured first.

use std::io::{self, Write};

use b3dump_audit::{Record, SceneFigures, Status};
use b3dump_core::units::{counted, grouped, size};
use b3dump_io::Input;
use unicode_width::UnicodeWidthStr;

use super::order::SortKey;
use crate::terminal::{BAD, DIM, GAP, Look, escaped, padded};

const SIZE_WIDTH: usize = 8;
/// Room for 99,999,999.
const NUMBER_WIDTH: usize = 10;
const TRIANGLES_WIDTH: usize = NUMBER_WIDTH + " triangles".len();
const DESCRIPTION_WIDTH: usize = 22;
/// What a terminal needs beside the paths.
const OTHER_COLUMNS: usize = GAP + SIZE_WIDTH + GAP + TRIANGLES_WIDTH + GAP + DESCRIPTION_WIDTH;
const COUNTS_SHOWN: usize = 3;

pub(super) struct Rows<'run> {
    look: Look,
    path_width: usize,
    pub(super) key: Option<&'run SortKey>,
}

impl<'run> Rows<'run> {
    pub(super) fn new(look: Look, inputs: &[Input], key: Option<&'run SortKey>) -> Self {
        let mut path_width = 0;
        for input in inputs {
            let path = escaped(&input.path().to_string_lossy()).to_string();
            path_width = path_width.max(path.width());
        }
        if let Some(terminal_width) = look.width {
            path_width = path_width.min(terminal_width.saturating_sub(OTHER_COLUMNS));
        }
        Self {
            look,
            path_width,
            key,
        }
    }

    pub(super) fn write(&self, out: &mut impl Write, record: &Record) -> io::Result<()> {
        let path_width = self.path_width;
        let path = escaped(&record.path).to_string();
        // A terminal would break a row that a long path pushes out, so that gets a line of its own.
        if self.look.width.is_some() && path.width() > path_width {
            write!(out, "{path}\n{:path_width$}", "")?;
        } else {
            write!(out, "{}", padded(&path, path_width))?;
        }
        let size = record.size.map(size).unwrap_or_default();
        write!(out, "  {size:>SIZE_WIDTH$}  ")?;

        let start = path_width + GAP + SIZE_WIDTH + GAP;
        if record.status != Status::Ok {
            return write_fault(out, self.look, record, start);
        }
        write!(out, "{}  ", padded(&triangles(record), TRIANGLES_WIDTH))?;
        self.write_contents(out, record, start + TRIANGLES_WIDTH + GAP)
    }

    /// The rest of an intact file's row, from column `start`.
    fn write_contents(
        &self,
        out: &mut impl Write,
        record: &Record,
        start: usize,
    ) -> io::Result<()> {
        let look = self.look;
        let description = description(record).unwrap_or_default();
        let mut counts = self.counts(record);
        if let Some(width) = look.width {
            let counts_start = start + description.width().max(DESCRIPTION_WIDTH) + GAP;
            let room = look.at_most(width.saturating_sub(counts_start));
            // An order makes no sense without its figure, even if the row then wraps.
            let kept = usize::from(self.sorted_count(record).is_some());
            while counts.len() > kept && counts.join(", ").len() > room {
                counts.pop();
            }
        }
        if counts.is_empty() {
            return writeln!(out, "{}", look.wrapped(description, start, start));
        }
        let description = padded(description, DESCRIPTION_WIDTH);
        writeln!(out, "{description}  {}", look.paint(DIM, counts.join(", ")))
    }

    /// The figure that the rows are sorted by, if it has no column.
    fn sorted_count(&self, record: &Record) -> Option<String> {
        let key = self.key.filter(|key| !key.has_column())?;
        Some(in_words(&key.name, key.figure(record)?))
    }

    /// The counts that have no column, the most telling first.
    fn counts(&self, record: &Record) -> Vec<String> {
        let mut counts = Vec::from_iter(self.sorted_count(record));
        let own = match &record.scene {
            Some(scene) => scene_counts(scene),
            None => stored_counts(record, self.look.at_most(COUNTS_SHOWN)),
        };
        for count in own {
            if !counts.contains(&count) {
                counts.push(count);
            }
        }
        counts
    }
}

/// Those that are shown, if there is a scene.
fn triangles(record: &Record) -> String {
    let shown = record.scene.as_ref().map(|scene| scene.triangles);
    match shown.or(record.count("triangles")) {
        Some(1) => format!("{:>NUMBER_WIDTH$} triangle", 1),
        Some(count) => format!("{:>NUMBER_WIDTH$} triangles", grouped(count)),
        None => String::new(),
    }
}

fn stored_counts(record: &Record, most: usize) -> Vec<String> {
    let mut counts = Vec::new();
    for (name, count) in &record.counts {
        let is_in_column =
            name == "triangles" || (name == "faces" && record.count("triangles") == Some(*count));
        if !is_in_column && counts.len() < most {
            counts.push(in_words(name, *count));
        }
    }
    counts
}

fn scene_counts(scene: &SceneFigures) -> Vec<String> {
    let mut counts = vec![
        in_words("instances", scene.instances),
        in_words("materials", scene.materials.len()),
        in_words("textures", scene.textures.len()),
    ];
    if scene.texture_memory > 0 {
        counts.push(in_words("texture_memory", scene.texture_memory));
    }
    if !scene.unevaluated.is_empty() {
        counts.push(format!(
            "{} not evaluated",
            grouped(scene.unevaluated.len())
        ));
    }
    counts
}

fn in_words(name: &str, figure: usize) -> String {
    match name {
        "texture_bytes" => format!("{} of textures", size(figure)),
        "texture_memory" => format!("{} on a GPU", size(figure)),
        _ => counted(figure, name).to_string(),
    }
}

fn description(record: &Record) -> Option<&str> {
    record.description.as_deref().or(record.format.as_deref())
}

/// The rest of any other file's row, from column `start`.
fn write_fault(out: &mut impl Write, look: Look, record: &Record, start: usize) -> io::Result<()> {
    let status = record.status.name();
    let reason = escaped(record.reason.as_deref().unwrap_or_default());
    let reason = match description(record) {
        Some(description) => format!(" {description}: {reason}"),
        None => format!(" {reason}"),
    };
    let reason = look.wrapped(&reason, start + status.len() + ":".len(), start);
    writeln!(out, "{}:{reason}", look.paint(BAD, status))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(record: &str, width: Option<usize>) -> String {
        let look = Look {
            has_color: false,
            is_terminal: width.is_some(),
            width,
            all: false,
        };
        let mut out = Vec::new();
        let record = serde_json::from_str(record).unwrap();
        let rows = Rows {
            look,
            path_width: 12,
            key: None,
        };
        rows.write(&mut out, &record).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn a_row_fits_a_terminal_and_is_one_line_in_a_pipe() {
        let record = r#"{"schema": 1, "path": "maps/other/old.bsp", "size": 900,
            "status": "unsupported", "reason": "Quake 2 map (IBSP 38): not supported"}"#;
        assert_eq!(
            shown(record, None),
            "maps/other/old.bsp     900 B  unsupported: Quake 2 map (IBSP 38): not supported\n"
        );
        let lines = [
            "maps/other/old.bsp",
            "                 900 B  unsupported: Quake 2 map",
            "                        (IBSP 38): not supported",
        ];
        assert_eq!(shown(record, Some(50)).lines().collect::<Vec<_>>(), lines);
    }
}
