//! A tree of nodes as JSON Lines: a record a node, each before those beneath it.

use std::io;

use b3dump_core::{Elements, Limits, Match, Node, Path, Value};
use serde::{Serialize, Serializer};

use super::json;
use super::node_record::{NodeOrigin, NodeRecord};
use super::pages::Pages;
use super::traversal::{stored_elements, take_if_before};
use super::values::{SHORT_ARRAY, are_numbers};
use crate::terminal::Look;

/// Of a value that is plain bytes, unless all are asked for.
const BYTES_SHOWN: usize = 64;
/// Each record repeats its whole selector, so a deep node costs a step more for so many bytes.
const SELECTOR_BYTES_PER_STEP: usize = 8;

pub(crate) struct Printer<'run, 'pages> {
    pub(crate) pages: &'run mut Pages<'pages>,
    pub(crate) origin: &'run NodeOrigin<'run>,
    pub(crate) look: Look,
    pub(crate) hex: bool,
}

/// The `value` of a record.
enum Shown<'node, 'data> {
    Plain(Value<'node>),
    /// An array of plain numbers is one record, with the first `count` of them.
    Numbers {
        elements: &'node Elements<'data>,
        count: usize,
    },
}

impl Serialize for Shown<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Plain(value) => value.serialize(serializer),
            Self::Numbers { elements, count } => {
                serializer.collect_seq(elements.iter().take(*count))
            }
        }
    }
}

impl Printer<'_, '_> {
    /// Prints `start` and so many `levels` below it. The root has no record of its own.
    pub(crate) fn print(&mut self, start: &Match<'_>, levels: usize) -> io::Result<()> {
        let Match { path, node } = start;
        if path.as_str().is_empty() {
            self.children(path, node, stored_elements(node), levels)
        } else {
            self.node(path, node, levels)
        }
    }

    fn node(&mut self, path: &Path, node: &Node<'_>, levels: usize) -> io::Result<()> {
        // The fewer levels are left, the deeper the node is.
        if !self.pages.takes_node(node, usize::MAX - levels)? {
            return Ok(());
        }
        match stored_elements(node) {
            Some(numbers) if are_numbers(numbers) => {
                self.record(path, node, Some(numbers))?;
                self.children(path, node, None, levels)
            }
            elements => {
                self.record(path, node, None)?;
                self.children(path, node, elements, levels)
            }
        }
    }

    /// `numbers` are the node's elements, if they go in its own record.
    fn record(
        &mut self,
        path: &Path,
        node: &Node<'_>,
        numbers: Option<&Elements<'_>>,
    ) -> io::Result<()> {
        if !self.pages.has_turn() {
            return Ok(());
        }
        let selector_cost = path.as_str().len() / SELECTOR_BYTES_PER_STEP;
        self.pages
            .start_lines(Limits::WORK_PER_NODE + selector_cost)?;

        let element_count = stored_elements(node).map_or(0, Elements::count);
        let count = element_count.min(self.look.at_most(SHORT_ARRAY));
        let mut omitted = element_count - count;
        let value = match node.value() {
            Some(Value::Bytes(bytes)) => {
                let shown = self.shown_bytes(bytes);
                omitted = bytes.len() - shown.len();
                Some(Shown::Plain(Value::Bytes(shown)))
            }
            Some(value) => Some(Shown::Plain(value.clone())),
            None => numbers.map(|elements| Shown::Numbers { elements, count }),
        };

        let mut record = NodeRecord::new(self.origin, path, node, value);
        if omitted > 0 {
            record.omitted = Some(omitted);
        }
        // The bytes of any other node are in the records beneath it.
        if self.hex && (!node.has_children() || numbers.is_some()) {
            let bytes = self.origin.document.bytes_at(node.span());
            record.hex = Some(Value::Bytes(self.shown_bytes(bytes)));
        }
        json::line(self.pages, &record)
    }

    fn shown_bytes<'bytes>(&self, bytes: &'bytes [u8]) -> &'bytes [u8] {
        let most = self.look.at_most(BYTES_SHOWN);
        bytes.get(..most).unwrap_or(bytes)
    }

    /// The node's views, then its fields and `elements` in file order.
    fn children(
        &mut self,
        path: &Path,
        node: &Node<'_>,
        mut elements: Option<&Elements<'_>>,
        levels: usize,
    ) -> io::Result<()> {
        if levels == 0 || !node.has_children() {
            return Ok(());
        }
        let levels_below = levels - 1;
        let (views, children) = node.views_and_children();
        for view in views {
            if !view.node.is_empty_view() {
                self.node(&path.child(&view), &view.node, levels_below)?;
            }
        }
        for child in children {
            if let Some(elements) = take_if_before(&mut elements, &child.node) {
                self.elements(path, elements, levels_below)?;
            }
            self.node(&path.child(&child), &child.node, levels_below)?;
        }
        if let Some(elements) = elements {
            self.elements(path, elements, levels_below)?;
        }
        Ok(())
    }

    fn elements(&mut self, path: &Path, elements: &Elements<'_>, levels: usize) -> io::Result<()> {
        let shown = elements.count().min(self.look.at_most(SHORT_ARRAY));
        for (index, element) in elements.iter().take(shown).enumerate() {
            self.node(&path.element(index), &element, levels)?;
        }
        Ok(())
    }
}
