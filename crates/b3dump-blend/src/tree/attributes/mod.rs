//! Meshes, point clouds and curves by their attributes, however their Blender stored those.
//!
//! `diff` compares these views in place of the storage, so together they must cover all of it. What
//! is no attribute, weight or offset goes into `other_layers`.

mod array;
mod attribute;
mod choices;
mod contents;
mod faces;
mod layers;
mod structs;
mod types;
mod weights;

use b3dump_core::{Elements, Node, Role, Span};

use self::attribute::Attribute;
use self::choices::CHOICES;
use self::contents::{Contents, Target};
use crate::data::Instance;

/// The fields of `Mesh`, besides its layers, that the views stand for.
const MESH_STORAGE: [&str; 15] = [
    "mvert",
    "medge",
    "mface",
    "mpoly",
    "mloop",
    "dvert",
    "tface",
    "mtface",
    "mcol",
    "mtpoly",
    "mloopuv",
    "mloopcol",
    "poly_offset_indices",
    "totface",
    "cd_flag",
];

/// The views of `owner`. Most structs have none. `target` makes what a pointer leads to.
pub(super) fn views<'file>(owner: Instance<'file>, target: Target) -> Vec<Node<'file>> {
    if layers::stores(owner.layout().name()).is_empty() {
        return Vec::new();
    }
    let layers = layers::of(owner);
    let contents = Contents::new(owner, &layers, target);
    let mut of_mesh = Vec::new();
    if owner.layout().name() == "Mesh" {
        of_mesh.push(faces::offsets(owner, &layers, &contents.quads));
        for choice in &CHOICES {
            of_mesh.push(choice.node(owner, &contents.attributes));
        }
    }
    let attributes = contents.attributes;
    let mut views = vec![list("attributes", owner, attributes, Attribute::node)];
    views.extend(contents.weights);
    views.extend(of_mesh);
    views.push(list("other_layers", owner, contents.others, Node::clone));
    let as_view = |view: Node<'file>| view.with_role(Role::View);
    views.into_iter().map(as_view).collect()
}

/// Whether the views of the struct called `owner` stand for its field.
pub(super) fn are_stored_in(owner: &str, field: &str) -> bool {
    let stores = layers::stores(owner);
    if stores.is_empty() {
        return false;
    }
    let is_choice = CHOICES.iter().any(|choice| choice.field == field);
    field == "attribute_storage"
        || stores.iter().any(|store| store.layers == field)
        || (owner == "Mesh" && (is_choice || MESH_STORAGE.contains(&field)))
}

fn list<'file, T: 'file>(
    name: &'static str,
    owner: Instance<'file>,
    items: Vec<T>,
    node: fn(&T) -> Node<'file>,
) -> Node<'file> {
    let elements = Elements::elsewhere(items.len(), move |index| items.get(index).map(node));
    Node::new(name, "list", Span::new(owner.span().offset, 0))
        .holding_pointers(true)
        .with_elements(elements)
}
