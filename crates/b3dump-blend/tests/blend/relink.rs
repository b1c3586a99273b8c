//! Copies whose paths lead elsewhere. Each must equal a file that was built with the new paths.

use b3dump_blend::BlendFormat;
use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::dna::IMA_SRC_FILE;
use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::pack;
use b3dump_testdata::probe::Probe;

const BLEND: Probe = Probe(&BlendFormat, "shot.blend");

const TEXT_IS_EXTERNAL: i64 = 8;
const SOUND_STRIP: i64 = 4;
const CACHE_IS_ON_DISK: i64 = 64;
const GEOMETRY_TREE: i64 = 3;
const FILE_PATH: i64 = 1;
const LINKED_AND_PACKED: i64 = 0x8000;

const STRUCTS: &str = "
ID: void *next, void *prev, Library *lib, char name[24], int flag, int pad
Library: ID id, char name[32], char filepath[32], PackedFile *packedfile, Library *archive_parent_library
Object: ID id
Image: ID id, char name[64], int source
Text: ID id, char *name, int flags
bSound: ID id, char name[32]
StripElem: char name[24]
Strip: StripElem *stripdata, char dir[16]
Sequence: Strip *strip, bSound *sound, int type, int pad
PointCache: int flag, int pad
FluidsimSettings: char surfdataPath[16]
bNodeTree: ID id, int type, int pad
IDPropertyUIData: int rna_subtype, int pad
IDPropertyUIDataString: IDPropertyUIData base
IDPropertyData: void *pointer, ListBase group
IDProperty: IDProperty *next, void *ui_data, IDPropertyData data, int type, int len
NodesModifierSettings: IDProperty *properties
NodesModifierData: bNodeTree *node_group, NodesModifierSettings settings";

fn with_owner(layout: Layout) -> Builder {
    let mut file = Builder::new(layout, STRUCTS);
    file.block("OB", "Object", 100, &[("id.name", Text("OBa"))]);
    file
}

/// Adds a text as a block of its own, padded as Blender does.
fn string(file: &mut Builder, address: u64, text: &str) {
    let mut bytes = text.as_bytes().to_vec();
    bytes.resize((text.len() + 1).next_multiple_of(4), 0);
    file.raw("DATA", address, &bytes);
}

/// A file with two images of one path, an external text, and an input of a linked node group.
fn naming(layout: Layout, [image, script, model]: [&str; 3]) -> Vec<u8> {
    let mut file = with_owner(layout);
    let modifier = [("node_group", Int(900)), ("settings.properties", Int(11))];
    file.block("DATA", "NodesModifierData", 10, &modifier);
    file.block("DATA", "IDProperty", 11, &[("data.group.first", Int(12))]);
    let input = [
        ("data.pointer", Int(13)),
        ("ui_data", Int(14)),
        ("len", Int(model.len() as i64 + 1)),
    ];
    file.block("DATA", "IDProperty", 12, &input);
    string(&mut file, 13, model);
    let subtype = [("base.rna_subtype", Int(FILE_PATH))];
    file.block("DATA", "IDPropertyUIDataString", 14, &subtype);
    file.block("NT", "bNodeTree", 150, &[("type", Int(GEOMETRY_TREE))]);

    let text = [("name", Int(10)), ("flags", Int(TEXT_IS_EXTERNAL))];
    file.block("TX", "Text", 200, &text);
    string(&mut file, 10, script);
    file.image(300, image, IMA_SRC_FILE);
    file.image(400, image, IMA_SRC_FILE);
    file.finish().bytes
}

const OLD: [&str; 3] = ["/home/me/art/a.png", "//b.py", "C:\\models\\old\\c.obj"];
const NEW: [&str; 3] = ["//a.png", "//../scripts/b.py", "//c.obj"];
const CHANGES: [(&str, &str); 3] = [
    (OLD[0], "a.png"),
    (OLD[1], "../scripts/b.py"),
    (OLD[2], "./c.obj"),
];

