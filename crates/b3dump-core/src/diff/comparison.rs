//! Walking two trees side by side.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};

use super::pairing::pair_up;
use super::{Change, ChangeKind, DiffOptions};
use crate::{Budget, Document, Elements, LimitExceeded, Limits, Match, Node, Path, Role, Value};

/// An array of up to this many numbers, such as a matrix, is compared number by number.
const SMALL_ARRAY: usize = 16;
/// How many of the differing elements of a long array are spelt out.
const EXAMPLES: usize = 3;
/// Along a chain of pointers, a path this long starts afresh from where the target is stored.
const LONGEST_PATH: usize = 400;

type Outcome = Result<(), LimitExceeded>;

struct Comparison<'run, 'data> {
    old_bytes: &'data [u8],
    new_bytes: &'data [u8],
    all: bool,
    take: &'run mut dyn FnMut(Change<'data>),
    budget: Budget,
    depth: usize,
    /// Changes so far, even those that were not handed on.
    changes: usize,
    is_muted: bool,
    /// Pointers wait until the lists around them are matched, which tells which target is which.
    pointers: VecDeque<(Path, Node<'data>, Node<'data>)>,
    /// The offsets of pointees that were matched, old to new.
    matched: HashMap<usize, usize>,
    compared: HashSet<(usize, usize)>,
}

pub(super) fn run<'data>(
    old: &'data dyn Document,
    new: &'data dyn Document,
    &DiffOptions { all, limits }: &DiffOptions,
    take: &mut dyn FnMut(Change<'data>),
) -> Outcome {
    let mut comparison = Comparison {
        old_bytes: old.bytes(),
        new_bytes: new.bytes(),
        all,
        take,
        budget: limits.work_budget(old.bytes().len().saturating_add(new.bytes().len())),
        depth: 0,
        changes: 0,
        is_muted: false,
        pointers: VecDeque::new(),
        matched: HashMap::default(),
        compared: HashSet::default(),
    };
    comparison.nodes(&Path::root(), &old.root(), &new.root())
}

/// Numbers compare across widths, as a field may grow between versions. NaN equals NaN.
fn are_same(old: &Value<'_>, new: &Value<'_>) -> bool {
    match (
        old.as_int().zip(new.as_int()),
        old.as_float().zip(new.as_float()),
    ) {
        (Some((old, new)), _) => old == new,
        (_, Some((old, new))) => old == new || (old.is_nan() && new.is_nan()),
        _ => old == new,
    }
}

fn is_small_array(node: &Node<'_>) -> bool {
    node.elements().is_some_and(|elements| {
        let is_number = |first: Node<'_>| {
            first.value().is_some() || (elements.count() <= 4 && is_small_array(&first))
        };
        elements.count() <= SMALL_ARRAY
            && elements.noun.is_none()
            && node.fields.is_none()
            && elements.get(0).is_some_and(is_number)
    })
}

