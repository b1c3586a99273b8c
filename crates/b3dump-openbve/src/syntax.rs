//! Splitting the text into statements and their arguments.

use crate::commands::{self, Definition, Dialect};
use crate::text::Token;

/// A `//` in a line with one of these is taken for part of a path.
const IMAGE_ENDINGS: [&str; 5] = [".bmp", ".gif", ".jpg", ".jpeg", ".png"];
/// Objects side by side. Past them, a command's name is one more argument.
const MOST_COLUMNS: u8 = 64;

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
        if let Kind::Command { definition, .. } = self.kind { Some(definition) } else { None }
    }
}

impl Syntax {
    #[inline]
    pub(crate) fn arguments(&self, statement: &Statement) -> &[Token] {
        let first = statement.first_argument as usize;
        self.arguments.get(first..first + statement.argument_count as usize).unwrap_or_default()
    }

    /// From the name to the last argument.
    pub(crate) fn extent(&self, statement: &Statement) -> Token {
        statement.name.to(self.arguments(statement).last().copied().unwrap_or(statement.name))
    }

    pub(crate) fn parse(text: &str, dialect: Dialect) -> Self {
        let syntax = Self {
            statements: Vec::with_capacity(text.len() / 24),
            arguments: Vec::with_capacity(text.len() / 6),
        };
        let mut parser =
            Parser { text, dialect, syntax, line: 0, line_start: 0, is_in_block: false, has_columns: false };
        let mut rest = text;
        while !rest.is_empty() {
            rest = parser.line(rest);
        }
        if parser.has_columns {
            parser.syntax.statements.sort_by_key(|statement| statement.column);
        }
        parser.syntax
    }
}

struct Parser<'text> {
    text: &'text str,
    dialect: Dialect,
    syntax: Syntax,
    line: u32,
    line_start: u32,
    is_in_block: bool,
    has_columns: bool,
}

#[inline]
fn cut(text: &str, at: Option<usize>) -> (&str, &str) {
    text.split_at_checked(at.unwrap_or(text.len())).unwrap_or((text, ""))
}

/// `str::trim`, with a short cut for what needs none.
#[inline]
fn trimmed(text: &str) -> &str {
    let text = text.trim_ascii();
    match text.as_bytes() {
        [] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim(),
    }
}

