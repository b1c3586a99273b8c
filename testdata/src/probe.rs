//! Short ways for a test to ask a reader about some bytes.

use b3dump_core::{Document, Format, Options, Relink, Report, Section, Selector};

/// More rows than any test's outline has.
const OVERVIEW_ROWS: usize = 100;

/// A format, with the file name that it is given.
#[derive(Clone, Copy)]
pub struct Probe(pub &'static dyn Format, pub &'static str);

impl Probe {
    /// The open file.
    pub fn open(self, bytes: &[u8]) -> Box<dyn Document + '_> {
        let Self(format, file_name) = self;
        format
            .open(bytes, &Options::for_file(file_name))
            .expect("a file of this format")
    }

    /// The report.
    pub fn report(self, bytes: impl AsRef<[u8]>) -> Report {
        let Self(format, file_name) = self;
        format
            .inspect(bytes.as_ref(), &Options::for_file(file_name))
            .expect("a file of this format")
    }

    /// The copy in which each dependency that is stored as the first of a pair leads to the
    /// second, or else the reason for the refusal.
    pub fn relink(
        self,
        bytes: impl AsRef<[u8]>,
        paths: &[(&str, &str)],
    ) -> Result<Vec<u8>, String> {
        let Self(format, file_name) = self;
        let report = self.report(&bytes);
        let mut changes = Vec::new();
        for (old, new) in paths {
            let mut dependencies = report.dependencies.iter();
            let dependency = dependencies.find(|dependency| dependency.path == *old);
            changes.push(Relink::new(dependency.expect("a stored path"), new));
        }
        let options = Options::for_file(file_name);
        let mut copy = Vec::new();
        match format.relink(bytes.as_ref(), &options, &changes, &mut copy) {
            Ok(()) => Ok(copy),
            Err(refusal) => {
                assert_eq!(copy, [], "written before the refusal");
                Err(refusal.to_string())
            }
        }
    }

    /// Damages each byte of `bytes` in turn, and relinks all that the rest names. That may be
    /// refused, but must not lose a dependency.
    pub fn relink_when_damaged(self, bytes: &[u8]) {
        let Self(format, file_name) = self;
        let options = Options::for_file(file_name);
        for offset in 0..bytes.len() {
            let mut damaged = bytes.to_vec();
            damaged[offset] ^= 0x88;
            let Ok(report) = format.inspect(&damaged, &options) else {
                continue;
            };
            let count = report.dependencies.len();
            let paths: Vec<_> = (0..count).map(|index| format!("new/{index}.png")).collect();
            let pairs = report.dependencies.iter().zip(&paths);
            let changes: Vec<_> = pairs.map(|(old, new)| Relink::new(old, new)).collect();
            let mut copy = Vec::new();
            if format
                .relink(&damaged, &options, &changes, &mut copy)
                .is_ok()
            {
                assert_eq!(self.report(copy).dependencies.len(), count, "at {offset}");
            }
        }
    }

    /// The rule and the offset of each finding.
    pub fn findings(self, bytes: impl AsRef<[u8]>) -> Vec<(&'static str, usize)> {
        let report = self.report(bytes);
        let findings = report.findings.as_slice();
        findings
            .iter()
            .map(|finding| (finding.rule.name, finding.span.offset))
            .collect()
    }

    /// The rule of each finding.
    pub fn rules(self, bytes: impl AsRef<[u8]>) -> Vec<&'static str> {
        let findings = self.findings(bytes);
        findings.into_iter().map(|(rule, _)| rule).collect()
    }

    /// The messages of the findings, a line each.
    pub fn messages(self, bytes: impl AsRef<[u8]>) -> String {
        let report = self.report(bytes);
        let mut lines = Vec::new();
        for finding in report.findings.as_slice() {
            lines.push(finding.message.as_str());
        }
        lines.join("\n")
    }

    /// The kind and the path of each dependency, as `image a.png`.
    pub fn needs(self, bytes: impl AsRef<[u8]>) -> Vec<String> {
        self.report(bytes)
            .dependencies
            .iter()
            .map(|needed| format!("{} {}", needed.kind.name(), needed.path))
            .collect()
    }

    /// The values that `selector` matches, with a space between them. One that has a meaning is
    /// followed by it in brackets.
    pub fn get(self, bytes: impl AsRef<[u8]>, selector: &str) -> String {
        let document = self.open(bytes.as_ref());
        let matches = Selector::parse(selector)
            .expect("a selector")
            .find_all(&document.root())
            .unwrap_or_else(|error| panic!("{selector}: {error}"));
        let mut values = Vec::new();
        for found in &matches {
            let Some(value) = found.node.value() else {
                panic!("{} has no value", found.path);
            };
            values.push(match found.node.meaning() {
                Some(meaning) => format!("{value} ({meaning})"),
                None => value.to_string(),
            });
        }
        values.join(" ")
    }

    /// The depth and the name of each row of one outline of the overview.
    pub fn outline(self, bytes: impl AsRef<[u8]>, title: &str) -> Vec<(usize, String)> {
        let mut rows = Vec::new();
        for section in self.open(bytes.as_ref()).overview(OVERVIEW_ROWS) {
            if let Section::Outline(outline) = section
                && outline.title == title
            {
                rows.extend(outline.rows.into_iter().map(|row| (row.depth, row.name)));
            }
        }
        rows
    }

    /// Six times the volume that the triangles enclose, which is negative if they face inwards.
    pub fn volume(self, bytes: impl AsRef<[u8]>) -> f32 {
        let geometry = self.open(bytes.as_ref()).geometry().expect("geometry");
        let mut volume = 0.0;
        for surface in &geometry.surfaces {
            for triangle in &surface.triangles {
                volume += triple_product(geometry.corners(*triangle));
            }
        }
        volume
    }
}

/// a · (b × c): six times the signed volume of the tetrahedron between a triangle and the origin.
fn triple_product([a, b, c]: [[f32; 3]; 3]) -> f32 {
    let cross = [
        b[1] * c[2] - b[2] * c[1],
        b[2] * c[0] - b[0] * c[2],
        b[0] * c[1] - b[1] * c[0],
    ];
    a[0] * cross[0] + a[1] * cross[1] + a[2] * cross[2]
}
