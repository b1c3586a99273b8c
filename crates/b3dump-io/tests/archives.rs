//! Damaged archives give their sound members.
#![cfg(test)]

use std::io::Write;

use b3dump_core::Limits;
use b3dump_io::Archive;
use b3dump_testdata::Fixture;
use b3dump_testdata::pack::{Method, zip_fixture};

fn archive(method: Method) -> Fixture {
    zip_fixture(
        &[
            ("a", vec![1; 100]),
            ("d/", Vec::new()),
            ("d\\b", (0..200).collect()),
            ("e", vec![3; 300]),
        ],
        method,
    )
}

/// The archive's own damage, then each member with how many bytes it gives and its damage.
fn outcome(bytes: &[u8], limits: &Limits) -> String {
    let rule = |damage: Option<b3dump_io::Damage>| damage.map_or("ok", |damage| damage.rule.name);
    let archive = Archive::list(bytes, limits).unwrap();
    let members = archive.members.iter().map(|member| {
        let read = member.read(bytes, |read, damage| {
            format!("{} {}", read.len(), rule(damage))
        });
        format!(
            ", {} {}",
            member.name().escape_ascii(),
            read.unwrap_or_else(|error| error.to_string())
        )
    });
    format!(
        "{}{}",
        rule(archive.damage.clone()),
        members.collect::<String>()
    )
}

#[test]
fn one_bad_member_costs_only_itself() {
    let (stored, deflated, limits) = (
        archive(Method::Stored),
        archive(Method::Deflated),
        &Limits::default(),
    );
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
    let lzma = deflated.with_at(deflated.offset("a.crc") - 6, 14_u16);
    assert_eq!(
        outcome(&lzma, limits),
        "ok, a a member packed with zip method 14: not supported, d/b 200 ok, e 300 ok"
    );
}

#[test]
fn two_members_never_share_their_data() {
    assert_eq!(
        outcome(
            &archive(Method::Stored).with("e.offset", 0),
            &Limits::default()
        ),
        "ok, a 0 bad-length, d/b 200 ok, e 100 truncated"
    );
}

#[test]
fn without_its_directory_an_archive_is_read_from_the_front() {
    let (file, limits) = (archive(Method::Stored), &Limits::default());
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
    assert_eq!(
        outcome(&bytes[..bytes.len() - 30], &Limits::default()),
        "truncated, a 8 ok, b 8 ok"
    );
}

#[test]
fn limits_refuse_members_before_they_are_unpacked() {
    let (bytes, mut limits) = (archive(Method::Deflated).bytes, Limits::default());
    limits.unpacked_size = 350;
    assert_eq!(
        outcome(&bytes, &limits),
        "ok, a 100 ok, d/b 200 ok, e 0 limit-exceeded"
    );
    limits.archive_members = 1;
    assert_eq!(outcome(&bytes, &limits), "limit-exceeded, a 100 ok");
}
