//! The text as statements with their arguments.

mod delimiters;
mod parser;

use crate::commands::{Definition, Dialect};
use crate::text::Token;

/// A command with its arguments, a comment, or text that is neither.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Statement {
    pub(crate) kind: Kind,
    pub(crate) quirk: Quirk,
    /// Which of several objects side by side it belongs to.
    pub(crate) column: u8,
    pub(crate) line: u32,
    pub(crate) line_start: u32,
    /// The command's name as written, or the whole comment.
    pub(crate) name: Token,
    first_argument: u32,
    argument_count: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Command {
        definition: &'static Definition,
        is_foreign: bool,
    },
    Unknown,
    /// Text after an empty first cell.
    Skipped,
    Comment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quirk {
    None,
    /// In B3D, white space but no plain space after the name.
    Tab,
    /// In B3D, a comma after the name: the arguments are lost.
    Comma,
    /// A comment of the kind that 1.14 doesn't know.
    Slashes,
    /// A block comment that makes 1.13 give up.
    InlineBlock,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Syntax {
    /// In the order that they run: by column, then by line.
    pub(crate) statements: Vec<Statement>,
    arguments: Vec<Token>,
}

impl Statement {
    pub(crate) fn definition(&self) -> Option<&'static Definition> {
        if let Kind::Command { definition, .. } = self.kind {
            Some(definition)
        } else {
            None
        }
    }
}

impl Syntax {
    #[inline]
    pub(crate) fn arguments(&self, statement: &Statement) -> &[Token] {
        let first = statement.first_argument as usize;
        self.arguments
            .get(first..first + statement.argument_count as usize)
            .unwrap_or_default()
    }

    /// From the name to the last argument.
    pub(crate) fn extent(&self, statement: &Statement) -> Token {
        statement.name.to(self
            .arguments(statement)
            .last()
            .copied()
            .unwrap_or(statement.name))
    }

    pub(crate) fn parse(text: &str, dialect: Dialect) -> Self {
        parser::parse(text, dialect)
    }
}
