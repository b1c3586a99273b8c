//! The top of the tree: a node for each group, and the selector of whatever a pointer leads to.

use b3dump_core::{Match, Node, Path, Role, Span, memory};
use foldhash::HashMap;

use super::links::Links;
use super::{blocks, fields, header, routes};
use crate::container::{Code, End};
use crate::data::{Entry, Instance, Located, OpenFile, Scope};
use crate::sdna::Struct;

pub(crate) fn root<'file>(file: &'file OpenFile<'file>) -> Node<'file> {
    Node::new("", "file", Span::new(0, file.stream.length()))
        .written_by_version(u16::try_from(file.header().version).unwrap_or(u16::MAX))
        .holding_pointers(true)
        .with_shortcut(move |name| ids_with(file, name))
        .with_fields(move || children(file))
}

fn children<'file>(file: &'file OpenFile<'file>) -> impl Iterator<Item = Node<'file>> {
    let header = file.header();
    let first = header.is_whole().then(|| header::of_file(header));
    let entries = file.entries().iter();
    let groups = entries.map(move |entry| group_node(file, entry));
    first.into_iter().chain(groups).chain(end_node(file))
}

/// The IDs that a step such as `OB` selects, found without making a node for any other.
fn ids_with<'file>(file: &'file OpenFile<'file>, code: &str) -> Option<Vec<Node<'file>>> {
    let is_id_code =
        code.len() == Code::ID_LETTERS && code.bytes().all(|letter| letter.is_ascii_uppercase());
    if !is_id_code {
        return None;
    }
    let entries = file.entries_with(code);
    let nodes = entries.map(|entry| group_node(file, entry));
    Some(memory::collect(nodes, "the list of IDs"))
}

fn end_node<'file>(file: &OpenFile<'_>) -> Option<Node<'file>> {
    let End::Complete { end } = file.outline.end else {
        return None;
    };
    let start = match file.entries().last() {
        Some(last) => last.span.end(),
        None => file.header().length(),
    };
    Some(Node::new("ENDB", "block", Span::between(start, end)).with_role(Role::Transient))
}

/// Making this node reads only the entry's first block, so that listing a huge file stays cheap.
fn group_node<'file>(file: &'file OpenFile<'file>, entry: &'file Entry) -> Node<'file> {
    let code = entry.head.code;
    let layout = file.sdna().and_then(|sdna| sdna.struct_of(&entry.head));
    Node::new(
        code.text(),
        layout.map_or("block", Struct::name),
        entry.span,
    )
    .with_label(file.name_of(entry))
    .with_role(role_of(code))
    .holding_pointers(true)
    .with_shortcut(move |name| {
        // The type of a DATA block takes a pass over all pointers of the ID. A step to one of
        // the ID's own fields can do without.
        if matches!(name, "DATA" | "ID") {
            return None;
        }
        let head = file.scope(entry).head()?;
        Some(blocks::head_fields::<InFile>(head).collect())
    })
    .with_fields(move || group_fields(file.scope(entry), |_| true))
    .with_fields_but_pointees(move || group_fields(file.scope(entry), |code| code != Code::DATA))
}

/// The fields of a group's head, and then those of its other blocks whose code is wanted.
fn group_fields(scope: Scope<'_>, is_wanted: fn(Code) -> bool) -> impl Iterator<Item = Node<'_>> {
    let mut blocks = scope.blocks();
    let own_fields = blocks.next().map(blocks::head_fields::<InFile>);
    let own_fields = own_fields.into_iter().flatten();
    let others = blocks.filter(move |located| is_wanted(located.block.code));
    own_fields.chain(others.map(blocks::node::<InFile>))
}

/// What tells of the save or of the interface is no change to the user's work.
fn role_of(code: Code) -> Role {
    match code {
        Code::GLOB | Code::REND | Code::TEST | Code::DNA1 => Role::Transient,
        _ if code.is_interface() => Role::Transient,
        _ => Role::Content,
    }
}

/// Links that lead anywhere in the open file.
struct InFile;

impl Links for InFile {
    fn list_item(located: Located<'_>) -> Node<'_> {
        blocks::node::<Self>(located)
    }

    fn as_stored(instance: Instance<'_>) -> Node<'_> {
        Node::new("", instance.layout().name(), instance.span())
            .holding_pointers(true)
            .with_fields(move || fields::of::<Self>(instance))
    }

    fn target(located: Located<'_>) -> Option<Match<'_>> {
        let file = located.scope.file?;
        let header = file.header();
        let selectors = file.selectors.get_or_init(|| selectors(file));
        let group_start = header.start_of(located.scope.head()?.block);
        let owner = selectors.get(&group_start)?;

        if located.index == 0 {
            let entries = file.entries();
            let position = entries.partition_point(|entry| entry.span.offset < group_start);
            return Some(Match {
                path: owner.clone(),
                node: group_node(file, entries.get(position)?),
            });
        }
        let path = match located.block.code {
            Code::DATA => match routes::to(located, owner) {
                Some(route) => route.clone(),
                None => owner.name("DATA").element(position_among_data(located)),
            },
            _ => selectors.get(&header.start_of(located.block))?.clone(),
        };
        Some(Match {
            path,
            node: blocks::node::<Self>(located),
        })
    }
}

/// How many DATA blocks lie between the head of its group and `located`.
fn position_among_data(located: Located<'_>) -> usize {
    let group = located.scope.group;
    let has_only_data = group.by_address.count() + 1 == group.blocks.len();
    if has_only_data {
        return located.index - 1;
    }
    // Placeholders come after all DATA, but a damaged file may mix them.
    let between = group.blocks.iter().take(located.index).skip(1);
    between.filter(|block| block.code == Code::DATA).count()
}

/// The selector of each group and placeholder, by the offset of its header. They are taken from the
/// tree itself, which knows how to tell apart two IDs of one name.
fn selectors(file: &OpenFile<'_>) -> HashMap<usize, Path> {
    let mut selectors = HashMap::default();
    for child in root(file).children() {
        let path = Path::root().child(&child);
        if child.node.name() == "LI" {
            for inner in child.node.children() {
                if inner.node.name() == "ID" {
                    selectors.insert(inner.node.span().offset, path.child(&inner));
                }
            }
        }
        selectors.insert(child.node.span().offset, path);
    }
    selectors
}
