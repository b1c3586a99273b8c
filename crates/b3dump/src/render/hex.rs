//! Bytes in hex.

use std::io::{self, Write};

use anstyle::Style;
use b3dump_core::{Document, Span};

use crate::terminal::{DIM, GAP, Look, MARK};

/// Two digits and a space.
pub(super) const COLUMNS_PER_BYTE: usize = 3;
/// The bytes of a row: in a terminal that has room for a wide one, and anywhere else.
const WIDE_ROW: usize = 16;
const NARROW_ROW: usize = 8;
/// Bytes of a dump before and after the row that was asked for.
const BYTES_AROUND: usize = 32;
const OFFSET_DIGITS: usize = 8;
/// The columns of a row before its first byte.
const MARGIN: usize = GAP + OFFSET_DIGITS + 1;
const COLUMNS_OF_WIDE_ROW: usize = MARGIN + COLUMNS_PER_BYTE * WIDE_ROW + GAP + WIDE_ROW;

/// The rows around the byte at `offset`, with carets under it and dashes under the rest of `field`.
pub(crate) fn dump(
    out: &mut impl Write,
    look: Look,
    file: &dyn Document,
    offset: usize,
    field: Span,
) -> io::Result<()> {
    let has_room = look.width.is_some_and(|width| width >= COLUMNS_OF_WIDE_ROW);
    let row_length = if has_room { WIDE_ROW } else { NARROW_ROW };
    let rows_around = BYTES_AROUND / row_length;
    let asked_row = offset / row_length;
    let first_row = asked_row.saturating_sub(rows_around);
    let last_row = asked_row + rows_around;
    let shown = Span::between(first_row * row_length, (last_row + 1) * row_length);
    for (index, bytes) in file.bytes_at(shown).chunks(row_length).enumerate() {
        let row = Row {
            start: shown.offset + index * row_length,
            bytes,
            full_length: row_length,
        };
        row.write(out, look, field)?;
        row.write_marks(out, look, offset, field)?;
    }
    Ok(())
}

struct Row<'file> {
    /// The offset of its first byte.
    start: usize,
    bytes: &'file [u8],
    /// The file's last row may have fewer bytes than this.
    full_length: usize,
}

impl Row<'_> {
    /// The offset, the bytes in hex, and the same as text.
    fn write(&self, out: &mut impl Write, look: Look, field: Span) -> io::Result<()> {
        let start = format_args!("{:0OFFSET_DIGITS$x}", self.start);
        write!(out, "  {} ", look.paint(DIM, start))?;

        let mut text = String::new();
        for (index, &byte) in self.bytes.iter().enumerate() {
            let is_in_field = field.contains(self.start + index);
            let style = if is_in_field { MARK } else { Style::new() };
            write!(out, " {}", look.paint(style, format_args!("{byte:02x}")))?;
            let is_printable = byte == b' ' || byte.is_ascii_graphic();
            text.push(if is_printable { byte.into() } else { '.' });
        }
        let padding = COLUMNS_PER_BYTE * (self.full_length - self.bytes.len());
        writeln!(out, "{:padding$}  {}", "", look.paint(DIM, text))
    }

    /// The line of carets and dashes, unless the row has none.
    fn write_marks(
        &self,
        out: &mut impl Write,
        look: Look,
        asked: usize,
        field: Span,
    ) -> io::Result<()> {
        let mut marks = String::new();
        for offset in self.start..self.start + self.bytes.len() {
            marks += if offset == asked {
                " ^^"
            } else if field.contains(offset) {
                " --"
            } else {
                "   "
            };
        }
        let marks = marks.trim_end();
        if marks.is_empty() {
            return Ok(());
        }
        writeln!(out, "{:MARGIN$}{}", "", look.paint(MARK, marks))
    }
}
