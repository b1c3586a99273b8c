//! Comparing the bytes of two arrays, without a node for each element.

use super::pairing::Pair;
use super::shape;
use crate::span::Span;
use crate::tree::Elements;

/// Equal stretches are passed over so many elements at a time.
const ELEMENTS_PER_STRETCH: usize = 512;

/// Where the elements of an array lie, if they are of one size and evenly spaced.
#[derive(Clone, Copy)]
struct Grid<'data> {
    file: &'data [u8],
    first: Span,
    stride: usize,
}

impl<'data> Grid<'data> {
    fn of(elements: &Elements<'_>, file: &'data [u8]) -> Option<Self> {
        elements.span()?;
        let first = elements.get(0).filter(shape::is_plain)?.span();
        let stride = match elements.get(1) {
            Some(second) => second.span().offset.checked_sub(first.offset)?,
            None => first.length,
        };
        let grid = Self {
            file,
            first,
            stride,
        };
        let last = elements.count() - 1;
        let fits = stride >= first.length && last.checked_mul(stride)? < file.len();
        (fits && grid.holds(elements, last)).then_some(grid)
    }

    /// From the element at `start` to the end of that at `last`.
    fn span(self, start: usize, last: usize) -> Span {
        let offset = self.first.offset + start * self.stride;
        Span::new(offset, (last - start) * self.stride + self.first.length)
    }

    fn bytes(self, start: usize, last: usize) -> &'data [u8] {
        self.span(start, last).slice(self.file)
    }

    /// Whether the element at `index` really is where the grid has it.
    fn holds(self, elements: &Elements<'_>, index: usize) -> bool {
        let element = elements.get(index);
        element.is_some_and(|element| element.span() == self.span(index, index))
    }
}

/// Two arrays whose elements are the same if their bytes are.
pub(super) struct Strides<'data>(Pair<Grid<'data>>);

impl<'data> Strides<'data> {
    pub(super) fn of(elements: Pair<&Elements<'_>>, files: Pair<&'data [u8]>) -> Option<Self> {
        let old = Grid::of(elements.old, files.old)?;
        let new = Grid::of(elements.new, files.new)?;
        let is_one_type = elements.old.get(0)?.type_name() == elements.new.get(0)?.type_name();
        // Elements of varying size leave no room between them, and may fit a grid by chance.
        let middle = elements.old.count().min(elements.new.count()) / 2;
        let is_even = old.holds(elements.old, middle) && new.holds(elements.new, middle);
        (is_one_type && is_even).then_some(Self(Pair::of(old, new)))
    }

    /// Whether two elements lie where they were expected.
    pub(super) fn expects(&self, index: usize, spans: Pair<Span>) -> bool {
        spans.old == self.0.old.span(index, index) && spans.new == self.0.new.span(index, index)
    }

    fn are_equal(&self, old: usize, new: usize) -> bool {
        self.0.old.bytes(old, old) == self.0.new.bytes(new, new)
    }

    /// The first index from `start` on, and below `end`, at which the bytes differ.
    pub(super) fn next_difference(&self, start: usize, end: usize) -> Option<usize> {
        let Pair { old, new } = self.0;
        for first in (start..end).step_by(ELEMENTS_PER_STRETCH) {
            let last = end.min(first + ELEMENTS_PER_STRETCH) - 1;
            if old.stride == new.stride && old.bytes(first, last) == new.bytes(first, last) {
                continue;
            }
            let found = (first..=last).find(|index| !self.are_equal(*index, *index));
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// How many elements are equal at the ends of both arrays, up to `most`.
    pub(super) fn common_tail(&self, counts: Pair<usize>, most: usize) -> usize {
        let is_equal = |back: &usize| self.are_equal(counts.old - back, counts.new - back);
        (1..=most).take_while(is_equal).count()
    }
}
