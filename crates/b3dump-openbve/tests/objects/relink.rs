//! Copies of objects, train files and routes that name other files.

use b3dump_core::Encoding;
use b3dump_openbve::{
    AnimatedFormat, DirectXFormat, OpenBveFormat, RouteFormat, TrainPartFormat, WavefrontFormat,
};
use b3dump_testdata::probe::Probe;

const OBJECT: Probe = Probe(&OpenBveFormat, "a.csv");
const ANIMATED: Probe = Probe(&AnimatedFormat, "a.animated");
const PANEL: Probe = Probe(&TrainPartFormat, "panel2.cfg");
const XML: Probe = Probe(&TrainPartFormat, "train.xml");
const DIRECTX: Probe = Probe(&DirectXFormat, "a.x");
const WAVEFRONT: Probe = Probe(&WavefrontFormat, "a.obj");
const ROUTE: Probe = Probe(&RouteFormat, "a.csv");

const LOADS_TEXTURE: &str =
    "CreateMeshBuilder\r\nLoadTexture,  @ ,@; 夜の写真です\nLoadTexture,b.png";
const STATES: &str = "[Object]\nStates = null, @ ; a.b3d\n[Include]\n@";
const CAR: &str = "<openBVE><Train><Car><Object> @ </Object></Car></Train></openBVE>";

/// Checks that leading `old` to `path` writes `new` at each `@` of `template`, and nothing else.
#[track_caller]
fn check(probe: Probe, template: &str, old: &str, path: &str, new: &str) {
    let copy = probe.relink(template.replace('@', old), &[(old, path)]);
    let copy = String::from_utf8(copy.unwrap()).unwrap();
    assert_eq!(copy, template.replace('@', new));
}

#[track_caller]
fn refusal(probe: Probe, template: &str, old: &str, path: &str) -> String {
    let copy = probe.relink(template.replace('@', old), &[(old, path)]);
    copy.unwrap_err()
}

#[test]
fn only_the_name_changes_and_keeps_its_manner() {
    check(OBJECT, LOADS_TEXTURE, "..\\a.png", "x/a.png", "x\\a.png");
    check(ANIMATED, STATES, "a.b3d", "../x/a.b3d", "../x/a.b3d");
    check(PANEL, "[This]\nDaytimeImage = @", "a", "x/a.bmp", "x/a");
    check(PANEL, "[This]\nDaytimeImage = @", "a", "a.png", "a.png");
    check(XML, CAR, "a.b3d", "R&D/a.b3d", "R&amp;D/a.b3d");
    check(
        WAVEFRONT,
        "map_Kd -s 1 1 1 @ # a",
        "a.png",
        "x/a.png",
        "x/a.png",
    );
    let directx = "xof 0303txt 0032\nTextureFilename { \"@\"; }";
    check(DIRECTX, directx, "C:\\art\\a.png", "x/a.png", "x/a.png");
}

#[test]
fn a_text_keeps_its_encoding_and_its_mark() {
    for (label, mark) in [
        ("shift_jis", ""),
        ("utf-16be", "\u{FEFF}"),
        ("utf-8", "\u{FEFF}"),
    ] {
        let encoding = Encoding::from_label(label).unwrap();
        let naming = |name| {
            let text = format!("{mark}{}", LOADS_TEXTURE.replace('@', name));
            encoding.encode(&text).unwrap()
        };
        let copy = OBJECT.relink(naming("表示.png"), &[("表示.png", "そと/表示.png")]);
        assert_eq!(copy, Ok(naming("そと/表示.png")), "{label}");
        let korean = OBJECT.relink(naming("表示.png"), &[("表示.png", "밤.png")]);
        assert_eq!(korean.is_err(), label == "shift_jis");
    }
}

#[test]
fn a_name_that_would_be_read_as_something_else_is_refused() {
    assert!(refusal(OBJECT, LOADS_TEXTURE, "a.png", "a,b.png").contains("','"));
    assert!(refusal(OBJECT, LOADS_TEXTURE, "a.png", ".../a.png").contains("dots"));
    assert!(refusal(ANIMATED, STATES, "a.b3d", "a;b.b3d").contains("';'"));
    assert!(refusal(ANIMATED, STATES, "a.b3d", "é.b3d").contains("ASCII"));
    for path in ["a,b.b3d", "a=b.b3d"] {
        assert!(refusal(ANIMATED, STATES, "a.b3d", path).contains("one path"));
    }
    assert!(refusal(WAVEFRONT, "mtllib @", "a.mtl", "a b.mtl").contains("one path"));
    assert!(refusal(ROUTE, "Structure.Rail(0) @", "a.x", "a).x").contains("can't be led"));
}

