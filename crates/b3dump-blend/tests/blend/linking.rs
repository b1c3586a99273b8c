//! What is loaded with a linked ID, from a library on disk or in the file.

use b3dump_blend::{BlendFormat, Format, Options};
use b3dump_core::{LoadedParts, Lookup, Report};
use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::dna::{IMA_SRC_FILE, TXT_ISSCRIPT};
use b3dump_testdata::blend::{Builder, Layout};

const WEAK_LINK: i64 = 0x800;
const LINKED_AND_PACKED: i64 = 0x8000;
const ID_PROPERTY: i64 = 7;

const STRUCTS: &str = "
ID: void *next, void *prev, Library *lib, char name[24], short flag
IDPropertyData: void *pointer
IDProperty: char type, IDPropertyData data
Slot: Image *image
Material: ID id, Slot slots[2]
Key: ID id, ID *from
Object: ID id, void *data, Material **mat
Image: ID id, char name[64], int source
Library: ID id, char name[64], PackedFile *packedfile, Library *archive_parent_library
Text: ID id, char *name, int flags, int pad, ListBase lines
Scene: ID id
Mesh: ID id, Key *key";

fn new_file() -> Builder {
    Builder::new(Layout::LARGE, STRUCTS)
}

fn report(file: &Builder) -> Report {
    let mut options = Options::for_file("shot.blend");
    options.exports = true;
    BlendFormat.inspect(&file.finish().bytes, &options).unwrap()
}

/// A chair with a mesh, a material, a script and a linked parent, and things that it doesn't use.
fn props() -> Builder {
    let mut file = new_file();
    let chair = [
        ("id.name", Text("OBChair")),
        ("data", Int(200)),
        ("mat", Int(10)),
    ];
    file.block("OB", "Object", 100, &chair);
    file.raw("DATA", 10, &300_u64.to_le_bytes());
    for (address, kind, target) in [(11, ID_PROPERTY, 600), (12, 0, 700), (13, ID_PROPERTY, 801)] {
        let property = [("type", Int(kind)), ("data.pointer", Int(target))];
        file.block("DATA", "IDProperty", address, &property);
    }
    file.block("ME", "Mesh", 200, &[("id.name", Text("MEChair"))]);
    let wood = [("id.name", Text("MAWood")), ("slots.image", Int(400))];
    file.block("MA", "Material", 300, &wood);
    file.block(
        "KE",
        "Key",
        350,
        &[("id.name", Text("KEa")), ("from", Int(200))],
    );
    file.image(400, "//../wood.png", IMA_SRC_FILE);
    file.image(500, "//marble.png", IMA_SRC_FILE);
    file.text(600, "rig.py", TXT_ISSCRIPT, &["run()"]);
    file.text(700, "other.py", TXT_ISSCRIPT, &["other()"]);
    file.library(800, "//deep/parts.blend", &["IM1", "IM2"]);
    file
}

fn loaded_with(report: &Report, name: &str) -> Vec<String> {
    let mut positions = report.parts.load(name, &mut LoadedParts::default());
    positions.sort_unstable();
    let parts = report.parts.as_slice();
    positions.iter().map(|at| parts[*at].name.clone()).collect()
}

/// Where each dependency is looked for, with a `?` if it is optional, and then its imports.
fn lookups(report: &Report) -> Vec<String> {
    let mut lines = Vec::new();
    for dependency in &report.dependencies {
        let Lookup::Path(lookup) = &dependency.lookup else {
            panic!("{dependency:?}");
        };
        let mut line = lookup.path.clone() + if dependency.optional { "?" } else { "" };
        for (name, _) in &dependency.imports {
            line += &format!(" {name}");
        }
        lines.push(line);
    }
    lines
}

fn rules(report: &Report) -> Vec<&'static str> {
    let findings = report.findings.as_slice().iter();
    findings.map(|finding| finding.rule.name).collect()
}