impl<'text> Parser<'text> {
    /// Takes one line off `rest`, and returns what follows it.
    #[inline]
    fn line(&mut self, rest: &'text str) -> &'text str {
        self.line += 1;
        self.line_start = Token::within(self.text, rest).start;
        let (code, after) = cut(rest, memchr::memchr3(b'\n', b'\r', b';', rest.as_bytes()));
        let comment_length =
            if after.starts_with(';') { memchr::memchr2(b'\n', b'\r', after.as_bytes()) } else { Some(0) };
        let (comment, after) = cut(after, comment_length);
        if self.is_in_block || memchr::memchr(b'/', code.as_bytes()).is_some() {
            self.code_with_slashes(code);
        } else {
            self.code(code);
        }
        self.comment(comment, Quirk::None);
        after.strip_prefix("\r\n").or_else(|| after.get(1..)).unwrap_or_default()
    }

    #[cold]
    fn code_with_slashes(&mut self, code: &'text str) {
        let names_image = || {
            let folded = code.to_ascii_lowercase();
            IMAGE_ENDINGS.iter().any(|ending| folded.contains(ending))
        };
        let (mut code, remark) = cut(code, code.find("//").filter(|_| !names_image()));
        let mut has_run = false;
        while !code.is_empty() {
            let opens_here = !self.is_in_block;
            if opens_here {
                let visible;
                (visible, code) = cut(code, code.find("/*"));
                // A line holds one command, so only the first text outside its comments counts.
                if !has_run {
                    self.code(visible);
                    has_run = !visible.trim().is_empty();
                }
                if code.is_empty() {
                    break;
                }
            }
            let from = if opens_here { 2 } else { 0 };
            let closing = code.get(from..).and_then(|inside| inside.find("*/")).map(|at| from + at + 2);
            let hidden;
            (hidden, code) = cut(code, closing);
            self.is_in_block = closing.is_none();
            let quirk = match (closing.is_some(), opens_here) {
                (true, _) if opens_here || !code.trim().is_empty() => Quirk::InlineBlock,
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
            self.begin(Kind::Comment, comment, 0).quirk = quirk;
        }
    }

    #[inline]
    fn begin(&mut self, kind: Kind, name: &'text str, column: u8) -> &mut Statement {
        self.syntax.statements.push_mut(Statement {
            kind,
            quirk: Quirk::None,
            column,
            line: self.line,
            line_start: self.line_start,
            name: Token::within(self.text, name),
            first_argument: self.syntax.arguments.len() as u32,
            argument_count: 0,
        })
    }

    #[inline]
    fn kind(&self, name: &str) -> Kind {
        match commands::find(name.as_bytes(), self.dialect) {
            Some((definition, is_foreign)) => Kind::Command { definition, is_foreign },
            None => Kind::Unknown,
        }
    }

    #[inline]
    fn code(&mut self, code: &'text str) {
        let mut rest = Some(code);
        let mut cells = std::iter::from_fn(|| {
            let (cell, after) = cut(rest?, rest?.bytes().position(|byte| byte == b','));
            rest = after.get(1..);
            Some(trimmed(cell))
        });
        let Some((position, first)) = cells.by_ref().enumerate().find(|(_, cell)| !cell.is_empty()) else {
            return;
        };
        let (name, spaced) = match self.dialect {
            Dialect::B3d => cut(first, first.find(char::is_whitespace)),
            Dialect::Csv => (first, ""),
        };
        let (mut kind, mut column) = (self.kind(name), u8::from(position > 0));
        if position > 0 && !(self.has_columns && matches!(kind, Kind::Command { .. })) {
            (kind, column) = (Kind::Skipped, 0);
        }
        let argument = trimmed(spaced);
        let has_space = cut(spaced, Some(spaced.len() - argument.len())).0.contains(' ');
        self.begin(kind, name, column).quirk =
            if argument.is_empty() || has_space { Quirk::None } else { Quirk::Tab };
        if !argument.is_empty() {
            self.syntax.arguments.push(Token::within(self.text, argument));
        }
        for cell in cells {
            let may_be_name = cell.as_bytes().first().is_some_and(|first| *first >= b'A');
            if !(may_be_name && self.begins_column(cell)) {
                self.syntax.arguments.push(Token::within(self.text, cell));
            }
        }
        self.end(self.dialect == Dialect::B3d && argument.is_empty());
    }

    /// Starts the next object on the line, if `cell` is a command.
    fn begins_column(&mut self, cell: &'text str) -> bool {
        let Some(current) = self.syntax.statements.last().filter(|_| self.dialect == Dialect::Csv) else {
            return false;
        };
        let is_first_argument = current.first_argument as usize == self.syntax.arguments.len();
        let takes_words =
            |definition: &Definition| !definition.takes_numbers() && !definition.arguments.is_empty();
        let (kind, column) = (self.kind(cell), current.column + 1);
        let may_follow =
            current.definition().is_some_and(|definition| !(is_first_argument && takes_words(definition)));
        if !may_follow || column == MOST_COLUMNS || matches!(kind, Kind::Unknown) {
            return false;
        }
        self.end(false);
        self.begin(kind, cell, column);
        self.has_columns = true;
        true
    }

    #[inline]
    fn end(&mut self, lacks_space: bool) {
        let Syntax { statements, arguments } = &mut self.syntax;
        let Some(statement) = statements.last_mut() else { return };
        while arguments.len() > statement.first_argument as usize
            && arguments.pop_if(|last| last.is_empty()).is_some()
        {}
        statement.argument_count = arguments.len() as u32 - statement.first_argument;
        if lacks_space && statement.argument_count > 0 {
            statement.quirk = Quirk::Comma;
        }
    }
}
