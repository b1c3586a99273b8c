//! Which UV map and which colours a mesh renders with, and which are active.
//!
//! Newer files name them. Older ones flag a layer, or hold its index among those of its type.

use std::borrow::Cow;

use b3dump_core::Node;

use super::attribute::{Attribute, word};
use super::types::{BYTE_COLOR, Domain, FLOAT_COLOR, FLOAT2};
use crate::data::Instance;

pub(super) struct Choice {
    view: &'static str,
    /// The field of `Mesh` that has the name.
    pub(super) field: &'static str,
    /// The field of `CustomDataLayer` that has the index.
    index: &'static str,
    /// For colours, the bit in `CustomDataLayer.flag`.
    color_flag: Option<i64>,
}

pub(super) const CHOICES: [Choice; 4] = [
    Choice {
        view: "render_uv_map",
        field: "default_uv_map_attribute",
        index: "active_rnd",
        color_flag: None,
    },
    Choice {
        view: "active_uv_map",
        field: "active_uv_map_attribute",
        index: "active",
        color_flag: None,
    },
    Choice {
        view: "render_color",
        field: "default_color_attribute",
        index: "active_rnd",
        color_flag: Some(64),
    },
    Choice {
        view: "active_color",
        field: "active_color_attribute",
        index: "active",
        color_flag: Some(32),
    },
];

impl Choice {
    /// Its text is empty if the mesh has no such attribute.
    pub(super) fn node<'file>(
        &self,
        mesh: Instance<'file>,
        attributes: &[Attribute<'file>],
    ) -> Node<'file> {
        let name = self.name(mesh, attributes).unwrap_or_default();
        word(self.view, name, mesh.span())
    }

    fn name<'file>(
        &self,
        mesh: Instance<'file>,
        attributes: &[Attribute<'file>],
    ) -> Option<Cow<'file, str>> {
        let mut candidates = attributes.iter().filter(|attribute| self.fits(attribute));
        let first = candidates.clone().next()?;
        if let Some(name) = mesh.short_text(self.field) {
            return Some(name);
        }
        if let Some(flag) = self.color_flag {
            if mesh.layout().field(self.field).is_some() {
                return None;
            }
            let is_flagged = |header: Instance<'_>| header.has_bits("flag", flag);
            let mut all = candidates.clone();
            if let Some(flagged) = all.find(|color| color.header.is_some_and(is_flagged)) {
                return Some(flagged.name.clone());
            }
        }
        let index = first.header.and_then(|header| header.int(self.index));
        let chosen = candidates.nth(usize::try_from(index.unwrap_or(0)).unwrap_or(0));
        Some(chosen.unwrap_or(first).name.clone())
    }

    fn fits(&self, attribute: &Attribute<'_>) -> bool {
        let data_type = attribute.array.data_type;
        match (self.color_flag, attribute.domain) {
            (None, Domain::Corner) => data_type == FLOAT2 && !attribute.name.starts_with('.'),
            (Some(_), Domain::Vertex | Domain::Corner) => {
                data_type == BYTE_COLOR || data_type == FLOAT_COLOR
            }
            _ => false,
        }
    }
}
