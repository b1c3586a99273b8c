//! From a selector's text to its steps.

use super::{Bracket, SelectorError, Step};
use crate::tree::is_word_character;

struct Parser<'text> {
    text: &'text str,
    rest: &'text str,
}

pub(super) fn steps(text: &str) -> Result<Vec<Step>, SelectorError> {
    let mut parser = Parser { text, rest: text };
    let mut steps = Vec::new();
    while !parser.rest.is_empty() {
        let at_any_depth = parser.eat("..");
        if !at_any_depth && !parser.eat(".") && !steps.is_empty() {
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

    fn eat(&mut self, token: &str) -> bool {
        self.rest
            .strip_prefix(token)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'text str {
        let (taken, rest) = self.rest.split_at(
            self.rest
                .find(|next| !wanted(next))
                .unwrap_or(self.rest.len()),
        );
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
        let hex = name
            .as_deref()
            .and_then(|name| name.strip_prefix("0x").or(name.strip_prefix("0X")));
        let id = hex.and_then(|digits| u32::from_str_radix(digits, 16).ok());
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
            units.extend(
                self.take_while(|next| next != '"' && next != '\\')
                    .encode_utf16(),
            );
            if self.eat("\"") {
                return String::from_utf16(&units)
                    .map_err(|_| self.expected("whole surrogate pairs"));
            }
            if !self.eat("\\") {
                return Err(self.expected("a closing `\"`"));
            }
            units.push(
                self.escape()
                    .ok_or_else(|| self.expected("a JSON escape such as `\\\\` or `\\u001b`"))?,
            );
        }
    }

    fn escape(&mut self) -> Option<u16> {
        const SHORT: [(&str, u8); 8] = [
            ("\"", b'"'),
            ("\\", b'\\'),
            ("/", b'/'),
            ("b", 8),
            ("f", 12),
            ("n", 10),
            ("r", 13),
            ("t", 9),
        ];
        if let Some((_, byte)) = SHORT.iter().find(|(letter, _)| self.eat(letter)) {
            return Some(u16::from(*byte));
        }
        let (digits, rest) = self.rest.strip_prefix('u')?.split_at_checked(4)?;
        let unit = u16::from_str_radix(digits, 16).ok()?;
        self.rest = rest;
        Some(unit)
    }
}
