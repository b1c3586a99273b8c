//! Bytes in hex.

use std::fmt::{self, Display};
use std::io::{self, Write};

use b3dump_core::Span;

use super::text::{DIM, Look, MARK};

const ROW: usize = 16;
const ROWS_AROUND: usize = 2;

/// `4d 4d 00`
pub(crate) fn spaced(bytes: &[u8]) -> impl Display {
    let digit = |half: u8| char::from_digit(half.into(), 16).unwrap_or('0');
    fmt::from_fn(move |f| {
        let text: String = bytes
            .iter()
            .flat_map(|byte| [' ', digit(byte >> 4), digit(byte & 15)])
            .skip(1)
            .collect();
        f.write_str(&text)
    })
}

/// The rows around the byte at `offset`, with carets under it and dashes under the rest of `field`.
pub(crate) fn dump(
    out: &mut impl Write,
    look: Look,
    bytes: &[u8],
    offset: usize,
    field: Span,
) -> io::Result<()> {
    let first = (offset / ROW).saturating_sub(ROWS_AROUND);
    for (row, stored) in bytes
        .chunks(ROW)
        .enumerate()
        .skip(first)
        .take(offset / ROW - first + 1 + ROWS_AROUND)
    {
        let (mut marks, placed) = (String::new(), || (row * ROW..).zip(stored));
        write!(
            out,
            "  {} ",
            look.paint(DIM, format_args!("{:08x}", row * ROW))
        )?;
        for (at, byte) in placed() {
            let mark = if field.contains(at) {
                MARK
            } else {
                anstyle::Style::new()
            };
            write!(out, " {}", look.paint(mark, format_args!("{byte:02x}")))?;
            marks.push_str(if at == offset {
                " ^^"
            } else if field.contains(at) {
                " --"
            } else {
                "   "
            });
        }
        let text: String = stored
            .iter()
            .map(|byte| {
                if (b' '..=b'~').contains(byte) {
                    char::from(*byte)
                } else {
                    '.'
                }
            })
            .collect();
        writeln!(
            out,
            "{:1$}  {2}",
            "",
            3 * (ROW - stored.len()),
            look.paint(DIM, text)
        )?;
        if !marks.trim().is_empty() {
            writeln!(out, "{:11}{}", "", look.paint(MARK, marks.trim_end()))?;
        }
    }
    Ok(())
}
