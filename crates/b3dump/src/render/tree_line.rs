//! The parts of one line of a tree.
//!
//! A line has the node's offset and length, with `--hex` its first bytes, then its name, its value
//! if that fits, and its type.

use b3dump_core::units::counted;
use b3dump_core::{Node, Span};

use super::hex;
use super::sections::{DEEPEST_INDENT, indent};
use super::text::{Text, Variable, hex_width};
use super::traversal::stored_elements;
use super::values::push_quoted;
use crate::terminal::{DIM, GAP, Look, NAME};

const LONGEST_LABEL: usize = 80;
/// Bytes on a line in the column of `--hex`, and the width that they take.
pub(super) const HEX_ROW: usize = 8;
const HEX_WIDTH: usize = hex::COLUMNS_PER_BYTE * HEX_ROW - 1;
const HEX_PREFIX: &str = "0x";

/// The part of a selector that leads from a node's parent to it.
#[derive(Clone, Copy)]
pub(super) enum Step<'name> {
    Field(&'name str),
    Element(usize),
    /// The element that a stencil is cut from.
    AnyElement,
}

impl Step<'_> {
    /// Whether it ends like `faces[3]`. A step such as `OB[Cube]` has the label in it already.
    fn picks_by_position(self) -> bool {
        let Self::Field(step) = self else {
            return true;
        };
        if let Some(unclosed) = step.strip_suffix(']')
            && let Some((_, inside)) = unclosed.rsplit_once('[')
        {
            return inside.parse::<usize>().is_ok();
        }
        false
    }
}

/// How much of a node is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// All of it fits on its line.
    Whole,
    /// Its children follow.
    Open,
    /// `--depth` ends here.
    TooDeep,
    /// It is runtime or interface state, which only `--all` opens.
    Folded,
}

/// What is the same for all lines of a file.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub(super) look: Look,
    pub(super) hex: bool,
    offset_digits: usize,
    length_digits: usize,
}

impl Columns {
    /// For a file of `size` bytes. No offset or length is greater than that.
    pub(super) fn new(look: Look, hex: bool, size: usize) -> Self {
        Self {
            look,
            hex,
            offset_digits: hex_width(size as u64).max(1),
            length_digits: decimal_width(size),
        }
    }

    /// All that comes before the name. `bytes` is what `--hex` shows.
    pub(super) fn push_start(
        &self,
        text: &mut Text,
        span: Option<Span>,
        bytes: &[u8],
        depth: usize,
    ) {
        self.push_margin(text, span);
        if self.hex {
            text.push_spaces(GAP);
            let end = text.len() + HEX_WIDTH;
            text.push_spaced_hex(bytes.get(..HEX_ROW).unwrap_or(bytes));
            text.push_spaces(end - text.len());
            let is_cut = bytes.len() > HEX_ROW && !self.look.all;
            text.push(if is_cut { "…" } else { " " });
        }
        if depth <= DEEPEST_INDENT {
            text.push_spaces(GAP + GAP * depth);
        } else {
            text.push_spaces(GAP);
            text.push(&indent(depth));
        }
    }

    /// A whole line with more bytes of `--hex`.
    pub(super) fn push_hex_row(&self, text: &mut Text, row: &[u8]) {
        self.push_margin(text, None);
        text.push_spaces(GAP);
        text.push_spaced_hex(row);
        text.push("\n");
    }

    /// The offset and the length that start a line, or spaces in their place.
    fn push_margin(&self, text: &mut Text, span: Option<Span>) {
        let Some(Span { offset, length }) = span else {
            return text
                .push_spaces(HEX_PREFIX.len() + self.offset_digits + 1 + self.length_digits);
        };
        self.paint(text, DIM, |text| {
            text.push(HEX_PREFIX);
            let start = text.len();
            text.push_hex(offset as u64, self.offset_digits);
            text.mark(start, Variable::Offset(offset));
            text.push_spaces(1 + self.length_digits.saturating_sub(decimal_width(length)));
            text.push_integer(length);
        });
    }

    /// `step`, and `mark` in the same colour.
    pub(super) fn push_step(&self, text: &mut Text, step: Step<'_>, mark: &str) {
        self.paint(text, NAME, |text| {
            match step {
                Step::Field(name) => text.push(name),
                Step::Element(index) => {
                    text.push("[");
                    text.push_integer(index);
                    text.push("]");
                }
                Step::AnyElement => {
                    text.push("[");
                    text.mark(text.len(), Variable::Index);
                    text.push("]");
                }
            }
            text.push(mark);
        });
    }

    /// The end of a node's line: its type, and whether there is more to it.
    pub(super) fn push_end(&self, text: &mut Text, node: &Node<'_>, shape: Shape) {
        text.push("  ");
        self.paint(text, DIM, |text| {
            push_description(text, node);
            match shape {
                Shape::Whole | Shape::Open => {}
                Shape::TooDeep => text.push(" …"),
                Shape::Folded => text.push(" … (--all)"),
            }
        });
        text.push("\n");
    }

    #[inline]
    fn paint(&self, text: &mut Text, style: anstyle::Style, push: impl FnOnce(&mut Text)) {
        if self.look.has_color {
            text.push_display(style.render());
        }
        push(text);
        if self.look.has_color {
            text.push_display(style.render_reset());
        }
    }
}

/// The label of `node`, unless `step` has it.
pub(super) fn push_label(text: &mut Text, step: Step<'_>, node: &Node<'_>) {
    if let Some(label) = node.label()
        && step.picks_by_position()
    {
        text.mark_irregular();
        text.push(" ");
        push_quoted(text, label, LONGEST_LABEL);
    }
}

fn push_description(text: &mut Text, node: &Node<'_>) {
    text.push_escaped(node.type_name());
    if let Some(name) = node.current_name() {
        text.push(", also `");
        text.push(name);
        text.push("`");
    }
    // The type of an unknown chunk is named after its id, which then needn't be repeated.
    if let Some(id) = node.id()
        && !node.type_name().contains(&format!("{id:04X}"))
    {
        text.push_display(format_args!(" {id:#06X}"));
    }
    // The items of such a list are printed where they are stored, so it only gets their number.
    if let Some(list) = node.elements()
        && stored_elements(node).is_none()
    {
        text.mark_irregular();
        text.push(", ");
        text.push_display(counted(list.count(), "items"));
    }
    if let Some(position) = node.position() {
        text.push_display(format_args!(", {}:{}", position.line, position.column));
    }
}

fn decimal_width(number: usize) -> usize {
    number.checked_ilog10().unwrap_or(0) as usize + 1
}
