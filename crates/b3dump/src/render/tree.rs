//! A tree of nodes as indented lines.
//!
//! A line has the node's offset and length, with `--hex` its first bytes, then its name, its value
//! if that fits, and its type.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::Range;

use b3dump_core::units::{counted, grouped, shortened};
use b3dump_core::{Budget, Document, Elements, Limits, Match, Node, Path, Role, Span};

use super::sections::indent;
use super::traversal::{Cut, shown_views, stored_elements, take_if_before};
use super::{hex, values};
use crate::terminal::{DIM, Look, NAME, escaped};

/// Elements of an array that are shown, unless all are asked for.
const ELEMENTS_SHOWN: usize = 8;
/// Fields of one name in a row that are shown, unless all are asked for.
const NAMESAKES_SHOWN: usize = 16;
const NUMBERS_PER_LINE: usize = 8;
const LONGEST_LABEL: usize = 80;
/// Bytes on a line in the column of `--hex`, and the width that they take.
const HEX_ROW: usize = 8;
const HEX_WIDTH: usize = hex::COLUMNS_PER_BYTE * HEX_ROW - 1;
/// Bytes on a line of a long value that `--all` spells out.
const BYTES_ROW: usize = 32;

pub(crate) struct Printer<'run, W> {
    out: &'run mut W,
    look: Look,
    file: &'run dyn Document,
    hex: bool,
    budget: &'run mut Budget,
    offset_width: usize,
    length_width: usize,
}

/// How far down a line is, and how many levels may still follow.
#[derive(Clone, Copy)]
struct Level {
    depth: usize,
    left: usize,
}

impl Level {
    fn below(self) -> Self {
        Self {
            depth: self.depth + 1,
            left: self.left - 1,
        }
    }
}

/// How much of a node is printed.
enum Shape {
    /// All of it fits on its line, as this value.
    Whole(String),
    /// Its children follow.
    Open,
    /// `--depth` ends here.
    TooDeep,
    /// It is runtime or interface state, which only `--all` opens.
    Folded,
}

/// Fields of one name that follow one another.
#[derive(Default)]
struct Namesakes {
    name: String,
    count: usize,
}

impl<'run, W: Write> Printer<'run, W> {
    pub(crate) fn new(
        out: &'run mut W,
        look: Look,
        file: &'run dyn Document,
        hex: bool,
        budget: &'run mut Budget,
    ) -> Self {
        Self {
            out,
            look,
            file,
            hex,
            budget,
            // No offset or length is greater than the file's size.
            offset_width: format!("{:#x}", file.length()).len(),
            length_width: file.length().to_string().len(),
        }
    }

    /// Prints `start` and so many `levels` below it. The root has no line of its own.
    pub(crate) fn print(&mut self, start: &Match<'_>, levels: usize) -> Result<(), Cut> {
        let name = start.path.without_whole();
        if !name.is_empty() {
            let level = Level {
                depth: 0,
                left: levels,
            };
            // What the user asked for is never folded, nor joined into one line.
            let shape = self.unfolded_shape(&start.node, level);
            return self.node(name, &start.node, level, shape);
        }
        match levels.checked_sub(1) {
            Some(left) => self.children(&start.node, Level { depth: 0, left }),
            None => Ok(()),
        }
    }

    fn unfolded_shape(&self, node: &Node<'_>, level: Level) -> Shape {
        match values::leaf(node, self.file, self.look.all) {
            Some(value) => Shape::Whole(value),
            None if level.left == 0 => Shape::TooDeep,
            None => Shape::Open,
        }
    }

    /// The shape of a node below the start, where lines are saved unless all is asked for.
    fn shape(&self, node: &Node<'_>, level: Level) -> Shape {
        let shape = self.unfolded_shape(node, level);
        if self.look.all || matches!(shape, Shape::Whole(_)) {
            return shape;
        }
        // With --hex, each field needs a line for its bytes.
        if !self.hex
            && let Some(fields) = values::few_fields(node, self.file)
        {
            return Shape::Whole(fields);
        }
        match shape {
            Shape::Open if node.role() == Role::Transient => Shape::Folded,
            other => other,
        }
    }

