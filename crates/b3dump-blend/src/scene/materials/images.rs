//! Getting at an image: packed, in a file of its own, or generated.

use b3dump_core::scene::{SharedBytes, Texture, TextureSource, Wrap};
use b3dump_core::{Dependency, DependencyKind, Image, Lookup, memory};
use foldhash::HashMap;

use super::look::{Sampled, unit};
use super::mapping;
use super::nodes::{Node, Walk};
use crate::data::image::{self, IMA_SRC_GENERATED, IMA_SRC_MOVIE, IMA_SRC_TILED, IMA_SRC_VIEWER};
use crate::data::{Instance, base_name, packed_content, paths};
use crate::scene::ids::{Id, IdKey};

const IMA_GENTYPE_BLANK: i64 = 0;

// Values of `NodeTexImage.extension`.
const EXTENSION_EXTEND: i64 = 1;
const EXTENSION_CLIP: i64 = 2;
const EXTENSION_MIRROR: i64 = 3;

// The checkerboard that stands for Blender's test grids.
const GRID_SIDE: usize = 64;
const GRID_SQUARE: usize = 8;
const GRID_DARK: [u8; 4] = [64, 64, 64, 255];
const GRID_LIGHT: [u8; 4] = [150, 150, 150, 255];

/// The textures of a scene, each once.
#[derive(Default)]
pub(super) struct Textures {
    textures: Vec<Texture>,
    indices: HashMap<(IdKey, [Wrap; 2]), usize>,
    /// By where they are in memory. Any number of images could point at one large block.
    copies: HashMap<usize, SharedBytes>,
}

impl Textures {
    pub(super) fn index_of(&mut self, sampled: Sampled<'_>) -> usize {
        let Sampled { image, wrap, .. } = sampled;
        if let Some(index) = self.indices.get(&(image.key(), wrap)) {
            return *index;
        }
        let mut texture = Texture::new(image.name(), self.source_of(image));
        texture.wrap = wrap;
        if image::source(image.data) != IMA_SRC_GENERATED {
            texture.stored_path = stored_path(image.data);
        }
        let index = self.textures.len();
        self.textures.push(texture);
        self.indices.insert((image.key(), wrap), index);
        index
    }

    pub(super) fn finish(self) -> Vec<Texture> {
        self.textures
    }

    fn source_of(&mut self, image: Id<'_>) -> TextureSource {
        let source = image::source(image.data);
        if source == IMA_SRC_GENERATED {
            return TextureSource::Pixels(generated(image.data));
        }
        if let Some(bytes) = packed(image.data) {
            let copy = self.copies.entry(bytes.as_ptr().addr());
            let copy =
                copy.or_insert_with(|| SharedBytes::new(memory::copy(bytes, "a packed image")));
            return TextureSource::Packed(copy.clone());
        }
        if source != IMA_SRC_MOVIE
            && let Some(path) = stored_path(image.data)
        {
            let place = image.data.span_of("name");
            let lookup = Lookup::Path(paths::lookup(&path));
            let needed = Dependency::new(path, DependencyKind::Image, place, lookup);
            if let Some(file) = image.read(&needed) {
                return TextureSource::File(file);
            }
        }
        TextureSource::Missing
    }
}

/// Whether an ID is an image, other than the window on a render.
pub(super) fn is_picture(id: Id<'_>) -> bool {
    id.is("Image") && image::source(id.data) != IMA_SRC_VIEWER
}

/// What an image texture node shows.
pub(super) fn of_node<'a>(walk: &mut Walk<'_, 'a>, node: Node<'a>) -> Option<Sampled<'a>> {
    let wrap = match node.data.int("storage.extension") {
        Some(EXTENSION_EXTEND | EXTENSION_CLIP) => Wrap::Clamp,
        Some(EXTENSION_MIRROR) => Wrap::Mirror,
        _ => Wrap::Repeat,
    };
    Some(Sampled {
        image: node.id().filter(|id| is_picture(*id))?,
        wrap: [wrap; 2],
        mapping: mapping::of_node(walk, node),
    })
}

/// The packed file. Of several tiles or views, it is the first.
fn packed(image: Instance<'_>) -> Option<&[u8]> {
    let listed = image.follow("packedfiles.first.packedfile");
    packed_content(listed.or_else(|| image.follow("packedfile"))?)
}

/// The path of the file. Of several tiles, it is that of the first.
fn stored_path(image: Instance<'_>) -> Option<String> {
    let path = image.short_text("name")?;
    let pattern = base_name(&path);
    if image::source(image) == IMA_SRC_TILED
        && let Some(number) = image.int("tiles.first.tile_number")
        && let Some(name) = image::tile_name(pattern, number)
    {
        return Some(format!("{}{name}", path.strip_suffix(pattern)?));
    }
    Some(path.into_owned())
}

/// Blender saves no pixels of a generated image, and makes them again on opening.
fn generated(image: Instance<'_>) -> Image {
    // From 3.4 each tile has settings of its own.
    let tile = image.follow("tiles.first");
    let settings = tile.filter(|tile| tile.is_on("gen_x")).unwrap_or(image);
    if settings.int("gen_type").unwrap_or(IMA_GENTYPE_BLANK) != IMA_GENTYPE_BLANK {
        return checkerboard();
    }
    let mut pixel = [0, 0, 0, u8::MAX];
    for (byte, stored) in pixel.iter_mut().zip(settings.floats("gen_color")) {
        *byte = (unit(stored as f32) * f32::from(u8::MAX)).round() as u8;
    }
    Image {
        width: 1,
        height: 1,
        rgba: pixel.into(),
    }
}

fn checkerboard() -> Image {
    let mut rgba = Vec::new();
    for row in 0..GRID_SIDE {
        for column in 0..GRID_SIDE {
            let is_light = (row / GRID_SQUARE + column / GRID_SQUARE).is_multiple_of(2);
            rgba.extend(if is_light { GRID_LIGHT } else { GRID_DARK });
        }
    }
    Image {
        width: GRID_SIDE,
        height: GRID_SIDE,
        rgba,
    }
}
