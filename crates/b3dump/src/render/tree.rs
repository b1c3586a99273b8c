//! A tree of nodes as indented lines.

use std::fmt::Display;
use std::io;
use std::ops::Range;

use b3dump_core::units::grouped;
use b3dump_core::{Child, Document, Elements, Limits, Match, Node, Path, Role, Span};

use super::pages::Pages;
use super::stencil::Stencil;
use super::text::Text;
use super::traversal::{stored_elements, take_if_before};
use super::tree_line::{Columns, HEX_ROW, Shape, Step, push_label};
use super::values;
use crate::terminal::{DIM, Look, escaped};

/// Elements of an array that are shown, unless all are asked for.
const ELEMENTS_SHOWN: usize = 8;
/// Fields of one name in a row that are shown, unless all are asked for.
const NAMESAKES_SHOWN: usize = 16;
const NUMBERS_PER_LINE: usize = 8;
/// Bytes on a line of a long value that `--all` spells out.
const BYTES_ROW: usize = 32;

pub(crate) struct Printer<'run, 'pages> {
    pages: &'run mut Pages<'pages>,
    file: &'run dyn Document,
    columns: Columns,
}

/// How far down a line is, and how many levels may still follow.
#[derive(Clone, Copy)]
struct Level {
    depth: usize,
    left: usize,
    /// Whether lines are saved by folding the node, or by joining its fields.
    may_fold: bool,
}

/// Fields of one name that follow one another.
#[derive(Default)]
struct Namesakes {
    name: String,
    count: usize,
}

impl<'run, 'pages> Printer<'run, 'pages> {
    pub(crate) fn new(
        pages: &'run mut Pages<'pages>,
        look: Look,
        file: &'run dyn Document,
        hex: bool,
    ) -> Self {
        Self {
            pages,
            file,
            columns: Columns::new(look, hex, file.length()),
        }
    }

    /// Prints `start` and so many `levels` below it. The root has no line of its own.
    pub(crate) fn print(&mut self, start: &Match<'_>, levels: usize) -> io::Result<()> {
        let name = start.path.without_whole();
        // What the user asked for is never folded.
        let top = Level {
            depth: 0,
            left: levels,
            may_fold: false,
        };
        if !name.is_empty() {
            self.node(Step::Field(name), &start.node, top)
        } else if levels > 0 {
            let level = Level {
                depth: 0,
                ..self.below(top)
            };
            self.children(&start.node, level)
        } else {
            Ok(())
        }
    }

    fn below(&self, level: Level) -> Level {
        Level {
            depth: level.depth + 1,
            left: level.left - 1,
            may_fold: !self.columns.look.all,
        }
    }

    fn node(&mut self, step: Step<'_>, node: &Node<'_>, level: Level) -> io::Result<()> {
        if !self.pages.takes_node(node, level.depth)? {
            return Ok(());
        }
        let Columns { look, hex, .. } = self.columns;
        // The bytes of an open node are shown beside its children.
        let shows_bytes = hex
            && (values::leaf(node, self.file, false).is_some()
                || shape_of_branch(node, level) != Shape::Open);
        let bytes = if shows_bytes {
            self.file.bytes_at(node.span())
        } else {
            &[]
        };
        let shape = self.line(step, node, bytes, level)?;

        if look.all && hex {
            self.hex_rows(bytes, level.depth + 1)?;
        } else if look.all
            && let Some(bytes) = values::long_bytes(node, self.file)
        {
            self.byte_rows(bytes, level.depth + 1)?;
        }
        if shape == Shape::Open {
            self.children(node, self.below(level))?;
        }
        Ok(())
    }

