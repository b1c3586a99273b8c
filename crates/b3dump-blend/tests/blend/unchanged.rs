//! Passing over equal IDs must not alter what a comparison finds.

use b3dump_blend::b3dump_core::{DiffOptions, Node, Report, Section, diff};
use b3dump_blend::{Blend, Document, Options};
use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::{Builder, Layout, crowd, scene};
use b3dump_testdata::read;

/// A file that tells nothing of which IDs are equal, so that all its tree is compared.
struct Slow<'file>(&'file Blend<'file>);

impl Document for Slow<'_> {
    fn bytes(&self) -> &[u8] {
        self.0.bytes()
    }

    fn root(&self) -> Node<'_> {
        self.0.root()
    }

    fn report(&self) -> Report {
        self.0.report()
    }

    fn overview(&self, rows: usize) -> Vec<Section> {
        self.0.overview(rows)
    }
}

fn open(bytes: &[u8]) -> Blend<'_> {
    Blend::parse(bytes, &Options::default()).unwrap()
}

fn changes(old: &dyn Document, new: &dyn Document, all: bool) -> Vec<String> {
    let mut options = DiffOptions::default();
    options.all = all;
    let mut lines = Vec::new();
    let outcome = diff(old, new, &options, |change| {
        lines.push(format!("{change:?}"))
    });
    outcome.unwrap();
    lines
}

/// How many changes there are. Both ways of comparing must give the same ones.
fn count_changes(old: &[u8], new: &[u8], all: bool) -> usize {
    let old = open(old);
    let new = open(new);
    let quick = changes(&old, &new, all);
    assert_eq!(quick, changes(&Slow(&old), &Slow(&new), all));
    quick.len()
}

/// The IDs with one of `codes` that are left to the trees.
fn not_passed_over(old: &[u8], new: &[u8], codes: &[&str]) -> Vec<String> {
    let old = open(old);
    let new = open(new);
    let unchanged = new.unchanged_since(&old, false);
    let old_nodes: Vec<_> = old.root().fields().collect();
    let mut left = Vec::new();
    for node in new.root().fields() {
        let is_equal = old_nodes.iter().any(|old| unchanged.contains(old, &node));
        if codes.contains(&node.name()) && !is_equal {
            left.push(format!("{}{}", node.name(), node.label().unwrap()));
        }
    }
    left
}

#[test]
fn files_that_blender_saved_compare_the_same_either_way() {
    let old = read("scene.blend");
    for name in ["edits/resaved.blend", "edits/moved.blend", "props.blend"] {
        let usual = count_changes(&old, &read(name), false);
        assert_eq!(usual == 0, name == "edits/resaved.blend");
    }
    assert!(count_changes(&old, &read("edits/resaved.blend"), true) > 0);
    let left = not_passed_over(&old, &read("edits/moved.blend"), &["OB", "ME", "MA"]);
    assert_eq!(left, ["OBCube"]);
}

#[test]
fn other_addresses_leave_only_the_edited_id() {
    let old = crowd(5, 1000, 0.0);
    // Each old address is now that of another block.
    let new = crowd(5, 1004, 2.5);
    assert_eq!(not_passed_over(&old, &new, &["SC", "OB", "ME"]), ["OB2"]);
    assert_eq!(count_changes(&old, &new, false), 1);
}

#[test]
fn an_edit_of_any_byte_compares_the_same_either_way() {
    for layout in [Layout::LARGE, Layout::BIG_32] {
        let mut file = scene(layout);
        file.library(900, "//props.blend", &["OBLamp", "OBRope"]);
        let user = [("id.name", Text("OBUser")), ("parent", Int(901))];
        file.block("OB", "Object", 910, &user);
        let old = file.finish().bytes;
        let blocks: Vec<_> = open(&old).blocks().collect();
        let start = blocks.first().unwrap().data.offset;
        let end = blocks.last().unwrap().data.offset;

        let mut noticed = 0;
        for offset in start..end {
            let mut new = old.clone();
            // This turns an address into that of a neighbour.
            new[offset] ^= 1;
            let all = offset % 3 == 2;
            noticed += count_changes(&old, &new, all).min(1);
        }
        assert!(noticed > 300, "{noticed}");
    }
}

/// An object whose one slot holds the address 1, and two materials at 1 and 2.
fn slotted(materials: [&str; 2]) -> Vec<u8> {
    let layout = Layout::LARGE;
    let mut file = Builder::new(layout, "");
    let object = [("id.name", Text("OBSail")), ("mat", Int(10))];
    file.block("OB", "Object", 100, &object);
    file.raw("DATA", 10, &1_u64.to_le_bytes());
    for (address, name) in (1..).zip(materials) {
        file.block("MA", "Material", address, &[("id.name", Text(name))]);
    }
    file.finish().bytes
}

#[test]
fn equal_bytes_are_a_change_if_they_now_lead_to_another_id() {
    let old = slotted(["MARed", "MABlue"]);
    let new = slotted(["MABlue", "MARed"]);
    assert_eq!(not_passed_over(&old, &new, &["OB", "MA"]), ["OBSail"]);
    assert_eq!(count_changes(&old, &new, false), 1);
}
