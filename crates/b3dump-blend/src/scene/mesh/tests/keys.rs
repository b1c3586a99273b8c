//! Shape keys and vertex groups.

use b3dump_testdata::blend::Value::{Floats, Int, Text};
use b3dump_testdata::blend::{Builder, Field, Layout};

use super::tent::{Array, Data, Era, On, Tent, int};
use super::writer::structs;
use super::{read, read_with};
use crate::scene::polygons::Weight;

const KEY: i64 = 3000;
const RELATIVE: Field<'_> = ("type", Int(1));

/// Each block lifts the square to a height. Only vertex 0 is in the group `Left`, at a quarter.
fn file(object: &[Field<'_>], key: &[Field<'_>], blocks: &[(f32, &[Field<'_>])]) -> Builder {
    let mut tent = Tent::new(Era::Polygons, Layout::BIG_32);
    let mut vertices = vec![Vec::new(); 5];
    vertices[0] = vec![int("dw", 50), int("totweight", 2)];
    tent.more = vec![Array::structs(
        On::Vertices,
        2,
        Data::Structs("MDeformVert", vertices),
    )];
    tent.fields = vec![("key", Int(KEY))];
    let mut file = tent.file();
    let weight = |group| vec![("def_nr", Int(group)), ("weight", Floats(&[0.25]))];
    structs(&mut file, "MDeformWeight", 50, &[weight(0), weight(9)]);

    file.block(
        "KE",
        "Key",
        KEY as u64,
        &[&[("block.first", Int(1))], key].concat(),
    );
    for (address, (height, fields)) in (1..).zip(blocks) {
        let data = address + 50;
        let usual = [
            ("next", Int(address + 1)),
            ("data", Int(data)),
            ("totelem", Int(5)),
        ];
        file.block(
            "DATA",
            "KeyBlock",
            address as u64,
            &[&usual, *fields].concat(),
        );
        let positions = file.floats(&[0.0, 0.0, *height].repeat(5));
        file.raw("DATA", data as u64, &positions);
    }
    file.block(
        "OB",
        "Object",
        4000,
        &[&[("defbase.first", Int(1))], object].concat(),
    );
    file.block("DATA", "bDeformGroup", 1, &[("name", Text("Left"))]);
    file
}

/// The heights at which vertices 0 and 1 are shown.
fn heights(file: &Builder) -> [f32; 2] {
    let mut mesh = read(file).polygons;
    mesh.bake_shape_keys();
    [mesh.positions[0].z, mesh.positions[1].z]
}

const HALF: Field<'_> = ("curval", Floats(&[0.5]));

#[test]
fn vertex_groups_are_read_only_when_asked_for() {
    let file = file(&[], &[RELATIVE], &[]);
    assert!(read(&file).polygons.vertex_weights.is_empty());
    let mesh = read_with(&file, |request| request.weights = true).polygons;
    assert_eq!(mesh.group_names, ["Left"]);
    assert_eq!(
        mesh.vertex_weights[0],
        [Weight {
            group: 0,
            weight: 0.25
        }]
    );
    assert_eq!(mesh.vertex_weights[1], []);
}

#[test]
fn the_first_key_is_the_basis_and_the_others_are_offsets() {
    let blocks = [(1.0, [].as_slice()), (5.0, &[HALF, ("name", Text("Up"))])];
    let mesh = read(&file(&[], &[RELATIVE], &blocks)).polygons;
    assert_eq!(mesh.positions[0].z, 1.0);
    let [key] = mesh.shape_keys.as_slice() else {
        panic!("{:?}", mesh.shape_keys);
    };
    assert_eq!(
        (key.name.as_str(), key.value, key.offsets[0].z),
        ("Up", 0.5, 4.0)
    );
}

#[test]
fn a_key_can_be_muted_masked_or_relative_to_another() {
    for (setting, expected) in [
        (("flag", Int(0)), [4.0, 4.0]),
        (("flag", Int(1)), [0.0, 0.0]),
        (("vgroup", Text("Left")), [1.0, 0.0]),
        (("vgroup", Text("Gone")), [4.0, 4.0]),
        (("relative", Int(1)), [3.0, 3.0]),
        (("relative", Int(9)), [0.0, 0.0]),
    ] {
        let blocks = [(0.0, [].as_slice()), (2.0, &[]), (8.0, &[HALF, setting])];
        assert_eq!(
            heights(&file(&[], &[RELATIVE], &blocks)),
            expected,
            "{setting:?}"
        );
    }
}

#[test]
fn a_pinned_key_is_shown_alone() {
    let object = [("shapeflag", Int(1)), ("shapenr", Int(2))];
    let blocks = [(0.0, [].as_slice()), (2.0, &[]), (8.0, &[HALF])];
    assert_eq!(heights(&file(&object, &[RELATIVE], &blocks)), [2.0, 2.0]);
}

#[test]
fn absolute_keys_are_blended_at_their_time() {
    let blocks = [
        (0.0, [].as_slice()),
        (2.0, &[("pos", Floats(&[0.25]))]),
        (8.0, &[("pos", Floats(&[0.75]))]),
    ];
    for (time, height) in [(-5.0, 0.0), (12.5, 1.0), (50.0, 5.0), (200.0, 8.0)] {
        let file = file(&[], &[("ctime", Floats(&[time]))], &blocks);
        assert_eq!(heights(&file), [height; 2]);
    }
}

#[test]
fn a_damaged_key_is_left_out_and_named() {
    for (height, fault) in [
        (f32::NAN, HALF),
        (2.0, ("totelem", Int(4))),
        (2.0, ("data", Int(0))),
    ] {
        let read = read(&file(&[], &[RELATIVE], &[(0.0, &[]), (height, &[fault])]));
        assert!(read.polygons.shape_keys.is_empty());
        assert_eq!(read.unevaluated, ["damaged-shape-key"]);
    }
}
