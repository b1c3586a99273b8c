//! Telling a field from its siblings, so that a path can name exactly it.

use std::borrow::Cow;
use std::vec;

use foldhash::HashMap;

use super::fields::GAP;
use super::node::{Match, Node, Role};
use super::path::{Path, is_plain_name};
use crate::limits::Limits;
use crate::memory;

/// Up to this many fields are held while their names are counted. More are made twice instead.
const HELD_FIELDS: usize = 1024;
/// There is room for so many from the start.
const USUAL_FIELDS: usize = 8;
/// What memory is asked for.
const THE_FIELDS: &str = "the fields of a node";

/// A field, with what a [`Path`] needs to tell it from its siblings.
#[derive(Clone, Debug)]
pub struct Child<'data> {
    /// The field.
    pub node: Node<'data>,
    /// Its position among the siblings of its name.
    pub index: usize,
    /// How many siblings have its name, itself included.
    pub namesakes: usize,
    pub(crate) has_unique_label: bool,
}

impl Child<'_> {
    /// Its name, if no more is needed for the [step](Path::child) to it but an array's `[]`.
    pub fn bare_name(&self) -> Option<&str> {
        let name = self.node.name();
        let is_bare = self.is_sole() && self.node.label().is_none() && is_plain_name(name);
        is_bare.then_some(name)
    }

    /// Whether its name alone stands for it. Pointees are numbered even when there is only one.
    pub(crate) fn is_sole(&self) -> bool {
        self.namesakes == 1 && self.node.role() != Role::Pointee
    }
}

impl Path {
    /// The path of a child of this node.
    #[must_use]
    pub fn child(&self, child: &Child<'_>) -> Self {
        let named = self.name(child.node.name());
        // The bare name of an array would select each of its elements.
        if child.is_sole() && child.node.elements().is_some() {
            return named.whole();
        }
        // A label says more than an index, but every path beneath the child repeats it.
        if let Some(label) = child.node.label()
            && child.has_unique_label
            && label.len() <= Limits::NAME_LENGTH
        {
            return named.label(label);
        }
        if child.is_sole() {
            named
        } else {
            named.element(child.index)
        }
    }
}

impl<'data> Match<'data> {
    /// The match for one of this node's children.
    pub(crate) fn child(&self, child: Child<'data>) -> Self {
        Self {
            path: self.path.child(&child),
            node: child.node,
        }
    }
}

impl<'data> Node<'data> {
    /// The [fields](Self::fields), each with its place among its siblings.
    pub fn children(&self) -> impl Iterator<Item = Child<'data>> + use<'data> {
        self.children_where(None, |_| true)
    }

    /// The [views](Self::views) and the [children](Self::children), for the cost of one of them.
    pub fn views_and_children(
        &self,
    ) -> (
        Vec<Child<'data>>,
        impl Iterator<Item = Child<'data>> + use<'data>,
    ) {
        let mut census = Census::default();
        let mut fields = self.fields_with_gaps();
        let held = census.count_all(&mut fields);
        (
            placed(fields.views),
            census.place_all(held, || self.fields()),
        )
    }

    /// The children that `wanted` takes. It must take all of a name or none, and if `only` is
    /// given, no other name than that.
    pub(crate) fn children_where<F: FnMut(&Self) -> bool>(
        &self,
        only: Option<&str>,
        mut wanted: F,
    ) -> impl Iterator<Item = Child<'data>> + use<'data, F> {
        // A child's path depends on the siblings after it too, so all are counted first.
        let mut census = Census::default();
        let held = match self.fields_by_shortcut(only) {
            Some(fields) => {
                let stored = fields
                    .into_iter()
                    .filter(|field| field.role() != Role::View);
                census.count_all(stored.filter(&mut wanted))
            }
            None => census.count_all(self.fields().filter(&mut wanted)),
        };
        census.place_all(held, || self.fields().filter(wanted))
    }

    /// Some fields that include all those called `name`, if the format has a quick way to them.
    pub(super) fn fields_by_shortcut(&self, name: Option<&str>) -> Option<Vec<Self>> {
        let name = name?;
        // Gaps only show between all the fields.
        if name == GAP || self.role() == Role::View {
            return None;
        }
        let find = self.shortcut.as_ref()?;
        find(name)
    }
}

