//! Field names, which carry pointers and dimensions as C declarators do.

use b3dump_core::{Encoding, Limits};

/// 1 in each of sixteen bytes.
const ONES: u128 = u128::MAX / 0xFF;
/// The top bit of each of sixteen bytes.
const TOP_BITS: u128 = ONES << 7;

/// A name as it is stored: `x`, `**x`, `*x[2][3]` or `(*x)()`.
#[derive(Clone, Copy)]
pub(super) struct Declarator<'data> {
    pub(super) text: &'data [u8],
    /// It may be empty: 2.48 has a field called just `[3]`.
    pub(super) identifier: &'data [u8],
    pub(super) pointer_depth: usize,
    /// All that follows the identifier.
    suffix: &'data [u8],
}

/// What the dimensions of a name come to. A name without any has one element.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct ArraySize {
    pub(super) dimensions: u8,
    pub(super) elements: usize,
}

/// A name as a field keeps it.
#[derive(Debug)]
pub(crate) struct Name {
    /// The whole text, if there is more to it than the identifier. Most names have no more.
    longer_text: Option<Box<str>>,
    pub(crate) identifier: Box<str>,
    pub(crate) pointer_depth: usize,
    pub(crate) is_function: bool,
    pub(crate) dimensions: Box<[usize]>,
}

impl<'data> Declarator<'data> {
    /// The name that `bytes` start with, up to a NUL or their end.
    #[inline(always)]
    pub(super) fn read(bytes: &'data [u8]) -> Self {
        let rest = bytes.strip_prefix(b"(").unwrap_or(bytes);
        let (stars, rest) = split_before(rest, |byte| byte != b'*');
        let (identifier, rest) = match short_identifier_length(rest) {
            Some(length) => rest.split_at(length),
            None => split_before(rest, ends_identifier),
        };
        let (suffix, rest) = split_before(rest, |byte| byte == 0);
        let (text, _) = bytes.split_at(bytes.len() - rest.len());
        Self {
            text,
            identifier,
            pointer_depth: stars.len(),
            suffix,
        }
    }

    /// The suffix, split where the parenthesis around the identifier closes.
    fn split_suffix(&self) -> (&'data [u8], &'data [u8]) {
        split_before(self.suffix, |byte| byte == b')')
    }

    /// The length of each dimension, or `None` for one that is no number.
    fn dimensions(&self) -> impl Iterator<Item = Option<usize>> {
        // In `(*x)[3]` the dimension is that of what is pointed at, and takes no room here.
        let (own, _) = self.split_suffix();
        own.split(|byte| *byte == b'[').skip(1).map(parse_dimension)
    }

    /// `None` if a dimension is malformed, or there are too many.
    #[inline]
    pub(super) fn array_size(&self) -> Option<ArraySize> {
        let mut size = ArraySize {
            dimensions: 0,
            elements: 1,
        };
        if self.suffix.is_empty() {
            return Some(size);
        }
        for length in self.dimensions() {
            if usize::from(size.dimensions) >= Limits::STRUCT_DEPTH {
                return None;
            }
            size.dimensions += 1;
            size.elements = size.elements.saturating_mul(length?);
        }
        Some(size)
    }

    pub(super) fn to_name(self) -> Name {
        let (_, outside) = self.split_suffix();
        let is_longer = self.text.len() > self.identifier.len();
        Name {
            longer_text: is_longer.then(|| Encoding::decode_name(self.text, None).into()),
            identifier: Encoding::decode_name(self.identifier, None).into(),
            pointer_depth: self.pointer_depth,
            is_function: outside.starts_with(b")("),
            dimensions: self.dimensions().flatten().collect(),
        }
    }
}

impl Name {
    pub(super) fn text(&self) -> &str {
        self.longer_text.as_ref().unwrap_or(&self.identifier)
    }
}

/// Dimensions as C spells them, such as `[4][4]`.
pub(crate) fn bracketed(dimensions: &[usize]) -> String {
    let each = dimensions.iter().map(|length| format!("[{length}]"));
    each.collect()
}

