//! From offsets to lines, columns and findings.

use b3dump_core::{Arrange, Excerpt, Finding, Findings, Position, Rule, Span};

/// An excerpt has at most this many bytes before, of and after the fault.
const CONTEXT: usize = 80;

/// A finding that has no line yet.
#[derive(Debug)]
pub(super) struct Fault {
    pub(super) rule: &'static Rule,
    pub(super) span: Span,
    pub(super) message: String,
}

/// Counts lines through a text once, so it must be asked for offsets in rising order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Places<'data> {
    text: &'data [u8],
    offset: usize,
    position: Position,
}

impl<'data> Places<'data> {
    pub(super) fn new(text: &'data [u8]) -> Self {
        Self {
            text,
            offset: 0,
            position: Position { line: 1, column: 1 },
        }
    }

    pub(super) fn position(&mut self, offset: usize) -> Position {
        let mut passed = Span::between(self.offset, offset).slice(self.text);
        self.offset += passed.len();
        if let Some(last) = memchr::memrchr(b'\n', passed) {
            self.position.line += memchr::memchr_iter(b'\n', passed).count();
            self.position.column = 1;
            passed = passed.get(last + 1..).unwrap_or_default();
        }
        for chunk in passed.utf8_chunks() {
            self.position.column += chunk.valid().chars().count() + chunk.invalid().len();
        }
        self.position
    }

    /// `faults` as findings about `subject`, in the order of the text.
    pub(super) fn findings(&mut self, mut faults: Vec<Fault>, subject: &str) -> Vec<Finding> {
        faults.arrange_by_key(|fault| fault.span.offset);
        let mut findings = Findings::new(faults.len());
        for fault in faults {
            let reported = findings.report(fault.rule, fault.span, fault.message);
            reported.amend(|finding| {
                finding.position = Some(self.position(fault.span.offset));
                finding.excerpt = Some(self.excerpt(fault.span));
                finding.subject = Some(subject.to_owned());
            });
        }
        findings.as_slice().to_vec()
    }

    fn excerpt(&self, span: Span) -> Excerpt {
        let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let before = Span::between(span.offset.saturating_sub(CONTEXT), span.offset);
        let before = before.slice(self.text).rsplit(is_line_end).next();
        let rest = Span::new(span.offset, 2 * CONTEXT).slice(self.text);
        let rest = rest.split(is_line_end).next().unwrap_or_default();
        let (marked, after) = rest.split_at(span.length.min(rest.len()));

        let mut text = String::from_utf8_lossy(before.unwrap_or_default()).into_owned();
        let start = text.len();
        text += &String::from_utf8_lossy(marked);
        let marked = start..text.len();
        text += &String::from_utf8_lossy(after);
        Excerpt { text, marked }
    }
}
