//! A tree of nodes as indented lines.

use std::fmt::Display;
use std::io::{self, Write};

use b3dump_core::units::{counted, grouped, shortened};
use b3dump_core::{Budget, Elements, LimitExceeded, Limits, Match, Node, Path, Role, Span};

use super::sections::indent;
use super::text::{DIM, Look, NAME, escaped};
use super::{hex, values};

/// Elements of an array that are shown, and fields of one name in a row, unless all are asked for.
pub(crate) const ELEMENTS_SHOWN: usize = 8;
const NAMESAKES_SHOWN: usize = 16;
const HEX_ROW: usize = 8;
const BYTES_ROW: usize = 32;

/// Why a tree was not printed to its end.
pub(crate) enum Cut {
    /// The run reports that itself.
    Output,
    Limit(LimitExceeded),
}

impl Cut {
    pub(crate) fn problem(self) -> Option<String> {
        if let Self::Limit(limit) = self {
            Some(format!("the rest of the tree is {limit}"))
        } else {
            None
        }
    }
}

impl From<io::Error> for Cut {
    fn from(_: io::Error) -> Self {
        Self::Output
    }
}

impl From<LimitExceeded> for Cut {
    fn from(limit: LimitExceeded) -> Self {
        Self::Limit(limit)
    }
}

/// A node's elements are printed among its fields, in file order.
pub(super) fn come_before(elements: &Elements<'_>, field: &Node<'_>) -> bool {
    elements
        .span()
        .is_some_and(|span| span.offset < field.span().offset)
}

pub(crate) struct Printer<'run, W> {
    out: &'run mut W,
    look: Look,
    file: &'run [u8],
    hex: bool,
    budget: &'run mut Budget,
    /// Of the offset in hex, and of the length.
    widths: [usize; 2],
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

impl<'run, W: Write> Printer<'run, W> {
    pub(crate) fn new(
        out: &'run mut W,
        look: Look,
        file: &'run [u8],
        hex: bool,
        budget: &'run mut Budget,
    ) -> Self {
        Self {
            out,
            look,
            file,
            hex,
            budget,
            widths: [
                format!("{:#x}", file.len()).len(),
                file.len().to_string().len(),
            ],
        }
    }

    pub(crate) fn print(
        &mut self,
        Match { path, node }: &Match<'_>,
        levels: usize,
    ) -> Result<(), Cut> {
        let level = Level {
            depth: 0,
            left: levels,
        };
        match path.without_whole() {
            "" if levels == 0 => Ok(()),
            "" => self.children(
                node,
                Level {
                    left: levels - 1,
                    ..level
                },
            ),
            name => self.node(name, node, level, true),
        }
    }

    /// `bytes` is what `--hex` shows beside the line. What doesn't fit goes on below it if all is asked for.
    fn line(
        &mut self,
        span: Option<Span>,
        bytes: &[u8],
        depth: usize,
        text: impl Display,
    ) -> Result<(), Cut> {
        self.budget.spend(Limits::WORK_PER_NODE)?;
        let ([offset_width, length_width], look) = (self.widths, self.look);
        let margin = offset_width + 1 + length_width;
        match span {
            Some(Span { offset, length }) => write!(
                self.out,
                "{}",
                look.paint(
                    DIM,
                    format_args!("{offset:#0offset_width$x} {length:>length_width$}")
                )
            )?,
            None => write!(self.out, "{:margin$}", "")?,
        }
        let mut rows = bytes.chunks(HEX_ROW);
        if self.hex {
            let (first, more) = (
                hex::spaced(rows.next().unwrap_or_default()).to_string(),
                if bytes.len() > HEX_ROW && !look.all {
                    '…'
                } else {
                    ' '
                },
            );
            write!(self.out, "  {first:<0$}{more}", 3 * HEX_ROW - 1)?;
        }
        writeln!(self.out, "  {}{text}", indent(depth))?;
        if self.hex && look.all {
            rows.try_for_each(|row| writeln!(self.out, "{:margin$}  {}", "", hex::spaced(row)))?;
        }
        Ok(())
    }

    fn remark(&mut self, depth: usize, text: String) -> Result<(), Cut> {
        self.line(None, &[], depth, self.look.paint(DIM, text))
    }

