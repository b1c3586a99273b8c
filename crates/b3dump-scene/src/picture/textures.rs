//! The images that one picture needs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use b3dump_core::scene::{Texture, TextureSource, Wrap};
use b3dump_core::{Arrange, Scene, parallel};
use foldhash::HashMap;
use glam::{Vec2, Vec4};

use super::cache::ImageCache;
use super::color::linear;
use super::instances::Instances;
use super::mipmap::Mipmap;
use super::outcome::TextureLeftOut;
use crate::images::Reason;
use crate::images::decoding::Allowance;

/// The texels that an image keeps for each pixel of the picture. Only part of an atlas is in view.
const TEXELS_PER_PIXEL: usize = 4;
/// The texels that it may keep however small the picture is, so that a palette stays apart.
const FEWEST_TEXELS: usize = 256 * 256;
/// The texels of all the images of one picture: 256 MiB, and a third more for the smaller levels.
const ALL_TEXELS: usize = 64 << 20;

/// An image as it is laid on a surface.
pub(super) struct Sampler {
    pub(super) image: Arc<Mipmap>,
    wrap: [Wrap; 2],
}

impl Sampler {
    /// The linear colour and the opacity for a pixel that covers `footprint` texels.
    #[inline]
    pub(super) fn at(&self, uv: Vec2, footprint: f32) -> Vec4 {
        linear(self.image.sample(uv, footprint, self.wrap))
    }
}

#[derive(Default)]
pub(super) struct Textures {
    /// By the index of the scene's texture.
    samplers: HashMap<usize, Sampler>,
    pub(super) left_out: Vec<TextureLeftOut>,
}

/// Textures with the same source and transparent colour share an image.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Source<'scene> {
    Path(&'scene Path),
    Address(usize),
    Own(usize),
    Missing(&'scene str),
}

/// One image, and the textures that show it.
struct Wanted<'scene> {
    first: usize,
    texture: &'scene Texture,
    wraps: Vec<(usize, [Wrap; 2])>,
}

impl Textures {
    pub(super) fn load(
        scene: &Scene,
        instances: &Instances<'_>,
        side: usize,
        cache: &ImageCache,
    ) -> Self {
        let mut textures = Self::default();
        let mut allowance = Allowance::new(&cache.limits);
        let mut admitted = Vec::new();
        for wanted in wanted_images(scene, instances) {
            match allowance.admit(&wanted.texture.source) {
                Ok(()) => admitted.push(wanted),
                Err(reason) => textures.leave_out(&wanted, reason),
            }
        }

        // A power of two, so that scenes with about as many images share them in the cache.
        let fair_share = ALL_TEXELS / admitted.len().next_power_of_two();
        let needed = (TEXELS_PER_PIXEL * side * side).max(FEWEST_TEXELS);
        let most_texels = needed.min(fair_share);
        let images = parallel::map(&admitted, |wanted| cache.get(wanted.texture, most_texels));
        for (wanted, image) in admitted.iter().zip(images) {
            match image {
                Ok(image) => textures.add(wanted, &image),
                Err(reason) => textures.leave_out(wanted, reason),
            }
        }
        textures
            .left_out
            .arrange_by_key(|left_out| left_out.texture);
        textures
    }

    fn add(&mut self, wanted: &Wanted<'_>, image: &Arc<Mipmap>) {
        for &(index, wrap) in &wanted.wraps {
            let image = Arc::clone(image);
            self.samplers.insert(index, Sampler { image, wrap });
        }
    }

    fn leave_out(&mut self, wanted: &Wanted<'_>, reason: Reason) {
        let texture = wanted.first;
        self.left_out.push(TextureLeftOut { texture, reason });
    }

    pub(super) fn get(&self, texture: Option<usize>) -> Option<&Sampler> {
        self.samplers.get(&texture?)
    }
}

fn wanted_images<'scene>(scene: &'scene Scene, instances: &Instances<'_>) -> Vec<Wanted<'scene>> {
    let mut drawn = BTreeSet::new();
    for primitive in instances.primitives() {
        let material = primitive.material.and_then(|at| scene.materials.get(at));
        drawn.extend(material.and_then(|material| material.texture));
        drawn.extend(primitive.lightmap);
    }

    let mut by_image = BTreeMap::new();
    for index in drawn {
        let Some(texture) = scene.textures.get(index) else {
            continue;
        };
        let source = match &texture.source {
            TextureSource::File(file) => Source::Path(&file.path),
            TextureSource::Packed(bytes) => Source::Address(bytes.as_ptr().addr()),
            TextureSource::Pixels(_) => Source::Own(index),
            _ => Source::Missing(texture.stored_path.as_ref().unwrap_or(&texture.name)),
        };
        let entry = by_image.entry((source, texture.transparent_color));
        let wanted = entry.or_insert(Wanted {
            first: index,
            texture,
            wraps: Vec::new(),
        });
        wanted.wraps.push((index, texture.wrap));
    }
    // Addresses differ from run to run, and which images the limit lets in must not.
    let mut all: Vec<_> = by_image.into_values().collect();
    all.arrange_by_key(|wanted| wanted.first);
    all
}
