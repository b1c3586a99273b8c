//! From a section's settings and a face's colours to a material.

use std::collections::BTreeMap;

use b3dump_core::scene::{
    Alpha, Material, Scene, SceneFile, SceneFiles, Texture, TextureSource, Wrap, linear_from_srgb,
};
use b3dump_core::{Budget, Dependency, DependencyKind, Limits, Lookup, Span};

use super::Purpose;
use super::opacity::{self, Opacity};
use crate::file::Object;
use crate::mesh::{self, BlendMode, Face, MeshSection};
use crate::references;

/// The ambient light of a day in openBVE.
const DAYLIGHT: f32 = 160.0 / 255.0;
/// For pixels that are either opaque or not drawn.
const HALF_OPAQUE: f32 = 0.5;

/// What each face has for itself.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Paint {
    color: [u8; 4],
    emissive: [u8; 3],
    is_two_sided: bool,
}

impl Paint {
    pub(super) fn of(face: &Face, purpose: Purpose) -> Self {
        let is_shown = purpose == Purpose::Showing;
        let [emissive @ .., _] = face.emissive.filter(|_| is_shown).unwrap_or_default();
        Self {
            color: face.color,
            emissive,
            is_two_sided: face.is_two_sided && is_shown,
        }
    }

    /// Sets the colour. openBVE adds the emissive colour to the light that the face reflects, cuts
    /// the sum off at white, and multiplies the texture by it.
    fn apply(self, material: &mut Material) {
        let [red, green, blue, opacity] = self.color.map(fraction);
        let color = glam::Vec3::new(red, green, blue);
        let emissive = glam::Vec3::from(self.emissive.map(fraction));
        // Such a face is as bright in the shade as in the sun.
        let in_shade = emissive + color * DAYLIGHT;
        material.is_unlit = in_shade.max_element() >= color.max_element().max(f32::EPSILON);
        let shown = if material.is_unlit {
            in_shade
        } else {
            emissive + color
        };
        let [red, green, blue] = shown.to_array().map(linear_from_srgb);
        material.base_color = [red, green, blue, opacity];
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TextureKey<'object> {
    path: &'object str,
    transparent: Option<[u8; 3]>,
    /// Along u and along v.
    repeats: [bool; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct MaterialKey<'object> {
    paint: Paint,
    texture: Option<TextureKey<'object>>,
    is_additive: bool,
}

/// An image file that was looked for.
#[derive(Clone)]
struct Image {
    file: Option<SceneFile>,
    opacity: Opacity,
}

/// Makes each material and each texture once.
pub(super) struct Materials<'object> {
    files: &'object dyn SceneFiles,
    materials: BTreeMap<MaterialKey<'object>, usize>,
    textures: BTreeMap<TextureKey<'object>, usize>,
    images: BTreeMap<&'object str, Image>,
    /// Spent on the pixels that are looked at.
    work: Budget,
}

impl<'object> Materials<'object> {
    pub(super) fn new(object: &Object<'_>, files: &'object dyn SceneFiles) -> Self {
        Self {
            files,
            materials: BTreeMap::new(),
            textures: BTreeMap::new(),
            images: BTreeMap::new(),
            work: object.limits.work_budget(object.stored.len()),
        }
    }

    /// The scene's material for faces of `section` that have these texture coordinates.
    pub(super) fn get(
        &mut self,
        scene: &mut Scene,
        section: &'object MeshSection,
        paint: Paint,
        uvs: &[[f32; 2]],
    ) -> usize {
        let settings = &section.material;
        // Each colour of the section needs a copy of the path.
        let path = settings.daytime_texture.as_deref();
        let path = path.filter(|path| path.len() <= Limits::NAME_LENGTH);
        let key = MaterialKey {
            paint,
            texture: path.map(|path| TextureKey {
                path,
                transparent: settings.transparent,
                repeats: repeats(settings.wrap, uvs),
            }),
            is_additive: settings.blend == BlendMode::Additive,
        };
        if let Some(known) = self.materials.get(&key) {
            return *known;
        }
        let material = self.material(scene, key);
        self.materials.insert(key, scene.materials.len());
        scene.materials.push(material);
        scene.materials.len() - 1
    }

    fn material(&mut self, scene: &mut Scene, key: MaterialKey<'object>) -> Material {
        let mut material = Material::new("");
        key.paint.apply(&mut material);
        material.is_two_sided = key.paint.is_two_sided;

        let mut opacity = Opacity::Full;
        if let Some(texture) = key.texture {
            let image = self.image(texture.path);
            opacity = image.opacity;
            if texture.transparent.is_some() {
                opacity = opacity.max(Opacity::FullOrNone);
            }
            material.name = texture.path.to_owned();
            material.texture = Some(self.texture(scene, texture, image.file));
        }
        let [.., face_opacity] = key.paint.color;
        material.alpha = match opacity {
            _ if key.is_additive => Alpha::Add,
            _ if face_opacity < u8::MAX => Alpha::Blend,
            Opacity::Partial => Alpha::Blend,
            Opacity::FullOrNone => Alpha::Cutout(HALF_OPAQUE),
            Opacity::Full => Alpha::Opaque,
        };
        material
    }

    fn texture(
        &mut self,
        scene: &mut Scene,
        key: TextureKey<'object>,
        file: Option<SceneFile>,
    ) -> usize {
        *self.textures.entry(key).or_insert_with(|| {
            let source = file.map_or(TextureSource::Missing, TextureSource::File);
            let name = key.path.rsplit(['/', '\\']).next().unwrap_or(key.path);
            let mut texture = Texture::new(name, source);
            texture.stored_path = Some(key.path.to_owned());
            texture.transparent_color = key.transparent;
            texture.wrap = key
                .repeats
                .map(|repeats| if repeats { Wrap::Repeat } else { Wrap::Clamp });
            scene.textures.push(texture);
            scene.textures.len() - 1
        })
    }

    fn image(&mut self, path: &'object str) -> Image {
        let image = self.images.entry(path).or_insert_with(|| {
            let lookup = Lookup::Path(references::image(path));
            let needed = Dependency::new(path, DependencyKind::Image, Span::default(), lookup);
            let file = self.files.read(&needed, None);
            let opacity = match &file {
                Some(file) => opacity::of(&file.bytes, &mut self.work),
                None => Opacity::Full,
            };
            Image { file, opacity }
        });
        image.clone()
    }
}

/// Unless it is told, openBVE repeats a texture only along an axis where the faces go past its edge.
fn repeats(given: Option<[mesh::Wrap; 2]>, uvs: &[[f32; 2]]) -> [bool; 2] {
    if let Some(given) = given {
        return given.map(|wrap| wrap == mesh::Wrap::Repeat);
    }
    let is_outside = |coordinate: &f32| !(0.0..=1.0).contains(coordinate);
    [
        uvs.iter().any(|[u, _]| is_outside(u)),
        uvs.iter().any(|[_, v]| is_outside(v)),
    ]
}

fn fraction(channel: u8) -> f32 {
    f32::from(channel) / f32::from(u8::MAX)
}
