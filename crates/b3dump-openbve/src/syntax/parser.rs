//! Splitting a text into lines, and each line into cells and comments.

use super::builder::Builder;
use super::delimiters::Delimiters;
use super::plain::{self, Plain};
use super::statement::{Quirk, Syntax};
use crate::dialect::Dialect;
use crate::token::Token;

/// openBVE takes a `//` in a line with one of these for part of a path.
const IMAGE_ENDINGS: [&str; 5] = [".bmp", ".gif", ".jpg", ".jpeg", ".png"];
const BLOCK_OPEN: &str = "/*";
const BLOCK_CLOSE: &str = "*/";

/// Goes through a text, one line at a time.
pub(crate) struct Parser<'text> {
    text: &'text str,
    dialect: Dialect,
    builder: Builder<'text>,
    /// Where the next line starts.
    offset: usize,
    /// Whether a `/*` comment is open.
    is_in_block: bool,
}

/// Never fails: what is no command becomes a statement that says so.
pub(crate) fn parse(text: &str, dialect: Dialect) -> Syntax {
    let mut parser = Parser::new(text, dialect);
    parser.builder.reserve();
    let mut delimiters = Delimiters::new(text.as_bytes(), 0);
    while !parser.is_done() {
        parser.offset = parser.line(parser.offset, &mut delimiters);
    }
    parser.builder.finish()
}

impl<'text> Parser<'text> {
    pub(crate) fn new(text: &'text str, dialect: Dialect) -> Self {
        Self {
            text,
            dialect,
            builder: Builder::new(text, dialect),
            offset: 0,
            is_in_block: false,
        }
    }

    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.offset >= self.text.len()
    }

    /// The next line and its length, if it is plain. A face's indices are put in `indices`.
    #[inline(always)]
    pub(crate) fn peek_plain(&self, indices: &mut Vec<usize>) -> Option<(Plain, usize)> {
        if self.is_in_block {
            return None;
        }
        let rest = self.text.as_bytes().get(self.offset..)?;
        plain::read(rest, self.dialect, indices)
    }

    /// Moves past a line whose `length` is known.
    #[inline]
    pub(crate) fn skip_line(&mut self, length: usize) {
        self.builder.start_line(self.offset);
        self.offset += length;
    }

    /// The statements of the next line alone.
    pub(crate) fn next_line(&mut self) -> &Syntax {
        self.builder.clear();
        let mut delimiters = Delimiters::new(self.text.as_bytes(), self.offset);
        self.offset = self.line(self.offset, &mut delimiters);
        self.builder.syntax()
    }

    /// Reads the line at `start`, and returns where the next one starts.
    #[inline]
    fn line(&mut self, start: usize, delimiters: &mut Delimiters<'_>) -> usize {
        let bytes = self.text.as_bytes();
        self.builder.start_line(start);

        // The code is all before a `;`. Slashes are rare, so it is split as if they meant nothing,
        // and read again if it has one.
        let mut cell_start = start;
        let mut has_slash = false;
        let code_end = loop {
            let at = delimiters.next().unwrap_or(bytes.len());
            if bytes.get(at) == Some(&b'/') {
                has_slash = true;
                continue;
            }
            self.builder.add_cell(Token::new(cell_start, at));
            if bytes.get(at) != Some(&b',') {
                break at;
            }
            cell_start = at + 1;
        };
        if has_slash || self.is_in_block {
            self.code_with_slashes(Token::new(start, code_end).of(self.text));
        } else {
            self.builder.add_statements();
        }

        let mut end = code_end;
        if bytes.get(end) == Some(&b';') {
            let line_break = delimiters.find(|at| matches!(bytes.get(*at), Some(b'\r' | b'\n')));
            end = line_break.unwrap_or(bytes.len());
            let comment = Token::new(code_end, end).of(self.text);
            self.builder.add_comment(comment, Quirk::None);
        }
        // A lone CR ends a line too, so CR CR LF, which real files have, counts as two lines.
        if bytes.get(end..end + 2) == Some(b"\r\n") {
            end = delimiters.next().unwrap_or(end);
        }
        end + 1
    }

    /// Reads a line's code again, with an eye for `//`, `/*` and `*/`.
    #[cold]
    fn code_with_slashes(&mut self, code: &'text str) {
        self.builder.discard_cells();
        let (mut rest, line_comment) = split_or_keep(code, line_comment_start(code));
        while !rest.is_empty() {
            if self.is_in_block {
                rest = self.block_comment(rest);
                continue;
            }
            let (visible, block) = split_or_keep(rest, rest.find(BLOCK_OPEN));
            // A line holds one command, so only the first text outside its comments counts.
            if !self.builder.has_cells() {
                for cell in visible.split(',') {
                    self.builder.add_cell(Token::within(self.text, cell));
                }
                self.builder.add_statements();
            }
            if block.is_empty() {
                break;
            }
            rest = self.block_comment(block);
        }
        self.builder.add_comment(line_comment, Quirk::Slashes);
    }

    /// Reads the block comment that `code` opens or continues, and returns the code after it.
    fn block_comment(&mut self, code: &'text str) -> &'text str {
        let opens_here = !self.is_in_block;
        // The search starts after the `/*`, so that `/*/` doesn't close itself.
        let from = if opens_here { BLOCK_OPEN.len() } else { 0 };
        let inside = code.get(from..).unwrap_or_default();
        let Some(close) = inside.find(BLOCK_CLOSE) else {
            // One finding is enough for a comment of many lines.
            let quirk = if opens_here {
                Quirk::Slashes
            } else {
                Quirk::None
            };
            self.builder.add_comment(code, quirk);
            self.is_in_block = true;
            return "";
        };
        let (comment, after) = code.split_at(from + close + BLOCK_CLOSE.len());
        let is_inline = opens_here || !after.trim_start().is_empty();
        let quirk = if is_inline {
            Quirk::InlineBlock
        } else {
            Quirk::None
        };
        self.builder.add_comment(comment, quirk);
        self.is_in_block = false;
        after
    }
}

/// Where a `//` comment starts in `code`.
fn line_comment_start(code: &str) -> Option<usize> {
    let start = code.find("//")?;
    let folded = code.to_ascii_lowercase();
    let names_image = IMAGE_ENDINGS.iter().any(|ending| folded.contains(ending));
    if names_image { None } else { Some(start) }
}

/// Splits `text` where a search found something. If it found nothing, the second part is empty.
fn split_or_keep(text: &str, found: Option<usize>) -> (&str, &str) {
    text.split_at(found.unwrap_or(text.len()))
}
