//! The light that the compiler baked into lightmaps and vertices.

use b3dump_core::Image;
use b3dump_core::scene::{Scene, SceneFiles, Texture, TextureSource, Wrap};
use b3dump_media::tga;
use foldhash::HashMap;

use crate::dependencies::surfaces;
use crate::file::Map;
use crate::lumps::Lump;

const BITS_PER_PIXEL: u8 = 24;

/// Stored light as the engine shows it, which is brighter by `shift` bits.
///
/// Light that gets too bright keeps its hue, and does not turn white.
pub(super) fn brightened(stored: [u8; 3], shift: u32) -> [u8; 3] {
    let white = u32::from(u8::MAX);
    let shifted = stored.map(|channel| u32::from(channel) << shift);
    let brightest = shifted.into_iter().fold(white, u32::max);
    shifted.map(|channel| (channel * white / brightest) as u8)
}

/// The scene's texture for each lightmap that was asked for, if there is such a lightmap.
#[derive(Default)]
pub(super) struct Lightmaps(HashMap<i32, Option<usize>>);

impl Lightmaps {
    pub(super) fn get(
        &mut self,
        scene: &mut Scene,
        map: &Map<'_>,
        files: &dyn SceneFiles,
        index: i32,
    ) -> Option<usize> {
        *self.0.entry(index).or_insert_with(|| {
            let name = format!("lm_{index:04}");
            let mut texture = if map.lump(Lump::Lightmaps).is_empty() {
                external(map, files, index, name)?
            } else {
                Texture::new(name, internal(map, index)?)
            };
            texture.wrap = [Wrap::Clamp; 2];
            scene.textures.push(texture);
            Some(scene.textures.len() - 1)
        })
    }
}

fn internal(map: &Map<'_>, index: i32) -> Option<TextureSource> {
    let pixels = map.lightmaps().nth(usize::try_from(index).ok()?)?;
    let side = map.variant().lightmap_side();
    Some(shown(map, side, side, pixels.iter().copied()))
}

fn external(map: &Map<'_>, files: &dyn SceneFiles, index: i32, name: String) -> Option<Texture> {
    let needed = surfaces::lightmap(map, index)?;
    let file = files.read(&needed, None)?;
    let source = as_compiled(map, &file.bytes).unwrap_or(TextureSource::File(file));
    let mut texture = Texture::new(name, source);
    texture.stored_path = Some(needed.path);
    Some(texture)
}

/// The pixels of a lightmap that is still as compilers write it: a TGA of plain rows.
fn as_compiled(map: &Map<'_>, file: &[u8]) -> Option<TextureSource> {
    let header = tga::Header::parse(file)?;
    let [width, height] = header.size.map(|side| side as usize);
    let is_plain = header.image_type == tga::TRUE_COLOR
        && header.color_map_type == 0
        && header.depth == BITS_PER_PIXEL
        && !header.is_right_to_left();
    if !is_plain || !(1..=map.options.limits.image_pixels).contains(&(width * height)) {
        return None;
    }
    let start = tga::HEADER_SIZE + usize::from(header.id_length);
    let (pixels, _) = file.get(start..)?.as_chunks::<3>();
    let mut rows: Vec<_> = pixels.get(..width * height)?.chunks(width).collect();
    if !header.is_top_down() {
        rows.reverse();
    }
    let stored = rows.into_iter().flatten();
    let pixels = stored.map(|&[blue, green, red]| [red, green, blue]);
    Some(shown(map, width, height, pixels))
}

fn shown(
    map: &Map<'_>,
    width: usize,
    height: usize,
    stored: impl Iterator<Item = [u8; 3]>,
) -> TextureSource {
    let shift = map.map_rules().light_shift;
    let mut rgba = Vec::new();
    for pixel in stored {
        rgba.extend(brightened(pixel, shift));
        rgba.push(u8::MAX);
    }
    TextureSource::Pixels(Image {
        width,
        height,
        rgba,
    })
}
