//! The files that a scene gets.

use std::fs;
use std::path::Path;

use b3dump_audit::b3dump_core::scene::SceneFiles;
use b3dump_audit::b3dump_core::{Dependency, DependencyKind, Lookup, PathLookup, Span};
use b3dump_audit::b3dump_io::{Folders, IoMode};
use b3dump_audit::{Examiner, PathMap, Places, SceneFinder};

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
