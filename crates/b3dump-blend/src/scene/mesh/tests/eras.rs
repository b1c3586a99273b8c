//! Each era gives the same polygons.

use b3dump_core::{Format, Options};
use b3dump_testdata::blend::Layout;
use b3dump_testdata::blend::Value::{Floats, Int, Text};
use glam::{Vec2, Vec3, Vec4};

use super::read;
use super::tent::{
    Array, BOOL, Data, ERAS, Era, FLOAT_COLOR, FLOAT3, IMAGE, MESH, On, SHORT_PAIR, Tent,
};
use crate::BlendFormat;
use crate::scene::polygons::CustomNormals;

fn each_tent(mut check: impl FnMut(Era, Tent)) {
    for era in ERAS {
        for layout in Layout::ALL {
            println!("{era:?} {layout:?}");
            check(era, Tent::new(era, layout));
        }
    }
}

#[test]
fn faces_and_what_they_carry_are_the_same_in_every_era() {
    each_tent(|_, tent| {
        let read = read(&tent.file());
        let mesh = read.polygons;
        assert_eq!(read.unevaluated, [""; 0]);
        assert_eq!(mesh.positions[4], Vec3::new(0.5, 1.0, 1.0));
        assert_eq!(mesh.face_starts, [0, 4, 7]);
        assert_eq!(mesh.corner_vertices, [0, 1, 2, 3, 3, 2, 4]);
        assert_eq!(mesh.corner_edges, [0, 1, 2, 3, 2, 4, 5]);
        assert_eq!(mesh.face_slots, [0, 1]);
        assert_eq!(mesh.sharp_faces, [false, true]);
        let uvs: Vec<_> = (0..7).map(|corner| Vec2::new(corner as f32, 0.5)).collect();
        assert_eq!(mesh.uvs, uvs);
        assert_eq!(mesh.colors[5..], [Vec4::ONE, Vec4::new(1.0, 0.0, 0.0, 1.0)]);
    });
}

#[test]
fn stored_edges_are_sharp_and_creased() {
    each_tent(|era, tent| {
        let mesh = read(&tent.file()).polygons;
        if era == Era::Pointers {
            assert!(mesh.sharp_edges.is_empty() && mesh.edge_creases.is_empty());
        } else {
            assert_eq!(mesh.sharp_edges, [false, false, true, false, false, false]);
            assert_eq!(mesh.edge_creases, [0.0, 0.0, 1.0, 0.0, 0.0, 0.0]);
        }
    });
}

#[test]
fn old_faces_show_the_image_of_the_uv_map_that_renders() {
    each_tent(|era, tent| {
        let mesh = read(&tent.file()).polygons;
        if era <= Era::Polygons {
            assert_eq!(mesh.face_images, [1, 0]);
            assert_eq!(mesh.face_image_addresses, [0, IMAGE as u64]);
        } else {
            assert!(mesh.face_images.is_empty());
        }
    });
}

#[test]
fn the_report_counts_triangles() {
    each_tent(|_, tent| {
        let bytes = tent.file().finish().bytes;
        let options = Options::default();
        let report = BlendFormat.open(&bytes, &options).unwrap().report();
        assert!(report.counts.contains(&("triangles", 3)));
    });
}

#[test]
fn one_stored_value_can_stand_for_every_face() {
    let mut tent = Tent::new(Era::Attributes, Layout::LARGE);
    tent.more = vec![Array::new(
        On::Faces,
        BOOL,
        "sharp_face",
        Data::Single(1, 1),
    )];
    assert_eq!(read(&tent.file()).polygons.sharp_faces, [true, true]);
}

