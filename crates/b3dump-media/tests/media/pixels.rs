//! Decoding and writing images.

use b3dump_core::Image;
use b3dump_media::pixels::{decode, write_jpeg, write_png};

type Pixel = [u8; 4];

const RED: Pixel = [255, 0, 0, 255];
const GREEN: Pixel = [0, 255, 0, 255];
const BLUE: Pixel = [0, 0, 255, 255];
const LIMIT: usize = 1 << 12;

fn pixels(file: &[u8]) -> Vec<Pixel> {
    decode(file, LIMIT).unwrap().rgba.as_chunks().0.to_vec()
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn tga(image_type: u8, [width, height]: [u8; 2], depth: u8, flags: u8, data: &[u8]) -> Vec<u8> {
    let size = [width, 0, height, 0, depth, flags];
    [&[0, 0, image_type][..], &[0; 9], &size, data].concat()
}

/// Its headers give no size for the file or for the pixels.
fn bmp(size: [i32; 2], depth: u32, compression: u32, table: &[u32], data: &[u8]) -> Vec<u8> {
    let [width, height] = size.map(i32::cast_unsigned);
    let offset = 54 + 4 * table.len() as u32;
    let headers = words(&[
        0,
        0,
        offset,
        40,
        width,
        height,
        depth << 16 | 1,
        compression,
    ]);
    [&b"BM"[..], &headers, &[0; 20], &words(table), data].concat()
}

/// `format` is the flags, the four letters, the depth and the masks.
fn dds([width, height]: [u32; 2], format: [u32; 7], data: &[u8]) -> Vec<u8> {
    let size = words(&[124, 0, height, width]);
    [
        &b"DDS "[..],
        &size,
        &[0; 60],
        &words(&format),
        &[0; 20],
        data,
    ]
    .concat()
}

fn named(name: &[u8; 4]) -> [u32; 7] {
    [4, u32::from_le_bytes(*name), 0, 0, 0, 0, 0]
}

/// Red, with the second pixel blue.
const BLOCK: [u8; 8] = [0x00, 0xF8, 0x1F, 0x00, 0b0100, 0, 0, 0];

/// One green pixel, to the right of one that no frame covers.
const GIF: &[u8] =
    b"GIF89a\x02\0\x01\0\x80\0\0\0\xFF\0\0\0\0,\x01\0\0\0\x01\0\x01\0\0\x02\x02\x44\x01\0;";

fn written(
    write: fn(&mut dyn std::io::Write, &Image) -> std::io::Result<()>,
    row: &[Pixel],
) -> Vec<u8> {
    let image = Image {
        width: row.len(),
        height: 1,
        rgba: row.concat(),
    };
    let mut file = Vec::new();
    write(&mut file, &image).unwrap();
    file
}

fn webp(row: &[Pixel]) -> Vec<u8> {
    let mut file = Vec::new();
    let encoder = image_webp::WebPEncoder::new(&mut file);
    let kind = image_webp::ColorType::Rgba8;
    encoder
        .encode(&row.concat(), row.len() as u32, 1, kind)
        .unwrap();
    file
}

/// A file of two pixels in each format.
fn samples() -> Vec<Vec<u8>> {
    vec![
        tga(10, [2, 1], 24, 0, &[0x81, 0, 0, 255]),
        bmp([2, 1], 4, 2, &[0, 0xFF], &[2, 0x01, 0, 1]),
        bmp([2, 1], 16, 3, &[0xF800, 0x7E0, 0x1F], &[1, 2, 3, 4]),
        dds([2, 1], named(b"DXT1"), &BLOCK),
        GIF.to_vec(),
        webp(&[RED, BLUE]),
        written(write_png, &[RED, BLUE]),
        written(write_jpeg, &[RED, BLUE]),
    ]
}

#[test]
fn a_tga_starts_from_the_corner_that_it_names() {
    let data = [0, 0, 255, 255, 0, 0];
    assert_eq!(pixels(&tga(2, [1, 2], 24, 0, &data)), [BLUE, RED]);
    assert_eq!(pixels(&tga(2, [1, 2], 24, 0x20, &data)), [RED, BLUE]);
    assert_eq!(pixels(&tga(2, [2, 1], 24, 0x10, &data)), [BLUE, RED]);
}

#[test]
fn a_tga_is_read_as_games_read_it() {
    let run_past_the_end = tga(10, [1, 2], 24, 0, &[0xFF, 0, 255, 0]);
    assert_eq!(pixels(&run_past_the_end), [GREEN; 2]);
    let undeclared_opacity = tga(2, [1, 1], 32, 0, &[1, 2, 3, 4]);
    assert_eq!(pixels(&undeclared_opacity), [[3, 2, 1, 4]]);
    assert_eq!(pixels(&tga(3, [1, 1], 24, 0, &[0, 0, 255])), [RED]);
    assert_eq!(pixels(&tga(2, [1, 1], 16, 1, &[0, 0x7C])), [RED]);

    let mut mapped = tga(1, [1, 1], 8, 0, &[0, 0, 255, 255, 0, 0, 8]);
    mapped[1..8].copy_from_slice(&[1, 1, 7, 0, 2, 0, 24]);
    assert_eq!(pixels(&mapped), [BLUE]);
}

#[test]
fn a_bmp_needs_no_right_sizes_or_last_padding() {
    let mut file = bmp([1, 2], 24, 0, &[], &[0, 0, 255, 9, 255, 0, 0]);
    assert_eq!(pixels(&file), [BLUE, RED]);
    for wrong_offset in [0, 200] {
        file[10] = wrong_offset;
        assert_eq!(pixels(&file), [BLUE, RED]);
    }
    file.pop();
    let error = decode(&file, LIMIT).unwrap_err();
    assert_eq!(error.to_string(), "it is cut short");
}

#[test]
fn a_bmp_has_opacity_only_if_it_uses_it() {
    let row = |last| pixels(&bmp([2, -1], 32, 0, &[], &[0, 0, 255, 0, 255, 0, 0, last]));
    assert_eq!(row(0), [RED, BLUE]);
    assert_eq!(row(255), [[255, 0, 0, 0], BLUE]);
    let masked = bmp([1, 1], 16, 3, &[0xF800, 0x7E0, 0x1F], &[0xE0, 0x07]);
    assert_eq!(pixels(&masked), [GREEN]);
}

#[test]
fn a_bmp_with_a_palette_may_be_run_length_encoded() {
    let palette = [0xFF_0000, 0xFF00, 0xFF];
    assert_eq!(pixels(&bmp([2, 1], 1, 0, &palette, &[0x40])), [RED, GREEN]);
    let too_long_a_run = [9, 0x12, 0, 1];
    let four_bits = bmp([3, 1], 4, 2, &palette, &too_long_a_run);
    assert_eq!(pixels(&four_bits), [GREEN, BLUE, GREEN]);
    let plain_then_jump = [0, 3, 2, 1, 2, 0, 0, 0, 0, 2, 2, 0, 1, 1];
    let eight_bits = bmp([3, -2], 8, 1, &palette, &plain_then_jump);
    assert_eq!(pixels(&eight_bits), [BLUE, GREEN, BLUE, RED, RED, GREEN]);
}

#[test]
fn a_dds_may_have_any_size_masks_or_a_second_header() {
    let blocks = dds([5, 1], named(b"DXT1"), &[BLOCK; 2].concat());
    assert_eq!(pixels(&blocks), [RED, BLUE, RED, RED, RED]);
    let half_clear = [[0x88; 8], BLOCK].concat();
    assert_eq!(
        pixels(&dds([1, 1], named(b"DXT3"), &half_clear)),
        [[255, 0, 0, 0x88]]
    );
    let masks = [0x41, 0, 16, 0xF00, 0xF0, 0xF, 0xF000];
    assert_eq!(
        pixels(&dds([1, 1], masks, &[0x21, 0x43])),
        [[0x33, 0x22, 0x11, 0x44]]
    );
    let misplaced_grey = [0x2_0000, 0, 8, 0xFF00_0000, 0, 0, 0];
    assert_eq!(pixels(&dds([1, 1], misplaced_grey, &[7])), [[7, 7, 7, 255]]);
    let numbered = [words(&[28, 3, 0, 1, 0]), vec![1, 2, 3, 4]].concat();
    assert_eq!(
        pixels(&dds([1, 1], named(b"DX10"), &numbered)),
        [[1, 2, 3, 4]]
    );
}

#[test]
fn a_gif_gives_its_first_frame_in_place() {
    assert_eq!(pixels(GIF), [[0; 4], GREEN]);
}

#[test]
fn what_is_written_reads_back() {
    const COLOR_TYPE_AT: usize = 25;
    for (row, color_type) in [([RED, BLUE], 2), ([RED, [1, 2, 3, 4]], 6)] {
        let file = written(write_png, &row);
        assert_eq!(file[COLOR_TYPE_AT], color_type);
        assert_eq!(pixels(&file), row);
        assert_eq!(pixels(&webp(&row)), row);
    }
    let [red, green, blue, opacity] = pixels(&written(write_jpeg, &[RED]))[0];
    assert!(red > 250 && green < 5 && blue < 5 && opacity == 255);
}

#[test]
fn every_format_keeps_to_the_limit() {
    for file in samples() {
        assert_eq!(
            decode(&file, 1).unwrap_err().to_string(),
            "2 × 1 is more than 1 pixels"
        );
        assert!(decode(&file, 1).unwrap_err().is_too_large());
        assert_eq!(decode(&file, LIMIT).unwrap().width, 2);
    }
}

#[test]
fn a_damaged_file_gives_an_error_or_a_whole_image() {
    for file in samples() {
        for place in 0..file.len() {
            let changed = |byte| [&file[..place], &[byte], &file[place + 1..]].concat();
            for damaged in [file[..place].to_vec(), changed(0), changed(0xFF)] {
                if let Ok(image) = decode(&damaged, LIMIT) {
                    assert_eq!(image.rgba.len(), 4 * image.width * image.height);
                    assert!((1..=LIMIT).contains(&(image.width * image.height)));
                }
            }
        }
    }
}
