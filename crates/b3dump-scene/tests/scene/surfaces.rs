//! What surfaces look like in a picture.

use b3dump_core::scene::{Alpha, Primitive, SharedBytes, Texture, TextureSource, Wrap};
use b3dump_core::{Limits, Scene};
use b3dump_scene::images::Reason;
use b3dump_scene::{ImageCache, View, draw_scene};
use glam::Vec3;

use crate::scenes::{empty, row};
use crate::studio::*;

const RED_TEXEL: [u8; 4] = [255, 0, 0, 255];
const BLUE_TEXEL: [u8; 4] = [0, 0, 255, 255];
/// Half of the light of white, in sRGB.
const HALF: u8 = 188;

fn front(scene: &Scene) -> [u8; 3] {
    middle(&drawn(scene, View::Front))
}

fn repeated(mut primitive: Primitive, times: f32) -> Primitive {
    for [u, _] in &mut primitive.uvs {
        *u *= times;
    }
    primitive
}

#[test]
fn an_unlit_texture_keeps_its_colours() {
    for grey in (0..=255).step_by(15) {
        let scene = with_texels(wall(0.0), &[[grey, 255 - grey, 128, 255]]);
        assert_near(front(&scene), [grey, 255 - grey, 128]);
    }
}

#[test]
fn wrap_modes_say_what_lies_beyond_the_edge() {
    let texels = [
        RED_TEXEL, RED_TEXEL, RED_TEXEL, BLUE_TEXEL, BLUE_TEXEL, BLUE_TEXEL,
    ];
    let mut scene = with_texels(repeated(wall(0.0), 2.0), &texels);
    for (wrap, reds) in [
        (Wrap::Repeat, [255, 0, 255, 0]),
        (Wrap::Mirror, [255, 0, 0, 255]),
        (Wrap::Clamp, [255, 0, 0, 0]),
    ] {
        scene.textures[0].wrap = [wrap; 2];
        let image = drawn(&scene, View::Front);
        assert_eq!(
            [10, 25, 39, 54].map(|x| pixel(&image, x, 32)[0]),
            reds,
            "{wrap:?}"
        );
    }
}

#[test]
fn fine_stripes_blend_into_the_mean_of_their_light() {
    let scene = with_texels(repeated(wall(0.0), 999.0), &[[0, 0, 0, 255], [255; 4]]);
    let image = drawn(&scene, View::Front);
    for x in 8..56 {
        assert!(matches!(pixel(&image, x, 32), [178..=HALF, _, _]));
    }
}

#[test]
fn a_texture_stays_in_place_in_perspective() {
    // Only the line where the colours meet may differ between one textured wall and two plain ones.
    let texels = [[RED_TEXEL; 32], [BLUE_TEXEL; 32]].concat();
    let mut textured = with_texels(wall(0.0), &texels);
    textured.textures[0].wrap = [Wrap::Clamp; 2];
    let mut plain = empty();
    add(
        &mut plain,
        quad(Vec3::X * -0.5, Vec3::X * 0.5, Vec3::Y),
        RED,
    );
    add(
        &mut plain,
        quad(Vec3::X * 0.5, Vec3::X * 0.5, Vec3::Y),
        BLUE,
    );
    let [textured, plain] = [textured, plain].map(|mut scene| {
        add(&mut scene, wall(-0.2), GREEN);
        share_of(&drawn(&scene, View::ThreeQuarter), [255, 0, 0])
    });
    assert!(
        plain > 0.15 && (textured - plain).abs() < 0.015,
        "{textured} {plain}"
    );
}

#[test]
fn a_transparent_colour_is_cut_out_without_a_fringe() {
    let mut scene = with_texels(wall(0.0), &[RED_TEXEL, RED_TEXEL, BLUE_TEXEL, BLUE_TEXEL]);
    scene.textures[0].transparent_color = Some([0, 0, 255]);
    scene.materials[0].alpha = Alpha::Cutout(0.5);
    add(&mut scene, wall(-1.0), GREEN);
    let image = drawn(&scene, View::Front);
    assert_eq!(pixel(&image, 17, 32), [255, 0, 0]);
    assert_eq!(pixel(&image, 47, 32), [0, 255, 0]);
    assert!((4..60).all(|x| pixel(&image, x, 32)[2] < 4));
}

#[test]
fn glass_is_blended_from_far_to_near_and_without_a_seam() {
    let mut scene = empty();
    add(&mut scene, wall(1.0), [1.0, 0.0, 0.0, 0.5]).alpha = Alpha::Blend;
    add(&mut scene, wall(0.0), [0.0, 1.0, 0.0, 0.5]).alpha = Alpha::Blend;
    add(&mut scene, wall(-1.0), BLUE);
    let image = drawn(&scene, View::Front);
    assert_near(middle(&image), [HALF, 137, 137]);
    assert!(share_of(&image, middle(&image)) > 0.8);
    assert!((4..60).all(|x| pixel(&image, x, 63 - x) == middle(&image)));
}

#[test]
fn a_glow_adds_to_what_is_behind_it() {
    let mut scene = empty();
    add(&mut scene, wall(1.0), RED).alpha = Alpha::Add;
    add(&mut scene, wall(0.0), BLUE);
    add(&mut scene, wall(-1.0), GREEN).alpha = Alpha::Add;
    assert_eq!(front(&scene), [255, 0, 255]);
}

