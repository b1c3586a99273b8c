//! What holds for every tree: each byte has a node, and each node's path selects just that node.

use std::ops::ControlFlow;

use b3dump_core::{Document, Elements, Limits, Node, Path, SearchError, Selector, Span, locate};

/// Only nodes below this size are written as JSON, which visits all that is under them.
const JSON_SIZE_LIMIT: usize = 4096;

/// A span costs less than a visit, so arrays this many times longer than what is visited still have
/// all their spans checked.
const SPANS_PER_VISIT: usize = 4;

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
    /// For a target whose subject is not the tree.
    pub const SHALLOW: Self = Self {
        nodes: 20,
        ..Self::QUICK
    };
    /// Leaves nothing out.
    pub const WHOLE: Self = Self {
        nodes: usize::MAX,
        elements: usize::MAX,
        selector_stride: 7,
    };
}

pub(super) fn check_tree(document: &dyn Document, limits: &Limits, effort: Effort) {
    let root = document.root();
    let size = document.bytes().len();
    assert_eq!(root.span(), Span::new(0, size));

    let mut walk = Walk {
        root: &root,
        limits,
        effort,
        // Files of different sizes then have different nodes tried as selectors.
        visited: size % effort.selector_stride,
    };
    walk.visit(&Path::root(), &root);

    if size == 0 {
        return;
    }
    for offset in [0, size / 3, size / 2, size - 1] {
        let found = locate(&root, offset).expect("every byte has a node");
        assert!(found.node.span().contains(offset));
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
        if part.length > 0 {
            assert!(
                part.offset <= covered,
                "no node has the byte {covered} of `{path}`"
            );
            covered = covered.max(part.end());
        }
    }
    assert_eq!(covered, whole.end(), "no node has the end of `{path}`");
}

struct Walk<'walk, 'data> {
    root: &'walk Node<'data>,
    limits: &'walk Limits,
    effort: Effort,
    visited: usize,
}

impl<'data> Walk<'_, 'data> {
    fn visit(&mut self, path: &Path, node: &Node<'data>) {
        self.visited += 1;
        if self.visited > self.effort.nodes {
            return;
        }
        node.meaning();
        if let Some(target) = node.follow() {
            assert!(self.root.span().covers(target.node.span()));
        }

        let is_sampled = self.visited.is_multiple_of(self.effort.selector_stride);
        let is_root = path.as_str().is_empty();
        if is_sampled && !is_root {
            self.assert_selects_only(path, node);
            if node.span().length < JSON_SIZE_LIMIT {
                serde_json::to_vec(node).expect("a node is JSON");
            }
        }
        if node.has_children() {
            self.visit_children(path, node);
        }
    }

    fn visit_children(&mut self, path: &Path, node: &Node<'data>) {
        let children: Vec<_> = node.children().collect();
        // Elements without a span lie elsewhere in the file, and are visited there.
        let elements_span = node.elements().and_then(Elements::span);

        let mut parts: Vec<_> = children.iter().map(|child| child.node.span()).collect();
        parts.extend(elements_span);
        assert_cover(path, node.span(), parts);

        for child in &children {
            self.visit(&path.child(child), &child.node);
        }
        if let Some(elements) = node.elements()
            && let Some(span) = elements_span
        {
            self.visit_elements(path, elements, span);
        }
    }

    /// Visits the first few elements, and the last.
    fn visit_elements(&mut self, path: &Path, elements: &Elements<'data>, span: Span) {
        let count = elements.count();
        if count <= self.effort.elements.saturating_mul(SPANS_PER_VISIT) {
            let parts = elements.iter().map(|element| element.span()).collect();
            assert_cover(path, span, parts);
        }

        let first_few = 0..count.min(self.effort.elements);
        let last = if count > first_few.end {
            Some(count - 1)
        } else {
            None
        };
        for index in first_few.chain(last) {
            let Some(element) = elements.get(index) else {
                panic!("`{path}` lacks its element {index}");
            };
            assert!(
                span.covers(element.span()),
                "element {index} lies outside `{path}`"
            );
            self.visit(&path.element(index), &element);
        }
    }

    fn assert_selects_only(&self, path: &Path, node: &Node<'data>) {
        let selector =
            Selector::parse(path.as_str()).unwrap_or_else(|error| panic!("`{path}`: {error}"));
        let mut found = Vec::new();
        let searched = selector.search(self.root, self.limits, |matched| {
            found.push(matched.node.span());
            ControlFlow::Continue(())
        });
        if matches!(searched, Err(SearchError::Limit(_))) {
            return;
        }
        assert_eq!(
            found,
            [node.span()],
            "`{path}` is no selector for exactly its node: {searched:?}"
        );
    }
}