    /// The node's own line. `bytes` is what `--hex` shows beside it.
    fn line(
        &mut self,
        step: Step<'_>,
        node: &Node<'_>,
        bytes: &[u8],
        level: Level,
    ) -> io::Result<Shape> {
        let file = self.file;
        let columns = &self.columns;
        let all = columns.look.all;
        let text = self.pages.start_lines(Limits::WORK_PER_NODE)?;
        columns.push_start(text, Some(node.span()), bytes, level.depth);
        columns.push_step(text, step, "");

        // In a view, the label is all that tells one value from the next.
        let is_view = node.role() == Role::View;
        if is_view {
            push_label(text, step, node);
        }
        // With --hex, each field needs a line for its bytes.
        let may_join = level.may_fold && !columns.hex;
        let is_whole = push_equals(text, |text| values::push_leaf(text, node, file, all))
            || (may_join && push_equals(text, |text| values::push_few_fields(text, node, file)));
        let mut shape = Shape::Whole;
        if !is_whole {
            if !is_view {
                push_label(text, step, node);
            }
            push_equals(text, |text| values::push_own(text, node, file, all));
            shape = shape_of_branch(node, level);
        }
        // What is not opened may be what sets this element apart from the next.
        if shape == Shape::TooDeep {
            text.mark_irregular();
        }
        columns.push_end(text, node, shape);
        Ok(shape)
    }

    /// The rest of what `--hex` shows of a node, below its line.
    fn hex_rows(&mut self, bytes: &[u8], depth: usize) -> io::Result<()> {
        for row in bytes.chunks(HEX_ROW).skip(1) {
            if self.pages.takes(row.len(), depth)? {
                self.pages.make_room()?;
                self.columns.push_hex_row(&mut self.pages.page.text, row);
            }
        }
        Ok(())
    }

    /// A value of plain bytes that is too long for its line.
    fn byte_rows(&mut self, bytes: &[u8], depth: usize) -> io::Result<()> {
        for row in bytes.chunks(BYTES_ROW) {
            if self.pages.takes(row.len(), depth)? {
                let text = self.pages.start_lines(Limits::WORK_PER_NODE)?;
                self.columns.push_start(text, None, &[], depth);
                text.push_spaced_hex(row);
                text.push("\n");
            }
        }
        Ok(())
    }

    /// Views, and then fields and elements in file order.
    fn children(&mut self, node: &Node<'_>, level: Level) -> io::Result<()> {
        let Columns { look, hex, .. } = self.columns;
        let mut elements = stored_elements(node);
        let mut namesakes = Namesakes::default();
        let (views, children) = node.views_and_children();
        // Views come first, as the blocks that end an ID may be many.
        for view in views {
            if !view.node.is_empty_view() {
                self.child(&view, level)?;
            }
        }
        for child in children {
            if child.node.role() == Role::Framing && !look.all && !hex {
                continue;
            }
            if !look.all && child.node.name() != namesakes.name {
                self.count_hidden(&namesakes, level)?;
                child.node.name().clone_into(&mut namesakes.name);
                namesakes.count = 0;
            }
            if let Some(elements) = take_if_before(&mut elements, &child.node) {
                self.elements(elements, level)?;
            }
            namesakes.count += 1;
            if namesakes.count <= look.at_most(NAMESAKES_SHOWN) {
                self.child(&child, level)?;
            }
        }
        self.count_hidden(&namesakes, level)?;
        if let Some(elements) = elements {
            self.elements(elements, level)?;
        }
        Ok(())
    }

    fn child(&mut self, child: &Child<'_>, level: Level) -> io::Result<()> {
        if let Some(name) = child.bare_name() {
            return self.node(Step::Field(name), &child.node, level);
        }
        let path = Path::root().child(child);
        self.node(Step::Field(path.without_whole()), &child.node, level)
    }

    /// Says how many of some namesakes were left out, if any were.
    fn count_hidden(&mut self, namesakes: &Namesakes, level: Level) -> io::Result<()> {
        let shown = self.columns.look.at_most(NAMESAKES_SHOWN);
        if namesakes.count > shown {
            self.more(namesakes.count - shown, &escaped(&namesakes.name), level)?;
        }
        Ok(())
    }