#[test]
fn any_of_the_paths_change_in_any_layout() {
    for layout in Layout::ALL {
        for subset in 0..8 {
            let mut paths = OLD;
            let mut changes = Vec::new();
            for index in (0..3).filter(|index| subset >> index & 1 == 1) {
                paths[index] = NEW[index];
                changes.push(CHANGES[index]);
            }
            let copy = BLEND.relink(naming(layout, OLD), &changes);
            assert!(copy == Ok(naming(layout, paths)), "{layout:?} {subset}");
        }
    }
}

#[test]
fn a_compressed_file_stays_as_it_was_stored() {
    let plain = naming(Layout::LARGE, OLD);
    let framed = pack::zstd(&plain, 37, true);
    for packed in [
        pack::gzip(&plain),
        pack::zstd(&plain, 37, false),
        framed.clone(),
    ] {
        assert_eq!(BLEND.relink(&packed, &[]), Ok(packed.clone()));
        let copy = BLEND.relink(&packed, &CHANGES).unwrap();
        assert_eq!(copy[..2], packed[..2]);
        assert_eq!(BLEND.open(&copy).bytes(), naming(Layout::LARGE, NEW));
    }

    // A second change can only keep the first frame if the seek table of the copy is right.
    let copy = BLEND.relink(&framed, &CHANGES).unwrap();
    let again = BLEND.relink(copy, &[(NEW[0], "b.png")]).unwrap();
    assert!(again.starts_with(&pack::zstd(&plain[..37], 37, false)));
}

#[test]
fn a_path_must_leave_room_for_its_nul() {
    let relink = |length| {
        let path = "n".repeat(length);
        BLEND.relink(naming(Layout::BIG_32, OLD), &[(OLD[0], &path)])
    };
    assert!(relink(61).is_ok());
    let refusal = relink(62).unwrap_err();
    assert!(refusal.ends_with("n\" is 64 bytes long, and its field holds 63"));
}

fn strip(kind: i64, folder: &str, names: [&str; 2], sound: &str) -> Vec<u8> {
    let mut file = with_owner(Layout::LARGE);
    let sequence = [("strip", Int(11)), ("type", Int(kind)), ("sound", Int(200))];
    file.block("DATA", "Sequence", 10, &sequence);
    let data = [("stripdata", Int(12)), ("dir", Text(folder))];
    file.block("DATA", "Strip", 11, &data);
    let [first, second] = names.map(|name| [("name", Text(name))]);
    file.array("DATA", "StripElem", 12, &[&first, &second]);
    file.block("SO", "bSound", 200, &[("name", Text(sound))]);
    file.finish().bytes
}

#[test]
fn the_files_of_a_strip_share_what_they_can_of_their_folder() {
    let images = |folder, names| strip(0, folder, names, "");
    let old = images("/cut/", ["a", "b"]);
    let together = BLEND.relink(&old, &[("/cut/a", "x/a"), ("/cut/b", "x/b")]);
    assert_eq!(together, Ok(images("//x/", ["a", "b"])));
    let apart = BLEND.relink(&old, &[("/cut/a", "x/a"), ("/cut/b", "y/b")]);
    assert_eq!(apart, Ok(images("//", ["x/a", "y/b"])));
    let one = BLEND.relink(&old, &[("/cut/b", "x/b")]);
    assert_eq!(one, Ok(images("", ["/cut/a", "//x/b"])));
}

#[test]
fn a_sound_strip_follows_its_sound() {
    let old = strip(SOUND_STRIP, "/cut/", ["a.wav", ""], "/cut/a.wav");
    let new = strip(SOUND_STRIP, "//x/", ["b.wav", ""], "//x/b.wav");
    assert_eq!(BLEND.relink(old, &[("/cut/a.wav", "x/b.wav")]), Ok(new));
}

