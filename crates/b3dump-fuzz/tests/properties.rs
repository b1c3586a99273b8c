//! What holds for whole families of files. The cases are seeded, so each run tries the same ones.

use b3dump_audit::Examiner;
use b3dump_core::{Options, Report, Severity};
use b3dump_fuzz::invariants::{Effort, check_file, tight_options};
use b3dump_io::Archive;
use b3dump_testdata::blend::{Builder, Layout, Value};
use b3dump_testdata::bsp::{Room, Variant};
use b3dump_testdata::pack::{self, Method};
use b3dump_testdata::{blitz3d, openbve, read, sound_files, studio};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

fn inspect(name: &str, bytes: &[u8]) -> Option<Report> {
    let options = Options::for_file(name);
    Examiner::default()
        .identify(bytes, &options)
        .ok()?
        .inspect(bytes, &options)
        .ok()
}

fn check(name: &str, bytes: &[u8], effort: Effort) -> Option<Report> {
    check_file(
        Examiner::default()
            .identify(bytes, &Options::for_file(name))
            .ok()?,
        bytes,
        &Options::for_file(name),
        effort,
    )
}

fn with_texts() -> Vec<(String, Vec<u8>)> {
    let texts = [
        ("every.b3d".into(), openbve::EVERY_COMMAND.into()),
        ("hut.b3d".into(), read("hut.b3d")),
    ];
    sound_files().into_iter().chain(texts).collect()
}

/// The numbers that a selector matches.
fn numbers(name: &str, bytes: &[u8], selector: &str) -> Vec<f64> {
    let options = Options::for_file(name);
    let document = Examiner::default()
        .identify(bytes, &options)
        .unwrap()
        .open(bytes, &options)
        .unwrap();
    let found = b3dump_core::Selector::parse(selector)
        .unwrap()
        .find_all(&document.root())
        .unwrap();
    let flat = found.iter().flat_map(|found| {
        found
            .node
            .elements()
            .map_or(vec![found.node.clone()], |elements| {
                elements.iter().collect()
            })
    });
    flat.map(|node| node.value().unwrap().as_float().unwrap())
        .collect()
}

fn flat(points: &[[f32; 3]]) -> Vec<f64> {
    points
        .iter()
        .flatten()
        .map(|axis| f64::from(*axis))
        .collect()
}

#[test]
fn a_sound_file_has_no_error_or_warning_and_its_nodes_cover_every_byte() {
    for (name, bytes) in with_texts() {
        let report = check(&name, &bytes, Effort::WHOLE).unwrap();
        let faults: Vec<_> = report
            .findings
            .as_slice()
            .iter()
            .filter(|finding| finding.rule.severity > Severity::Note)
            .collect();
        assert!(faults.is_empty(), "{name}: {faults:?}");
    }
}

#[test]
fn the_nodes_of_a_file_that_blender_saved_cover_it() {
    let effort = Effort {
        nodes: 200_000,
        elements: 4,
        selector_stride: 997,
    };
    assert!(
        !check("shot.blend", &read("shot.blend"), effort)
            .unwrap()
            .findings
            .has_damage()
    );
}

#[test]
fn every_truncation_is_reported() {
    let plain = b3dump_testdata::blend::scene(Layout::LARGE).finish().bytes;
    let packed = [pack::gzip(&plain), pack::zstd(&plain, 900, false)]
        .map(|bytes| ("packed.blend".to_owned(), bytes));
    for (name, bytes) in sound_files().into_iter().chain(packed) {
        // Blender itself takes any remnant of ENDB's header, and an empty .b3d is a valid openBVE object.
        let optional = bytes
            .windows(4)
            .rposition(|tag| tag == b"ENDB")
            .filter(|_| bytes.starts_with(b"BLENDER"))
            .map_or(bytes.len(), |tag| tag + 4);
        for length in usize::from(name.ends_with(".b3d"))..optional {
            let is_reported =
                inspect(&name, &bytes[..length]).is_none_or(|report| report.findings.has_damage());
            assert!(
                is_reported,
                "{name} cut to {length} of {} bytes",
                bytes.len()
            );
        }
    }
}

#[test]
fn a_cut_in_the_seek_table_loses_nothing_and_any_other_is_reported() {
    let plain = b3dump_testdata::blend::scene(Layout::LARGE).finish().bytes;
    let (packed, frames) = (
        pack::zstd(&plain, 900, true),
        pack::zstd(&plain, 900, false).len(),
    );
    for length in 0..packed.len() {
        let whole =
            inspect("a.blend", &packed[..length]).filter(|report| !report.findings.has_damage());
        assert!(
            whole.is_none_or(|report| length >= frames && report.count("meshes") == Some(1)),
            "cut to {length}"
        );
    }
}

