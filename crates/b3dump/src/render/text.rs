//! Text that is put together in memory, quicker than `write!` does it.
//!
//! While a [stencil](super::stencil) is being cut, it also notes which of its bytes would differ
//! for the next element of the array.

use std::fmt::{self, Display, Write};
use std::ops::Range;

use b3dump_core::{Node, Span, Storage, Value};

use crate::terminal::escaped;

const HEX_DIGITS: &[u8; 16] = b"0123456789abcdef";
const BITS_PER_HEX_DIGIT: u32 = 4;
/// Up to here an `f32` holds every integer, so that no shorter number reads back as the same.
const LARGEST_EXACT_FLOAT: f32 = (1 << f32::MANTISSA_DIGITS) as f32;

/// What differs from one element of an array to the next, as it is in the first.
#[derive(Clone, Copy)]
pub(super) enum Variable {
    Index,
    Offset(usize),
    Number(Span, Storage),
}

/// Where a text has a variable.
pub(super) struct Blank {
    pub(super) place: Range<usize>,
    pub(super) variable: Variable,
}

#[derive(Default)]
pub(super) struct Text {
    pub(super) bytes: Vec<u8>,
    /// `None` unless they are being noted, and from the first thing that no blank can stand for.
    pub(super) blanks: Option<Vec<Blank>>,
}

impl Text {
    /// What `push` appends, unless it gives nothing.
    pub(super) fn of(push: impl FnOnce(&mut Self) -> Option<()>) -> Option<String> {
        let mut text = Self::default();
        push(&mut text)?;
        String::from_utf8(text.bytes).ok()
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Keeps what `push` appends only if that gives something, and says whether it did.
    #[inline]
    pub(super) fn attempt(&mut self, push: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let start = self.len();
        if push(self).is_some() {
            return true;
        }
        self.bytes.truncate(start);
        if let Some(blanks) = &mut self.blanks {
            blanks.retain(|blank| blank.place.start < start);
        }
        false
    }

    /// Notes that the text since `start` is `variable`.
    #[inline]
    pub(super) fn mark(&mut self, start: usize, variable: Variable) {
        if let Some(blanks) = &mut self.blanks {
            let place = start..self.bytes.len();
            blanks.push(Blank { place, variable });
        }
    }

    /// Notes that the text since `start` is the value of `node`.
    #[inline]
    pub(super) fn mark_value(&mut self, start: usize, node: &Node<'_>) {
        match node.storage() {
            Some(storage) => self.mark(start, Variable::Number(node.span(), storage)),
            None => self.mark_irregular(),
        }
    }

    /// Notes that the next element may differ in a way that no variable describes.
    #[inline]
    pub(super) fn mark_irregular(&mut self) {
        self.blanks = None;
    }

    #[inline]
    pub(super) fn push(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
    }

    pub(super) fn push_display(&mut self, value: impl Display) {
        _ = write!(self, "{value}");
    }

    #[inline]
    pub(super) fn push_spaces(&mut self, count: usize) {
        self.bytes.resize(self.len() + count, b' ');
    }

    /// Text from a file, with everything that a terminal would act on spelt out.
    #[inline]
    pub(super) fn push_escaped(&mut self, text: &str) {
        if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            self.push(text);
        } else {
            self.push_display(escaped(text));
        }
    }

    #[inline]
    pub(super) fn push_integer(&mut self, number: impl itoa::Integer) {
        self.push(itoa::Buffer::new().format(number));
    }

    /// `number` in hex, with zeros before it up to `width` digits.
    #[inline]
    pub(super) fn push_hex(&mut self, mut number: u64, width: usize) {
        let start = self.len();
        self.bytes.resize(start + hex_width(number).max(width), 0);
        for place in self.bytes.iter_mut().skip(start).rev() {
            *place = hex_digit(number);
            number >>= BITS_PER_HEX_DIGIT;
        }
    }

    /// `4d 4d 00`
    pub(super) fn push_spaced_hex(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let high = hex_digit((byte >> BITS_PER_HEX_DIGIT).into());
            self.bytes.extend([high, hex_digit(byte.into()), b' ']);
        }
        if !bytes.is_empty() {
            self.bytes.pop();
        }
    }

    /// `value` as it displays itself.
    #[inline]
    pub(super) fn push_value(&mut self, value: &Value<'_>) {
        match *value {
            Value::Bool(true) => self.push("true"),
            Value::Bool(false) => self.push("false"),
            Value::Int(number) => self.push_integer(number),
            Value::UInt(number) => self.push_integer(number),
            Value::Float(number) if is_small_integer(number) => self.push_integer(number as i32),
            Value::Address(address) => {
                self.push("0x");
                self.push_hex(address, 1);
            }
            _ => self.push_display(value),
        }
    }
}

impl Write for Text {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push(text);
        Ok(())
    }
}

/// How many digits `number` has in hex. Zero has none.
#[inline]
pub(super) fn hex_width(number: u64) -> usize {
    (u64::BITS - number.leading_zeros()).div_ceil(BITS_PER_HEX_DIGIT) as usize
}

/// The last digit of `number`.
#[inline]
fn hex_digit(number: u64) -> u8 {
    let digit = HEX_DIGITS.get(number as usize % HEX_DIGITS.len());
    digit.copied().unwrap_or_default()
}

/// Whether `number` prints as an integer does. Comparing the bits leaves out -0.
#[inline]
fn is_small_integer(number: f32) -> bool {
    let whole = number as i32 as f32;
    whole.to_bits() == number.to_bits() && number.abs() <= LARGEST_EXACT_FLOAT
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_spelt_as_they_display_themselves() {
        let floats = [
            0.0,
            -0.0,
            -7.0,
            0.1,
            16_777_216.0,
            123_456_792.0,
            1e-9,
            3e38,
            f32::NAN,
        ];
        let mut values = Vec::from(floats.map(Value::Float));
        values.extend([0, 0xF, 0x10, u64::MAX].map(Value::Address));
        values.extend([0, -1, i64::MIN].map(Value::Int));
        values.extend([Value::UInt(u64::MAX), Value::Bool(true), Value::Bool(false)]);
        for value in values {
            let mut text = Text::default();
            text.push_value(&value);
            assert_eq!(String::from_utf8_lossy(&text.bytes), value.to_string());
        }
    }
}
