use b3dump_core::{Geometry, Surface, Viewpoint};
use b3dump_scene::obj;

use crate::shapes::{BLUE, RED, floor, geometry};

fn faces(geometry: &Geometry, library: &str) -> String {
    let mut text = Vec::new();
    obj::write(&mut text, geometry, library).unwrap();
    String::from_utf8(text).unwrap()
}

fn materials(geometry: &Geometry) -> String {
    let mut text = Vec::new();
    obj::write_materials(&mut text, geometry).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn only_the_vertices_in_use_are_written_each_once_with_y_up() {
    let mut room = geometry(Viewpoint::Outside, vec![floor(5.0, BLUE), floor(2.0, RED)]);
    room.surfaces.remove(0);
    let expected = "\
# World space, right-handed with Y up: the file's (x, y, z) is (x, z, -y) here.
mtllib room.mtl
o Room
v 0 2 0
vt 0 0
v 1 2 0
vt 1 0
v 1 2 -1
vt 1 1
v 0 2 -1
vt 0 1
usemtl Paint
f 1/1 2/2 3/3
f 1/1 3/3 4/4
";
    assert_eq!(faces(&room, "room.mtl"), expected);
}

#[test]
fn one_name_in_two_colours_is_two_materials() {
    let squares = vec![floor(0.0, RED), floor(1.0, BLUE), floor(2.0, RED)];
    let room = geometry(Viewpoint::Outside, squares);
    assert_eq!(
        materials(&room),
        "newmtl Paint\nKd 1 0 0\nnewmtl Paint~1\nKd 0 0 1\n"
    );

    let text = faces(&room, "room.mtl");
    let lines = text.lines();
    let used: Vec<_> = lines
        .filter_map(|line| line.strip_prefix("usemtl "))
        .collect();
    assert_eq!(used, ["Paint", "Paint~1", "Paint"]);
}

#[test]
fn names_stay_one_word_and_numbers_stay_finite() {
    let mut square = floor(0.0, RED);
    square.surface = Surface::new("a\nv 1 #\\", "", [f32::NAN, f32::INFINITY, 0.5]);
    let room = geometry(Viewpoint::Outside, vec![square]);
    assert!(faces(&room, "my room\n.mtl").contains("\nmtllib my_room_.mtl\no a_v_1___\n"));
    assert_eq!(materials(&room), "newmtl material\nKd 0 0 0.5\n");
}
