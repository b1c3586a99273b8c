//! Field names, which carry pointers and dimensions as C declarators do.

use b3dump_core::{Encoding, Limits};

/// A name as it is stored: `x`, `**x`, `*x[2][3]` or `(*x)()`.
#[derive(Clone, Copy)]
pub(super) struct Declarator<'data> {
    pub(super) text: &'data [u8],
    /// It may be empty.
    pub(super) identifier: &'data [u8],
    pub(super) pointer_depth: usize,
    suffix: &'data [u8],
}

/// A name as a [`Field`](super::Field) keeps it.
#[derive(Debug)]
pub(crate) struct Name {
    pub(crate) text: Box<str>,
    pub(crate) identifier: Box<str>,
    pub(crate) pointer_depth: usize,
    pub(crate) is_function: bool,
    pub(crate) dimensions: Box<[usize]>,
}

#[inline]
fn split_before(bytes: &[u8], is_end: impl Fn(u8) -> bool) -> (&[u8], &[u8]) {
    bytes.split_at(
        bytes
            .iter()
            .position(|byte| is_end(*byte))
            .unwrap_or(bytes.len()),
    )
}

/// The length of an identifier that is short, as nearly all are. Sixteen bytes are looked at in one go, since a loop
/// would end at a place that the processor can't foresee, thousands of times.
#[inline]
fn short_identifier(bytes: &[u8]) -> Option<usize> {
    const ONES: u128 = u128::MAX / 0xFF;
    let word = u128::from_le_bytes(*bytes.first_chunk()?);
    // The top bit of the first byte that is below `limit`, and perhaps of later ones.
    let below =
        |word: u128, limit: u8| word.wrapping_sub(ONES * u128::from(limit)) & !word & (ONES << 7);
    let ends = below(word, b')' + 1) | below(word ^ (ONES * u128::from(b'[')), 1);
    Some(ends.trailing_zeros() as usize / 8).filter(|length| {
        ends != 0
            && bytes
                .get(*length)
                .is_some_and(|byte| ends_identifier(*byte))
    })
}

#[inline]
fn ends_identifier(byte: u8) -> bool {
    (byte == 0) | (byte == b'[') | (byte == b'(') | (byte == b')')
}

impl<'data> Declarator<'data> {
    /// The name that `bytes` start with, up to a NUL or their end.
    #[inline]
    pub(super) fn read(bytes: &'data [u8]) -> Self {
        let (stars, rest) = split_before(bytes.strip_prefix(b"(").unwrap_or(bytes), |byte| {
            byte != b'*'
        });
        let (identifier, rest) = short_identifier(rest).map_or_else(
            || split_before(rest, ends_identifier),
            |length| rest.split_at(length),
        );
        let (suffix, rest) = split_before(rest, |byte| byte == 0);
        let (text, _) = bytes.split_at(bytes.len() - rest.len());
        Self {
            text,
            identifier,
            pointer_depth: stars.len(),
            suffix,
        }
    }

    /// One that is no number is `None`. In `(*x)[3]` the dimensions are those of what is pointed at.
    fn dimensions(&self) -> impl Iterator<Item = Option<usize>> {
        let (own, _) = split_before(self.suffix, |byte| byte == b')');
        own.split(|byte| *byte == b'[').skip(1).map(|part| {
            let digits = split_before(part, |byte| byte == b']').0.trim_ascii();
            let add = |number: usize, digit: &u8| {
                number
                    .checked_mul(10)?
                    .checked_add(char::from(*digit).to_digit(10)? as usize)
            };
            digits
                .iter()
                .try_fold(0, add)
                .filter(|_| !digits.is_empty())
        })
    }

    /// How many dimensions and how many elements it has, unless it is malformed.
    #[inline]
    pub(super) fn extent(&self) -> Option<(u8, usize)> {
        if self.suffix.is_empty() {
            return Some((0, 1));
        }
        self.dimensions()
            .try_fold((0, 1_usize), |(dimensions, elements), length| {
                (usize::from(dimensions) < Limits::STRUCT_DEPTH)
                    .then_some((dimensions + 1, elements.saturating_mul(length?)))
            })
    }

    pub(super) fn to_name(self) -> Name {
        Name {
            text: Encoding::decode_name(self.text, None).into(),
            identifier: Encoding::decode_name(self.identifier, None).into(),
            pointer_depth: self.pointer_depth,
            is_function: split_before(self.suffix, |byte| byte == b')')
                .1
                .starts_with(b")("),
            dimensions: self.dimensions().flatten().collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Declarator;

    #[test]
    fn every_form_of_name_is_read() {
        let forms: [(&str, &str, usize, &[usize], bool); 8] = [
            ("x", "x", 0, &[], false),
            ("**mat", "mat", 2, &[], false),
            ("x[2][3][4]", "x", 0, &[2, 3, 4], false),
            ("*x[2][2][3]", "x", 1, &[2, 2, 3], false),
            ("(*doit)()", "doit", 1, &[], true),
            ("(*disps)[3]", "disps", 1, &[], false),
            ("(*calls[2])()", "calls", 1, &[2], true),
            ("[3]", "", 0, &[3], false),
        ];
        for (text, identifier, depth, dimensions, is_function) in forms {
            let stored = format!("{text}\0and_the_next_name[9]");
            let declarator = Declarator::read(stored.as_bytes());
            let name = declarator.to_name();
            let read = (
                &*name.identifier,
                name.pointer_depth,
                &*name.dimensions,
                name.is_function,
            );
            assert_eq!(
                (&*name.text, read),
                (text, (identifier, depth, dimensions, is_function))
            );
            assert_eq!(
                declarator.extent(),
                Some((dimensions.len() as u8, dimensions.iter().product()))
            );
        }
        for malformed in ["x[n]", "x[]", "x[99999999999999999999]"] {
            assert_eq!(
                Declarator::read(malformed.as_bytes()).extent(),
                None,
                "{malformed}"
            );
        }
    }
}
