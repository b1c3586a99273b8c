//! openBVE's Loose numbers: white space is taken out, and the longest prefix that is a number counts.

/// No number that overflows is longer than this once it has been cut to fit.
const LONGEST: usize = 400;

/// How a number was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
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

/// A short decimal such as `-12.375`, which is what nearly every number is. Both its digits and its power of ten
/// are exact as floats, so one division rounds it correctly.
#[inline]
pub(crate) fn plain_decimal(text: &[u8]) -> Option<f64> {
    const POWERS: [f64; 16] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
    ];
    let is_negative = text.first() == Some(&b'-');
    let unsigned = text.get(usize::from(is_negative)..).filter(|unsigned| {
        unsigned.len() < POWERS.len() && unsigned.last().is_some_and(u8::is_ascii_digit)
    })?;
    let (mut digits, mut decimals) = (0_i64, 0);
    for (index, byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if decimals == 0 => decimals = unsigned.len() - index - 1,
            _ => return None,
        }
    }
    let size = digits as f64 / POWERS.get(decimals)?;
    Some(if is_negative { -size } else { size })
}

#[inline]
pub(crate) fn loose(text: &str, width: Width) -> Option<(f64, Reading)> {
    match fast_float2::parse_partial::<f64, _>(text) {
        Ok((value, length)) if length == text.len() && width.holds(value) => {
            Some((value, Reading::Whole))
        }
        _ => untidy(text, width),
    }
}

#[cold]
fn untidy(text: &str, width: Width) -> Option<(f64, Reading)> {
    let mut joined: String = text
        .chars()
        .filter(|character| !character.is_whitespace())
        .collect();
    let had_spaces = joined.len() < text.len();
    if let Some(rest) = joined
        .strip_prefix(['\u{2013}', '\u{2014}', '\u{FFFD}'])
        .filter(|_| width == Width::Double)
    {
        joined = format!("-{rest}");
    }
    let unsigned = joined.strip_prefix(['+', '-']).unwrap_or(&joined);
    let is_named = unsigned.starts_with("NaN") || unsigned.starts_with("Infinity");
    if !is_named && !unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return None;
    }
    let (mut value, mut length) = fast_float2::parse_partial::<f64, _>(&joined).ok()?;
    while !is_named && !width.holds(value) {
        (value, length) =
            fast_float2::parse_partial(joined.get(..(length - 1).min(LONGEST))?).ok()?;
    }
    let reading = match (length < joined.len(), had_spaces) {
        (true, _) => Reading::Cut,
        (false, true) => Reading::Joined,
        (false, false) => Reading::Whole,
    };
    Some((value, reading))
}

/// A few plain digits, which is what nearly every index is.
#[inline]
pub(crate) fn plain_integer(text: &[u8]) -> Option<i32> {
    let digit = |number: i32, byte: u8| {
        byte.is_ascii_digit()
            .then(|| number * 10 + i32::from(byte - b'0'))
    };
    if (1..=9).contains(&text.len()) {
        text.iter().copied().try_fold(0, digit)
    } else {
        None
    }
}

/// Half goes to the even neighbour.
pub(crate) fn rounded(value: f64) -> Option<i32> {
    (f64::from(i32::MIN)..=f64::from(i32::MAX))
        .contains(&value)
        .then(|| value.round_ties_even() as i32)
}
