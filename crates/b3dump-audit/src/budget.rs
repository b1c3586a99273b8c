//! How heavy a project's assets may be: the `[budget]` table of its config file.

use std::collections::BTreeMap;
use std::fmt;

use b3dump_core::spelling;
use serde::de::{DeserializeSeed, Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

pub(crate) const TRIANGLES: &str = "triangles";
pub(crate) const FILE_SIZE: &str = "file-size";
pub(crate) const TEXTURE_SIZE: &str = "texture-size";
const KEYS: [&str; 3] = [TRIANGLES, FILE_SIZE, TEXTURE_SIZE];

/// Saving a file again changes its size a little, which a baseline has to survive.
const FILE_SIZE_SLACK_PERCENT: usize = 5;
/// Each unit is a step larger than the one before.
const UNITS: [char; 3] = ['K', 'M', 'G'];
/// 50K triangles are 50,000, but a 2K texture has 2,048 pixels a side.
const DECIMAL_STEP: f64 = 1000.0;
const BINARY_STEP: f64 = 1024.0;
const DIGITS_PER_GROUP: usize = 3;

/// The most that one asset may have. What is `None` is not measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// Triangles, as its scene shows them.
    pub triangles: Option<usize>,
    /// Bytes of its file.
    pub file_size: Option<usize>,
    /// Pixels along a side of each of its textures.
    pub texture_size: Option<usize>,
}

impl Budget {
    /// This budget, with what `later` sets in place of its own.
    pub(crate) fn overridden_by(self, later: Self) -> Self {
        Self {
            triangles: later.triangles.or(self.triangles),
            file_size: later.file_size.or(self.file_size),
            texture_size: later.texture_size.or(self.texture_size),
        }
    }
}

/// Whether a baseline that `accepted` one figure for `subject` accepts `figure` too.
pub(crate) fn is_accepted(subject: &str, figure: usize, accepted: usize) -> bool {
    let slack = match subject {
        FILE_SIZE => accepted.saturating_mul(FILE_SIZE_SLACK_PERCENT) / 100,
        _ => 0,
    };
    figure <= accepted.saturating_add(slack)
}

/// One of the [`KEYS`].
struct Key(&'static str);

/// Reads the value of one key. An error in it then gets the value's line and column.
struct AmountOf(&'static str);

#[derive(Deserialize)]
#[serde(untagged)]
enum StoredAmount {
    Number(usize),
    Text(String),
}

struct TableVisitor;

impl<'de> Deserialize<'de> for Budget {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(TableVisitor)
    }
}

impl<'de> Visitor<'de> for TableVisitor {
    type Value = Budget;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a table with any of {}", KEYS.join(", "))
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Budget, M::Error> {
        let mut amounts = BTreeMap::new();
        while let Some(Key(key)) = map.next_key()? {
            amounts.insert(key, map.next_value_seed(AmountOf(key))?);
        }
        Ok(Budget {
            triangles: amounts.get(TRIANGLES).copied(),
            file_size: amounts.get(FILE_SIZE).copied(),
            texture_size: amounts.get(TEXTURE_SIZE).copied(),
        })
    }
}

impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let key = String::deserialize(deserializer)?;
        if let Some(known) = KEYS.into_iter().find(|known| *known == key) {
            return Ok(Self(known));
        }
        // The keys of `[limits]` start with `max-`.
        let hint = match spelling::nearest(key.trim_start_matches("max-"), KEYS) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("there are {}", KEYS.join(", ")),
        };
        Err(D::Error::custom(format!("`{key}` is no budget; {hint}")))
    }
}

impl<'de> DeserializeSeed<'de> for AmountOf {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<usize, D::Error> {
        let Self(key) = self;
        let amount = match StoredAmount::deserialize(deserializer) {
            Ok(StoredAmount::Number(number)) => Some(number),
            Ok(StoredAmount::Text(text)) => parse(key, &text),
            Err(_) => None,
        };
        let form = match key {
            TRIANGLES => "a whole number, such as 50_000 or \"50K\"",
            FILE_SIZE => "bytes, or a size in quotes, such as \"20M\" or \"1.5G\"",
            _ => "the pixels along one side, such as 2048 or \"2K\"",
        };
        amount.ok_or_else(|| D::Error::custom(format!("for `{key}`, write {form}")))
    }
}

/// An amount such as `50,000`, `2K` or `1.5 MB`.
fn parse(key: &str, text: &str) -> Option<usize> {
    let text = text.trim().to_ascii_uppercase().replace('_', "");
    let mut number = text.as_str();
    // Bytes are no unit of triangles or of a side.
    if key == FILE_SIZE {
        let without_bytes = number.strip_suffix("IB").or(number.strip_suffix('B'));
        number = without_bytes.unwrap_or(number);
    }

    let step = if key == TRIANGLES {
        DECIMAL_STEP
    } else {
        BINARY_STEP
    };
    let mut factor = None;
    for (power, letter) in (1..).zip(UNITS) {
        if factor.is_none()
            && let Some(before) = number.strip_suffix(letter)
        {
            number = before;
            factor = Some(step.powi(power));
        }
    }

    let digits = without_commas(number.trim_end())?;
    // `50.000` and `1,5M` mean other things in other countries, so neither is guessed at.
    let Some(factor) = factor else {
        return digits.parse().ok();
    };
    if !digits
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'.')
    {
        return None;
    }
    Some((digits.parse::<f64>().ok()? * factor).round() as usize)
}

/// `None` if a comma is not between thousands.
fn without_commas(number: &str) -> Option<String> {
    let mut groups = number.split(',').skip(1);
    let is_grouped = groups.all(|group| group.len() == DIGITS_PER_GROUP);
    is_grouped.then(|| number.replace(',', ""))
}
