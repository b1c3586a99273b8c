//! Telling a field from its siblings, so that a path can name exactly it.

use std::borrow::Cow;

use foldhash::HashMap;

use super::fields::GAP;
use super::node::{Match, Node, Role};
use super::path::Path;
use crate::limits::Limits;

/// Up to this many fields are held while their names are counted. More are made twice instead.
const HELD_FIELDS: usize = 1024;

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
        let made_again = match held {
            Some(_) => None,
            None => Some(self.fields().filter(wanted)),
        };
        let fields = held.unwrap_or_default().into_iter();
        let fields = fields.chain(made_again.into_iter().flatten());
        fields.map(move |field| census.place(field))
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
    let mut census = Census::default();
    for sibling in &siblings {
        census.count(sibling);
    }
    let siblings = siblings.into_iter();
    siblings.map(|sibling| census.place(sibling)).collect()
}

/// How often each name and each label occurs among some siblings.
#[derive(Default)]
struct Census<'data> {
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
        self.names.entry(field.name.clone()).or_default().total += 1;
        if let Some(key) = NameAndLabel::of(field) {
            *self.labels.entry(key).or_default() += 1;
        }
    }

    /// Counts `fields`, and gives them back unless they are too many to hold.
    fn count_all(&mut self, fields: impl Iterator<Item = Node<'data>>) -> Option<Vec<Node<'data>>> {
        let mut held = Some(Vec::new());
        for field in fields {
            self.count(&field);
            match &mut held {
                Some(fields) if fields.len() < HELD_FIELDS => fields.push(field),
                _ => held = None,
            }
        }
        held
    }

    /// Gives the next of the counted fields its place.
    fn place(&mut self, node: Node<'data>) -> Child<'data> {
        let mut child = Child {
            node,
            index: 0,
            namesakes: 1,
            has_unique_label: false,
        };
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
