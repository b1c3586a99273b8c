//! Whether the engine can load the files that a map uses.

use b3dump_testdata::bsp::game_files;
use b3dump_testdata::media::{jpeg_of, png, tga, tga_of, wav_of};
use b3dump_testdata::pack::{Method, zip};

use crate::sandbox::{NOTHING, Sandbox};

const MAP: &str = "baseq3/maps/room.bsp";
const PAK0: &str = "baseq3/pak0.pk3";

#[test]
fn a_file_is_judged_by_the_loader_of_its_extension() {
    const BASELINE_JPEG: u8 = 0xC0;
    const ADPCM: u16 = 2;
    let floor = "textures/room/floor.tga";
    let mut top_down = tga(4, 4);
    top_down[17] |= 0x20;
    let cases = [
        (floor, tga(4, 4), None),
        (floor, tga(4096, 1), None),
        (floor, tga(4097, 1), Some("fatal-image")),
        (floor, tga_of(2, 16, 4, 4), Some("fatal-image")),
        (floor, tga_of(11, 8, 4, 4), Some("fatal-image")),
        (floor, tga(4, 4)[..30].to_vec(), Some("fatal-image")),
        (floor, png(4, 4), Some("fatal-image")),
        (floor, top_down, Some("upside-down-image")),
        ("levelshots/room.tga", Vec::new(), Some("fatal-image")),
        (
            "textures/room/floor.jpg",
            jpeg_of(BASELINE_JPEG, 4, 4, 4),
            Some("unloadable-asset"),
        ),
        (
            "music/theme.wav",
            wav_of(ADPCM, 1, 22050, 4),
            Some("unloadable-asset"),
        ),
        (
            "maps/room.aas",
            b"EAAS\x04\0\0\0\0\0\0\0".to_vec(),
            Some("unusable-bot-map"),
        ),
    ];
    for (name, bytes, rule) in cases {
        let sandbox = Sandbox::with(&[MAP, PAK0]);
        let path = format!("baseq3/{name}");
        sandbox.write(&path, bytes);
        let expected = Vec::from_iter(rule.map(|rule| format!("{path} {rule}")));
        assert_eq!(sandbox.audit("baseq3"), expected, "{name}");
    }
}

#[test]
fn another_engine_is_not_held_to_ioquake3s_loaders() {
    let sandbox = Sandbox::with(&[MAP, PAK0]);
    sandbox.write("baseq3/textures/room/floor.tga", tga_of(2, 16, 4, 4));
    assert_eq!(sandbox.audit("baseq3 --program darkplaces"), NOTHING);
}

#[test]
fn a_used_member_must_match_its_checksum() {
    let mut pack = zip(&game_files(), Method::Stored);
    let image = pack.windows(4).position(|bytes| bytes == b"IHDR").unwrap();
    pack[image + 20] ^= 1;
    let sandbox = Sandbox::with(&[MAP]);
    sandbox.write(PAK0, pack);
    let expected = [format!("{PAK0}!/textures/room/glow.png broken-member")];
    assert_eq!(sandbox.audit("baseq3"), expected);
}
