//! Which views a struct has, and which of its stored fields they stand for.

use b3dump_core::Node;

use super::links::Links;
use super::{attributes, keys, lines, properties};
use crate::data::Instance;

pub(super) fn of<L: Links>(instance: Instance<'_>) -> Vec<Node<'_>> {
    let mut views = properties::views::<L>(instance);
    views.extend(attributes::views(instance, L::target));
    match instance.layout().name() {
        "FCurve" => views.push(keys::view(instance)),
        "Text" => views.extend(lines::view(instance)),
        _ => {}
    }
    views
}

/// Whether a view, or another field, says all that this field does.
pub(super) fn stand_for(owner: Instance<'_>, field: &str) -> bool {
    match (owner.layout().name(), field) {
        ("FCurve", "bezt") => true,
        ("ActionChannelBag", "fcurve_array_num" | "group_array_num") => true,
        ("FCurve", "totvert") => !owner.has_pointer("fpt"),
        ("Text", "lines" | "nlines") => lines::view(owner).is_some(),
        // The two sockets of a link tell its nodes, and the links tell what a socket is linked to.
        ("bNodeLink", "fromnode" | "tonode") | ("bNodeSocket", "link") => true,
        // A group's list is a stretch of the action's, and each curve names its group.
        ("bActionGroup", "channels") => owner
            .follow("channels.first")
            .is_none_or(|first| first.layout().name() == "FCurve"),
        (struct_name, _) => {
            properties::are_stored_in(struct_name, field)
                || attributes::are_stored_in(struct_name, field)
        }
    }
}

/// Whether the order of a list says nothing. Blender sorts nodes when one is selected.
pub(super) fn is_unordered(struct_name: &str, field: &str) -> bool {
    matches!(
        (struct_name, field),
        ("bNodeTree", "nodes" | "links") | ("ViewLayer", "object_bases")
    )
}
