//! A node's fields, with the gaps between them.

use super::node::{Elements, FieldIterator, Node, Role};
use crate::memory;
use crate::span::Span;

/// The name and the type of a node for bytes that no field explains.
pub(super) const GAP: &str = "gap";

impl<'data> Node<'data> {
    /// The fields in file order. With the elements, they cover every byte: what is left is a `gap`.
    pub fn fields(&self) -> impl Iterator<Item = Self> + use<'data> {
        self.fields_with_gaps()
    }

    pub(super) fn fields_with_gaps(&self) -> FieldsWithGaps<'data> {
        let is_view = self.role() == Role::View;
        let elements = self.elements().and_then(Elements::span);
        // A leaf explains its bytes itself, so it has no gap.
        let is_leaf = is_view || (self.fields.is_none() && elements.is_none());
        let span = self.span();
        FieldsWithGaps {
            declared: self.fields.as_ref().map(|make| make()),
            waiting: None,
            is_view,
            views: Vec::new(),
            elements,
            covered: if is_leaf { span.end() } else { span.offset },
            end: span.end(),
            gap_role: self.gap_role,
        }
    }
}

/// Goes through a node's bytes from start to end.
pub(super) struct FieldsWithGaps<'data> {
    /// The fields that the format makes, until they end.
    declared: Option<FieldIterator<'data>>,
    /// A field that is made already, and comes after a gap.
    waiting: Option<Node<'data>>,
    /// All that a view makes are its fields.
    is_view: bool,
    /// The views that were made along with the fields so far.
    pub(super) views: Vec<Node<'data>>,
    /// The bytes of the node's elements, until they have been passed.
    elements: Option<Span>,
    /// Every byte before this offset is accounted for.
    covered: usize,
    end: usize,
    gap_role: Role,
}

impl<'data> FieldsWithGaps<'data> {
    fn next_declared(&mut self) -> Option<Node<'data>> {
        for field in self.declared.as_mut()? {
            if self.is_view || field.role() != Role::View {
                return Some(field);
            }
            memory::push(&mut self.views, field, "the fields of a node");
        }
        self.declared = None;
        None
    }

    /// The next gap before `next_field`, which is an offset.
    fn next_gap(&mut self, next_field: usize) -> Option<Node<'data>> {
        // The elements are not handed out here, but their bytes are no gap.
        if let Some(elements) = self.elements
            && elements.offset <= next_field
        {
            if let Some(gap) = self.gap_before(elements.offset) {
                return Some(gap);
            }
            self.covered = self.covered.max(elements.end());
            self.elements = None;
        }
        self.gap_before(next_field)
    }

    /// The gap before `offset`, if there is one.
    fn gap_before(&mut self, offset: usize) -> Option<Node<'data>> {
        // In a damaged file, a field may start past the end of its parent.
        let gap_end = offset.min(self.end);
        if self.covered >= gap_end {
            return None;
        }
        let span = Span::between(self.covered, gap_end);
        self.covered = gap_end;
        Some(Node::new(GAP, GAP, span).with_role(self.gap_role))
    }
}

impl<'data> Iterator for FieldsWithGaps<'data> {
    type Item = Node<'data>;

    fn next(&mut self) -> Option<Node<'data>> {
        let field = match self.waiting {
            Some(_) => self.waiting.take(),
            None => self.next_declared(),
        };
        let Some(field) = field else {
            return self.next_gap(self.end);
        };
        if let Some(gap) = self.next_gap(field.span().offset) {
            self.waiting = Some(field);
            return Some(gap);
        }
        // Fields may overlap, so this never moves back.
        self.covered = self.covered.max(field.span().end());
        Some(field)
    }
}
