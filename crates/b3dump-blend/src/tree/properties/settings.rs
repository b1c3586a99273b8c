//! What is set about properties beside their values: limits, defaults, descriptions and flags.

use b3dump_core::{Limits, Node, Role};
use foldhash::HashSet;

use super::values::{GROUP, LIST};
use crate::data::Instance;
use crate::tree::links::Links;

/// In `IDProperty.flag`. It is the one bit that a user sets.
const OVERRIDABLE: i64 = 1 << 0;

/// A node for each property in `groups` that has settings. One in a group is called `group/name`.
pub(super) fn of<L: Links>(groups: [Option<Instance<'_>>; 2]) -> Vec<Node<'_>> {
    let mut nodes = Vec::new();
    let mut seen = HashSet::default();
    for group in groups.into_iter().flatten() {
        let mut holders = vec![(String::new(), group)];
        while let Some((prefix, holder)) = holders.pop() {
            for (index, member) in held_by(holder).enumerate() {
                if !seen.insert(member.span().offset) {
                    break;
                }
                let name = match member.short_text("name") {
                    Some(name) => format!("{prefix}{name}"),
                    None => format!("{prefix}{index}"),
                };
                if name.len() <= Limits::NAME_LENGTH {
                    holders.push((format!("{name}/"), member));
                }
                nodes.extend(node::<L>(name, member));
            }
        }
    }
    nodes
}

fn held_by(holder: Instance<'_>) -> Box<dyn Iterator<Item = Instance<'_>> + '_> {
    match holder.int("type") {
        Some(GROUP) => Box::new(holder.list("data.group")),
        Some(LIST) => Box::new(holder.array("data.pointer")),
        _ => Box::new(std::iter::empty()),
    }
}

fn node<L: Links>(name: String, property: Instance<'_>) -> Option<Node<'_>> {
    let ui_data = property.follow("ui_data");
    let is_overridable = property.has_bits("flag", OVERRIDABLE);
    if ui_data.is_none() && !is_overridable {
        return None;
    }
    let node = Node::new(name, "settings", property.span());
    let node = node.with_role(Role::View).holding_pointers(true);
    Some(node.with_fields(move || {
        let overridable = Node::new("overridable", "bool", property.span_of("flag"));
        let mut fields = vec![overridable.with_value(is_overridable)];
        if let Some(ui_data) = ui_data {
            fields.extend(L::as_stored(ui_data).fields());
        }
        fields
    }))
}
