//! How alike two things are, to tell which became which where names and places don't.
//!
//! A thing is boiled down to its traits: a hash of each value together with the way to it. Zeros
//! and its own name are left out, as they say nothing of which thing it is. Things are alike as far
//! as they share traits. This only decides what is compared with what, so a wrong guess makes a
//! diff longer, and never hides a change.

use std::hash::{BuildHasher, Hash};

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::shape;
use crate::tree::{Match, Node, Role};
use crate::value::Value;

/// Only so many nodes of a thing are looked at, and only so far down.
const MOST_NODES: usize = 2000;
const DEEPEST: usize = 10;
/// Only so many bytes of an array are hashed.
const MOST_BYTES: usize = 1 << 16;
/// A long array counts as much as this many single values.
const ARRAY_WEIGHT: usize = 8;
/// A thing's name is one of its fields, or a field of one of them.
pub(super) const NAME_DEPTH: usize = 2;
/// The share of things that have all traits in common.
const PERCENT: usize = 100;

/// The selectors of renamed things, old to new.
pub(super) type NewPaths = HashMap<String, String>;

/// What is known so far of which thing became which.
#[derive(Clone, Copy)]
pub(super) struct Successors<'run> {
    pub(super) paths: &'run NewPaths,
    /// The offsets of pointees, old to new.
    pub(super) offsets: &'run HashMap<usize, usize>,
}

/// The traits of one thing.
#[derive(Default)]
pub(super) struct Likeness {
    /// Sorted.
    traits: Vec<u64>,
    /// The traits that say what kind of thing it is.
    kind: Vec<u64>,
    /// The selectors of the things that its own fields point at.
    anchors: Vec<String>,
    /// The offsets of the labelled pointees that its own fields point at.
    ends: Vec<usize>,
    /// Whether its label has that of something which it points at.
    has_target_in_label: bool,
    has_own_name: bool,
    /// How many nodes it took to find this out.
    pub(super) cost: usize,
}

impl Likeness {
    /// The traits of `node`, in which pointers count as leading to their `successors`, if given.
    pub(super) fn of(node: &Node<'_>, file: &[u8], successors: Option<Successors<'_>>) -> Self {
        let mut survey = Survey {
            file,
            successors,
            label: node.label(),
            found: Self::default(),
        };
        survey.visit(node, 0, 0);
        survey.found.traits.sort_unstable();
        survey.found
    }

    /// A number that is the same for things with the same traits.
    pub(super) fn digest(&self) -> u64 {
        hash(&self.traits)
    }

    /// How many of their traits two things share, in percent.
    pub(super) fn share(&self, other: &Self) -> usize {
        let total = self.traits.len() + other.traits.len();
        let mut others = other.traits.iter().peekable();
        let mut shared = 0;
        for own in &self.traits {
            while others.next_if(|other| *other < own).is_some() {}
            if others.next_if_eq(&own).is_some() {
                shared += 2;
            }
        }
        (PERCENT * shared).checked_div(total).unwrap_or(PERCENT)
    }

    /// Whether it has no name, and goes by those of the things that it links.
    pub(super) fn is_link(&self) -> bool {
        self.has_target_in_label && !self.has_own_name
    }

    /// Whether a rename could turn one into the other. Two objects are alike in most settings, but
    /// one of another type, or with another mesh, is another object.
    pub(super) fn could_be(&self, other: &Self) -> bool {
        if self.is_link() || other.is_link() {
            return self.anchors == other.anchors && self.ends == other.ends;
        }
        let is_adrift = self.anchors.is_empty() || other.anchors.is_empty();
        let shares_anchor = self.anchors.iter().any(|own| other.anchors.contains(own));
        self.kind == other.kind && (is_adrift || shares_anchor)
    }
}

fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// A walk that gathers traits.
struct Survey<'run> {
    file: &'run [u8],
    successors: Option<Successors<'run>>,
    label: Option<&'run str>,
    found: Likeness,
}

impl Survey<'_> {
    /// `way` is a hash of the steps to `node`.
    fn visit(&mut self, node: &Node<'_>, way: u64, depth: usize) {
        if self.found.cost >= MOST_NODES || depth > DEEPEST {
            return;
        }
        self.found.cost += 1;
        if node.is_pointer() {
            if let Some(target) = node.follow() {
                self.pointer(&target, way, depth);
            }
            return;
        }
        if let Some(value) = node.value() {
            return self.value(node, value, way, depth);
        }
        if !shape::is_linked_list(node) {
            for field in node.fields_and_views() {
                if shape::is_meant(&field) {
                    self.visit(&field, hash((way, field.name_today())), depth + 1);
                }
            }
        }
        self.elements(node, way, depth);
    }

    fn elements(&mut self, node: &Node<'_>, way: u64, depth: usize) {
        let Some(elements) = node.elements() else {
            return;
        };
        if let Some(span) = elements.span()
            && let Some(first) = elements.get(0)
            && shape::is_plain(&first)
            && !shape::is_small_array(node)
        {
            let bytes = span.slice(self.file);
            let digest = hash((way, bytes.len(), bytes.get(..MOST_BYTES).unwrap_or(bytes)));
            self.found.traits.extend([digest; ARRAY_WEIGHT]);
            return;
        }
        for (index, element) in elements.iter().enumerate() {
            if self.found.cost >= MOST_NODES || depth >= DEEPEST {
                break;
            }
            let step = element.label().map_or(hash(index), hash);
            self.visit(&element, hash((way, step)), depth + 1);
        }
    }

    fn value(&mut self, node: &Node<'_>, value: &Value<'_>, way: u64, depth: usize) {
        let digest = match value {
            Value::Text(text) if text.is_empty() => return,
            Value::Text(text) => {
                let is_name = self.label.is_some_and(|label| text.ends_with(label));
                if is_name && depth <= NAME_DEPTH && !self.found.has_own_name {
                    self.found.has_own_name = true;
                    return;
                }
                hash(text)
            }
            Value::Bytes(bytes) => hash(bytes.get(..MOST_BYTES).unwrap_or(bytes)),
            _ => match node
                .significant_bits()
                .map(|bits| bits as f64)
                .or(value.as_float())
            {
                Some(0.0) => return,
                Some(number) => hash(number.to_bits()),
                None => hash(value.to_string()),
            },
        };
        let digest = hash((way, digest));
        self.found.traits.push(digest);
        if depth == 1 && node.name() == "type" {
            self.found.kind.push(digest);
        }
    }

    fn pointer(&mut self, target: &Match<'_>, way: u64, depth: usize) {
        let is_own_field = depth == 1;
        if is_own_field && let Some((label, part)) = self.label.zip(target.node.label()) {
            self.found.has_target_in_label |= label.contains(part);
        }
        if target.node.role() != Role::Pointee {
            let path = target.path.as_str();
            let new_path = self.successors.and_then(|known| known.paths.get(path));
            let path = new_path.map_or(path, String::as_str);
            self.found.traits.push(hash((way, path)));
            if is_own_field {
                self.found.anchors.push(path.to_owned());
            }
            return;
        }
        let Some(label) = target.node.label() else {
            return self.visit(&target.node, way, depth + 1);
        };
        self.found.traits.push(hash((way, label)));
        if is_own_field {
            let offset = target.node.span().offset;
            let new_offset = self.successors.and_then(|known| known.offsets.get(&offset));
            self.found.ends.push(*new_offset.unwrap_or(&offset));
        }
    }
}
