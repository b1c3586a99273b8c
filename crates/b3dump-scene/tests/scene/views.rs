//! Where a picture is taken from, and what it frames.

use b3dump_core::scene::Alpha;
use b3dump_core::{Axes, Limits, Scene, Viewpoint};
use b3dump_scene::{DrawError, ImageCache, Up, View, draw_scene};
use glam::Vec3;

use crate::scenes::{Dice, empty};
use crate::studio::*;

const RED_PIXEL: [u8; 3] = [255, 0, 0];

/// A blue cube whose one side is red, counting +x, +y, +z, -x, -y and -z.
fn marked_cube(side: usize) -> Scene {
    let mut colors = [BLUE; 6];
    colors[side] = RED;
    let mut scene = empty();
    add_cube(&mut scene, Vec3::ZERO, colors);
    scene
}

fn red_share(scene: &Scene) -> f32 {
    share_of(&drawn(scene, View::ThreeQuarter), RED_PIXEL)
}

#[test]
fn each_view_shows_its_side() {
    let views = [
        View::Right,
        View::Top,
        View::Front,
        View::Left,
        View::Bottom,
        View::Back,
    ];
    for (side, view) in views.into_iter().enumerate() {
        assert!(
            share_of(&drawn(&marked_cube(side), view), RED_PIXEL) > 0.8,
            "{view:?}"
        );
    }
}

#[test]
fn the_format_says_where_the_front_is() {
    let mut scene = marked_cube(5);
    assert_eq!(red_share(&scene), 0.0);
    scene.viewpoint = Viewpoint::Opposite;
    assert!(red_share(&scene) > 0.2);
    assert_eq!(middle(&drawn(&scene, View::Front)), RED_PIXEL);
}

#[test]
fn up_is_an_axis_of_the_file() {
    let ups = [
        Up::X,
        Up::Y,
        Up::Z,
        Up::NegativeX,
        Up::NegativeY,
        Up::NegativeZ,
    ];
    for (axes, sides) in [
        (Axes::RightHandedZUp, [0, 5, 1, 3, 2, 4]),
        (Axes::LeftHandedYUp, [0, 1, 5, 3, 4, 2]),
    ] {
        for (up, side) in ups.into_iter().zip(sides) {
            let mut scene = marked_cube(side);
            scene.stored_axes = axes;
            let mut from_above = options(View::Top);
            from_above.up = Some(up);
            assert_eq!(
                middle(&drawn_with(&scene, &from_above).image),
                RED_PIXEL,
                "{up:?}"
            );
        }
    }
}

#[test]
fn a_lone_quad_is_seen_from_its_front_and_reads_from_left_to_right() {
    let [x, y, z] = Vec3::AXES;
    for [right, up] in [[x, y], [-x, y], [z, y], [-z, y], [x, -z], [x, z]] {
        let texels = [[[255, 0, 0, 255]; 4], [[0, 0, 255, 255]; 4]].concat();
        let image = drawn(
            &with_texels(quad(Vec3::ZERO, right, up), &texels),
            View::ThreeQuarter,
        );
        assert_eq!(pixel(&image, 16, 5), RED_PIXEL);
        assert_eq!(pixel(&image, 48, 58), [0, 0, 255]);
    }
}

#[test]
fn one_sided_faces_are_seen_from_where_they_show() {
    let mut scene = empty();
    add(&mut scene, quad(Vec3::ZERO, Vec3::Z, Vec3::Y), RED);
    add(&mut scene, quad(Vec3::X, Vec3::Z, Vec3::Y), RED);
    add(
        &mut scene,
        quad(Vec3::X * 0.5, Vec3::X * 0.1, Vec3::Y * 0.1),
        BLUE,
    );
    assert!(red_share(&scene) > 0.3);
}

#[test]
fn a_back_shows_if_it_is_two_sided_or_all_there_is() {
    let mut scene = empty();
    add(&mut scene, wall(0.0), RED);
    assert_eq!(middle(&drawn(&scene, View::Back)), RED_PIXEL);
    add(&mut scene, quad(Vec3::Z, -Vec3::X, Vec3::Y), BLUE);
    assert_eq!(middle(&drawn(&scene, View::Back)), [0, 0, 255]);
    scene.materials[0].is_two_sided = true;
    assert_eq!(middle(&drawn(&scene, View::Back)), RED_PIXEL);
}

