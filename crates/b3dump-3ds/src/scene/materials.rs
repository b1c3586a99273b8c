//! Materials. Only those that faces use are made, and only their textures read.

use b3dump_core::scalar::{F32, I16, U16};
use b3dump_core::scene::{self, Alpha, SceneFiles, Texture, TextureSource, Wrap, linear_from_srgb};
use b3dump_core::{Limits, Source, Surface};
use foldhash::{HashMap, HashMapExt};
use glam::{Affine2, Vec2, Vec3};

use crate::chunk::Chunk;
use crate::file::Scene;
use crate::material::Material;
use crate::records::{MIRROR, NO_TILE};
use crate::{dependencies, id};

/// A material, and what it asks of vertices.
#[derive(Clone, Copy, Default)]
pub(super) struct Look {
    pub(super) material: Option<usize>,
    /// From stored texture coordinates to the image, with v going up in both.
    pub(super) uv_transform: Affine2,
}

/// The materials and textures of a scene, as they are asked for.
pub(super) struct Palette<'files, 'data> {
    pub(super) materials: Vec<scene::Material>,
    pub(super) textures: Vec<Texture>,
    file: Scene<'data>,
    files: &'files dyn SceneFiles,
    stored: HashMap<&'data [u8], Material<'data>>,
    looks: HashMap<&'data [u8], Look>,
    texture_of_name: HashMap<(&'data [u8], Wrap), usize>,
}

/// A stored name as text. It is cut, since it may be copied many times.
pub(super) fn name(source: Source<'_>, stored: &[u8]) -> String {
    let kept = stored.get(..Limits::NAME_LENGTH).unwrap_or(stored);
    source.text(kept).into_owned()
}

impl<'files, 'data> Palette<'files, 'data> {
    pub(super) fn new(file: &Scene<'data>, files: &'files dyn SceneFiles) -> Self {
        Self {
            materials: Vec::new(),
            textures: Vec::new(),
            file: *file,
            files,
            stored: file.materials().map(|it| (it.name, it)).collect(),
            looks: HashMap::new(),
            texture_of_name: HashMap::new(),
        }
    }

    /// The look of the material called `stored_name`. It is plain if the file has no such material.
    pub(super) fn look(&mut self, stored_name: &'data [u8]) -> Look {
        if let Some(look) = self.looks.get(stored_name) {
            return *look;
        }
        let mut look = Look {
            material: Some(self.materials.len()),
            uv_transform: Affine2::IDENTITY,
        };
        let mut material = scene::Material::new(name(self.file.source, stored_name));
        let stored = self.stored.get(stored_name).copied();
        let diffuse = stored.and_then(|it| it.diffuse()).unwrap_or(Surface::PLAIN);
        let mut colour = diffuse;
        let mut opacity = 1.0;

        if let Some(Material { chunk, .. }) = stored {
            opacity -= chunk.child(id::TRANSPARENCY).and_then(share).unwrap_or(0.0);
            material.alpha = alpha(chunk, opacity);
            material.is_two_sided = chunk.child(id::TWO_SIDED).is_some();
            material.is_unlit = chunk.child(id::SELF_ILLUMINATION).and_then(share) == Some(1.0);

            if let Some(map) = chunk.child(id::TEXTURE_MAP)
                && let Some(file_name) = file_name(map)
            {
                material.texture = Some(self.texture(file_name, wrap(map)));
                look.uv_transform = uv_transform(map);
                // A map takes the place of the diffuse colour, as far as its strength goes.
                let strength = share(map).unwrap_or(1.0);
                colour = Vec3::from(diffuse).lerp(Vec3::ONE, strength).into();
                material.color_without_texture = Some(diffuse.map(linear_from_srgb));
            }
        }
        let [red, green, blue] = colour.map(linear_from_srgb);
        material.base_color = [red, green, blue, opacity];
        self.materials.push(material);
        self.looks.insert(stored_name, look);
        look
    }

    fn texture(&mut self, file_name: &'data [u8], wrap: Wrap) -> usize {
        let entry = self.texture_of_name.entry((file_name, wrap));
        *entry.or_insert_with(|| {
            let needed = dependencies::diffuse_map(&self.file, file_name);
            let source = match self.files.read(&needed, None) {
                Some(file) => TextureSource::File(file),
                None => TextureSource::Missing,
            };
            let mut texture = Texture::new(needed.path.to_string(), source);
            texture.stored_path = Some(texture.name.clone());
            texture.wrap = [wrap; 2];
            self.textures.push(texture);
            self.textures.len() - 1
        })
    }
}

fn alpha(material: Chunk<'_>, opacity: f32) -> Alpha {
    let picture = |id| material.child(id).and_then(file_name);
    // Leaves and fences use one picture for both maps, and its alpha for their outline.
    let has_outline = picture(id::OPACITY_MAP)
        .zip(picture(id::TEXTURE_MAP))
        .is_some_and(|(opacity, colour)| opacity.eq_ignore_ascii_case(colour));
    if material.child(id::ADDITIVE).is_some() && opacity < 1.0 {
        // It is a kind of transparency, so it does nothing to an opaque material.
        Alpha::Add
    } else if opacity < 1.0 || has_outline {
        Alpha::Blend
    } else {
        Alpha::Opaque
    }
}

/// The picture of a map. Of several, lib3ds keeps the last.
fn file_name(map: Chunk<'_>) -> Option<&[u8]> {
    let names = map
        .children()
        .with_id(id::MAP_FILE_NAME)
        .map(|it| it.text());
    names.filter(|name| !name.is_empty()).last()
}

/// The percentage within `parent`, from 0 to 1.
fn share(parent: Chunk<'_>) -> Option<f32> {
    let share = match parent.child(id::PERCENTAGE) {
        Some(whole) => f32::from(whole.record::<I16>()?.get()) / 100.0,
        // Programs disagree on whether a float goes up to 1 or to 100.
        None => match float(parent, id::FLOAT_PERCENTAGE)? {
            percent if percent > 1.0 => percent / 100.0,
            share => share,
        },
    };
    Some(share.clamp(0.0, 1.0))
}

fn float(parent: Chunk<'_>, id: u16) -> Option<f32> {
    let number = parent.child(id)?.record::<F32>()?.get();
    number.is_finite().then_some(number)
}

fn wrap(map: Chunk<'_>) -> Wrap {
    let tiling = map.child(id::TILING).and_then(|it| it.record::<U16>());
    let flags = tiling.map_or(0, |flags| u32::from(flags.get()));
    if flags & NO_TILE != 0 {
        Wrap::Clamp
    } else if flags & MIRROR != 0 {
        Wrap::Mirror
    } else {
        Wrap::Repeat
    }
}

/// The picture is moved, turned about its middle, and repeated as often as its scale says.
fn uv_transform(map: Chunk<'_>) -> Affine2 {
    const MIDDLE: Vec2 = Vec2::splat(0.5);
    // Some exporters leave a scale at 0, which would show one pixel.
    let scale = |id| float(map, id).filter(|it| *it != 0.0).unwrap_or(1.0);
    let number = |id| float(map, id).unwrap_or(0.0);

    // The stored offset moves the picture right and down.
    let offset = Vec2::new(-number(id::U_OFFSET), number(id::V_OFFSET));
    Affine2::from_scale(Vec2::new(scale(id::U_SCALE), scale(id::V_SCALE)))
        * Affine2::from_angle_translation(number(id::MAP_ANGLE).to_radians(), MIDDLE)
        * Affine2::from_translation(offset - MIDDLE)
}
