//! The objects of a scene: which are shown, where, and how often.

mod instances;
mod libraries;
mod modifiers;
mod omissions;
mod places;
mod visibility;

use b3dump_blend::{Blend, Document, Options};
use b3dump_core::scene::{NoFiles, Scene, SceneFiles};
use b3dump_testdata::blend::Value::{Floats, Int};
use b3dump_testdata::blend::{Field, Layout, Stage};

const SQUARE: u64 = 900;

/// A file with a square, for objects to show.
fn stage(more_structs: &str) -> Stage {
    let mut stage = Stage::new(Layout::LITTLE_64, more_structs);
    stage.square(SQUARE, "Square");
    stage
}

fn at(location: &[f32; 3]) -> Field<'_> {
    ("loc", Floats(location))
}

const fn child_of(parent: i64) -> Field<'static> {
    ("parent", Int(parent))
}

/// The fields of an empty that instances a collection.
const fn instancer_of(collection: i64) -> [Field<'static>; 2] {
    [("transflag", Int(1 << 8)), ("dup_group", Int(collection))]
}

fn scene_with(bytes: &[u8], files: &dyn SceneFiles, options: &Options<'_>) -> Scene {
    Blend::parse(bytes, options).unwrap().scene(files).unwrap()
}

fn scene_of(stage: &Stage) -> Scene {
    scene_with(&stage.bytes(), &NoFiles, &Options::default())
}

/// The names of the nodes that show a mesh.
fn shown(scene: &Scene) -> Vec<&str> {
    let with_mesh = scene.nodes.iter().filter(|node| node.mesh.is_some());
    with_mesh.map(|node| node.name.as_str()).collect()
}

/// Where the far corner of each square is, in Blender's axes and to three places.
fn corners(scene: &Scene) -> Vec<[f32; 3]> {
    let mut all = Vec::new();
    for shown in scene.shown() {
        let mut stored = shown.primitive.positions.iter();
        let corner = stored.position(|at| *at == [1.0, 0.0, -1.0]).unwrap();
        let [x, y, z] = shown.positions[corner];
        all.push([x, -z, y].map(|number| (number * 1000.0).round() / 1000.0));
    }
    all
}

fn unevaluated(scene: &Scene) -> Vec<(&str, &str)> {
    let all = scene.unevaluated.iter();
    all.map(|item| (&*item.object, &*item.feature)).collect()
}
