//! Damaged archives give their intact members.

use std::io::Write;

use b3dump_core::Limits;
use b3dump_io::{Archive, Damage};
use b3dump_testdata::Fixture;
use b3dump_testdata::pack::{Method, zip_fixture, zip64};

/// Three files and a folder. One file has a `\` in its name, as Windows tools may write.
fn archive(method: Method) -> Fixture {
    let members = [
        ("a", vec![1; 100]),
        ("d/", Vec::new()),
        ("d\\b", (0..200).collect()),
        ("e", vec![3; 300]),
    ];
    zip_fixture(&members, method)
}

fn rule_name(damage: Option<Damage>) -> &'static str {
    match damage {
        Some(damage) => damage.rule.name,
        None => "ok",
    }
}

fn length_and_rule(bytes: &[u8], damage: Option<Damage>) -> String {
    format!("{} {}", bytes.len(), rule_name(damage))
}

/// The archive's own damage, then each member with how many bytes it gives and its damage.
fn outcome(bytes: &[u8], limits: &Limits) -> String {
    let archive = Archive::list(bytes, limits).unwrap();
    let mut parts = vec![rule_name(archive.damage).to_owned()];
    for member in &archive.members {
        let result = match member.read(bytes, length_and_rule) {
            Ok(read) => read,
            Err(error) => error.to_string(),
        };
        parts.push(format!("{} {result}", member.name().escape_ascii()));
    }
    parts.join(", ")
}

#[test]
fn one_bad_member_costs_only_itself() {
    const LZMA: u16 = 14;
    const METHOD_TO_CRC: usize = 6;

    let stored = archive(Method::Stored);
    let deflated = archive(Method::Deflated);
    let limits = &Limits::default();
    assert_eq!(
        outcome(&deflated.bytes, limits),
        "ok, a 100 ok, d/b 200 ok, e 300 ok"
    );
    assert_eq!(
        outcome(&stored.with("a", 9_u8), limits),
        "ok, a 100 broken-stream, d/b 200 ok, e 300 ok"
    );
    assert_eq!(
        outcome(&deflated.with("a.crc", 9), limits),
        "ok, a 100 broken-stream, d/b 200 ok, e 300 ok"
    );
    assert_eq!(
        outcome(&deflated.with("a", 0xFF_u8), limits),
        "ok, a 0 broken-stream, d/b 200 ok, e 300 ok"
    );
    let lzma = deflated.with_at(deflated.offset("a.crc") - METHOD_TO_CRC, LZMA);
    assert_eq!(
        outcome(&lzma, limits),
        "ok, a a member packed with zip method 14: not supported, d/b 200 ok, e 300 ok"
    );
}

#[test]
fn two_members_never_share_their_data() {
    let e_starts_where_a_does = archive(Method::Stored).with("e.offset", 0);
    assert_eq!(
        outcome(&e_starts_where_a_does, &Limits::default()),
        "ok, a 0 bad-length, d/b 200 ok, e 100 truncated"
    );
}

#[test]
fn without_its_directory_an_archive_is_read_from_the_front() {
    let file = archive(Method::Stored);
    let limits = &Limits::default();
    assert_eq!(
        outcome(&file.bytes[..file.offset("e") + 7], limits),
        "truncated, a 100 ok, d/b 200 ok, e 7 truncated"
    );
    assert_eq!(
        outcome(&file.with("directory", 0), limits),
        "bad-length, a 100 ok, d/b 200 ok, e 300 ok"
    );
}

#[test]
fn sizes_that_follow_their_data_are_found_too() {
    let mut writer = rawzip::ZipArchiveWriter::new(Vec::new());
    for name in ["a", "b"] {
        let (mut entry, config) = writer.new_file(name).start().unwrap();
        let mut data = config.wrap(&mut entry);
        data.write_all(b"streamed").unwrap();
        let (_, descriptor) = data.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    let bytes = writer.finish().unwrap();
    let cut_within_directory = &bytes[..bytes.len() - 30];
    assert_eq!(
        outcome(cut_within_directory, &Limits::default()),
        "truncated, a 8 ok, b 8 ok"
    );
}

#[test]
fn limits_refuse_members_before_they_are_unpacked() {
    let bytes = archive(Method::Deflated).bytes;
    let mut limits = Limits::default();
    limits.unpacked_size = 350;
    assert_eq!(
        outcome(&bytes, &limits),
        "ok, a 100 ok, d/b 200 ok, e 0 limit-exceeded"
    );
    limits.archive_members = 1;
    assert_eq!(outcome(&bytes, &limits), "limit-exceeded, a 100 ok");
}

#[test]
fn a_flat_picture_is_no_bomb_and_leaves_room_for_what_follows() {
    let zeros = vec![0; Limits::UNPACKED_AT_ANY_RATIO + 1];
    let members = [
        ("a.BMP", zeros.clone()),
        ("b.bsp", vec![1; 9]),
        ("c.bsp", zeros),
    ];
    let bytes = b3dump_testdata::pack::zip(&members, Method::Deflated);
    assert_eq!(
        outcome(&bytes, &Limits::default()),
        "ok, a.BMP 67108865 ok, b.bsp 9 ok, c.bsp 0 limit-exceeded"
    );
}

#[test]
fn a_zip64_is_read_after_other_bytes_and_without_its_directory() {
    let members = [("a", vec![1; 100]), ("b", Vec::new()), ("c", vec![3; 300])];
    let limits = &Limits::default();
    for is_streamed in [false, true] {
        let file = zip64(&members, is_streamed);
        let after_a_program = [&b"#!/bin/sh\n".repeat(50), &*file.bytes].concat();
        for whole in [&file.bytes, &after_a_program] {
            assert_eq!(outcome(whole, limits), "ok, a 100 ok, b 0 ok, c 300 ok");
        }
        assert_eq!(
            outcome(&file.bytes[..file.offset("directory")], limits),
            "truncated, a 100 ok, b 0 ok, c 300 ok"
        );
    }
}
