//! Habits of spreadsheets that change what many lines mean, each reported once.

use b3dump_core::units::counted;

use super::{Diagnostics, SPREADSHEET_EXPORT, SUSPICIOUS_NUMBER};
use crate::commands::{self, Action, Dialect};
use crate::number::plain_integer;
use crate::syntax::{Kind, Statement, Syntax};
use crate::text::Token;

/// Fewer lines than this are slips of the hand, and each gets its own finding.
const WIDESPREAD: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Habit {
    Semicolons,
    Tabs,
    QuotedCommas,
    Quotes,
}

impl Habit {
    const fn cause(self) -> &'static str {
        match self {
            Self::Semicolons => {
                "semicolons separate the cells, which makes every argument a comment"
            }
            Self::Tabs => "tabs separate the cells, where openBVE needs commas",
            Self::QuotedCommas => {
                "numbers have decimal commas, in quotes, and openBVE knows neither"
            }
            Self::Quotes => "cells are in quotes, which openBVE takes for part of the text",
        }
    }
}

#[inline]
fn habit(text: &str, syntax: &Syntax, statement: &Statement) -> Option<Habit> {
    let first_byte = |token: &Token| text.as_bytes().get(token.start as usize).copied();
    let arguments = syntax.arguments(statement);
    match statement.kind {
        Kind::Command { definition, .. } if definition.action == Action::Text => None,
        Kind::Command { definition, .. } => {
            if let Some(quoted) = arguments
                .iter()
                .find(|argument| first_byte(argument) == Some(b'"'))
            {
                let is_split = definition.takes_numbers() && !quoted.of(text).ends_with('"');
                return Some(if is_split {
                    Habit::QuotedCommas
                } else {
                    Habit::Quotes
                });
            }
            // In a .b3d the first argument shares the name's cell, and a decimal comma makes two of it.
            let after = text
                .get(syntax.extent(statement).end as usize..)?
                .strip_prefix(';')
                .filter(|_| arguments.len() < 3)?;
            let goes_on = after
                .trim_start_matches([' ', ';'])
                .starts_with(|first: char| {
                    first.is_ascii_digit()
                        || "-.\"".contains(first)
                        || (arguments.is_empty() && first.is_alphabetic())
                });
            let has_more_cells = || {
                after
                    .bytes()
                    .take_while(|byte| !b"\r\n".contains(byte))
                    .any(|byte| byte == b';')
            };
            let goes_on = goes_on && (arguments.is_empty() || has_more_cells());
            let takes_more = definition.takes_numbers()
                || (arguments.is_empty() && !definition.arguments.is_empty());
            (goes_on && takes_more).then_some(Habit::Semicolons)
        }
        Kind::Unknown => {
            let name = statement.name.of(text);
            let (word, habit) = match name.strip_prefix('"') {
                Some(quoted) => (quoted.split(['"', ' ']).next()?, Habit::Quotes),
                None => (name.split_once('\t')?.0, Habit::Tabs),
            };
            commands::find(word.as_bytes(), Dialect::Csv).map(|_| habit)
        }
        Kind::Skipped | Kind::Comment => None,
    }
}

/// Reports the habit that marks the file. It explains the faults of its lines; of all, if it is on most.
pub(crate) fn check(out: &mut Diagnostics<'_>, syntax: &Syntax) {
    let text = &*out.text.decoded;
    let marked = || {
        syntax
            .statements
            .iter()
            .filter_map(|statement| Some((statement, habit(text, syntax, statement)?)))
    };
    // Most files have none of the marks anywhere, which is quick to see.
    let is_after_code = |at: usize| {
        at.checked_sub(1)
            .and_then(|before| text.as_bytes().get(before))
            .is_some_and(u8::is_ascii_alphanumeric)
    };
    let has_marks = memchr::memchr3_iter(b'"', b'\t', b';', text.as_bytes())
        .any(|at| is_after_code(at) || text.as_bytes().get(at) == Some(&b'"'));
    // People put a path in quotes by hand too.
    let is_telling = |(statement, habit): &(&Statement, Habit)| {
        *habit != Habit::Quotes
            || statement
                .definition()
                .is_none_or(|known| known.takes_numbers())
    };
    let Some((first, habit)) = has_marks.then(|| marked().find(is_telling)).flatten() else {
        return bare_decimal_commas(out, syntax);
    };
    let with_arguments = |statement: &&Statement| {
        statement
            .definition()
            .is_some_and(|known| known.takes_numbers())
    };
    let mut lines: Vec<u32> = marked().map(|(statement, _)| statement.line).collect();
    let is_everywhere = 2 * lines.len() > syntax.statements.iter().filter(with_arguments).count();
    if is_everywhere || (lines.len() >= WIDESPREAD && habit != Habit::Semicolons) {
        let message = format_args!(
            "saved by a spreadsheet: {} ({})",
            habit.cause(),
            counted(lines.len(), "lines")
        );
        out.report(&SPREADSHEET_EXPORT, first, syntax.extent(first), message);
        lines.sort_unstable();
        (out.is_on, out.explained_lines) = (!is_everywhere, lines);
    }
}

/// Without quotes, `0,5` is two arguments. It shows in vertices of too many whole numbers, and no point in any.
fn bare_decimal_commas(out: &mut Diagnostics<'_>, syntax: &Syntax) {
    let text = &*out.text.decoded;
    let is_vertex = |statement: &&Statement| {
        statement
            .definition()
            .is_some_and(|known| known.action == Action::Vertex)
    };
    let mut vertices = syntax.statements.iter().filter(is_vertex);
    if vertices
        .clone()
        .any(|vertex| syntax.extent(vertex).of(text).contains('.'))
    {
        return;
    }
    let is_split = |vertex: &&Statement| {
        let arguments = syntax.arguments(vertex);
        let mut fractions = arguments
            .iter()
            .skip(if arguments.len() == 6 { 3 } else { 1 });
        arguments.len() > 3
            && fractions.any(|argument| {
                plain_integer(argument.bytes(text)).is_some_and(|digits| digits >= 5)
            })
    };
    if let Some(first) = vertices.find(is_split) {
        let lines = counted(1 + vertices.filter(is_split).count(), "lines");
        let message = format_args!(
            "these look like decimal commas, which split each number in two ({lines}); write `0.5`"
        );
        out.report(&SUSPICIOUS_NUMBER, first, syntax.extent(first), message);
    }
}
