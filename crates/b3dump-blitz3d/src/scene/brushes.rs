//! What triangles are painted with: their own brush, and that of their mesh over it.

use b3dump_core::scalar::floats;
use glam::{Vec2, Vec4};

use crate::brushes::{Brush, Texture};
use crate::records::{BLEND_DOT3, BLEND_REPLACE, CUBE_MAP, SECOND_UV_SET, SPHERE_MAP, has_flag};

/// The textures that Blitz3D lays over each other.
const MOST_LAYERS: usize = 8;

/// A texture of a brush.
#[derive(Clone, Copy)]
pub(super) struct Layer<'data> {
    /// Its index among the textures of the file.
    pub(super) id: usize,
    pub(super) texture: Texture<'data>,
}

/// One brush, or two combined.
#[derive(Clone, Copy)]
pub(super) struct Paint<'data> {
    pub(super) name: &'data [u8],
    /// Red, green and blue in sRGB, and the opacity.
    pub(super) colour: Vec4,
    pub(super) blend: i32,
    effects: u32,
    layers: [Option<Layer<'data>>; MOST_LAYERS],
}

impl<'data> Paint<'data> {
    pub(super) fn new(brush: &Brush<'data>, textures: &[Texture<'data>]) -> Self {
        let mut layers = [None; MOST_LAYERS];
        for (layer, id) in layers.iter_mut().zip(brush.texture_ids) {
            if let Ok(id) = usize::try_from(id.get())
                && let Some(&texture) = textures.get(id)
                && !texture.file.is_empty()
            {
                *layer = Some(Layer { id, texture });
            }
        }
        let settings = brush.settings;
        let colour = [settings.red, settings.green, settings.blue, settings.alpha];
        Self {
            name: brush.name,
            colour: floats(&colour).into(),
            blend: settings.blend.get(),
            effects: settings.fx.get().cast_unsigned(),
            layers,
        }
    }

    /// This brush of some triangles, as Blitz3D combines it with that of their mesh.
    pub(super) fn under(mut self, mesh: &Self) -> Self {
        self.colour *= mesh.colour;
        self.effects |= mesh.effects;
        if mesh.blend != BLEND_REPLACE {
            self.blend = mesh.blend;
        }
        for (layer, over) in self.layers.iter_mut().zip(mesh.layers) {
            *layer = over.or(*layer);
        }
        self
    }

    pub(super) fn has_effect(&self, effect: u32) -> bool {
        self.effects & effect != 0
    }

    /// The layer that gives the surface its colours. Lightmaps often come before it.
    pub(super) fn colour_layer(&self) -> Option<Layer<'data>> {
        self.pictures().min_by_key(Layer::uses_second_set)
    }

    pub(super) fn lightmap_layer(&self) -> Option<Layer<'data>> {
        let colour = self.colour_layer()?;
        self.pictures()
            .find(|layer| layer.uses_second_set() && layer.id != colour.id)
    }

    /// The layers, without reflections and bump maps.
    fn pictures(&self) -> impl Iterator<Item = Layer<'data>> {
        self.layers.into_iter().flatten().filter(|layer| {
            let is_bump_map = layer.texture.settings.blend.get() == BLEND_DOT3;
            !is_bump_map && !layer.has_flag(SPHERE_MAP | CUBE_MAP)
        })
    }
}

impl Layer<'_> {
    pub(super) fn has_flag(&self, flag: u32) -> bool {
        has_flag(&self.texture.settings.flags, flag)
    }

    pub(super) fn uses_second_set(&self) -> bool {
        self.has_flag(SECOND_UV_SET)
    }

    /// Where in the image a vertex's coordinates lead: they are turned, scaled and then moved.
    pub(super) fn place(&self, uv: Vec2) -> Vec2 {
        let settings = self.texture.settings;
        let turn = Vec2::from_angle(-settings.rotation.get());
        let scale = Vec2::new(settings.x_scale.get(), settings.y_scale.get());
        let offset = Vec2::new(settings.x_pos.get(), settings.y_pos.get());
        turn.rotate(uv) * scale + offset
    }
}
