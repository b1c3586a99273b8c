//! `deps --duplicates`

use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::pack::{Method, gzip, zip, zstd};
use serde_json::json;

use crate::sandbox::{NOTHING, Sandbox, text_at};

const LFS_POINTER: &str = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n";
const STRUCTS: &str = "bSound: ID id, char name[64], PackedFile *packedfile";

/// `size` bytes, of which only the last depends on `last`.
fn content(size: usize, last: u8) -> Vec<u8> {
    let mut bytes = vec![0xAB; size - 1];
    bytes.push(last);
    bytes
}

/// A .blend with a packed file for each ID name, such as `IMwood.png`.
fn packing(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut file = Builder::new(Layout::LARGE, STRUCTS);
    for (index, (id, bytes)) in files.iter().enumerate() {
        let (code, name) = id.split_at(2);
        let layout = match code {
            "IM" => "Image",
            "SO" => "bSound",
            _ => "Library",
        };
        let address = 100 + 10 * index as u64;
        let path = format!("//{name}");
        let fields = [
            ("id.name", Text(id)),
            ("name", Text(&path)),
            ("packedfile", Int(address as i64 + 1)),
        ];
        file.block(code, layout, address, &fields);
        let size = Int(bytes.len() as i64);
        let packed = [("size", size), ("data", Int(address as i64 + 2))];
        file.block("DATA", "PackedFile", address + 1, &packed);
        file.raw("DATA", address + 2, bytes);
    }
    file.finish().bytes
}

/// Each group as its wasted bytes and its files, with `PATH:NAME` for a packed one.
#[track_caller]
fn groups(sandbox: &Sandbox, arguments: &str, code: i32) -> Vec<String> {
    let run = sandbox.run(&format!("deps --duplicates --json {arguments}"));
    run.exits_with(code);
    let mut groups = Vec::new();
    for record in run.records() {
        let mut group = record["wasted"].to_string();
        for file in record["files"].as_array().unwrap() {
            group += &format!(" {}", text_at(file, "path"));
            if let Some(name) = file["packed"].as_str() {
                group += &format!(":{name}");
            }
        }
        groups.push(group);
    }
    groups
}

#[test]
fn groups_come_with_the_most_wasted_bytes_first_and_a_total() {
    let sandbox = Sandbox::new();
    for name in ["a/1.png", "a/2.png", "a/3.jpg", "a/notes.doc"] {
        sandbox.write(name, content(600, 1));
    }
    sandbox.write("a/big.wav", content(1000, 1));
    sandbox.write("a/big.ogg", content(1000, 1));
    let list = "\
1.2 kB wasted: 3 copies of 600 B
  a/1.png
  a/2.png
  a/3.jpg

1.0 kB wasted: 2 copies of 1.0 kB
  a/big.ogg
  a/big.wav

2.2 kB wasted in 2 groups, among 5 files.
Each copy may be needed under its own name.
";
    assert_eq!(sandbox.run("deps a --duplicates").out, list);
    assert_eq!(groups(&sandbox, "a -g *.png", 0), ["600 a/1.png a/2.png"]);
    let paths = sandbox.run("deps a --duplicates --paths -0 -g big.*");
    assert_eq!(paths.out, "a/big.ogg\0a/big.wav\0");
    let none = sandbox.run("deps a/1.png a/big.wav --duplicates");
    none.says(0, "No duplicates among 2 files.");
    for other in ["--missing", "--unused", "--dot", "--users-of a"] {
        let run = sandbox.run(&format!("deps a --duplicates {other}"));
        run.says(2, "cannot be used with");
    }
}

#[test]
fn a_record_has_the_sha256_and_says_what_is_compressed() {
    let sandbox = Sandbox::new();
    sandbox.write("a.png", "abc");
    sandbox.write("b.zip", zip(&[("b.png", "abc".into())], Method::Deflated));
    let record = json!({
        "schema": 1,
        "size": 3,
        "wasted": 3,
        "sha256": "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
        "files": [{"path": "a.png"}, {"path": "b.zip!/b.png", "compressed": true}],
    });
    let line = "deps a.png b.zip --duplicates";
    assert_eq!(sandbox.run(&format!("{line} --json")).records(), [record]);
    sandbox.run(line).says(0, "3 B wasted before compression");
}

#[test]
fn an_equal_size_start_or_crc_makes_no_duplicates() {
    let sandbox = Sandbox::new();
    sandbox.write("a.png", content(100_000, 1));
    sandbox.write("b.png", content(100_000, 2));
    // These two words have one CRC-32.
    let members = [("c.png", "plumless".into()), ("d.png", "buckeroo".into())];
    sandbox.write("p.pk3", zip(&members, Method::Stored));
    assert_eq!(groups(&sandbox, ".", 0), NOTHING);
    sandbox.write("e.png", content(100_000, 2));
    assert_eq!(groups(&sandbox, ".", 0), ["100000 ./b.png ./e.png"]);
}

