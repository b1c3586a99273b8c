//! A file as a tree: its header, then each ID with its blocks beneath it.

mod blocks;
mod fields;
mod shapes;
mod standalone;
mod transient;

use b3dump_core::{Match, Node, Path, Role, Source, Span, Value};
use foldhash::HashMap;

pub(crate) use shapes::Shape;

use crate::group::Located;
use crate::survey::Entry;
use crate::walk::End;
use crate::{Blend, Code};

pub(crate) fn root<'file>(blend: &'file Blend<'file>) -> Node<'file> {
    let root = Source::new(&blend.bytes, None)
        .root()
        .holding_pointers(true);
    let of_code = move |name: &str| {
        let entries = blend
            .entries()
            .iter()
            .filter(|entry| entry.head.code == name);
        (name.len() == 2 && name.bytes().all(|letter| letter.is_ascii_uppercase()))
            .then(|| entries.map(|entry| entry_node(blend, entry)).collect())
    };
    root.with_shortcut(of_code).with_fields(move || {
        let header = blend.header();
        let end = match blend.walked.end {
            End::Complete { end } => {
                let start = blend
                    .entries()
                    .last()
                    .map_or(header.length(), |last| last.span.end());
                Some(
                    Node::new("ENDB", "block", Span::between(start, end))
                        .with_role(Role::Transient),
                )
            }
            _ => None,
        };
        let entries = blend
            .entries()
            .iter()
            .map(move |entry| entry_node(blend, entry));
        header
            .is_whole()
            .then(|| file_header(blend))
            .into_iter()
            .chain(entries)
            .chain(end)
    })
}

fn file_header<'file>(blend: &'file Blend<'file>) -> Node<'file> {
    let header = blend.header();
    Node::new("header", "FileHeader", Span::new(0, header.length())).with_fields(move || {
        let field = |name, offset, length, value: Value<'file>| {
            Node::new(name, "text", Span::new(offset, length)).with_value(value)
        };
        let magic = field("magic", 0, 7, "BLENDER".into());
        let pointer_size = |at| field("pointer_size", at, 1, header.pointer_size.into());
        let endian = |at| field("endian", at, 1, header.endian.name().into());
        let version = |at, length| field("version", at, length, header.version.into());
        if header.file_format == 0 {
            vec![magic, pointer_size(7), endian(8), version(9, 3)]
        } else {
            let length = field("length", 7, 2, header.length().into()).with_role(Role::Framing);
            let format =
                field("file_format", 10, 2, header.file_format.into()).with_role(Role::Transient);
            vec![
                magic,
                length,
                pointer_size(9),
                format,
                endian(12),
                version(13, 4),
            ]
        }
    })
}

/// Making this node reads only the entry's first block, so that listing a huge file stays cheap.
fn entry_node<'file>(blend: &'file Blend<'file>, entry: &'file Entry) -> Node<'file> {
    let (head, code) = (&entry.head, entry.head.code);
    let layout = blend
        .sdna()
        .and_then(|sdna| sdna.structs().get(head.sdna as usize))
        .filter(|_| head.sdna != 0);
    let is_transient = code.is_interface()
        || matches!(
            code,
            Code::GLOB | Code::REND | Code::TEST | Code::DNA1 | Code::USER
        );
    Node::new(
        code.text(),
        layout.map_or("block", |layout| layout.name()),
        entry.span,
    )
    .with_label(blend.name_of(entry))
    .with_role(if is_transient {
        Role::Transient
    } else {
        Role::Content
    })
    .holding_pointers(true)
    // A DATA block's type takes a pass over all pointers of the ID, which a step to one of its own fields spares.
    .with_shortcut(move |name| {
        let head = blend
            .scope(entry)
            .block(0)
            .filter(|_| !matches!(name, "DATA" | "ID"))?;
        Some(blocks::head_fields(head).collect())
    })
    .with_fields(move || {
        let mut blocks = blend.scope(entry).blocks();
        blocks
            .next()
            .into_iter()
            .flat_map(blocks::head_fields)
            .chain(blocks.map(blocks::node))
    })
}

/// The node that a pointer to `located` leads to, and where it is.
fn target<'file>(located: Located<'file>) -> Option<Match<'file>> {
    let (blend, header) = (located.scope.file?, located.scope.header);
    let paths = blend.paths.get_or_init(|| paths(blend));
    let start = header.start_of(located.scope.group.blocks.first()?);
    let owner = paths.get(&start)?;
    Some(match located.block.code {
        _ if located.index == 0 => {
            let position = blend
                .entries()
                .partition_point(|entry| entry.span.offset < start);
            Match {
                path: owner.clone(),
                node: entry_node(blend, blend.entries().get(position)?),
            }
        }
        Code::DATA => {
            // Placeholders come after all DATA, but a damaged file may mix them.
            let only_data =
                located.scope.group.by_address.len() + 1 == located.scope.group.blocks.len();
            let before = || {
                located
                    .scope
                    .group
                    .blocks
                    .iter()
                    .take(located.index)
                    .skip(1)
                    .filter(|block| block.code == Code::DATA)
                    .count()
            };
            let position = if only_data {
                located.index - 1
            } else {
                before()
            };
            Match {
                path: owner.name("DATA").element(position),
                node: blocks::node(located),
            }
        }
        _ => Match {
            path: paths.get(&header.start_of(located.block))?.clone(),
            node: blocks::node(located),
        },
    })
}

fn paths(blend: &Blend<'_>) -> HashMap<usize, Path> {
    let mut paths = HashMap::default();
    for child in root(blend).children() {
        let path = Path::root().child(&child);
        if child.node.name() == "LI" {
            let placeholders = child
                .node
                .children()
                .filter(|inner| inner.node.name() == "ID");
            paths.extend(placeholders.map(|inner| (inner.node.span().offset, path.child(&inner))));
        }
        paths.insert(child.node.span().offset, path);
    }
    paths
}
