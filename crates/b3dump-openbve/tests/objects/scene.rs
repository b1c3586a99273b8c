//! What an object shows.

use b3dump_core::scene::{
    Alpha, Material, Scene, SceneFile, SceneFiles, SharedBytes, TextureSource, Wrap,
};
use b3dump_core::{Dependency, Limits};
use b3dump_openbve::{Document, Object, Options};

use crate::read::{B3D, TRIANGLE};

/// Gives these bytes for any path.
struct AnyImage(Vec<u8>);

impl SceneFiles for AnyImage {
    fn read(&self, needed: &Dependency, _: Option<&SceneFile>) -> Option<SceneFile> {
        let bytes = SharedBytes::new(self.0.clone());
        (!bytes.is_empty()).then(|| SceneFile::new(&needed.path, bytes))
    }
}

fn scene_with(body: &str, image: Vec<u8>) -> Scene {
    let text = format!("[MeshBuilder]\n{body}");
    B3D.open(text.as_bytes()).scene(&AnyImage(image)).unwrap()
}

fn scene(body: &str) -> Scene {
    scene_with(body, Vec::new())
}

fn material(commands: &str) -> Material {
    scene(&format!("{TRIANGLE}{commands}")).materials.remove(0)
}

/// One row of grey pixels with these opacities.
fn png(opacities: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, opacities.len() as u32, 1);
    encoder.set_color(png::ColorType::GrayscaleAlpha);
    let pixels: Vec<u8> = opacities.iter().flat_map(|alpha| [9, *alpha]).collect();
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(&pixels).unwrap();
    writer.finish().unwrap();
    file
}

#[test]
fn a_cube_has_flat_sides_that_face_out() {
    let scene = scene("Vertex 9,9,9\n[MeshBuilder]\nCube 1,1,1");
    let shown: Vec<_> = scene.shown().collect();
    assert_eq!(shown.len(), 1);
    let cube = &shown[0];
    assert_eq!(cube.node.name, "section1");
    assert_eq!(cube.positions.len(), 24);
    for triangle in cube.triangles() {
        let [a, b, c] = triangle.map(|at| glam::Vec3::from(cube.positions[at as usize]));
        let normal = (b - a).cross(c - a).normalize();
        assert_eq!(normal.dot(a), 1.0);
        assert_eq!(cube.normals[triangle[0] as usize], normal.to_array());
    }
}

#[test]
fn geometry_shares_the_corners_of_a_cube() {
    let text = b"[MeshBuilder]\nCube 1,1,1";
    let geometry = B3D.open(text).geometry().unwrap();
    assert_eq!(geometry.positions.len(), 8);
    assert_eq!(geometry.triangle_count(), 12);
    assert_eq!(B3D.report(text).count("triangles"), Some(12));
}

#[test]
fn a_given_normal_is_kept_and_a_concave_face_is_a_fan() {
    let dart = "Vertex 0,0,0,0,0,2\nVertex 2,4,0\nVertex 4,0,0\nVertex 2,1,0\nFace 0,1,2,3";
    let scene = scene(dart);
    let primitive = &scene.meshes[0].primitives[0];
    assert_eq!(primitive.triangles, [[0, 2, 1], [0, 3, 2]]);
    assert_eq!(primitive.normals[..2], [[0.0, 0.0, -1.0], [0.0, 0.0, 1.0]]);
}

#[test]
fn a_two_sided_face_is_there_once_with_a_material_of_its_own() {
    let scene = scene(&format!("{TRIANGLE}Face2 0,1,2"));
    assert_eq!(scene.triangle_count(), 2);
    let sides: Vec<_> = scene.materials.iter().map(|one| one.is_two_sided).collect();
    assert_eq!(sides, [false, true]);
}

#[test]
fn colours_are_linear_and_blend_by_their_alpha() {
    let glass = material("Color 255,128,0,51");
    assert!((glass.base_color[1] - 0.2159).abs() < 1e-4);
    assert_eq!(glass.base_color[3], 0.2);
    assert_eq!(glass.alpha, Alpha::Blend);
    assert_eq!(material("BlendMode Additive").alpha, Alpha::Add);
}

#[test]
fn a_face_that_outshines_the_sun_is_unlit() {
    let lamp = material("Color 0,0,0\nEmissiveColor 255,0,0");
    assert!(lamp.is_unlit);
    assert_eq!(lamp.base_color, [1.0, 0.0, 0.0, 1.0]);
    assert!(!material("EmissiveColor 20,20,20").is_unlit);
    assert!(!material("Color 0,0,0").is_unlit);
}

#[test]
fn the_daytime_texture_has_the_transparent_colour() {
    let scene = scene(&format!(
        "{TRIANGLE}Load art\\day.bmp,night.bmp\nTransparent 0,0,255"
    ));
    let [texture] = &scene.textures[..] else {
        panic!("{:?}", scene.textures);
    };
    assert_eq!(texture.stored_path.as_deref(), Some("art\\day.bmp"));
    assert!(matches!(texture.source, TextureSource::Missing));
    assert_eq!(texture.transparent_color, Some([0, 0, 255]));
    assert_eq!(scene.materials[0].alpha, Alpha::Cutout(0.5));
}

#[test]
fn the_pixels_of_a_texture_say_how_it_blends() {
    for (opacities, alpha) in [
        ([255, 255], Alpha::Opaque),
        ([255, 0], Alpha::Cutout(0.5)),
        ([0, 254], Alpha::Blend),
    ] {
        let scene = scene_with(&format!("{TRIANGLE}Load a.png"), png(&opacities));
        assert_eq!(scene.materials[0].alpha, alpha, "{opacities:?}");
    }
}

#[test]
fn a_texture_repeats_where_the_faces_go_past_its_edge() {
    for (commands, wrap) in [
        ("Coordinates 1,1,1", [Wrap::Clamp, Wrap::Clamp]),
        ("Coordinates 1,2,1", [Wrap::Repeat, Wrap::Clamp]),
        (
            "Coordinates 1,2,1\nWrapMode ClampRepeat",
            [Wrap::Clamp, Wrap::Repeat],
        ),
    ] {
        let scene = scene(&format!("{TRIANGLE}Load a.png\n{commands}"));
        assert_eq!(scene.textures[0].wrap, wrap, "{commands}");
    }
}

#[test]
fn a_triangle_that_is_not_finite_is_left_out() {
    let scene = scene(&format!(
        "{TRIANGLE}Vertex NaN,0,0\nVertex 1e60,0,0\nFace 0,1,3\nFace 0,1,4"
    ));
    assert_eq!(scene.triangle_count(), 1);
    assert_eq!(scene.meshes[0].primitives[0].positions.len(), 3);
}

#[test]
fn a_limit_is_named_and_the_rest_is_kept() {
    let within = |change: fn(&mut Limits)| {
        let mut options = Options::for_file("a.b3d");
        change(&mut options.limits);
        let object = Object::parse(b"[MeshBuilder]\nCube 1\nCylinder 99,1,1,1", &options).unwrap();
        let scene = object.scene(&AnyImage(Vec::new())).unwrap();
        (scene.triangle_count(), scene.cut_short.unwrap().to_string())
    };
    assert_eq!(
        within(|limits| limits.scene_triangles = 5),
        (4, "over the scene limit of 5 triangles".into())
    );
    assert_eq!(
        within(|limits| limits.generated_vertices = 50),
        (
            12,
            "over the generated vertices limit of 50 vertices".into()
        )
    );
}
