//! Textures as PNG and JPEG files.

use b3dump_core::scene::{Alpha, SharedBytes, TextureSource};
use b3dump_core::{Image, Limits, Scene};
use b3dump_media::pixels;
use b3dump_scene::images::{ImageKind, Images, Reason};

use crate::scenes::{row, textured};

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

fn packed(bytes: &[u8]) -> Scene {
    textured(TextureSource::Packed(SharedBytes::new(bytes.to_vec())))
}

fn png(pixels: &[[u8; 4]]) -> Vec<u8> {
    let mut bytes = Vec::new();
    pixels::write_png(&mut bytes, &row(pixels)).unwrap();
    bytes
}

fn only_png(scene: &Scene) -> Image {
    let images = Images::of(scene, &Limits::default());
    let [file] = images.files() else {
        panic!("{images:?}");
    };
    assert!(file.bytes.starts_with(b"\x89PNG"));
    pixels::decode(&file.bytes, 1 << 20).unwrap()
}

#[test]
fn a_png_or_a_jpeg_is_passed_through_without_what_follows_a_png() {
    let png = png(&[RED]);
    let mut jpeg = Vec::new();
    pixels::write_jpeg(&mut jpeg, &row(&[RED])).unwrap();
    let cases = [
        (&jpeg, &jpeg, ImageKind::Jpeg),
        (&png, &png, ImageKind::Png),
        (&[&png[..], b"secret"].concat(), &png, ImageKind::Png),
    ];
    for (stored, wanted, kind) in cases {
        let scene = packed(stored);
        let images = Images::of(&scene, &Limits::default());
        assert_eq!(images.files()[0].kind, kind);
        assert_eq!(&*images.files()[0].bytes, wanted);
    }
}

#[test]
fn another_image_becomes_a_png() {
    let tga = b3dump_testdata::media::named("a.tga");
    let wanted = pixels::decode(&tga, 1 << 20).unwrap();
    assert_eq!(only_png(&packed(&tga)), wanted);
}

#[test]
fn what_is_no_image_is_never_written() {
    let fake_png = [&png(&[RED])[..33], b"password=1"].concat();
    for bytes in [
        &b"password=1\n"[..],
        b"",
        b"\xFF\xD8\xFFpassword",
        &fake_png,
    ] {
        let scene = packed(bytes);
        let images = Images::of(&scene, &Limits::default());
        assert!(images.files().is_empty());
        assert!(matches!(
            images.left_out()[0].reason,
            Reason::Undecodable(_)
        ));
    }
}

#[test]
fn a_transparent_colour_becomes_opacity_and_leaves_no_fringe() {
    let mut scene = packed(&png(&[RED, BLUE, BLUE]));
    scene.textures[0].transparent_color = Some([0, 0, 255]);
    assert_eq!(only_png(&scene), row(&[RED, [255, 0, 0, 0], [0; 4]]));
}

#[test]
fn the_dark_of_an_added_texture_is_transparent() {
    let mut scene = packed(&png(&[[0, 0, 0, 255], [100, 0, 20, 255]]));
    scene.materials[0].alpha = Alpha::Add;
    assert_eq!(only_png(&scene), row(&[[0; 4], [255, 0, 51, 100]]));
}

#[test]
fn an_image_over_the_limit_is_not_decoded() {
    let mut scene = packed(&png(&[RED, BLUE]));
    scene.textures[0].transparent_color = Some([0; 3]);
    let mut limits = Limits::default();
    limits.image_pixels = 1;
    let images = Images::of(&scene, &limits);
    assert_eq!(
        images.left_out()[0].reason,
        Reason::TooLarge(limits.pixels())
    );
}
