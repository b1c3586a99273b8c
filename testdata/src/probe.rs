//! Short ways for a test to ask a reader about some bytes.

use b3dump_core::{Document, Format, Options, Report, Section, Selector};

/// A format, with the file name that it is given.
#[derive(Clone, Copy)]
pub struct Probe(pub &'static dyn Format, pub &'static str);

impl Probe {
    /// The open file.
    pub fn open(self, bytes: &[u8]) -> Box<dyn Document + '_> {
        self.0
            .open(bytes, &Options::for_file(self.1))
            .expect("a file of this format")
    }

    /// The report.
    pub fn report(self, bytes: impl AsRef<[u8]>) -> Report {
        self.0
            .inspect(bytes.as_ref(), &Options::for_file(self.1))
            .expect("a file of this format")
    }

    /// The rule and the offset of each finding.
    pub fn findings(self, bytes: impl AsRef<[u8]>) -> Vec<(&'static str, usize)> {
        self.report(bytes)
            .findings
            .as_slice()
            .iter()
            .map(|finding| (finding.rule.name, finding.span.offset))
            .collect()
    }

    /// The rule of each finding.
    pub fn rules(self, bytes: impl AsRef<[u8]>) -> Vec<&'static str> {
        self.findings(bytes)
            .into_iter()
            .map(|(rule, _)| rule)
            .collect()
    }

    /// The messages of the findings, a line each.
    pub fn messages(self, bytes: impl AsRef<[u8]>) -> String {
        self.report(bytes)
            .findings
            .as_slice()
            .iter()
            .map(|finding| finding.message.as_str())
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// The kind and the path of each dependency, as `image a.png`.
    pub fn needs(self, bytes: impl AsRef<[u8]>) -> Vec<String> {
        self.report(bytes)
            .dependencies
            .iter()
            .map(|needed| format!("{} {}", needed.kind.name(), needed.path))
            .collect()
    }

    /// The values that `selector` matches, with a space between them and the meaning of each that has one.
    pub fn get(self, bytes: impl AsRef<[u8]>, selector: &str) -> String {
        let document = self.open(bytes.as_ref());
        let found = Selector::parse(selector)
            .expect("a selector")
            .find_all(&document.root())
            .unwrap_or_else(|error| panic!("{selector}: {error}"));
        let values = found.iter().map(|found| {
            let value = found
                .node
                .value()
                .unwrap_or_else(|| panic!("{} has no value", found.path));
            found.node.meaning().map_or_else(
                || value.to_string(),
                |meaning| format!("{value} ({meaning})"),
            )
        });
        values.collect::<Vec<_>>().join(" ")
    }

    /// The depth and the name of each row of one outline of the overview.
    pub fn outline(self, bytes: impl AsRef<[u8]>, title: &str) -> Vec<(usize, String)> {
        let sections = self.open(bytes.as_ref()).overview(100).into_iter();
        let outlines = sections.filter_map(|section| {
            if let Section::Outline(outline) = section {
                Some(outline)
            } else {
                None
            }
        });
        outlines
            .filter(|outline| outline.title == title)
            .flat_map(|outline| outline.rows)
            .map(|row| (row.depth, row.name))
            .collect()
    }

    /// Six times the volume that the triangles enclose, which is negative if they face inwards.
    pub fn volume(self, bytes: impl AsRef<[u8]>) -> f32 {
        let geometry = self.open(bytes.as_ref()).geometry().expect("geometry");
        let corners = geometry
            .surfaces
            .iter()
            .flat_map(|surface| &surface.triangles)
            .map(|triangle| geometry.corners(*triangle));
        corners
            .map(|[a, b, c]| {
                (0..3)
                    .map(|x| {
                        a[x] * (b[(x + 1) % 3] * c[(x + 2) % 3] - b[(x + 2) % 3] * c[(x + 1) % 3])
                    })
                    .sum::<f32>()
            })
            .sum()
    }
}
