//! A picture of an asset, for `preview` and the HTML report.

use std::io::{self, Write};

use b3dump_core::scene::SceneFiles;
use b3dump_core::{Document, Geometry, Image, LimitExceeded, Limits, Scene};
use b3dump_scene::{
    DrawError, DrawOptions, ImageCache, Picture, TextureLeftOut, Up, View, draw_scene,
};
use png::Compression;

use crate::scenes::{Shortfall, shortfalls_of};
use crate::terminal::Look;

/// What a picture needs of a file, which can then be closed.
pub(crate) struct Subject {
    pub(crate) scene: Option<Scene>,
    thumbnail: Option<Image>,
    thumbnail_advice: Option<&'static str>,
    file_size: usize,
}

pub(crate) struct Preview {
    pub(crate) image: Image,
    /// Whether the file stores the image, and it was not drawn.
    pub(crate) is_thumbnail: bool,
    /// The limit that kept part of the asset out.
    pub(crate) cut_short: Option<LimitExceeded>,
    pub(crate) left_out: Vec<TextureLeftOut>,
}

/// Why a file gives no picture.
pub(crate) struct NoPicture {
    pub(crate) reason: String,
    /// Whether raising a limit would give one.
    pub(crate) is_limit: bool,
}

/// Makes the pictures of one run. All its threads share one.
pub(crate) struct Painter {
    pub(crate) side: usize,
    pub(crate) view: View,
    pub(crate) up: Option<Up>,
    /// Whether to give the thumbnails that files store, and draw nothing.
    pub(crate) only_thumbnails: bool,
    limits: Limits,
    images: ImageCache,
}

impl Subject {
    /// Whether files of its kind have what was asked for: a scene, or else a thumbnail.
    pub(crate) fn could_give_picture(&self) -> bool {
        self.scene.is_some() || self.thumbnail_advice.is_some()
    }

    /// What its scene lacks, and what was left out of `preview`.
    pub(crate) fn shortfalls(&self, preview: Option<&Preview>, look: Look) -> Vec<Shortfall> {
        let Some(scene) = &self.scene else {
            return Vec::new();
        };
        let mut textures = Vec::new();
        for left_out in preview.iter().flat_map(|preview| &preview.left_out) {
            if let Some(texture) = scene.textures.get(left_out.texture) {
                textures.push((texture, &left_out.reason));
            }
        }
        let limit = preview.and_then(|preview| preview.cut_short);
        shortfalls_of(scene, limit, textures, look)
    }
}

impl Painter {
    pub(crate) fn new(side: usize, limits: &Limits) -> Self {
        Self {
            side,
            view: View::default(),
            up: None,
            only_thumbnails: false,
            limits: *limits,
            images: ImageCache::new(limits),
        }
    }

    /// `SceneFinder::open` gives the arguments.
    pub(crate) fn read(&self, document: &dyn Document, files: &dyn SceneFiles) -> Subject {
        let mut subject = Subject {
            scene: None,
            thumbnail: document.thumbnail(),
            thumbnail_advice: document.thumbnail_advice(),
            file_size: document.bytes().len(),
        };
        if !self.only_thumbnails {
            subject.scene = document.scene(files);
        }
        subject
    }

    fn draw(&self, scene: &Scene, file_size: usize) -> Result<Picture, DrawError> {
        let mut options = DrawOptions::default();
        options.side = self.side;
        options.view = self.view;
        options.up = self.up;
        options.budget = self.limits.work_budget(file_size);

        // The usual limit on geometry is below what real scenes show, so only a lowered one holds.
        if self.limits.geometry < Limits::default().geometry {
            let geometry = Geometry::from_scene(scene, self.limits.geometry_budget(file_size));
            if geometry.cut_short.is_some() {
                return b3dump_scene::draw(&geometry, &options);
            }
        }
        draw_scene(scene, &options, &self.images)
    }

    /// A drawing of the scene, or else the thumbnail that the file stores, at its own size.
    pub(crate) fn paint(&self, subject: &Subject) -> Result<Preview, NoPicture> {
        let mut cut_short = None;
        let reason = match &subject.scene {
            Some(scene) => match self.draw(scene, subject.file_size) {
                Ok(picture) => {
                    return Ok(Preview {
                        image: picture.image,
                        is_thumbnail: false,
                        cut_short: picture.cut_short,
                        left_out: picture.left_out,
                    });
                }
                Err(error) => {
                    if let DrawError::CutShort(limit) = error {
                        cut_short = Some(limit);
                    }
                    error.to_string()
                }
            },
            None if !self.only_thumbnails => "this kind of file holds no scene".into(),
            None => match subject.thumbnail_advice {
                Some(advice) => format!("it stores no thumbnail; {advice}"),
                None => "it stores no thumbnail".into(),
            },
        };
        let Some(image) = subject.thumbnail.clone() else {
            let is_limit = cut_short.is_some();
            return Err(NoPicture { reason, is_limit });
        };
        Ok(Preview {
            image,
            is_thumbnail: true,
            cut_short,
            left_out: Vec::new(),
        })
    }
}

pub(crate) fn write_png(out: impl Write, image: &Image) -> io::Result<()> {
    write_png_with(out, image, Compression::Balanced)
}

/// The file is larger, but packing it takes less time than drawing it did.
pub(crate) fn write_png_quickly(out: impl Write, image: &Image) -> io::Result<()> {
    write_png_with(out, image, Compression::Fast)
}

fn write_png_with(out: impl Write, image: &Image, compression: Compression) -> io::Result<()> {
    match encode_png(out, image, compression) {
        Ok(()) => Ok(()),
        // The kind of the error tells a closed pipe from a full disk, so it must not be wrapped.
        Err(png::EncodingError::IoError(error)) => Err(error),
        Err(other) => Err(io::Error::other(other)),
    }
}

fn encode_png(
    out: impl Write,
    image: &Image,
    compression: Compression,
) -> Result<(), png::EncodingError> {
    let mut encoder = png::Encoder::new(out, image.width as u32, image.height as u32);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(compression);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&image.rgba)?;
    writer.finish()
}
