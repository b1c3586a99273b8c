//! The lines of an array's first element, with blanks to fill in for each of the others.
//!
//! Nearly all lines of a large file are elements that differ only in their index, their offsets and
//! their numbers. So the first is printed from its nodes as ever, and the others need no nodes.

use std::io;

use b3dump_core::{Document, Elements, Span};

use super::pages::{Page, Pages};
use super::text::{Text, Variable};

/// Cutting a stencil pays from about so many uses.
const FEWEST_USES: usize = 4;

pub(super) struct Stencil<'file> {
    pieces: Vec<Piece>,
    /// The text after the last blank.
    ending: Vec<u8>,
    /// The array's bytes, and their offset in the file.
    bytes: &'file [u8],
    start: usize,
    stride: usize,
    /// How many elements one use prints, and how many uses the array has.
    at_once: usize,
    uses: usize,
    /// The work that one use counts as.
    cost: usize,
}

/// A blank, with the text before it.
struct Piece {
    text: Vec<u8>,
    variable: Variable,
    /// How long the blank was in the first element.
    width: usize,
}

impl<'file> Stencil<'file> {
    /// A stencil for `elements`, if they are many and alike. `print_first` prints `at_once` of them.
    pub(super) fn cut(
        elements: &Elements<'_>,
        at_once: usize,
        file: &'file dyn Document,
        print_first: &dyn Fn(&mut Pages<'_>) -> io::Result<()>,
    ) -> Option<Self> {
        let stride = elements.stride()?;
        let span = elements.span()?;
        let uses = elements.count() / at_once;
        if uses < FEWEST_USES {
            return None;
        }
        // An element that fills a page gets no stencil.
        let mut give_up = |_: &mut Page| Err(io::ErrorKind::StorageFull.into());
        let mut pages = Pages::new(&mut give_up);
        pages.page.text.blanks = Some(Vec::new());
        print_first(&mut pages).ok()?;
        let page = pages.page;
        let cost = page.cost();

        let bytes = file.bytes_at(span);
        let present = Span::new(span.offset, bytes.len());
        let last_shift = stride.checked_mul((uses - 1) * at_once)?;
        let mut pieces = Vec::new();
        let mut copied = 0;
        for blank in page.text.blanks? {
            // In a damaged file, an array may run past its bytes.
            if let Variable::Number(first, _) = blank.variable
                && !present.covers(Span::new(
                    first.offset,
                    first.length.checked_add(last_shift)?,
                ))
            {
                return None;
            }
            pieces.push(Piece {
                text: page.text.bytes.get(copied..blank.place.start)?.to_vec(),
                variable: blank.variable,
                width: blank.place.len(),
            });
            copied = blank.place.end;
        }
        Some(Self {
            pieces,
            ending: page.text.bytes.get(copied..)?.to_vec(),
            bytes,
            start: span.offset,
            stride,
            at_once,
            uses,
            cost,
        })
    }

    /// Prints the elements `depth` levels down, and gives their number. A few may be left over.
    pub(super) fn print(&self, pages: &mut Pages<'_>, depth: usize) -> io::Result<usize> {
        let count = self.uses * self.at_once;
        for index in (0..count).step_by(self.at_once) {
            if pages.takes(self.stride * self.at_once, depth)? {
                self.fill(index, pages.start_lines(self.cost)?);
            }
        }
        Ok(count)
    }

    /// Appends the lines that start at the element `index`.
    fn fill(&self, index: usize, text: &mut Text) {
        let shift = index * self.stride;
        for piece in &self.pieces {
            text.bytes.extend_from_slice(&piece.text);
            match piece.variable {
                Variable::Index => text.push_integer(index),
                Variable::Offset(first) => text.push_hex((first + shift) as u64, piece.width),
                Variable::Number(first, storage) => {
                    let span = Span::new(first.offset - self.start + shift, first.length);
                    text.push_value(&storage.read(span.slice(self.bytes)));
                }
            }
        }
        text.bytes.extend_from_slice(&self.ending);
    }
}
