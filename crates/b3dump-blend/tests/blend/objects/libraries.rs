use std::sync::Mutex;

use b3dump_core::Dependency;
use b3dump_core::scene::{SceneFile, SharedBytes};
use b3dump_testdata::blend::Value::Text;

use super::*;

const LIBRARY: u64 = 500;
/// The placeholder of the first ID that is linked from it.
const LINKED: u64 = 501;

/// Files by the path that is stored for them.
#[derive(Default)]
struct Folder {
    files: Vec<(&'static str, Vec<u8>)>,
    /// Each path that was asked for, and the file that named it.
    asked: Mutex<Vec<String>>,
}

impl SceneFiles for Folder {
    fn read(&self, needed: &Dependency, named_by: Option<&SceneFile>) -> Option<SceneFile> {
        let holder = named_by.map_or("the file".into(), |file| file.path.to_string_lossy());
        self.asked
            .lock()
            .unwrap()
            .push(format!("{} in {holder}", needed.path));
        let (path, bytes) = self.files.iter().find(|(path, _)| *path == needed.path)?;
        Some(SceneFile::new(path, SharedBytes::new(bytes.clone())))
    }
}

fn linked_scene(stage: &Stage, files: Vec<(&'static str, Vec<u8>)>) -> (Scene, Vec<String>) {
    let folder = Folder {
        files,
        ..Folder::default()
    };
    let scene = scene_with(&stage.bytes(), &folder, &Options::default());
    (scene, folder.asked.into_inner().unwrap())
}

/// A file whose one object shows the mesh `Square` of `//shapes.blend`.
fn with_linked_mesh() -> Stage {
    let mut stage = Stage::new(Layout::LITTLE_64, "");
    stage
        .scene(&[100], &[])
        .mesh_object(100, "Tile", LINKED, &[]);
    stage.file.library(LIBRARY, "//shapes.blend", &["MESquare"]);
    stage
}

#[test]
fn links_are_followed_through_libraries_and_each_is_asked_for_once() {
    let mut top = Stage::new(Layout::BIG_32, "");
    top.scene(&[100, 101], &[]);
    top.object(100, "One", &instancer_of(LINKED as i64));
    top.object(101, "Two", &instancer_of(LINKED as i64));
    top.file.library(LIBRARY, "//sets.blend", &["GRSet"]);
    let mut sets = with_linked_mesh();
    sets.collection(200, "Set", &[], &[100], &[]);

    let files = vec![
        ("//sets.blend", sets.bytes()),
        ("//shapes.blend", stage("").bytes()),
    ];
    let (scene, asked) = linked_scene(&top, files);
    assert_eq!(shown(&scene), ["Tile", "Tile"]);
    assert_eq!(unevaluated(&scene), []);
    assert_eq!(
        asked,
        ["//sets.blend in the file", "//shapes.blend in //sets.blend"]
    );
}

#[test]
fn a_packed_library_needs_no_file() {
    let content = stage("").bytes();
    let mut top = Stage::new(Layout::LITTLE_64, "");
    top.scene(&[100], &[]).mesh_object(100, "Tile", LINKED, &[]);
    let library = [("name", Text("//shapes.blend")), ("packedfile", Int(1))];
    let packed = [("size", Int(content.len() as i64)), ("data", Int(2))];
    top.file.block("LI", "Library", LIBRARY, &library);
    top.file
        .block("DATA", "PackedFile", 1, &packed)
        .raw("DATA", 2, &content);
    top.file
        .block("ID", "ID", LINKED, &[("name", Text("MESquare"))]);
    let (scene, asked) = linked_scene(&top, Vec::new());
    assert_eq!(shown(&scene), ["Tile"]);
    assert!(asked.is_empty());
}

#[test]
fn what_keeps_a_link_from_loading_is_named() {
    let top = with_linked_mesh();
    let (scene, _) = linked_scene(&top, Vec::new());
    assert_eq!(unevaluated(&scene), [("Tile", "missing-library")]);

    // The second library only links the mesh from itself.
    let cases = [
        (b"text".to_vec(), "unreadable-library"),
        (top.bytes(), "missing-linked-data"),
    ];
    for (library, feature) in cases {
        let (scene, _) = linked_scene(&top, vec![("//shapes.blend", library)]);
        assert_eq!(unevaluated(&scene), [("Tile", feature)]);
    }
}

#[test]
fn a_library_that_nothing_shown_needs_is_not_opened() {
    let mut top = stage("");
    top.scene(&[100], &[]);
    top.mesh_object(100, "Disabled", LINKED, &[("restrictflag", Int(1))]);
    top.file.library(LIBRARY, "//shapes.blend", &["MESquare"]);
    let (scene, asked) = linked_scene(&top, Vec::new());
    assert_eq!(unevaluated(&scene), []);
    assert!(asked.is_empty());
}

#[test]
fn a_material_whose_library_is_missing_keeps_its_name() {
    let mut top = Stage::new(Layout::LITTLE_64, "");
    top.scene(&[100], &[]).mesh_object(100, "Tile", 300, &[]);
    let one_slot = [("totcol", Int(1)), ("mat", Int(10))];
    let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    top.mesh(300, "Half", &one_slot, &corners, &[&[0, 1, 2]]);
    top.file.raw("DATA", 10, &LINKED.to_le_bytes());
    top.file.library(LIBRARY, "//paints.blend", &["MABrick"]);
    let (scene, _) = linked_scene(&top, Vec::new());
    assert_eq!(
        scene.shown().next().unwrap().material.unwrap().name,
        "Brick"
    );
    assert_eq!(unevaluated(&scene), [("", "missing-library")]);
}
