//! Large files that are made to be compared with each other.

use super::builder::Builder;
use super::builder::Value::{Floats, Int, Text};
use super::layout::Layout;

const STRUCTS: &str = "
MDeformWeight: int def_nr, float weight
MDeformVert: MDeformWeight *dw, int totweight, int flag
Mesh: ID id, float *weights, MDeformVert *dvert, int totvert, int totface
";

/// The numbers in each mesh of a [`crowd`].
const FLOATS_PER_MESH: usize = 7000;

/// `count` objects, each with a mesh of 28 kB, and a scene that lists them. Addresses start at
/// `first_address`, and the object in the middle is at `x`.
pub fn crowd(count: usize, first_address: i64, x: f32) -> Vec<u8> {
    const BLOCKS_PER_OBJECT: i64 = 4;
    let base_of = |index: usize| first_address + 1 + BLOCKS_PER_OBJECT * index as i64;
    let mut file = Builder::new(Layout::LARGE, STRUCTS);
    let scene = [
        ("id.name", Text("SCScene")),
        ("base.first", Int(base_of(0))),
    ];
    file.block("SC", "Scene", first_address as u64, &scene);
    for index in 0..count {
        let base = base_of(index);
        let is_last = index + 1 == count;
        let next = if is_last { 0 } else { base_of(index + 1) };
        let fields = [("next", Int(next)), ("object", Int(base + 1))];
        file.block("DATA", "Base", base as u64, &fields);
    }

    let floats = file.floats(&[1.0; FLOATS_PER_MESH]);
    for index in 0..count {
        let object = base_of(index) + 1;
        let mesh = object + 1;
        let array = mesh + 1;
        let place = [if index == count / 2 { x } else { 0.0 }];
        let name = format!("OB{index}");
        let fields = [
            ("id.name", Text(&name)),
            ("data", Int(mesh)),
            ("loc", Floats(&place)),
        ];
        file.block("OB", "Object", object as u64, &fields);
        let name = format!("ME{index}");
        let fields = [("id.name", Text(&name)), ("weights", Int(array))];
        file.block("ME", "Mesh", mesh as u64, &fields);
        file.raw("DATA", array as u64, &floats);
    }
    file.finish().bytes
}

/// One mesh of `count` vertices with a block of weights each. The one in the middle has `weight`.
pub fn weighted(count: usize, weight: f32) -> Vec<u8> {
    const MESH: u64 = 100;
    const VERTICES: i64 = 101;
    let weights_of = |index: usize| VERTICES + 1 + index as i64;
    let mut file = Builder::new(Layout::LARGE, STRUCTS);
    let mesh = [
        ("id.name", Text("MEGrid")),
        ("dvert", Int(VERTICES)),
        ("totvert", Int(count as i64)),
    ];
    file.block("ME", "Mesh", MESH, &mesh);

    let vertex = |index| [("dw", Int(weights_of(index))), ("totweight", Int(1))];
    let vertices: Vec<_> = (0..count).map(vertex).collect();
    let vertices: Vec<_> = vertices.iter().map(|fields| fields.as_slice()).collect();
    file.array("DATA", "MDeformVert", VERTICES as u64, &vertices);
    for index in 0..count {
        let weight = [if index == count / 2 { weight } else { 1.0 }];
        let fields = [("weight", Floats(&weight))];
        file.block("DATA", "MDeformWeight", weights_of(index) as u64, &fields);
    }
    file.finish().bytes
}
