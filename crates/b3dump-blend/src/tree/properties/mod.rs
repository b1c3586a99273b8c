//! Custom properties, each with its own type.
//!
//! A struct points at a group, whose list holds the properties. Since 5.0 there is a second group,
//! of system properties, for those that add-ons define. Before, they were in the first. So the
//! view `properties` has both, and a selector is the same in every version.

mod nesting;
mod settings;
mod values;

use b3dump_core::{Elements, Node, Role};
use foldhash::HashSet;

use self::nesting::Nesting;
use super::links::Links;
use crate::data::Instance;

/// 4.5 writes system properties too, but only as a copy of the others.
const FIRST_WITH_SYSTEM_PROPERTIES: u32 = 500;
/// Two groups are merged only up to this size, as that is done for each struct that points at them.
const MOST_MERGED: usize = 256;

/// The fields that point at a struct's own group and at its system group.
fn group_fields(instance: Instance<'_>) -> Option<[&'static str; 2]> {
    let layout = instance.layout();
    match layout.name() {
        "NodesModifierData" => Some(["settings.properties", "settings.system_properties"]),
        // The placeholder of a linked ID has none, and the `ID` within an ID leaves them to that.
        "ID" | "NodesModifierSettings" => None,
        _ if layout.fields().first()?.type_name() == "ID" => {
            Some(["id.properties", "id.system_properties"])
        }
        name => Some([own_field(name)?, "system_properties"]),
    }
}

fn own_field(struct_name: &str) -> Option<&'static str> {
    match struct_name {
        "Bone" | "BoneCollection" | "Sequence" | "TimeMarker" | "bNode" | "bPoseChannel" => {
            Some("prop")
        }
        "ViewLayer" => Some("id_properties"),
        "ID" | "NodesModifierSettings" => Some("properties"),
        _ => None,
    }
}

/// Whether the views show what is behind this field.
pub(super) fn are_stored_in(struct_name: &str, field: &str) -> bool {
    own_field(struct_name).is_some_and(|own| field == own || field == "system_properties")
}

/// The views of the properties of `owner`, if it is a struct that can have any.
pub(super) fn views<L: Links>(owner: Instance<'_>) -> Vec<Node<'_>> {
    let Some([own_field, system_field]) = group_fields(owner) else {
        return Vec::new();
    };
    let own = owner.follow(own_field);
    let has_system = owner.scope.header.version >= FIRST_WITH_SYSTEM_PROPERTIES;
    let system = owner.follow(system_field).filter(|_| has_system);
    let view = |name| {
        Node::new(name, "properties", owner.span_of(own_field))
            .with_role(Role::View)
            .holding_pointers(true)
            .unordered()
    };

    let (shown, shadowed) = match (own, system) {
        (Some(own), Some(system)) => merged::<L>(own, system),
        (Some(only), None) | (None, Some(only)) => {
            (values::members::<L>(only, Nesting::default()), none())
        }
        (None, None) => (none(), none()),
    };
    let groups = [own, system];
    let mut views = vec![
        view("properties").with_elements(shown),
        view("property_settings").with_fields(move || settings::of::<L>(groups)),
    ];
    if has_system {
        views.push(view("shadowed_properties").with_elements(shadowed));
    }
    views
}

fn none<'file>() -> Elements<'file> {
    Elements::elsewhere(0, |_| None)
}

/// The properties of both groups, and apart from them the system ones whose name is taken.
fn merged<'file, L: Links>(
    own: Instance<'file>,
    system: Instance<'file>,
) -> (Elements<'file>, Elements<'file>) {
    let own_members = values::members::<L>(own, Nesting::default());
    let system_members = values::members::<L>(system, Nesting::default());
    if own_members.count().max(system_members.count()) > MOST_MERGED {
        return (own_members, system_members);
    }
    let mut shown: Vec<_> = own_members.iter().collect();
    let taken: HashSet<_> = shown.iter().map(Node::label).collect();
    let (shadowed, others): (Vec<_>, Vec<_>) = system_members
        .iter()
        .partition(|member| taken.contains(&member.label()));
    shown.extend(others);
    (listed(shown), listed(shadowed))
}

fn listed(nodes: Vec<Node<'_>>) -> Elements<'_> {
    Elements::elsewhere(nodes.len(), move |index| nodes.get(index).cloned())
}
