//! Valid files, in every layout.

use b3dump_blend::{Blend, BlendFormat, Document, Mesh, Options};
use b3dump_core::{EmbeddedContent, Value};
use b3dump_testdata::blend::Value::{Floats, Text};
use b3dump_testdata::blend::{Builder, Layout, scene};
use b3dump_testdata::probe::Probe;
use b3dump_testdata::{blend, pack, read};

const BLEND: Probe = Probe(&BlendFormat, "v1.0/shot.blend");

#[test]
fn every_header_byte_order_and_pointer_size_gives_the_same_values() {
    for layout in Layout::ALL {
        let bytes = scene(layout).finish().bytes;
        let report = BLEND.report(&bytes);
        assert_eq!(
            report.property("version"),
            Some(&Value::Int(layout.version.into()))
        );
        assert_eq!(
            report.property("pointer_size"),
            Some(&layout.pointer_size.into())
        );
        assert_eq!(report.count("objects"), Some(2));
        assert_eq!(report.count("meshes"), Some(1));
        assert_eq!(report.count("vertices"), Some(3));
        assert_eq!(report.count("blocks"), Some(23));
        assert_eq!(BLEND.get(&bytes, "SC[Scene].r.xsch"), "800");
        assert_eq!(BLEND.get(&bytes, "OB[Sail].loc"), "1 2 3");
        assert_eq!(BLEND.get(&bytes, "REND.efra"), "250");
    }
}

#[test]
fn pointers_resolve_within_their_id_and_give_untyped_blocks_a_type() {
    for layout in Layout::ALL {
        let bytes = scene(layout).finish().bytes;
        assert_eq!(BLEND.get(&bytes, "OB[Sail].data.mvert[2].co"), "0 0 5");
        assert_eq!(BLEND.get(&bytes, "OB[Sail].mat[0].r"), "0.75");
        assert_eq!(BLEND.get(&bytes, "ME[Cloth].weights[1]"), "0.5");
        assert_eq!(BLEND.get(&bytes, "SC.base.object.id.name"), "OBSail OBMast");
    }
}

#[test]
fn the_typed_api_reads_an_old_mesh() {
    let bytes = scene(Layout::BIG_64).finish().bytes;
    let blend = Blend::parse(&bytes, &Options::default()).unwrap();
    let sail = blend.id("OB", "Sail").unwrap();
    let mesh = sail.follow("data").and_then(Mesh::new).unwrap();
    assert_eq!(
        mesh.positions().collect::<Vec<_>>(),
        [[0.0; 3], [2.0, 0.0, 0.0], [0.0, 0.0, 5.0]]
    );
    assert_eq!(sail.follow("parent").unwrap().name().unwrap(), "Mast");
    let first_material = sail.pointers("mat").next().unwrap().unwrap();
    assert_eq!(first_material.float("r"), Some(0.75));
    assert_eq!(blend.ids("SC").next().unwrap().list("base").count(), 2);
}

#[test]
fn compression_changes_nothing() {
    let plain = scene(Layout::LARGE).finish().bytes;
    for (name, packed) in [
        ("gzip", pack::gzip(&plain)),
        ("zstd", pack::zstd(&plain, 333, true)),
        ("zstd", pack::zstd(&plain, 333, false)),
    ] {
        assert_eq!(
            BLEND.report(&packed).property("compression"),
            Some(&name.into())
        );
        assert_eq!(BLEND.report(&packed).counts, BLEND.report(&plain).counts);
        assert_eq!(BLEND.open(&packed).bytes(), plain);
    }
}

#[test]
fn a_file_large_enough_for_several_threads_counts_every_block_once() {
    let plain = blend::sized(130_000);
    for bytes in [pack::zstd(&plain, 1 << 20, true), plain] {
        let report = BLEND.report(bytes);
        assert_eq!(report.count("meshes"), Some(130_001));
        assert_eq!(report.count("blocks"), Some(260_023));
    }
}

#[test]
fn the_split_field_of_2_48_is_one_field() {
    let mut file = Builder::new(
        Layout::LITTLE_32,
        "Cloth: ID id, float gravity, float [3], int after",
    );
    let cloth = [("id.name", Text("OBa")), ("gravity", Floats(&[9.5]))];
    file.block("OB", "Cloth", 100, &cloth);
    let bytes = file.finish().bytes;
    assert_eq!(BLEND.get(&bytes, "OB.gravity"), "9.5 0 0");
    assert_eq!(BLEND.rules(&bytes), [""; 0]);
}

#[test]
fn the_thumbnail_packed_files_and_texts_come_out_as_they_went_in() {
    let bytes = scene(Layout::BIG_32).finish().bytes;
    let mut files = Vec::new();
    BLEND.open(&bytes).embedded(&mut |file| match file.content {
        EmbeddedContent::Bytes(bytes) => files.push((file.name, bytes.to_vec())),
        EmbeddedContent::Image(image) => files.push((file.name, image.rgba)),
        _ => {}
    });
    let top_row_first = [0, 0, 255, 255, 255, 0, 0, 255];
    let due = [
        ("thumbnail.png", &top_row_first[..]),
        ("flag.png", b"pixels"),
        ("notes.py", b"import bpy\nprint(1)"),
    ];
    assert_eq!(
        files,
        due.map(|(name, bytes)| (name.to_owned(), bytes.to_vec()))
    );
}

#[test]
fn a_file_that_blender_saved_tells_its_links_and_scripts() {
    let bytes = read("shot.blend");
    assert_eq!(
        BLEND.needs(&bytes),
        ["library //props.blend", "image //textures/felt.png"]
    );
    assert_eq!(BLEND.get(&bytes, "LI.ID.name"), "MEHat");
    let blend = Blend::parse(&bytes, &Options::default()).unwrap();
    let text = &blend.texts()[0];
    assert_eq!(text.name, "setup.py");
    assert!(text.runs_on_load);
    let driver = &blend.drivers()[0];
    assert_eq!(driver.expression, "frame / 10");
    assert!(driver.is_arithmetic);
    assert_eq!(blend.report().findings.as_slice().len(), 1);
}

#[test]
fn the_typed_api_reads_a_file_that_blender_saved() {
    let bytes = read("scene.blend");
    let blend = Blend::parse(&bytes, &Options::default()).unwrap();
    let scene = blend.ids("SC").next().unwrap();
    assert_eq!(scene.int("r.xsch"), Some(1920));
    assert_eq!(scene.int("r.ysch"), Some(1080));

    let cube = blend.id("OB", "Cube").unwrap();
    let mesh = cube.follow("data").and_then(Mesh::new).unwrap();
    assert_eq!(mesh.vertex_count(), 8);
    assert_eq!(mesh.face_count(), 6);
    assert_eq!(mesh.positions().next(), Some([1.0, 1.0, 1.0]));
}
