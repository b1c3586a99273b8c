//! What openBVE 1.13 makes of an object's text.
#![cfg(test)]

mod commands;
mod lines;
mod materials;
mod numbers;
mod saved_files;
mod shapes;
mod transforms;

use b3dump_openbve::{Document, Mesh, Object, OpenBveFormat, Options};
use b3dump_testdata::probe::Probe;

const B3D: Probe = Probe(&OpenBveFormat, "a.b3d");
const CSV: Probe = Probe(&OpenBveFormat, "a.csv");
const TRIANGLE: &str = "Vertex 0,0,0\nVertex 1,0,0\nVertex 0,1,0\nFace 0,1,2\n";

/// What an object makes, and its findings as `LINE rule`, but for sections without faces.
struct Read {
    mesh: Mesh,
    findings: Vec<String>,
}

fn read(name: &str, text: impl AsRef<[u8]>) -> Read {
    let object = Object::parse(text.as_ref(), &Options::for_file(name)).unwrap();
    let report = object.report();
    let findings = report
        .findings
        .as_slice()
        .iter()
        .filter(|finding| finding.rule.name != "no-geometry");
    Read {
        findings: findings
            .map(|finding| format!("{} {}", finding.position.unwrap().line, finding.rule.name))
            .collect(),
        mesh: object.mesh().clone(),
    }
}

/// `body` starts on line 2.
fn b3d(body: &str) -> Read {
    read("a.b3d", format!("[MeshBuilder]\n{body}"))
}

/// `body` starts on line 2.
fn csv(body: &str) -> Read {
    read("a.csv", format!("CreateMeshBuilder\n{body}"))
}

/// `body` starts on line 6.
fn after_triangle(body: &str) -> Read {
    b3d(&format!("{TRIANGLE}{body}"))
}

fn rounded(point: [f64; 3]) -> [f64; 3] {
    point.map(|axis| (axis * 1000.0).round() / 1000.0)
}

impl Read {
    fn positions(&self) -> Vec<[f64; 3]> {
        self.mesh
            .vertices()
            .iter()
            .map(|vertex| rounded(vertex.position))
            .collect()
    }

    fn faces(&self) -> Vec<Vec<usize>> {
        self.mesh
            .faces()
            .iter()
            .map(|face| {
                self.mesh
                    .corners(face)
                    .map(|corner| corner.vertex)
                    .collect()
            })
            .collect()
    }

    /// Of the first corner of a face.
    fn normal(&self, face: usize) -> [f64; 3] {
        rounded(
            self.mesh
                .corners(&self.mesh.faces()[face])
                .next()
                .unwrap()
                .normal,
        )
    }

    #[track_caller]
    fn is(&self, positions: &[[f64; 3]], findings: &[&str]) {
        assert_eq!(self.positions(), positions);
        assert_eq!(self.findings, findings);
    }
}
