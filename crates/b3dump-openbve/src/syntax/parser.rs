//! Splitting lines into cells, and cells into statements.

use super::delimiters::Delimiters;
use super::{Kind, Quirk, Statement, Syntax};
use crate::commands::{self, Action, Definition, Dialect};
use crate::text::Token;

/// A `//` in a line with one of these is taken for part of a path.
const IMAGE_ENDINGS: [&str; 5] = [".bmp", ".gif", ".jpg", ".jpeg", ".png"];
/// Objects side by side. Past them, a command's name is one more argument.
const MOST_COLUMNS: u8 = 64;

struct Parser<'text> {
    text: &'text str,
    dialect: Dialect,
    syntax: Syntax,
    line: u32,
    line_start: usize,
    /// Where the cells of this line start among the arguments.
    first_cell: usize,
    is_in_block: bool,
    has_columns: bool,
}

fn cut(text: &str, at: Option<usize>) -> (&str, &str) {
    text.split_at_checked(at.unwrap_or(text.len()))
        .unwrap_or((text, ""))
}

pub(super) fn parse(text: &str, dialect: Dialect) -> Syntax {
    let syntax = Syntax {
        statements: Vec::with_capacity(text.len() / 24),
        arguments: Vec::with_capacity(text.len() / 5),
    };
    let mut parser = Parser {
        text,
        dialect,
        syntax,
        line: 0,
        line_start: 0,
        first_cell: 0,
        is_in_block: false,
        has_columns: false,
    };
    let mut delimiters = Delimiters::new(text.as_bytes());
    while parser.line_start < text.len() {
        parser.line_start = parser.line(&mut delimiters);
    }
    if parser.has_columns {
        parser
            .syntax
            .statements
            .sort_by_key(|statement| statement.column);
    }
    parser.syntax
}

impl<'text> Parser<'text> {
    /// Reads one line, and returns where the next one starts.
    #[inline]
    fn line(&mut self, delimiters: &mut Delimiters<'_>) -> usize {
        let bytes = self.text.as_bytes();
        (self.line, self.first_cell) = (self.line + 1, self.syntax.arguments.len());
        let (mut cell_start, mut has_slash) = (self.line_start, false);
        let code_end = loop {
            let at = delimiters.next().unwrap_or(bytes.len());
            if bytes.get(at) == Some(&b'/') {
                has_slash = true;
                continue;
            }
            self.cell(Token::new(cell_start, at));
            if bytes.get(at) != Some(&b',') {
                break at;
            }
            cell_start = at + 1;
        };
        if has_slash || self.is_in_block {
            self.code_with_slashes(Token::new(self.line_start, code_end).of(self.text));
        } else {
            self.statements();
        }
        let mut end = code_end;
        if bytes.get(end) == Some(&b';') {
            end = delimiters
                .find(|at| matches!(bytes.get(*at), Some(b'\r' | b'\n')))
                .unwrap_or(bytes.len());
            self.comment(Token::new(code_end, end).of(self.text), Quirk::None);
        }
        if bytes.get(end..end + 2) == Some(b"\r\n") {
            end = delimiters.next().unwrap_or(end);
        }
        end + 1
    }

