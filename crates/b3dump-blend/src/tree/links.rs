//! The ways from a field to other blocks: pointers and lists.

use std::cell::Cell;

use b3dump_core::{Elements, Match, Node};

use crate::data::{Instance, Located, Scope};

/// Makes the nodes that pointers and lists lead to. Those are blocks, which are made of fields in
/// turn, so the code that knows blocks passes this in.
pub(super) trait Links: 'static {
    fn list_item(located: Located<'_>) -> Node<'_>;

    /// A nameless node with the fields of a struct.
    fn as_stored(instance: Instance<'_>) -> Node<'_>;

    /// The node that a pointer to `located` leads to, and where that is in the tree.
    fn target(located: Located<'_>) -> Option<Match<'_>>;
}

/// An item of a list.
#[derive(Clone, Copy)]
struct ListCursor {
    position: usize,
    /// The index of its block in the group.
    block: Option<usize>,
}

/// The items of the list that starts at the address `first`.
pub(super) fn list_items<'file>(
    scope: Scope<'file>,
    first: u64,
    make: impl Fn(Located<'file>) -> Node<'file> + 'file,
) -> Elements<'file> {
    let count = scope.chain_at(first).map_or(0, |chain| chain.length);
    let start = ListCursor {
        position: 0,
        block: scope.group.find(first),
    };
    // Items are mostly asked for in order, so each search goes on from the last.
    let last_asked = Cell::new(start);
    Elements::elsewhere(count, move |wanted| {
        let mut cursor = last_asked.get();
        if cursor.position > wanted {
            cursor = start;
        }
        while cursor.position < wanted {
            cursor.block = scope.chains().get(cursor.block?)?.next;
            cursor.position += 1;
        }
        last_asked.set(cursor);
        scope.block(cursor.block?).map(&make)
    })
}
