//! Node links, keys and lines.

use b3dump_core::Selector;
use b3dump_testdata::blend::Value::{Floats, Int, Text};
use b3dump_testdata::blend::{Builder, Layout};

use super::{BLEND, changes};

const STRUCTS: &str = "
bNodeTree: ID id, ListBase nodes, ListBase links
bNode: bNode *next, char name[8], ListBase outputs
bNodeSocket: bNodeSocket *next, char name[8]
bNodeLink: bNodeLink *next, bNode *fromnode, bNode *tonode, bNodeSocket *fromsock, bNodeSocket *tosock
bAction: ID id, ListBase curves
FCurve: FCurve *next, BezTriple *bezt, int totvert
BezTriple: float vec[3][3], char h1, char h2, char f2, char ipo";

const FREE: i64 = 0;
const AUTO_CLAMPED: i64 = 4;

#[test]
fn links_and_pointers_name_node_and_socket() {
    let mut file = Builder::new(Layout::LARGE, STRUCTS);
    file.block(
        "NT",
        "bNodeTree",
        1,
        &[
            ("id.name", Text("NTt")),
            ("nodes.first", Int(2)),
            ("links.first", Int(6)),
        ],
    );
    file.block(
        "DATA",
        "bNode",
        2,
        &[
            ("name", Text("Noise")),
            ("outputs.first", Int(3)),
            ("next", Int(4)),
        ],
    );
    file.block("DATA", "bNodeSocket", 3, &[("name", Text("Color"))]);
    file.block("DATA", "bNode", 4, &[("name", Text("Mix"))]);
    file.block("DATA", "bNodeSocket", 5, &[("name", Text("A"))]);
    let link = [
        ("fromnode", Int(2)),
        ("fromsock", Int(3)),
        ("tonode", Int(4)),
        ("tosock", Int(5)),
    ];
    file.block("DATA", "bNodeLink", 6, &link);
    let bytes = file.finish().bytes;

    let document = BLEND.open(&bytes);
    let selector = Selector::parse(r#"NT.links["Noise.Color -> Mix.A"].fromsock"#).unwrap();
    let found = selector.find_all(&document.root()).unwrap();
    let route = found[0].node.follow().unwrap().path;
    assert_eq!(route.as_str(), "NT[t].nodes[Noise].outputs[Color]");
    assert_eq!(BLEND.get(&bytes, &format!("{route}.name")), "Color");
}

/// A curve with a key at each frame, whose handles all reach as far as `reach`.
fn curve(frames: &[f32], handle_type: i64, reach: f32) -> Vec<u8> {
    let mut file = Builder::new(Layout::LARGE, STRUCTS);
    file.block(
        "AC",
        "bAction",
        1,
        &[("id.name", Text("ACa")), ("curves.first", Int(2))],
    );
    file.block(
        "DATA",
        "FCurve",
        2,
        &[("bezt", Int(3)), ("totvert", Int(frames.len() as i64))],
    );
    let points: Vec<_> = frames
        .iter()
        .map(|&frame| [frame - reach, 0.0, 0.0, frame, frame * 2.0])
        .collect();
    let keys: Vec<_> = points
        .iter()
        .map(|vec| [("vec", Floats(vec)), ("h1", Int(handle_type))])
        .collect();
    let keys: Vec<_> = keys.iter().map(|key| key.as_slice()).collect();
    file.array("DATA", "BezTriple", 3, &keys);
    file.finish().bytes
}

#[test]
fn an_inserted_key_is_one_change() {
    let old = curve(&[1.0, 10.0], AUTO_CLAMPED, 3.0);
    let new = curve(&[1.0, 5.0, 10.0], AUTO_CLAMPED, 1.0);
    assert_eq!(changes(&old, &new), [r#"AC[a].curves[0].keys["frame 5"]"#]);
    assert_eq!(BLEND.get(&new, r#"AC.curves.keys["frame 5"].value"#), "10");
}

#[test]
fn a_handle_that_the_user_placed_is_compared() {
    let found = changes(&curve(&[1.0], FREE, 3.0), &curve(&[1.0], FREE, 1.0));
    assert_eq!(found, [r#"AC[a].curves[0].keys["frame 1"].handle_left"#]);
}

#[test]
fn a_text_is_compared_by_its_view() {
    let text = |lines| {
        Builder::new(Layout::LARGE, "")
            .text(1, "t", 0, lines)
            .finish()
            .bytes
    };
    let old = text(&["a", "b"]);
    assert_eq!(BLEND.get(&old, "TX.text"), "a\nb");
    let found = changes(&old, &text(&["import math", "a", "b"]));
    assert_eq!(found.len(), 1);
    assert!(found[0].starts_with("TX[t].text"));
}
