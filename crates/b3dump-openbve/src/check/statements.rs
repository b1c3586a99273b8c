//! What is wrong with how a statement is written, whatever it does.

use super::unknown;
use crate::commands::{self, Definition};
use crate::diagnostics::Diagnostics;
use crate::dialect::Dialect;
use crate::releases::{
    BLANK_FIRST_ARGUMENT, FOREIGN_NAME, HIDING_INLINE_BLOCK, HIDING_SLASHES, IDLE_INLINE_BLOCK,
    IDLE_SLASHES, TAB_AFTER_NAME,
};
use crate::rules::{COMMA_AFTER_COMMAND, STRAY_TEXT, SURPLUS_ARGUMENTS};
use crate::syntax::{Kind, Quirk, Statement};
use crate::token::Token;

/// This runs for every statement, so all but the test for a fault is kept out of line.
#[inline]
pub(crate) fn check(
    diagnostics: &mut Diagnostics<'_>,
    dialect: Dialect,
    statement: &Statement,
    arguments: &[Token],
) {
    let is_known = matches!(
        statement.kind,
        Kind::Command {
            is_foreign: false,
            ..
        } | Kind::Comment
    );
    let is_plain = is_known && statement.quirk == Quirk::None;
    if diagnostics.is_on && !is_plain {
        explain(diagnostics, dialect, statement, arguments);
    }
}

#[cold]
fn explain(
    diagnostics: &mut Diagnostics<'_>,
    dialect: Dialect,
    statement: &Statement,
    arguments: &[Token],
) {
    match statement.kind {
        Kind::Unknown => unknown::explain(diagnostics, dialect, statement, arguments),
        Kind::Skipped => explain_skipped(diagnostics, dialect, statement),
        Kind::Comment => explain_quirk(diagnostics, statement),
        Kind::Command {
            definition,
            is_foreign,
        } => {
            if is_foreign && !definition.allows_foreign_name(dialect) {
                let name = diagnostics.quoted(statement.name);
                let other = dialect.other().name();
                let own = definition.name(dialect);
                let lead = format_args!("`{name}` is the .{other} name; write `{own}`");
                diagnostics.report_difference_at(&FOREIGN_NAME, statement, statement.name, lead);
            }
            explain_quirk(diagnostics, statement);
        }
    }
}

fn explain_skipped(diagnostics: &mut Diagnostics<'_>, dialect: Dialect, statement: &Statement) {
    // In a .csv, an empty first cell is a way to write a remark, so only a lost command matters.
    let written = statement.name.bytes(&diagnostics.text.decoded);
    if dialect == Dialect::Csv && commands::find(written, dialect).is_none() {
        return;
    }
    let name = diagnostics.quoted(statement.name);
    let message = format_args!("`{name}` is skipped, as the line's first cell is empty");
    diagnostics.report_name(&STRAY_TEXT, statement, message);
}

fn explain_quirk(diagnostics: &mut Diagnostics<'_>, statement: &Statement) {
    let name = diagnostics.quoted(statement.name);
    let takes_nothing = statement
        .definition()
        .is_some_and(Definition::takes_nothing);
    let text = &*diagnostics.text.decoded;
    let lead = format_args!("`{name}`");
    match statement.quirk {
        Quirk::None => {}
        Quirk::Tab => {
            diagnostics.report_difference_at(&TAB_AFTER_NAME, statement, statement.name, lead);
        }
        // `[MeshBuilder], roof` loses nothing that it needs.
        Quirk::Comma if takes_nothing => {
            let message = format_args!("`{name}` takes no arguments");
            diagnostics.report_name(&SURPLUS_ARGUMENTS, statement, message);
        }
        Quirk::Comma if statement.has_space_after_name(text) => {
            diagnostics.report_difference_at(
                &BLANK_FIRST_ARGUMENT,
                statement,
                statement.name,
                lead,
            );
        }
        Quirk::Comma => {
            let message = format_args!(
                "`{name}` loses its arguments, as a comma follows it; a .b3d needs a space there"
            );
            diagnostics.report_name(&COMMA_AFTER_COMMAND, statement, message);
        }
        Quirk::Slashes | Quirk::InlineBlock => {
            let difference = match (statement.quirk, is_idle_comment(text, statement)) {
                (Quirk::Slashes, true) => &IDLE_SLASHES,
                (Quirk::Slashes, false) => &HIDING_SLASHES,
                (_, true) => &IDLE_INLINE_BLOCK,
                (_, false) => &HIDING_INLINE_BLOCK,
            };
            diagnostics.report_difference(difference, statement);
        }
    }
}

/// Whether a comment with slashes changes nothing when it is taken for code, as 1.14 takes it.
fn is_idle_comment(text: &str, statement: &Statement) -> bool {
    let comment = statement.name.of(text);
    let after = text.get(statement.name.end as usize..).unwrap_or_default();
    let next = after.trim_start_matches([' ', '\t']).chars().next();
    let is_last = matches!(next, None | Some(';' | '\r' | '\n'));
    let ends_here = comment.starts_with("//") || comment.trim_end().ends_with("*/");
    if !is_last || !ends_here {
        return false;
    }
    // A line that starts with no command is skipped, and so is text after a number.
    let before = Token {
        start: statement.line_start,
        end: statement.name.start,
    };
    match before.of(text).trim_end().chars().next_back() {
        None => true,
        Some(last) => last.is_ascii_digit() && !comment.contains(','),
    }
}
