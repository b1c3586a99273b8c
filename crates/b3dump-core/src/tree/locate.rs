//! Finding the field that holds a byte.

use crate::{Elements, Match, Node, Path};

/// The deepest node that holds the byte at `offset`, unless that lies outside `root`.
pub fn locate<'data>(root: &Node<'data>, offset: usize) -> Option<Match<'data>> {
    let mut found = root.span().contains(offset).then(|| Match {
        path: Path::root(),
        node: root.clone(),
    })?;
    while let Some(deeper) = step_towards(&found, offset) {
        found = deeper;
    }
    Some(found)
}

fn step_towards<'data>(Match { path, node }: &Match<'data>, offset: usize) -> Option<Match<'data>> {
    if let Some((index, node)) = node
        .elements()
        .and_then(|elements| element_at(elements, offset))
    {
        return Some(Match {
            path: path.element(index),
            node,
        });
    }
    // Where fields overlap, as two objects side by side in a text do, one that explains the byte wins.
    let explains = |node: &Node<'_>| {
        node.name() != "gap"
            && !node
                .fields()
                .any(|field| field.name() == "gap" && field.span().contains(offset))
    };
    let holders = node
        .children()
        .filter(|child| child.node.span().contains(offset));
    let child = holders.reduce(|best, next| {
        if !explains(&best.node) && explains(&next.node) {
            next
        } else {
            best
        }
    })?;
    Some(Match {
        path: path.child(&child),
        node: child.node,
    })
}

fn element_at<'data>(elements: &Elements<'data>, offset: usize) -> Option<(usize, Node<'data>)> {
    let mut range = if elements.span()?.contains(offset) {
        0..elements.count()
    } else {
        0..0
    };
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        let element = elements.get(middle)?;
        match element.span() {
            span if span.contains(offset) => return Some((middle, element)),
            span if offset < span.offset => range.end = middle,
            _ => range.start = middle + 1,
        }
    }
    None
}
