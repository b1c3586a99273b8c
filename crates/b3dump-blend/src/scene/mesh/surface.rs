//! What is painted on a mesh's faces: material slots, UVs and face images.

use b3dump_core::Span;
use foldhash::HashMap;
use glam::Vec2;

use super::Reader;
use super::layers::{Domain, Kind, Layer};
use super::topology::QUAD;
use super::values::{finite, first_named, rendered, unless_default};
use crate::scene::polygons::Polygons;

impl<'a> Reader<'a> {
    pub(super) fn read_surface(&self, polygons: &mut Polygons, wanted: Option<&str>) {
        polygons.face_slots = unless_default(self.face_slots());
        let Some(layer) = self.uv_layer(wanted) else {
            return;
        };
        polygons.uvs = self.uvs(layer);
        polygons.uv_map = layer.name.to_string();

        // Each UV map has its own images.
        if layer.domain == Domain::Quad {
            self.read_face_images(polygons, layer);
        } else {
            let mut layers = self.layers.of(Domain::Face, Kind::Struct("MTexPoly"));
            let first = layers.clone().next();
            if let Some(images) = layers.find(|images| images.name == layer.name).or(first) {
                self.read_face_images(polygons, images);
            }
        }
    }

    fn face_slots(&self) -> Vec<u16> {
        let faces = &self.kept.faces;
        // Blender takes a negative index for the first slot.
        match self.layers.named(Domain::Face, Kind::Int, "material_index") {
            Some(layer) => {
                let slot = |[index]: [u32; 1]| index.cast_signed().clamp(0, i16::MAX.into()) as u16;
                faces.read(Some(layer.numbers::<i32, 1>()), self, slot)
            }
            None => {
                let slot = |[index]: [u32; 1]| (index as i16).max(0).cast_unsigned();
                faces.read(self.face_field("mat_nr"), self, slot)
            }
        }
    }

    fn uv_layer(&self, wanted: Option<&str>) -> Option<&Layer<'a>> {
        let has_quads = self.kept.has_quads;
        let maps = self.layers.iter().filter(move |layer| {
            match (layer.domain, layer.kind) {
                (Domain::Quad, Kind::Struct("MTFace" | "TFace")) => has_quads,
                (Domain::Corner, Kind::Struct("MLoopUV")) => !has_quads,
                // Names with a dot are Blender's own.
                (Domain::Corner, Kind::Float2) => !has_quads && !layer.name.starts_with('.'),
                _ => false,
            }
        });
        let default = self.mesh.short_text("default_uv_map_attribute");
        first_named(maps.clone(), [wanted, default.as_deref()]).or_else(|| rendered(maps))
    }

    fn uvs(&self, layer: &Layer<'_>) -> Vec<Vec2> {
        let corners = &self.kept.corners;
        let uv = |[u, v]: [u32; 2]| Vec2::new(finite(u), finite(v));
        if layer.kind == Kind::Float2 {
            return corners.read(Some(layer.numbers::<f32, 2>()), self, uv);
        }
        match layer.field("uv") {
            Some(column) if layer.domain == Domain::Quad => {
                let quads = column.values(self.kept.faces.stored, |bits: [u32; 2 * QUAD]| bits);
                let (pairs, _) = quads.as_flattened().as_chunks();
                corners.complete(pairs.iter().copied().map(uv).collect(), self)
            }
            column => corners.read(column, self, uv),
        }
    }

    fn read_face_images(&self, polygons: &mut Polygons, layer: &Layer<'_>) {
        let Some(layout) = layer.layout() else { return };
        let Some(field) = layout.field("tpage") else {
            return;
        };
        let pointer = Span::new(field.offset(), field.size());
        let endian = layer.block.scope.header.endian;

        let mut addresses = vec![0];
        let mut indices: HashMap<u64, u16> = HashMap::from_iter([(0, 0)]);
        let mut images = Vec::new();
        let faces = layer.block.data().chunks_exact(layout.size());
        for face in faces.take(self.kept.faces.stored) {
            let address = endian.unsigned(pointer.slice(face));
            let index = indices.entry(address).or_insert_with(|| {
                let Ok(index) = u16::try_from(addresses.len()) else {
                    return 0;
                };
                addresses.push(address);
                index
            });
            images.push(*index);
        }
        if addresses.len() > 1 {
            polygons.face_images = self.kept.faces.complete(images, self);
            polygons.face_image_addresses = addresses;
        }
    }
}
