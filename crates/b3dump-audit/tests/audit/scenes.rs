//! The files that a scene gets.

use std::fs;
use std::path::Path;

use b3dump_audit::b3dump_core::scene::{SceneFiles, TextureSource};
use b3dump_audit::b3dump_core::{Dependency, DependencyKind, Lookup, PathLookup, Span};
use b3dump_audit::b3dump_io::{Folders, IoMode};
use b3dump_audit::{Admission, Examiner, PathMap, Places, SceneFinder, registry};
use b3dump_testdata::bsp::{self, Room, Variant};
use b3dump_testdata::pack::{self, Method};

fn write(root: &Path, name: &str, bytes: impl AsRef<[u8]>) {
    let path = root.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, bytes).unwrap();
}

fn image(path: &str) -> Dependency {
    let lookup = Lookup::Path(PathLookup::file(path));
    Dependency::new(path, DependencyKind::Image, Span::default(), lookup)
}

fn with_files(file: &Path, places: Places, examiner: Examiner, check: impl Fn(&dyn SceneFiles)) {
    let folders = Folders::new(IoMode::Auto, examiner.options.limits);
    let finder = SceneFinder::new(&folders, &examiner, places);
    check(&finder.files_of(file, None));
}

#[test]
fn a_path_counts_from_the_file_that_names_it() {
    let root = tempfile::tempdir().unwrap();
    write(root.path(), "Wood.PNG", "near");
    write(root.path(), "lib/props.blend", "library");
    write(root.path(), "lib/wood.png", "far");

    let file = root.path().join("shot.blend");
    with_files(&file, Places::default(), Examiner::default(), |files| {
        let read = |path, named_by| files.read(&image(path), named_by).unwrap();
        let library = read("lib/props.blend", None);
        let near = read("wood.png", None);
        assert_eq!(&*near.bytes, b"near");
        assert_eq!(&*read("wood.png", Some(&library)).bytes, b"far");

        let again = read("../wood.png", Some(&library));
        assert_eq!(again.path, near.path);
        assert_eq!(again.bytes.as_ptr(), near.bytes.as_ptr());
    });
}

#[test]
fn search_paths_and_path_maps_count() {
    let root = tempfile::tempdir().unwrap();
    write(root.path(), "shared/stone.png", "searched");
    write(root.path(), "art/maps/moss.png", "mapped");
    let mut places = Places::default();
    places.search_paths = vec![root.path().join("shared")];
    places.path_maps = vec![PathMap::new(r"P:\art", root.path().join("art"))];

    let file = root.path().join("shot.blend");
    with_files(&file, places, Examiner::default(), |files| {
        let read = |path| files.read(&image(path), None).unwrap().bytes;
        assert_eq!(&*read("textures/stone.png"), b"searched");
        assert_eq!(&*read("P:/art/maps/moss.png"), b"mapped");
    });
}

#[test]
fn only_regular_files_within_the_limit_are_read() {
    let root = tempfile::tempdir().unwrap();
    write(root.path(), "small.png", "1234");
    write(root.path(), "large.png", "12345");
    write(root.path(), "folder.png/inner", "1");
    let mut examiner = Examiner::default();
    examiner.options.limits.unpacked_size = 4;

    let file = root.path().join("shot.blend");
    with_files(&file, Places::default(), examiner, |files| {
        assert!(files.read(&image("small.png"), None).is_some());
        for path in ["large.png", "folder.png", "absent.png"] {
            assert!(files.read(&image(path), None).is_none(), "{path}");
        }
    });
}

/// The names of the files that the room in `root`'s `room.pk3` gets for its textures.
fn textures_of_packed_room(root: &Path, places: Places) -> Vec<String> {
    let examiner = Examiner::default();
    let folders = Folders::new(IoMode::Auto, examiner.options.limits);
    let finder = SceneFinder::new(&folders, &examiner, places);
    let input = folders.input(&root.join("room.pk3!/maps/room.bsp"));
    let examined = finder.open(&input, &Admission::unlimited(), |document, _, files| {
        document.scene(files).unwrap()
    });

    let mut names = Vec::new();
    for texture in examined.unwrap().result.unwrap().value.textures {
        if let TextureSource::File(file) = texture.source {
            let path = file.path.strip_prefix(root).unwrap();
            names.push(path.to_string_lossy().replace('\\', "/"));
        }
    }
    names
}

#[test]
fn a_packed_map_gets_what_its_engine_finds_in_other_packs() {
    let root = tempfile::tempdir().unwrap();
    let map = [("maps/room.bsp", Room::new(Variant::Ibsp46).build().bytes)];
    write(root.path(), "room.pk3", pack::zip(&map, Method::Deflated));
    write(
        root.path(),
        "pak0.pk3",
        pack::zip(&bsp::game_files(), Method::Deflated),
    );

    // The floor is in another letter case, and the arch's shader names a .tga.
    let floor = "pak0.pk3!/textures/room/Floor.jpg";
    let arch = "pak0.pk3!/textures/room/glow.png";
    assert_eq!(
        textures_of_packed_room(root.path(), Places::default()),
        [floor, arch]
    );

    // This engine keeps its scripts in another folder.
    let mut places = Places::default();
    places.programs.by_flag = vec![registry::program("openjk").unwrap()];
    assert_eq!(textures_of_packed_room(root.path(), places), [floor]);
}
