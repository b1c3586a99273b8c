//! JSON Lines that are safe to show on a terminal, and the record of a node.

use std::borrow::Cow;
use std::io::{self, Write};

use b3dump_audit::SCHEMA;
use b3dump_core::units::is_unprintable;
use b3dump_core::{Document, Node, Path, Report, Value};
use b3dump_io::{Input, paths};
use serde::Serialize;
use serde_json::ser::Formatter;

/// Escapes more than JSON must: what a terminal would act on, and with `MARKUP` what a browser would.
struct Escaping<const MARKUP: bool>;

impl<const MARKUP: bool> Formatter for Escaping<MARKUP> {
    #[inline]
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        let is_markup = |character| MARKUP && matches!(character, '<' | '>' | '&');
        if !fragment.bytes().fold(false, |any, byte| {
            any | (byte >= 0x7F) | is_markup(byte.into())
        }) {
            return writer.write_all(fragment.as_bytes());
        }
        fragment.chars().try_for_each(|character| {
            match is_unprintable(character) || is_markup(character) {
                true => write!(writer, "\\u{:04x}", u32::from(character)),
                false => writer.write_all(character.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        })
    }
}

pub(crate) fn line(out: &mut impl Write, record: &impl Serialize) -> io::Result<()> {
    record.serialize(&mut serde_json::Serializer::with_formatter(
        &mut *out,
        Escaping::<false>,
    ))?;
    out.write_all(b"\n")
}

/// Like [`line()`], and quicker: one look at the whole line tells that it needs no escapes of ours, as most don't.
pub(crate) fn line_in_memory(record: &impl Serialize, capacity: usize) -> Vec<u8> {
    let mut text = Vec::with_capacity(capacity);
    // Writing to memory can't fail.
    _ = serde_json::to_writer(&mut text, record);
    text.push(b'\n');
    if text.iter().fold(false, |any, byte| any | (*byte >= 0x7F)) {
        text.clear();
        _ = line(&mut text, record);
    }
    text
}

/// JSON that can't end the `<script>` element that it is in.
pub(crate) fn for_page(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(
        out,
        Escaping::<true>,
    ))?)
}

/// The file that nodes are from.
pub(crate) struct NodeOrigin<'file> {
    pub(crate) path: Cow<'file, str>,
    path_bytes: Option<Value<'file>>,
    pub(crate) bytes: &'file [u8],
    pub(crate) is_unpacked: bool,
}

impl<'file> NodeOrigin<'file> {
    pub(crate) fn new(input: &'file Input, document: &'file dyn Document, report: &Report) -> Self {
        Self {
            path: input.path().to_string_lossy(),
            path_bytes: input
                .path()
                .to_str()
                .is_none()
                .then(|| Value::Bytes(paths::bytes(input.path()))),
            bytes: document.bytes(),
            is_unpacked: report.is_unpacked,
        }
    }
}

#[derive(Serialize)]
pub(crate) struct NodeRecord<'node, V = ()> {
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
    #[serde(flatten)]
    pub(crate) details: Details<'node>,
}

/// The keys that only some nodes have.
#[derive(Serialize)]
pub(crate) struct Details<'node> {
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
    pub(crate) omitted: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) hex: Option<Value<'node>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    unpacked: bool,
}

impl<'node> NodeRecord<'node> {
    pub(crate) fn new(
        origin: &'node NodeOrigin<'_>,
        selector: &'node Path,
        node: &'node Node<'_>,
    ) -> Self {
        let details = Details {
            label: node.label(),
            id: node.id().map(|id| format!("{id:#06X}")),
            meaning: node.meaning(),
            target: node.follow().map(|target| target.path.to_string()),
            count: node.elements().map(|elements| elements.count()),
            omitted: None,
            hex: None,
            line: node.position().map(|position| position.line),
            column: node.position().map(|position| position.column),
            unpacked: origin.is_unpacked,
        };
        let (path, path_bytes, span) = (&*origin.path, origin.path_bytes.as_ref(), node.span());
        Self {
            schema: SCHEMA,
            path,
            path_bytes,
            selector: selector.as_str(),
            type_name: node.type_name(),
            offset: span.offset,
            length: span.length,
            value: None,
            details,
        }
    }

    pub(crate) fn with_value<V>(self, value: Option<V>) -> NodeRecord<'node, V> {
        let Self {
            schema,
            path,
            path_bytes,
            selector,
            type_name,
            offset,
            length,
            details,
            ..
        } = self;
        NodeRecord {
            schema,
            path,
            path_bytes,
            selector,
            type_name,
            offset,
            length,
            value,
            details,
        }
    }
}
