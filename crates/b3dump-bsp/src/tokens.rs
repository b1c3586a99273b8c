//! Splitting entity text and arena lists as the engine does.
//!
//! A token runs to the next white space, or from one `"` to the next. There are no escapes, and a
//! comment starts only where a token could.

use b3dump_core::{Reader, until_nul};

/// The engine keeps this much of a token.
const LONGEST: usize = 1023;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'data> {
    /// Without its quotes.
    pub(crate) text: &'data [u8],
    /// As it stands in the file.
    pub(crate) stored: &'data [u8],
}

impl Token<'_> {
    /// The engine looks only at the first byte, and after it has taken the quotes off.
    pub(crate) fn starts_with(&self, brace: u8) -> bool {
        self.text.first() == Some(&brace)
    }

    /// Whether it is `word`, in any letter case.
    pub(crate) fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word.as_bytes())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Tokens<'data> {
    reader: Reader<'data>,
}

/// The engine's `char` is signed, which makes every byte past ASCII white space too.
fn is_space(byte: u8) -> bool {
    byte.cast_signed() <= b' '.cast_signed()
}

impl<'data> Tokens<'data> {
    pub(crate) fn new(text: &'data [u8]) -> Self {
        Self {
            reader: Reader::new(until_nul(text)),
        }
    }

    pub(crate) fn rest(&self) -> &'data [u8] {
        self.reader.rest()
    }

    /// Passes white space and comments, and returns them.
    #[inline]
    fn skip_space(&mut self) -> &'data [u8] {
        let mut start = self.reader;
        loop {
            // A comment that is never closed runs to the end of the text.
            let length = match self.rest() {
                [byte, ..] if is_space(*byte) => 1,
                [b'/', b'/', comment @ ..] => {
                    let end = memchr::memchr(b'\n', comment);
                    "//".len() + end.unwrap_or(comment.len())
                }
                [b'/', b'*', comment @ ..] => {
                    let end = memchr::memmem::find(comment, b"*/");
                    "/*".len() + end.unwrap_or(comment.len()) + "*/".len()
                }
                rest => return start.read_up_to(start.rest().len() - rest.len()),
            };
            self.reader.read_up_to::<u8>(length);
        }
    }

    /// The next token, unless a line ends first.
    pub(crate) fn next_on_line(&mut self) -> Option<Token<'data>> {
        let mut ahead = self.clone();
        if ahead.skip_space().contains(&b'\n') {
            None
        } else {
            self.next()
        }
    }
}

impl<'data> Iterator for Tokens<'data> {
    type Item = Token<'data>;

    #[inline]
    fn next(&mut self) -> Option<Token<'data>> {
        const QUOTES: usize = 2;

        self.skip_space();
        let (text, stored_length) = match self.rest() {
            [] => return None,
            [b'"', quoted @ ..] => {
                let end = quoted.iter().position(|byte| *byte == b'"');
                let length = end.unwrap_or(quoted.len());
                (quoted.get(..length)?, length + QUOTES)
            }
            bare => {
                let end = bare.iter().position(|byte| is_space(*byte));
                let length = end.unwrap_or(bare.len());
                (bare.get(..length)?, length)
            }
        };
        Some(Token {
            text: text.get(..LONGEST).unwrap_or(text),
            stored: self.reader.read_up_to(stored_length),
        })
    }
}
