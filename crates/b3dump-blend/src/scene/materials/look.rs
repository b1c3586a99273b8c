//! A material, reduced to what a scene can hold.

use b3dump_core::scene::{Alpha, Wrap};
use glam::{Affine2, Vec3};

use crate::data::Instance;
use crate::scene::ids::Id;

/// A field that may name one of a mesh's UV maps or colour attributes.
#[derive(Clone, Copy)]
pub(super) struct LayerName<'a> {
    holder: Instance<'a>,
    path: &'static str,
}

impl<'a> LayerName<'a> {
    pub(super) fn new(holder: Instance<'a>, path: &'static str) -> Self {
        Self { holder, path }
    }

    pub(super) fn text(self) -> Option<String> {
        self.holder.short_text(self.path).map(String::from)
    }
}

/// How an image is laid on a mesh.
#[derive(Clone, Copy)]
pub(super) struct Mapping<'a> {
    pub(super) uv_map: Option<LayerName<'a>>,
    /// From a UV to a place in the image.
    pub(super) motion: Affine2,
}

impl Mapping<'_> {
    pub(super) const PLAIN: Self = Self {
        uv_map: None,
        motion: Affine2::IDENTITY,
    };
}

/// An image, how it is laid on, and what lies beyond its edges.
#[derive(Clone, Copy)]
pub(super) struct Sampled<'a> {
    pub(super) image: Id<'a>,
    pub(super) wrap: [Wrap; 2],
    pub(super) mapping: Mapping<'a>,
}

/// A constant, times an image, times the mesh's colours.
#[derive(Clone, Copy)]
pub(super) struct Color<'a> {
    /// Linear.
    pub(super) factor: Vec3,
    pub(super) texture: Option<Sampled<'a>>,
    pub(super) uses_vertex_colors: bool,
    /// Which of the mesh's colours, if not those that are marked for rendering.
    pub(super) attribute: Option<LayerName<'a>>,
}

impl<'a> Color<'a> {
    pub(super) const WHITE: Self = Self::plain(Vec3::ONE);
    pub(super) const OF_VERTICES: Self = Self {
        uses_vertex_colors: true,
        ..Self::WHITE
    };

    pub(super) const fn plain(factor: Vec3) -> Self {
        Self {
            factor,
            texture: None,
            uses_vertex_colors: false,
            attribute: None,
        }
    }

    pub(super) const fn of_image(texture: Sampled<'a>) -> Self {
        Self {
            texture: Some(texture),
            ..Self::WHITE
        }
    }

    pub(super) fn is_plain(self) -> bool {
        self.texture.is_none() && !self.uses_vertex_colors
    }

    pub(super) fn is_black(self) -> bool {
        self.factor.max_element() <= 0.0
    }

    /// The product. Of two images, the first is kept.
    pub(super) fn times(self, other: Self) -> Self {
        Self {
            factor: self.factor * other.factor,
            texture: self.texture.or(other.texture),
            uses_vertex_colors: self.uses_vertex_colors || other.uses_vertex_colors,
            attribute: self.attribute.or(other.attribute),
        }
    }

    /// A mix with `share` of `other`. Unless both are plain, one of them stands for it.
    pub(super) fn mixed(self, other: Self, share: f32) -> Self {
        if self.is_plain() && other.is_plain() {
            Self::plain(self.factor.lerp(other.factor, share))
        } else if self.yields_to(other, share) {
            other
        } else {
            self
        }
    }

    /// Whether `other` tells more of a mix that has `share` of it: an image tells most, and then
    /// the mesh's colours.
    pub(super) fn yields_to(self, other: Self, share: f32) -> bool {
        let detail = |color: Self| (color.texture.is_some(), !color.is_plain());
        if share <= 0.0 || share >= 1.0 || detail(self) == detail(other) {
            share > 0.5
        } else {
            detail(other) > detail(self)
        }
    }
}

/// All that is kept of a material.
#[derive(Clone, Copy)]
pub(super) struct Look<'a> {
    pub(super) color: Color<'a>,
    pub(super) opacity: f32,
    pub(super) alpha: Alpha,
    pub(super) is_unlit: bool,
    /// Whether an image that a face names for itself would show.
    pub(super) takes_face_image: bool,
}

impl<'a> Look<'a> {
    pub(super) const fn opaque(color: Color<'a>) -> Self {
        Self {
            color,
            opacity: 1.0,
            alpha: Alpha::Opaque,
            is_unlit: false,
            takes_face_image: false,
        }
    }
}

/// The colour that a material has without nodes, and in the solid viewport.
pub(super) fn own_color(material: Id<'_>) -> Vec3 {
    let channels = ["r", "g", "b"].map(|name| material.data.float(name).unwrap_or(1.0));
    channels.map(|channel| unit(channel as f32)).into()
}

/// A number from 0 to 1, whatever the file holds.
pub(super) fn unit(number: f32) -> f32 {
    if number > 0.0 { number.min(1.0) } else { 0.0 }
}
