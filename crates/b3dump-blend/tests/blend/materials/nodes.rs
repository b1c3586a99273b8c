//! Materials from nodes.

use b3dump_core::scene::{Alpha, Material};
use b3dump_testdata::blend::Layout;
use b3dump_testdata::blend::Value::{Floats, Int};

use super::trees::Input::{Color, Linked, Number};
use super::trees::{Node, add_tree, node, output, scene, staged, texture};
use super::{image_file, scene_of};

const GROUP: i64 = 2;
const REROUTE: i64 = 6;
const GROUP_INPUT: i64 = 7;
const GROUP_OUTPUT: i64 = 8;
const MIX_RGB: i64 = 103;
const MATH: i64 = 115;
const MIX_SHADER: i64 = 128;
const TRANSPARENT: i64 = 138;
const SHEEN: i64 = 139;
const EMISSION: i64 = 140;
const ADD_SHADER: i64 = 156;
const PRINCIPLED: i64 = 193;

const MUTED: i64 = 1 << 9;
const RED: [f32; 4] = [1.0, 0.0, 0.0, 1.0];
/// The material's colour in the solid viewport.
const GREEN: [f32; 4] = [0.0, 1.0, 0.0, 1.0];
const GROUP_TREE: u64 = 500;

fn material(nodes: Vec<Node>) -> Material {
    scene(nodes).materials.remove(0)
}

#[test]
fn the_output_for_eevee_gives_the_colour_in_every_layout() {
    for layout in Layout::ALL {
        let nodes = vec![
            output(2),
            output(3).with("custom1", 1),
            node(PRINCIPLED, &[("Base Color", Color([1.0; 4]))]),
            node(EMISSION, &[("Color", Color(RED))]),
        ];
        let material = &scene_of(&staged(layout, &[], nodes)).materials[0];
        assert_eq!(material.base_color, RED);
        assert!(material.is_unlit && material.is_two_sided);
    }
}

#[test]
fn an_image_is_tinted_unless_that_node_is_muted() {
    for (flag, color) in [(0, RED), (MUTED, [1.0; 4])] {
        let tint = [
            ("Fac", Number(1.0)),
            ("A", Linked(3, "Color")),
            ("B", Color(RED)),
        ];
        let scene = scene(vec![
            output(1),
            node(PRINCIPLED, &[("Base Color", Linked(2, "Color"))]),
            node(MIX_RGB, &tint).with("custom1", 2).with("flag", flag),
            node(REROUTE, &[("Input", Linked(4, "Color"))]),
            texture(),
        ]);
        assert_eq!(image_file(&scene).unwrap(), b"bark");
        assert_eq!(scene.materials[0].base_color, color);
    }
}

/// A leaf whose opacity comes from its image, which is node 2, or from that rounded, which is 3.
fn leaf(opacity: u64) -> Vec<Node> {
    let inputs = [
        ("Base Color", Linked(2, "Color")),
        ("Alpha", Linked(opacity, "Alpha")),
    ];
    let rounded = node(MATH, &[("Value", Linked(2, "Alpha"))]).with("custom1", 14);
    vec![output(1), node(PRINCIPLED, &inputs), texture(), rounded]
}

#[test]
fn the_nodes_tell_the_opacity() {
    assert_eq!(material(leaf(2)).alpha, Alpha::Blend);
    assert_eq!(material(leaf(3)).alpha, Alpha::Cutout(0.5));
    let mixed = [
        ("Fac", Number(0.25)),
        ("A", Linked(2, "Shader")),
        ("B", Linked(3, "Shader")),
    ];
    let glass = material(vec![
        output(1),
        node(MIX_SHADER, &mixed),
        node(PRINCIPLED, &[("Base Color", Color(RED))]),
        node(TRANSPARENT, &[]),
    ]);
    assert_eq!(glass.base_color, [1.0, 0.0, 0.0, 0.75]);
    assert_eq!(glass.alpha, Alpha::Blend);
}

#[test]
fn an_image_that_only_gives_the_shape_is_kept() {
    let inputs = [("Base Color", Color(RED)), ("Alpha", Linked(2, "Alpha"))];
    let decal = scene(vec![output(1), node(PRINCIPLED, &inputs), texture()]);
    assert_eq!(image_file(&decal).unwrap(), b"bark");
    assert_eq!(decal.materials[0].alpha, Alpha::Blend);
}

#[test]
fn a_sheen_that_is_added_does_not_give_the_colour() {
    let both = [("A", Linked(2, "Shader")), ("B", Linked(3, "Shader"))];
    let velvet = material(vec![
        output(1),
        node(ADD_SHADER, &both),
        node(SHEEN, &[("Color", Linked(4, "Color"))]),
        node(PRINCIPLED, &[("Base Color", Color(RED))]),
        texture(),
    ]);
    assert_eq!((velvet.base_color, velvet.texture), (RED, None));
}

#[test]
fn before_4_2_the_blend_method_has_the_last_word() {
    for (method, alpha) in [
        (0, Alpha::Opaque),
        (3, Alpha::Cutout(0.25)),
        (5, Alpha::Blend),
    ] {
        let fields = [
            ("blend_method", Int(method)),
            ("alpha_threshold", Floats(&[0.25])),
            ("blend_flag", Int(4)),
        ];
        let material = &scene_of(&staged(Layout::LITTLE_64, &fields, leaf(2))).materials[0];
        assert_eq!(material.alpha, alpha);
        assert!(!material.is_two_sided);
    }
}

fn color_through_group(inner: Node) -> [f32; 4] {
    let group = || node(GROUP, &[("Other", Number(0.0)), ("Tint", Color(RED))]);
    let nodes = vec![output(1), group().with("id", GROUP_TREE as i64)];
    let mut stage = staged(Layout::LARGE, &[], nodes);
    let way_out = node(GROUP_OUTPUT, &[("Shader", Linked(1, "Shader"))]);
    let inside = vec![way_out, inner, node(GROUP_INPUT, &[])];
    add_tree(&mut stage, "NT", GROUP_TREE, inside);
    scene_of(&stage).materials[0].base_color
}

#[test]
fn a_group_is_entered_and_left() {
    let inner = node(PRINCIPLED, &[("Base Color", Linked(2, "Tint"))]);
    assert_eq!(color_through_group(inner), RED);
}

#[test]
fn a_loop_ends_with_the_viewport_colour() {
    let itself = node(GROUP, &[]).with("id", GROUP_TREE as i64);
    assert_eq!(color_through_group(itself), GREEN);
    let back = ("Shader", Linked(1, "Shader"));
    for looping in [node(REROUTE, &[back]), node(MIX_SHADER, &[back; 3])] {
        assert_eq!(material(vec![output(1), looping]).base_color, GREEN);
    }
}
