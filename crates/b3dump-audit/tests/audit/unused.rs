//! Which files no other file mentions.

use std::fs;

use b3dump_audit::unmentioned;
use b3dump_core::Limits;
use b3dump_io::{Folders, IoMode};
use b3dump_testdata::pack::{self, Method};

/// The candidates that are listed in a tree with `others`, and the caveats.
fn search(candidates: &[&str], others: &[(&str, &[u8])]) -> (Vec<String>, Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    let mut tree = Vec::new();
    let empty = candidates.iter().map(|name| (*name, &b""[..]));
    for (name, bytes) in empty.chain(others.iter().copied()) {
        let path = root.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, bytes).unwrap();
        tree.push(path);
    }
    let folders = Folders::new(IoMode::Auto, Limits::default());
    let found = unmentioned(&folders, tree[..candidates.len()].to_vec(), &tree);
    assert_eq!(found.files.len() + found.mentioned, candidates.len());

    let top = format!("{}/", root.display()).replace('\\', "/");
    let inner = |text: &str| text.replace('\\', "/").replace(&top, "");
    let files = found.files.iter().map(|file| inner(file.to_str().unwrap()));
    let caveats = found.caveats.iter().map(|caveat| inner(caveat));
    (files.collect(), caveats.collect())
}

/// `content` keeps `name`, and does not keep just any file.
#[track_caller]
fn assert_keeps(name: &str, content: impl AsRef<[u8]>) {
    let (listed, _) = search(
        &[name, "spare/old_wood.png"],
        &[("a.dat", content.as_ref())],
    );
    let content = String::from_utf8_lossy(content.as_ref());
    assert_eq!(listed, ["spare/old_wood.png"], "{content}");
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn a_name_counts_in_any_spelling() {
    assert_keeps("wood.png", r#"{"textures": [{"uri": "maps/WOOD.PNG"}]}"#);
    assert_keeps("wood.png", r"map_Kd C:\textures\wood.png");
    assert_keeps("nail.png", r"map_Kd textures\nail.png");
    assert_keeps("wood.png", r#""first\nwood.png""#);
    assert_keeps("red oak.png", "maps%2Fred%20oak.png");
    assert_keeps("red oak.png", r"maps/red\ oak.png");
    assert_keeps("Été🌲.png", r#""\u00c9t\u00E9\ud83c\udf32.png""#);
    assert_keeps("été.png", "%C3%A9t%c3%a9.png");
    assert_keeps("e\u{301}te\u{301}.png", "ÉTÉ.png");
    assert_keeps("été.png", "e\u{301}te\u{301}.png");
    assert_keeps("r&é.png", "<a>r&amp;&#xE9;.png</a>");
    assert_keeps("表示.png", b"Load \x95\x5C\x8E\xA6.png");
    assert_keeps("дуб.png", b"\xC4\xF3\xE1.png");
    assert_keeps("été.png", b"\xC9t\xE9.png");
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_keeps("дуб.png", utf16("\u{FEFF}Дуб.png", order));
        assert_keeps("wood.png", utf16("wood", order));
        assert_keeps("дуб.png", utf16("дуб.png\r\n", order));
    }
}

#[test]
fn a_name_counts_without_its_extension_as_a_whole_word() {
    assert_keeps("wood.tga", "map textures/base/wood\n");
    assert_keeps("wood.jpg", "map wood.tga");
    assert_keeps("wood_norm.tga", "map wood.tga");
    assert_keeps("step.1.ogg", r#"play("step")"#);
    assert_keeps("sky_rt.tga", "skyParms env/sky 512 -");
    let (listed, _) = search(
        &["wood.png"],
        &[("a.txt", b"woods old_wood.png plywood wood_2")],
    );
    assert_eq!(listed, ["wood.png"]);
}

#[test]
fn a_name_that_code_could_build_counts() {
    for code in [
        r#"tiles = {"wool_" .. color .. ".png"}"#,
        "-- don't\nx = 'wool'\n  + color",
        r#""base.png^wool_" .. color"#,
        r#"color .. "_red.png""#,
        r#"sprintf(name, "wool_%s.png", color)"#,
        r#"f"{folder}/wool_{color}.{kind}""#,
        "`wool_${color}.png`",
        "cp wool_$color.png out",
        r#"load("cloth/" + name)"#,
        r#"load("cloth/%s.png" % name)"#,
        r#"listdir("assets/cloth")"#,
        r#"add("wool:red") load(a .. "_" .. b .. ".png")"#,
    ] {
        assert_keeps("cloth/wool_red.png", code);
    }
    assert_keeps("f0012.png", "<file>f####.png</file>");
    assert_keeps("skin.1001.png", "@skin.<UDIM>.png@");
    assert_keeps("skin.1001.png", "<a file=\"skin.&lt;UDIM&gt;.png\"/>");
    assert_keeps("red oak 2.png", r#""Red Oak %d.png""#);
    assert_keeps("12.png", r#""%02d.png""#);
    assert_keeps("step2.1.ogg", r#"play("step" .. n)"#);
}

#[test]
fn a_pattern_that_fits_everything_is_a_caveat() {
    let others: [(&str, &[u8]); 2] = [
        ("a.lua", br#"load(name .. ".png") say("This wood is old")"#),
        (".gitattributes", b"*.png filter=lfs\nold_*.png -text"),
    ];
    let (listed, caveats) = search(&["old_wood.png"], &others);
    assert_eq!(listed, ["old_wood.png"]);
    assert_eq!(
        caveats,
        ["a.lua may put names together while running, and may need some of these"]
    );
}

#[test]
fn binary_files_and_archives_are_searched() {
    assert_keeps("wood.png", b"Kaydara FBX Binary  \0S\x41wood.png\0");
    assert_keeps("wood.png", b"IDP3\x0F\0\0\0models/wood\0\0");
    assert_keeps("gfx/aimb.tga", b"\x01\0\0gfx/aim%c\0");
    assert_keeps(
        "дуб.png",
        [&[1, 0, 0], &*utf16("дуб.png\0", u16::to_le_bytes)].concat(),
    );
    let json = br#"{"uri":"red%20oak.png"}"#;
    let length = (json.len() as u32).to_le_bytes();
    let glb = [
        &b"glTF\x02\0\0\0\0\0\0\0"[..],
        &length,
        b"JSON",
        json,
        b"\0old_wood.png",
    ];
    assert_keeps("red oak.png", glb.concat());
    let members = [("scripts/a.shader", b"map wood".to_vec())];
    assert_keeps("wood.png", pack::zip(&members, Method::Deflated));
}

#[test]
fn what_cannot_be_searched_is_said() {
    let gzip = pack::gzip(b"anything");
    let others: [(&str, &[u8]); 3] = [
        ("a.gz", &gzip),
        ("b.gz", &gzip),
        ("c.fbx", b"version https://git-lfs.github.com/spec/v1\n"),
    ];
    let (_, caveats) = search(&["wood.png"], &others);
    assert_eq!(caveats.len(), 2);
    assert!(caveats[0].starts_with("c.fbx could not be read (a Git LFS pointer"));
    assert!(
        caveats[1].starts_with("a.gz and 1 other file could not be searched"),
        "{caveats:?}"
    );
}

#[test]
fn what_programs_load_by_convention_is_kept() {
    let candidates = [
        "game/screenshot.png",
        "game/menu/header.png",
        "game/textures/any.png",
        "game/mods/a/textures/wieldhand.png",
        "game/mods/a/textures/old_wood.png",
        "pack/blocks/any.png",
        "base/levelshots/any.jpg",
        "base/maps/room/lm_0000.tga",
        "train/Run0.wav",
    ];
    let marks = [
        "game/game.conf",
        "game/mods/a/mod.conf",
        "pack/texture_pack.conf",
        "base/maps/room.bsp",
        "train/train.dat",
    ];
    let (listed, _) = search(&candidates, &marks.map(|mark| (mark, &b""[..])));
    assert_eq!(listed, ["game/mods/a/textures/old_wood.png"]);
}

#[test]
fn a_file_itself_our_outputs_and_git_mention_nothing() {
    let others: [(&str, &[u8]); 6] = [
        (
            "wood.svg",
            b"<svg id='wood.svg'><image href='bark.png'/></svg>",
        ),
        (
            "old.json",
            b"{\"version\": 1, \"findings\": [\n{\"path\":\"wood.svg\"}]}",
        ),
        ("old.jsonl", br#"{"schema":1,"path":"wood.svg"}"#),
        (
            "old.sarif",
            br#"{"runs":[{"tool":{"driver":{"name":"b3dump"}},"a":"wood.svg"}]}"#,
        ),
        (".git/index", b"wood.svg"),
        ("notes.png", b"wood.svg"),
    ];
    let (listed, caveats) = search(&["wood.svg", "bark.png"], &others);
    assert_eq!(listed, ["wood.svg"]);
    assert!(caveats.is_empty());
}

#[cfg(unix)]
#[test]
fn a_link_and_its_target_are_kept() {
    let folder = tempfile::tempdir().unwrap();
    let tree = ["real.png", "link.png", "spare.png"].map(|name| folder.path().join(name));
    fs::write(&tree[0], "").unwrap();
    fs::write(&tree[2], "").unwrap();
    std::os::unix::fs::symlink("real.png", &tree[1]).unwrap();
    let folders = Folders::new(IoMode::Auto, Limits::default());
    assert_eq!(unmentioned(&folders, tree.to_vec(), &tree).files, tree[2..]);
}