#[test]
fn byte_colours_are_srgb_and_those_of_vertices_reach_their_corners() {
    let mut tent = Tent::new(Era::Layers, Layout::LITTLE_64);
    let grey = Data::Ints(1, vec![128; 28]);
    tent.more = vec![Array::new(On::Corners, [17, 9], "Col", grey)];
    let color = read(&tent.file()).polygons.colors[0];
    assert!(color.abs_diff_eq(Vec4::new(0.2159, 0.2159, 0.2159, 0.502), 1e-3));

    let by_vertex = Data::Floats((0..20).map(|at| (at / 4) as f32).collect());
    tent.more = vec![Array::new(On::Vertices, FLOAT_COLOR, "Col", by_vertex)];
    let colors = read(&tent.file()).polygons.colors;
    let reds: Vec<f32> = colors.iter().map(|color| color.x).collect();
    assert_eq!(reds, [0.0, 1.0, 2.0, 3.0, 3.0, 2.0, 4.0]);
}

#[test]
fn custom_normals_are_read_in_each_form() {
    let angles = Data::Ints(2, [-300, 7].repeat(7));
    for (era, types, name) in [
        (Era::Polygons, [41, -1], ""),
        (Era::Layers, SHORT_PAIR, "custom_normal"),
        (Era::Attributes, SHORT_PAIR, "custom_normal"),
    ] {
        let mut tent = Tent::new(era, Layout::BIG_64);
        tent.more = vec![Array::new(On::Corners, types, name, angles.clone())];
        let normals = read(&tent.file()).polygons.custom_normals;
        assert!(matches!(normals, CustomNormals::Encoded(angles) if angles == [[-300, 7]; 7]));
    }

    let mut tent = Tent::new(Era::Attributes, Layout::LARGE);
    let by_face = Data::Floats(vec![2.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
    tent.more = vec![Array::new(On::Faces, FLOAT3, "custom_normal", by_face)];
    let normals = read(&tent.file()).polygons.custom_normals;
    assert!(matches!(normals, CustomNormals::Plain(all) if all[3..5] == [Vec3::X, Vec3::Y]));
}

#[test]
fn auto_smooth_counts_before_4_1_and_without_custom_normals() {
    let angle = |version, more| {
        let mut tent = Tent::new(
            Era::Layers,
            Layout {
                version,
                ..Layout::LITTLE_64
            },
        );
        tent.fields = vec![("flag", Int(32)), ("smoothresh", Floats(&[0.5]))];
        tent.more = more;
        read(&tent.file()).polygons.smooth_angle
    };
    let custom = Array::new(On::Corners, [41, -1], "", Data::Ints(2, vec![0; 14]));
    assert_eq!(angle(400, Vec::new()), Some(0.5));
    assert_eq!(angle(401, Vec::new()), None);
    assert_eq!(angle(400, vec![custom]), None);
}

#[test]
fn the_oldest_files_keep_loose_edges_among_their_faces() {
    let mut tent = Tent::new(
        Era::Pointers,
        Layout {
            version: 225,
            ..Layout::LITTLE_32
        },
    );
    tent.corner_vertices[6] = 0;
    let read = read(&tent.file());
    assert_eq!(read.polygons.face_starts, [0, 4]);
    assert_eq!(read.unevaluated, [""; 0]);
}

#[test]
fn an_override_has_the_faces_of_its_reference() {
    for (reference, faces, unevaluated) in [
        (MESH, 2, [].as_slice()),
        (77, 0, &["missing-library"]),
        (500, 0, &["missing-library"]),
    ] {
        let tent = Tent::new(Era::Layers, Layout::LITTLE_64);
        let mut file = Tent::empty_file(tent.layout);
        let fields = [
            ("id.name", Text("MELocal")),
            ("id.override_library", Int(1)),
        ];
        file.block("ME", "Mesh", 500, &fields);
        file.block(
            "DATA",
            "IDOverrideLibrary",
            1,
            &[("reference", Int(reference))],
        );
        tent.add_to(&mut file);
        let read = read(&file);
        assert_eq!(read.polygons.face_count(), faces);
        assert_eq!(read.unevaluated, unevaluated);
    }
}
