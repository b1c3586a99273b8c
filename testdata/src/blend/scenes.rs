//! Whole scenes.
//!
//! Each ID has an address of its own. The addresses of its DATA blocks start at 10, and so repeat
//! from ID to ID, as they do in real files.

use super::builder::Builder;
use super::builder::Value::{Floats, Int, Text};
use super::dna::IMA_SRC_FILE;
use super::layout::Layout;
use crate::fixture::padded;

// The addresses of the IDs.
const SCENE: u64 = 100;
const SAIL: u64 = 200;
const MAST: u64 = 201;
const CLOTH: u64 = 300;
const CANVAS: u64 = 400;
const FLAG: u64 = 500;
const NOTES: i64 = 600;
const FIRST_EXTRA_MESH: u64 = 1000;

const FIRST_FRAME: i64 = 1;
const LAST_FRAME: i64 = 250;

/// A scene of 800 by 600 with a triangle and its parent, a packed image, a text and a thumbnail of
/// 1 by 2.
pub fn scene(layout: Layout) -> Builder {
    let mut file = Builder::new(layout, "");
    add_render_info(&mut file, layout);
    add_thumbnail(&mut file, layout);
    add_globals(&mut file, layout);
    add_scene(&mut file);
    add_objects(&mut file, layout);
    add_mesh(&mut file);
    add_material(&mut file);
    add_packed_image(&mut file);
    file.text(NOTES, "notes.py", 0, &["import bpy", "print(1)"]);
    file
}

fn add_render_info(file: &mut Builder, layout: Layout) {
    const NAME_LENGTH: usize = 24;
    let mut info = layout.number(FIRST_FRAME as u64, size_of::<i32>());
    info.extend(layout.number(LAST_FRAME as u64, size_of::<i32>()));
    info.extend(padded("Scene", NAME_LENGTH));
    file.raw("REND", 1, &info);
}

fn add_thumbnail(file: &mut Builder, layout: Layout) {
    const RED: [u8; 4] = [255, 0, 0, 255];
    const BLUE: [u8; 4] = [0, 0, 255, 255];
    let width = layout.number(1, size_of::<i32>());
    let height = layout.number(2, size_of::<i32>());
    // The bottom row comes first.
    let pixels = [RED, BLUE].concat();
    file.raw("TEST", 2, &[width, height, pixels].concat());
}

fn add_globals(file: &mut Builder, layout: Layout) {
    let globals = [
        ("subvstr", Text("   1")),
        ("subversion", Int(1)),
        ("minversion", Int(layout.version.into())),
    ];
    file.block("GLOB", "FileGlobal", 3, &globals);
}

fn add_scene(file: &mut Builder) {
    let scene = [
        ("r.xsch", Int(800)),
        ("r.ysch", Int(600)),
        ("r.size", Int(100)),
        ("r.sfra", Int(FIRST_FRAME)),
        ("r.efra", Int(LAST_FRAME)),
        ("id.name", Text("SCScene")),
        ("base.first", Int(10)),
        ("base.last", Int(11)),
    ];
    file.block("SC", "Scene", SCENE, &scene);

    let first = [("next", Int(11)), ("object", Int(SAIL as i64))];
    file.block("DATA", "Base", 10, &first);
    let last = [
        ("next", Int(0)),
        ("prev", Int(10)),
        ("object", Int(MAST as i64)),
    ];
    file.block("DATA", "Base", 11, &last);
}

fn add_objects(file: &mut Builder, layout: Layout) {
    let sail = [
        ("data", Int(CLOTH as i64)),
        ("parent", Int(MAST as i64)),
        ("mat", Int(10)),
        ("totcol", Int(1)),
        ("id.name", Text("OBSail")),
        ("loc", Floats(&[1.0, 2.0, 3.0])),
    ];
    file.block("OB", "Object", SAIL, &sail);
    // An array of pointers, such as `mat`, is saved without a type.
    file.raw("DATA", 10, &layout.number(CANVAS, layout.pointer_size));

    let mast = [("id.name", Text("OBMast")), ("parent", Int(0))];
    file.block("OB", "Object", MAST, &mast);
}

fn add_mesh(file: &mut Builder) {
    let mesh = [
        ("id.name", Text("MECloth")),
        ("mvert", Int(10)),
        ("weights", Int(11)),
        ("totvert", Int(3)),
        ("totface", Int(1)),
    ];
    file.block("ME", "Mesh", CLOTH, &mesh);
    file.array(
        "DATA",
        "MVert",
        10,
        &[
            &[("co", Floats(&[0.0, 0.0, 0.0]))],
            &[("co", Floats(&[2.0, 0.0, 0.0]))],
            &[("co", Floats(&[0.0, 0.0, 5.0]))],
        ],
    );
    file.raw("DATA", 11, &file.floats(&[0.25, 0.5, 1.0]));
}

fn add_material(file: &mut Builder) {
    let material = [("id.name", Text("MACanvas")), ("r", Floats(&[0.75]))];
    file.block("MA", "Material", CANVAS, &material);
}

fn add_packed_image(file: &mut Builder) {
    let image = [
        ("id.name", Text("IMflag")),
        ("name", Text("//flag.png")),
        ("source", Int(IMA_SRC_FILE)),
        ("packedfile", Int(10)),
    ];
    file.block("IM", "Image", FLAG, &image);
    let packed = [("size", Int(6)), ("data", Int(12))];
    file.block("DATA", "PackedFile", 10, &packed);
    // The block is padded to a multiple of four, so only `size` tells where the file ends.
    file.raw("DATA", 12, b"pixels\0\0");
}

/// A valid file that grows with `count`.
pub fn sized(count: usize) -> Vec<u8> {
    const VERTICES: usize = 64;
    let mut file = scene(Layout::LARGE);
    for index in 0..count as u64 {
        let id_name = format!("ME{index}");
        let mesh = [
            ("id.name", Text(&id_name)),
            ("weights", Int(10)),
            ("totvert", Int(VERTICES as i64)),
        ];
        file.block("ME", "Mesh", FIRST_EXTRA_MESH + index, &mesh);
        file.raw("DATA", 10, &file.floats(&[index as f32; VERTICES]));
    }
    file.finish().bytes
}