#[test]
fn every_truncation_of_an_archive_is_reported() {
    let bytes = pack::zip(&b3dump_testdata::bsp::game_files(), Method::Deflated);
    for length in 0..bytes.len() {
        assert!(
            Archive::list(&bytes[..length], &Default::default())
                .is_none_or(|archive| archive.damage.is_some()),
            "cut to {length}"
        );
    }
}

fn points() -> impl Strategy<Value = Vec<[f32; 3]>> {
    vec([-1e6_f32..1e6, -1.0_f32..1.0, -1e-9_f32..1e-9], 1..40)
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn changed_and_cut_bytes_keep_every_invariant(
        (name, mut bytes) in select(with_texts()),
        changes in vec((any::<Index>(), prop_oneof![any::<u8>(), Just(0), Just(255)]), 1..6),
        cut in proptest::option::weighted(0.2, any::<Index>()),
    ) {
        let format = Examiner::default().identify(&bytes, &Options::for_file(&name)).unwrap();
        for (place, byte) in changes {
            *place.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        check_file(format, &bytes, &tight_options(&name), Effort { selector_stride: 29, ..Effort::WHOLE });
    }

    #[test]
    fn a_3ds_mesh_reads_back(points in points()) {
        let bytes = studio::file([studio::mesh("M", [studio::vertices(&points)])], []).bytes;
        prop_assert_eq!(numbers("a.3ds", &bytes, "..named_object[M]..vertices"), flat(&points));
    }

    #[test]
    fn blitz3d_vertices_read_back_in_every_layout(points in points(), flags in 0..4, sets in 0..=8, size in 0..=4) {
        let mesh = blitz3d::chunk("MESH", b3dump_testdata::Fixture::of(-1_i32), [blitz3d::vertices(flags, sets, size, &points)]);
        let bytes = blitz3d::file([blitz3d::node("N", [0.0; 3], [mesh])]).bytes;
        for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
            let due: Vec<_> = points.iter().map(|point| f64::from(point[axis])).collect();
            prop_assert_eq!(numbers("a.b3d", &bytes, &format!("..VRTS.vertices.{name}")), due);
        }
    }

    #[test]
    fn bsp_vertices_read_back_in_every_variant(points in points(), variant in select(&Variant::ALL[..])) {
        let mut room = Room::new(variant).unlit();
        let vertices: Vec<_> = points.iter().map(|point| room.vertex(*point)).collect();
        prop_assert_eq!(numbers("a.bsp", &room.set("vertexes", vertices).build().bytes, "vertexes.position"), flat(&points));
    }

    #[test]
    fn blend_vertices_read_back_in_every_layout_and_packing(points in points(), layout in select(&Layout::ALL[..]), frame in 20..3000_usize, packing in 0..4) {
        let fields: Vec<_> = points.iter().map(|point| [("co", Value::Floats(point))]).collect();
        let mut file = Builder::new(layout, "");
        file.block("ME", "Mesh", 100, &[("id.name", Value::Text("MEm")), ("mvert", Value::Int(10))]);
        let plain = file.array("DATA", "MVert", 10, &fields.iter().map(|fields| &fields[..]).collect::<Vec<_>>()).finish().bytes;
        let bytes = [pack::gzip(&plain), pack::zstd(&plain, frame, true), pack::zstd(&plain, frame, false), plain][packing as usize].clone();
        prop_assert_eq!(numbers("a.blend", &bytes, "ME[m].mvert.co"), flat(&points));
    }

    #[test]
    fn openbve_vertices_read_back(points in points(), ending in select(&["\n", "\r\n", "\r", ",,\n", " ; x\n"][..])) {
        let text: String = flat(&points).chunks(3).map(|point| format!("AddVertex, {}, {:e},{}{ending}", point[0], point[1], point[2])).collect();
        prop_assert_eq!(numbers("a.csv", text.as_bytes(), "section.Vertex.*"), flat(&points));
    }

    #[test]
    fn zip_members_read_back(contents in vec(vec(0..4_u8, 0..500), 1..5), method in select(&[Method::Stored, Method::Deflated][..])) {
        let members: Vec<_> = ["a", "b/c", "d.e", "f"].into_iter().zip(contents).collect();
        let bytes = pack::zip(&members, method);
        let listed = Archive::list(&bytes, &Default::default()).unwrap().members;
        prop_assert_eq!(listed.len(), members.len());
        for (member, (name, content)) in listed.iter().zip(members) {
            prop_assert_eq!(member.name(), name.as_bytes());
            prop_assert_eq!(member.read(&bytes, |read, damage| (read.to_vec(), damage.is_none())).unwrap(), (content, true));
        }
    }
}