#[test]
fn a_huge_ground_is_drawn_but_not_framed() {
    let mut scene = marked_cube(2);
    let alone = red_share(&scene);
    add(
        &mut scene,
        quad(-Vec3::Y, Vec3::X * 500.0, Vec3::Z * -500.0),
        GREEN,
    );
    let image = drawn(&scene, View::ThreeQuarter);
    assert!((share_of(&image, RED_PIXEL) - alone).abs() < 0.005);
    assert_eq!(pixel(&image, 0, SIDE - 1), [0, 255, 0]);
}

#[test]
fn a_far_stray_is_not_framed_but_a_second_subject_is() {
    let mut scene = marked_cube(2);
    let alone = red_share(&scene);
    add(&mut scene, quad(Vec3::X * 900.0, Vec3::X, Vec3::Y), GREEN);
    assert_eq!(red_share(&scene), alone);

    let mut pair = marked_cube(2);
    add_cube(&mut pair, Vec3::X * 8.0, [GREEN; 6]);
    assert!(share_of(&drawn(&pair, View::ThreeQuarter), [0, 255, 0]) > 0.02);
}

#[test]
fn a_subject_fills_the_picture_at_any_scale() {
    let usual = red_share(&marked_cube(2));
    for scale in [1e-20, 1e-6, 1e17] {
        let mut scene = marked_cube(2);
        for mesh in &mut scene.meshes {
            for number in mesh.primitives[0].positions.as_flattened_mut() {
                *number *= scale;
            }
        }
        assert!((red_share(&scene) - usual).abs() < 0.005, "{scale}");
    }
}

#[test]
fn more_triangles_than_wait_at_once_leave_no_gap() {
    const CELLS: usize = 100;
    let mut scene = empty();
    for cell in 0..CELLS * CELLS {
        let middle = Vec3::new((cell % CELLS) as f32, (cell / CELLS) as f32, 0.0);
        add(&mut scene, quad(middle * 2.0, Vec3::X, Vec3::Y), RED);
    }
    let mut whole = empty();
    add(&mut whole, wall(0.0), RED);
    assert!(drawn(&scene, View::Front).rgba == drawn(&whole, View::Front).rgba);
}

#[test]
fn endless_layers_stop_at_the_work_limit() {
    let mut layers = wall(0.0);
    layers.triangles = layers.triangles.repeat(20_000);
    let mut scene = empty();
    add(&mut scene, layers, RED).alpha = Alpha::Add;
    let mut limits = Limits::default();
    limits.work = 100_000;
    let mut hurried = options(View::Front);
    hurried.budget = limits.work_budget(0);
    assert_eq!(
        drawn_with(&scene, &hurried).cut_short.unwrap().amount(),
        100_000
    );
}

fn has_area(scene: &Scene) -> bool {
    scene.shown().any(|shown| {
        shown.triangles().any(|triangle| {
            let [a, b, c] = triangle.map(|vertex| Vec3::from(shown.positions[vertex as usize]));
            (b - a).cross(c - a).length() > 0.01
        })
    })
}

#[test]
fn any_scene_with_a_face_gives_a_picture_and_a_broken_one_does_no_harm() {
    let cache = ImageCache::new(&Limits::default());
    for seed in 0..400 {
        let is_broken = seed % 2 == 0;
        let scene = Dice::new(seed, is_broken).scene();
        if let Err(error) = draw_scene(&scene, &options(View::ThreeQuarter), &cache) {
            assert_eq!(error, DrawError::NoFaces);
            assert!(is_broken || !has_area(&scene), "{seed}");
        }
    }
}

#[test]
fn a_face_that_is_turned_away_is_not_framed() {
    let mut scene = empty();
    add(&mut scene, wall(0.0), RED);
    add(&mut scene, quad(Vec3::X * 3.0, -Vec3::X, Vec3::Y), BLUE);
    assert!(share_of(&drawn(&scene, View::Front), RED_PIXEL) > 0.8);
}
