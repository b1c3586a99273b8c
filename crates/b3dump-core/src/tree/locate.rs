//! Finding the field that holds a byte.

use super::children::Child;
use super::fields::GAP;
use super::node::{Elements, Match, Node};

/// The deepest node that holds the byte at `offset`, unless that lies outside `root`.
pub fn locate<'data>(root: &Node<'data>, offset: usize) -> Option<Match<'data>> {
    if !root.span().contains(offset) {
        return None;
    }
    let mut found = Match::root(root);
    while let Some(deeper) = step_towards(&found, offset) {
        found = deeper;
    }
    Some(found)
}

/// The element or the field of `at` that holds the byte.
fn step_towards<'data>(at: &Match<'data>, offset: usize) -> Option<Match<'data>> {
    if let Some(elements) = at.node.elements()
        && let Some((index, element)) = element_at(elements, offset)
    {
        return Some(at.element(index, element));
    }
    let child = field_at(&at.node, offset)?;
    Some(at.child(child))
}

fn field_at<'data>(node: &Node<'data>, offset: usize) -> Option<Child<'data>> {
    let mut holders = node
        .children()
        .filter(|child| child.node.span().contains(offset));
    let mut best = holders.next()?;
    // Fields can overlap, as two objects side by side in a text do. Then one that explains the
    // byte wins.
    for next in holders {
        if !explains(&best.node, offset) && explains(&next.node, offset) {
            best = next;
        }
    }
    Some(best)
}

/// Whether the byte is more than a gap to `node`.
fn explains(node: &Node<'_>, offset: usize) -> bool {
    if node.name() == GAP {
        return false;
    }
    !node
        .fields()
        .any(|field| field.name() == GAP && field.span().contains(offset))
}

/// The element that holds the byte, with its index.
fn element_at<'data>(elements: &Elements<'data>, offset: usize) -> Option<(usize, Node<'data>)> {
    if !elements.span()?.contains(offset) {
        return None;
    }
    // Elements lie in order but may differ in size, so this is a binary search.
    let mut candidates = 0..elements.count();
    while !candidates.is_empty() {
        let middle = candidates.start.midpoint(candidates.end);
        let element = elements.get(middle)?;
        if element.span().contains(offset) {
            return Some((middle, element));
        }
        if offset < element.span().offset {
            candidates.end = middle;
        } else {
            candidates.start = middle + 1;
        }
    }
    None
}
