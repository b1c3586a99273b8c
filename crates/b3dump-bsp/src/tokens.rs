//! Splitting entity text and shader scripts as the engine does.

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
}

#[derive(Clone, Debug)]
pub(crate) struct Tokens<'data>(Reader<'data>);

/// The engine's `char` is signed, which makes every byte past ASCII white space too.
fn is_space(byte: u8) -> bool {
    byte.cast_signed() <= 0x20
}

impl<'data> Tokens<'data> {
    pub(crate) fn new(text: &'data [u8]) -> Self {
        Self(Reader::new(until_nul(text)))
    }

    pub(crate) fn rest(&self) -> &'data [u8] {
        self.0.rest()
    }

    /// Passes white space and comments, and returns them.
    #[inline]
    fn skip_space(&mut self) -> &'data [u8] {
        let mut before = self.0;
        loop {
            let length = match self.rest() {
                [byte, ..] if is_space(*byte) => 1,
                [b'/', b'/', rest @ ..] => 2 + memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
                [b'/', b'*', rest @ ..] => {
                    4 + memchr::memmem::find(rest, b"*/").unwrap_or(rest.len())
                }
                rest => return before.read_up_to(before.rest().len() - rest.len()),
            };
            self.0.read_up_to::<u8>(length);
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
        self.skip_space();
        let (text, stored_length) = match self.rest() {
            [] => return None,
            [b'"', rest @ ..] => {
                let length = rest
                    .iter()
                    .position(|byte| *byte == b'"')
                    .unwrap_or(rest.len());
                (rest.get(..length)?, length + 2)
            }
            rest => {
                let length = rest
                    .iter()
                    .position(|byte| is_space(*byte))
                    .unwrap_or(rest.len());
                (rest.get(..length)?, length)
            }
        };
        Some(Token {
            text: text.get(..LONGEST).unwrap_or(text),
            stored: self.0.read_up_to(stored_length),
        })
    }
}