    /// `step` is the part of a selector that leads to the node.
    fn node(&mut self, step: &str, node: &Node<'_>, level: Level, shape: Shape) -> Result<(), Cut> {
        let is_open = matches!(shape, Shape::Open);
        let name_and_value = self.name_and_value(step, node, &shape);
        let description = self.look.paint(DIM, description(node, &shape));
        // Only --hex shows bytes, and those of an open node beside its children.
        let span = node.span();
        let bytes = if self.hex && !is_open {
            self.file.bytes_at(span)
        } else {
            &[]
        };
        let text = format_args!("{name_and_value}  {description}");
        self.line(Some(span), bytes, level.depth, text)?;

        if self.look.all
            && !self.hex
            && let Some(bytes) = values::long_bytes(node, self.file)
        {
            for row in bytes.chunks(BYTES_ROW) {
                self.line(None, &[], level.depth + 1, hex::spaced(row))?;
            }
        }
        if is_open {
            self.children(node, level.below())?;
        }
        Ok(())
    }

    fn name_and_value(&self, step: &str, node: &Node<'_>, shape: &Shape) -> String {
        let mut text = self.look.paint(NAME, step).to_string();
        // In a view, the label is all that tells one value from the next.
        if let Shape::Whole(value) = shape
            && node.role() != Role::View
        {
            return text + " = " + value;
        }
        // A step such as `OB[Cube]` has the label in it already.
        if let Some(label) = node.label()
            && picks_by_position(step)
        {
            let label = shortened(label, LONGEST_LABEL).to_string();
            text += &format!(" \"{}\"", escaped(&label));
        }
        if let Shape::Whole(value) = shape {
            text += &format!(" = {value}");
        } else if let Some(value) = values::own(node, self.file, self.look.all) {
            text += &format!(" = {value}");
        }
        text
    }

    /// Fields and elements, in file order.
    fn children(&mut self, node: &Node<'_>, level: Level) -> Result<(), Cut> {
        let shows_framing = self.look.all || self.hex;
        let mut elements = stored_elements(node);
        let mut namesakes = Namesakes::default();
        // Views come first, as the blocks that end an ID may be many.
        for view in shown_views(node) {
            let step = Path::root().child(&view);
            let shape = self.shape(&view.node, level);
            self.node(step.without_whole(), &view.node, level, shape)?;
        }
        for child in node.children() {
            if child.node.role() == Role::Framing && !shows_framing {
                continue;
            }
            if child.node.name() != namesakes.name {
                self.count_hidden(&namesakes, level)?;
                namesakes = Namesakes {
                    name: child.node.name().to_owned(),
                    count: 0,
                };
            }
            if let Some(elements) = take_if_before(&mut elements, &child.node) {
                self.elements(elements, level)?;
            }
            namesakes.count += 1;
            if namesakes.count <= self.look.at_most(NAMESAKES_SHOWN) {
                let step = Path::root().child(&child);
                let shape = self.shape(&child.node, level);
                self.node(step.without_whole(), &child.node, level, shape)?;
            }
        }
        self.count_hidden(&namesakes, level)?;
        if let Some(elements) = elements {
            self.elements(elements, level)?;
        }
        Ok(())
    }

    /// Says how many of some namesakes were left out, if any were.
    fn count_hidden(&mut self, namesakes: &Namesakes, level: Level) -> Result<(), Cut> {
        let shown = self.look.at_most(NAMESAKES_SHOWN);
        if namesakes.count > shown {
            self.more(namesakes.count - shown, escaped(&namesakes.name), level)?;
        }
        Ok(())
    }

    fn elements(&mut self, elements: &Elements<'_>, level: Level) -> Result<(), Cut> {
        let count = elements.count();
        let shown = count.min(self.look.at_most(ELEMENTS_SHOWN));
        if values::are_numbers(elements) && !self.hex {
            for start in (0..shown).step_by(NUMBERS_PER_LINE) {
                let end = shown.min(start + NUMBERS_PER_LINE);
                self.numbers(elements, start..end, level)?;
            }
        } else {
            for (index, element) in elements.iter().take(shown).enumerate() {
                let shape = self.shape(&element, level);
                self.node(&format!("[{index}]"), &element, level, shape)?;
            }
        }
        if count > shown {
            self.more(count - shown, format_args!("of {}", grouped(count)), level)?;
        }
        Ok(())
    }

