//! A file that is read only for its references, as a document.

use b3dump_core::{
    Arrange, Dependency, Document, Lookup, Node, Report, Role, Section, Span, Table,
};

/// The bytes of a file, and what was found in them.
#[derive(Debug)]
pub(crate) struct ReferenceFile<'data> {
    bytes: &'data [u8],
    report: Report,
}

impl<'data> ReferenceFile<'data> {
    pub(crate) fn new(bytes: &'data [u8], report: Report) -> Self {
        Self { bytes, report }
    }

    /// A node for each place in this file that holds a path, in file order.
    fn references(&self) -> Vec<Node<'_>> {
        let mut places = Vec::new();
        for dependency in &self.report.dependencies {
            if !is_named_elsewhere(dependency) {
                places.extend(dependency.places().map(|span| (span, dependency)));
            }
        }
        places.arrange_by_key(|(span, _)| *span);

        let mut nodes = Vec::new();
        let mut covered = 0;
        for (span, dependency) in places {
            // One place may name several files, but a byte belongs to one node.
            if span.length == 0 || span.offset < covered || span.end() > self.bytes.len() {
                continue;
            }
            covered = span.end();
            let mut node = Node::new("reference", dependency.kind.name(), span)
                .with_value(dependency.path.as_str())
                .holding_file_path(true);
            if let Some(position) = dependency.position
                && span == dependency.span
            {
                node = node.with_position(position);
            }
            nodes.push(node);
        }
        nodes
    }
}

fn is_named_elsewhere(dependency: &Dependency) -> bool {
    matches!(&dependency.lookup, Lookup::Path(lookup) if lookup.named_in.is_some())
}

impl Document for ReferenceFile<'_> {
    fn bytes(&self) -> &[u8] {
        self.bytes
    }

    fn root(&self) -> Node<'_> {
        Node::new("", "file", Span::new(0, self.bytes.len()))
            .with_gap_role(Role::Framing)
            .ordered()
            .with_fields(move || self.references().into_iter())
    }

    fn report(&self) -> Report {
        self.report.clone()
    }

    fn overview(&self, rows: usize) -> Vec<Section> {
        let facts = vec![("read for", "its references only".to_owned())];
        let columns = &[">line", "kind", "path"];
        let dependencies = self.report.dependencies.iter();
        let table = Table::section("References", columns, rows, dependencies, |dependency| {
            let line = dependency
                .position
                .map(|position| position.line.to_string());
            [
                line.unwrap_or_default(),
                dependency.kind.name().to_owned(),
                dependency.path.clone(),
            ]
        });
        vec![Section::Facts(facts), table]
    }
}
