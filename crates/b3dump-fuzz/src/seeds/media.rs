//! Images and sounds. Headers come from `testdata/`, and these add pixels for each decoder.

use b3dump_core::Image;
use b3dump_media::pixels::write_jpeg;
use b3dump_testdata::{Fixture, media};

const GIF: &[u8] =
    b"GIF89a\x02\0\x01\0\x80\0\0\0\xFF\0\0\0\0,\x01\0\0\0\x01\0\x01\0\0\x02\x02\x44\x01\0;";

// Values of a BMP's `biCompression`.
const BI_RGB: i32 = 0;
const BI_RLE8: i32 = 1;
const BI_RLE4: i32 = 2;
const BI_BITFIELDS: i32 = 3;

// Flags of a DDS's pixel format.
const DDPF_FOURCC: i32 = 0x04;
const DDPF_RGB: i32 = 0x40;

/// Red, green and blue in 16 bits.
const MASKS: [i32; 3] = [0xF800, 0x07E0, 0x001F];

pub(crate) fn all() -> Vec<Vec<u8>> {
    let files = media::one_of_each().into_iter();
    let mut seeds: Vec<_> = files.map(|(_, bytes)| bytes).collect();
    seeds.push(b"<?xml?><!-- a --><!DOCTYPE svg>".into());
    seeds.push(b"P7\nWIDTH 3\nHEIGHT 2\n".into());
    seeds.push(GIF.into());
    seeds.push(jpeg());
    for (depth, compression) in [(1, BI_RGB), (8, BI_RLE8), (4, BI_RLE4), (16, BI_BITFIELDS)] {
        seeds.push(bmp(depth, compression));
    }
    for code in [b"DXT3", b"DXT5", b"ATI1", b"ATI2", b"DX10"] {
        seeds.push(dds(DDPF_FOURCC, code));
    }
    seeds.push(dds(DDPF_RGB, &[0; 4]));
    seeds
}

fn jpeg() -> Vec<u8> {
    let image = Image {
        width: 2,
        height: 2,
        rgba: (0..=255).step_by(16).collect(),
    };
    let mut bytes = Vec::new();
    write_jpeg(&mut bytes, &image).expect("a JPEG");
    bytes
}

fn bmp(depth: i32, compression: i32) -> Vec<u8> {
    // A run, the end of a row, three pixels as they are, and the end of the image.
    const RUNS: [u8; 12] = [3, 1, 0, 0, 0, 3, 0, 1, 0, 0, 0, 1];
    let file = Fixture::of(b"BM")
        .put([0, 0, 66]) // size, reserved, and offset of the pixels
        .put([40, 3, 2]) // size of this header, width and height
        .put([depth << 16 | 1, compression]) // with one plane
        .put([0, 0, 0, 3, 0]) // size of the pixels, resolution, and counts of colours
        .put(MASKS) // or the palette
        .put(RUNS.repeat(2));
    file.bytes
}

fn dds(flags: i32, code: &[u8; 4]) -> Vec<u8> {
    const DXGI_FORMAT_BC7_UNORM: i32 = 98;
    let file = Fixture::of(b"DDS ")
        .put([124, 0, 2, 3]) // size of the header, flags, height and width
        .put([0_u8; 60])
        .put(flags)
        .put(code)
        .put(16) // bits for a pixel
        .put(MASKS)
        .put([0_u8; 24])
        .put([DXGI_FORMAT_BC7_UNORM, 3, 0, 1, 0]) // the header of DX10, or else pixels
        .put([0x55_u8; 16]);
    file.bytes
}
