//! What is wrong with how a statement is written, whatever it does.

use super::unknown;
use crate::commands::{self, Definition};
use crate::diagnostics::Diagnostics;
use crate::dialect::Dialect;
use crate::rules::{
    COMMA_AFTER_COMMAND, NEEDS_NEWER_RELEASE, OTHER_DIALECT, RELEASES_DIFFER, STRAY_TEXT,
    SURPLUS_ARGUMENTS,
};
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
                let message = format_args!("`{name}` is the .{other} name; write `{own}`");
                diagnostics.report_name(&OTHER_DIALECT, statement, message);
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
    match statement.quirk {
        Quirk::None => {}
        Quirk::Tab => {
            let message =
                format_args!("openBVE 1.13 skips `{name}` unless a plain space follows it");
            diagnostics.report_name(&NEEDS_NEWER_RELEASE, statement, message);
        }
        // `[MeshBuilder], roof` loses nothing that it needs.
        Quirk::Comma if takes_nothing => {
            let message = format_args!("`{name}` takes no arguments");
            diagnostics.report_name(&SURPLUS_ARGUMENTS, statement, message);
        }
        Quirk::Comma => {
            let message = format_args!(
                "`{name}` loses its arguments, as a comma follows it; a .b3d needs a space there"
            );
            diagnostics.report_name(&COMMA_AFTER_COMMAND, statement, message);
        }
        Quirk::Slashes => {
            let message = "this is no comment to openBVE 1.14; use `;`";
            diagnostics.report_name(&RELEASES_DIFFER, statement, message);
        }
        Quirk::InlineBlock => {
            let message =
                "openBVE 1.13 loses the object unless `*/` ends a later line than `/*`; use `;`";
            diagnostics.report_name(&NEEDS_NEWER_RELEASE, statement, message);
        }
    }
}
