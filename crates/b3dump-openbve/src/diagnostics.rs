//! Findings that point at a line and a column.

use std::fmt::Display;

use b3dump_core::units::shortened;
use b3dump_core::{Excerpt, Findings, Options, Rule};

use crate::releases::{Difference, Release};
use crate::syntax::Statement;
use crate::text::Text;
use crate::token::Token;

/// Bytes of a long line that are shown on each side of a fault, and of the fault itself.
const CONTEXT: usize = 80;
/// Characters of a token that a message quotes.
const LONGEST_QUOTE: usize = 40;

/// Collects the findings of one text.
pub(crate) struct Diagnostics<'text> {
    pub(crate) text: &'text Text<'text>,
    pub(crate) findings: Findings,
    pub(crate) release: Release,
    /// Whether checks are wanted. Damage is reported either way.
    pub(crate) is_on: bool,
    /// The lines whose faults one finding has explained already, in order.
    pub(crate) explained_lines: Vec<u32>,
}

impl<'text> Diagnostics<'text> {
    pub(crate) fn new(text: &'text Text<'text>, options: &Options<'_>) -> Self {
        Self {
            text,
            findings: options.findings(),
            release: Release::of(options),
            is_on: options.checks,
            explained_lines: Vec::new(),
        }
    }

    /// The text of `token`, short enough for a message.
    pub(crate) fn quoted(&self, token: Token) -> impl Display + use<'text> {
        shortened(token.of(&self.text.decoded), LONGEST_QUOTE)
    }

    /// Reports `token`, a part of `statement`.
    #[cold]
    pub(crate) fn report(
        &mut self,
        rule: &'static Rule,
        statement: &Statement,
        token: Token,
        message: impl Display,
    ) {
        if !rule.is_damage && !self.checks_line(statement.line) {
            return;
        }
        let text = self.text;
        let reported = self.findings.report(rule, text.span(token), message);
        reported.amend(|finding| {
            let excerpt = excerpt(&text.decoded, statement, token);
            finding.subject = Some(subject(&excerpt.text));
            finding.position = Some(statement.position(text, token));
            finding.excerpt = Some(excerpt);
        });
    }

    /// Reports `statement` as a whole, by pointing at its name.
    #[cold]
    pub(crate) fn report_name(
        &mut self,
        rule: &'static Rule,
        statement: &Statement,
        message: impl Display,
    ) {
        self.report(rule, statement, statement.name, message);
    }

    /// Reports `statement` as a whole, if `difference` matters to the release.
    #[cold]
    pub(crate) fn report_difference(&mut self, difference: &Difference, statement: &Statement) {
        if let Some((rule, message)) = difference.verdict(self.release) {
            self.report_name(rule, statement, message);
        }
    }

    /// Reports `token`, if `difference` matters to the release. The message starts with `lead`.
    #[cold]
    pub(crate) fn report_difference_at(
        &mut self,
        difference: &Difference,
        statement: &Statement,
        token: Token,
        lead: impl Display,
    ) {
        if let Some((rule, rest)) = difference.verdict(self.release) {
            self.report(rule, statement, token, format_args!("{lead} {rest}"));
        }
    }

    fn checks_line(&self, line: u32) -> bool {
        self.is_on && self.explained_lines.binary_search(&line).is_err()
    }
}

/// What a baseline knows a finding by: the line's own words, which stay the same when lines above
/// it come and go, or when it is spaced anew.
fn subject(line: &str) -> String {
    let cells: Vec<&str> = line.split([',', ';']).map(str::trim).collect();
    let mut subject = cells.join(",");
    subject.truncate(subject.trim_end_matches(',').len());
    subject
}

/// The line of `statement`, or the part of a long one that is near `token`, with `token` marked.
fn excerpt(text: &str, statement: &Statement, token: Token) -> Excerpt {
    let start = token.start as usize;
    let end = token.end as usize;
    let earliest = start
        .saturating_sub(CONTEXT)
        .max(statement.line_start as usize);
    let latest = end.min(start + CONTEXT) + CONTEXT;
    let from = text.ceil_char_boundary(earliest);
    let to = text.floor_char_boundary(latest);

    let window = text.get(from..to).unwrap_or_default();
    let line = window.split(['\r', '\n']).next().unwrap_or_default();
    let mark_start = start.saturating_sub(from).min(line.len());
    let mark_end = end.saturating_sub(from).min(line.len());
    Excerpt {
        text: line.to_owned(),
        marked: mark_start..mark_end,
    }
}
