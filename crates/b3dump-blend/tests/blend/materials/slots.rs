//! Texture slots, and where images come from.

use b3dump_core::scene::{Alpha, SceneFile, SceneFiles, SharedBytes, TextureSource, Wrap};
use b3dump_core::{Dependency, Lookup};
use b3dump_testdata::blend::Value::{self, Floats, Int, Text};
use b3dump_testdata::blend::dna::{IMA_SRC_FILE, IMA_SRC_TILED};
use b3dump_testdata::blend::{Layout, Stage};

use super::{IMAGE, MATERIAL, image_file, scene_of, scene_with, stage};

const UV: i64 = 16;
const REFLECTION: i64 = 2;
const MAP_COLOR: i64 = 1;
const MAP_ALPHA: i64 = 128;
const TRANSPARENT: i64 = 1 << 16;
const SHADELESS: i64 = 4;
const IMA_SRC_GENERATED: i64 = 4;
const OTHER_IMAGE: u64 = 401;

/// A red material with `image` in its first slot.
fn with_slot(image: u64, fields: &[(&str, Value<'_>)], texco: i64, mapto: i64) -> Stage {
    let mut stage = stage(Layout::LITTLE_32);
    let usual = [("r", Floats(&[1.0])), ("mtex", Int(1))];
    let file = &mut stage.file;
    file.block("MA", "Material", MATERIAL, &[&usual, fields].concat());
    let slot = [
        ("texco", Int(texco)),
        ("mapto", Int(mapto)),
        ("tex", Int(500)),
    ];
    file.block("DATA", "MTex", 1, &slot);
    let texture = [
        ("type", Int(8)),
        ("extend", Int(1)),
        ("ima", Int(image as i64)),
    ];
    file.block("TE", "Tex", 500, &texture);
    stage
}

fn with_image(fields: &[(&str, Value<'_>)]) -> Stage {
    let mut stage = with_slot(OTHER_IMAGE, &[], UV, MAP_COLOR);
    stage.file.block("IM", "Image", OTHER_IMAGE, fields);
    stage
}

#[test]
fn a_slot_gives_the_image_and_the_opacity() {
    let mode = [("mode", Int(TRANSPARENT | SHADELESS))];
    let scene = scene_of(&with_slot(IMAGE, &mode, UV, MAP_COLOR | MAP_ALPHA));
    assert_eq!(image_file(&scene).unwrap(), b"bark");
    assert_eq!(scene.textures[0].wrap, [Wrap::Clamp; 2]);
    let material = &scene.materials[0];
    assert_eq!(material.base_color, [1.0; 4]);
    assert_eq!(material.color_without_texture, Some([1.0, 0.0, 0.0]));
    assert_eq!(material.alpha, Alpha::Blend);
    assert!(material.is_unlit);
}

#[test]
fn a_slot_that_is_off_or_for_something_else_gives_no_image() {
    for stage in [
        with_slot(IMAGE, &[("septex", Int(1))], UV, MAP_COLOR),
        with_slot(IMAGE, &[], REFLECTION, MAP_COLOR),
        with_slot(IMAGE, &[], UV, MAP_ALPHA),
    ] {
        let scene = scene_of(&stage);
        assert_eq!(scene.materials[0].texture, None);
        assert_eq!(scene.materials[0].base_color, [1.0, 0.0, 0.0, 1.0]);
    }
}

/// Every file is there, and holds the path that it was looked up by.
struct Echo;

impl SceneFiles for Echo {
    fn read(&self, needed: &Dependency, _: Option<&SceneFile>) -> Option<SceneFile> {
        let Lookup::Path(lookup) = &needed.lookup else {
            return None;
        };
        Some(SceneFile::new(
            &lookup.path,
            SharedBytes::new(lookup.path.clone()),
        ))
    }
}

#[test]
fn a_file_is_looked_up_and_of_tiles_the_first() {
    let plain = with_image(&[("source", Int(IMA_SRC_FILE)), ("name", Text("//a/b.png"))]);
    assert_eq!(
        image_file(&scene_with(&plain, &Echo)).unwrap(),
        b"./a/b.png"
    );
    let missing = &scene_of(&plain).textures[0];
    assert!(matches!(missing.source, TextureSource::Missing));
    assert_eq!(missing.stored_path.as_deref(), Some("//a/b.png"));

    let mut tiled = with_image(&[
        ("source", Int(IMA_SRC_TILED)),
        ("name", Text("//a/b.<UDIM>.png")),
        ("tiles.first", Int(1)),
    ]);
    tiled
        .file
        .block("DATA", "ImageTile", 1, &[("tile_number", Int(1002))]);
    assert_eq!(
        image_file(&scene_with(&tiled, &Echo)).unwrap(),
        b"./a/b.1002.png"
    );
}

#[test]
fn a_generated_image_has_its_colour() {
    let scene = scene_of(&with_image(&[
        ("source", Int(IMA_SRC_GENERATED)),
        ("gen_color", Floats(&[1.0, 0.2, 0.0, 1.0])),
    ]));
    let TextureSource::Pixels(image) = &scene.textures[0].source else {
        panic!("a generated image has no file");
    };
    assert_eq!(image.rgba, [255, 51, 0, 255]);
}
