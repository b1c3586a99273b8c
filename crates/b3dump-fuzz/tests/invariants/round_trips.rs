//! What a builder writes, the reader gives back.

use b3dump_core::{Limits, Node, Options, Selector};
use b3dump_io::Archive;
use b3dump_testdata::blend::Value::{Floats, Int, Text};
use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::bsp::{Room, Variant};
use b3dump_testdata::pack::{self, Method};
use b3dump_testdata::{Fixture, blitz3d, studio};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::families::{identify, seeded_cases};

/// What may follow the last argument of an openBVE command.
const LINE_ENDINGS: &[&str] = &["\n", "\r\n", "\r", ",,\n", " ; x\n"];

/// Points that are large in x, middling in y and tiny in z.
fn points() -> impl Strategy<Value = Vec<[f32; 3]>> {
    vec([-1e6_f32..1e6, -1.0_f32..1.0, -1e-9_f32..1e-9], 1..40)
}

fn coordinates(points: &[[f32; 3]]) -> Vec<f64> {
    points
        .iter()
        .flat_map(|point| point.map(f64::from))
        .collect()
}

fn number_in(node: &Node<'_>) -> f64 {
    node.value().unwrap().as_float().unwrap()
}

/// The numbers that a selector matches, with those of an array one by one.
fn numbers(name: &str, bytes: &[u8], selector: &str) -> Vec<f64> {
    let format = identify(name, bytes).unwrap();
    let document = format.open(bytes, &Options::for_file(name)).unwrap();
    let selector = Selector::parse(selector).unwrap();
    let mut numbers = Vec::new();
    for found in selector.find_all(&document.root()).unwrap() {
        match found.node.elements() {
            Some(elements) => numbers.extend(elements.iter().map(|element| number_in(&element))),
            None => numbers.push(number_in(&found.node)),
        }
    }
    numbers
}

/// A .blend whose mesh `m` has these vertices.
fn blend_with_mesh(layout: Layout, points: &[[f32; 3]]) -> Vec<u8> {
    let vertices: Vec<_> = points.iter().map(|point| [("co", Floats(point))]).collect();
    let vertices: Vec<_> = vertices.iter().map(|fields| fields.as_slice()).collect();
    let mesh = [("id.name", Text("MEm")), ("mvert", Int(10))];
    let mut file = Builder::new(layout, "");
    file.block("ME", "Mesh", 100, &mesh);
    file.array("DATA", "MVert", 10, &vertices);
    file.finish().bytes
}

proptest! {
    #![proptest_config(seeded_cases())]

    #[test]
    fn a_3ds_mesh_reads_back(points in points()) {
        let mesh = studio::mesh("M", [studio::vertices(&points)]);
        let bytes = studio::file([mesh], []).bytes;
        let read = numbers("a.3ds", &bytes, "..named_object[M]..vertices");
        prop_assert_eq!(read, coordinates(&points));
    }

    #[test]
    fn blitz3d_vertices_read_back_in_every_layout(
        points in points(),
        flags in 0..4,
        sets in 0..=8,
        size in 0..=4,
    ) {
        let no_brush = Fixture::of(-1_i32);
        let vertices = blitz3d::vertices(flags, sets, size, &points);
        let mesh = blitz3d::chunk("MESH", no_brush, [vertices]);
        let bytes = blitz3d::file([blitz3d::node("N", [0.0; 3], [mesh])]).bytes;
        for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
            let written: Vec<_> = points.iter().map(|point| f64::from(point[axis])).collect();
            let read = numbers("a.b3d", &bytes, &format!("..VRTS.vertices.{name}"));
            prop_assert_eq!(read, written);
        }
    }

    #[test]
    fn bsp_vertices_read_back_in_every_variant(
        points in points(),
        variant in select(&Variant::ALL[..]),
    ) {
        let mut room = Room::new(variant).unlit();
        let vertices: Vec<_> = points.iter().map(|point| room.vertex(*point)).collect();
        room.set("vertexes", vertices);
        let read = numbers("a.bsp", &room.build().bytes, "vertexes.position");
        prop_assert_eq!(read, coordinates(&points));
    }

    #[test]
    fn blend_vertices_read_back_in_every_layout_and_packing(
        points in points(),
        layout in select(&Layout::ALL[..]),
        frame_size in 20..3000_usize,
        packing in 0..4,
    ) {
        let plain = blend_with_mesh(layout, &points);
        let bytes = match packing {
            0 => pack::gzip(&plain),
            1 => pack::zstd(&plain, frame_size, true),
            2 => pack::zstd(&plain, frame_size, false),
            _ => plain,
        };
        let read = numbers("a.blend", &bytes, "ME[m].mvert.co");
        prop_assert_eq!(read, coordinates(&points));
    }

    #[test]
    fn openbve_vertices_read_back(points in points(), ending in select(LINE_ENDINGS)) {
        let written = coordinates(&points);
        let mut text = String::new();
        for [x, y, z] in written.as_chunks().0 {
            text += &format!("AddVertex, {x}, {y:e},{z}{ending}");
        }
        let read = numbers("a.csv", text.as_bytes(), "section.Vertex.*");
        prop_assert_eq!(read, written);
    }

    #[test]
    fn zip_members_read_back(
        contents in vec(vec(0..4_u8, 0..500), 1..5),
        method in select(&[Method::Stored, Method::Deflated][..]),
    ) {
        let members: Vec<_> = ["a", "b/c", "d.e", "f"].into_iter().zip(contents).collect();
        let bytes = pack::zip(&members, method);
        let listed = Archive::list(&bytes, &Limits::default()).unwrap().members;
        prop_assert_eq!(listed.len(), members.len());
        for (member, (name, content)) in listed.iter().zip(members) {
            prop_assert_eq!(member.name(), name.as_bytes());
            let (read, is_intact) = member
                .read(&bytes, |read, damage| (read.to_vec(), damage.is_none()))
                .unwrap();
            prop_assert!(is_intact);
            prop_assert_eq!(read, content);
        }
    }
}
