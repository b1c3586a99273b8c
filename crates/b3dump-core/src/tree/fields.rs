//! A node's fields, with the gaps between them.

use std::iter::{self, Fuse, Peekable};

use super::node::{Elements, FieldIterator, Node, Role};
use crate::span::Span;

/// The name and the type of a node for bytes that no field explains.
pub(super) const GAP: &str = "gap";

impl<'data> Node<'data> {
    /// The fields in file order. With the elements, they cover every byte: what is left is a `gap`.
    pub fn fields(&self) -> impl Iterator<Item = Self> + use<'data> {
        let declared: FieldIterator<'data> = match &self.fields {
            Some(make) => make(),
            None => Box::new(iter::empty()),
        };
        let is_view = self.role() == Role::View;
        let declared: FieldIterator<'data> = if is_view || self.fields.is_none() {
            declared
        } else {
            Box::new(declared.filter(|field| field.role() != Role::View))
        };
        let elements = self.elements().and_then(Elements::span);
        // A leaf explains its bytes itself, so it has no gap.
        let is_leaf = is_view || (self.fields.is_none() && elements.is_none());
        let span = self.span();
        FieldsWithGaps {
            declared: declared.fuse().peekable(),
            elements,
            covered: if is_leaf { span.end() } else { span.offset },
            end: span.end(),
            gap_role: self.gap_role,
        }
    }
}

/// Goes through a node's bytes from start to end.
struct FieldsWithGaps<'data> {
    /// The fields that the format makes.
    declared: Peekable<Fuse<FieldIterator<'data>>>,
    /// The bytes of the node's elements, until they have been passed.
    elements: Option<Span>,
    /// Every byte before this offset is accounted for.
    covered: usize,
    end: usize,
    gap_role: Role,
}

impl<'data> FieldsWithGaps<'data> {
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
        let next_field = match self.declared.peek() {
            Some(field) => field.span().offset,
            None => self.end,
        };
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
        if let Some(gap) = self.gap_before(next_field) {
            return Some(gap);
        }
        let field = self.declared.next()?;
        // Fields may overlap, so this never moves back.
        self.covered = self.covered.max(field.span().end());
        Some(field)
    }
}
