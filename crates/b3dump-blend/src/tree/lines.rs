//! A text ID as one text. It is stored as a list with two blocks for each line.

use b3dump_core::{Node, Role};

use crate::data::Instance;

/// The view `text` of a `Text`.
pub(super) fn view(text: Instance<'_>) -> Option<Node<'_>> {
    // In a damaged file, any number of lines may point at one huge block.
    let mut bytes_left = text.scope.span().length;
    let mut whole = String::new();
    for (index, line) in text.list("lines").enumerate() {
        let stored = line.bytes("line").unwrap_or_default();
        bytes_left = bytes_left.checked_sub(stored.len())?;
        if index > 0 {
            whole.push('\n');
        }
        whole.push_str(&text.scope.text(stored));
    }
    let node = Node::new("text", "text", text.span_of("lines")).with_value(whole);
    Some(
        node.with_role(Role::View)
            .holding_pointers(true)
            .holding_lines(),
    )
}
