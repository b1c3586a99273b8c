//! What holds for every file of every format, however broken.

use b3dump_core::{
    Document, Format, Node, Options, Path, Report, Selector, Severity, Span, diff, locate,
};

/// How much of a tree to look at.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// Nodes to visit.
    pub nodes: usize,
    /// Elements of one array to visit.
    pub elements: usize,
    /// Every so many nodes, the path is tried as a selector.
    pub selector_stride: usize,
}

impl Effort {
    /// Keeps a fuzzer fast.
    pub const QUICK: Self = Self {
        nodes: 1500,
        elements: 3,
        selector_stride: 61,
    };
    /// Leaves nothing out.
    pub const WHOLE: Self = Self {
        nodes: usize::MAX,
        elements: usize::MAX,
        selector_stride: 7,
    };
}

/// Limits that are low enough for a fuzzer to reach quickly.
pub fn tight_options(file_name: &str) -> Options<'_> {
    let mut options = Options::for_file(file_name);
    (options.limits.work, options.limits.unpacked_size) = (1 << 20, 1 << 22);
    (
        options.limits.generated_vertices,
        options.limits.geometry,
        options.limits.archive_members,
    ) = (2000, 20_000, 100);
    (options.exports, options.blender_version) = (true, Some(300));
    options
}

/// Reads `bytes` in every way, and returns the report unless they are unsupported.
pub fn check_file(
    format: &dyn Format,
    bytes: &[u8],
    options: &Options<'_>,
    effort: Effort,
) -> Option<Report> {
    format.detect(bytes, options);
    _ = (
        format.memory_to_open(bytes),
        format.memory_to_inspect(bytes),
    );
    let (inspected, opened) = (format.inspect(bytes, options), format.open(bytes, options));
    assert_eq!(
        inspected.is_ok(),
        opened.is_ok(),
        "inspecting and opening disagree"
    );
    let (inspected, document) = (inspected.ok()?, opened.ok()?);
    let report = document.report();
    assert_eq!(
        inspected.findings.has_damage(),
        report.findings.has_damage()
    );
    if !report.findings.has_damage() {
        assert_eq!(
            (&inspected.counts, inspected.findings.as_slice()),
            (&report.counts, report.findings.as_slice())
        );
    }
    check_report(&report, document.bytes().len());
    check_tree(&*document, options, effort);

    document.overview(8);
    document
        .thumbnail()
        .inspect(|image| assert_eq!(image.rgba.len(), 4 * image.width * image.height));
    document.embedded(&mut |_| {});
    if let Some(geometry) = document.geometry() {
        for corner in geometry
            .surfaces
            .iter()
            .flat_map(|surface| surface.triangles.iter().flatten())
        {
            assert!(
                geometry.positions[*corner as usize]
                    .iter()
                    .all(|axis| axis.is_finite())
            );
        }
    }
    let mut comparing = b3dump_core::DiffOptions::default();
    comparing.limits = options.limits;
    _ = diff(&*document, &*document, &comparing, |change| {
        panic!("a file differs from itself at {}", change.path)
    });
    Some(report)
}

fn check_report(report: &Report, size: usize) {
    let findings = report.findings.as_slice();
    for span in findings
        .iter()
        .map(|finding| finding.span)
        .chain(report.dependencies.iter().map(|dependency| dependency.span))
    {
        assert!(
            span.end() <= size,
            "{span:?} lies outside the file of {size} bytes: {findings:?}"
        );
    }
    for excerpt in findings
        .iter()
        .filter_map(|finding| finding.excerpt.as_ref())
    {
        assert!(
            excerpt.text.get(excerpt.marked.clone()).is_some(),
            "{excerpt:?}"
        );
    }
    assert!(
        !report.findings.has_damage()
            || findings
                .iter()
                .any(|finding| finding.rule.severity == Severity::Error)
    );
    serde_json::to_vec(&report.properties).expect("properties are JSON");
}

