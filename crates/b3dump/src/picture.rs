//! A picture of an asset, for `preview` and the HTML report.

use std::io::{self, Write};

use b3dump_core::scene::{NoFiles, SceneFiles};
use b3dump_core::{Document, Geometry, Image, LimitExceeded, Limits};
use b3dump_scene::DrawOptions;

pub(crate) struct Preview {
    pub(crate) image: Image,
    /// The limit that kept part of the asset out.
    pub(crate) cut_short: Option<LimitExceeded>,
}

/// Makes the pictures of one run. All its threads share one.
pub(crate) struct Painter {
    side: usize,
    limits: Limits,
}

impl Painter {
    pub(crate) fn new(side: usize, limits: &Limits) -> Self {
        Self {
            side,
            limits: *limits,
        }
    }

    /// A drawing of the file's scene, else the thumbnail that it stores, else why it has neither.
    ///
    /// `SceneFinder::open` gives the arguments.
    pub(crate) fn picture(
        &self,
        document: &dyn Document,
        files: &dyn SceneFiles,
    ) -> Result<Preview, String> {
        self.draw(document, files).or_else(|reason| {
            Ok(Preview {
                image: document.thumbnail().ok_or(reason)?,
                cut_short: None,
            })
        })
    }

    fn draw(&self, document: &dyn Document, files: &dyn SceneFiles) -> Result<Preview, String> {
        let scene = document.scene(files).ok_or("it holds no scene")?;
        let size = document.bytes().len();
        let geometry = Geometry::from_scene(&scene, self.limits.geometry_budget(size));
        let mut options = DrawOptions::default();
        options.side = self.side;
        options.budget = self.limits.work_budget(size);
        match b3dump_scene::draw(&geometry, &options) {
            Ok(picture) => Ok(Preview {
                image: picture.image,
                cut_short: picture.cut_short,
            }),
            Err(error) => Err(error.to_string()),
        }
    }
}

/// A picture without textures.
pub(crate) fn of(document: &dyn Document, side: usize, limits: &Limits) -> Result<Preview, String> {
    Painter::new(side, limits).picture(document, &NoFiles)
}

pub(crate) fn write_png(out: impl Write, image: &Image) -> io::Result<()> {
    match encode_png(out, image) {
        Ok(()) => Ok(()),
        // The kind of the error tells a closed pipe from a full disk, so it must not be wrapped.
        Err(png::EncodingError::IoError(error)) => Err(error),
        Err(other) => Err(io::Error::other(other)),
    }
}

fn encode_png(out: impl Write, image: &Image) -> Result<(), png::EncodingError> {
    let mut encoder = png::Encoder::new(out, image.width as u32, image.height as u32);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&image.rgba)?;
    writer.finish()
}
