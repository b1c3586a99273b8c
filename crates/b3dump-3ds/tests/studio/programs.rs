//! What Celestia, lib3ds and assimp make of a file.

use b3dump_3ds::b3dump_core::{Lookup, Report};
use b3dump_3ds::{Autodesk3dsFormat, Format, Options};
use b3dump_testdata::Fixture;
use b3dump_testdata::probe::Probe;
use b3dump_testdata::studio::*;

const STUDIO: Probe = Probe(&Autodesk3dsFormat, "a.3ds");
const NO_PARENT: u16 = 0xFFFF;

fn in_celestia(scene: &Fixture) -> Report {
    let mut options = Options::for_file("a.3ds");
    options.program = Autodesk3dsFormat.programs().pop();
    Autodesk3dsFormat.inspect(&scene.bytes, &options).unwrap()
}

fn scene(name: &str, texture: &str, nodes: impl IntoIterator<Item = Fixture>) -> Fixture {
    let cube = cuboid(name, [1.0; 3], [0.0; 3], "M");
    file([material("M", [0; 3], &[texture]), cube], nodes)
}

fn places(texture: &str) -> Vec<String> {
    let mut report = in_celestia(&scene("A", texture, []));
    let dependency = report.dependencies.remove(0);
    assert!(!dependency.optional);
    let Lookup::Path(lookup) = dependency.lookup else {
        panic!("not a path");
    };
    [vec![lookup.path], lookup.alternatives].concat()
}

#[test]
fn celestia_looks_in_its_texture_folders() {
    let folders = ["medres", "lores", "hires"];
    let expected = folders.map(|folder| format!("../textures/{folder}/foil.png"));
    assert_eq!(places("foil.png")[..3], expected);
    assert!(places("foil.*").contains(&"../textures/hires/foil.dds".to_owned()));
}

#[test]
fn celestia_needs_only_diffuse_maps_and_is_no_default() {
    let report = in_celestia(&every_kind());
    assert_eq!(report.judged_by.unwrap().program.name, "celestia");
    let mut pictures = report.dependencies.iter();
    assert!(pictures.any(|picture| picture.path == "SKY.TGA" && picture.optional));
    assert!(STUDIO.report(every_kind().bytes).judged_by.is_none());
}

#[test]
fn lib3ds_takes_names_of_63_bytes() {
    let longest = "n".repeat(63);
    assert_eq!(STUDIO.findings(scene(&longest, &longest, []).bytes), []);

    let too_long = "n".repeat(64);
    let refused = scene(&too_long, &too_long, []);
    assert_eq!(STUDIO.rules(&refused.bytes), ["long-name"; 2]);
    assert_eq!(in_celestia(&refused).findings.as_slice(), []);
}

#[test]
fn a_group_needs_no_object() {
    let nodes = [
        node(Some(0), "Scene", NO_PARENT, []),
        node(Some(1), "A", 0, []),
        node(None, "Empty", 0, []),
    ];
    assert_eq!(STUDIO.findings(scene("A", "a.png", nodes).bytes), []);
}
