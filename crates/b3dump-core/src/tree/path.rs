//! Spelling the way to a node as a selector for exactly that node.

use std::fmt::{self, Write};

use crate::units::is_unprintable;

/// A selector for one node, built step by step from the root.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path(String);

/// What follows the name of an array to mean the array itself, and not each of its elements.
const WHOLE: &str = "[]";
/// Bytes for the dot before a name and a short index after it, to save growing the string.
const SPARE_CAPACITY: usize = 8;

impl Path {
    /// The path of the root, which is empty.
    pub const fn root() -> Self {
        Self(String::new())
    }

    /// The selector.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The path of the fields with this name.
    #[must_use]
    pub fn name(&self, name: &str) -> Self {
        let mut path = String::with_capacity(self.0.len() + name.len() + SPARE_CAPACITY);
        path.push_str(&self.0);
        if !path.is_empty() {
            path.push('.');
        }
        push_word(&mut path, name, is_plain_name(name));
        Self(path)
    }

    /// The path of the element at `index`.
    #[must_use]
    pub fn element(&self, index: usize) -> Self {
        let mut path = self.with_open_bracket(0);
        _ = write!(path, "{index}");
        path.push(']');
        Self(path)
    }

    /// The path of the element with this label.
    #[must_use]
    pub fn label(&self, label: &str) -> Self {
        // Digits alone would be read back as a position.
        let is_number = label.bytes().all(|byte| byte.is_ascii_digit());
        let is_plain = !is_number && label.chars().all(is_label_character);
        let mut path = self.with_open_bracket(label.len());
        push_word(&mut path, label, is_plain);
        path.push(']');
        Self(path)
    }

    /// The path of this array itself.
    pub(crate) fn whole(&self) -> Self {
        Self([self.without_whole(), WHOLE].concat())
    }

    /// The start of an element's selector, with room for a label of `length` bytes.
    fn with_open_bracket(&self, length: usize) -> String {
        let mut path = String::with_capacity(self.0.len() + length + SPARE_CAPACITY);
        path.push_str(self.without_whole());
        path.push('[');
        path
    }

    /// The selector without a closing `[]`: for an array, that of all its elements.
    pub fn without_whole(&self) -> &str {
        self.0.strip_suffix(WHOLE).unwrap_or(&self.0)
    }
}

/// Whether `name` needs no quotes.
pub(super) fn is_plain_name(name: &str) -> bool {
    !name.is_empty() && name.chars().all(is_word_character)
}

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Labels are often paths or names such as `Cube.001`, which read better without quotes.
fn is_label_character(character: char) -> bool {
    is_word_character(character) || matches!(character, '.' | '/' | '-')
}

/// Appends a name or a label. One that isn't plain becomes a JSON string.
fn push_word(path: &mut String, word: &str, is_plain: bool) {
    if is_plain {
        path.push_str(word);
        return;
    }
    path.push('"');
    for character in word.chars() {
        if character == '"' || character == '\\' {
            path.extend(['\\', character]);
        } else if is_unprintable(character) {
            // JSON asks for fewer escapes, but a path is also printed to a terminal as it is.
            _ = write!(path, "\\u{:04x}", u32::from(character));
        } else {
            path.push(character);
        }
    }
    path.push('"');
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
