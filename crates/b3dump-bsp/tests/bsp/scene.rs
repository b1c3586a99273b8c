//! What a map shows.

use b3dump_bsp::{Document, Map, Options};
use b3dump_core::scene::{
    NoFiles, Scene, SceneFile, SceneFiles, SharedBytes, TextureSource, Unevaluated,
};
use b3dump_core::{Dependency, Image};
use b3dump_testdata::bsp::{Room, Variant};

use crate::room::{BSP, EMPTY, room, with_entities};

/// The floor's, the arch's and the door's.
const TRIANGLES: usize = 2 + 32 + 1;
const FLOOR: &str = "textures/room/floor";

/// A game that defines the floor, and has every image whose name doesn't say otherwise.
#[derive(Default)]
pub(crate) struct Game {
    pub(crate) floor: Option<String>,
    pub(crate) image: Vec<u8>,
}

impl SceneFiles for Game {
    fn read(&self, needed: &Dependency, _: Option<&SceneFile>) -> Option<SceneFile> {
        let bytes = SharedBytes::new(self.image.clone());
        (!needed.path.contains("absent")).then(|| SceneFile::new(&needed.path, bytes))
    }

    fn definition(&self, needed: &Dependency) -> Option<Vec<u8>> {
        let body = self.floor.as_ref().filter(|_| needed.path == FLOOR)?;
        Some(format!("{FLOOR}\n{{\n{body}\n}}").into_bytes())
    }
}

fn scene(bytes: &[u8]) -> Scene {
    BSP.open(bytes).scene(&NoFiles).unwrap()
}

fn floor_lightmap(scene: &Scene) -> &Image {
    let lightmap = scene.meshes[0].primitives[0].lightmap.unwrap();
    match &scene.textures[lightmap].source {
        TextureSource::Pixels(image) => image,
        other => panic!("{other:?}"),
    }
}

#[test]
fn every_variant_shows_the_triangles_that_it_counts() {
    for variant in [
        Variant::Ibsp46,
        Variant::Ibsp47,
        Variant::Rbsp,
        Variant::Fbsp,
    ] {
        let bytes = Room::new(variant).build().bytes;
        let scene = scene(&bytes);
        assert_eq!(scene.triangle_count(), TRIANGLES);
        assert_eq!(BSP.report(&bytes).count("triangles"), Some(TRIANGLES));
        assert_eq!(scene.unevaluated, []);

        let floor = &scene.meshes[0].primitives[0];
        assert_eq!(floor.normals, [[0.0, 1.0, 0.0]; 4]);
        assert_eq!(floor.uvs, [[0.5; 2]; 4]);
        // The room has NaN here.
        assert_eq!(floor.lightmap_uvs, [[0.0; 2]; 4]);
    }
}

#[test]
fn each_entity_shows_its_model_at_its_origin() {
    let scene = scene(&with_entities(
        r#"{ "classname" "worldspawn" }
        { "classname" "func_door" "model" "*1" "targetname" "gate" }
        { "classname" "func_rotating" "model" "*1" "origin" "1 2 3" "model2" "fan.md3" }"#,
    ));
    let names: Vec<_> = scene.nodes.iter().map(|node| &node.name).collect();
    assert_eq!(names, ["worldspawn", "func_door gate", "func_rotating *1"]);
    assert_eq!(scene.meshes.len(), 2);
    assert_eq!(
        scene.shown().last().unwrap().positions[0],
        [81.0, 11.0, -82.0]
    );
    assert_eq!(
        scene.unevaluated,
        [Unevaluated::new("func_rotating *1", "model2")]
    );
}

#[test]
fn light_is_brightened_as_the_engine_does() {
    let pixel = |variant, column: usize| {
        let scene = scene(&Room::new(variant).build().bytes);
        floor_lightmap(&scene).rgba[4 * column..][..4].to_vec()
    };
    assert_eq!(pixel(Variant::Ibsp46, 10), [40, 0, 28, 255]);
    // Too bright, so all channels are scaled down alike.
    assert_eq!(pixel(Variant::Ibsp46, 100), [255, 0, 17, 255]);
    assert_eq!(pixel(Variant::Rbsp, 10), [10, 0, 7, 255]);
}

#[test]
fn only_a_face_without_a_lightmap_has_its_vertices_light() {
    let scene = scene(&Room::new(Variant::Rbsp).build().bytes);
    let [floor, arch] = &scene.meshes[0].primitives[..] else {
        panic!("{:?}", scene.meshes);
    };
    assert!(floor.colors.is_empty());
    assert_eq!(arch.lightmap, None);
    let [red, _, _, opacity] = arch.colors[0];
    assert!((red - 0.5776).abs() < 1e-4, "200 in sRGB");
    assert_eq!(opacity, 1.0);
}

#[test]
fn a_lightmap_may_be_a_file() {
    let bytes = room().set("lightmaps", EMPTY).build().bytes;
    // One pixel by two, the lower one first, with blue before red.
    let mut image = vec![0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 2, 0, 24, 0];
    image.extend([1, 2, 3, 4, 5, 6]);
    let found = BSP
        .open(&bytes)
        .scene(&Game { floor: None, image })
        .unwrap();
    assert_eq!(
        floor_lightmap(&found).rgba,
        [24, 20, 16, 255, 12, 8, 4, 255]
    );

    let missing = scene(&bytes);
    let floor = &missing.meshes[0].primitives[0];
    assert_eq!((floor.lightmap, floor.colors.len()), (None, 4));
}

#[test]
fn a_damaged_map_shows_what_is_left() {
    let mut room = room();
    // The door's vertices are the last three.
    let vertices = room.lump("vertexes");
    vertices.truncate(vertices.len() - 1);
    vertices[..4].copy_from_slice(&f32::NAN.to_le_bytes());
    let scene = scene(&room.build().bytes);
    assert_eq!(scene.triangle_count(), 32);
    let lost = ["model1", "world"].map(|model| Unevaluated::new(model, "damaged-faces"));
    assert_eq!(scene.unevaluated, lost);
}

#[test]
fn a_limit_is_named_and_the_rest_is_kept() {
    let doors = r#"{ "model" "*1" } "#.repeat(9);
    let bytes = with_entities(&doors);
    for (limit, kept) in [(10, 2), (TRIANGLES + 3, TRIANGLES + 3)] {
        let mut options = Options::default();
        options.limits.scene_triangles = limit;
        let scene = Map::parse(&bytes, &options)
            .unwrap()
            .scene(&NoFiles)
            .unwrap();
        assert_eq!(scene.triangle_count(), kept);
        assert_eq!(scene.cut_short, Some(options.limits.triangles()));
    }
}
