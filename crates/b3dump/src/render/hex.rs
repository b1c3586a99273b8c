//! Bytes in hex.

use std::fmt::{self, Display};
use std::io::{self, Write};

use anstyle::Style;
use b3dump_core::Span;

use crate::terminal::{DIM, GAP, Look, MARK};

/// Two digits and a space.
pub(super) const COLUMNS_PER_BYTE: usize = 3;
const BYTES_PER_ROW: usize = 16;
/// Rows of a dump before and after the one that was asked for.
const ROWS_AROUND: usize = 2;
const OFFSET_DIGITS: usize = 8;
/// The columns of a row before its first byte.
const MARGIN: usize = GAP + OFFSET_DIGITS + 1;
const RADIX: u8 = 16;

/// `4d 4d 00`
pub(crate) fn spaced(bytes: &[u8]) -> impl Display {
    fmt::from_fn(move |f| {
        // All of a large file may come through here, so the formatter is called only once.
        let mut text = String::with_capacity(COLUMNS_PER_BYTE * bytes.len());
        for byte in bytes {
            text.extend([digit(byte / RADIX), digit(byte % RADIX), ' ']);
        }
        f.write_str(text.trim_end())
    })
}

fn digit(value: u8) -> char {
    char::from_digit(value.into(), RADIX.into()).unwrap_or('0')
}

/// The rows around the byte at `offset`, with carets under it and dashes under the rest of `field`.
pub(crate) fn dump(
    out: &mut impl Write,
    look: Look,
    bytes: &[u8],
    offset: usize,
    field: Span,
) -> io::Result<()> {
    let asked_row = offset / BYTES_PER_ROW;
    let first_row = asked_row.saturating_sub(ROWS_AROUND);
    let last_row = asked_row + ROWS_AROUND;
    let rows = bytes.chunks(BYTES_PER_ROW).enumerate();
    for (index, bytes) in rows.take(last_row + 1).skip(first_row) {
        let row = Row {
            start: index * BYTES_PER_ROW,
            bytes,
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
        // The file's last row may be short.
        let padding = COLUMNS_PER_BYTE * (BYTES_PER_ROW - self.bytes.len());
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
