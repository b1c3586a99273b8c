//! What holds for every scene: its parts fit together, and its exports read back with its triangles.

use b3dump_core::scene::Primitive;
use b3dump_core::{Image, Limits, Scene};
use b3dump_scene::images::Images;
use b3dump_scene::obj::SceneObj;
use b3dump_scene::{DrawOptions, ImageCache, draw_scene, glb};
use gltf::Gltf;

const BYTES_PER_PIXEL: usize = 4;
const PICTURE_SIDE: usize = 8;

/// Checks the scene, exports it in both formats, and draws it.
pub fn check_scene(scene: &Scene, limits: &Limits) {
    check_scene_data(scene, limits);
    let images = Images::of(scene, limits);
    check_glb(scene, &images);
    check_obj(scene, &images);

    let mut options = DrawOptions::default();
    options.side = PICTURE_SIDE;
    options.budget = limits.work_budget(0);
    if let Ok(picture) = draw_scene(scene, &options, &ImageCache::new(limits)) {
        check_image(&picture.image);
        assert_eq!(picture.image.width, PICTURE_SIDE);
    }
}

pub(crate) fn check_image(image: &Image) {
    let pixels = image.width * image.height;
    assert_eq!(image.rgba.len(), BYTES_PER_PIXEL * pixels);
}

/// What the documentation of [`Scene`] promises.
pub(crate) fn check_scene_data(scene: &Scene, limits: &Limits) {
    assert!(scene.triangle_count() <= limits.scene_triangles);
    for (index, node) in scene.nodes.iter().enumerate() {
        assert_below(node.parent, index);
        assert_below(node.mesh, scene.meshes.len());
        assert_below(node.skin, scene.skins.len());
    }
    for mesh in &scene.meshes {
        for primitive in &mesh.primitives {
            assert_below(primitive.material, scene.materials.len());
            assert_below(primitive.lightmap, scene.textures.len());
            check_primitive(primitive);
        }
    }
    for material in &scene.materials {
        assert_below(material.texture, scene.textures.len());
    }
    for joint in scene.skins.iter().flat_map(|skin| &skin.joints) {
        assert!(joint.node < scene.nodes.len());
    }
    for channel in scene.clips.iter().flat_map(|clip| &clip.channels) {
        assert!(channel.node < scene.nodes.len());
    }
}

#[track_caller]
fn assert_below(index: Option<usize>, count: usize) {
    assert!(index.is_none_or(|index| index < count));
}

fn check_primitive(primitive: &Primitive) {
    let count = primitive.positions.len();
    for corner in primitive.triangles.as_flattened() {
        assert!((*corner as usize) < count);
    }
    check_vertex_data(&primitive.positions, count);
    check_vertex_data(&primitive.normals, count);
    check_vertex_data(&primitive.uvs, count);
    check_vertex_data(&primitive.mesh_uvs, count);
    check_vertex_data(&primitive.colors, count);
    check_vertex_data(&primitive.lightmap_uvs, count);
    for offsets in &primitive.morph_offsets {
        check_vertex_data(offsets, count);
    }
    for influences in &primitive.influences {
        assert_eq!(influences.len(), count);
    }
}

#[track_caller]
fn check_vertex_data<const AXES: usize>(list: &[[f32; AXES]], count: usize) {
    assert!(list.is_empty() || list.len() == count);
    assert!(list.as_flattened().iter().all(|number| number.is_finite()));
}

fn check_glb(scene: &Scene, images: &Images<'_>) {
    let mut bytes = Vec::new();
    glb::write(&mut bytes, scene, images).expect("a small scene fits a .glb");
    let file = Gltf::from_slice(&bytes).expect("a valid .glb");

    let mut corners = 0;
    for mesh in file.nodes().filter_map(|node| node.mesh()) {
        for primitive in mesh.primitives() {
            let reader = primitive.reader(|_| file.blob.as_deref());
            let positions: Vec<_> = reader.read_positions().expect("positions").collect();
            for index in reader.read_indices().expect("indices").into_u32() {
                let position = positions[index as usize];
                assert!(position.iter().all(|axis| axis.is_finite()));
                corners += 1;
            }
        }
    }
    assert_eq!(corners, 3 * scene.triangle_count());
}

fn check_obj(scene: &Scene, images: &Images<'_>) {
    let obj = SceneObj::new(scene, None);
    let mut text = Vec::new();
    obj.write(&mut text, "a.mtl").expect("room for the faces");
    let paths = vec!["a.png".to_owned(); images.files().len()];
    obj.write_materials(&mut text, images, &paths)
        .expect("room for the materials");

    // An OBJ has 0 for a number that a transform took out of range.
    let as_written = |axis: f32| if axis.is_finite() { axis } else { 0.0 };
    let mut expected = Vec::new();
    for shown in scene.shown() {
        for corner in shown.triangles().flatten() {
            expected.push(shown.positions[corner as usize].map(as_written));
        }
    }
    let text = String::from_utf8(text).expect("an OBJ is text");
    assert!(corners_of_obj(&text) == expected, "the OBJ has other faces");
}

/// The position of each corner of each face.
fn corners_of_obj(text: &str) -> Vec<[f32; 3]> {
    let mut positions: Vec<[f32; 3]> = Vec::new();
    let mut corners = Vec::new();
    for line in text.lines() {
        let words: Vec<_> = line.split(' ').collect();
        match words[..] {
            ["v", x, y, z] => positions.push([x, y, z].map(|axis| axis.parse().expect("a number"))),
            ["f", ref face @ ..] => {
                for corner in face {
                    let (vertex, _) = corner.split_once('/').expect("a vertex and its UV");
                    let number: usize = vertex.parse().expect("a vertex's number");
                    corners.push(positions[number - 1]);
                }
            }
            _ => {}
        }
    }
    corners
}
