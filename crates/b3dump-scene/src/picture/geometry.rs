//! [`Geometry`] as a scene, so that it can be drawn.

use b3dump_core::scene::{Material, Mesh, Node, Primitive, Transform, linear_from_srgb};
use b3dump_core::{Geometry, Scene, Viewpoint};

pub(super) fn to_scene(geometry: &Geometry) -> Scene {
    let mut scene = Scene::new(geometry.stored_axes, geometry.viewpoint);
    scene.cut_short = geometry.cut_short;
    for surface in &geometry.surfaces {
        let [red, green, blue] = surface.color.map(linear_from_srgb);
        let mut material = Material::new("");
        material.base_color = [red, green, blue, 1.0];
        material.is_backdrop = surface.is_backdrop;
        // Geometry doesn't say which faces have a back. A map's must have none, to be seen into.
        material.is_two_sided = geometry.viewpoint != Viewpoint::Above;

        let mut primitive = Primitive::default();
        primitive.material = Some(scene.materials.len());
        for triangle in &surface.triangles {
            let first = primitive.positions.len() as u32;
            primitive.positions.extend(geometry.corners(*triangle));
            primitive.triangles.push([first, first + 1, first + 2]);
        }

        let mut node = Node::new("", None, Transform::IDENTITY);
        node.mesh = Some(scene.meshes.len());
        scene.materials.push(material);
        scene.meshes.push(Mesh::new("", vec![primitive]));
        scene.nodes.push(node);
    }
    scene
}