struct Walk<'walk, 'data> {
    root: &'walk Node<'data>,
    options: &'walk Options<'walk>,
    effort: Effort,
    visited: usize,
}

fn check_tree(document: &dyn Document, options: &Options<'_>, effort: Effort) {
    let (root, size) = (document.root(), document.bytes().len());
    assert_eq!(root.span(), Span::new(0, size));
    Walk {
        root: &root,
        options,
        effort,
        visited: size % effort.selector_stride,
    }
    .node(&Path::root(), &root);
    for offset in [0, size / 3, size / 2, size.saturating_sub(1)]
        .into_iter()
        .filter(|offset| *offset < size)
    {
        assert!(
            locate(&root, offset)
                .expect("every byte has a node")
                .node
                .span()
                .contains(offset)
        );
    }
}

/// Asserts that `parts`, in any order, lie within `whole` and leave none of it out.
fn assert_cover(path: &Path, whole: Span, mut parts: Vec<Span>) {
    parts.sort();
    let mut covered = whole.offset;
    for part in parts {
        assert!(
            whole.covers(part),
            "{part:?} lies outside {whole:?} of `{path}`"
        );
        assert!(
            part.offset <= covered || part.length == 0,
            "no node has the byte {covered} of `{path}`"
        );
        covered = if part.length == 0 {
            covered
        } else {
            covered.max(part.end())
        };
    }
    assert_eq!(covered, whole.end(), "no node has the end of `{path}`");
}

impl<'data> Walk<'_, 'data> {
    fn node(&mut self, path: &Path, node: &Node<'data>) {
        self.visited += 1;
        if self.visited > self.effort.nodes {
            return;
        }
        node.meaning();
        node.follow()
            .inspect(|target| assert!(self.root.span().covers(target.node.span())));
        if self.visited.is_multiple_of(self.effort.selector_stride) && !path.as_str().is_empty() {
            self.selects_only(path, node);
            if node.span().length < 4096 {
                serde_json::to_vec(node).expect("a node is JSON");
            }
        }
        if !node.has_children() {
            return;
        }
        let (children, elements) = (
            node.children().collect::<Vec<_>>(),
            node.elements().filter(|elements| elements.span().is_some()),
        );
        assert_cover(
            path,
            node.span(),
            children
                .iter()
                .map(|child| child.node.span())
                .chain(elements.and_then(|elements| elements.span()))
                .collect(),
        );
        children
            .iter()
            .for_each(|child| self.node(&path.child(child), &child.node));
        let Some((elements, span)) =
            elements.and_then(|elements| Some((elements, elements.span()?)))
        else {
            return;
        };
        if elements.count() <= self.effort.elements.saturating_mul(4) {
            assert_cover(
                path,
                span,
                elements.iter().map(|element| element.span()).collect(),
            );
        }
        let last = elements
            .count()
            .checked_sub(1)
            .filter(|last| *last >= self.effort.elements);
        for index in (0..elements.count().min(self.effort.elements)).chain(last) {
            let element = elements
                .get(index)
                .unwrap_or_else(|| panic!("`{path}` lacks its element {index}"));
            assert!(
                span.covers(element.span()),
                "element {index} lies outside `{path}`"
            );
            self.node(&path.element(index), &element);
        }
    }

    fn selects_only(&self, path: &Path, node: &Node<'data>) {
        let (selector, mut found) = (
            Selector::parse(path.as_str()).unwrap_or_else(|error| panic!("`{path}`: {error}")),
            Vec::new(),
        );
        let searched = selector.search(self.root, &self.options.limits, |matched| {
            found.push(matched.node.span());
            std::ops::ControlFlow::Continue(())
        });
        if !matches!(searched, Err(b3dump_core::SearchError::Limit(_))) {
            assert_eq!(
                found,
                [node.span()],
                "`{path}` is no selector for exactly its node: {searched:?}"
            );
        }
    }
}
