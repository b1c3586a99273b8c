//! What one pass over a file tells.

use crate::arrange::Arrange;
use crate::dependency::Dependency;
use crate::finding::Findings;
use crate::geometry::Bounds;
use crate::parts::Parts;
use crate::program::JudgedBy;
use crate::value::Value;

/// The counts, dependencies and findings of one file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The format and version as people say them, such as `Blender 3.4`.
    pub description: String,
    /// Facts from the header and the like.
    pub properties: Vec<(&'static str, Value<'static>)>,
    /// How many of each thing, the most telling first. The names are plural nouns.
    pub counts: Vec<(&'static str, usize)>,
    /// The box around the vertices: `None` if the format doesn't tell, `Some(None)` if there are
    /// none.
    pub bounds: Option<Option<Bounds>>,
    /// External files.
    pub dependencies: Vec<Dependency>,
    /// Files that it doesn't name, but that its program loads with it if they are there.
    pub companions: Vec<Dependency>,
    /// What is wrong.
    pub findings: Findings,
    /// The names that other files can link to, if [`Options::exports`](crate::Options::exports)
    /// asks.
    pub exports: Vec<String>,
    /// What is loaded with each of those names, if [`Options::exports`](crate::Options::exports)
    /// asks.
    pub parts: Parts,
    /// The program whose rules were applied, if the format has several.
    pub judged_by: Option<JudgedBy>,
    /// How many bytes are missing at least, if the file is shorter than it says.
    pub shortfall: Option<usize>,
    /// Whether the file is compressed, so that spans count in the unpacked stream.
    pub is_unpacked: bool,
}

impl Report {
    /// A report with nothing but a description and findings.
    pub fn new(description: impl Into<String>, findings: Findings) -> Self {
        Self {
            description: description.into(),
            properties: Vec::new(),
            counts: Vec::new(),
            bounds: None,
            dependencies: Vec::new(),
            companions: Vec::new(),
            findings,
            exports: Vec::new(),
            parts: Parts::default(),
            judged_by: None,
            shortfall: None,
            is_unpacked: false,
        }
    }

    /// Puts findings in file order and dependencies in path order, each dependency once.
    #[must_use]
    pub fn sorted(mut self) -> Self {
        self.findings.sort();
        self.dependencies
            .arrange_by(|a, b| a.identity().cmp(&b.identity()));
        self.dependencies.dedup_by(|repeat, first| {
            let is_same = repeat.identity() == first.identity();
            if is_same {
                first.absorb(repeat);
            }
            is_same
        });
        self
    }

    /// The count of that name.
    pub fn count(&self, name: &str) -> Option<usize> {
        let (_, count) = self.counts.iter().find(|(known, _)| *known == name)?;
        Some(*count)
    }

    /// The property of that name.
    pub fn property(&self, name: &str) -> Option<&Value<'static>> {
        let (_, value) = self.properties.iter().find(|(known, _)| *known == name)?;
        Some(value)
    }
}
