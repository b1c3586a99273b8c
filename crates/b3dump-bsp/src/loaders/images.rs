//! What ioquake3 does with an image. It picks the loader by the extension alone.

use b3dump_core::{LoadFault, NeededFile};
use b3dump_media::{Content, Image, ImageDetails, ImageFormat, bmp, identify, tga};

use super::rules::{FATAL_IMAGE, UNLOADABLE_ASSET, UPSIDE_DOWN_IMAGE};

/// The widest that the first renderer can make an image whose sides are not powers of two.
const WIDEST_RESAMPLED: u32 = 2048;
/// Cyan, magenta, yellow and black.
const CMYK_COMPONENTS: u8 = 4;
const JPEG_PRECISION: u8 = 8;
const TGA_TRUE_COLOR_RLE: u8 = tga::TRUE_COLOR + tga::RLE;

pub(super) fn judge(file: &NeededFile<'_>) -> LoadFault {
    let content = identify(file.start, file.size);
    match file.extension {
        "tga" => judge_tga(file, &content),
        "bmp" => judge_bmp(&content),
        "jpg" | "jpeg" => judge_forgiven(&content, ImageFormat::Jpeg),
        "png" => judge_forgiven(&content, ImageFormat::Png),
        "pcx" => judge_forgiven(&content, ImageFormat::Pcx),
        _ => None,
    }
}

fn fatal(cause: impl std::fmt::Display) -> LoadFault {
    Some((
        &FATAL_IMAGE,
        format!("{cause}; ioquake3 drops every client"),
    ))
}

fn judge_tga(file: &NeededFile<'_>, content: &Content) -> LoadFault {
    let header = tga::Header::parse(file.start);
    let fault = match &header {
        Some(header) => tga_fault(header, file.size),
        None => Some("it is too short for a TGA image".into()),
    };
    if let Some(fault) = fault {
        // What the file really is says more than what its bytes make of a TGA header.
        return match content {
            Content::Image(image) if image.format == ImageFormat::Tga => fatal(fault),
            Content::Unknown => fatal(fault),
            _ => fatal(format_args!("it is {content}")),
        };
    }
    let header = header?;
    if let Some(fault) = judge_size(header.size) {
        return Some(fault);
    }
    let message = "the TGA is stored from the top down, so ioquake3 draws it upside down";
    header
        .is_top_down()
        .then(|| (&UPSIDE_DOWN_IMAGE, message.into()))
}

fn tga_fault(header: &tga::Header, file_size: u64) -> Option<String> {
    let depths: &[u8] = match header.image_type {
        _ if header.color_map_type != 0 => return Some("the TGA has a colour map".into()),
        tga::TRUE_COLOR | TGA_TRUE_COLOR_RLE => &[24, 32],
        tga::GREY => &[8, 24, 32],
        other => {
            return Some(format!(
                "the TGA is of type {other}, and only 2, 3 and 10 load"
            ));
        }
    };
    if !depths.contains(&header.depth) {
        Some(format!("the TGA has {} bits a pixel", header.depth))
    } else if header.size.contains(&0) {
        Some("the TGA has no pixels".into())
    } else if file_size < header.least_file_size() {
        Some("the TGA is cut short".into())
    } else {
        None
    }
}

fn judge_bmp(content: &Content) -> LoadFault {
    let Content::Image(Image {
        details: ImageDetails::Bmp(header),
        is_cut,
        ..
    }) = content
    else {
        return fatal(format_args!("it is {content}"));
    };
    if header.compression != bmp::BI_RGB {
        fatal("the BMP is compressed")
    } else if !matches!(header.depth, 8 | 16 | 24 | 32) {
        fatal(format_args!("the BMP has {} bits a pixel", header.depth))
    } else if *is_cut {
        fatal("the BMP is cut short")
    } else {
        judge_size(header.size)
    }
}

/// These loaders only complain, and the surface gets the default texture.
fn judge_forgiven(content: &Content, format: ImageFormat) -> LoadFault {
    let cause = match content {
        Content::Image(image) if image.format == format && !image.is_cut => match &image.details {
            ImageDetails::Jpeg(jpeg) if jpeg.components == CMYK_COMPONENTS => {
                "the JPEG is CMYK".into()
            }
            ImageDetails::Jpeg(jpeg) if jpeg.is_lossless || jpeg.precision != JPEG_PRECISION => {
                "the JPEG is lossless, or has more than 8 bits a sample".into()
            }
            _ => return judge_size(image.size?),
        },
        _ => format!("it is {content}"),
    };
    Some((
        &UNLOADABLE_ASSET,
        format!("{cause}; ioquake3 shows the default texture"),
    ))
}

/// Each side is rounded down to a power of two.
fn judge_size([width, height]: [u32; 2]) -> LoadFault {
    let is_resampled = !width.is_power_of_two() || !height.is_power_of_two();
    let new_width = 1 << width.checked_ilog2()?;
    if !is_resampled || new_width <= WIDEST_RESAMPLED {
        return None;
    }
    fatal(format_args!(
        "{width} × {height} is too wide to be resampled to powers of two"
    ))
}
