//! Black images and silent sounds.

use std::io::Write;

use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};

/// A whole TGA of 24-bit pixels, not compressed.
pub fn tga(width: u16, height: u16) -> Vec<u8> {
    tga_of(2, 24, width, height)
}

/// A whole TGA of that image type and depth. Types 1 and 9 get a colour map of one entry.
pub fn tga_of(image_type: u8, depth: u8, width: u16, height: u16) -> Vec<u8> {
    const RLE: u8 = 8;
    const RUN: u8 = 0x80;
    let has_map = u8::from(image_type & !RLE == 1);
    let mut file = vec![0, has_map, image_type, 0, 0, has_map, 0, 24 * has_map];
    file.extend([0, 0, width, height].map(u16::to_le_bytes).concat());
    file.extend([depth, 0]);
    file.extend([0; 3].repeat(has_map.into()));

    let pixel = vec![0; depth.div_ceil(8).into()];
    let mut left = usize::from(width) * usize::from(height);
    if image_type & RLE == 0 {
        file.extend(pixel.repeat(left));
        return file;
    }
    while left > 0 {
        let run = left.min(128);
        file.push(RUN | (run - 1) as u8);
        file.extend(&pixel);
        left -= run;
    }
    file
}

/// A whole PNG of 8-bit grey pixels.
pub fn png(width: u32, height: u32) -> Vec<u8> {
    let mut header = [width, height].map(u32::to_be_bytes).concat();
    header.extend([8, 0, 0, 0, 0]);
    // Each row starts with the number of its filter.
    let rows = vec![0; (width as usize + 1) * height as usize];
    let mut pixels = ZlibEncoder::new(Vec::new(), Compression::fast());
    pixels.write_all(&rows).unwrap();
    [
        b"\x89PNG\r\n\x1A\n".to_vec(),
        png_chunk(b"IHDR", &header),
        png_chunk(b"IDAT", &pixels.finish().unwrap()),
        png_chunk(b"IEND", &[]),
    ]
    .concat()
}

fn png_chunk(name: &[u8], data: &[u8]) -> Vec<u8> {
    let mut crc = Crc::new();
    crc.update(name);
    crc.update(data);
    let length = data.len() as u32;
    [&length.to_be_bytes(), name, data, &crc.sum().to_be_bytes()].concat()
}

/// The header of a baseline JPEG in colour, without pixels.
pub fn jpeg(width: u16, height: u16) -> Vec<u8> {
    jpeg_of(0xC0, 3, width, height)
}

/// The header of a JPEG whose frame has that marker and so many components: 4 is CMYK.
pub fn jpeg_of(marker: u8, components: u8, width: u16, height: u16) -> Vec<u8> {
    let mut file = vec![0xFF, 0xD8, 0xFF, marker, 0, 8 + 3 * components, 8];
    file.extend([height, width].map(u16::to_be_bytes).concat());
    file.push(components);
    for component in 1..=components {
        file.extend([component, 0x11, 0]);
    }
    file.extend([0xFF, 0xD9]);
    file
}

/// A whole WAV of 16-bit samples in one channel.
pub fn wav() -> Vec<u8> {
    wav_of(1, 1, 22_050, 16)
}

/// A whole WAV of eight samples in each channel.
pub fn wav_of(format_tag: u16, channels: u16, rate: u32, bits: u16) -> Vec<u8> {
    let frame_size = channels * bits.div_ceil(8);
    let mut format = [format_tag, channels].map(u16::to_le_bytes).concat();
    format.extend(
        [rate, rate * u32::from(frame_size)]
            .map(u32::to_le_bytes)
            .concat(),
    );
    format.extend([frame_size, bits].map(u16::to_le_bytes).concat());
    let samples = vec![0; 8 * usize::from(frame_size)];
    let chunks = [
        b"WAVE".to_vec(),
        riff_chunk(b"fmt ", &format),
        riff_chunk(b"data", &samples),
    ];
    riff_chunk(b"RIFF", &chunks.concat())
}

/// A name, a length and the data, padded to an even length.
pub fn riff_chunk(name: &[u8], data: &[u8]) -> Vec<u8> {
    let length = data.len() as u32;
    [name, &length.to_le_bytes(), data, &vec![0; data.len() % 2]].concat()
}

