//! A scene as OBJ.

use b3dump_core::scene::{TextureSource, Transform};
use b3dump_core::{Limits, Scene};
use b3dump_scene::images::Images;
use b3dump_scene::obj::SceneObj;

use crate::scenes::{row, showing, textured, triangle};

fn faces(obj: &SceneObj<'_>) -> String {
    let mut text = Vec::new();
    obj.write(&mut text, "a.mtl").unwrap();
    String::from_utf8(text).unwrap()
}

fn library(scene: &Scene) -> String {
    let images = Images::of(scene, &Limits::default());
    let mut text = Vec::new();
    SceneObj::new(scene, None)
        .write_materials(&mut text, &images, &["t/wood.png".into()])
        .unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn a_mirrored_instance_faces_the_same_way_with_v_going_up() {
    let mut primitive = triangle();
    primitive.normals = vec![[0.0, 0.0, 1.0]; 3];
    primitive.uvs = vec![[0.5, 0.25]; 3];
    let mut scene = showing(primitive);
    scene.nodes.push(scene.nodes[0].clone());
    scene.nodes[1].transform = Transform::Parts {
        translation: [5.0, 0.0, 0.0],
        rotation: [0.0, 0.0, 0.0, 1.0],
        scale: [-1.0, 1.0, 1.0],
    };
    let text = faces(&SceneObj::new(&scene, None));
    assert!(text.contains("v 4 0 0\nvt 0.5 0.75\n"), "{text}");
    assert_eq!(text.matches(" 1.0000\n").count(), 6, "{text}");
    assert!(text.contains("f 1/1/1 2/2/2 3/3/3\no Sail\n"), "{text}");
    assert!(text.ends_with("f 4/4/4 5/5/5 6/6/6\n"), "{text}");
    let vertices: Vec<_> = text.lines().filter(|line| line.starts_with("v ")).collect();
    assert_eq!(vertices[3..], ["v 5 0 0", "v 5 1 0", "v 4 0 0"]);
}

#[test]
fn a_material_has_its_image_or_else_its_colour() {
    let with_image = textured(TextureSource::Pixels(row(&[[9; 4]])));
    let wanted = "newmtl Paint\nKd 1 1 1\nmap_Kd t/wood.png\n";
    assert_eq!(library(&with_image), wanted);
    let without = textured(TextureSource::Missing);
    assert_eq!(library(&without), "newmtl Paint\nKd 0.5 0.25 0\n");
}

#[test]
fn a_budget_ends_the_file_between_two_primitives() {
    let mut scene = showing(triangle());
    scene.nodes.push(scene.nodes[0].clone());
    let obj = SceneObj::new(&scene, Some(budget_of(7)));
    assert!(obj.cut_short().is_some());
    assert_eq!(faces(&obj).matches("\nf ").count(), 1);
    assert!(
        SceneObj::new(&scene, Some(budget_of(8)))
            .cut_short()
            .is_none()
    );
}

fn budget_of(amount: usize) -> b3dump_core::Budget {
    let mut limits = Limits::default();
    limits.geometry = amount;
    limits.geometry_budget(0)
}
