//! The inner nodes of the tree, and the planes that they split space with.

use b3dump_core::rules::{CYCLE, NON_FINITE};
use b3dump_core::scalar::I32;
use b3dump_core::scan;

use super::checker::{Checker, Record, each};
use crate::lumps::Lump;
use crate::records::Node;

impl Checker<'_, '_> {
    pub(super) fn planes(&mut self) {
        // One quick pass over the whole lump settles nearly every map.
        let planes = self.map.planes();
        if scan::all_finite(planes) {
            return;
        }
        for plane in each(Lump::Planes, planes) {
            if !scan::all_finite(&plane.stored.normal) {
                self.report_field(&NON_FINITE, plane, "normal", "is not finite");
            } else if !plane.stored.dist.get().is_finite() {
                self.report_field(&NON_FINITE, plane, "dist", "is not finite");
            }
        }
    }

    pub(super) fn nodes(&mut self) {
        let nodes = self.claimed(Lump::Nodes);
        let leafs = self.claimed(Lump::Leafs);
        let mut points_back = false;
        for node in each(Lump::Nodes, self.map.nodes()) {
            self.check_index(node, "plane", node.stored.plane, Lump::Planes);
            for child in node.stored.children.map(I32::get) {
                let index = child_index(child);
                let count = if child < 0 { leafs } else { nodes };
                points_back |= child.cast_unsigned() as usize <= node.index;
                if index >= count {
                    let into = if child < 0 { Lump::Leafs } else { Lump::Nodes };
                    let what = if child < 0 { "leaf" } else { "node" };
                    let found = format_args!("has {child}, which is {what} {index}");
                    self.report_index(node, "children", found, into);
                }
            }
        }
        // Compilers write each node before its children, and a tree in that order has no cycle.
        if points_back && let Some(node) = first_in_cycle(self.map.nodes()) {
            self.report_field(&CYCLE, node, "children", "leads back to a node above it");
        }
    }
}

/// The node `child`, or the leaf `-child - 1` if it is negative.
///
/// The processor can't predict which of the two a child is, so this does without a branch.
#[inline]
fn child_index(child: i32) -> usize {
    let all_ones_if_negative = child >> (i32::BITS - 1);
    (child ^ all_ones_if_negative) as usize
}

#[derive(Clone, Copy)]
enum Visit {
    Unseen,
    /// On the way from the root to where the search is now.
    Open,
    /// Everything below it has been searched.
    Done,
}

/// A node on the way down, and which of its children comes next.
struct Step {
    index: usize,
    next_child: usize,
}

/// A node with a child that is also above it.
///
/// This is a depth-first search from the root. Coming to a node again is fine if that node is done,
/// and a cycle if it is still open. The way is kept in a list, as a file decides how deep it gets.
fn first_in_cycle(nodes: &[Node]) -> Option<Record<'_, Node>> {
    let mut visits = vec![Visit::Unseen; nodes.len()];
    *visits.first_mut()? = Visit::Open;
    let mut way = vec![Step {
        index: 0,
        next_child: 0,
    }];
    while let Some(step) = way.last_mut() {
        let index = step.index;
        let stored = nodes.get(index)?;
        let Some(child) = stored.children.get(step.next_child) else {
            *visits.get_mut(index)? = Visit::Done;
            way.pop();
            continue;
        };
        step.next_child += 1;

        // A leaf is negative, which makes it an index past every node.
        let child = child.get().cast_unsigned() as usize;
        match visits.get_mut(child) {
            Some(Visit::Open) => {
                return Some(Record {
                    lump: Lump::Nodes,
                    index,
                    stored,
                });
            }
            Some(visit @ Visit::Unseen) => {
                *visit = Visit::Open;
                way.push(Step {
                    index: child,
                    next_child: 0,
                });
            }
            Some(Visit::Done) | None => {}
        }
    }
    None
}
