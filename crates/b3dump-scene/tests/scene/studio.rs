//! Small scenes to draw, and the pixels of their pictures.

use b3dump_core::scene::{
    Material, Mesh, Node, Primitive, SharedBytes, Texture, TextureSource, Transform,
};
use b3dump_core::{Image, Limits, Scene};
use b3dump_scene::{DrawOptions, ImageCache, Picture, View, draw_scene};
use glam::Vec3;

use crate::scenes::{empty, row};

pub(crate) const SIDE: usize = 64;
pub(crate) const RED: [f32; 4] = [1.0, 0.0, 0.0, 1.0];
pub(crate) const GREEN: [f32; 4] = [0.0, 1.0, 0.0, 1.0];
pub(crate) const BLUE: [f32; 4] = [0.0, 0.0, 1.0, 1.0];
pub(crate) const WHITE: [f32; 4] = [1.0; 4];

/// A quad around `middle` that reaches `right` and `up` from it, and shows a whole texture.
pub(crate) fn quad(middle: Vec3, right: Vec3, up: Vec3) -> Primitive {
    let mut primitive = Primitive::default();
    let corners = [-right - up, right - up, right + up, up - right];
    primitive.positions = corners.map(|corner| (middle + corner).into()).into();
    primitive.uvs = vec![[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]];
    primitive.triangles = vec![[0, 1, 2], [0, 2, 3]];
    primitive
}

/// A quad that faces the front.
pub(crate) fn wall(z: f32) -> Primitive {
    quad(Vec3::Z * z, Vec3::X, Vec3::Y)
}

/// Adds an object with an unlit material of its own.
pub(crate) fn add(scene: &mut Scene, mut primitive: Primitive, color: [f32; 4]) -> &mut Material {
    primitive.material = Some(scene.materials.len());
    let mut node = Node::new("", None, Transform::IDENTITY);
    node.mesh = Some(scene.meshes.len());
    scene.nodes.push(node);
    scene.meshes.push(Mesh::new("", vec![primitive]));

    let mut material = Material::new("");
    material.base_color = color;
    material.is_unlit = true;
    scene.materials.push(material);
    scene.materials.last_mut().unwrap()
}

/// Adds a cube whose sides towards +x, +y, +z, -x, -y and -z have these colours.
pub(crate) fn add_cube(scene: &mut Scene, middle: Vec3, colors: [[f32; 4]; 6]) {
    let outwards = [Vec3::X, Vec3::Y, Vec3::Z, -Vec3::X, -Vec3::Y, -Vec3::Z];
    for (normal, color) in outwards.into_iter().zip(colors) {
        let right = Vec3::new(normal.y, normal.z, normal.x);
        add(
            scene,
            quad(middle + normal, right, normal.cross(right)),
            color,
        );
    }
}

pub(crate) fn png(image: &Image) -> TextureSource {
    let mut bytes = Vec::new();
    b3dump_media::pixels::write_png(&mut bytes, image).unwrap();
    TextureSource::Packed(SharedBytes::new(bytes))
}

/// A white `primitive` with one row of texels.
pub(crate) fn with_texels(primitive: Primitive, texels: &[[u8; 4]]) -> Scene {
    let mut scene = empty();
    scene.textures.push(Texture::new("", png(&row(texels))));
    add(&mut scene, primitive, WHITE).texture = Some(0);
    scene
}

pub(crate) fn options(view: View) -> DrawOptions {
    let mut options = DrawOptions::default();
    options.side = SIDE;
    options.view = view;
    options
}

pub(crate) fn drawn_with(scene: &Scene, options: &DrawOptions) -> Picture {
    draw_scene(scene, options, &ImageCache::new(&Limits::default())).unwrap()
}

pub(crate) fn drawn(scene: &Scene, view: View) -> Image {
    drawn_with(scene, &options(view)).image
}

pub(crate) fn pixel(image: &Image, x: usize, y: usize) -> [u8; 3] {
    let [color @ .., _] = image.rgba.as_chunks::<4>().0[y * image.width + x];
    color
}

pub(crate) fn middle(image: &Image) -> [u8; 3] {
    pixel(image, SIDE / 2, SIDE / 2)
}

/// The share of the picture that has exactly this colour.
pub(crate) fn share_of(image: &Image, color: [u8; 3]) -> f32 {
    let (pixels, _) = image.rgba.as_chunks::<4>();
    let matching = pixels.iter().filter(|pixel| pixel.starts_with(&color));
    matching.count() as f32 / pixels.len() as f32
}

#[track_caller]
pub(crate) fn assert_near(found: [u8; 3], expected: [u8; 3]) {
    let is_near = found.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 3);
    assert!(is_near, "{found:?} is not near {expected:?}");
}
