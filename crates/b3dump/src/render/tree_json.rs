//! A tree of nodes as JSON Lines: a record a node, each before those beneath it.

use std::io::Write;

use b3dump_core::{Budget, Elements, Limits, Match, Node, Path, Value};
use serde::{Serialize, Serializer};

use super::json::{self, NodeOrigin, NodeRecord};
use super::tree::{Cut, come_before};
use super::values::{SHORT_ARRAY, are_numbers};

/// Of a value that is plain bytes, unless all are asked for.
const BYTES_SHOWN: usize = 64;

pub(crate) struct Printer<'run, W> {
    pub(crate) out: &'run mut W,
    pub(crate) origin: &'run NodeOrigin<'run>,
    pub(crate) all: bool,
    pub(crate) hex: bool,
    pub(crate) budget: &'run mut Budget,
}

/// An array of plain numbers is one record.
enum Shown<'node, 'data> {
    Plain(Value<'node>),
    Numbers(&'node Elements<'data>, usize),
}

impl Serialize for Shown<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Plain(value) => value.serialize(serializer),
            Self::Numbers(elements, count) => serializer.collect_seq(elements.iter().take(*count)),
        }
    }
}

impl<W: Write> Printer<'_, W> {
    pub(crate) fn print(
        &mut self,
        Match { path, node }: &Match<'_>,
        levels: usize,
    ) -> Result<(), Cut> {
        if path.as_str().is_empty() {
            self.children(path, node, levels, false)
        } else {
            self.node(path, node, levels)
        }
    }

    fn cut(&self, count: usize, most: usize) -> (usize, Option<usize>) {
        if self.all || count <= most {
            (count, None)
        } else {
            (most, Some(count - most))
        }
    }

    fn node(&mut self, path: &Path, node: &Node<'_>, levels: usize) -> Result<(), Cut> {
        self.budget
            .spend(Limits::WORK_PER_NODE + path.as_str().len() / 8)?;
        let elements = node.elements().filter(|elements| elements.span().is_some());
        let numbers = elements.filter(|elements| are_numbers(elements));
        let (count, mut omitted) = self.cut(elements.map_or(0, Elements::count), SHORT_ARRAY);
        let value = match (node.value(), numbers) {
            (Some(Value::Bytes(bytes)), _) => {
                let shown;
                (shown, omitted) = self.cut(bytes.len(), BYTES_SHOWN);
                Some(Shown::Plain(Value::Bytes(bytes.split_at(shown).0)))
            }
            (Some(value), _) => Some(Shown::Plain(value.clone())),
            (None, numbers) => numbers.map(|numbers| Shown::Numbers(numbers, count)),
        };
        let mut record = NodeRecord::new(self.origin, path, node).with_value(value);
        let bytes = node.span().slice(self.origin.bytes);
        record.details.omitted = omitted;
        record.details.hex = (self.hex && (!node.has_children() || numbers.is_some()))
            .then(|| Value::Bytes(bytes.split_at(self.cut(bytes.len(), BYTES_SHOWN).0).0));
        json::line(self.out, &record)?;
        self.children(path, node, levels, numbers.is_some())
    }

    fn children(
        &mut self,
        path: &Path,
        node: &Node<'_>,
        levels: usize,
        has_shown_elements: bool,
    ) -> Result<(), Cut> {
        let Some(levels) = levels.checked_sub(1).filter(|_| node.has_children()) else {
            return Ok(());
        };
        let mut elements = node
            .elements()
            .filter(|elements| elements.span().is_some() && !has_shown_elements);
        for child in node.children() {
            if let Some(elements) = elements.take_if(|elements| come_before(elements, &child.node))
            {
                self.elements(path, elements, levels)?;
            }
            self.node(&path.child(&child), &child.node, levels)?;
        }
        elements.map_or(Ok(()), |elements| self.elements(path, elements, levels))
    }

    fn elements(&mut self, path: &Path, elements: &Elements<'_>, levels: usize) -> Result<(), Cut> {
        let (shown, _) = self.cut(elements.count(), SHORT_ARRAY);
        elements
            .iter()
            .take(shown)
            .enumerate()
            .try_for_each(|(index, element)| self.node(&path.element(index), &element, levels))
    }
}
