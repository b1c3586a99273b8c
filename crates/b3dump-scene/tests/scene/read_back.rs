//! A scene's .glb, as the `gltf` crate reads it.

use std::collections::BTreeMap;

use b3dump_core::{Limits, Scene};
use b3dump_scene::glb;
use b3dump_scene::images::Images;
use glam::{Mat4, Vec3};
use gltf::{Gltf, Node, Primitive};

pub(crate) fn bytes_of(scene: &Scene) -> Vec<u8> {
    let mut bytes = Vec::new();
    glb::write(&mut bytes, scene, &Images::of(scene, &Limits::default())).unwrap();
    bytes
}

pub(crate) fn exported(scene: &Scene) -> Gltf {
    Gltf::from_slice(&bytes_of(scene)).unwrap()
}

pub(crate) fn first_primitive(file: &Gltf) -> Primitive<'_> {
    file.meshes().next().unwrap().primitives().next().unwrap()
}

/// For each node of the file's scene, its world matrix and its topmost ancestor.
pub(crate) fn placed(file: &Gltf) -> BTreeMap<usize, (Mat4, usize)> {
    let mut placed = BTreeMap::new();
    let roots = file.default_scene().unwrap().nodes();
    let mut pending: Vec<_> = roots
        .map(|root| (root.index(), root, Mat4::IDENTITY))
        .collect();
    while let Some((top, node, parent)) = pending.pop() {
        let world = parent * Mat4::from_cols_array_2d(&node.transform().matrix());
        assert!(placed.insert(node.index(), (world, top)).is_none());
        pending.extend(node.children().map(|child| (top, child, world)));
    }
    placed
}

/// The corners of all triangles, morphed and posed, in world space.
pub(crate) fn triangles(file: &Gltf) -> Vec<[Vec3; 3]> {
    let placed = placed(file);
    let mut triangles = Vec::new();
    for node in file.nodes() {
        for primitive in node.mesh().iter().flat_map(gltf::Mesh::primitives) {
            let points = points(file, &node, &primitive, &|node| placed[&node].0);
            let reader = primitive.reader(|_| file.blob.as_deref());
            let indices: Vec<_> = reader.read_indices().unwrap().into_u32().collect();
            for corners in indices.as_chunks::<3>().0 {
                triangles.push(corners.map(|corner| points[corner as usize]));
            }
        }
    }
    triangles
}

fn points(
    file: &Gltf,
    node: &Node<'_>,
    primitive: &Primitive<'_>,
    world: &dyn Fn(usize) -> Mat4,
) -> Vec<Vec3> {
    let reader = primitive.reader(|_| file.blob.as_deref());
    let mut points: Vec<_> = reader.read_positions().unwrap().map(Vec3::from).collect();
    let weights = node.mesh().unwrap().weights().unwrap_or_default().to_vec();
    for ((offsets, _, _), weight) in reader.read_morph_targets().zip(weights) {
        for (point, offset) in points.iter_mut().zip(offsets.unwrap()) {
            *point += Vec3::from(offset) * weight;
        }
    }
    let Some(skin) = node.skin() else {
        let place = |point| world(node.index()).transform_point3(point);
        return points.into_iter().map(place).collect();
    };

    let binds = skin.reader(|_| file.blob.as_deref());
    let mut matrices = Vec::new();
    for (joint, bind) in skin
        .joints()
        .zip(binds.read_inverse_bind_matrices().unwrap())
    {
        matrices.push(world(joint.index()) * Mat4::from_cols_array_2d(&bind));
    }
    let mut posed = vec![Vec3::ZERO; points.len()];
    for set in (0..).take_while(|set| reader.read_joints(*set).is_some()) {
        let joints = reader.read_joints(set).unwrap().into_u16();
        let weights = reader.read_weights(set).unwrap().into_f32();
        for (vertex, (joints, weights)) in joints.zip(weights).enumerate() {
            for (joint, weight) in joints.into_iter().zip(weights) {
                let matrix = matrices[usize::from(joint)];
                posed[vertex] += matrix.transform_point3(points[vertex]) * weight;
            }
        }
    }
    posed
}