#[test]
fn only_files_of_equal_size_are_read_and_a_fault_leaves_the_rest_listed() {
    let sandbox = Sandbox::new();
    sandbox.write("a.png", content(10, 1));
    sandbox.write("b.png", content(10, 1));
    // Reading either of these would give a complaint.
    sandbox.write("pointer.png", LFS_POINTER);
    let mut pack = zip(&[("bad.png", content(500, 1))], Method::Stored);
    pack[100] ^= 1;
    sandbox.write("p.pk3", pack);
    let rest = ["10 ./a.png ./b.png"];
    assert_eq!(groups(&sandbox, ".", 0), rest);

    sandbox.write("pointer2.png", LFS_POINTER);
    sandbox.write("good.png", content(500, 1));
    sandbox.write("cut.blend", &packing(&[])[..40]);
    assert_eq!(groups(&sandbox, ".", 1), rest);
    let run = sandbox.run("deps . --duplicates");
    run.says(1, "p.pk3!/bad.png: damaged: the member's CRC");
    run.says(1, "pointer.png: unsupported: a Git LFS pointer");
    run.says(1, "cut.blend: damaged");
    assert_eq!(groups(&sandbox, ". gone.png", 2), rest);
    let piped = sandbox.run("deps - --duplicates");
    piped.says(2, "only a regular file can be compared");
}

#[test]
fn packed_files_are_compared_however_their_blend_is_kept() {
    let sandbox = Sandbox::new();
    let wood = content(40_000, 1);
    let step = content(200, 1);
    let library = packing(&[]);
    let shot = packing(&[
        ("IMwood.png", &wood),
        ("SOstep.wav", &step),
        ("LIlib.blend", &library),
    ]);
    sandbox.write("a.blend", zstd(&shot, 4096, true));
    let inner = gzip(&packing(&[("IMoak", &wood), ("IMoak.001", &wood)]));
    sandbox.write("b.pk3", zip(&[("b.blend", inner)], Method::Deflated));
    sandbox.write("lib.blend", &library);
    sandbox.write("step.wav", &step);
    sandbox.write("wood.png", &wood);

    let found = [
        "120000 ./a.blend:wood.png ./b.pk3!/b.blend:oak ./b.pk3!/b.blend:oak.001 ./wood.png",
        &format!("{} ./a.blend:lib.blend ./lib.blend", library.len()),
        "200 ./a.blend:step.wav ./step.wav",
    ];
    assert_eq!(groups(&sandbox, ".", 0), found);
    let paths = sandbox.run("deps . --duplicates --paths");
    assert_eq!(paths.out, "./wood.png\n./lib.blend\n./step.wav\n");
}

#[test]
fn what_is_in_identical_files_counts_once() {
    let sandbox = Sandbox::new();
    let wood = content(50, 1);
    let blend = packing(&[("IMwood.png", &wood)]);
    let members = [("m.blend", blend.clone()), ("x.png", content(9, 1))];
    let pack = zip(&members, Method::Stored);
    sandbox.write("a.pk3", &pack);
    sandbox.write("b.pk3", &pack);
    sandbox.write("c.blend", &blend);
    sandbox.write("wood.png", &wood);
    let found = [
        &format!("{} ./a.pk3 ./b.pk3", pack.len()),
        &format!("{} ./a.pk3!/m.blend ./c.blend", blend.len()),
        "50 ./a.pk3!/m.blend:wood.png ./wood.png",
    ];
    assert_eq!(groups(&sandbox, ".", 0), found);

    // The archives themselves were not asked for.
    for arguments in ["a.pk3 b.pk3 -g *.png", "a.pk3!/x.png b.pk3!/x.png"] {
        let members = ["9 a.pk3!/x.png b.pk3!/x.png"];
        assert_eq!(groups(&sandbox, arguments, 0), members);
    }
}

#[cfg(unix)]
#[test]
fn many_names_of_one_file_and_files_without_content_waste_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("d/real.png", content(50, 1));
    sandbox.write("d/p.pk3", zip(&[("x.png", content(9, 1))], Method::Stored));
    for name in ["d/1", "d/2"] {
        sandbox.write(&format!("{name}.png"), "");
        sandbox.write(&format!("{name}.csv"), "name,price\nlamp,3\n");
    }
    let links = "cd d && ln real.png z.png && ln -s real.png a.png && ln p.pk3 q.pk3";
    sandbox.shell(links).exits_with(0);
    assert_eq!(groups(&sandbox, "d ./d d/../d/real.png", 0), NOTHING);
    sandbox.write("d/copy.png", content(50, 1));
    assert_eq!(groups(&sandbox, "d", 0), ["50 d/copy.png d/real.png"]);
}

#[test]
fn a_long_group_is_cut_short_and_names_stay_text() {
    let sandbox = Sandbox::new();
    let wood = content(50, 1);
    sandbox.write("0.blend", packing(&[("IM\x1b[2J\n", &wood)]));
    for index in 10..35 {
        sandbox.write(&format!("{index}.png"), &wood);
    }
    let run = sandbox.run("deps . --duplicates");
    run.says(0, "… and 6 more; --all lists them");
    run.says(0, "./0.blend  packed as ");
    assert!(!run.out.contains('\x1b'));
    sandbox.run("deps . --duplicates --all").says(0, "34.png");
}
