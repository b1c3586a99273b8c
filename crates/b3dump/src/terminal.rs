//! Colour, width, and keeping text from a file harmless on a terminal.

use std::fmt::{self, Display, Write};

use anstyle::{AnsiColor, Style};
use b3dump_core::Severity;
use b3dump_core::units::is_unprintable;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub(crate) const PATH: Style = Style::new().bold();
pub(crate) const DIM: Style = Style::new().dimmed();
pub(crate) const NAME: Style = AnsiColor::Cyan.on_default();
pub(crate) const GOOD: Style = AnsiColor::Green.on_default();
pub(crate) const BAD: Style = AnsiColor::Red.on_default();
pub(crate) const MARK: Style = AnsiColor::Yellow.on_default().bold();

/// The spaces before a row and between its cells.
pub(crate) const GAP: usize = 2;
/// The spaces before the further lines of a title, which set them apart from the rows under it.
pub(crate) const HANGING_INDENT: usize = 4;
/// What ends a word in a sentence, a path, a selector or a list.
pub(crate) const WORD_ENDS: [char; 5] = [' ', '/', '\\', ']', ','];

/// How output should look.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Look {
    pub(crate) has_color: bool,
    pub(crate) is_terminal: bool,
    /// A terminal's columns. Output to anything else is never wrapped.
    pub(crate) width: Option<usize>,
    /// Whether nothing is folded or cut short.
    pub(crate) all: bool,
}

impl Look {
    /// How much of something is shown: `usual`, unless all is asked for.
    pub(crate) fn at_most(self, usual: usize) -> usize {
        if self.all { usize::MAX } else { usual }
    }

    pub(crate) fn paint(self, style: Style, text: impl Display) -> impl Display {
        fmt::from_fn(move |f| {
            if self.has_color {
                write!(f, "{style}{text}{style:#}")
            } else {
                text.fmt(f)
            }
        })
    }

    pub(crate) fn heading(self, text: impl Display) -> impl Display {
        self.paint(Style::new().bold(), text)
    }

    pub(crate) fn severity(self, severity: Severity) -> impl Display {
        let color = match severity {
            Severity::Error => AnsiColor::Red,
            Severity::Warning => AnsiColor::Yellow,
            Severity::Note => AnsiColor::Blue,
        };
        self.paint(color.on_default().bold(), severity)
    }

    /// `text`, broken at spaces to fit the terminal.
    ///
    /// Its first line starts at the column `start`, and the others at `indent`.
    pub(crate) fn wrapped(self, text: &str, start: usize, indent: usize) -> impl Display {
        fmt::from_fn(move |f| {
            let Some(width) = self.width else {
                return f.write_str(text);
            };
            let mut column = start;
            for (index, word) in text.split(' ').enumerate() {
                let space = usize::from(index > 0);
                let fits = column + space + word.width() <= width;
                // A word that is too long for any line stays on the one that it starts.
                if !fits && column > indent {
                    write!(f, "\n{:indent$}", "")?;
                    column = indent;
                } else if index > 0 {
                    f.write_char(' ')?;
                    column += 1;
                }
                f.write_str(word)?;
                column += word.width();
            }
            Ok(())
        })
    }

    /// Like [`Self::wrapped`], but a path or a selector that is too long for any line is broken
    /// too. `text` must have no colours.
    pub(crate) fn fitted(self, text: &str, start: usize, indent: usize) -> String {
        let wrapped = self.wrapped(text, start, indent).to_string();
        let Some(width) = self.width.filter(|width| *width > indent) else {
            return wrapped;
        };
        let mut pieces = Vec::new();
        let mut room = width.saturating_sub(start);
        for line in wrapped.split('\n') {
            let mut rest = if pieces.is_empty() {
                line
            } else {
                line.trim_start()
            };
            loop {
                let (piece, after) = rest.split_at(end_of_line(rest, room));
                pieces.push(piece);
                room = width - indent;
                rest = after;
                if rest.is_empty() {
                    break;
                }
            }
        }
        pieces.join(&format!("\n{:indent$}", ""))
    }
}

/// How many bytes of `text` go on a line of `room` columns. It takes at least one character.
fn end_of_line(text: &str, room: usize) -> usize {
    // A dot starts a step of a selector, but in a path it would part a name from its extension.
    let is_path = text.contains(['/', '\\']);
    let mut columns = 0;
    let mut last_joint = None;
    for (index, character) in text.char_indices() {
        if character == '.' && !is_path && index > 0 {
            last_joint = Some(index);
        }
        columns += character.width().unwrap_or(0);
        if columns > room && index > 0 {
            return last_joint.unwrap_or(index);
        }
        if WORD_ENDS.contains(&character) && index > 0 {
            last_joint = Some(index + character.len_utf8());
        }
    }
    text.len()
}

/// `text` with everything that a terminal would act on spelt out.
pub(crate) fn escaped(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        for piece in text.split_inclusive(is_unprintable) {
            let mut characters = piece.chars();
            match characters.next_back() {
                Some(last) if is_unprintable(last) => {
                    f.write_str(characters.as_str())?;
                    spell_out(f, last)?;
                }
                _ => f.write_str(piece)?,
            }
        }
        Ok(())
    })
}

/// `\n`, `\x1b` or `\u{202e}`
fn spell_out(f: &mut fmt::Formatter<'_>, character: char) -> fmt::Result {
    match character {
        '\n' | '\r' | '\t' => write!(f, "{}", character.escape_default()),
        _ if character.is_ascii() => write!(f, "\\x{:02x}", u32::from(character)),
        _ => write!(f, "{}", character.escape_unicode()),
    }
}

/// `text` with spaces after it up to `width` columns.
pub(crate) fn padded(text: &str, width: usize) -> impl Display {
    let spaces = width.saturating_sub(text.width());
    fmt::from_fn(move |f| write!(f, "{text}{:spaces$}", ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_and_direction_characters_are_spelt_out() {
        assert_eq!(
            escaped("a\x1b[2J\n\u{9b}\u{202e}ü\\").to_string(),
            r"a\x1b[2J\n\u{9b}\u{202e}ü\"
        );
    }

    #[test]
    fn only_a_terminal_wraps() {
        let text = "one two three four";
        let mut look = Look {
            has_color: false,
            is_terminal: true,
            width: Some(12),
            all: false,
        };
        assert_eq!(
            look.wrapped(text, 4, 2).to_string(),
            "one two\n  three four"
        );

        look.width = None;
        assert_eq!(look.wrapped(text, 4, 2).to_string(), text);
    }

    #[test]
    fn a_long_word_is_broken_between_its_parts_if_it_has_any() {
        let look = Look {
            has_color: false,
            is_terminal: true,
            width: Some(12),
            all: false,
        };
        let cases = [
            ("art/props/chairs/oak is", "art/props/\n  chairs/oak\n  is"),
            ("root.mesh[1].matrix", "root.mesh[1]\n  .matrix"),
            ("art/chair.3ds", "art/\n  chair.3ds"),
            ("abcdefghijklmno", "abcdefghijkl\n  mno"),
            ("電車電車電車電", "電車電車電車\n  電"),
            ("", ""),
        ];
        for (text, lines) in cases {
            assert_eq!(look.fitted(text, 0, 2), lines);
        }
    }
}
