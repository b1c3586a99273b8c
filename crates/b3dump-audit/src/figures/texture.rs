//! How large a texture is, from its header. Nothing is decoded.

use std::cmp::Reverse;
use std::path::Path;

use b3dump_core::scene::{Texture, TextureSource};
use b3dump_core::{Arrange, DependencyKind, Document};
use b3dump_io::Folders;
use b3dump_media::{Content, FIRST_BYTES, Image, ImageDetails, ImageFormat, identify};
use serde::{Deserialize, Serialize};

/// Where the image of a texture is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TextureOrigin {
    /// In a file of its own, loose or in an archive.
    File,
    /// Inside the asset.
    Packed,
    /// It was not found.
    Missing,
}

/// What one texture costs. What its header doesn't tell is `None`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TextureFigures {
    /// The path that the asset stores, or the name of a packed image.
    pub name: String,
    /// Where it is.
    pub source: TextureOrigin,
    /// The file that was found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The image's format, such as `PNG`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub format: Option<String>,
    /// In pixels.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub width: Option<usize>,
    /// In pixels.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub height: Option<usize>,
    /// The size of its file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bytes: Option<usize>,
    /// The bytes that it takes on a GPU, with mipmaps.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub memory: Option<usize>,
}

/// How a GPU keeps pixels: in squares of `side` that take `bytes` each.
#[derive(Clone, Copy)]
struct Block {
    side: usize,
    bytes: usize,
}

const RGBA: Block = Block { side: 1, bytes: 4 };
const HALF_FLOAT_RGBA: Block = Block { side: 1, bytes: 8 };
const BC1: Block = Block { side: 4, bytes: 8 };
const BC3: Block = Block { side: 4, bytes: 16 };

impl TextureFigures {
    /// The images that are packed into `document`.
    pub fn packed_in(document: &dyn Document) -> Vec<Self> {
        let mut all = Vec::new();
        document.packed_images(&mut |name, bytes| {
            all.push(Self::of_bytes(name, TextureOrigin::Packed, bytes));
        });
        all
    }

    /// Puts those that take the most memory first.
    pub fn sort(all: &mut [Self]) {
        all.arrange_by_key(|texture| (Reverse(texture.memory), texture.name.clone()));
    }

    /// The pixels along its longer side.
    pub fn side(&self) -> Option<usize> {
        self.width.max(self.height)
    }

    /// Whether a dependency of this kind can lead to a texture.
    pub(crate) fn is_behind(kind: DependencyKind) -> bool {
        matches!(kind, DependencyKind::Image | DependencyKind::Shader)
    }

    /// Reads no more of `file` than its header. Gives nothing unless it is an image.
    pub(crate) fn of_file(folders: &Folders, name: &str, file: &Path) -> Option<Self> {
        let mut wanted = FIRST_BYTES;
        loop {
            let start = folders.start(file, wanted).ok()?;
            let content = identify(&start.bytes, start.size);
            match (content.bytes_wanted(), content) {
                (Some(more), _) if more > wanted => wanted = more,
                (_, Content::Image(image)) => {
                    let mut figures = Self::unknown(name, TextureOrigin::File);
                    figures.file = Some(file.to_string_lossy().into_owned());
                    figures.bytes = usize::try_from(start.size).ok();
                    figures.note_header(&image);
                    return Some(figures);
                }
                _ => return None,
            }
        }
    }

    pub(super) fn name_of(texture: &Texture) -> &str {
        match (&texture.source, &texture.stored_path) {
            (TextureSource::File(_) | TextureSource::Missing, Some(path)) => path,
            _ => &texture.name,
        }
    }

    pub(super) fn of_texture(texture: &Texture) -> Self {
        let name = Self::name_of(texture);
        match &texture.source {
            TextureSource::File(file) => Self {
                file: Some(file.path.to_string_lossy().into_owned()),
                ..Self::of_bytes(name, TextureOrigin::File, &file.bytes)
            },
            TextureSource::Packed(bytes) => Self::of_bytes(name, TextureOrigin::Packed, bytes),
            TextureSource::Pixels(image) => {
                let mut figures = Self::unknown(name, TextureOrigin::Packed);
                figures.note_size(image.width, image.height, RGBA);
                figures
            }
            _ => Self::unknown(name, TextureOrigin::Missing),
        }
    }

    fn of_bytes(name: &str, source: TextureOrigin, bytes: &[u8]) -> Self {
        let mut figures = Self::unknown(name, source);
        figures.bytes = Some(bytes.len());
        if let Content::Image(image) = identify(bytes, bytes.len() as u64) {
            figures.note_header(&image);
        }
        figures
    }

    fn unknown(name: &str, source: TextureOrigin) -> Self {
        Self {
            name: name.to_owned(),
            source,
            file: None,
            format: None,
            width: None,
            height: None,
            bytes: None,
            memory: None,
        }
    }

    fn note_header(&mut self, image: &Image) {
        self.format = Some(image.format.name().to_owned());
        if let Some([width, height]) = image.size {
            self.note_size(width as usize, height as usize, block_of(image));
        }
    }

    fn note_size(&mut self, width: usize, height: usize, block: Block) {
        self.width = Some(width);
        self.height = Some(height);
        self.memory = Some(memory(width, height, block));
    }
}

/// Only a DDS stays compressed on a GPU. Most else is unpacked to four bytes a pixel.
fn block_of(image: &Image) -> Block {
    if let ImageDetails::Dds(header) = image.details {
        return match header.four_cc.as_ref() {
            Some(b"DXT1" | b"ATI1" | b"BC4U" | b"BC4S") => BC1,
            Some(b"DXT2" | b"DXT3" | b"DXT4" | b"DXT5" | b"ATI2" | b"BC5U" | b"BC5S") => BC3,
            _ => RGBA,
        };
    }
    match image.format {
        ImageFormat::OpenExr | ImageFormat::Hdr => HALF_FLOAT_RGBA,
        _ => RGBA,
    }
}

/// The sum over all mipmaps. Each has half the sides of the one before, down to one pixel.
fn memory(mut width: usize, mut height: usize, block: Block) -> usize {
    let mut total: usize = 0;
    loop {
        let across = width.div_ceil(block.side);
        let blocks = across.saturating_mul(height.div_ceil(block.side));
        total = total.saturating_add(blocks.saturating_mul(block.bytes));
        if width <= 1 && height <= 1 {
            return total;
        }
        width = (width / 2).max(1);
        height = (height / 2).max(1);
    }
}