    /// Several plain numbers on one line.
    fn numbers(
        &mut self,
        elements: &Elements<'_>,
        indices: Range<usize>,
        level: Level,
    ) -> Result<(), Cut> {
        let name = self.look.paint(NAME, format!("[{}]…", indices.start));
        let mut span: Option<Span> = None;
        let mut numbers = Vec::new();
        for element in indices.filter_map(|index| elements.get(index)) {
            let first = span.unwrap_or(element.span());
            span = Some(Span::between(first.offset, element.span().end()));
            if let Some(value) = element.value() {
                numbers.push(value.to_string());
            }
        }
        let text = format_args!("{name} = {}", numbers.join(", "));
        self.line(span, &[], level.depth, text)
    }

    /// The line that stands for what is left out.
    fn more(&mut self, count: usize, what: impl Display, level: Level) -> Result<(), Cut> {
        let text = format_args!("… {} more {what} (--all)", grouped(count));
        self.line(None, &[], level.depth, self.look.paint(DIM, text))
    }

    /// `bytes` is what `--hex` shows beside the line, and with `--all` below it too.
    fn line(
        &mut self,
        span: Option<Span>,
        bytes: &[u8],
        depth: usize,
        text: impl Display,
    ) -> Result<(), Cut> {
        self.budget.spend(Limits::WORK_PER_NODE)?;
        self.margin(span)?;
        let mut rows = bytes.chunks(HEX_ROW);
        if self.hex {
            let first_row = hex::spaced(rows.next().unwrap_or_default()).to_string();
            let is_cut = bytes.len() > HEX_ROW && !self.look.all;
            let mark = if is_cut { '…' } else { ' ' };
            write!(self.out, "  {first_row:<HEX_WIDTH$}{mark}")?;
        }
        writeln!(self.out, "  {}{text}", indent(depth))?;

        if self.hex && self.look.all {
            for row in rows {
                self.margin(None)?;
                writeln!(self.out, "  {}", hex::spaced(row))?;
            }
        }
        Ok(())
    }

    /// The offset and the length that start a line, or spaces in their place.
    fn margin(&mut self, span: Option<Span>) -> io::Result<()> {
        let offset_width = self.offset_width;
        let length_width = self.length_width;
        let Some(Span { offset, length }) = span else {
            let width = offset_width + 1 + length_width;
            return write!(self.out, "{:width$}", "");
        };
        let place = format_args!("{offset:#0offset_width$x} {length:>length_width$}");
        write!(self.out, "{}", self.look.paint(DIM, place))
    }
}

/// Whether `step` ends like `faces[3]`.
fn picks_by_position(step: &str) -> bool {
    if let Some(unclosed) = step.strip_suffix(']')
        && let Some((_, inside)) = unclosed.rsplit_once('[')
    {
        return inside.parse::<usize>().is_ok();
    }
    false
}

/// The end of a node's line: its type, and whether there is more to it.
fn description(node: &Node<'_>, shape: &Shape) -> String {
    let mut text = escaped(node.type_name()).to_string();
    if let Some(name) = node.current_name() {
        text += &format!(", also `{name}`");
    }
    // The type of an unknown chunk is named after its id, which then needn't be repeated.
    if let Some(id) = node.id()
        && !text.contains(&format!("{id:04X}"))
    {
        text += &format!(" {id:#06X}");
    }
    // The items of such a list are printed where they are stored, so it only gets their number.
    if let Some(list) = node.elements()
        && stored_elements(node).is_none()
    {
        text += &format!(", {}", counted(list.count(), "items"));
    }
    if let Some(position) = node.position() {
        text += &format!(", {}:{}", position.line, position.column);
    }
    match shape {
        Shape::Whole(_) | Shape::Open => text,
        Shape::TooDeep => text + " …",
        Shape::Folded => text + " … (--all)",
    }
}
