//! The crate as a library.

use b3dump::{Asset, ErrorKind};
use b3dump_testdata::{path, read};

#[test]
fn every_format_opens_and_can_go_to_another_thread() {
    let files = [
        ("scene.blend", "blend"),
        ("crates.3ds", "3ds"),
        ("arm.b3d", "blitz3d"),
        ("baseq3/maps/room.bsp", "bsp"),
        ("signal.csv", "openbve"),
    ];
    for (name, format) in files {
        let asset = std::sync::Arc::new(b3dump::open(path(name)).unwrap());
        let shared = std::sync::Arc::clone(&asset);
        let covered = std::thread::spawn(move || shared.root().span().length);
        assert_eq!(covered.join().unwrap(), asset.bytes().len(), "{name}");
        assert_eq!(asset.format().name(), format);
        assert!(asset.report().count("vertices") > Some(0), "{name}");
    }
}

#[test]
fn a_selector_finds_what_the_command_does() {
    let asset = b3dump::from_bytes("", read("scene.blend")).unwrap();
    let found = asset.get("SC.r.xsch").unwrap();
    assert_eq!(found[0].node.value().unwrap().to_string(), "1920");
    assert_eq!(
        asset.get("SC.nope").unwrap_err().kind(),
        ErrorKind::Selector
    );
}

#[test]
fn damage_is_a_finding_and_anything_else_an_error_that_names_the_file() {
    let cut: Asset = b3dump::from_bytes("cut.3ds", &read("crates.3ds")[..200]).unwrap();
    assert!(cut.report().findings.has_damage());

    let error = b3dump::from_bytes("a.blend", "version https://git-lfs").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert!(error.to_string().starts_with("a.blend: a Git LFS pointer"));

    let error = b3dump::open("absent.blend").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unreadable);
    assert!(error.to_string().starts_with("absent.blend: "));
}
