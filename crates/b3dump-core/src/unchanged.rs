//! What a format can tell of two files before their trees are compared.

use foldhash::HashMap;

use crate::span::Span;
use crate::tree::Node;

/// Pairs of top-level nodes, one of each file, in which a comparison would find no change.
#[derive(Clone, Debug, Default)]
pub struct Unchanged {
    /// By the offset of the old node.
    pairs: HashMap<usize, [Span; 2]>,
}

impl Unchanged {
    /// Adds the nodes that have these spans.
    pub fn insert(&mut self, old: Span, new: Span) {
        self.pairs.insert(old.offset, [old, new]);
    }

    /// Whether the two nodes are one of the pairs.
    pub fn contains(&self, old: &Node<'_>, new: &Node<'_>) -> bool {
        self.pairs.get(&old.span().offset) == Some(&[old.span(), new.span()])
    }
}
