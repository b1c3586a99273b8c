//! Which UVs, colours and face images of a mesh a material shows.

use std::f32::consts::FRAC_PI_2;

use b3dump_core::scene::Scene;
use b3dump_testdata::blend::Value::{Floats, Int, Text};
use b3dump_testdata::blend::dna::IMA_SRC_FILE;
use b3dump_testdata::blend::{Field, Layout, Stage};

use super::trees::Input::{Linked, Vector};
use super::trees::{Node, TEXTURE, node, output, scene, staged};
use super::{BACK, FACE_IMAGE, FRONT, IMAGE, MATERIAL, image_file, scene_of, stage};

const INTERNAL_OUTPUT: i64 = 1;
const INTERNAL_MATERIAL: i64 = 100;
const INTERNAL_TEXTURE: i64 = 108;
const MAPPING: i64 = 109;
const EMISSION: i64 = 140;
const TEXTURE_COORDINATE: i64 = 155;
const UV_MAP: i64 = 187;
const COLOR_ATTRIBUTE: i64 = 706;

const VERTEX_COLOR_PAINT: i64 = 1 << 7;
const OLD_TEXTURE: u64 = 500;
const RED: [f32; 4] = [1.0, 0.0, 0.0, 1.0];
const BLUE: [f32; 4] = [0.0, 0.0, 1.0, 1.0];

/// `wanted` has v going up, as in Blender.
#[track_caller]
fn assert_uv(scene: &Scene, wanted: [f32; 2]) {
    let primitive = &scene.meshes[0].primitives[0];
    let [u, v] = primitive.uvs[0];
    let miss = (u - wanted[0]).hypot(1.0 - v - wanted[1]);
    assert!(miss < 1e-5, "{u} {}", 1.0 - v);
    let own = (wanted != FRONT).then_some([FRONT[0], 1.0 - FRONT[1]]);
    assert_eq!(primitive.mesh_uvs.first().copied(), own);
}

fn first_color(scene: &Scene) -> Option<[f32; 4]> {
    scene.meshes[0].primitives[0].colors.first().copied()
}

/// A material that glows in the colour of the first of `nodes`, which is node 2.
fn glowing(nodes: Vec<Node>) -> Scene {
    let mut all = vec![output(1), node(EMISSION, &[("Color", Linked(2, "Color"))])];
    all.extend(nodes);
    scene(all)
}

/// An image that gets its coordinates from node 3.
fn image(from: &'static str) -> Node {
    node(TEXTURE, &[("Vector", Linked(3, from))]).with("id", IMAGE as i64)
}

fn add_old_texture(stage: &mut Stage) {
    let texture = [
        ("type", Int(8)),
        ("extend", Int(3)),
        ("xrepeat", Int(2)),
        ("ima", Int(IMAGE as i64)),
    ];
    stage.file.block("TE", "Tex", OLD_TEXTURE, &texture);
}

/// A material without nodes. Its slot has the image only if `fields` point to it.
fn with_old_material(fields: &[Field<'_>], slot: &[Field<'_>]) -> Stage {
    let mut stage = stage(Layout::LITTLE_32);
    stage.file.block("MA", "Material", MATERIAL, fields);
    let usual = [
        ("texco", Int(16)),
        ("mapto", Int(1)),
        ("tex", Int(OLD_TEXTURE as i64)),
    ];
    stage
        .file
        .block("DATA", "MTex", 1, &[&usual, slot].concat());
    add_old_texture(&mut stage);
    stage
}

#[test]
fn a_node_may_name_the_uv_map() {
    for (name, uv) in [("Back", BACK), ("Front", FRONT), ("Gone", FRONT)] {
        let map = node(UV_MAP, &[]).naming("storage.uv_map", name);
        assert_uv(&glowing(vec![image("UV"), map]), uv);
    }
}

#[test]
fn a_mapping_node_moves_uvs_and_nothing_else() {
    for (kind, from, uv) in [
        (0, "UV", [-1.0, 1.0]),
        (1, "UV", [0.0, 0.1875]),
        (2, "UV", [-2.0, 0.5]),
        (0, "Object", FRONT),
    ] {
        let inputs = [
            ("Vector", Linked(4, from)),
            ("Location", Vector([1.0, 0.5, 0.0])),
            ("Rotation", Vector([0.0, 0.0, FRAC_PI_2])),
            ("Scale", Vector([2.0, 4.0, 1.0])),
        ];
        let mapping = node(MAPPING, &inputs).with("custom1", kind);
        let nodes = vec![image("Vector"), mapping, node(TEXTURE_COORDINATE, &[])];
        assert_uv(&glowing(nodes), uv);
    }
}

#[test]
fn a_slot_repeats_scales_and_shifts_the_map_that_it_names() {
    let slot = [
        ("uvname", Text("Back")),
        ("size", Floats(&[1.0, 3.0])),
        ("ofs", Floats(&[0.25, 0.0])),
    ];
    let stage = with_old_material(&[("mtex", Int(1))], &slot);
    assert_uv(&scene_of(&stage), [1.75, -0.625]);
}

#[test]
fn colours_show_only_if_the_material_uses_them() {
    for (name, color) in [("", RED), ("Blue", BLUE)] {
        let attribute = node(COLOR_ATTRIBUTE, &[]).naming("storage.layer_name", name);
        assert_eq!(first_color(&glowing(vec![attribute])), Some(color));
    }
    for (mode, color) in [(0, None), (VERTEX_COLOR_PAINT, Some(RED))] {
        let stage = with_old_material(&[("mode", Int(mode))], &[]);
        assert_eq!(first_color(&scene_of(&stage)), color);
    }
}

#[test]
fn a_faces_own_image_shows_unless_the_material_has_one() {
    for (slot, name) in [(0, "Moss"), (1, "Bark")] {
        let mut stage = with_old_material(&[("mtex", Int(slot))], &[]);
        let image = [("id.name", Text("IMMoss")), ("source", Int(IMA_SRC_FILE))];
        stage.file.block("IM", "Image", FACE_IMAGE, &image);
        let scene = scene_of(&stage);
        assert_eq!(
            scene.textures[scene.materials[0].texture.unwrap()].name,
            name
        );
    }
}

#[test]
fn the_old_renderers_nodes_lead_to_a_texture_or_a_material() {
    let shown = |source: Node| {
        let output = node(INTERNAL_OUTPUT, &[("Color", Linked(1, "Color"))]);
        let mut stage = staged(Layout::LITTLE_32, &[], vec![output, source]);
        add_old_texture(&mut stage);
        stage
            .file
            .block("MA", "Material", 301, &[("b", Floats(&[1.0]))]);
        scene_of(&stage)
    };
    let textured = shown(node(INTERNAL_TEXTURE, &[]).with("id", OLD_TEXTURE as i64));
    assert_eq!(image_file(&textured).unwrap(), b"bark");
    let plain = shown(node(INTERNAL_MATERIAL, &[]).with("id", 301));
    assert_eq!(plain.materials[0].base_color, BLUE);
}
