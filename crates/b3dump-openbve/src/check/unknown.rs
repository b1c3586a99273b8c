//! Lines that start with no command's name.
//!
//! openBVE skips them all. A mistyped command is an error, as the object lacks something. A remark
//! without its `;` does no harm, and is only stray text. What follows the name tells them apart.

use crate::commands::{self, Action, Definition, Type};
use crate::diagnostics::Diagnostics;
use crate::dialect::Dialect;
use crate::number::{Width, loose};
use crate::releases::{REMARK, Release};
use crate::rules::{STRAY_TEXT, UNKNOWN_COMMAND};
use crate::syntax::Statement;
use crate::token::Token;

/// How a spreadsheet starts the line that names its separator.
const SEPARATOR_HINT: &str = "sep=";

pub(super) fn explain(
    diagnostics: &mut Diagnostics<'_>,
    dialect: Dialect,
    statement: &Statement,
    arguments: &[Token],
) {
    let text = &*diagnostics.text.decoded;
    let name = statement.name.of(text);
    // 1.14 passes over such a line without a word, as its author meant it to.
    if name.starts_with("//") && diagnostics.release == Release::V1_14 {
        return;
    }
    if let Some(message) = known_stray_text(name) {
        diagnostics.report_name(&STRAY_TEXT, statement, message);
        return;
    }

    let shown = diagnostics.quoted(statement.name);
    if let Some(command) = lacks_comma(name, dialect) {
        let command = command.name(dialect);
        let message =
            format_args!("unknown command `{shown}`; a .csv needs a comma after `{command}`");
        diagnostics.report_name(&UNKNOWN_COMMAND, statement, message);
        return;
    }

    // In a .b3d, the first cell was cut into the name and the first argument.
    let first_cell = match arguments.first() {
        Some(argument) if dialect == Dialect::B3d => statement.name.to(*argument),
        _ => statement.name,
    };
    let argument = arguments.first().copied().unwrap_or_default().of(text);
    if let Some(command) = misspelt(name, argument, first_cell.of(text), dialect) {
        let command = command.name(dialect);
        let quotes = if name.starts_with('"') {
            "openBVE knows no quotes, so "
        } else {
            ""
        };
        let message = format_args!("unknown command `{shown}`; {quotes}did you mean `{command}`?");
        diagnostics.report_name(&UNKNOWN_COMMAND, statement, message);
        return;
    }

    // One word and a list of numbers is a command, even if it is like none that exists.
    let is_one_word = !name.contains(char::is_whitespace);
    if is_one_word && arguments.len() > 1 && is_number(argument) {
        let message = format_args!("unknown command `{shown}`");
        diagnostics.report_name(&UNKNOWN_COMMAND, statement, message);
        return;
    }

    let shown = diagnostics.quoted(first_cell);
    diagnostics.report_difference_at(&REMARK, statement, first_cell, format_args!("`{shown}`"));
}

/// The message for a line whose start shows that it was never meant as a command.
fn known_stray_text(name: &str) -> Option<&'static str> {
    let start = name.get(..SEPARATOR_HINT.len()).unwrap_or_default();
    if start.eq_ignore_ascii_case(SEPARATOR_HINT) {
        Some("a spreadsheet added this `sep=` line, which is no command; delete it")
    } else if is_number(name) {
        Some("the line starts with a number, not with a command")
    } else if name.starts_with("//") {
        Some(
            "`//` starts no comment in a line that names an image, and openBVE 1.13 logs an error; use `;`",
        )
    } else {
        None
    }
}

/// The command of a cell such as `AddVertex 1`, which has a space where a .csv needs a comma.
fn lacks_comma(name: &str, dialect: Dialect) -> Option<&'static Definition> {
    let (word, rest) = name.split_once(char::is_whitespace).unwrap_or((name, ""));
    let command = commands::find(word.as_bytes(), dialect)?.definition;
    fits(command, rest.trim_start()).then_some(command)
}

/// The command that `name` was meant to be, unless the line looks like prose.
fn misspelt(
    name: &str,
    argument: &str,
    first_cell: &str,
    dialect: Dialect,
) -> Option<&'static Definition> {
    // If the name is in quotes then so is the argument, and it would never fit.
    if let Some(command) = commands::nearest(name, dialect)
        && (fits(command, argument) || name.starts_with('"'))
    {
        return Some(command);
    }
    if !name.starts_with('[') {
        return None;
    }
    // In `[ MeshBuilder ]` the name ends at the first space, but the word runs to the bracket.
    let bracketed = first_cell.split(']').next()?;
    commands::nearest(bracketed, dialect)
}

/// Whether `argument` could be the first of `command`, so that skipping the line loses something.
fn fits(command: &Definition, argument: &str) -> bool {
    match command.first_type() {
        // Of the commands without arguments, only a section's header has an effect.
        None => command.action == Action::Section && argument.is_empty(),
        // A file's name has a dot within it. A sentence has one at its end.
        Some(Type::Path) => argument.trim_end_matches('.').contains('.'),
        Some(Type::Word) => !argument.is_empty() && !argument.contains(' '),
        Some(Type::Number | Type::Integer) => is_number(argument),
    }
}

fn is_number(text: &str) -> bool {
    loose(text, Width::Double).is_some()
}