fn pack(file: &mut Builder, address: u64, path: &str, content: &[u8], linked: &[&str]) {
    file.block(
        "LI",
        "Library",
        address,
        &[("name", Text(path)), ("packedfile", Int(10))],
    );
    let packed = [("size", Int(content.len() as i64)), ("data", Int(11))];
    file.block("DATA", "PackedFile", 10, &packed);
    file.raw("DATA", 11, content);
    for (name, placeholder) in linked.iter().zip(address + 1..) {
        file.block("ID", "ID", placeholder, &[("name", Text(name))]);
    }
}

#[test]
fn an_id_loads_what_it_points_at_but_not_its_owner() {
    let report = report(&props());
    let expected = ["OBChair", "MEChair", "MAWood", "IM400", "TXrig.py", "", ""];
    assert_eq!(loaded_with(&report, "OBChair"), expected);
    assert_eq!(loaded_with(&report, "KEa"), ["KEa"]);
}

#[test]
fn a_weak_link_needs_no_library() {
    let mut file = new_file();
    let weak = [("name", Text("OBgone")), ("flag", Int(WEAK_LINK))];
    file.library(100, "//a.blend", &["OBa"])
        .block("ID", "ID", 110, &weak);
    file.library(200, "//b.blend", &[])
        .block("ID", "ID", 210, &weak);
    assert_eq!(lookups(&report(&file)), ["./a.blend OBa", "./b.blend?"]);
}

#[test]
fn packed_linked_data_counts_from_its_library_and_is_not_exported() {
    let mut file = new_file();
    file.library(100, "//lib/a.blend", &[]);
    let archive = [
        ("name", Text("//lib/a.blend")),
        ("archive_parent_library", Int(100)),
    ];
    file.block("LI", "Library", 200, &archive);
    let image = [
        ("id.name", Text("IMwood")),
        ("id.lib", Int(200)),
        ("id.flag", Int(LINKED_AND_PACKED)),
        ("name", Text("//wood.png")),
    ];
    file.block("IM", "Image", 300, &image);
    file.image(400, "//wood.png", IMA_SRC_FILE);
    let report = report(&file);
    assert_eq!(
        lookups(&report),
        ["./lib/a.blend?", "./lib/wood.png", "./wood.png"]
    );
    assert_eq!(report.parts.find("IMwood"), None);
}

#[test]
fn a_packed_library_brings_only_what_is_linked_from_it() {
    let mut file = new_file();
    pack(
        &mut file,
        100,
        "//lib/props.blend",
        &props().finish().bytes,
        &["OBChair", "OBGone"],
    );
    let alone = report(&file);
    assert_eq!(
        lookups(&alone),
        ["./wood.png", "./lib/deep/parts.blend IM1"]
    );
    assert_eq!(rules(&alone), ["autorun-script", "missing-linked-data"]);
    let script = &alone.findings.as_slice()[0].message;
    assert!(
        script.contains("//lib/props.blend") && script.contains("rig.py"),
        "{script}"
    );

    let mut parts = new_file();
    parts
        .image(1, "//steel.png", IMA_SRC_FILE)
        .image(2, "//iron.png", IMA_SRC_FILE);
    pack(
        &mut file,
        200,
        "//lib\\deep\\parts.blend",
        &parts.finish().bytes,
        &[],
    );
    assert_eq!(
        lookups(&report(&file)),
        ["./wood.png", "./lib/deep/steel.png"]
    );

    let bytes = file.finish().bytes;
    let open = BlendFormat.open(&bytes, &Options::default()).unwrap();
    assert_eq!(lookups(&open.report()), lookups(&report(&file)));
}

#[test]
fn a_packed_library_that_cannot_be_read_is_reported_if_it_is_needed() {
    let whole = props().finish().bytes;
    for (content, linked, expected) in [
        (&whole[..200], &["OBChair"][..], &["truncated"][..]),
        (b"version https://git-lfs", &["OBChair"], &["invalid-value"]),
        (&whole[..200], &[], &[]),
    ] {
        let mut file = new_file();
        pack(&mut file, 100, "//a.blend", content, linked);
        assert_eq!(rules(&report(&file)), expected);
    }
}
