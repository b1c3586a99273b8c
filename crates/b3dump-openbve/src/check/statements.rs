//! What is wrong with how a statement is written, whatever it does.

use super::{
    COMMA_AFTER_COMMAND, Diagnostics, NEEDS_NEWER_RELEASE, OTHER_DIALECT, RELEASES_DIFFER,
    STRAY_TEXT, SURPLUS_ARGUMENTS, UNKNOWN_COMMAND,
};
use crate::commands::{self, Action, Definition, Dialect, Type};
use crate::number::{Width, loose};
use crate::syntax::{Kind, Quirk, Statement};
use crate::text::Token;

#[inline]
pub(crate) fn check(
    out: &mut Diagnostics<'_>,
    dialect: Dialect,
    statement: &Statement,
    arguments: &[Token],
) {
    let is_plain = matches!(
        statement.kind,
        Kind::Command {
            is_foreign: false,
            ..
        } | Kind::Comment
    );
    if out.is_on && !(is_plain && statement.quirk == Quirk::None) {
        explain(out, dialect, statement, arguments);
    }
}

#[cold]
fn explain(
    out: &mut Diagnostics<'_>,
    dialect: Dialect,
    statement: &Statement,
    arguments: &[Token],
) {
    let (at, name) = (statement.name, out.quoted(statement.name));
    match statement.kind {
        Kind::Unknown => return unknown(out, dialect, statement, arguments),
        Kind::Skipped => {
            // In a .csv, an empty first cell is a way to write a remark.
            if dialect == Dialect::B3d
                || commands::find(at.bytes(&out.text.decoded), dialect).is_some()
            {
                out.report(
                    &STRAY_TEXT,
                    statement,
                    at,
                    format_args!("`{name}` is skipped, as the line's first cell is empty"),
                );
            }
            return;
        }
        Kind::Command {
            definition,
            is_foreign: true,
        } if !definition.is_at_home_in(dialect) => {
            let (other, own) = (dialect.other().name(), definition.name(dialect));
            out.report(
                &OTHER_DIALECT,
                statement,
                at,
                format_args!("`{name}` is the .{other} name; write `{own}`"),
            );
        }
        _ => {}
    }
    match statement.quirk {
        Quirk::None => {}
        Quirk::Tab => {
            let message =
                format_args!("openBVE 1.13 skips `{name}` unless a plain space follows it");
            out.report(&NEEDS_NEWER_RELEASE, statement, at, message);
        }
        Quirk::Comma
            if statement
                .definition()
                .is_some_and(Definition::takes_nothing) =>
        {
            out.report(
                &SURPLUS_ARGUMENTS,
                statement,
                at,
                format_args!("`{name}` takes no arguments"),
            );
        }
        Quirk::Comma => {
            let message = format_args!(
                "`{name}` loses its arguments, as a comma follows it; a .b3d needs a space there"
            );
            out.report(&COMMA_AFTER_COMMAND, statement, at, message);
        }
        Quirk::Slashes => out.report(
            &RELEASES_DIFFER,
            statement,
            at,
            "this is no comment to openBVE 1.14; use `;`",
        ),
        Quirk::InlineBlock => {
            let message =
                "openBVE 1.13 loses the object unless `*/` ends a later line than `/*`; use `;`";
            out.report(&NEEDS_NEWER_RELEASE, statement, at, message);
        }
    }
}

fn is_number(text: &str) -> bool {
    loose(text, Width::Double).is_some()
}

/// Whether a line lost content as `command`, going by what follows its name. If not, it is prose.
fn would_run(command: &Definition, argument: &str) -> bool {
    match (command.action, command.arguments.first()) {
        (Action::Section, _) => argument.is_empty(),
        (Action::Nothing, _) => false,
        (_, Some((_, Type::Path))) => argument.trim_end_matches('.').contains('.'),
        (_, Some((_, Type::Word))) => !argument.is_empty() && !argument.contains(' '),
        _ => is_number(argument),
    }
}

fn unknown(
    out: &mut Diagnostics<'_>,
    dialect: Dialect,
    statement: &Statement,
    arguments: &[Token],
) {
    let (text, at, shown) = (
        &*out.text.decoded,
        statement.name,
        out.quoted(statement.name),
    );
    let name = at.of(text);
    let word = name.split(char::is_whitespace).next().unwrap_or(name);
    let line = at.to(arguments
        .first()
        .copied()
        .filter(|_| dialect == Dialect::B3d)
        .unwrap_or(at));
    let argument = arguments.first().map_or("", |first| first.of(text));
    let after_word = name.strip_prefix(word).unwrap_or_default().trim_start();

    if name
        .get(..4)
        .is_some_and(|start| start.eq_ignore_ascii_case("sep="))
    {
        out.report(
            &STRAY_TEXT,
            statement,
            at,
            "a spreadsheet added this `sep=` line, which is no command; delete it",
        );
    } else if is_number(name) {
        out.report(
            &STRAY_TEXT,
            statement,
            at,
            "the line starts with a number, not with a command",
        );
    } else if name.starts_with("//") {
        out.report(
            &STRAY_TEXT,
            statement,
            at,
            "`//` starts no comment in a line that names an image; use `;`",
        );
    } else if let Some((command, _)) = commands::find(word.as_bytes(), dialect)
        .filter(|(command, _)| would_run(command, after_word))
    {
        let message = format_args!(
            "unknown command `{shown}`; a .csv needs a comma after `{}`",
            command.name(dialect)
        );
        out.report(&UNKNOWN_COMMAND, statement, at, message);
    } else if let Some(command) = commands::nearest(name, dialect)
        .filter(|command| would_run(command, argument) || name.starts_with('"'))
        .or_else(|| {
            commands::nearest(
                line.of(text)
                    .split(']')
                    .next()
                    .filter(|_| name.starts_with('['))?,
                dialect,
            )
        })
    {
        let quotes = if name.starts_with('"') {
            "openBVE knows no quotes, so "
        } else {
            ""
        };
        let message = format_args!(
            "unknown command `{shown}`; {quotes}did you mean `{}`?",
            command.name(dialect)
        );
        out.report(&UNKNOWN_COMMAND, statement, at, message);
    } else if is_number(argument) && arguments.len() > 1 && word == name {
        out.report(
            &UNKNOWN_COMMAND,
            statement,
            at,
            format_args!("unknown command `{shown}`"),
        );
    } else {
        let shown = out.quoted(line);
        out.report(
            &STRAY_TEXT,
            statement,
            line,
            format_args!("`{shown}` is not a command; put a `;` before a comment"),
        );
    }
}