#[test]
fn vertex_colours_and_lightmaps_multiply_the_material() {
    let mut primitive = wall(0.0);
    primitive.colors = vec![[0.5, 1.0, 1.0, 1.0]; 4];
    primitive.lightmap = Some(0);
    primitive.lightmap_uvs = primitive.uvs.clone();
    let mut scene = empty();
    let light = TextureSource::Pixels(row(&[[255, 186, 255, 255]]));
    scene.textures.push(Texture::new("", light));
    add(&mut scene, primitive, WHITE).is_unlit = false;
    assert_near(front(&scene), [HALF, HALF, 255]);
}

#[test]
fn normals_shade_a_flat_face_as_if_it_were_round() {
    let mut primitive = wall(0.0);
    primitive.normals = [-0.8, 0.8, 0.8, -0.8].map(|x| [x, 0.0, 0.6]).into();
    let mut scene = empty();
    add(&mut scene, primitive, WHITE).is_unlit = false;
    let image = drawn(&scene, View::Front);
    let [left, between, right] = [20, 45, 58].map(|x| pixel(&image, x, 32)[0]);
    assert!(
        left > between + 10 && between > right + 10,
        "{left} {between} {right}"
    );
}

#[test]
fn the_later_of_two_faces_in_one_plane_is_seen() {
    let mut scene = empty();
    add_cube(&mut scene, Vec3::ZERO, [BLUE; 6]);
    add(&mut scene, quad(Vec3::Z, Vec3::X * 0.7, Vec3::Y * 0.7), RED);
    let in_plane = share_of(&drawn(&scene, View::ThreeQuarter), [255, 0, 0]);
    for position in &mut scene.meshes[6].primitives[0].positions {
        position[2] += 0.002;
    }
    let in_front = share_of(&drawn(&scene, View::ThreeQuarter), [255, 0, 0]);
    assert!(in_front > 0.1 && (in_plane - in_front).abs() < 0.003);
}

#[test]
fn edges_are_smoothed() {
    let mut scene = empty();
    add(&mut scene, wall(0.0), BLUE);
    add(
        &mut scene,
        quad(Vec3::Z, Vec3::new(0.5, 0.2, 0.0), Vec3::Y * 0.5),
        RED,
    );
    let image = drawn(&scene, View::Front);
    let (pixels, _) = image.rgba.as_chunks::<4>();
    assert!(
        pixels
            .iter()
            .any(|pixel| matches!(pixel, [187..=HALF, 0, 187..=HALF, _]))
    );
}

#[test]
fn any_grey_stands_out_from_the_background() {
    for grey in (0..=255).step_by(5) {
        let image = drawn(
            &with_texels(wall(0.0), &[[grey, grey, grey, 255]]),
            View::Front,
        );
        let [shown, ..] = middle(&image);
        let differences = pixel(&image, 0, 0).map(|channel| channel.abs_diff(shown));
        assert!(differences.iter().any(|it| *it >= 20), "{grey}");
    }
}

#[test]
fn a_texture_that_gives_no_image_leaves_the_colour_and_is_named() {
    let mut scene = with_texels(wall(0.0), &[RED_TEXEL; 2]);
    scene.materials[0].color_without_texture = Some([0.0, 1.0, 0.0]);
    let mut limits = Limits::default();
    limits.image_pixels = 1;
    let reason = |scene: &Scene| {
        let picture = draw_scene(scene, &options(View::Front), &ImageCache::new(&limits)).unwrap();
        assert!(matches!(middle(&picture.image), [0..30, 220..=240, 0..30]));
        picture.left_out[0].reason.clone()
    };
    assert_eq!(reason(&scene), Reason::TooLarge(limits.pixels()));
    scene.textures[0].source = TextureSource::Missing;
    assert_eq!(reason(&scene), Reason::Missing);
    scene.textures[0].source = TextureSource::Packed(SharedBytes::new(b"some words"));
    assert!(matches!(reason(&scene), Reason::Undecodable(_)));
}

#[test]
fn an_image_is_decoded_once_if_it_is_drawn_and_the_cache_has_room() {
    for (capacity, decoded) in [(1 << 20, 1), (0, 3)] {
        let cache = ImageCache::with_capacity(&Limits::default(), capacity);
        for _ in 0..3 {
            let mut scene = with_texels(wall(0.0), &[RED_TEXEL]);
            scene
                .textures
                .push(Texture::new("sky", png(&row(&[BLUE_TEXEL]))));
            let sky = add(&mut scene, wall(1.0), WHITE);
            sky.texture = Some(1);
            sky.is_backdrop = true;
            let picture = draw_scene(&scene, &options(View::Front), &cache).unwrap();
            assert_eq!(middle(&picture.image), [255, 0, 0]);
        }
        assert_eq!(cache.decoded(), decoded);
    }
}

#[test]
fn a_blank_model_shows_its_shape_though_it_is_unlit_and_its_normals_are_all_alike() {
    let mut scene = empty();
    add_cube(&mut scene, Vec3::ZERO, [WHITE; 6]);
    for mesh in &mut scene.meshes {
        mesh.primitives[0].normals = vec![[0.0, 1.0, 0.0]; 4];
    }
    let image = drawn(&scene, View::ThreeQuarter);
    let [top, front, right] = [[32, 9], [20, 36], [48, 36]].map(|[x, y]| pixel(&image, x, y)[0]);
    assert!(
        top > front + 10 && front > right + 10,
        "{top} {front} {right}"
    );
}
