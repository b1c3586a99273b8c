//! The numbers that each element of an array has in the same place.

use b3dump_core::{Span, scan};

use crate::container::Endian;
use crate::data::scope::Located;
use crate::sdna::Struct;

/// The size of an `int` and of a `float`.
pub(super) const WORD: usize = size_of::<u32>();

/// Where some numbers lie side by side in each row of an array.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    /// The size of the whole row. Never 0.
    pub(super) size: usize,
    /// Where the first number is.
    pub(super) offset: usize,
    /// The size of one number: a word at most, and never 0.
    pub(super) width: usize,
    /// How many numbers there are.
    pub(super) count: usize,
}

/// A few numbers of each element, such as the position of each vertex.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column<'file> {
    pub(super) bytes: &'file [u8],
    /// Where `bytes` start in the stream.
    pub(super) start: usize,
    pub(super) row: Row,
    pub(super) endian: Endian,
    /// Whether one row stands for every element.
    pub(crate) is_single: bool,
}

/// One number of a column.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub(crate) row: usize,
    /// An index, or the bits of a float.
    pub(crate) bits: u32,
    pub(crate) span: Span,
}

impl Row {
    /// A row that is nothing but `count` words.
    pub(super) const fn of_words(count: usize) -> Self {
        Self {
            size: count * WORD,
            offset: 0,
            width: WORD,
            count,
        }
    }

    const fn numbers(self) -> Span {
        Span::new(self.offset, self.count * self.width)
    }
}

impl<'file> Column<'file> {
    #[inline]
    pub(super) fn new(block: Located<'file>, row: Row) -> Self {
        Self {
            bytes: block.data(),
            start: block.block.data.offset,
            row,
            endian: block.scope.header.endian,
            is_single: false,
        }
    }

    /// A block whose rows are nothing but `N` numbers of type `T`.
    pub(crate) fn of_numbers<T, const N: usize>(block: Located<'file>) -> Self {
        let row = Row {
            size: size_of::<[T; N]>(),
            offset: 0,
            width: size_of::<T>(),
            count: N,
        };
        Self::new(block, row)
    }

    /// One field of a block of structs.
    pub(crate) fn of_field(block: Located<'file>, layout: &Struct, name: &str) -> Option<Self> {
        let field = layout.field(name)?;
        let width = field.ty.size;
        if field.is_pointer() || layout.size() == 0 || !(1..=WORD).contains(&width) {
            return None;
        }
        let row = Row {
            size: layout.size(),
            offset: field.offset(),
            width,
            count: field.size() / width,
        };
        Some(Self::new(block, row))
    }

    /// Turns the first `N` numbers of each row into a value, for `rows` rows or as many as it has.
    #[inline]
    pub(crate) fn values<const N: usize, T: Clone>(
        self,
        rows: usize,
        convert: impl Fn([u32; N]) -> T,
    ) -> Vec<T> {
        let stored_rows = if self.is_single { rows.min(1) } else { rows };
        let bytes = self.first(stored_rows).bytes;
        let mut values: Vec<T> = if self.is_plain() && self.row.count == N {
            let (words, _) = bytes.as_chunks::<WORD>();
            let (stored, _) = words.as_chunks::<N>();
            let value = |row: &[[u8; WORD]; N]| convert(row.map(u32::from_le_bytes));
            stored.iter().map(value).collect()
        } else {
            let stored = bytes.chunks_exact(self.row.size);
            stored.map(|row| convert(self.numbers_of(row))).collect()
        };
        if self.is_single
            && let Some(value) = values.pop()
        {
            values = vec![value; rows];
        }
        values
    }

    #[inline]
    fn numbers_of<const N: usize>(&self, row: &[u8]) -> [u32; N] {
        let width = self.row.width;
        std::array::from_fn(|position| {
            self.number(Span::new(self.row.offset + position * width, width).slice(row))
        })
    }

    /// How many whole rows it has.
    pub(crate) const fn rows(&self) -> usize {
        self.bytes.len() / self.row.size
    }

    /// Its first `rows` rows, or all if it has fewer. Blocks can be padded.
    pub(crate) fn first(self, rows: usize) -> Self {
        let length = rows.min(self.rows()) * self.row.size;
        Self {
            bytes: Span::new(0, length).slice(self.bytes),
            ..self
        }
    }

    /// The number at `position` within a row.
    pub(crate) fn cell(&self, row: usize, position: usize) -> Cell {
        let offset = row * self.row.size + self.row.offset + position * self.row.width;
        Cell {
            row,
            bits: self.number(Span::new(offset, self.row.width).slice(self.bytes)),
            span: Span::new(self.start + offset, self.row.width),
        }
    }

    /// Every number with its place. The passes below are quicker.
    pub(crate) fn cells(self) -> impl Iterator<Item = Cell> {
        let per_row = self.row.count;
        let all = 0..self.rows() * per_row;
        all.map(move |index| self.cell(index / per_row, index % per_row))
    }

    /// How many rows have a number other than 0 at `position`.
    pub(super) fn count_set(&self, position: usize) -> usize {
        let place = Span::new(self.row.offset + position * self.row.width, self.row.width);
        let rows = self.bytes.chunks_exact(self.row.size);
        rows.filter(|row| self.number(place.slice(row)) != 0)
            .count()
    }

    /// The largest index, or 0. A negative one counts as huge.
    pub(crate) fn largest_index(&self) -> u32 {
        if self.is_plain() {
            return scan::largest_index(self.bytes);
        }
        let mut largest = 0;
        self.for_each(|index| largest = largest.max(index));
        largest
    }

    /// Whether no float is NaN or infinite.
    pub(crate) fn all_finite(&self) -> bool {
        if self.is_plain() {
            return scan::all_finite(self.bytes);
        }
        let mut all_finite = true;
        self.for_each(|bits| all_finite &= f32::from_bits(bits).is_finite());
        all_finite
    }

    /// Whether no index is smaller than the one before it.
    pub(crate) fn is_ascending(&self) -> bool {
        if self.is_plain() {
            return scan::is_ascending(self.bytes);
        }
        self.cells().is_sorted_by_key(|cell| cell.bits)
    }

    /// Whether it is little-endian words with nothing between them.
    fn is_plain(&self) -> bool {
        let row = self.row;
        self.endian == Endian::Little && row.width == WORD && row.size == row.count * WORD
    }

    #[inline]
    fn for_each(&self, mut take: impl FnMut(u32)) {
        for row in self.bytes.chunks_exact(self.row.size) {
            let numbers = self.row.numbers().slice(row);
            for stored in numbers.chunks_exact(self.row.width) {
                take(self.number(stored));
            }
        }
    }

    #[inline]
    fn number(&self, stored: &[u8]) -> u32 {
        match (self.endian, stored.first_chunk()) {
            (Endian::Little, Some(word)) => u32::from_le_bytes(*word),
            (Endian::Big, Some(word)) => u32::from_be_bytes(*word),
            (endian, None) => endian.unsigned(stored) as u32,
        }
    }
}
