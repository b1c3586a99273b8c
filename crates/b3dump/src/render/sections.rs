//! Facts, tables and outlines.

use std::io::{self, Write};

use b3dump_core::units::{grouped, shortened};
use b3dump_core::{Outline, OutlineRow, Section, Table};
use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, presets};
use unicode_width::UnicodeWidthStr;

use crate::terminal::{DIM, GAP, Look, WORD_ENDS, escaped, padded};

/// The table library holds every row, so a long table is drawn in parts of this many.
const ROWS_AT_ONCE: usize = 2000;
/// Starts the heading of a column of numbers.
const NUMBERS_MARK: char = '>';
/// Levels that indent. Deeper ones are told by a number.
pub(super) const DEEPEST_INDENT: usize = 24;
/// A wider name in an outline moves only its own detail to the right.
const WIDEST_NAME: usize = 44;
/// Characters of a word in a table that are shown, unless all are asked for.
const LONGEST_WORD: usize = 66;

/// Captions with their values beside them.
pub(crate) fn facts(out: &mut impl Write, look: Look, facts: &[(&str, String)]) -> io::Result<()> {
    let widths = facts.iter().map(|(caption, _)| caption.width());
    let width = widths.max().unwrap_or(0);
    let value_column = GAP + width + GAP;
    for (caption, value) in facts {
        let caption = look.paint(DIM, padded(caption, width));
        let value = escaped(value).to_string();
        let value = look.fitted(&value, value_column, value_column);
        writeln!(out, "  {caption}  {value}")?;
    }
    Ok(())
}

/// A table or an outline under its title, unless it is empty. Facts are left to [`facts`].
pub(crate) fn write(out: &mut impl Write, look: Look, section: &Section) -> io::Result<()> {
    match section {
        Section::Table(table) if !table.rows.is_empty() => write_table(out, look, table),
        Section::Outline(outline) if !outline.rows.is_empty() => write_outline(out, look, outline),
        _ => Ok(()),
    }
}

fn write_table(out: &mut impl Write, look: Look, table: &Table) -> io::Result<()> {
    writeln!(out, "\n{}", look.heading(table.title))?;
    let rows = table.rows.iter().map(|row| fitted_row(row, look));
    grid(out, look, table.columns, rows)?;
    write_omitted(out, look, table.omitted)
}

fn write_outline(out: &mut impl Write, look: Look, outline: &Outline) -> io::Result<()> {
    writeln!(out, "\n{}", look.heading(outline.title))?;
    let mut width = 0;
    for row in &outline.rows {
        let own_width = indented_name(row).width();
        if own_width <= WIDEST_NAME {
            width = width.max(own_width);
        }
    }
    let detail_column = GAP + width + GAP;
    for row in &outline.rows {
        let name = indented_name(row);
        let detail = escaped(&row.detail).to_string();
        if detail.is_empty() {
            writeln!(out, "  {name}")?;
            continue;
        }
        let start = detail_column.max(GAP + name.width() + GAP);
        let detail = look.paint(DIM, look.fitted(&detail, start, detail_column));
        writeln!(out, "  {}  {detail}", padded(&name, width))?;
    }
    write_omitted(out, look, outline.omitted)
}

fn write_omitted(out: &mut impl Write, look: Look, omitted: usize) -> io::Result<()> {
    if omitted == 0 {
        return Ok(());
    }
    let remark = format!("… {} more (--all)", grouped(omitted));
    writeln!(out, "  {}", look.paint(DIM, remark))
}

fn indented_name(row: &OutlineRow) -> String {
    format!("{}{}", indent(row.depth), escaped(&row.name))
}

/// Two spaces a level.
pub(super) fn indent(depth: usize) -> String {
    let spaces = "  ".repeat(depth.min(DEEPEST_INDENT));
    if depth > DEEPEST_INDENT {
        format!("{spaces}({depth}) ")
    } else {
        spaces
    }
}

/// One very long name would push every other row's cells apart.
fn fitted_row(row: &[String], look: Look) -> Vec<String> {
    if look.all {
        return row.to_vec();
    }
    row.iter().map(|cell| with_short_words(cell)).collect()
}

fn with_short_words(cell: &str) -> String {
    let mut text = String::new();
    for word in cell.split_inclusive(WORD_ENDS) {
        if word.chars().count() <= LONGEST_WORD {
            text += word;
            continue;
        }
        text += &shortened(word, LONGEST_WORD).to_string();
        // Shortening took off the separator too.
        if word.ends_with(WORD_ENDS) {
            text.extend(word.chars().next_back());
        }
    }
    text
}

/// Rows under headings. A heading that starts with `>` is that of a column of numbers.
pub(crate) fn grid(
    out: &mut impl Write,
    look: Look,
    columns: &[&str],
    rows: impl IntoIterator<Item = Vec<String>>,
) -> io::Result<()> {
    let mut rows = rows.into_iter().peekable();
    while rows.peek().is_some() {
        let mut table = empty_table(look, columns);
        for row in rows.by_ref().take(ROWS_AT_ONCE) {
            table.add_row(row.iter().map(|cell| escaped(cell).to_string()));
        }
        let mut lines = table.lines();
        if let Some(headings) = lines.next() {
            writeln!(out, "{}", look.paint(DIM, headings.trim_end()))?;
        }
        for line in lines {
            writeln!(out, "{}", line.trim_end())?;
        }
    }
    Ok(())
}

/// A table without borders, which wraps its cells to fit a terminal.
fn empty_table(look: Look, columns: &[&str]) -> comfy_table::Table {
    let mut table = comfy_table::Table::new();
    table.load_style(presets::NOTHING);
    let headings = columns
        .iter()
        .map(|heading| heading.trim_start_matches(NUMBERS_MARK));
    table.set_header(headings);
    if let Some(width) = look.width
        && let Ok(width) = u16::try_from(width)
    {
        table.set_content_arrangement(ContentArrangement::Dynamic);
        table.set_width(width);
    }
    for (column, heading) in table.column_iter_mut().zip(columns) {
        column.set_padding((GAP as u16, 0));
        let has_numbers = heading.starts_with(NUMBERS_MARK);
        if has_numbers {
            column.set_cell_alignment(CellAlignment::Right);
        }
        // A number is never wrapped, nor is a rule's name, which people copy.
        let has_rule_names = column.index == 0 && *heading == "rule";
        if has_numbers || has_rule_names {
            column.set_constraint(ColumnConstraint::ContentWidth);
        }
    }
    table
}