/// The number in `3]`, which is what follows a `[`.
fn parse_dimension(text: &[u8]) -> Option<usize> {
    let (digits, _) = split_before(text, |byte| byte == b']');
    let digits = digits.trim_ascii();
    if digits.is_empty() {
        return None;
    }
    let mut number = 0_usize;
    for digit in digits {
        let digit = char::from(*digit).to_digit(10)? as usize;
        number = number.checked_mul(10)?.checked_add(digit)?;
    }
    Some(number)
}

#[inline]
fn split_before(bytes: &[u8], is_end: impl Fn(u8) -> bool) -> (&[u8], &[u8]) {
    let end = bytes.iter().position(|byte| is_end(*byte));
    bytes.split_at(end.unwrap_or(bytes.len()))
}

#[inline]
fn ends_identifier(byte: u8) -> bool {
    // `|` and not `||`, so that there is no branch.
    (byte == 0) | (byte == b'[') | (byte == b'(') | (byte == b')')
}

/// The length of an identifier of under sixteen bytes, as nearly all are.
///
/// The bytes are tested together, as one integer. A loop over them would end at a place that the
/// processor can't predict, and a catalog has thousands of names.
#[inline]
fn short_identifier_length(bytes: &[u8]) -> Option<usize> {
    let word = u128::from_le_bytes(*bytes.first_chunk()?);
    // One test finds NUL and both parentheses, which sort before all letters and digits.
    let low_bytes = mark_below(word, b')' + 1);
    // The XOR turns each `[` into a zero.
    let brackets = mark_below(word ^ (ONES * u128::from(b'[')), 1);
    let marks = low_bytes | brackets;
    if marks == 0 {
        return None;
    }
    let length = marks.trailing_zeros() as usize / 8;
    // Other low bytes, such as a space, are marked too. Those are left to the slow way.
    ends_identifier(*bytes.get(length)?).then_some(length)
}

/// Sets the top bit of the first byte of `word` that is below `limit`. Later bytes may be marked
/// wrongly, as the subtraction borrows from them.
#[inline]
fn mark_below(word: u128, limit: u8) -> u128 {
    word.wrapping_sub(ONES * u128::from(limit)) & !word & TOP_BITS
}

#[cfg(test)]
mod tests {
    use super::{ArraySize, Declarator};

    #[track_caller]
    fn assert_reads(
        text: &str,
        identifier: &str,
        pointer_depth: usize,
        dimensions: &[usize],
        is_function: bool,
    ) {
        let stored = format!("{text}\0and_the_next_name[9]");
        let declarator = Declarator::read(stored.as_bytes());
        let name = declarator.to_name();
        assert_eq!(name.text(), text);
        assert_eq!(&*name.identifier, identifier);
        assert_eq!(name.pointer_depth, pointer_depth);
        assert_eq!(&*name.dimensions, dimensions);
        assert_eq!(name.is_function, is_function);
        let size = ArraySize {
            dimensions: dimensions.len() as u8,
            elements: dimensions.iter().product(),
        };
        assert_eq!(declarator.array_size(), Some(size));
    }

    #[test]
    fn every_form_of_name_is_read() {
        assert_reads("x", "x", 0, &[], false);
        assert_reads("**mat", "mat", 2, &[], false);
        assert_reads("x[2][3][4]", "x", 0, &[2, 3, 4], false);
        assert_reads("*x[2][2][3]", "x", 1, &[2, 2, 3], false);
        assert_reads("(*doit)()", "doit", 1, &[], true);
        assert_reads("(*disps)[3]", "disps", 1, &[], false);
        assert_reads("(*calls[2])()", "calls", 1, &[2], true);
        assert_reads("[3]", "", 0, &[3], false);
    }

    #[test]
    fn a_dimension_that_is_no_number_is_malformed() {
        for malformed in ["x[n]", "x[]", "x[99999999999999999999]"] {
            let declarator = Declarator::read(malformed.as_bytes());
            assert_eq!(declarator.array_size(), None, "{malformed}");
        }
    }
}
