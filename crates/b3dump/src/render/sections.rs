//! Facts, tables and outlines.

use std::io::{self, Write};

use b3dump_core::units::{grouped, shortened};
use b3dump_core::{Outline, Section};
use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, presets};
use unicode_width::UnicodeWidthStr;

use super::text::{DIM, Look, escaped, padded};

/// The table library holds every row, so a long table is drawn in parts of this many.
const ROWS_AT_ONCE: usize = 2000;
/// Levels that indent. Deeper ones are told by a number.
const DEEPEST_INDENT: usize = 24;
const WIDEST_NAME: usize = 44;
const LONGEST_WORD: usize = 66;

pub(crate) fn facts(out: &mut impl Write, look: Look, facts: &[(&str, String)]) -> io::Result<()> {
    let width = facts
        .iter()
        .map(|(caption, _)| caption.width())
        .max()
        .unwrap_or(0);
    facts.iter().try_for_each(|(caption, value)| {
        writeln!(
            out,
            "  {}  {}",
            look.paint(DIM, padded(caption, width)),
            look.wrapped(&escaped(value).to_string(), width + 4, width + 4)
        )
    })
}

/// A table or an outline under its title, unless it is empty. Facts are left to [`facts`].
pub(crate) fn write(out: &mut impl Write, look: Look, section: &Section) -> io::Result<()> {
    let omitted = match section {
        Section::Table(table) if !table.rows.is_empty() => {
            writeln!(out, "\n{}", look.heading(table.title))?;
            grid(
                out,
                look,
                table.columns,
                table
                    .rows
                    .iter()
                    .map(|row| row.iter().map(|cell| fitted(cell, look)).collect()),
            )?;
            table.omitted
        }
        Section::Outline(outline) if !outline.rows.is_empty() => {
            writeln!(out, "\n{}", look.heading(outline.title))?;
            hierarchy(out, look, outline)?;
            outline.omitted
        }
        _ => 0,
    };
    if omitted > 0 {
        writeln!(
            out,
            "  {}",
            look.paint(DIM, format_args!("… {} more (--all)", grouped(omitted)))
        )?;
    }
    Ok(())
}

/// One very long name would push every other row's cells apart.
fn fitted(cell: &str, look: Look) -> String {
    let words = cell.split_inclusive([' ', '/', '\\', ']', ',']);
    words
        .map(|word| {
            shortened(word, if look.all { usize::MAX } else { LONGEST_WORD }).to_string()
                + ending(word, look)
        })
        .collect()
}

/// The separator that shortening takes off a long word.
fn ending(word: &str, look: Look) -> &str {
    let is_cut = !look.all && word.chars().nth(LONGEST_WORD).is_some();
    word.get(word.trim_end_matches([' ', '/', '\\', ']', ',']).len()..)
        .filter(|_| is_cut)
        .unwrap_or_default()
}

/// Rows under headings. A heading that starts with `>` is that of a column of numbers.
pub(crate) fn grid(
    out: &mut impl Write,
    look: Look,
    columns: &[&str],
    rows: impl Iterator<Item = Vec<String>>,
) -> io::Result<()> {
    let mut rows = rows.peekable();
    while rows.peek().is_some() {
        let mut table = comfy_table::Table::new();
        table.load_style(presets::NOTHING).set_header(
            columns
                .iter()
                .map(|heading| heading.trim_start_matches('>')),
        );
        table.add_rows(rows.by_ref().take(ROWS_AT_ONCE).map(|row| {
            row.iter()
                .map(|cell| escaped(cell).to_string())
                .collect::<Vec<_>>()
        }));
        if let Some(width) = look.width.and_then(|width| u16::try_from(width).ok()) {
            table
                .set_content_arrangement(ContentArrangement::Dynamic)
                .set_width(width);
        }
        for (index, (column, heading)) in table.column_iter_mut().zip(columns).enumerate() {
            column.set_padding((2, 0));
            if heading.starts_with('>') {
                column.set_cell_alignment(CellAlignment::Right);
            }
            if heading.starts_with('>') || (index == 0 && *heading == "rule") {
                column.set_constraint(ColumnConstraint::ContentWidth);
            }
        }
        for (index, line) in table.lines().enumerate() {
            match line.trim_end() {
                heading if index == 0 => writeln!(out, "{}", look.paint(DIM, heading))?,
                line => writeln!(out, "{line}")?,
            }
        }
    }
    Ok(())
}

/// Two spaces a level.
pub(crate) fn indent(depth: usize) -> String {
    let spaces = "  ".repeat(depth.min(DEEPEST_INDENT));
    if depth > DEEPEST_INDENT {
        format!("{spaces}({depth}) ")
    } else {
        spaces
    }
}

fn hierarchy(out: &mut impl Write, look: Look, outline: &Outline) -> io::Result<()> {
    let names = || {
        outline
            .rows
            .iter()
            .map(|row| format!("{}{}", indent(row.depth), escaped(&row.name)))
    };
    let width = names()
        .map(|name| name.width())
        .filter(|width| *width <= WIDEST_NAME)
        .max()
        .unwrap_or(0);
    names().zip(&outline.rows).try_for_each(|(name, row)| {
        let (detail, start) = (
            escaped(&row.detail).to_string(),
            name.width().max(width) + 4,
        );
        match detail.as_str() {
            "" => writeln!(out, "  {name}"),
            _ => writeln!(
                out,
                "  {}  {}",
                padded(&name, width),
                look.paint(DIM, look.wrapped(&detail, start, width + 4))
            ),
        }
    })
}
