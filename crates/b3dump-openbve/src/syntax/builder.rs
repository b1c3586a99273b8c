//! Making statements of a line's cells.

use std::ops::Range;

use b3dump_core::{Arrange, memory};

use super::statement::{Kind, Quirk, Statement, Syntax};
use crate::commands::{self, Action, Definition};
use crate::dialect::Dialect;
use crate::token::Token;

/// The most objects side by side. Past them, a command's name is one more argument.
const MOST_COLUMNS: u8 = 64;
/// Estimates, by which the lists are sized ahead so that they seldom grow.
const BYTES_PER_STATEMENT: usize = 24;
const BYTES_PER_CELL: usize = 5;
/// What memory is asked for.
const THE_LINES: &str = "the lines of an object";

/// Collects the statements of a text, one line at a time.
pub(super) struct Builder<'text> {
    text: &'text str,
    dialect: Dialect,
    syntax: Syntax,
    line: u32,
    line_start: usize,
    /// Where the cells of this line start among those of all lines.
    first_cell: usize,
    /// Whether any line so far had two commands.
    has_columns: bool,
}

/// The cell that starts a statement.
#[derive(Clone, Copy)]
struct Head {
    /// Its index among the cells of all lines.
    index: usize,
    name: Token,
    kind: Kind,
}

impl<'text> Builder<'text> {
    pub(super) fn new(text: &'text str, dialect: Dialect) -> Self {
        Self {
            text,
            dialect,
            syntax: Syntax::default(),
            line: 0,
            line_start: 0,
            first_cell: 0,
            has_columns: false,
        }
    }

    /// Makes room for the whole text.
    pub(super) fn reserve(&mut self) {
        let statements = self.text.len() / BYTES_PER_STATEMENT;
        let cells = self.text.len() / BYTES_PER_CELL;
        memory::reserve(&mut self.syntax.statements, statements, THE_LINES);
        memory::reserve(&mut self.syntax.cells, cells, THE_LINES);
    }

    /// Forgets the statements so far.
    pub(super) fn clear(&mut self) {
        self.syntax.statements.clear();
        self.syntax.cells.clear();
    }

    /// The statements so far, in the order of their lines.
    pub(super) fn syntax(&self) -> &Syntax {
        &self.syntax
    }

    pub(super) fn finish(mut self) -> Syntax {
        // An object that stands beside another runs after it. The sort keeps the order of lines.
        if self.has_columns {
            self.syntax
                .statements
                .arrange_by_key(|statement| statement.column);
        }
        self.syntax
    }

    #[inline]
    pub(super) fn start_line(&mut self, start: usize) {
        self.line += 1;
        self.line_start = start;
        self.first_cell = self.syntax.cells.len();
    }

    #[inline]
    pub(super) fn add_cell(&mut self, token: Token) {
        let cell = self.trimmed(token);
        memory::push(&mut self.syntax.cells, cell, THE_LINES);
    }

    /// Whether this line has any cells.
    pub(super) fn has_cells(&self) -> bool {
        self.syntax.cells.len() > self.first_cell
    }

    /// Forgets the cells of this line.
    #[inline]
    pub(super) fn discard_cells(&mut self) {
        self.syntax.cells.truncate(self.first_cell);
    }

    #[inline]
    pub(super) fn add_comment(&mut self, comment: &'text str, quirk: Quirk) {
        if comment.is_empty() {
            return;
        }
        let token = Token::within(self.text, comment);
        let statement = self.push(Kind::Comment, token, 0, 0..0);
        statement.quirk = quirk;
    }

    /// Makes statements of this line's cells.
    #[inline]
    pub(super) fn add_statements(&mut self) {
        let filled = self
            .cells_from(self.first_cell)
            .find(|(_, cell)| !cell.is_empty());
        let Some((index, first)) = filled else {
            // Spreadsheets save a blank line as a row of commas.
            self.discard_cells();
            return;
        };
        match self.dialect {
            Dialect::B3d => self.add_b3d_statement(index, first),
            Dialect::Csv => self.add_csv_statements(index, first),
        }
    }

    /// In B3D the name shares its cell with the first argument: `Vertex 1, 2, 3`.
    fn add_b3d_statement(&mut self, index: usize, cell: Token) {
        let written = cell.of(self.text);
        let name_length = written.find(char::is_whitespace).unwrap_or(written.len());
        let name_end = cell.start + name_length as u32;
        let name = Token {
            start: cell.start,
            end: name_end,
        };
        let argument = self.trimmed(Token {
            start: name_end,
            end: cell.end,
        });
        let gap = Token {
            start: name_end,
            end: argument.start,
        };
        let has_space = gap.of(self.text).bytes().any(|byte| byte == b' ');
        let kind = if index > self.first_cell {
            Kind::Skipped
        } else {
            self.kind_of(name)
        };

        // The argument takes over the cell, so that all arguments lie in a row.
        if let Some(cell) = self.syntax.cells.get_mut(index) {
            *cell = argument;
        }
        let first_argument = index + usize::from(argument.is_empty());
        let statement = self.push(kind, name, 0, first_argument..self.syntax.cells.len());
        if argument.is_empty() && statement.argument_count > 0 {
            statement.quirk = Quirk::Comma;
        } else if !argument.is_empty() && !has_space {
            statement.quirk = Quirk::Tab;
        }
    }

