//! openBVE's Loose numbers: white space is taken out, and the longest prefix that is a number
//! counts.

/// The largest `f64` has 309 digits. A longer number that overflows is cut to this length at once,
/// and not one character at a time.
const LONGEST_TRIED: usize = 400;
/// An `i32` holds every number of this many digits.
const MOST_PLAIN_DIGITS: usize = 9;
/// What openBVE also takes for a minus: an en dash, an em dash, and the character that stands for
/// a byte that could not be decoded.
const DASHES: [char; 3] = ['\u{2013}', '\u{2014}', char::REPLACEMENT_CHARACTER];

/// A number as openBVE reads it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Loose {
    pub(crate) value: f64,
    pub(crate) reading: Reading,
}

/// What had to be done to a text to read a number from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// Nothing.
    Whole,
    /// White space within it was taken out.
    Joined,
    /// Text after it was ignored.
    Cut,
}

/// What a number is stored as, which changes how it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Width {
    /// Positions. A dash may stand for the minus.
    Double,
    /// Texture coordinates.
    Single,
    /// Indices and colours, which are rounded afterwards.
    Integer,
}

impl Width {
    #[inline]
    fn holds(self, value: f64) -> bool {
        if self == Self::Single {
            (value as f32).is_finite()
        } else {
            value.is_finite()
        }
    }
}

/// A short decimal such as `-12.375`, which is what nearly every number is.
#[inline]
pub(crate) fn plain_decimal(text: &[u8]) -> Option<f64> {
    let (value, rest) = leading_decimal(text)?;
    rest.is_empty().then_some(value)
}

/// A few plain digits, which is what nearly every index is.
#[inline]
pub(crate) fn plain_integer(text: &[u8]) -> Option<i32> {
    let (value, rest) = leading_integer(text)?;
    rest.is_empty().then_some(value)
}

/// The short decimal that `text` starts with, and what follows it. Both its digits and its power of
/// ten are exact as floats, so one division rounds it correctly.
#[inline(always)]
pub(crate) fn leading_decimal(text: &[u8]) -> Option<(f64, &[u8])> {
    const POWERS: [f64; 16] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
    ];
    let is_negative = text.first() == Some(&b'-');
    let unsigned = text.get(usize::from(is_negative)..)?;
    let mut digits = 0;
    let mut rest = add_digits(unsigned, &mut digits);
    let whole_places = unsigned.len() - rest.len();
    let mut decimals = 0;
    if let [b'.', fraction @ ..] = rest {
        rest = add_digits(fraction, &mut digits);
        decimals = fraction.len() - rest.len();
    }
    if !(1..POWERS.len()).contains(&(whole_places + decimals)) {
        return None;
    }
    let size = digits as f64 / POWERS.get(decimals)?;
    // Signs come at random, so this sets the bit where an `if` would be mispredicted.
    let sign = u64::from(is_negative) << (u64::BITS - 1);
    Some((f64::from_bits(size.to_bits() | sign), rest))
}

/// The few plain digits that `text` starts with, and what follows them.
#[inline(always)]
pub(crate) fn leading_integer(text: &[u8]) -> Option<(i32, &[u8])> {
    let mut number = 0;
    let rest = add_digits(text, &mut number);
    let places = text.len() - rest.len();
    let fits = (1..=MOST_PLAIN_DIGITS).contains(&places);
    fits.then_some((number as i32, rest))
}

/// Appends the digits that `text` starts with to `number`, and returns what follows them. Too many
/// of them wrap round, so the caller counts them.
#[inline(always)]
fn add_digits<'text>(mut text: &'text [u8], number: &mut i64) -> &'text [u8] {
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        let value = i64::from(digit - b'0');
        *number = number.wrapping_mul(10).wrapping_add(value);
        text = rest;
    }
    text
}

/// The number that `text` starts with, if any.
#[inline]
pub(crate) fn loose(text: &str, width: Width) -> Option<Loose> {
    match fast_float2::parse_partial::<f64, _>(text) {
        Ok((value, length)) if length == text.len() && width.holds(value) => Some(Loose {
            value,
            reading: Reading::Whole,
        }),
        _ => untidy(text, width),
    }
}

/// [`loose`] for a text that is not just one finite number.
#[cold]
fn untidy(text: &str, width: Width) -> Option<Loose> {
    let mut joined: String = text.split_whitespace().collect();
    let had_spaces = joined.len() < text.len();
    if width == Width::Double
        && let Some(rest) = joined.strip_prefix(DASHES)
    {
        joined = format!("-{rest}");
    }

    // The float parser also takes `inf` and `nan`, but openBVE knows only these two spellings.
    let unsigned = joined.strip_prefix(['+', '-']).unwrap_or(&joined);
    let is_word = unsigned.starts_with("NaN") || unsigned.starts_with("Infinity");
    let is_numeral = matches!(unsigned.as_bytes(), [b'0'..=b'9' | b'.', ..]);
    if !is_word && !is_numeral {
        return None;
    }

    // A number that overflows loses characters until it fits: `1e999` is read as `1e99`.
    let mut prefix = joined.as_str();
    loop {
        let (value, length) = fast_float2::parse_partial::<f64, _>(prefix).ok()?;
        if is_numeral && !width.holds(value) {
            prefix = joined.get(..(length - 1).min(LONGEST_TRIED))?;
            continue;
        }
        let reading = if length < joined.len() {
            Reading::Cut
        } else if had_spaces {
            Reading::Joined
        } else {
            Reading::Whole
        };
        return Some(Loose { value, reading });
    }
}

/// The nearest integer, if an `i32` holds it. A half goes to the even neighbour, as in openBVE.
pub(crate) fn rounded(value: f64) -> Option<i32> {
    let range = f64::from(i32::MIN)..=f64::from(i32::MAX);
    if !range.contains(&value) {
        return None;
    }
    Some(value.round_ties_even() as i32)
}
