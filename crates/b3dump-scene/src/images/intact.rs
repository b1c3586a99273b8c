//! Telling, without decoding it, whether a file is a PNG or a JPEG that every importer reads.

use b3dump_media::{Content, ImageDetails, identify, jpeg};

use super::file::ImageKind;

const PNG_MAGIC_SIZE: usize = 8;
const PIXELS_CHUNK: &[u8] = b"IDAT";
const LAST_CHUNK: &[u8] = b"IEND";
const CHUNK_NAME_SIZE: usize = 4;

const GREY: u8 = 1;
const COLOR: u8 = 3;
const BITS_PER_SAMPLE: u8 = 8;

/// The format of such a file, and the bytes that belong to the image.
pub(super) fn png_or_jpeg(bytes: &[u8]) -> Option<(ImageKind, &[u8])> {
    let Content::Image(image) = identify(bytes, bytes.len() as u64) else {
        return None;
    };
    if image.is_cut || image.size?.contains(&0) {
        return None;
    }
    match image.details {
        ImageDetails::Png(_) => Some((ImageKind::Png, bytes.get(..png_size(bytes)?)?)),
        ImageDetails::Jpeg(header) if is_common(&header) => Some((ImageKind::Jpeg, bytes)),
        _ => None,
    }
}

/// Where a PNG ends, if it has pixels and all its chunks are whole.
fn png_size(bytes: &[u8]) -> Option<usize> {
    let mut rest = bytes.get(PNG_MAGIC_SIZE..)?;
    let mut has_pixels = false;
    loop {
        let (length, after) = rest.split_first_chunk()?;
        let length = u32::from_be_bytes(*length) as usize;
        let (chunk, after) = after.split_at_checked(length.checked_add(CHUNK_NAME_SIZE)?)?;
        let (checksum, after) = after.split_first_chunk()?;
        if crc32fast::hash(chunk) != u32::from_be_bytes(*checksum) {
            return None;
        }
        rest = after;
        has_pixels |= chunk.starts_with(PIXELS_CHUNK);
        if chunk.starts_with(LAST_CHUNK) {
            return has_pixels.then_some(bytes.len() - rest.len());
        }
    }
}

fn is_common(header: &jpeg::Header) -> bool {
    matches!(header.components, GREY | COLOR)
        && header.precision == BITS_PER_SAMPLE
        && !header.is_arithmetic
        && !header.is_lossless
}
