//! Whole scenes.

use super::chunks::{NO_PARENT, chunk, cuboid, file, group, leaf, material, node, track};
use super::ids;
use crate::fixture::{Fixture, padded};

const ORIGIN: [f32; 3] = [0.0; 3];
const NEAR_BLACK: [u8; 3] = [9; 3];

// The optional fields of a key.
const HAS_TENSION: u16 = 1;
const HAS_BIAS: u16 = 4;
const HAS_EASE_FROM: u16 = 16;

/// The id of the dummy that holds the crates and the pallet.
const STACK: u16 = 0;

/// Three instances of a crate on a pallet, under a dummy.
pub fn crates() -> Fixture {
    let editor = [
        material("Wood", [200, 140, 70], &["WOOD.PNG"]),
        material("Paint", [70, 120, 190], &[]),
        cuboid("Crate", [1.0; 3], ORIGIN, "Wood"),
        cuboid("Pallet", [2.5, 1.5, 0.25], [0.0, 0.0, -1.25], "Paint"),
    ];
    let header = Fixture::of(5_u16) // revision
        .put("CRATES")
        .put(100_u32); // frames
    // All dummies show the same made-up object, so their own names are in a chunk apart.
    let dummy_name = leaf(ids::INSTANCE_NAME, "Stack");
    let keyframer = [
        chunk(ids::KEYFRAMER_HEADER, header, []),
        node(Some(STACK), "$$$DUMMY", NO_PARENT, [dummy_name]),
        crate_instance(1, "left", [-1.25, 0.0, 0.0], 0.0),
        crate_instance(2, "right", [1.25, 0.0, 0.0], 0.0),
        crate_instance(3, "top", [0.0, 0.0, 2.0], 0.5),
        node(Some(4), "Pallet", STACK, []),
    ];
    file(editor, keyframer)
}

/// A node that shows the crate, turned by `angle` about z.
fn crate_instance(id: u16, name: &str, position: [f32; 3], angle: f32) -> Fixture {
    let parts = [
        leaf(ids::INSTANCE_NAME, name),
        track(ids::POSITION_TRACK, &[(0, 0, &position)]),
        track(ids::ROTATION_TRACK, &[(0, 0, &[angle, 0.0, 0.0, 1.0])]),
    ];
    node(Some(id), "Crate", STACK, parts)
}

/// Lights, a camera, fog, a viewport, keys with optional fields, and a chunk that nobody knows.
pub fn every_kind() -> Fixture {
    let editor = [
        leaf(ids::BACKGROUND_BITMAP, "SKY.TGA"),
        group(ids::USE_BITMAP, []),
        gradient(),
        fog(),
        viewport_layout(),
        material("Plain", NEAR_BLACK, &[]),
        cuboid("Box", [1.0; 3], ORIGIN, "Plain"),
        chunk(ids::NAMED_OBJECT, Fixture::of("Lamp"), [spotlight()]),
        chunk(ids::NAMED_OBJECT, Fixture::of("Eye"), [camera()]),
        leaf(ids::UNKNOWN, [1_u8, 2, 3]),
    ];
    let keyframer = [leaf(ids::ACTIVE_SEGMENT, [0_i32, 10]), animated_box()];
    file(editor, keyframer)
}

fn violet() -> Fixture {
    leaf(ids::FLOAT_COLOR, [0.5_f32, 0.25, 1.0])
}

fn gradient() -> Fixture {
    let midpoint = Fixture::of(0.5_f32);
    chunk(
        ids::GRADIENT_BACKGROUND,
        midpoint,
        [violet(), violet(), violet()],
    )
}

fn fog() -> Fixture {
    // Each is a distance and the density there.
    let near = [1.0_f32, 0.0];
    let far = [900.0, 100.0];
    let parts = [violet(), group(ids::FOG_BACKGROUND, [])];
    chunk(ids::FOG, Fixture::of([near, far]), parts)
}

fn viewport_layout() -> Fixture {
    const CAMERA_NAME_SIZE: usize = 11;
    let viewport = Fixture::of([0_u16; 7]) // flags, place and kind of view
        .put([1.0_f32; 6]) // zoom, centre and angles
        .put(padded("Eye", CAMERA_NAME_SIZE));
    let parts = [
        leaf(ids::VIEWPORT_AREA, [0_u16, 0, 640, 480]),
        chunk(ids::VIEWPORT, viewport, []),
    ];
    chunk(ids::VIEWPORT_LAYOUT, Fixture::of([0_i16; 7]), parts)
}

fn spotlight() -> Fixture {
    let cone = Fixture::of(ORIGIN) // target
        .put(30.0_f32) // hotspot
        .put(45.0_f32); // falloff
    let settings = [
        leaf(ids::SPOT_ROLL, 10.0_f32),
        leaf(ids::SPOT_PROJECTOR, "SLIDE.GIF"),
        group(ids::SPOT_SHADOWS, []),
    ];
    let position = Fixture::of([0.0_f32, 0.0, 9.0]);
    chunk(
        ids::LIGHT,
        position,
        [violet(), chunk(ids::SPOT, cone, settings)],
    )
}

fn camera() -> Fixture {
    let data = Fixture::of([0.0_f32, -9.0, 0.0]) // position
        .put(ORIGIN) // target
        .put(5.0_f32) // roll
        .put(35.0_f32); // lens
    let range = leaf(ids::CAMERA_RANGE, [1.0_f32, 500.0]);
    chunk(ids::CAMERA, data, [range])
}

fn animated_box() -> Fixture {
    let eased = HAS_TENSION | HAS_BIAS | HAS_EASE_FROM;
    let positions = track(
        ids::POSITION_TRACK,
        &[
            (0, 0, &[1.0, 2.0, 3.0]),
            (10, eased, &[0.5, -0.5, 0.25, 4.0, 5.0, 6.0]),
        ],
    );
    let parts = [
        leaf(ids::PIVOT, ORIGIN),
        positions,
        track(ids::SCALE_TRACK, &[(0, 0, &[1.0; 3])]),
        track(ids::HIDE_TRACK, &[(7, 0, &[])]),
    ];
    node(Some(0), "Box", NO_PARENT, parts)
}

/// A valid file that grows with `count`.
pub fn sized(count: usize) -> Vec<u8> {
    let mut editor = vec![material("M", NEAR_BLACK, &[])];
    let mut keyframer = Vec::new();
    for index in 0..count {
        let name = format!("B{index}");
        let middle = [3.0 * index as f32, 0.0, 0.0];
        editor.push(cuboid(&name, [1.0; 3], middle, "M"));
        keyframer.push(node(None, &name, NO_PARENT, []));
    }
    file(editor, keyframer).bytes
}