#[test]
fn a_name_that_would_change_its_neighbour_is_refused() {
    // Only the `.png` keeps the slashes from starting a comment.
    let two_textures = "CreateMeshBuilder\nLoadTexture,@,night//b.tga";
    check(OBJECT, two_textures, "a.png", "x/a.png", "x/a.png");
    let reason = refusal(OBJECT, two_textures, "a.png", "a.tga");
    assert!(reason.contains("night//b.tga"), "{reason}");

    let with_comment = "CreateMeshBuilder\nLoadTexture,@,//remark";
    let reason = refusal(OBJECT, with_comment, "a.tga", "a.png");
    assert!(reason.contains("also load \"//remark\""), "{reason}");
}

#[test]
fn a_routes_names_count_from_the_folders_of_railway() {
    let rail = "With Structure, .Rail(0) @, .Ground(1).Load(@)";
    check(ROUTE, rail, "a\\b.x", "../Object/c/b.x", "c\\b.x");
    check(ROUTE, rail, "b.x", "../../more/b.x", "../../more/b.x");
    check(ROUTE, "Track.Announce @; 0", "a", "../Sound/x/a.wav", "x/a");
    check(ROUTE, "Signal(3) @; glow_a", "a", "../Object/b.x", "b");
    check(
        ROUTE,
        "$Include(@; 1; extra.csv; 1)",
        "a.csv",
        "b.csv",
        "b.csv",
    );
}

#[test]
fn a_name_that_directives_make_can_only_stay() {
    let route = "$Sub(0) = a\nStructure.Rail(0) $Sub(0).x";
    let moved = ROUTE.relink(route, &[("a.x", "../Object/b/a.x")]);
    assert!(moved.unwrap_err().contains("doesn't spell"));
    let kept = ROUTE.relink(route, &[("a.x", "../Object/a.x")]);
    assert_eq!(kept, Ok(route.into()));
}

#[test]
fn an_index_that_is_spelt_like_a_name_is_not_taken_for_it() {
    let route = "Structure.Rail(1) $Chr(49)";
    let moved = ROUTE.relink(route, &[("1", "../Object/b/1")]);
    assert!(moved.unwrap_err().contains("doesn't spell"));
}

fn binary_tokens(name: &str) -> Vec<u8> {
    let start = b"\x01\0\x0F\0\0\0TextureFilename\x0A\0\x02\0".as_slice();
    let length = (name.len() as u32).to_le_bytes();
    [start, &length, name.as_bytes(), b"\x14\0\x0B\0"].concat()
}

#[test]
fn a_directx_object_stays_binary_or_compressed() {
    let plain = |name| [b"xof 0303bin 0032".to_vec(), binary_tokens(name)].concat();
    let change = [("a.png", "art/a.png")];
    assert_eq!(
        DIRECTX.relink(plain("a.png"), &change),
        Ok(plain("art/a.png"))
    );
    DIRECTX.relink_when_damaged(&plain("a.png"));

    let text = b"TextureFilename { \"a.png\"; }".to_vec();
    for (form, content) in [("bzip", binary_tokens("a.png")), ("tzip", text)] {
        // One block, which deflate stores as it is.
        let length = content.len() as u8;
        let header = format!("xof 0303{form}0032");
        let block = [
            length,
            0,
            length + 7,
            0,
            b'C',
            b'K',
            1,
            length,
            0,
            !length,
            0xFF,
        ];
        let packed = [header.as_bytes(), &[0; 4], &block, &content].concat();
        let copy = DIRECTX.relink(packed, &change).unwrap();
        assert!(copy.starts_with(header.as_bytes()));
        assert_eq!(DIRECTX.needs(&copy), ["image art/a.png"]);
        assert_eq!(DIRECTX.findings(&copy), []);
    }
}

#[test]
fn a_damaged_text_keeps_its_names() {
    OBJECT.relink_when_damaged(LOADS_TEXTURE.replace('@', "a.png").as_bytes());
    XML.relink_when_damaged(CAR.replace('@', "a.b3d").as_bytes());
    ROUTE.relink_when_damaged(b"$Include(a.csv), $Include($Chr(98).csv)");
}
