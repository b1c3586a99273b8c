//! What a text is parsed into.

use b3dump_core::Position;

use crate::commands::{Action, Definition};
use crate::text::Text;
use crate::token::Token;

/// The statements of a text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Syntax {
    /// In the order that they run: by column, then by line.
    pub(crate) statements: Vec<Statement>,
    /// The cells of all lines, so that no statement needs a list of its own.
    pub(super) cells: Vec<Token>,
}

/// A command with its arguments, a comment, or text that is neither.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Statement {
    pub(crate) kind: Kind,
    pub(crate) quirk: Quirk,
    /// Which of several objects side by side it belongs to.
    pub(crate) column: u8,
    /// Counted from 1.
    pub(crate) line: u32,
    /// The offset of its line in the decoded text.
    pub(crate) line_start: u32,
    /// The command's name as written, or the whole comment.
    pub(crate) name: Token,
    /// An index into [`Syntax::cells`].
    pub(super) first_argument: u32,
    pub(super) argument_count: u32,
}

/// What a statement is.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Command {
        definition: &'static Definition,
        /// Whether it is written with the other dialect's name.
        is_foreign: bool,
    },
    /// Text that starts with no command's name.
    Unknown,
    /// Text after an empty first cell.
    Skipped,
    Comment,
}

/// A way of writing a statement that some release of openBVE gets wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quirk {
    None,
    /// In B3D, white space but no plain space after the name.
    Tab,
    /// In B3D, a comma after the name: the arguments are lost.
    Comma,
    /// A `//` or `/*` comment, which 1.14 doesn't know.
    Slashes,
    /// A block comment that ends on its first line, or before more text. 1.13 loses the object.
    InlineBlock,
}

impl Syntax {
    #[inline]
    pub(crate) fn arguments(&self, statement: &Statement) -> &[Token] {
        let first = statement.first_argument as usize;
        let end = first + statement.argument_count as usize;
        self.cells.get(first..end).unwrap_or_default()
    }

    /// The arguments of a statement with [`Quirk::Comma`], with the blank one before the comma.
    pub(crate) fn arguments_from_blank(&self, statement: &Statement) -> &[Token] {
        let first = statement.first_argument as usize;
        let end = first + statement.argument_count as usize;
        self.cells
            .get(first.saturating_sub(1)..end)
            .unwrap_or_default()
    }

    /// From the name to the last argument.
    pub(crate) fn extent(&self, statement: &Statement) -> Token {
        match self.arguments(statement).last() {
            Some(last) => statement.name.to(*last),
            None => statement.name,
        }
    }
}

impl Statement {
    /// Its command, if it is one.
    pub(crate) fn definition(&self) -> Option<&'static Definition> {
        match self.kind {
            Kind::Command { definition, .. } => Some(definition),
            Kind::Unknown | Kind::Skipped | Kind::Comment => None,
        }
    }

    /// Whether it is a command that does `action`.
    pub(crate) fn does(&self, action: Action) -> bool {
        matches!(self.kind, Kind::Command { definition, .. } if definition.action == action)
    }

    /// Whether white space follows its name in `text`.
    pub(crate) fn has_space_after_name(&self, text: &str) -> bool {
        let rest = text.get(self.name.end as usize..).unwrap_or_default();
        rest.starts_with(char::is_whitespace)
    }

    /// Where `token`, which is on this statement's line, starts.
    pub(crate) fn position(&self, text: &Text<'_>, token: Token) -> Position {
        let before = Token {
            start: self.line_start,
            end: token.start,
        };
        Position {
            line: self.line as usize,
            column: text.characters(before) + 1,
        }
    }
}
