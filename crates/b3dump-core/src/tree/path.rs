//! Spelling the way to a node as a selector for exactly that node.

use std::fmt::{self, Write};

use crate::{Child, Limits, Node};

/// A selector for one node, built step by step from the root.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path(String);

/// A node with the selector that names exactly it.
#[derive(Clone, Debug)]
pub struct Match<'data> {
    /// The way to the node.
    pub path: Path,
    /// The node.
    pub node: Node<'data>,
}

/// What follows the name of an array to mean the array itself, and not each of its elements.
const WHOLE: &str = "[]";

impl Path {
    /// The path of the root, which is empty.
    pub const fn root() -> Self {
        Self(String::new())
    }

    /// The selector.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The path of a child of this node.
    #[must_use]
    pub fn child(&self, child: &Child<'_>) -> Self {
        let named = self.name(child.node.name());
        match child.node.label() {
            _ if child.is_sole() && child.node.elements().is_some() => named.whole(),
            Some(label) if child.has_unique_label && label.len() <= Limits::NAME_LENGTH => {
                named.label(label)
            }
            _ if child.is_sole() => named,
            _ => named.element(child.index),
        }
    }

    /// The path of the fields with this name.
    #[must_use]
    pub fn name(&self, name: &str) -> Self {
        let mut path = String::with_capacity(self.0.len() + name.len() + 8);
        path.push_str(&self.0);
        if !path.is_empty() {
            path.push('.');
        }
        push_word(
            &mut path,
            name,
            !name.is_empty() && name.chars().all(is_word_character),
        );
        Self(path)
    }

    /// The path of the element at `index`.
    #[must_use]
    pub fn element(&self, index: usize) -> Self {
        Self(format!("{}[{index}]", self.without_whole()))
    }

    /// The path of the element with this label.
    #[must_use]
    pub fn label(&self, label: &str) -> Self {
        let is_plain = label
            .chars()
            .all(|character| is_word_character(character) || "./-".contains(character))
            && !label.bytes().all(|byte| byte.is_ascii_digit());
        let mut path = format!("{}[", self.without_whole());
        push_word(&mut path, label, is_plain);
        path.push(']');
        Self(path)
    }

    pub(crate) fn whole(&self) -> Self {
        Self(format!("{}{WHOLE}", self.without_whole()))
    }

    /// The selector without a closing `[]`: for an array, that of all its elements.
    pub fn without_whole(&self) -> &str {
        self.0.strip_suffix(WHOLE).unwrap_or(&self.0)
    }
}

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// What isn't plain becomes a JSON string, escaped so far that a terminal shows it as it is.
fn push_word(path: &mut String, word: &str, is_plain: bool) {
    if is_plain {
        return path.push_str(word);
    }
    path.push('"');
    for character in word.chars() {
        match character {
            '"' | '\\' => path.extend(['\\', character]),
            _ if crate::units::is_unprintable(character) => {
                _ = write!(path, "\\u{:04x}", u32::from(character))
            }
            _ => path.push(character),
        }
    }
    path.push('"');
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
