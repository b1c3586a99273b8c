//! Saving what is whole of a cut file.

use b3dump_blend::rescue::{Account, Donor, Id, Remains};
use b3dump_blend::{Blend, BlendFormat, Compression, Document, Options};
use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::{Builder, Layout, scene};
use b3dump_testdata::pack;
use b3dump_testdata::probe::Probe;

const BLEND: Probe = Probe(&BlendFormat, "a.blend");
const FAKE_USER: i64 = 1 << 9;
const SCENE_IDS: [&str; 7] = [
    "SC[Scene]",
    "OB[Sail]",
    "OB[Mast]",
    "ME[Cloth]",
    "MA[Canvas]",
    "IM[flag]",
    "TX[\"notes.py\"]",
];

/// The copy and its account, or why there is none.
fn rescue(cut: &[u8], donor: &[u8]) -> Result<(Vec<u8>, Account), String> {
    let options = Options::default();
    let donor = Donor::read(donor, &options).unwrap();
    let remains = Remains::read(cut, &options).map_err(|reason| reason.to_string())?;
    let rescue = remains
        .rescue(Some(&donor))
        .map_err(|reason| reason.to_string())?;
    let mut copy = Vec::new();
    rescue.write(&mut copy).unwrap();
    Ok((copy, rescue.account().clone()))
}

fn parse(bytes: &[u8]) -> Blend<'_> {
    Blend::parse(bytes, &Options::default()).unwrap()
}

fn selectors(ids: &[Id]) -> Vec<String> {
    ids.iter().map(Id::to_string).collect()
}

/// The file up to the middle of the struct of an ID.
fn cut_in<'file>(whole: &'file [u8], code: &str, name: &str) -> &'file [u8] {
    let span = parse(whole).id(code, name).unwrap().span();
    &whole[..span.end() - 1]
}

#[test]
fn a_cut_anywhere_keeps_the_ids_that_another_head_follows() {
    for layout in Layout::ALL {
        let whole = scene(layout).finish().bytes;
        let blocks: Vec<_> = parse(&whole).blocks().collect();
        let heads = blocks
            .iter()
            .filter(|block| block.code.is_id() || block.code == "DNA1");
        let proofs: Vec<_> = heads.skip(1).map(|block| block.data.offset).collect();
        for length in 0..whole.len() {
            let count = proofs.iter().filter(|proof| **proof <= length).count();
            let Ok((copy, account)) = rescue(&whole[..length], &whole) else {
                assert_eq!(count, 0, "{length}");
                continue;
            };
            assert_eq!(account.saved.len(), count, "{length}");
            assert_eq!(account.has_every_id, count == SCENE_IDS.len());
            assert!(!parse(&copy).report().findings.has_damage(), "{length}");
        }
    }
}

#[test]
fn a_tail_of_zeros_or_garbage_is_no_part_of_an_id() {
    let whole = scene(Layout::LITTLE_64).finish().bytes;
    let blend = parse(&whole);
    let mesh = blend.id("ME", "Cloth").unwrap().span();
    let next_header = blend.id("MA", "Canvas").unwrap().span().offset - 24;
    for filler in [0, b'A', 0x01, 0xFF] {
        for length in mesh.offset..=next_header {
            let mut cut = whole[..length].to_vec();
            cut.resize(whole.len(), filler);
            let (_, account) = rescue(&cut, &whole).unwrap();
            assert_eq!(
                selectors(&account.saved),
                SCENE_IDS[..3],
                "{filler} {length}"
            );
        }
    }
}

#[test]
fn a_file_that_lacks_only_its_end_needs_no_donor() {
    let whole = scene(Layout::BIG_32).finish().bytes;
    let options = Options::default();
    assert!(Remains::read(&whole, &options).unwrap().is_intact());

    let remains = Remains::read(&whole[..whole.len() - 20], &options).unwrap();
    assert!(!remains.is_intact());
    let mut copy = Vec::new();
    remains.rescue(None).unwrap().write(&mut copy).unwrap();
    assert_eq!(
        parse(&copy).blocks().count(),
        parse(&whole).blocks().count()
    );
    assert!(!parse(&copy).report().findings.has_damage());

    // The end of the SDNA is zeros here.
    let mut zeroed = whole[..whole.len() - 40].to_vec();
    zeroed.resize(whole.len(), 0);
    assert!(Remains::read(&zeroed, &options).unwrap().needs_donor());
}

#[test]
fn a_cut_stream_gives_a_copy_that_is_compressed_alike() {
    let whole = scene(Layout::LARGE).finish().bytes;
    let streams = [
        (pack::gzip(&whole), Compression::Gzip),
        (pack::zstd(&whole, 300, true), Compression::Zstd),
    ];
    for (packed, compression) in streams {
        let (copy, account) = rescue(&packed[..packed.len() * 3 / 4], &packed).unwrap();
        assert_eq!(parse(&copy).compression(), compression);
        assert_eq!(BLEND.findings(&copy), []);
        assert!(account.saved.len() >= 4);
        assert!(!account.may_be_corrupt);
    }

    let mut wrong_checksum = pack::gzip(&whole);
    let checksum = wrong_checksum.len() - 8;
    wrong_checksum[checksum] ^= 1;
    assert!(rescue(&wrong_checksum, &whole).unwrap().1.may_be_corrupt);
}

