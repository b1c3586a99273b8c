//! `tree --all`, whose short cuts and threads must not show in its output.

use b3dump_testdata::{blend, blitz3d, bsp, studio};

use crate::sandbox::Sandbox;

/// The column of `--hex`, with the spaces before it.
const HEX_COLUMN: usize = 26;
/// A longer array of numbers gets lines of its own.
const SHORT_ARRAY: usize = 16;

/// A file of each binary format with long arrays, and their names.
fn with_arrays() -> (Sandbox, [&'static str; 4]) {
    let sandbox = Sandbox::with(&["showroom/barrel.blend"]);
    sandbox.write("a.bsp", bsp::sized(40));
    sandbox.write("a.b3d", blitz3d::sized(3));
    sandbox.write("a.3ds", studio::sized(3));
    (
        sandbox,
        ["showroom/barrel.blend", "a.bsp", "a.b3d", "a.3ds"],
    )
}

/// With `--hex`, every line is made from its node.
#[test]
fn elements_read_as_they_do_beside_their_bytes() {
    let (sandbox, names) = with_arrays();
    for name in names {
        let plain = sandbox.run(&format!("tree --all {name}")).out;
        let with_hex = sandbox.run(&format!("tree --all --hex {name}")).out;
        let is_of_node = |line: &&str| line.starts_with("0x") && !line.contains("]… = ");
        let first = plain.lines().find(is_of_node).unwrap();
        // The first node is not indented, so its margin ends two spaces before its name.
        let length = first.split_whitespace().nth(1).unwrap();
        let margin = first.find(&format!(" {length}  ")).unwrap() + 1 + length.len();

        let mut candidates = with_hex.lines().filter(is_of_node);
        let mut count = 0;
        for line in plain.lines().filter(is_of_node) {
            let (place, rest) = line.split_at(margin);
            let is_same = |other: &str| {
                other.starts_with(place) && other.get(margin + HEX_COLUMN..) == Some(rest)
            };
            assert!(candidates.any(is_same), "{name}: {line}");
            count += 1;
        }
        assert!(count > 100, "{name}: {count}");
    }
}

#[test]
fn rows_of_numbers_are_those_of_the_records() {
    let (sandbox, [name, ..]) = with_arrays();
    let mut printed = Vec::new();
    for line in sandbox.run(&format!("tree --all {name}")).out.lines() {
        if let Some((_, row)) = line.split_once("]… = ") {
            printed.extend(row.split(", ").map(|number| number.parse::<f64>().unwrap()));
        }
    }
    let mut arrays = 0;
    for record in sandbox.run(&format!("tree --all --json {name}")).records() {
        if let Some(array) = record["value"].as_array()
            && array.len() > SHORT_ARRAY
        {
            let array: Vec<_> = array
                .iter()
                .map(|number| number.as_f64().unwrap())
                .collect();
            let is_printed = printed.windows(array.len()).any(|run| run == array);
            assert!(is_printed, "{name}: {}", record["selector"]);
            arrays += 1;
        }
    }
    assert!(arrays > 0, "{name}");
}

#[test]
fn threads_print_what_one_does() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", blend::sized(1000));
    sandbox.write("a.bsp", bsp::sized(1500));
    for arguments in [
        "a.blend",
        "--json a.blend",
        "--from ME a.blend",
        "a.bsp",
        "--hex a.bsp",
    ] {
        let alone = sandbox.run(&format!("tree --all -j1 {arguments}"));
        let shared = sandbox.run(&format!("tree --all -j3 {arguments}"));
        assert!(alone.out.len() > 500_000, "{arguments}: {}", alone.err);
        assert!(shared == alone, "{arguments}");
    }
}
