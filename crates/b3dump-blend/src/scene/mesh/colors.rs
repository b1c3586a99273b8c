//! The colours of a mesh's corners.

use std::sync::LazyLock;

use b3dump_core::Span;
use glam::Vec4;

use super::Reader;
use super::layers::{Domain, Kind, Layer};
use super::topology::QUAD;
use super::values::{finite, first_named, rendered};
use crate::scene::polygons::{Polygons, item};

/// In `CustomDataLayer.flag`, from 3.2 to 3.4.
const CD_FLAG_COLOR_RENDER: i64 = 1 << 6;

/// Before 2.80, painting left the fourth byte of a colour as it was, which is often 0.
const FIRST_WITH_ALPHA: u32 = 280;

/// The linear value of each sRGB byte.
static LINEAR: LazyLock<[f32; 256]> = LazyLock::new(|| {
    std::array::from_fn(|byte| {
        let value = byte as f32 / 255.0;
        if value <= 0.04045 {
            value / 12.92
        } else {
            ((value + 0.055) / 1.055).powf(2.4)
        }
    })
});

impl<'a> Reader<'a> {
    pub(super) fn read_colors(&self, polygons: &mut Polygons, wanted: Option<&str>) {
        if let Some(layer) = self.color_layer(wanted) {
            polygons.colors = self.colors(polygons, layer);
            polygons.color_attribute = layer.name.to_string();
        }
    }

    fn colors(&self, polygons: &Polygons, layer: &Layer<'a>) -> Vec<Vec4> {
        match layer.kind {
            Kind::FloatColor => {
                let column = layer.numbers::<f32, 4>();
                let color = |bits: [u32; 4]| Vec4::from_array(bits.map(finite));
                self.corner_values(polygons, layer.domain, column, color)
            }
            Kind::ByteColor => {
                let has_alpha = self.version >= FIRST_WITH_ALPHA;
                let color = |[red, green, blue, alpha]: [u32; 4]| {
                    let alpha = if has_alpha { alpha as f32 / 255.0 } else { 1.0 };
                    linear(red, green, blue, alpha)
                };
                self.corner_values(polygons, layer.domain, layer.numbers::<u8, 4>(), color)
            }
            Kind::Struct("TFace") => self.texture_face_colors(layer),
            _ => self.corner_values(polygons, layer.domain, layer.numbers::<u8, 4>(), reversed),
        }
    }

    fn color_layer(&self, wanted: Option<&str>) -> Option<&Layer<'a>> {
        let has_quads = self.kept.has_quads;
        let layers = self
            .layers
            .iter()
            .filter(move |layer| match (layer.domain, layer.kind) {
                (Domain::Quad, Kind::Struct("MCol" | "TFace")) => has_quads,
                (Domain::Vertex | Domain::Corner, Kind::ByteColor | Kind::FloatColor) => !has_quads,
                _ => false,
            });
        let first = layers.clone().next()?;
        let default = self.mesh.short_text("default_color_attribute");
        if let Some(layer) = first_named(layers.clone(), [wanted, default.as_deref()]) {
            return Some(layer);
        }
        let is_marked = |layer: &&Layer<'_>| {
            let header = layer.header;
            header.is_some_and(|header| header.has_bits("flag", CD_FLAG_COLOR_RENDER))
        };
        if let Some(marked) = layers.clone().find(is_marked) {
            return Some(marked);
        }
        rendered(layers.filter(|layer| layer.domain == first.domain && layer.kind == first.kind))
    }

    /// `TFace.col` is declared as ints, but holds the bytes of four `MCol`s in any byte order.
    fn texture_face_colors(&self, layer: &Layer<'_>) -> Vec<Vec4> {
        let Some(layout) = layer.layout() else {
            return Vec::new();
        };
        let Some(field) = layout.field("col") else {
            return Vec::new();
        };
        let place = Span::new(field.offset(), QUAD * size_of::<u32>());
        let mut colors = Vec::new();
        let faces = layer.block.data().chunks_exact(layout.size());
        for face in faces.take(self.kept.faces.stored) {
            let (corners, _) = place.slice(face).as_chunks::<4>();
            colors.extend(corners.iter().map(|bytes| reversed(bytes.map(u32::from))));
        }
        self.kept.corners.complete(colors, self)
    }
}

/// An `MCol`.
fn reversed([_, blue, green, red]: [u32; 4]) -> Vec4 {
    linear(red, green, blue, 1.0)
}

fn linear(red: u32, green: u32, blue: u32, alpha: f32) -> Vec4 {
    let table = LINEAR.as_slice();
    let channel = |byte: u32| item(table, byte as usize);
    Vec4::new(channel(red), channel(green), channel(blue), alpha)
}
