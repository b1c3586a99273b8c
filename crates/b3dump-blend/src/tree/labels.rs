//! What tells a struct from the others in its list or array.

use std::borrow::Cow;

use crate::data::{Instance, without_code};

pub(super) fn of(instance: Instance<'_>) -> Option<Cow<'_, str>> {
    let layout = instance.layout();
    // Blender's structs inherit by starting with their base.
    let base = layout.fields().first()?.type_name();
    match layout.name() {
        // These only link an ID into a list, so they go by its name.
        "CollectionObject" | "GroupObject" => instance.follow("ob")?.name(),
        "Base" => instance.follow("object")?.name(),
        "CollectionChild" | "LayerCollection" => instance.follow("collection")?.name(),
        // A vector property has one curve for each component.
        "FCurve" => {
            let property = instance.short_text("rna_path")?;
            let component = instance.int("array_index")?;
            Some(format!("{property}/{component}").into())
        }
        // Several sockets of a node may have one name, but old files have no identifier.
        "bNodeSocket" => match instance.short_text("identifier") {
            None => instance.short_text("name"),
            identifier => identifier,
        },
        "bNodeLink" => {
            let from = link_end(instance, "fromnode.name", "fromsock.name")?;
            let to = link_end(instance, "tonode.name", "tosock.name")?;
            Some(format!("{from} -> {to}").into())
        }
        // A strip is no ID, but its name starts with a code all the same.
        "Sequence" => instance.short_text("name").map(without_code),
        _ => match base {
            "ID" => instance.name(),
            "ModifierData" | "GpencilModifierData" => instance.short_text("modifier.name"),
            _ => instance.short_text("name"),
        },
    }
}

fn link_end(link: Instance<'_>, node: &str, socket: &str) -> Option<String> {
    let node = link.short_text(node)?;
    Some(match link.short_text(socket) {
        Some(socket) => format!("{node}.{socket}"),
        None => node.into(),
    })
}
