//! Comparing arrays by the content that their format writes for each element, and arrays that may
//! be left out when all their elements are the default.

use foldhash::HashSet;

use super::arrays::{Arrays, EXAMPLES};
use super::change::ChangeKind;
use super::comparison::{Comparison, Nodes, Outcome};
use super::pairing::Pair;
use super::shape;
use crate::limits::LimitExceeded;
use crate::tree::{Elements, Match, Node, Path};

/// How many bytes of content count as one step of work.
const BYTES_PER_STEP: usize = 8;

impl<'data> Comparison<'_, 'data> {
    /// Compares two arrays whose elements have a content. A few differences need no count.
    pub(super) fn columns(
        &mut self,
        path: &Path,
        nodes: Nodes<'_, 'data>,
        elements: Arrays<'_, 'data>,
    ) -> Outcome {
        let is_same_length = elements.old.count() == elements.new.count();
        if !is_same_length {
            if self.is_all_default(nodes.old)? && self.is_all_default(nodes.new)? {
                return Ok(());
            }
            let are_plain = !nodes.old.holds_pointers && !nodes.new.holds_pointers;
            if are_plain && self.insertions(path, nodes, elements)? {
                return Ok(());
            }
        }

        let most_shown = if self.all { usize::MAX } else { EXAMPLES };
        let mut differing = 0;
        let mut shown = Vec::new();
        self.for_each_difference(elements, |index| {
            differing += 1;
            if shown.len() < most_shown {
                shown.push(index);
            }
        })?;
        if differing > EXAMPLES || !is_same_length {
            let kind = ChangeKind::Bulk {
                plural: shape::plural(nodes.new, elements.new).to_owned(),
                differing,
                old_count: elements.old.count(),
                new_count: elements.new.count(),
            };
            self.emit_pair(path, kind, nodes);
        }
        for index in shown {
            if let Some(old) = elements.old.get(index)
                && let Some(new) = elements.new.get(index)
            {
                self.differing_elements(&path.element(index), &old, &new)?;
            }
        }
        Ok(())
    }

    /// A vector is one change, however many of its numbers differ.
    fn differing_elements(&mut self, path: &Path, old: &Node<'data>, new: &Node<'data>) -> Outcome {
        let is_list = new.elements().is_some_and(|inner| inner.span().is_none());
        if is_list {
            return self.nodes(path, old, new);
        }
        self.emit_pair(path, ChangeKind::Changed, Pair::of(old, new));
        Ok(())
    }

    fn for_each_difference(
        &mut self,
        elements: Arrays<'_, 'data>,
        mut take: impl FnMut(usize),
    ) -> Outcome {
        let (Some(write_old), Some(write_new)) = (&elements.old.content, &elements.new.content)
        else {
            return Ok(());
        };
        let mut old = Vec::new();
        let mut new = Vec::new();
        for index in 0..elements.old.count().min(elements.new.count()) {
            old.clear();
            new.clear();
            write_old(index, &mut old);
            write_new(index, &mut new);
            self.budget
                .spend(1 + (old.len() + new.len()) / BYTES_PER_STEP)?;
            if old != new {
                take(index);
            }
        }
        Ok(())
    }

    fn is_all_default(&mut self, node: &Node<'data>) -> Result<bool, LimitExceeded> {
        let (Some(elements), Some(defaults)) = (node.elements(), &node.default_elements) else {
            return Ok(false);
        };
        let mut is_default = have_content(Pair::of(elements, defaults));
        self.for_each_difference(Pair::of(elements, defaults), |_| is_default = false)?;
        Ok(is_default)
    }

    /// Takes out the arrays that only one file has and that have defaults, and compares them with
    /// those.
    pub(super) fn against_defaults(&mut self, items: &mut Pair<Vec<Match<'data>>>) -> Outcome {
        for Match { path, node } in take_lone(&mut items.old, &items.new) {
            self.nodes(&path, &node, &defaulted(&node))?;
        }
        for Match { path, node } in take_lone(&mut items.new, &items.old) {
            self.nodes(&path, &defaulted(&node), &node)?;
        }
        Ok(())
    }
}

/// Whether both arrays can be compared by [`Comparison::columns`].
pub(super) fn have_content(elements: Arrays<'_, '_>) -> bool {
    elements.old.content.is_some() && elements.new.content.is_some()
}

fn take_lone<'data>(items: &mut Vec<Match<'data>>, others: &[Match<'data>]) -> Vec<Match<'data>> {
    let has_default = |item: &Match<'_>| item.node.default_elements.is_some();
    if !items.iter().any(has_default) {
        return Vec::new();
    }
    let mut known = HashSet::default();
    for Match { node, .. } in others {
        known.insert((node.name(), node.label()));
    }
    let is_lone = |item: &mut Match<'_>| {
        has_default(item) && !known.contains(&(item.node.name(), item.node.label()))
    };
    items.extract_if(.., is_lone).collect()
}

/// What stands for `array` in the file that lacks it. Its span is in the other file, so it must not
/// be compared by its bytes.
fn defaulted<'data>(array: &Node<'data>) -> Node<'data> {
    let node = array.clone().holding_pointers(true);
    match &array.default_elements {
        Some(defaults) => node.with_elements(Elements::clone(defaults)),
        None => node,
    }
}
