//! The width and the height in the headers of which nothing else is read.

use crate::start::Endian::{self, Big, Little};
use crate::start::{Start, find};

type Size = Option<[u32; 2]>;

pub(crate) fn gif(start: &Start<'_>) -> Size {
    start.u16_pair(6, Little)
}

pub(crate) fn webp(start: &Start<'_>) -> Size {
    const LOW_14_BITS: u32 = (1 << 14) - 1;
    match &start.array(12)? {
        b"VP8 " => Some(start.u16_pair(26, Little)?.map(|side| side & LOW_14_BITS)),
        // The other two store each side less one.
        b"VP8L" => {
            let bits = start.u32(21, Little)?;
            Some([bits, bits >> 14].map(|side| (side & LOW_14_BITS) + 1))
        }
        b"VP8X" => {
            let sides = [start.array(24)?, start.array(27)?];
            Some(sides.map(|[low, middle, high]| u32::from_le_bytes([low, middle, high, 0]) + 1))
        }
        _ => None,
    }
}

/// Reads the first directory, which many writers put after the pixels.
pub(crate) fn tiff(start: &Start<'_>) -> Size {
    const CLASSIC: u16 = 42;
    const ENTRY_SIZE: u64 = 12;
    const IMAGE_WIDTH: u16 = 256;
    const IMAGE_LENGTH: u16 = 257;
    const SHORT: u16 = 3;

    let endian = big_if(start.has(0, b"MM"));
    if start.u16(2, endian)? != CLASSIC {
        return None;
    }
    let directory = u64::from(start.u32(4, endian)?);
    let field = |tag: u16| {
        for index in 0..start.u16(directory, endian)? {
            let entry = directory + 2 + u64::from(index) * ENTRY_SIZE;
            if start.u16(entry, endian)? == tag {
                return match start.u16(entry + 2, endian)? {
                    SHORT => start.u16(entry + 8, endian).map(u32::from),
                    _ => start.u32(entry + 8, endian),
                };
            }
        }
        None
    };
    Some([field(IMAGE_WIDTH)?, field(IMAGE_LENGTH)?])
}

/// Each attribute is a name, the name of a type, a length and a value. An empty name ends them.
pub(crate) fn open_exr(start: &Start<'_>) -> Size {
    let mut offset = 8;
    while start.u8(offset)? != 0 {
        let is_window = start.has(offset, b"dataWindow\0");
        let type_name = after(start, offset, b"\0")?;
        let length = after(start, type_name, b"\0")?;
        let value = length + 4;
        if is_window {
            let least = start.u32_pair(value, Little)?;
            let most = start.u32_pair(value + 8, Little)?;
            return Some(between(least, most));
        }
        offset = value + u64::from(start.u32(length, Little)?);
    }
    None
}

/// A blank line ends the header, and the next is like `-Y 480 +X 640`.
pub(crate) fn radiance(start: &Start<'_>) -> Size {
    let line = start.rest(find_or_want(start, b"\n\n")?);
    let mut words = words(line.get(..find(line, b"\n")?)?);
    let is_by_rows = words.next()?.ends_with(b"Y");
    let first = number(words.next()?)?;
    let second = number(words.nth(1)?)?;
    Some(if is_by_rows {
        [second, first]
    } else {
        [first, second]
    })
}

pub(crate) fn psd(start: &Start<'_>) -> Size {
    let [height, width] = start.u32_pair(14, Big)?;
    Some([width, height])
}

pub(crate) fn pcx(start: &Start<'_>) -> Size {
    let least = start.u16_pair(4, Little)?;
    let most = start.u16_pair(8, Little)?;
    Some(between(least, most))
}

pub(crate) fn ktx(start: &Start<'_>) -> Size {
    let endian = big_if(start.has(12, b"\x04\x03\x02\x01"));
    // A texture of one dimension has a height of 0.
    let [width, height] = start.u32_pair(36, endian)?;
    Some([width, height.max(1)])
}

pub(crate) fn ktx2(start: &Start<'_>) -> Size {
    let [width, height] = start.u32_pair(20, Little)?;
    Some([width, height.max(1)])
}

pub(crate) fn crn(start: &Start<'_>) -> Size {
    start.u16_pair(12, Big)
}

/// A bare stream gives the corners of the picture, and a JP2 file has a box with its size.
pub(crate) fn jpeg_2000(start: &Start<'_>) -> Size {
    if start.has(0, b"\xFF") {
        let [right, bottom] = start.u32_pair(8, Big)?;
        let [left, top] = start.u32_pair(16, Big)?;
        return Some([right.checked_sub(left)?, bottom.checked_sub(top)?]);
    }
    let [height, width] = start.u32_pair(find_or_want(start, b"ihdr")?, Big)?;
    Some([width, height])
}

pub(crate) fn dpx(start: &Start<'_>) -> Size {
    start.u32_pair(772, big_if(start.has(0, b"SDPX")))
}

pub(crate) fn cineon(start: &Start<'_>) -> Size {
    start.u32_pair(200, big_if(start.has(0, b"\x80")))
}

pub(crate) fn sgi(start: &Start<'_>) -> Size {
    start.u16_pair(6, Big)
}

/// The sides are the first two words after the magic, or in a PAM those after their names.
pub(crate) fn pnm(start: &Start<'_>) -> Size {
    let lines = start.rest(2).split(|byte| *byte == b'\n');
    let without_comments = lines.filter_map(|line| line.split(|byte| *byte == b'#').next());
    let mut words = without_comments.flat_map(words);
    if start.has(0, b"P7") {
        let side = |name: &[u8]| number(words.clone().skip_while(|word| *word != name).nth(1)?);
        return Some([side(b"WIDTH")?, side(b"HEIGHT")?]);
    }
    Some([number(words.next()?)?, number(words.next()?)?])
}

/// Tiles and thumbnails have their sizes listed too, so the largest is the picture's.
pub(crate) fn avif(start: &Start<'_>) -> Size {
    /// The length and the name of the box with a size, and its version.
    const SIZE_BOX: &[u8] = b"\0\0\0\x14ispe\0\0\0\0";

    let mut offset = find_or_want(start, SIZE_BOX)?;
    let mut largest = start.u32_pair(offset, Big)?;
    while let Some(next) = find(start.rest(offset), SIZE_BOX) {
        offset += (next + SIZE_BOX.len()) as u64;
        largest = largest.max(start.u32_pair(offset, Big)?);
    }
    Some(largest)
}

fn big_if(is_big: bool) -> Endian {
    if is_big { Big } else { Little }
}

/// The size of a box, given its first and its last pixel. These may be negative.
fn between([left, top]: [u32; 2], [right, bottom]: [u32; 2]) -> [u32; 2] {
    [right.wrapping_sub(left), bottom.wrapping_sub(top)].map(|side| side.wrapping_add(1))
}

/// The offset after the first `end` from `offset` on, which a whole header must have.
fn after(start: &Start<'_>, offset: u64, end: &[u8]) -> Option<u64> {
    let Some(found) = find(start.rest(offset), end) else {
        start.need_more();
        return None;
    };
    Some(offset + (found + end.len()) as u64)
}

/// The offset after the first `mark`. A file without one is odd, but not proven to be cut.
fn find_or_want(start: &Start<'_>, mark: &[u8]) -> Option<u64> {
    let found = find(start.bytes, mark);
    if found.is_none() && start.size > start.bytes.len() as u64 {
        start.need_more();
    }
    Some((found? + mark.len()) as u64)
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    line.split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty())
}

fn number(word: &[u8]) -> Option<u32> {
    str::from_utf8(word).ok()?.parse().ok()
}