    #[inline]
    fn trimmed(&self, token: Token) -> Token {
        let (start, end) = (token.start as usize, token.end as usize);
        match self.text.as_bytes().get(start..end) {
            None | Some([] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~']) => token,
            Some([b' ', b'!'..=b'~'] | [b' ', b'!'..=b'~', .., b'!'..=b'~']) => {
                Token::new(start + 1, end)
            }
            Some(_) => Token::within(self.text, token.of(self.text).trim()),
        }
    }

    #[inline]
    fn cell(&mut self, token: Token) {
        let cell = self.trimmed(token);
        self.syntax.arguments.push(cell);
    }

    #[cold]
    fn code_with_slashes(&mut self, code: &'text str) {
        let names_image = || {
            let folded = code.to_ascii_lowercase();
            IMAGE_ENDINGS.iter().any(|ending| folded.contains(ending))
        };
        let (mut code, remark) = cut(code, code.find("//").filter(|_| !names_image()));
        self.syntax.arguments.truncate(self.first_cell);
        let mut has_run = false;
        while !code.is_empty() {
            let opens_here = !self.is_in_block;
            if opens_here {
                let visible;
                (visible, code) = cut(code, code.find("/*"));
                // A line holds one command, so only the first text outside its comments counts.
                if !has_run {
                    visible
                        .split(',')
                        .for_each(|cell| self.cell(Token::within(self.text, cell)));
                    self.statements();
                    has_run = self.syntax.arguments.len() > self.first_cell;
                }
                if code.is_empty() {
                    break;
                }
            }
            let from = if opens_here { 2 } else { 0 };
            let closing = code
                .get(from..)
                .and_then(|inside| inside.find("*/"))
                .map(|at| from + at + 2);
            let hidden;
            (hidden, code) = cut(code, closing);
            self.is_in_block = closing.is_none();
            let quirk = match (closing.is_some(), opens_here) {
                (true, _) if opens_here || !code.trim_start().is_empty() => Quirk::InlineBlock,
                (false, true) => Quirk::Slashes,
                _ => Quirk::None,
            };
            self.comment(hidden, quirk);
        }
        self.comment(remark, Quirk::Slashes);
    }

    #[inline]
    fn comment(&mut self, comment: &'text str, quirk: Quirk) {
        if !comment.is_empty() {
            self.push(Kind::Comment, Token::within(self.text, comment), 0, 0..0)
                .quirk = quirk;
        }
    }

    /// Empty cells at the end are no arguments.
    #[inline]
    fn push(
        &mut self,
        kind: Kind,
        name: Token,
        column: u8,
        arguments: std::ops::Range<usize>,
    ) -> &mut Statement {
        let cells = self
            .syntax
            .arguments
            .get(arguments.clone())
            .unwrap_or_default();
        let argument_count = cells
            .iter()
            .rposition(|cell| !cell.is_empty())
            .map_or(0, |last| last as u32 + 1);
        let (line, line_start, first_argument) =
            (self.line, self.line_start as u32, arguments.start as u32);
        self.syntax.statements.push_mut(Statement {
            kind,
            quirk: Quirk::None,
            column,
            line,
            line_start,
            name,
            first_argument,
            argument_count,
        })
    }

    #[inline]
    fn kind(&self, name: Token) -> Kind {
        commands::find(name.bytes(self.text), self.dialect).map_or(
            Kind::Unknown,
            |(definition, is_foreign)| Kind::Command {
                definition,
                is_foreign,
            },
        )
    }

    /// Makes statements of the line's cells.
    #[inline]
    fn statements(&mut self) {
        let mut cells = self
            .syntax
            .arguments
            .iter()
            .copied()
            .enumerate()
            .skip(self.first_cell);
        let Some((position, first)) = cells.find(|(_, cell)| !cell.is_empty()) else {
            return self.syntax.arguments.truncate(self.first_cell);
        };
        match self.dialect {
            Dialect::B3d => self.spaced_statement(position, first),
            Dialect::Csv => self.columns(position, first),
        }
    }

    /// The name shares its cell with the first argument.
    fn spaced_statement(&mut self, position: usize, first: Token) {
        let (name, spaced) = cut(
            first.of(self.text),
            first.of(self.text).find(char::is_whitespace),
        );
        let (name, argument) = (
            Token::within(self.text, name),
            self.trimmed(Token::within(self.text, spaced)),
        );
        let has_space = Token {
            start: name.end,
            end: argument.start,
        }
        .of(self.text)
        .bytes()
        .any(|byte| byte == b' ');
        let kind = if position > self.first_cell {
            Kind::Skipped
        } else {
            self.kind(name)
        };
        self.syntax
            .arguments
            .get_mut(position)
            .into_iter()
            .for_each(|cell| *cell = argument);
        let statement = self.push(
            kind,
            name,
            0,
            position + usize::from(argument.is_empty())..self.syntax.arguments.len(),
        );
        statement.quirk = match (argument.is_empty(), has_space) {
            (true, _) if statement.argument_count > 0 => Quirk::Comma,
            (false, false) => Quirk::Tab,
            _ => Quirk::None,
        };
    }

    /// A command's name among the arguments starts another object, beside the first.
    #[inline]
    fn columns(&mut self, mut position: usize, mut name: Token) {
        let (mut kind, mut column) = (self.kind(name), u8::from(position > self.first_cell));
        if column > 0 && !(self.has_columns && matches!(kind, Kind::Command { .. })) {
            (kind, column) = (Kind::Skipped, 0);
        }
        while let Kind::Command { definition, .. } = kind
            && column + 1 < MOST_COLUMNS
            && let Some((next, next_name, next_kind)) = self.next_command(position, definition)
        {
            self.push(kind, name, column, position + 1..next);
            (position, name, kind, column, self.has_columns) =
                (next, next_name, next_kind, column + 1, true);
        }
        self.push(
            kind,
            name,
            column,
            position + 1..self.syntax.arguments.len(),
        );
    }

    #[inline]
    fn next_command(&self, position: usize, current: &Definition) -> Option<(usize, Token, Kind)> {
        // `Text, Cube` is a text.
        let own_word = usize::from(!current.takes_numbers() && !current.arguments.is_empty());
        let may_be_name = |cell: &Token| {
            self.text
                .as_bytes()
                .get(cell.start as usize)
                .is_some_and(|first| *first >= b'A')
        };
        let cells = self
            .syntax
            .arguments
            .iter()
            .copied()
            .enumerate()
            .skip(position + 1 + own_word);
        cells
            .filter(|(_, cell)| may_be_name(cell))
            .find_map(|(next, cell)| match self.kind(cell) {
                kind @ Kind::Command { definition, .. } if self.starts_column(definition, next) => {
                    Some((next, cell, kind))
                }
                _ => None,
            })
    }

    /// A lone `Cube` or `Face` at the end of a line is a remark.
    fn starts_column(&self, definition: &Definition, position: usize) -> bool {
        let has_argument = self
            .syntax
            .arguments
            .get(position + 1)
            .is_some_and(|cell| !cell.is_empty());
        self.has_columns || has_argument || definition.action == Action::Section
    }
}