/// Gives each of `siblings` its place among them.
pub(super) fn placed(siblings: Vec<Node<'_>>) -> Vec<Child<'_>> {
    if siblings.is_empty() {
        return Vec::new();
    }
    let mut census = Census::default();
    for sibling in &siblings {
        census.count(sibling);
    }
    let siblings = siblings.into_iter();
    memory::collect(siblings.map(|sibling| census.place(sibling)), THE_FIELDS)
}

/// Counted fields, each with its place.
struct Placed<'data, I> {
    census: Census<'data>,
    held: vec::IntoIter<Node<'data>>,
    made_again: Option<I>,
}

impl<'data, I: Iterator<Item = Node<'data>>> Iterator for Placed<'data, I> {
    type Item = Child<'data>;

    fn next(&mut self) -> Option<Child<'data>> {
        let field = match &mut self.made_again {
            Some(fields) => fields.next()?,
            None => self.held.next()?,
        };
        Some(self.census.place(field))
    }
}

/// How often each name and each label occurs among some siblings.
#[derive(Default)]
struct Census<'data> {
    fields: usize,
    names: HashMap<Cow<'data, str>, Namesakes>,
    labels: HashMap<NameAndLabel<'data>, usize>,
}

#[derive(Default)]
struct Namesakes {
    total: usize,
    /// How many have been given their place.
    placed: usize,
}

#[derive(PartialEq, Eq, Hash)]
struct NameAndLabel<'data> {
    name: Cow<'data, str>,
    label: Cow<'data, str>,
}

impl<'data> NameAndLabel<'data> {
    fn of(node: &Node<'data>) -> Option<Self> {
        Some(Self {
            label: node.label.clone()?,
            name: node.name.clone(),
        })
    }
}

impl<'data> Census<'data> {
    fn count(&mut self, field: &Node<'data>) {
        self.fields += 1;
        memory::reserve_entry(&mut self.names, THE_FIELDS);
        self.names.entry(field.name.clone()).or_default().total += 1;
        if let Some(key) = NameAndLabel::of(field) {
            memory::reserve_entry(&mut self.labels, THE_FIELDS);
            *self.labels.entry(key).or_default() += 1;
        }
    }

    /// Counts `fields`, and gives them back unless they are too many to hold.
    fn count_all(
        &mut self,
        mut fields: impl Iterator<Item = Node<'data>>,
    ) -> Option<Vec<Node<'data>>> {
        let mut held = Vec::with_capacity(USUAL_FIELDS);
        for field in fields.by_ref().take(HELD_FIELDS + 1) {
            memory::push(&mut held, field, THE_FIELDS);
        }
        self.names.reserve(held.len());
        for field in &held {
            self.count(field);
        }
        if held.len() <= HELD_FIELDS {
            return Some(held);
        }
        for field in fields {
            self.count(&field);
        }
        None
    }

    /// Gives the counted fields their places. If they were not `held`, they are made again.
    fn place_all<I: Iterator<Item = Node<'data>>>(
        self,
        held: Option<Vec<Node<'data>>>,
        make_again: impl FnOnce() -> I,
    ) -> Placed<'data, I> {
        Placed {
            census: self,
            made_again: held.is_none().then(make_again),
            held: held.unwrap_or_default().into_iter(),
        }
    }

    /// Gives the next of the counted fields its place.
    #[inline]
    fn place(&mut self, node: Node<'data>) -> Child<'data> {
        let mut child = Child {
            node,
            index: 0,
            namesakes: 1,
            has_unique_label: false,
        };
        // Most siblings are the fields of a struct, which need no looking up.
        if self.names.len() == self.fields {
            child.has_unique_label = child.node.label.is_some();
            return child;
        }
        if let Some(namesakes) = self.names.get_mut(&child.node.name) {
            child.index = namesakes.placed;
            child.namesakes = namesakes.total;
            namesakes.placed += 1;
        }
        if let Some(key) = NameAndLabel::of(&child.node) {
            child.has_unique_label = self.labels.get(&key) == Some(&1);
        }
        child
    }
}
