//! From the textures of a map to materials, by way of the game's shaders.

use std::rc::Rc;

use b3dump_core::scene::{
    self, Material, Scene, SceneFiles, TextureSource, Wrap, linear_from_srgb,
};
use b3dump_core::{Budget, LimitExceeded, Limits, Span};
use foldhash::HashMap;

use super::tint;
use crate::dependencies::surfaces;
use crate::file::Map;
use crate::loaders::lookups;
use crate::records::Texture;
use crate::shaders::{ImageName, Look};

/// What the faces of one texture are drawn with.
pub(super) struct Finish {
    pub(super) material: Option<usize>,
    pub(super) look: Look,
    /// The scene's texture that the shader itself names as the lightmap.
    pub(super) own_lightmap: Option<usize>,
}

/// A texture's name, surface flags and contents. Compilers repeat a record.
type TextureKey<'map> = (&'map [u8], u32, u32);

pub(super) struct Materials<'map> {
    map: &'map Map<'map>,
    files: &'map dyn SceneFiles,
    /// `None` for what the engine doesn't draw.
    finishes: HashMap<TextureKey<'map>, Option<Rc<Finish>>>,
    /// The scene's texture for each image that was looked for, if it is there.
    images: HashMap<ImageName, Option<usize>>,
    work: Budget,
}

impl<'map> Materials<'map> {
    pub(super) fn new(map: &'map Map<'map>, files: &'map dyn SceneFiles) -> Self {
        Self {
            map,
            files,
            finishes: HashMap::default(),
            images: HashMap::default(),
            work: map.options.limits.work_budget(map.source.bytes().len()),
        }
    }

    /// `None` if faces of this texture are not drawn. Those of no texture at all are.
    pub(super) fn finish(
        &mut self,
        scene: &mut Scene,
        texture: Option<&'map Texture>,
    ) -> Result<Option<Rc<Finish>>, LimitExceeded> {
        let Some(texture) = texture else {
            return Ok(Some(Rc::new(Finish {
                material: None,
                look: Look::of_image(""),
                own_lightmap: None,
            })));
        };
        let name = texture.name.bytes();
        let key = (name, texture.flags.get(), texture.contents.get());
        if let Some(known) = self.finishes.get(&key) {
            return Ok(known.clone());
        }
        let look = self.look(texture)?;
        let finish = look.map(|look| Rc::new(self.add(scene, texture, look)));
        self.finishes.insert(key, finish.clone());
        Ok(finish)
    }

    fn look(&mut self, texture: &'map Texture) -> Result<Option<Look>, LimitExceeded> {
        let map = self.map;
        if map.has_flag(texture, "nodraw") {
            return Ok(None);
        }
        let name = texture.name.bytes();
        let needed = surfaces::shader(map, name);
        let Some(text) = needed.and_then(|needed| self.files.definition(&needed)) else {
            let mut look = Look::of_image(&map.text(name));
            // Only its shader could tell whether this fog has a surface to draw.
            look.is_sky = map.has_flag(texture, "fog");
            return Ok(Some(look));
        };
        // Names that differ in letter case or extension all lead to one definition.
        let steps = text.len().saturating_mul(Limits::WORK_PER_NODE);
        self.work.spend(steps)?;
        Ok(Look::of_shader(&text, map.engine()))
    }

    fn add(&mut self, scene: &mut Scene, texture: &'map Texture, look: Look) -> Finish {
        let mut material = Material::new(self.map.text(texture.name.bytes()));
        let [red, green, blue] = look.color.map(linear_from_srgb);
        material.base_color = [red, green, blue, look.opacity];
        material.texture = self.first_image(scene, &look.images);
        if material.texture.is_some() {
            let tint = tint::of(self.map, texture);
            material.color_without_texture = Some(tint.map(linear_from_srgb));
        }
        material.alpha = look.alpha;
        material.is_two_sided = look.is_two_sided;
        material.is_unlit = look.is_unlit();
        material.is_backdrop = look.is_sky || self.map.has_flag(texture, "sky");
        scene.materials.push(material);

        let own_lightmap = look.own_lightmap.as_ref();
        Finish {
            material: Some(scene.materials.len() - 1),
            own_lightmap: own_lightmap.and_then(|image| self.image(scene, image)),
            look,
        }
    }

    /// The first of `images` that is there. If none is, the best of them as a missing texture.
    fn first_image(&mut self, scene: &mut Scene, images: &[ImageName]) -> Option<usize> {
        if let Some(found) = images.iter().find_map(|image| self.image(scene, image)) {
            return Some(found);
        }
        Some(add_texture(scene, images.first()?, TextureSource::Missing))
    }

    fn image(&mut self, scene: &mut Scene, image: &ImageName) -> Option<usize> {
        if let Some(known) = self.images.get(image) {
            return *known;
        }
        let needed = lookups::image(self.map.engine(), &image.name, Span::default());
        let file = self.files.read(&needed, None);
        let texture = file.map(|file| add_texture(scene, image, TextureSource::File(file)));
        self.images.insert(image.clone(), texture);
        texture
    }
}

fn add_texture(scene: &mut Scene, image: &ImageName, source: TextureSource) -> usize {
    let mut texture = scene::Texture::new(&image.name, source);
    texture.stored_path = Some(image.name.clone());
    if image.is_clamped {
        texture.wrap = [Wrap::Clamp; 2];
    }
    scene.textures.push(texture);
    scene.textures.len() - 1
}