#[test]
fn a_folder_keeps_its_slash_and_a_point_cache_its_place() {
    let caches = |path| {
        let mut file = with_owner(Layout::LARGE);
        file.block(
            "DATA",
            "FluidsimSettings",
            10,
            &[("surfdataPath", Text(path))],
        );
        file.block("DATA", "PointCache", 11, &[("flag", Int(CACHE_IS_ON_DISK))]);
        file.finish().bytes
    };
    let changes = [
        ("/tmp/", "fluid"),
        ("//blendcache_shot/", "blendcache_shot"),
    ];
    assert_eq!(
        BLEND.relink(caches("/tmp/"), &changes),
        Ok(caches("//fluid/"))
    );
    let moved = BLEND.relink(caches("/tmp/"), &[("//blendcache_shot/", "x")]);
    assert!(moved.unwrap_err().contains("beside the .blend"));
}

/// A library with its absolute copy, its archive, and an image that was linked and packed.
fn packed_link([library, absolute, archive, image]: [&str; 4]) -> Vec<u8> {
    let mut file = Builder::new(Layout::LARGE, STRUCTS);
    let fields = [("name", Text(library)), ("filepath", Text(absolute))];
    file.block("LI", "Library", 100, &fields);
    let fields = [
        ("name", Text(archive)),
        ("archive_parent_library", Int(100)),
    ];
    file.block("LI", "Library", 200, &fields);
    let fields = [
        ("id.lib", Int(200)),
        ("id.flag", Int(LINKED_AND_PACKED)),
        ("name", Text(image)),
    ];
    file.block("IM", "Image", 300, &fields);
    file.finish().bytes
}

#[test]
fn packed_linked_data_leads_where_it_is_told_wherever_its_library_goes() {
    let old = packed_link(["//lib/l", "/home/lib/l", "//lib/l", "//a"]);
    let image_moved = packed_link(["//lib/l", "/home/lib/l", "//lib/l", "//../x/a"]);
    assert_eq!(BLEND.relink(&old, &[("//a", "x/a")]), Ok(image_moved));
    let library_moved = packed_link(["//x/l", "//x/l", "//x/l", "//../lib/a"]);
    assert_eq!(BLEND.relink(&old, &[("//lib/l", "x/l")]), Ok(library_moved));

    let far = packed_link(["/far/l", "", "/far/l", "//a"]);
    let brought_in = packed_link(["/far/l", "", "//l", "//x/a"]);
    assert_eq!(BLEND.relink(far, &[("//a", "x/a")]), Ok(brought_in));
}

/// A file that links an image from a packed library, in which it has the path `image`.
fn with_packed_library(path: &str, image: &str) -> Vec<u8> {
    let mut library = Builder::new(Layout::LARGE, STRUCTS);
    let mut content = pack::gzip(&library.image(1, image, IMA_SRC_FILE).finish().bytes);
    let packed = [("size", Int(content.len() as i64)), ("data", Int(11))];
    content.resize(content.len().next_multiple_of(4), 0);

    let mut file = Builder::new(Layout::LARGE, STRUCTS);
    let fields = [("name", Text(path)), ("packedfile", Int(10))];
    file.block("LI", "Library", 100, &fields);
    file.block("DATA", "PackedFile", 10, &packed);
    file.raw("DATA", 11, &content);
    file.block("ID", "ID", 101, &[("name", Text("IM1"))]);
    file.finish().bytes
}

#[test]
fn a_path_in_a_packed_library_counts_from_its_folder() {
    let change = [("/art/a", "images/a")];
    let original = with_packed_library("//lib/l", "/art/a");
    let copy = BLEND.relink(&original, &change).unwrap();
    assert_eq!(BLEND.needs(&copy), ["image //../images/a"]);
    assert_eq!(BLEND.rules(&copy), BLEND.rules(&original));
    let above = BLEND.relink(with_packed_library("//../l", "/art/a"), &change);
    assert!(above.unwrap_err().contains("unpack it"));
}

#[test]
fn a_damaged_file_keeps_its_paths() {
    BLEND.relink_when_damaged(&strip(0, "/cut/", ["a", "b"], "//s"));
    BLEND.relink_when_damaged(&naming(Layout::BIG_32, OLD));
}
