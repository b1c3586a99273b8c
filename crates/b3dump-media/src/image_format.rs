//! The formats of images, and the magic that tells each.

use std::fmt;

use crate::start::{Start, find};
use crate::{bmp, dds, jpeg, png, sizes, text};

/// The format of an image. It displays as its usual name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImageFormat {
    /// AVIF.
    Avif,
    /// BMP.
    Bmp,
    /// Cineon.
    Cineon,
    /// Crunch's compressed textures.
    Crn,
    /// DDS.
    Dds,
    /// DPX.
    Dpx,
    /// GIF.
    Gif,
    /// JPEG.
    Jpeg,
    /// JPEG 2000.
    Jpeg2000,
    /// KTX.
    Ktx,
    /// KTX2.
    Ktx2,
    /// OpenEXR.
    OpenExr,
    /// PCX.
    Pcx,
    /// PNG.
    Png,
    /// PBM, PGM, PPM, PAM and PFM.
    Pnm,
    /// Photoshop's own format.
    Psd,
    /// Radiance HDR.
    Hdr,
    /// Silicon Graphics, also called IRIS.
    Sgi,
    /// SVG.
    Svg,
    /// TGA.
    Tga,
    /// TIFF.
    Tiff,
    /// WebP.
    WebP,
}

const MAGICS: &[(&[u8], ImageFormat)] = &[
    (png::MAGIC, ImageFormat::Png),
    (jpeg::MAGIC, ImageFormat::Jpeg),
    (dds::MAGIC, ImageFormat::Dds),
    (b"GIF87a", ImageFormat::Gif),
    (b"GIF89a", ImageFormat::Gif),
    (b"II*\0", ImageFormat::Tiff),
    (b"MM\0*", ImageFormat::Tiff),
    (b"II+\0\x08\0", ImageFormat::Tiff),
    (b"MM\0+\0\x08", ImageFormat::Tiff),
    (b"\x76\x2F\x31\x01", ImageFormat::OpenExr),
    (b"#?RADIANCE", ImageFormat::Hdr),
    (b"#?RGBE", ImageFormat::Hdr),
    (b"8BPS\0", ImageFormat::Psd),
    (b"\xABKTX 11\xBB", ImageFormat::Ktx),
    (b"\xABKTX 20\xBB", ImageFormat::Ktx2),
    (b"Hx\0", ImageFormat::Crn),
    (b"\0\0\0\x0CjP  ", ImageFormat::Jpeg2000),
    (b"\xFF\x4F\xFF\x51", ImageFormat::Jpeg2000),
    (b"SDPX", ImageFormat::Dpx),
    (b"XPDS", ImageFormat::Dpx),
    (b"\x80\x2A\x5F\xD7", ImageFormat::Cineon),
    (b"\xD7\x5F\x2A\x80", ImageFormat::Cineon),
];

impl ImageFormat {
    /// Any format but TGA.
    pub(crate) fn identify(start: &Start<'_>) -> Option<Self> {
        for (magic, format) in MAGICS {
            if start.has(0, magic) {
                return Some(*format);
            }
        }
        match start.bytes {
            // The magic, the storage, and the bytes in a channel.
            [0x01, 0xDA, 0 | 1, 1 | 2, ..] => Some(Self::Sgi),
            // The magic, the version, the encoding, and the bits in a channel.
            [0x0A, 0 | 2..=5, 0 | 1, 1 | 2 | 4 | 8, ..] => Some(Self::Pcx),
            [
                b'P',
                b'1'..=b'7' | b'F' | b'f',
                b' ' | b'\t' | b'\r' | b'\n',
                ..,
            ] => sizes::pnm(start).map(|_| Self::Pnm),
            _ if bmp::is_bmp(start) => Some(Self::Bmp),
            _ if start.has(0, b"RIFF") && start.has(8, b"WEBP") => Some(Self::WebP),
            _ if is_avif(start) => Some(Self::Avif),
            _ if text::root_element(start.bytes)? == b"svg" => Some(Self::Svg),
            _ => None,
        }
    }

    /// Its usual name, such as "PNG".
    pub fn name(self) -> &'static str {
        match self {
            Self::Avif => "AVIF",
            Self::Bmp => "BMP",
            Self::Cineon => "Cineon",
            Self::Crn => "CRN",
            Self::Dds => "DDS",
            Self::Dpx => "DPX",
            Self::Gif => "GIF",
            Self::Jpeg => "JPEG",
            Self::Jpeg2000 => "JPEG 2000",
            Self::Ktx => "KTX",
            Self::Ktx2 => "KTX2",
            Self::OpenExr => "OpenEXR",
            Self::Pcx => "PCX",
            Self::Png => "PNG",
            Self::Pnm => "PNM",
            Self::Psd => "PSD",
            Self::Hdr => "Radiance HDR",
            Self::Sgi => "SGI",
            Self::Svg => "SVG",
            Self::Tga => "TGA",
            Self::Tiff => "TIFF",
            Self::WebP => "WebP",
        }
    }

    pub(crate) fn article(self) -> &'static str {
        match self {
            Self::Avif | Self::OpenExr | Self::Sgi | Self::Svg => "an",
            _ => "a",
        }
    }
}

/// The first box lists the brands that the file conforms to.
fn is_avif(start: &Start<'_>) -> bool {
    let [0, 0, 0, length, b'f', b't', b'y', b'p', ..] = start.bytes else {
        return false;
    };
    let brands = start.bytes.get(..usize::from(*length)).unwrap_or_default();
    find(brands, b"avif").is_some() || find(brands, b"avis").is_some()
}

impl fmt::Display for ImageFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
