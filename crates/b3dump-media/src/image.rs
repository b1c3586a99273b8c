//! What the header of an image says.

use std::fmt;

use crate::image_format::ImageFormat;
use crate::start::Endian::{Big, Little};
use crate::start::Start;
use crate::{bmp, dds, jpeg, png, sizes, tga};

/// An image, as far as its header tells.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// Its format.
    pub format: ImageFormat,
    /// The width and the height in pixels, if the bytes that were read have them.
    pub size: Option<[u32; 2]>,
    /// Whether the header proves that the file is too short.
    pub is_cut: bool,
    /// The rest of the header.
    pub details: ImageDetails,
    pub(crate) bytes_wanted: Option<usize>,
}

/// The fields that decide whether a program's loader takes an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageDetails {
    /// Of a BMP.
    Bmp(bmp::Header),
    /// Of a DDS.
    Dds(dds::Header),
    /// Of a JPEG.
    Jpeg(jpeg::Header),
    /// Of a PNG.
    Png(png::Header),
    /// Of a TGA.
    Tga(tga::Header),
    /// It has another format, or its header is broken or not all there.
    None,
}

impl Image {
    /// Any image but a TGA.
    pub(crate) fn identify(start: &Start<'_>) -> Option<Self> {
        let format = ImageFormat::identify(start)?;
        let details = match format {
            ImageFormat::Bmp => bmp::Header::read(start).map(ImageDetails::Bmp),
            ImageFormat::Dds => dds::Header::read(start).map(ImageDetails::Dds),
            ImageFormat::Jpeg => jpeg::Header::read(start).map(ImageDetails::Jpeg),
            ImageFormat::Png => png::Header::read(start).map(ImageDetails::Png),
            _ => None,
        };
        Some(Self::new(
            start,
            format,
            details.unwrap_or(ImageDetails::None),
        ))
    }

    pub(crate) fn identify_tga(start: &Start<'_>) -> Option<Self> {
        let header = tga::Header::parse(start.bytes)?;
        if !header.is_plausible(start.size) {
            return None;
        }
        Some(Self::new(
            start,
            ImageFormat::Tga,
            ImageDetails::Tga(header),
        ))
    }

    fn new(start: &Start<'_>, format: ImageFormat, details: ImageDetails) -> Self {
        let size = match details {
            ImageDetails::Bmp(header) => Some(header.size),
            ImageDetails::Dds(header) => Some(header.size),
            ImageDetails::Jpeg(header) => Some(header.size),
            ImageDetails::Png(header) => Some(header.size),
            ImageDetails::Tga(header) => Some(header.size),
            ImageDetails::None => read_size(start, format),
        };
        let is_data_cut = match details {
            ImageDetails::Bmp(header) => header.least_file_size() > start.size,
            ImageDetails::Dds(header) => header.least_file_size() > start.size,
            ImageDetails::Tga(header) => header.least_file_size() > start.size,
            ImageDetails::Png(_) => png::is_cut(start),
            _ => stated_file_size(start, format).is_some_and(|stated| stated > start.size),
        };
        Self {
            format,
            size,
            is_cut: is_data_cut || start.is_header_cut(),
            details,
            bytes_wanted: start.bytes_wanted(),
        }
    }
}

fn read_size(start: &Start<'_>, format: ImageFormat) -> Option<[u32; 2]> {
    match format {
        ImageFormat::Avif => sizes::avif(start),
        ImageFormat::Cineon => sizes::cineon(start),
        ImageFormat::Crn => sizes::crn(start),
        ImageFormat::Dpx => sizes::dpx(start),
        ImageFormat::Gif => sizes::gif(start),
        ImageFormat::Jpeg2000 => sizes::jpeg_2000(start),
        ImageFormat::Ktx => sizes::ktx(start),
        ImageFormat::Ktx2 => sizes::ktx2(start),
        ImageFormat::OpenExr => sizes::open_exr(start),
        ImageFormat::Pcx => sizes::pcx(start),
        ImageFormat::Pnm => sizes::pnm(start),
        ImageFormat::Psd => sizes::psd(start),
        ImageFormat::Hdr => sizes::radiance(start),
        ImageFormat::Sgi => sizes::sgi(start),
        ImageFormat::Tiff => sizes::tiff(start),
        ImageFormat::WebP => sizes::webp(start),
        _ => None,
    }
}

/// The size of the file, in the formats whose loaders go by what the header says of it.
fn stated_file_size(start: &Start<'_>, format: ImageFormat) -> Option<u64> {
    /// A RIFF file's length leaves out the magic and the length itself.
    const RIFF_HEADER_SIZE: u64 = 8;
    match format {
        ImageFormat::WebP => Some(u64::from(start.u32(4, Little)?) + RIFF_HEADER_SIZE),
        ImageFormat::Crn => start.u32(6, Big).map(u64::from),
        _ => None,
    }
}

impl fmt::Display for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} image", self.format.article(), self.format)?;
        if let Some([width, height]) = self.size {
            write!(f, " of {width} × {height}")?;
        }
        Ok(())
    }
}
