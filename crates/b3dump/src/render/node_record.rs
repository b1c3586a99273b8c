//! The JSON record of a node, as `tree`, `get` and `at` print it.

use std::borrow::Cow;

use b3dump_audit::SCHEMA;
use b3dump_core::{Document, Elements, Node, Path, Report, Role, Value};
use b3dump_io::Input;
use serde::Serialize;

use super::json;

/// The file that nodes are from.
pub(crate) struct NodeOrigin<'file> {
    pub(crate) path: Cow<'file, str>,
    path_bytes: Option<Value<'file>>,
    pub(crate) document: &'file dyn Document,
    pub(crate) is_unpacked: bool,
}

impl<'file> NodeOrigin<'file> {
    pub(crate) fn new(input: &'file Input, document: &'file dyn Document, report: &Report) -> Self {
        Self {
            path: input.path().to_string_lossy(),
            path_bytes: json::path_bytes(input.path()),
            document,
            is_unpacked: report.is_unpacked,
        }
    }
}

/// `V` is the value, which each command gives in its own depth.
#[derive(Serialize)]
pub(crate) struct NodeRecord<'node, V> {
    schema: u32,
    path: &'node str,
    #[serde(skip_serializing_if = "Option::is_none")]
    path_bytes: Option<&'node Value<'node>>,
    selector: &'node str,
    #[serde(rename = "type")]
    type_name: &'node str,
    offset: usize,
    length: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<V>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'node str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    meaning: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    target: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) omitted: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) hex: Option<Value<'node>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    unpacked: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    view: bool,
}

impl<'node, V> NodeRecord<'node, V> {
    pub(crate) fn new(
        origin: &'node NodeOrigin<'_>,
        selector: &'node Path,
        node: &'node Node<'_>,
        value: Option<V>,
    ) -> Self {
        let span = node.span();
        let mut record = Self {
            schema: SCHEMA,
            path: &origin.path,
            path_bytes: origin.path_bytes.as_ref(),
            selector: selector.as_str(),
            type_name: node.type_name(),
            offset: span.offset,
            length: span.length,
            value,
            label: node.label(),
            id: node.id().map(|id| format!("{id:#06X}")),
            meaning: node.meaning(),
            target: node.follow().map(|target| target.path.to_string()),
            count: node.elements().map(Elements::count),
            omitted: None,
            hex: None,
            line: None,
            column: None,
            unpacked: origin.is_unpacked,
            view: node.role() == Role::View,
        };
        // Only the nodes of a text file have one.
        if let Some(position) = node.position() {
            record.line = Some(position.line);
            record.column = Some(position.column);
        }
        record
    }
}
