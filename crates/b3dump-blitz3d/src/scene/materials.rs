//! Brushes as materials. Only those that triangles use are made, and only their textures read.

use b3dump_core::scene::{
    Alpha, Material, SceneFiles, Texture, TextureSource, Wrap, linear_from_srgb,
};
use foldhash::{HashMap, HashMapExt};
use glam::Vec4;

use super::brushes::{Layer, Paint};
use super::stored::name;
use crate::brushes::{self, Brush};
use crate::file::Model;
use crate::records::{
    ALPHA_TEXTURE, BLEND_ADD, CLAMP_U, CLAMP_V, FLAT_SHADED, FULL_BRIGHT, MASKED, TWO_SIDED,
    VERTEX_ALPHA, VERTEX_COLOURS,
};
use crate::{dependencies, loaders};

/// The pixels that a masked texture leaves out.
const MASK_COLOUR: [u8; 3] = [0; 3];
const MASK_THRESHOLD: f32 = 0.5;

/// All that decides how some triangles look.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Painting {
    pub(super) mesh_brush: i32,
    pub(super) own_brush: i32,
    pub(super) has_vertex_colours: bool,
}

/// A material, and what it asks of vertices.
#[derive(Clone, Copy, Default)]
pub(super) struct Look<'data> {
    pub(super) material: Option<usize>,
    pub(super) colour_layer: Option<Layer<'data>>,
    pub(super) lightmap_layer: Option<Layer<'data>>,
    pub(super) lightmap: Option<usize>,
    pub(super) shows_vertex_colours: bool,
    pub(super) is_flat: bool,
}

/// The materials and textures of a scene, as they are asked for.
pub(super) struct Palette<'files, 'data> {
    pub(super) materials: Vec<Material>,
    pub(super) textures: Vec<Texture>,
    model: Model<'data>,
    files: &'files dyn SceneFiles,
    stored_brushes: Vec<Brush<'data>>,
    stored_textures: Vec<brushes::Texture<'data>>,
    looks: HashMap<Painting, Look<'data>>,
    texture_of_id: HashMap<usize, usize>,
}

impl<'files, 'data> Palette<'files, 'data> {
    pub(super) fn new(model: &Model<'data>, files: &'files dyn SceneFiles) -> Self {
        Self {
            materials: Vec::new(),
            textures: Vec::new(),
            model: *model,
            files,
            stored_brushes: model.brushes().collect(),
            stored_textures: model.textures().collect(),
            looks: HashMap::new(),
            texture_of_id: HashMap::new(),
        }
    }

    pub(super) fn look(&mut self, painting: Painting) -> Look<'data> {
        if let Some(look) = self.looks.get(&painting) {
            return *look;
        }
        let look = self.new_look(painting);
        self.looks.insert(painting, look);
        look
    }

    fn new_look(&mut self, painting: Painting) -> Look<'data> {
        let loader = loaders::of(&self.model.options);
        let own = self.paint(painting.own_brush);
        let paint = match (own, self.paint(painting.mesh_brush)) {
            (Some(own), Some(mesh)) if loader.combines_brushes => own.under(&mesh),
            (Some(paint), _) | (None, Some(paint)) => paint,
            (None, None) => {
                return Look {
                    shows_vertex_colours: painting.has_vertex_colours,
                    ..Look::default()
                };
            }
        };
        let shows_vertex_colours = painting.has_vertex_colours
            && (paint.has_effect(VERTEX_COLOURS) || loader.always_shows_vertex_colours);
        let colour_layer = paint.colour_layer();
        let lightmap_layer = paint.lightmap_layer();

        let mut material = Material::new(name(self.model.source, paint.name));
        material.base_color = linear(paint.colour);
        if shows_vertex_colours {
            // They take the place of the brush's colour.
            material.base_color = linear(Vec4::ONE.with_w(paint.colour.w));
        }
        material.texture = colour_layer.map(|layer| self.texture(layer));
        material.alpha = alpha(&paint);
        material.is_two_sided = paint.has_effect(TWO_SIDED);
        material.is_unlit = paint.has_effect(FULL_BRIGHT);
        let index = self.materials.len();
        self.materials.push(material);

        Look {
            material: Some(index),
            colour_layer,
            lightmap_layer,
            lightmap: lightmap_layer.map(|layer| self.texture(layer)),
            shows_vertex_colours,
            is_flat: paint.has_effect(FLAT_SHADED),
        }
    }

    fn paint(&self, brush_id: i32) -> Option<Paint<'data>> {
        let brush = self.stored_brushes.get(usize::try_from(brush_id).ok()?)?;
        Some(Paint::new(brush, &self.stored_textures))
    }

    fn texture(&mut self, layer: Layer<'data>) -> usize {
        *self.texture_of_id.entry(layer.id).or_insert_with(|| {
            self.textures.push(texture(&self.model, self.files, layer));
            self.textures.len() - 1
        })
    }
}

/// A stored colour and opacity as a scene has them.
pub(super) fn linear(colour: Vec4) -> [f32; 4] {
    let [red, green, blue] = colour.truncate().to_array().map(linear_from_srgb);
    let opacity = if colour.w < 1.0 {
        colour.w.max(0.0)
    } else {
        1.0
    };
    [red, green, blue, opacity]
}

fn alpha(paint: &Paint<'_>) -> Alpha {
    let has_flag = |flag| paint.colour_layer().is_some_and(|it| it.has_flag(flag));
    if paint.blend == BLEND_ADD {
        Alpha::Add
    } else if paint.colour.w < 1.0 || paint.has_effect(VERTEX_ALPHA) {
        Alpha::Blend
    } else if has_flag(MASKED) {
        Alpha::Cutout(MASK_THRESHOLD)
    } else if has_flag(ALPHA_TEXTURE) {
        Alpha::Blend
    } else {
        Alpha::Opaque
    }
}

fn texture(model: &Model<'_>, files: &dyn SceneFiles, layer: Layer<'_>) -> Texture {
    let needed = dependencies::picture(model, layer.texture.file);
    let source = match files.read(&needed, None) {
        Some(file) => TextureSource::File(file),
        None => TextureSource::Missing,
    };
    let base_name = needed.path.rsplit(['/', '\\']).next().unwrap_or_default();
    let mut texture = Texture::new(base_name, source);
    texture.stored_path = Some(needed.path.to_string());
    for (wrap, flag) in texture.wrap.iter_mut().zip([CLAMP_U, CLAMP_V]) {
        if layer.has_flag(flag) {
            *wrap = Wrap::Clamp;
        }
    }
    if layer.has_flag(MASKED) {
        texture.transparent_color = Some(MASK_COLOUR);
    }
    texture
}