    fn elements(&mut self, elements: &Elements<'_>, level: Level) -> io::Result<()> {
        if elements.stride().is_none() {
            self.pages.page.text.mark_irregular();
        }
        let count = elements.count();
        let shown = count.min(self.columns.look.at_most(ELEMENTS_SHOWN));
        if !self.columns.hex && values::are_numbers(elements) {
            let done = self.by_stencil(elements, NUMBERS_PER_LINE, level, &|printer| {
                printer.numbers(Step::AnyElement, elements, 0..NUMBERS_PER_LINE, level)
            })?;
            for start in (done..shown).step_by(NUMBERS_PER_LINE) {
                let end = shown.min(start + NUMBERS_PER_LINE);
                if self.pages.takes(NUMBERS_PER_LINE, level.depth)? {
                    self.numbers(Step::Element(start), elements, start..end, level)?;
                }
            }
        } else {
            let done = self.by_stencil(elements, 1, level, &|printer| match elements.get(0) {
                Some(first) => printer.node(Step::AnyElement, &first, level),
                None => Err(io::ErrorKind::NotFound.into()),
            })?;
            for index in done..shown {
                let Some(element) = elements.get(index) else {
                    break;
                };
                self.node(Step::Element(index), &element, level)?;
            }
        }
        if count > shown {
            self.more(count - shown, &format_args!("of {}", grouped(count)), level)?;
        }
        Ok(())
    }

    /// Prints as many of `elements` as a stencil can, and gives their number.
    ///
    /// `print_first` prints the first `at_once` of them.
    fn by_stencil(
        &mut self,
        elements: &Elements<'_>,
        at_once: usize,
        level: Level,
        print_first: &dyn Fn(&mut Printer<'_, '_>) -> io::Result<()>,
    ) -> io::Result<usize> {
        let Columns { look, hex, .. } = self.columns;
        let is_cutting_one = self.pages.page.text.blanks.is_some();
        if !look.all || hex || is_cutting_one {
            return Ok(0);
        }
        let stencil = Stencil::cut(elements, at_once, self.file, &|pages| {
            print_first(&mut Printer {
                pages,
                file: self.file,
                columns: self.columns,
            })
        });
        match stencil {
            Some(stencil) => stencil.print(self.pages, level.depth),
            None => Ok(0),
        }
    }

    /// Several plain numbers on one line. `step` leads to the first.
    fn numbers(
        &mut self,
        step: Step<'_>,
        elements: &Elements<'_>,
        indices: Range<usize>,
        level: Level,
    ) -> io::Result<()> {
        let numbers: Vec<_> = indices.filter_map(|index| elements.get(index)).collect();
        let mut span = None;
        if let (Some(first), Some(last)) = (numbers.first(), numbers.last()) {
            span = Some(Span::between(first.span().offset, last.span().end()));
        }
        let text = self.pages.start_lines(Limits::WORK_PER_NODE)?;
        self.columns.push_start(text, span, &[], level.depth);
        self.columns.push_step(text, step, "…");
        text.push(" = ");
        let mut separator = "";
        for number in &numbers {
            if let Some(value) = number.value() {
                text.push(separator);
                let start = text.len();
                text.push_value(value);
                text.mark_value(start, number);
                separator = ", ";
            }
        }
        text.push("\n");
        Ok(())
    }

    /// The line that stands for what is left out.
    fn more(&mut self, count: usize, what: &dyn Display, level: Level) -> io::Result<()> {
        let text = self.pages.start_lines(Limits::WORK_PER_NODE)?;
        self.columns.push_start(text, None, &[], level.depth);
        let note = format_args!("… {} more {what} (--all)", grouped(count));
        text.push_display(self.columns.look.paint(DIM, note));
        text.push("\n");
        Ok(())
    }
}

/// ` = ` and the value that `push` appends, if it gives one.
fn push_equals(text: &mut Text, push: impl FnOnce(&mut Text) -> Option<()>) -> bool {
    text.attempt(|text| {
        text.push(" = ");
        push(text)
    })
}

/// The shape of a node that doesn't fit on its line.
fn shape_of_branch(node: &Node<'_>, level: Level) -> Shape {
    if level.left == 0 {
        Shape::TooDeep
    } else if level.may_fold && node.role() == Role::Transient {
        Shape::Folded
    } else {
        Shape::Open
    }
}
