//! Zip archives as inputs.

use b3dump_testdata::pack::{Method, zip, zip_fixture};
use b3dump_testdata::read;

use crate::sandbox::{NOTHING, Sandbox};

#[test]
fn an_archive_is_read_like_a_directory() {
    let members = [
        ("maps/B.bsp", read("baseq3/maps/room.bsp")),
        ("a.b3d", read("arm.b3d")),
        ("textures/wood.png", b3dump_testdata::media::png(1, 1)),
        ("x.txt", Vec::new()),
    ];
    let sandbox = Sandbox::new();
    sandbox.write("a.pk3", zip(&members, Method::Deflated));
    sandbox.write("b.zip", zip(&members, Method::Stored));

    // A walk enters a .pk3, but a .zip only if it is named.
    let assets = [
        "./a.pk3!/a.b3d",
        "./a.pk3!/maps/B.bsp",
        "b.zip!/a.b3d",
        "b.zip!/maps/B.bsp",
    ];
    for io in ["auto", "mmap", "read"] {
        let run = sandbox.run(&format!("info --json --io {io} . b.zip"));
        assert_eq!(run.column("path"), assets, "{io}");
    }

    let member = sandbox.run("get entities[0].message a.pk3!/maps/b.bsp");
    assert_eq!(member.out, "One room\n");
    let folder = sandbox.run("info --json a.pk3!/maps");
    assert_eq!(folder.column("path"), ["a.pk3!/maps/B.bsp"]);
    sandbox.run("a.pk3!/nope.bsp").says(2, "no such member");
    // The model's texture is in the archive.
    assert_eq!(sandbox.audit("b.zip!/a.b3d"), NOTHING);
}

#[test]
fn a_folder_in_an_archive_may_be_spelled_with_backslashes() {
    let members = [
        ("m/a/arm.b3d", read("arm.b3d")),
        ("m/a/textures/wood.png", b3dump_testdata::media::png(1, 1)),
    ];
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", zip(&members, Method::Stored));
    let run = sandbox.run(r"info --json a.zip!/m\a");
    assert_eq!(run.column("path"), ["a.zip!/m/a/arm.b3d"]);
    // The model's texture is found from there too.
    assert_eq!(sandbox.audit(r"a.zip!/m\a\"), NOTHING);
}

#[test]
fn the_intact_members_of_a_damaged_archive_are_still_read() {
    let members = [("a.b3d", read("hut.b3d")), ("b.3ds", read("crates.3ds"))];
    let archive = zip_fixture(&members, Method::Deflated);
    let within_second_member = archive.offset("b.3ds") + 200;
    let sandbox = Sandbox::new();
    sandbox.write("crc.pk3", archive.with("b.3ds.crc", 1));
    sandbox.write("cut.pk3", &archive.bytes[..within_second_member]);

    // The cut archive has a record of its own, before those of its members.
    let run = sandbox.run("info --json crc.pk3 cut.pk3");
    assert_eq!(
        run.column("status"),
        ["ok", "damaged", "damaged", "ok", "damaged"]
    );
    run.says(1, "CRC");
}

#[test]
fn a_glob_has_members_listed_so_that_an_audit_of_the_list_is_the_same() {
    let members = [("a.3ds", read("crates.3ds")), ("b.b3d", read("hut.b3d"))];
    let sandbox = Sandbox::new();
    sandbox.write("t/p.pk3", zip(&members, Method::Stored));
    assert_eq!(sandbox.run("files t").out, "t/p.pk3\n");
    assert_eq!(sandbox.run("files t --glob *.b3d").out, "t/p.pk3!/b.b3d\n");
}