    /// In CSV the name has a cell to itself. A few old files hold two objects side by side, so a
    /// command's name among the arguments starts a statement of the next object.
    #[inline]
    fn add_csv_statements(&mut self, index: usize, name: Token) {
        let mut head = Head {
            index,
            name,
            kind: self.kind_of(name),
        };
        let mut column = 0;
        // openBVE skips a line whose first cell is empty. But beside a second object, such a line
        // belongs to that object.
        if index > self.first_cell {
            if self.has_columns && matches!(head.kind, Kind::Command { .. }) {
                column = 1;
            } else {
                head.kind = Kind::Skipped;
            }
        }
        while let Kind::Command { definition, .. } = head.kind
            && column + 1 < MOST_COLUMNS
            && let Some(next) = self.next_command(head.index, definition)
        {
            self.push(head.kind, head.name, column, head.index + 1..next.index);
            head = next;
            column += 1;
            self.has_columns = true;
        }
        let arguments = head.index + 1..self.syntax.cells.len();
        self.push(head.kind, head.name, column, arguments);
    }

    /// The next command on this line, after the `current` one in the cell `name_index`.
    #[inline]
    fn next_command(&self, name_index: usize, current: &Definition) -> Option<Head> {
        // In `SetText, Cube` the second cell is the text, and no command.
        let first = name_index + 1 + usize::from(current.takes_text());
        for (index, name) in self.cells_from(first) {
            // Digits, signs and the point all come before `A`, so numbers need no lookup.
            let may_be_name = matches!(name.byte_at_start(self.text), Some(b'A'..));
            if may_be_name
                && let kind @ Kind::Command { definition, .. } = self.kind_of(name)
                && self.starts_column(definition, index)
            {
                return Some(Head { index, name, kind });
            }
        }
        None
    }

    /// A lone `Cube` or `Face` at the end of a line is a remark, unless the file has columns.
    fn starts_column(&self, definition: &Definition, name_index: usize) -> bool {
        let next_cell = self.syntax.cells.get(name_index + 1);
        let has_argument = next_cell.is_some_and(|cell| !cell.is_empty());
        self.has_columns || has_argument || definition.action == Action::Section
    }

    /// The cells from `first` to the end of this line, with their indices.
    #[inline]
    fn cells_from(&self, first: usize) -> impl Iterator<Item = (usize, Token)> {
        self.syntax.cells.iter().copied().enumerate().skip(first)
    }

    #[inline]
    fn kind_of(&self, name: Token) -> Kind {
        match commands::find(name.bytes(self.text), self.dialect) {
            Some(found) => Kind::Command {
                definition: found.definition,
                is_foreign: found.is_foreign,
            },
            None => Kind::Unknown,
        }
    }

    /// `token` without the white space around it, of any script.
    #[inline]
    fn trimmed(&self, token: Token) -> Token {
        let start = token.start as usize;
        let end = token.end as usize;
        // `!` to `~` is visible ASCII. Nearly every cell starts and ends with that, or has one
        // space in front, and then no character needs decoding.
        match self.text.as_bytes().get(start..end) {
            None | Some([] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~']) => token,
            Some([b' ', b'!'..=b'~'] | [b' ', b'!'..=b'~', .., b'!'..=b'~']) => {
                Token::new(start + 1, end)
            }
            Some(_) => Token::within(self.text, token.of(self.text).trim()),
        }
    }

    /// Adds a statement of this line, whose arguments are in the cells `arguments`.
    #[inline]
    fn push(
        &mut self,
        kind: Kind,
        name: Token,
        column: u8,
        arguments: Range<usize>,
    ) -> &mut Statement {
        // Most real files end their lines with commas. Those empty cells are no arguments.
        let cells = self.syntax.cells.get(arguments.clone()).unwrap_or_default();
        let argument_count = match cells.iter().rposition(|cell| !cell.is_empty()) {
            Some(last) => last as u32 + 1,
            None => 0,
        };
        memory::reserve(&mut self.syntax.statements, 1, THE_LINES);
        self.syntax.statements.push_mut(Statement {
            kind,
            quirk: Quirk::None,
            column,
            line: self.line,
            line_start: self.line_start as u32,
            name,
            first_argument: arguments.start as u32,
            argument_count,
        })
    }
}
