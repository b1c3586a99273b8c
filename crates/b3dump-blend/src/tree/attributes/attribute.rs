//! One attribute, what its name says of it, and its node.

use std::borrow::Cow;

use b3dump_core::{Node, Role, Span};

use super::array::Array;
use super::layers::Layer;
use super::types::Domain;
use crate::data::Instance;

/// Blender drops these when all their values are the default, and adds them when one isn't.
const OPTIONAL: [&str; 17] = [
    "material_index",
    "sharp_face",
    "sharp_edge",
    "uv_seam",
    "crease_vert",
    "crease_edge",
    "bevel_weight_vert",
    "bevel_weight_edge",
    "freestyle_edge",
    "freestyle_face",
    ".hide_vert",
    ".hide_edge",
    ".hide_poly",
    ".fgon_edge",
    ".sculpt_mask",
    "cyclic",
    "tilt",
];
/// So it is with these, which go on with the name of a UV map.
const OPTIONAL_PREFIXES: [&str; 2] = [".pn.", ".hide_uv."];
const SELECTION_PREFIXES: [&str; 5] = [".select_", ".selection", ".uv_select_", ".vs.", ".es."];

pub(super) struct Attribute<'file> {
    pub(super) name: Cow<'file, str>,
    pub(super) domain: Domain,
    pub(super) array: Array<'file>,
    /// The `CustomDataLayer` that it comes from, if any.
    pub(super) header: Option<Instance<'file>>,
    /// Whether to lack it is the same as to have only default values.
    pub(super) is_optional: bool,
}

impl<'file> Attribute<'file> {
    pub(super) fn new(
        name: Cow<'file, str>,
        domain: Domain,
        array: Array<'file>,
        layer: &Layer<'file>,
    ) -> Self {
        let is_optional = OPTIONAL.contains(&&*name) || starts_with_any(&name, &OPTIONAL_PREFIXES);
        Self {
            name,
            domain,
            array,
            header: layer.header,
            is_optional,
        }
    }

    /// Whether it only tells what is selected.
    pub(super) fn is_selection(&self) -> bool {
        starts_with_any(&self.name, &SELECTION_PREFIXES)
    }

    pub(super) fn node(&self) -> Node<'file> {
        let domain = self.domain;
        let data_type = self.array.data_type;
        let span = self.array.span();
        let role = if self.is_selection() {
            Role::Transient
        } else {
            Role::Content
        };
        let type_name = format!("{} on {}", data_type.name, domain.name());
        let node = Node::new("", type_name, span)
            .with_label(self.name.clone())
            .with_role(role)
            .with_gap_role(Role::Framing)
            .holding_pointers(self.array.depends_on_more())
            .with_fields(move || {
                [
                    word("domain", domain.name().into(), span),
                    word("data_type", data_type.name.into(), span),
                ]
            });
        let elements = self.array.clone().elements().called(domain.plural());
        let node = node.with_elements(elements);
        if self.is_optional && data_type.components == 1 {
            node.with_default_elements(self.array.default_elements().called(domain.plural()))
        } else {
            node
        }
    }
}

/// A node for a text that has no bytes of its own, at the start of `parent`.
pub(super) fn word<'file>(name: &'static str, text: Cow<'file, str>, parent: Span) -> Node<'file> {
    Node::new(name, "string", Span::new(parent.offset, 0))
        .with_value(text)
        .holding_pointers(true)
}

fn starts_with_any(name: &str, prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| name.starts_with(prefix))
}
