//! Writing the node tree of a material.

use b3dump_core::scene::Scene;
use b3dump_testdata::blend::Value::{self, Floats, Int, Text};
use b3dump_testdata::blend::{Layout, Stage};

use super::{IMAGE, MATERIAL, scene_of, stage};
use Input::{Color, Linked, Number, Vector};

const OUTPUT: i64 = 124;
pub(super) const TEXTURE: i64 = 143;

#[derive(Clone, Copy)]
pub(super) enum Input {
    Number(f32),
    Color([f32; 4]),
    Vector([f32; 3]),
    /// To the output with this name of the node with this index.
    Linked(u64, &'static str),
}

pub(super) struct Node {
    fields: Vec<(&'static str, Value<'static>)>,
    inputs: Vec<(&'static str, Input)>,
}

impl Node {
    pub(super) fn naming(mut self, field: &'static str, name: &'static str) -> Self {
        self.fields.push((field, Text(name)));
        self
    }

    pub(super) fn with(mut self, field: &'static str, value: i64) -> Self {
        self.fields.push((field, Int(value)));
        self
    }
}

pub(super) fn node(kind: i64, inputs: &[(&'static str, Input)]) -> Node {
    Node {
        fields: vec![("type", Int(kind))],
        inputs: inputs.to_vec(),
    }
}

pub(super) fn output(shader: u64) -> Node {
    node(OUTPUT, &[("Surface", Linked(shader, "Shader"))])
}

pub(super) fn texture() -> Node {
    node(TEXTURE, &[]).with("id", IMAGE as i64)
}

fn socket(name: &str, kind: i64) -> Vec<(&str, Value<'_>)> {
    vec![
        ("name", Text(name)),
        ("identifier", Text(name)),
        ("type", Int(kind)),
    ]
}

pub(super) fn add_tree(stage: &mut Stage, code: &str, address: u64, nodes: Vec<Node>) {
    const NODES: u64 = 1000;
    const LINKS: u64 = 2000;
    let lists = [
        ("nodes.first", Int(NODES as i64)),
        ("links.first", Int(LINKS as i64)),
    ];
    stage.file.block(code, "bNodeTree", address, &lists);
    let mut all = Vec::new();
    let mut links = Vec::new();
    for (mut node, first) in nodes.into_iter().zip((3000..).step_by(20)) {
        let mut sockets = Vec::new();
        for ((name, input), at) in node.inputs.into_iter().zip(first..) {
            // What an input holds, or the output that it is linked to.
            let other = at + 10;
            let (kind, floats) = match input {
                Number(number) => (0, vec![0.0, number]),
                Color(color) => (2, color.to_vec()),
                Vector([x, y, z]) => (1, vec![0.0, x, y, z]),
                Linked(from, output) => {
                    let kind = if output == "Shader" { 3 } else { 2 };
                    stage
                        .file
                        .block("DATA", "bNodeSocket", other, &socket(output, kind));
                    links.push(vec![
                        ("fromnode", Int((NODES + from) as i64)),
                        ("fromsock", Int(other as i64)),
                        ("tosock", Int(at as i64)),
                    ]);
                    // The copy that old groups have for still older Blenders.
                    if code == "NT" {
                        links.push(vec![("tosock", Int(at as i64))]);
                    }
                    sockets.push(socket(name, kind));
                    continue;
                }
            };
            let bytes = stage.file.floats(&floats);
            stage.file.raw("DATA", other, &bytes);
            sockets.push(
                [
                    socket(name, kind),
                    vec![("default_value", Int(other as i64))],
                ]
                .concat(),
            );
        }
        stage.list("bNodeSocket", first, sockets);
        node.fields.push(("inputs.first", Int(first as i64)));
        all.push(node.fields);
    }
    stage
        .list("bNode", NODES, all)
        .list("bNodeLink", LINKS, links);
}

pub(super) fn staged(layout: Layout, fields: &[(&str, Value<'_>)], nodes: Vec<Node>) -> Stage {
    let mut stage = stage(layout);
    let usual = [
        ("g", Floats(&[1.0])),
        ("use_nodes", Int(1)),
        ("nodetree", Int(1)),
    ];
    stage
        .file
        .block("MA", "Material", MATERIAL, &[&usual, fields].concat());
    add_tree(&mut stage, "DATA", 1, nodes);
    stage
}

pub(super) fn scene(nodes: Vec<Node>) -> Scene {
    scene_of(&staged(Layout::LARGE, &[], nodes))
}