#[test]
fn a_donor_must_fit() {
    let layout = Layout::LITTLE_64;
    let whole = scene(layout).finish();
    let cut = cut_in(&whole.bytes, "IM", "flag");
    let refusal = |donor: &[u8]| rescue(cut, donor).unwrap_err();
    assert!(refusal(&scene(Layout::BIG_64).finish().bytes).contains("big-endian"));
    assert!(refusal(&scene(Layout::LITTLE_32).finish().bytes).contains("32-bit"));
    assert!(refusal(&whole.with("3.subvstr", *b"   2")).contains("subversion 2"));

    let mut other = Builder::new(layout, "MVert: float co[3]");
    other.block("GLOB", "FileGlobal", 3, &[("subvstr", Text("   1"))]);
    let reason = refusal(&other.finish().bytes);
    assert!(reason.contains("block at offset"), "{reason}");
}

#[test]
fn a_donor_lets_a_cut_file_be_read_at_its_own_offsets() {
    let whole: &[u8] = scene(Layout::LARGE).finish().bytes.leak();
    let mut options = Options::default();
    options.donor = Some(whole);
    let cut = Blend::parse(cut_in(whole, "MA", "Canvas"), &options).unwrap();
    let mesh = cut.id("ME", "Cloth").unwrap();
    assert_eq!(mesh.int("totvert"), Some(3));
    assert_eq!(mesh.span(), parse(whole).id("ME", "Cloth").unwrap().span());
    assert!(cut.report().findings.has_damage());
}

#[test]
fn objects_outlive_their_collection_and_their_mesh() {
    let whole = b3dump_testdata::read("scene.blend");
    let original = parse(&whole);
    let (copy, account) = rescue(&whole_but_collections(&original), &whole).unwrap();
    let copy = parse(&copy);
    let scene = copy.ids("SC").next().unwrap();
    let members = scene.list("master_collection.gobject");
    let members: Vec<_> = members
        .filter_map(|item| item.follow("ob")?.name())
        .collect();
    assert!(!account.put_in_scene.is_empty());
    for id in &account.put_in_scene {
        assert!(members.contains(&id.name().into()), "{id}");
    }
    assert!(!account.given_empty_mesh.is_empty());
    for id in &account.given_empty_mesh {
        let mesh = copy.id("OB", &id.name()).unwrap().follow("data").unwrap();
        assert!(mesh.name().unwrap().starts_with("lost."));
        assert_eq!(mesh.int("totvert"), Some(0));
    }
}

/// The stream as if the collections came after the objects, as in older files, and the cut before them.
fn whole_but_collections(blend: &Blend<'_>) -> Vec<u8> {
    const HEADER_SIZE: usize = 32;
    let start_of = |code| blend.ids(code).next().unwrap().span().offset - HEADER_SIZE;
    let bytes = blend.bytes();
    let objects = &bytes[start_of("OB")..start_of("CA") + HEADER_SIZE];
    [&bytes[..start_of("GR")], objects].concat()
}

#[test]
fn what_lost_its_user_or_its_owner_is_mended() {
    const STRUCTS: &str = "ID: void *next, void *prev, Library *lib, char name[24], short flag
Key: ID id, ID *from
Material: ID id
Mesh: ID id
Scene: ID id
bScreen: ID id, Scene *scene";
    for layout in Layout::ALL {
        let mut file = Builder::new(layout, STRUCTS);
        file.block(
            "SN",
            "bScreen",
            1,
            &[("id.name", Text("SRMain")), ("scene", Int(9))],
        );
        file.block(
            "KE",
            "Key",
            2,
            &[("id.name", Text("KESmile")), ("from", Int(8))],
        );
        file.block(
            "MA",
            "Material",
            3,
            &[("id.name", Text("MASkin")), ("id.flag", Int(1))],
        );
        file.block("ME", "Mesh", 8, &[("id.name", Text("MEFace"))]);
        file.block("SC", "Scene", 9, &[("id.name", Text("SCScene"))]);
        let whole = file.finish().bytes;

        let (copy, account) = rescue(cut_in(&whole, "ME", "Face"), &whole).unwrap();
        assert_eq!(account.cut.unwrap().to_string(), "ME[Face]");
        assert_eq!(selectors(&account.left_out), ["KE[Smile]"]);
        assert_eq!(selectors(&account.given_fake_user), ["MA[Skin]"]);
        assert!(account.lost_window_layout);
        let copy = parse(&copy);
        let codes: Vec<_> = copy.blocks().map(|block| block.code).collect();
        assert_eq!(codes, ["MA", "DNA1"]);
        let flag = copy.id("MA", "Skin").unwrap().int("id.flag");
        assert_eq!(flag, Some(FAKE_USER | 1));
    }
}

#[test]
fn an_object_with_an_empty_mesh_leaves_sculpt_mode() {
    const OB_MESH: i64 = 1;
    const OB_MODE_SCULPT: i64 = 2;
    let mut file = Builder::new(
        Layout::BIG_32,
        "Object: ID id, void *data, int type, int mode",
    );
    let bust = [
        ("id.name", Text("OBBust")),
        ("data", Int(2)),
        ("type", Int(OB_MESH)),
        ("mode", Int(OB_MODE_SCULPT)),
    ];
    file.block("OB", "Object", 1, &bust);
    file.block("ME", "Mesh", 2, &[("id.name", Text("MEClay"))]);
    let whole = file.finish().bytes;

    let (copy, _) = rescue(cut_in(&whole, "ME", "Clay"), &whole).unwrap();
    let copy = parse(&copy);
    let bust = copy.id("OB", "Bust").unwrap();
    assert_eq!(bust.int("mode"), Some(0));
    assert_eq!(bust.follow("data").unwrap().name().unwrap(), "lost.001");
}
