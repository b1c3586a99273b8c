//! The colour of a surface at a point: its material, its images and the light.

use b3dump_core::Surface;
use b3dump_core::scene::{Alpha, Shown};
use glam::{Vec2, Vec3A, Vec4, Vec4Swizzles};

use super::color::RGB;
use super::textures::{Sampler, Textures};
use crate::numbers::fraction;

/// Towards the lights, in view space: the main one above the viewer's left shoulder, and a weak one
/// from the right.
const KEY: Vec3A = Vec3A::new(-0.45, 0.62, 0.643);
const FILL: Vec3A = Vec3A::new(0.8, 0.0, 0.6);
const KEY_LIGHT: f32 = 0.74;
const FILL_LIGHT: f32 = 0.17;
const AMBIENT_LIGHT: f32 = 0.2;
/// What faces up gets this much more, and what faces down this much less.
const SKY_LIGHT: f32 = 0.07;
/// The share of the main light that even black gives back, so that its shape shows.
const SHEEN: f32 = 0.018;
/// The light where a lightmap has none.
const DARKEST_LIGHTMAP: f32 = 0.03;

/// How closely to follow the materials.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strictness {
    AsStored,
    /// Everything is opaque and has a back, for a scene of which nothing else would be seen.
    ShowAll,
}

/// What varies across a triangle.
#[derive(Clone, Copy)]
pub(super) struct Varying {
    /// u and v in the texture, and then in the lightmap.
    pub(super) uvs: Vec4,
    /// The material's colour and the vertex's together.
    pub(super) color: Vec4,
    /// In view space.
    pub(super) normal: Vec3A,
}

impl Varying {
    /// The mix of three corners that has these shares of the second and the third.
    #[inline]
    pub(super) fn mix([a, b, c]: &[Self; 3], second: f32, third: f32) -> Self {
        Self {
            uvs: a.uvs + (b.uvs - a.uvs) * second + (c.uvs - a.uvs) * third,
            color: a.color + (b.color - a.color) * second + (c.color - a.color) * third,
            normal: a.normal + (b.normal - a.normal) * second + (c.normal - a.normal) * third,
        }
    }
}

/// How many texels one pixel covers.
#[derive(Clone, Copy, Default)]
pub(super) struct Footprint {
    pub(super) texture: f32,
    pub(super) lightmap: f32,
}

/// How the triangles of one primitive are drawn.
#[derive(Clone, Copy)]
pub(super) struct Paint<'images> {
    pub(super) texture: Option<&'images Sampler>,
    pub(super) lightmap: Option<&'images Sampler>,
    pub(super) color: [f32; 4],
    pub(super) alpha: Alpha,
    pub(super) is_two_sided: bool,
    is_unlit: bool,
}

impl<'images> Paint<'images> {
    pub(super) fn new(
        shown: &Shown<'_>,
        textures: &'images Textures,
        strictness: Strictness,
    ) -> Self {
        let [red, green, blue] = Surface::PLAIN;
        let mut paint = Self {
            texture: None,
            lightmap: textures.get(shown.primitive.lightmap),
            color: [red, green, blue, 1.0],
            alpha: Alpha::Opaque,
            is_two_sided: true,
            is_unlit: false,
        };
        let Some(material) = shown.material else {
            return paint;
        };
        paint.texture = textures.get(material.texture);
        paint.color = material.base_color;
        let [.., opacity] = material.base_color;
        if let (None, Some([red, green, blue])) = (paint.texture, material.color_without_texture) {
            paint.color = [red, green, blue, opacity];
        }
        paint.color = paint.color.map(fraction);

        // Without the image that was meant for it, an unlit model would be a blank silhouette.
        let is_white = matches!(material.base_color, [1.0, 1.0, 1.0, _]);
        let is_plain = is_white && shown.primitive.colors.is_empty();
        let lacks_image = paint.texture.is_none() && (material.texture.is_some() || is_plain);
        paint.is_unlit = material.is_unlit && !lacks_image;

        if paint.texture.is_some() && shown.primitive.uvs.is_empty() {
            paint.flatten_texture();
        }
        if strictness == Strictness::AsStored {
            paint.is_two_sided = material.is_two_sided;
            paint.alpha = material.alpha;
        }
        // Many materials ask for blending and have nothing to blend, which needs no sorting.
        if paint.alpha == Alpha::Blend && paint.is_solid(shown) {
            paint.alpha = Alpha::Opaque;
        }
        paint
    }

    /// Takes the mean colour of a texture that has no coordinates.
    fn flatten_texture(&mut self) {
        if let Some(texture) = self.texture.take() {
            let mean = texture.at(Vec2::ZERO, f32::INFINITY);
            self.color = (Vec4::from(self.color) * mean).into();
        }
    }

    fn is_solid(&self, shown: &Shown<'_>) -> bool {
        let mut colors = shown.primitive.colors.iter().chain([&self.color]);
        self.texture.is_none_or(|texture| texture.image.is_opaque)
            && colors.all(|[.., opacity]| *opacity >= 1.0)
    }

    pub(super) fn is_transparent(&self) -> bool {
        matches!(self.alpha, Alpha::Blend | Alpha::Add)
    }

    /// The linear colour and the opacity.
    #[inline]
    pub(super) fn shade(&self, point: &Varying, footprint: Footprint) -> Vec4 {
        let mut color = point.color;
        if let Some(texture) = self.texture {
            color *= texture.at(point.uvs.xy(), footprint.texture);
        }
        let lit = if let Some(lightmap) = self.lightmap {
            let light = lightmap.at(point.uvs.zw(), footprint.lightmap);
            color * (light * (1.0 - DARKEST_LIGHTMAP) + DARKEST_LIGHTMAP)
        } else if self.is_unlit || self.alpha == Alpha::Add {
            color
        } else {
            in_studio_light(color, point.normal)
        };
        Vec4::select(RGB, lit, color)
    }
}

#[inline]
fn in_studio_light(color: Vec4, normal: Vec3A) -> Vec4 {
    let normal = normal.normalize_or(Vec3A::Z);
    let key = normal.dot(KEY).max(0.0);
    let fill = normal.dot(FILL).max(0.0);
    let light = AMBIENT_LIGHT + SKY_LIGHT * normal.y + KEY_LIGHT * key + FILL_LIGHT * fill;
    color * light + SHEEN * key * key
}
