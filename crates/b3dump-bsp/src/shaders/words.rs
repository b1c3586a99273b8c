//! Splitting a script into words, with the places that they have in the file.

use std::borrow::Cow;

use b3dump_core::{Encoding, Span};

use crate::engines::shaders::Syntax;

/// A message quotes this many bytes of a word.
const LONGEST_QUOTE: usize = 80;
/// The engine keeps this much of a word.
const LONGEST: usize = 1023;

#[derive(Clone, Debug)]
pub(super) struct Word<'data> {
    /// Without quotes and comments.
    pub(super) bytes: Cow<'data, [u8]>,
    pub(super) span: Span,
    pub(super) starts_line: bool,
}

impl Word<'_> {
    /// Whether it is `word`, in any letter case.
    pub(super) fn is(&self, word: &str) -> bool {
        self.bytes.eq_ignore_ascii_case(word.as_bytes())
    }

    pub(super) fn is_any(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.is(word))
    }

    pub(super) fn is_brace(&self) -> bool {
        matches!(*self.bytes, [b'{' | b'}'])
    }

    pub(super) fn number(&self) -> Option<f32> {
        if !matches!(self.bytes.first(), Some(b'0'..=b'9' | b'-' | b'.')) {
            return None;
        }
        str::from_utf8(&self.bytes).ok()?.parse().ok()
    }

    pub(super) fn text(&self) -> Cow<'_, str> {
        Encoding::decode_name(self.bytes.get(..LONGEST).unwrap_or(&self.bytes), None)
    }

    /// The word as a message has it.
    pub(super) fn quoted(&self) -> String {
        let start = self.bytes.get(..LONGEST_QUOTE).unwrap_or(&self.bytes);
        format!("`{}`", String::from_utf8_lossy(start))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Words<'data> {
    text: &'data [u8],
    offset: usize,
    syntax: Syntax,
    is_at_line_start: bool,
    /// Whether a comment has started within a word.
    pub(super) has_met_glued_comment: bool,
}

/// The engine's `char` is signed, which makes every byte past ASCII white space too.
fn is_space(byte: u8) -> bool {
    byte.cast_signed() <= b' '.cast_signed()
}

impl<'data> Words<'data> {
    /// The words within `span` of `text`.
    pub(super) fn new(text: &'data [u8], span: Span, syntax: Syntax) -> Self {
        Self {
            text: text.get(..span.end()).unwrap_or(text),
            offset: span.offset,
            syntax,
            is_at_line_start: true,
            has_met_glued_comment: false,
        }
    }

    /// Where the next word is looked for.
    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    /// The words from `start` up to here, once more.
    pub(super) fn since(&self, start: usize) -> Self {
        Self::new(self.text, Span::between(start, self.offset), self.syntax)
    }

    fn rest(&self) -> &'data [u8] {
        self.text.get(self.offset..).unwrap_or_default()
    }

    /// Passes a comment, if one starts here. One that is never closed runs to the end of the text.
    fn skip_comment(&mut self) -> bool {
        let rest = self.rest();
        let length = match rest {
            [b'/', b'/', ..] => memchr::memchr(b'\n', rest),
            [b'#', ..] if self.syntax.has_hash_comments => memchr::memchr(b'\n', rest),
            [b'/', b'*', ..] => {
                // The star of `/*/` ends the comment too where comments are stripped.
                let start = if self.syntax.strips_comments { 1 } else { 2 };
                let inside = rest.get(start..).unwrap_or_default();
                memchr::memmem::find(inside, b"*/").map(|end| start + end + "*/".len())
            }
            _ => return false,
        };
        self.offset += length.unwrap_or(rest.len());
        true
    }

    fn skip_space(&mut self) {
        while let Some(&byte) = self.text.get(self.offset) {
            if is_space(byte) {
                let is_return = byte == b'\r' && self.syntax.strips_comments;
                self.is_at_line_start |= byte == b'\n' || is_return;
                self.offset += 1;
            } else if !self.skip_comment() {
                return;
            }
        }
    }

    /// The next word, unless the line ends first.
    pub(super) fn next_on_line(&mut self) -> Option<Word<'data>> {
        self.skip_space();
        if self.is_at_line_start {
            None
        } else {
            self.next()
        }
    }

    /// The next word, unless the line ends or a brace comes first.
    pub(super) fn next_before_brace(&mut self) -> Option<Word<'data>> {
        self.skip_space();
        if matches!(self.rest(), [b'{' | b'}', ..]) {
            return None;
        }
        self.next_on_line()
    }

    /// Takes the next line for part of this one, as the engine does once it has met the line's end.
    pub(super) fn join_next_line(&mut self) {
        self.is_at_line_start = false;
    }

    fn quoted(&mut self) -> &'data [u8] {
        self.offset += 1;
        let rest = self.rest();
        let length = memchr::memchr(b'"', rest).unwrap_or(rest.len());
        self.offset += rest.len().min(length + 1);
        rest.get(..length).unwrap_or_default()
    }

    /// Passes bytes up to white space, or up to what else ends a word in this syntax.
    fn run(&mut self) -> &'data [u8] {
        let start = self.offset;
        while let Some(&byte) = self.text.get(self.offset) {
            let is_end = match byte {
                b'/' if self.syntax.strips_comments => {
                    matches!(self.text.get(self.offset + 1), Some(b'/' | b'*'))
                }
                b'{' | b'}' => self.syntax.splits_braces,
                _ => is_space(byte),
            };
            if is_end {
                break;
            }
            self.offset += 1;
        }
        self.text.get(start..self.offset).unwrap_or_default()
    }

    fn bare(&mut self) -> (Cow<'data, [u8]>, usize) {
        let mut bytes = Cow::Borrowed(self.run());
        let mut end = self.offset;
        // A stripped comment leaves no space behind, so the word goes on after it.
        while self.text.get(self.offset) == Some(&b'/') && self.skip_comment() {
            self.has_met_glued_comment = true;
            let more = self.run();
            if !more.is_empty() {
                bytes.to_mut().extend_from_slice(more);
                end = self.offset;
            }
        }
        (bytes, end)
    }
}

impl<'data> Iterator for Words<'data> {
    type Item = Word<'data>;

    fn next(&mut self) -> Option<Word<'data>> {
        self.skip_space();
        let start = self.offset;
        let (bytes, end) = match self.text.get(start)? {
            b'"' => (self.quoted().into(), self.offset),
            brace @ (b'{' | b'}') if self.syntax.splits_braces => {
                self.offset += 1;
                (std::slice::from_ref(brace).into(), self.offset)
            }
            _ => self.bare(),
        };
        Some(Word {
            bytes,
            span: Span::between(start, end),
            starts_line: std::mem::take(&mut self.is_at_line_start),
        })
    }
}
