//! Gathering the references of a text, each with its line and column.

use std::fmt::Display;

use b3dump_core::units::shortened;
use b3dump_core::{
    Dependency, DependencyKind, Lookup, Options, PathLookup, Position, Report, Rule, memory,
};

use super::paths::illegal_character;
use crate::rules::ILLEGAL_PATH;
use crate::text::{self, Text};
use crate::token::Token;

/// Characters of a path that a message quotes.
const LONGEST_QUOTE: usize = 100;

/// The report of one text, in the making. A `place` is always a slice of that text.
pub(crate) struct Collector<'text> {
    text: &'text Text<'text>,
    line_starts: Vec<u32>,
    checks: bool,
    report: Report,
}

impl Collector<'_> {
    /// Decodes `bytes`, lets `find` name their references, and gives the report.
    pub(crate) fn run(
        description: &str,
        bytes: &[u8],
        options: &Options<'_>,
        find: impl FnOnce(&str, &mut Collector<'_>),
    ) -> Report {
        let text = Text::within_limit(bytes, options);
        let mut collector = Collector {
            text: &text,
            line_starts: line_starts(text.decoded.as_bytes()),
            checks: options.checks,
            report: Report::new(description, options.findings()),
        };
        if text::report_size(bytes, options, &mut collector.report.findings).is_none() {
            find(&text.decoded, &mut collector);
        }

        let mut report = collector.report.sorted();
        report.counts = vec![("references", report.dependencies.len())];
        report
    }

    /// Adds the file whose path stands at `place`.
    pub(crate) fn add(&mut self, place: &str, kind: DependencyKind, lookup: PathLookup) {
        self.add_spelled(place, place, kind, lookup);
    }

    /// Adds the file `path`, which is spelled with escapes at `place`.
    pub(crate) fn add_spelled(
        &mut self,
        path: &str,
        place: &str,
        kind: DependencyKind,
        lookup: PathLookup,
    ) {
        if path.is_empty() {
            return;
        }
        let illegal = illegal_character(&lookup.path);
        if let Some(character) = illegal {
            let shown = shortened(path, LONGEST_QUOTE);
            let message = format_args!("`{shown}` has {character:?}, so openBVE doesn't load it");
            self.report(&ILLEGAL_PATH, place, message);
        }
        let token = Token::within(&self.text.decoded, place);
        let span = self.text.span(token);
        let mut dependency = Dependency::new(path, kind, span, Lookup::Path(lookup));
        dependency.position = Some(self.position(token));
        // An illegal path has its finding, and should not get a second one for being missing.
        dependency.optional = illegal.is_some();
        add(&mut self.report.dependencies, dependency);
    }

    /// Reports a fault at `place`.
    pub(crate) fn report(&mut self, rule: &'static Rule, place: &str, message: impl Display) {
        if !self.checks && !rule.is_damage {
            return;
        }
        let token = Token::within(&self.text.decoded, place);
        let position = self.position(token);
        let span = self.text.span(token);
        let reported = self.report.findings.report(rule, span, message);
        reported.amend(|finding| {
            finding.position = Some(position);
            finding.subject = Some(shortened(place, LONGEST_QUOTE).to_string());
        });
    }

    fn position(&self, token: Token) -> Position {
        let line = self
            .line_starts
            .partition_point(|&start| start <= token.start);
        let start = self.line_starts.get(line - 1).copied().unwrap_or(0);
        let before = Token {
            start,
            end: token.start,
        };
        Position {
            line,
            column: self.text.characters(before) + 1,
        }
    }
}

/// Adds `dependency` to a list that grows with the file.
pub(crate) fn add(all: &mut Vec<Dependency>, dependency: Dependency) {
    const PURPOSE: &str = "the list of what a file needs";
    // Its lookup holds the path too.
    memory::claim(size_of::<Dependency>() + 2 * dependency.path.len(), PURPOSE);
    memory::push(all, dependency, PURPOSE);
}

/// Where each line starts. A line ends in LF, CR or both.
fn line_starts(text: &[u8]) -> Vec<u32> {
    let mut starts = vec![0];
    for end in memchr::memchr2_iter(b'\r', b'\n', text) {
        if text.get(end..end + 2) != Some(b"\r\n") {
            memory::push(&mut starts, end as u32 + 1, "the lines of a text");
        }
    }
    starts
}