    fn node(
        &mut self,
        step: &str,
        node: &Node<'_>,
        level: Level,
        is_start: bool,
    ) -> Result<(), Cut> {
        let (look, file) = (self.look, self.file);
        let may_join = !look.all && !self.hex && !is_start;
        let whole = values::leaf(node, file, look.all)
            .or_else(|| may_join.then(|| values::few_fields(node, file)).flatten());
        let is_folded = node.role() == Role::Transient && !look.all && !is_start;
        let is_list = node
            .elements()
            .is_some_and(|elements| elements.span().is_none());
        let opens = whole.is_none() && level.left > 0 && !is_folded;

        let mut text = look.paint(NAME, step).to_string();
        let bracket = step
            .strip_suffix(']')
            .and_then(|step| step.rsplit_once('['));
        let is_by_position = bracket.is_some_and(|(_, inside)| inside.parse::<usize>().is_ok());
        if let Some(label) = node.label().filter(|_| is_by_position && whole.is_none()) {
            text += &format!(" \"{}\"", escaped(&shortened(label, 80).to_string()));
        }
        if let Some(value) = whole.clone().or_else(|| values::own(node, file, look.all)) {
            text += &format!(" = {value}");
        }
        let mut about = escaped(node.type_name()).to_string();
        if let Some(id) = node.id().filter(|id| !about.contains(&format!("{id:04X}"))) {
            about += &format!(" {id:#06X}");
        }
        if let Some(list) = node.elements().filter(|_| is_list) {
            about += &format!(", {}", counted(list.count(), "items"));
        }
        if let Some(position) = node.position() {
            about += &format!(", {}:{}", position.line, position.column);
        }
        if whole.is_none() && !opens {
            about += if is_folded && level.left > 0 {
                " … (--all)"
            } else {
                " …"
            };
        }
        let bytes = if opens { &[] } else { node.span().slice(file) };
        self.line(
            Some(node.span()),
            bytes,
            level.depth,
            format_args!("{text}  {}", look.paint(DIM, about)),
        )?;
        for row in values::long_bytes(node, file)
            .filter(|_| look.all && !self.hex)
            .unwrap_or_default()
            .chunks(BYTES_ROW)
        {
            self.line(None, &[], level.depth + 1, hex::spaced(row))?;
        }
        if opens {
            self.children(node, level.below())
        } else {
            Ok(())
        }
    }

    /// Fields and elements, in file order.
    fn children(&mut self, node: &Node<'_>, level: Level) -> Result<(), Cut> {
        let mut elements = node.elements().filter(|elements| elements.span().is_some());
        let shows_framing = self.look.all || self.hex;
        let (mut run_name, mut run) = (String::new(), 0_usize);
        for child in node
            .children()
            .filter(|child| shows_framing || child.node.role() != Role::Framing)
        {
            if child.node.name() != run_name {
                self.end_run(&run_name, run, level)?;
                (run_name, run) = (child.node.name().to_owned(), 0);
            }
            if let Some(elements) = elements.take_if(|elements| come_before(elements, &child.node))
            {
                self.elements(elements, level)?;
            }
            run += 1;
            if self.look.all || run <= NAMESAKES_SHOWN {
                self.node(
                    Path::root().child(&child).without_whole(),
                    &child.node,
                    level,
                    false,
                )?;
            }
        }
        self.end_run(&run_name, run, level)?;
        elements.map_or(Ok(()), |elements| self.elements(elements, level))
    }

    fn end_run(&mut self, name: &str, run: usize, level: Level) -> Result<(), Cut> {
        match run.checked_sub(NAMESAKES_SHOWN) {
            Some(more @ 1..) if !self.look.all => self.remark(
                level.depth,
                values::more(more, &format!(" {}", escaped(name))),
            ),
            _ => Ok(()),
        }
    }

    fn elements(&mut self, elements: &Elements<'_>, level: Level) -> Result<(), Cut> {
        let shown = if self.look.all {
            elements.count()
        } else {
            elements.count().min(ELEMENTS_SHOWN)
        };
        if values::are_numbers(elements) && !self.hex {
            for first in (0..shown).step_by(ELEMENTS_SHOWN) {
                self.numbers(elements, first..shown.min(first + ELEMENTS_SHOWN), level)?;
            }
        } else {
            for (index, element) in elements.iter().take(shown).enumerate() {
                self.node(&format!("[{index}]"), &element, level, false)?;
            }
        }
        match elements.count() - shown {
            0 => Ok(()),
            more => self.remark(
                level.depth,
                values::more(more, &format!(" of {}", grouped(elements.count()))),
            ),
        }
    }

    /// Several plain numbers on one line.
    fn numbers(
        &mut self,
        elements: &Elements<'_>,
        range: std::ops::Range<usize>,
        level: Level,
    ) -> Result<(), Cut> {
        let (first, row) = (
            range.start,
            range
                .filter_map(|index| elements.get(index))
                .collect::<Vec<_>>(),
        );
        let span = row
            .first()
            .zip(row.last())
            .map(|(first, last)| Span::between(first.span().offset, last.span().end()));
        let numbers: Vec<_> = row
            .iter()
            .filter_map(|element| Some(element.value()?.to_string()))
            .collect();
        self.line(
            span,
            &[],
            level.depth,
            format_args!(
                "{} = {}",
                self.look.paint(NAME, format_args!("[{first}]…")),
                numbers.join(", ")
            ),
        )
    }
}
