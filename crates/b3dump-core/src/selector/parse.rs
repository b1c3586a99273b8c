//! From a selector's text to its steps.

use super::error::SelectorError;
use super::step::{Bracket, Step};
use crate::tree::is_word_character;

/// JSON's escapes of one letter, each with the byte that it stands for.
const SHORT_ESCAPES: [(&str, u8); 8] = [
    ("\"", b'"'),
    ("\\", b'\\'),
    ("/", b'/'),
    ("b", b'\x08'),
    ("f", b'\x0C'),
    ("n", b'\n'),
    ("r", b'\r'),
    ("t", b'\t'),
];
/// How many hex digits follow `\u`.
const ESCAPE_DIGITS: usize = 4;

struct Parser<'text> {
    text: &'text str,
    rest: &'text str,
}

pub(super) fn steps(text: &str) -> Result<Vec<Step>, SelectorError> {
    let mut parser = Parser { text, rest: text };
    let mut steps = Vec::new();
    while !parser.rest.is_empty() {
        let at_any_depth = parser.eat("..");
        let has_separator = at_any_depth || parser.eat(".");
        // Only the first step may go without a dot.
        if !has_separator && !steps.is_empty() {
            return Err(parser.expected("`.`, `..` or `[`"));
        }
        steps.push(parser.step(at_any_depth)?);
    }
    Ok(steps)
}

impl<'text> Parser<'text> {
    fn expected(&self, expected: &'static str) -> SelectorError {
        SelectorError {
            column: self.text.chars().count() - self.rest.chars().count() + 1,
            expected,
        }
    }

    /// Consumes `token` if it comes next, and tells whether it did.
    fn eat(&mut self, token: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(token) else {
            return false;
        };
        self.rest = rest;
        true
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'text str {
        let length = self.rest.find(|next| !wanted(next));
        let (taken, rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn step(&mut self, at_any_depth: bool) -> Result<Step, SelectorError> {
        let name = if self.eat("*") {
            None
        } else if self.eat("\"") {
            Some(self.string()?)
        } else {
            match self.take_while(is_word_character) {
                "" => return Err(self.expected("a name or `*`")),
                word => Some(word.to_owned()),
            }
        };
        let id = name.as_deref().and_then(parse_id);
        let mut brackets = Vec::new();
        while self.eat("[") {
            brackets.push(self.bracket()?);
        }
        Ok(Step {
            at_any_depth,
            name,
            id,
            brackets,
        })
    }

    fn bracket(&mut self) -> Result<Bracket, SelectorError> {
        let bracket = if self.eat("\"") {
            Bracket::Label(self.string()?)
        } else {
            match self.take_while(|next| next != ']') {
                "" => Bracket::Whole,
                digits if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                    // A number too large to parse is past the end of any array.
                    Bracket::Position(digits.parse().unwrap_or(usize::MAX))
                }
                label => Bracket::Label(label.to_owned()),
            }
        };
        if self.eat("]") {
            Ok(bracket)
        } else {
            Err(self.expected("`]`"))
        }
    }

    /// A JSON string, after its opening quote.
    fn string(&mut self) -> Result<String, SelectorError> {
        // JSON escapes count in UTF-16, so a pair of them may be one character.
        let mut units = Vec::new();
        loop {
            let plain = self.take_while(|next| next != '"' && next != '\\');
            units.extend(plain.encode_utf16());
            if self.eat("\"") {
                return String::from_utf16(&units)
                    .map_err(|_| self.expected("whole surrogate pairs"));
            }
            if !self.eat("\\") {
                return Err(self.expected("a closing `\"`"));
            }
            let Some(unit) = self.escape() else {
                return Err(self.expected("a JSON escape such as `\\\\` or `\\u001b`"));
            };
            units.push(unit);
        }
    }

    /// The UTF-16 unit of an escape, after its backslash.
    fn escape(&mut self) -> Option<u16> {
        for (letter, byte) in SHORT_ESCAPES {
            if self.eat(letter) {
                return Some(u16::from(byte));
            }
        }
        let (digits, rest) = self
            .rest
            .strip_prefix('u')?
            .split_at_checked(ESCAPE_DIGITS)?;
        let unit = u16::from_str_radix(digits, 16).ok()?;
        self.rest = rest;
        Some(unit)
    }
}

/// The number that a name such as `0x4100` spells.
fn parse_id(name: &str) -> Option<u32> {
    let digits = name.strip_prefix("0x").or(name.strip_prefix("0X"))?;
    u32::from_str_radix(digits, 16).ok()
}
