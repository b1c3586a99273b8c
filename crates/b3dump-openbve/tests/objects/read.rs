//! Short ways to read a text, and to look at what it makes.

use b3dump_openbve::{Document, Mesh, Object, OpenBveFormat, Options};
use b3dump_testdata::probe::Probe;

pub(crate) const B3D: Probe = Probe(&OpenBveFormat, "a.b3d");
pub(crate) const CSV: Probe = Probe(&OpenBveFormat, "a.csv");
pub(crate) const TRIANGLE: &str = "Vertex 0,0,0\nVertex 1,0,0\nVertex 0,1,0\nFace 0,1,2\n";
pub(crate) const NO_FINDINGS: [&str; 0] = [];

/// What an object makes, and its findings as `LINE rule`.
pub(crate) struct Read {
    pub(crate) mesh: Mesh,
    pub(crate) findings: Vec<String>,
}

pub(crate) fn read(name: &str, text: impl AsRef<[u8]>) -> Read {
    let object = Object::parse(text.as_ref(), &Options::for_file(name)).unwrap();
    let mut findings = Vec::new();
    for finding in object.report().findings.as_slice() {
        // Most tests make vertices and no face, and would all have to expect this one.
        if finding.rule.name != "no-geometry" {
            let line = finding.position.unwrap().line;
            findings.push(format!("{line} {}", finding.rule.name));
        }
    }
    Read {
        mesh: object.mesh().clone(),
        findings,
    }
}

/// `body` starts on line 2.
pub(crate) fn b3d(body: &str) -> Read {
    read("a.b3d", format!("[MeshBuilder]\n{body}"))
}

/// `body` starts on line 2.
pub(crate) fn csv(body: &str) -> Read {
    read("a.csv", format!("CreateMeshBuilder\n{body}"))
}

/// `body` starts on line 6.
pub(crate) fn after_triangle(body: &str) -> Read {
    b3d(&format!("{TRIANGLE}{body}"))
}

/// The findings to expect if each of `lines` breaks `rule`.
pub(crate) fn on_lines(lines: &[usize], rule: &str) -> Vec<String> {
    lines.iter().map(|line| format!("{line} {rule}")).collect()
}

/// To three decimals.
pub(crate) fn rounded(point: [f64; 3]) -> [f64; 3] {
    point.map(|axis| (axis * 1000.0).round() / 1000.0)
}

impl Read {
    pub(crate) fn positions(&self) -> Vec<[f64; 3]> {
        let vertices = self.mesh.vertices().iter();
        vertices.map(|vertex| rounded(vertex.position)).collect()
    }

    /// The vertices of each face.
    pub(crate) fn faces(&self) -> Vec<Vec<usize>> {
        let mut faces = Vec::new();
        for face in self.mesh.faces() {
            let corners = self.mesh.corners(face);
            faces.push(corners.map(|corner| corner.vertex).collect());
        }
        faces
    }

    /// The normal at the first corner of a face.
    pub(crate) fn normal(&self, face: usize) -> [f64; 3] {
        let mut corners = self.mesh.corners(&self.mesh.faces()[face]);
        rounded(corners.next().unwrap().normal)
    }

    /// Asserts that it has just these vertices and these findings.
    #[track_caller]
    pub(crate) fn is(&self, positions: &[[f64; 3]], findings: &[&str]) {
        assert_eq!(self.positions(), positions);
        assert_eq!(self.findings, findings);
    }
}
