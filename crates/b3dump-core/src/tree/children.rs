//! A node's fields, with the gaps between them and the step that names each.

use std::borrow::Cow;
use std::iter;

use foldhash::HashMap;

use crate::{Elements, Node, Role, Span};

/// Up to this many fields are held while their names are counted. More are made twice instead.
const HELD_FIELDS: usize = 1024;

/// A field, with what a [`Path`](crate::Path) needs to tell it from its siblings.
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

#[derive(Default)]
struct Census<'data> {
    /// For each name: how many there are, and how many were handed out.
    names: HashMap<Cow<'data, str>, (usize, usize)>,
    labels: HashMap<(Cow<'data, str>, Cow<'data, str>), usize>,
}

impl<'data> Census<'data> {
    fn count(&mut self, node: &Node<'data>) {
        self.names.entry(node.name.clone()).or_default().0 += 1;
        if let Some(label) = &node.label {
            *self
                .labels
                .entry((node.name.clone(), label.clone()))
                .or_default() += 1;
        }
    }

    fn place(&mut self, node: Node<'data>) -> Child<'data> {
        let (namesakes, index) = self
            .names
            .get_mut(&node.name)
            .map_or((1, 0), |(total, seen)| {
                *seen += 1;
                (*total, *seen - 1)
            });
        let uses = node
            .label
            .clone()
            .and_then(|label| self.labels.get(&(node.name.clone(), label)));
        Child {
            index,
            namesakes,
            has_unique_label: uses == Some(&1),
            node,
        }
    }
}

impl<'data> Node<'data> {
    /// The fields in file order. With the elements, they cover every byte: what is left is a `gap`.
    pub fn fields(&self) -> impl Iterator<Item = Self> + use<'data> {
        let mut elements = self.elements().and_then(Elements::span);
        let is_leaf = self.fields.is_none() && elements.is_none();
        let mut declared = self
            .fields
            .as_ref()
            .map(|make| make())
            .into_iter()
            .flatten()
            .peekable();
        let (end, gap_role) = (self.span().end(), self.gap_role);
        let mut covered = if is_leaf { end } else { self.span().offset };
        iter::from_fn(move || {
            loop {
                let next_field = declared.peek().map_or(end, |field| field.span().offset);
                let next_elements = elements.filter(|span| span.offset <= next_field);
                let next = next_elements
                    .map_or(next_field, |span| span.offset)
                    .min(end);
                if covered < next {
                    let gap = Span::between(std::mem::replace(&mut covered, next), next);
                    return Some(Self::new("gap", "gap", gap).with_role(gap_role));
                }
                if let Some(span) = next_elements {
                    covered = covered.max(span.end());
                    elements = None;
                    continue;
                }
                let field = declared.next()?;
                covered = covered.max(field.span().end());
                return Some(field);
            }
        })
    }

    /// The [fields](Self::fields), each with its place among its siblings.
    pub fn children(&self) -> impl Iterator<Item = Child<'data>> + use<'data> {
        self.children_where(None, |_| true)
    }

    /// The children that `wanted` takes. It must take all of a name or none, and no other name than `only`.
    pub(crate) fn children_where<F: FnMut(&Self) -> bool>(
        &self,
        only: Option<&str>,
        mut wanted: F,
    ) -> impl Iterator<Item = Child<'data>> + use<'data, F> {
        let mut census = Census::default();
        let found = only
            .filter(|name| *name != "gap")
            .zip(self.shortcut.as_ref())
            .and_then(|(name, find)| find(name));
        let (searched, mut held) = (found.is_none().then(|| self.fields()), Some(Vec::new()));
        for field in found
            .into_iter()
            .flatten()
            .chain(searched.into_iter().flatten())
            .filter(&mut wanted)
        {
            census.count(&field);
            match &mut held {
                Some(fields) if fields.len() < HELD_FIELDS => fields.push(field),
                _ => held = None,
            }
        }
        let remade = held.is_none().then(|| self.fields().filter(wanted));
        held.into_iter()
            .flatten()
            .chain(remade.into_iter().flatten())
            .map(move |field| census.place(field))
    }
}
