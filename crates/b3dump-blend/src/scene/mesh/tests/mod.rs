//! Meshes from built files.

mod eras;
mod faults;
mod keys;
mod tent;
mod views;
mod writer;

use b3dump_core::Options;
use b3dump_core::scene::NoFiles;
use b3dump_testdata::blend::Builder;

use super::{Read, Request};
use crate::Blend;
use crate::scene::ids::Id;
use crate::scene::libraries::Libraries;
use crate::scene::polygons::Polygons;

/// The first mesh of a file, as its first object has it, if there is one.
fn read_with(file: &Builder, change: impl FnOnce(&mut Request)) -> Read {
    let bytes = file.finish().bytes;
    let options = Options::default();
    let blend = Blend::parse(&bytes, &options).unwrap();
    let mesh = blend.ids("ME").next().unwrap();
    let object = blend.ids("OB").next();
    let mut request = object.map_or_else(Request::default, |object| Request::new(object, false));
    change(&mut request);
    let libraries = Libraries::new(mesh.scope.file.unwrap(), &NoFiles, &options);
    let read = super::read(Id::new(mesh, &libraries), &request);
    assert_invariants(&read.polygons);
    read
}

fn read(file: &Builder) -> Read {
    read_with(file, |_| {})
}

fn assert_invariants(mesh: &Polygons) {
    let corners = mesh.corner_vertices.len();
    assert_eq!(
        mesh.face_starts.last().map_or(0, |&end| end as usize),
        corners
    );
    assert!(mesh.positions.iter().all(|position| position.is_finite()));
    assert!(mesh.uvs.iter().all(|uv| uv.is_finite()));
    let mut ends = mesh.edges.iter().flatten();
    assert!(ends.all(|&vertex| (vertex as usize) < mesh.positions.len()));
    for face in mesh.faces() {
        assert!(face.len() >= 3);
        let vertices = &mesh.corner_vertices[face.clone()];
        for (index, &edge) in mesh.corner_edges[face].iter().enumerate() {
            let from = vertices[index];
            let to = vertices[(index + 1) % vertices.len()];
            assert!([[from, to], [to, from]].contains(&mesh.edges[edge as usize]));
        }
    }
    for (length, elements) in [
        (mesh.uvs.len(), corners),
        (mesh.colors.len(), corners),
        (mesh.sharp_edges.len(), mesh.edges.len()),
        (mesh.edge_creases.len(), mesh.edges.len()),
        (mesh.sharp_faces.len(), mesh.face_count()),
        (mesh.face_slots.len(), mesh.face_count()),
        (mesh.face_images.len(), mesh.face_count()),
        (mesh.vertex_weights.len(), mesh.positions.len()),
    ] {
        assert!(length == 0 || length == elements);
    }
}
