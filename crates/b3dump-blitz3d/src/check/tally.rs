//! Counting a fault that comes in thousands, so that it can be reported once.

use b3dump_core::Span;

/// How often a fault was met, and where first.
#[derive(Default)]
pub(super) struct Tally {
    pub(super) first: Option<Span>,
    pub(super) count: usize,
}

impl Tally {
    pub(super) fn add(&mut self, span: Span) {
        self.first.get_or_insert(span);
        self.count += 1;
    }
}