/// The start of an image or a sound in each format, with what it is. Every image is 3 × 2.
pub fn one_of_each() -> Vec<(&'static str, Vec<u8>)> {
    let little = |numbers: &[u32]| {
        numbers
            .iter()
            .flat_map(|n| n.to_le_bytes())
            .collect::<Vec<_>>()
    };
    let big = |numbers: &[u32]| {
        numbers
            .iter()
            .flat_map(|n| n.to_be_bytes())
            .collect::<Vec<_>>()
    };
    let join = |parts: &[&[u8]]| parts.concat();
    let ogg = |packet: &[u8]| join(&[b"OggS", &[0; 22], &[1, packet.len() as u8], packet]);
    let mp3_frame = join(&[b"\xFF\xFB\x90\0", &[0; 413]]);
    #[rustfmt::skip]
    let files = vec![
        ("a TGA image", tga(3, 2)),
        ("a TGA image", tga_of(9, 8, 3, 2)),
        ("a PNG image", png(3, 2)),
        ("a JPEG image", jpeg(3, 2)),
        ("a GIF image", b"GIF89a\x03\0\x02\0\0\0\0".to_vec()),
        ("a BMP image", join(&[b"BM", &little(&[78, 0, 54, 40, 3, 2]), b"\x01\0\x18\0", &[0; 48]])),
        ("a DDS image", join(&[b"DDS ", &little(&[124, 0, 2, 3]), &[0; 60], b"\x04\0\0\0DXT1", &[0; 48]])),
        ("a WebP image", riff_chunk(b"RIFF", b"WEBPVP8L\x05\0\0\0\x2F\x02\x40\0\0\0")),
        ("a TIFF image", join(&[b"MM\0*\0\0\0\x08\0\x02", &big(&[0x0100_0004, 1, 3, 0x0101_0003, 1, 2 << 16])])),
        ("an OpenEXR image", join(&[b"v/1\x01\x02\0\0\0a\0int\0", &little(&[4, 0]), b"dataWindow\0box2i\0", &little(&[16, u32::MAX, 0, 1, 1])])),
        ("a Radiance HDR image", b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 3\n".to_vec()),
        ("a PSD image", join(&[b"8BPS\0\x01", &[0; 8], &big(&[2, 3])])),
        ("a PCX image", b"\x0A\x05\x01\x08\0\0\0\0\x02\0\x01\0".to_vec()),
        ("a KTX image", join(&[b"\xABKTX 11\xBB\r\n\x1A\n", &little(&[0x0403_0201, 0, 0, 0, 0, 0, 3, 2])])),
        ("a KTX2 image", join(&[b"\xABKTX 20\xBB\r\n\x1A\n", &little(&[0, 0, 3, 2])])),
        ("a CRN image", b"Hx\0\x4A\0\0\0\0\0\x10\0\0\0\x03\0\x02".to_vec()),
        ("a JPEG 2000 image", join(&[b"\xFF\x4F\xFF\x51", &big(&[0, 4, 3, 1, 1])])),
        ("a DPX image", join(&[b"SDPX", &[0; 768], &big(&[3, 2])])),
        ("a Cineon image", join(&[b"\x80\x2A\x5F\xD7", &[0; 196], &big(&[3, 2])])),
        ("an SGI image", b"\x01\xDA\0\x01\0\x03\0\x03\0\x02".to_vec()),
        ("a PNM image", b"P6\n# 7 7\n3 2\n255\n".to_vec()),
        ("an AVIF image", join(&[b"\0\0\0\x0Cftypavif\0\0\0\x14ispe", &big(&[0, 3, 2])])),
        ("a WAV sound", wav()),
        ("an Ogg Vorbis sound", ogg(b"\x01vorbis")),
        ("an Ogg Opus sound", ogg(b"OpusHead")),
        ("an Ogg FLAC sound", ogg(b"\x7FFLAC")),
        ("a FLAC sound", b"fLaC\0\0\0\x22".to_vec()),
        ("a FLAC sound", b"ID3\x03\0\0\0\0\0\x01\0fLaC".to_vec()),
        ("an MP3 sound", mp3_frame.repeat(2)),
        ("an AIFF sound", b"FORM\0\0\0\x04AIFF".to_vec()),
    ];
    files
}

/// A small valid file of the kind that `name` says, or else a few bytes of no kind.
pub fn named(name: &str) -> Vec<u8> {
    let extension = name.rsplit('.').next().unwrap_or_default();
    match extension.to_ascii_lowercase().as_str() {
        "tga" => tga(8, 8),
        "png" => png(8, 8),
        "jpg" | "jpeg" => jpeg(8, 8),
        "wav" => wav(),
        "ogg" => ogg_vorbis(),
        _ => vec![1, 2, 0, 3],
    }
}

/// The first page of an Ogg Vorbis stream: one channel at 22,050 Hz.
pub fn ogg_vorbis() -> Vec<u8> {
    let packet = [
        &b"\x01vorbis\0\0\0\0\x01\x22\x56\0\0"[..],
        &[0; 12],
        b"\xB8\x01",
    ]
    .concat();
    [
        &b"OggS\0\x02"[..],
        &[0; 20],
        &[1, packet.len() as u8],
        &packet,
    ]
    .concat()
}