impl<'data> Comparison<'_, 'data> {
    fn emit(
        &mut self,
        path: &Path,
        kind: ChangeKind,
        old: Option<&Node<'data>>,
        new: Option<&Node<'data>>,
    ) {
        self.changes += 1;
        if !self.is_muted {
            (self.take)(Change {
                path: path.clone(),
                kind,
                old: old.cloned(),
                new: new.cloned(),
            });
        }
    }

    fn are_identical(&self, old: &Node<'_>, new: &Node<'_>) -> bool {
        !old.holds_pointers
            && !new.holds_pointers
            && old.type_name() == new.type_name()
            && old.span().slice(self.old_bytes) == new.span().slice(self.new_bytes)
    }

    fn counts(&self, node: &Node<'_>) -> bool {
        match node.role() {
            Role::Content => true,
            Role::Transient | Role::Gap => self.all,
            Role::Framing | Role::Pointee => false,
        }
    }

    fn nodes(&mut self, path: &Path, old: &Node<'data>, new: &Node<'data>) -> Outcome {
        self.budget.spend(Limits::WORK_PER_NODE)?;
        if old.is_pointer() && new.is_pointer() {
            self.pointers
                .push_back((path.clone(), old.clone(), new.clone()));
            return Ok(());
        }
        match (old.value(), new.value()) {
            (Some(Value::Bytes(old_bytes)), Some(Value::Bytes(new_bytes))) => {
                self.bytes(path, (old, old_bytes), (new, new_bytes))
            }
            (Some(old_value), Some(new_value)) if are_same(old_value, new_value) => {}
            (Some(Value::Text(old_path)), Some(Value::Text(new_path)))
                if new.is_file_path
                    && !self.all
                    && old_path.split(['/', '\\']).eq(new_path.split(['/', '\\'])) => {}
            (None, None) if old.has_children() || new.has_children() => {
                return self.containers(path, old, new);
            }
            (None, None) => self.bytes(
                path,
                (old, old.span().slice(self.old_bytes)),
                (new, new.span().slice(self.new_bytes)),
            ),
            _ if self.are_identical(old, new) => {}
            _ => self.emit(path, ChangeKind::Changed, Some(old), Some(new)),
        }
        Ok(())
    }

    fn bytes(
        &mut self,
        path: &Path,
        (old, old_bytes): (&Node<'data>, &[u8]),
        (new, new_bytes): (&Node<'data>, &[u8]),
    ) {
        if old_bytes != new_bytes {
            let differing = old_bytes
                .iter()
                .zip(new_bytes)
                .filter(|(old, new)| old != new)
                .count();
            let (old_count, new_count) = (old_bytes.len(), new_bytes.len());
            let kind = ChangeKind::Bulk {
                plural: "bytes".into(),
                differing,
                old_count,
                new_count,
            };
            self.emit(path, kind, Some(old), Some(new));
        }
    }

    fn containers(&mut self, path: &Path, old: &Node<'data>, new: &Node<'data>) -> Outcome {
        if self.are_identical(old, new) {
            return Ok(());
        }
        if self.depth == 2 * Limits::DEPTH {
            return Err(LimitExceeded::DEPTH);
        }
        self.depth += 1;
        let is_list = |node: &Node<'_>| {
            node.elements()
                .is_some_and(|elements| elements.span().is_none())
        };
        // A block of one struct is that struct, and a block of several is an array of them.
        let as_array =
            |node: &Node<'data>, other: &Node<'data>| match (node.elements(), other.elements()) {
                (None, Some(_)) if node.role() == Role::Pointee => {
                    let only = node.clone().with_role(Role::Content);
                    Some(Elements::new(1, node.span(), move |_| Some(only.clone())))
                }
                (elements, _) => elements.cloned(),
            };
        if !is_list(old) && !is_list(new) && old.elements().is_some() == new.elements().is_some() {
            let [old_fields, new_fields] = [old, new].map(|node| {
                let children = node.children().filter(|child| self.counts(&child.node));
                children
                    .map(|child| Match {
                        path: path.child(&child),
                        node: child.node,
                    })
                    .collect::<Vec<_>>()
            });
            self.items(path, (old, &old_fields), (new, &new_fields), old.is_ordered)?;
        }
        match (as_array(old, new), as_array(new, old)) {
            (Some(old_elements), Some(new_elements)) => {
                self.arrays(path, (old, &old_elements), (new, &new_elements))?
            }
            (None, None) => {}
            _ => self.emit(path, ChangeKind::Changed, Some(old), Some(new)),
        }
        self.depth -= 1;
        Ok(())
    }

    /// Compares things that are matched by name and label.
    fn items(
        &mut self,
        path: &Path,
        (old_parent, old): (&Node<'data>, &[Match<'data>]),
        (new_parent, new): (&Node<'data>, &[Match<'data>]),
        order_matters: bool,
    ) -> Outcome {
        self.budget
            .spend((old.len() + new.len()).saturating_mul(Limits::WORK_PER_NODE / 4))?;
        let [old_nodes, new_nodes] =
            [old, new].map(|items| items.iter().map(|item| &item.node).collect::<Vec<_>>());
        let counterparts = pair_up(&old_nodes, &new_nodes, |old, new| {
            self.are_identical(old, new)
        });
        if order_matters && !counterparts.iter().flatten().is_sorted() {
            self.emit(
                path,
                ChangeKind::Reordered,
                Some(old_parent),
                Some(new_parent),
            );
        }
        for (old, counterpart) in old.iter().zip(&counterparts) {
            match counterpart.and_then(|index| new.get(index)) {
                Some(new) if old.node.role() == Role::Pointee => {
                    self.pointees(&new.path, &old.node, &new.node)?
                }
                Some(new) => self.nodes(&new.path, &old.node, &new.node)?,
                None => self.emit(&old.path, ChangeKind::Removed, Some(&old.node), None),
            }
            if self.depth == 1 {
                self.follow_pointers()?;
            }
        }
        let paired: HashSet<usize> = counterparts.into_iter().flatten().collect();
        for (_, new) in new
            .iter()
            .enumerate()
            .filter(|(index, _)| !paired.contains(index))
        {
            self.emit(&new.path, ChangeKind::Added, None, Some(&new.node));
        }
        Ok(())
    }

    fn arrays(
        &mut self,
        path: &Path,
        (old, old_elements): (&Node<'data>, &Elements<'data>),
        (new, new_elements): (&Node<'data>, &Elements<'data>),
    ) -> Outcome {
        let first = old_elements.get(0).or_else(|| new_elements.get(0));
        if first.is_some_and(|first| first.label().is_some() || first.holds_pointers) {
            let [old_items, new_items] =
                [old_elements, new_elements].map(|elements| labelled_items(path, elements));
            return self.items(path, (old, &old_items), (new, &new_items), true);
        }

        let (old_count, new_count) = (old_elements.count(), new_elements.count());
        let is_small = old_count == new_count && is_small_array(old);
        let (was_muted, mut differing) = (self.is_muted, Vec::new());
        self.is_muted |= !is_small;
        for (index, (old, new)) in old_elements.iter().zip(new_elements.iter()).enumerate() {
            self.budget.spend(Limits::WORK_PER_NODE / 4)?;
            let before = self.changes;
            if !self.are_identical(&old, &new) {
                self.nodes(&path.element(index), &old, &new)?;
            }
            differing.extend((self.changes > before).then_some(index));
        }
        self.is_muted = was_muted;
        if is_small || (differing.is_empty() && old_count == new_count) {
            return Ok(());
        }

        let is_plural = new.name().ends_with('s') && new.role() != Role::Pointee;
        let plural = new_elements
            .noun
            .unwrap_or(if is_plural { new.name() } else { "elements" })
            .to_owned();
        self.emit(
            path,
            ChangeKind::Bulk {
                plural,
                differing: differing.len(),
                old_count,
                new_count,
            },
            Some(old),
            Some(new),
        );
        let examples = if was_muted {
            0
        } else if self.all {
            usize::MAX
        } else {
            EXAMPLES
        };
        for index in differing.into_iter().take(examples) {
            if let Some((old, new)) = old_elements.get(index).zip(new_elements.get(index)) {
                self.nodes(&path.element(index), &old, &new)?;
            }
        }
        Ok(())
    }

    fn pointees(&mut self, path: &Path, old: &Node<'data>, new: &Node<'data>) -> Outcome {
        self.matched
            .entry(old.span().offset)
            .or_insert(new.span().offset);
        if self.compared.insert((old.span().offset, new.span().offset)) {
            self.nodes(path, old, new)
        } else {
            Ok(())
        }
    }

    fn follow_pointers(&mut self) -> Outcome {
        while let Some((path, old_pointer, new_pointer)) = self.pointers.pop_front() {
            let is_same_target = match (old_pointer.follow(), new_pointer.follow()) {
                (None, None) => true,
                (Some(old), Some(new))
                    if old.node.role() == Role::Pointee && new.node.role() == Role::Pointee =>
                {
                    let known = self.matched.get(&old.node.span().offset);
                    let is_same = match old.node.label().zip(new.node.label()) {
                        Some((old_label, new_label)) => {
                            old_label == new_label
                                && known.is_none_or(|known| *known == new.node.span().offset)
                        }
                        None => true,
                    };
                    if is_same {
                        let path = if path.as_str().len() > LONGEST_PATH {
                            new.path
                        } else {
                            path.clone()
                        };
                        self.depth += 1;
                        self.pointees(&path, &old.node, &new.node)?;
                        self.depth -= 1;
                    }
                    is_same
                }
                (Some(old), Some(new)) => old.path == new.path,
                _ => false,
            };
            if !is_same_target {
                self.emit(
                    &path,
                    ChangeKind::Changed,
                    Some(&old_pointer),
                    Some(&new_pointer),
                );
            }
        }
        Ok(())
    }
}

/// The elements, each under its label if that is unique.
fn labelled_items<'data>(path: &Path, elements: &Elements<'data>) -> Vec<Match<'data>> {
    let mut uses: HashMap<_, usize> = HashMap::default();
    for label in elements.iter().filter_map(|element| element.label) {
        *uses.entry(label).or_default() += 1;
    }
    let item = |(index, node): (usize, Node<'data>)| match node
        .label()
        .filter(|label| uses.get(*label) == Some(&1))
    {
        Some(label) => Match {
            path: path.label(label),
            node,
        },
        None => Match {
            path: path.element(index),
            node,
        },
    };
    elements.iter().enumerate().map(item).collect()
}
