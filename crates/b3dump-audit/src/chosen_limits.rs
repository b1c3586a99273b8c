//! The limits that a user sets, by flag or in the config file.

use std::collections::BTreeMap;

use b3dump_core::{Limits, spelling};
use serde::de::Error;
use serde::{Deserialize, Deserializer};

use crate::settings::SettingsError;

/// The letters that may end an amount, and what each multiplies it by.
const UNITS: [(char, usize); 3] = [('K', 1 << 10), ('M', 1 << 20), ('G', 1 << 30)];
const HOW_TO_WRITE: &str = "write a whole number, such as 5000, or one with a unit, such as \"2G\"";

/// Where a key's value goes.
type Field = fn(&mut ChosenLimits) -> &mut Option<usize>;

/// The keys of `[limits]`, which are called as the flags are.
const KEYS: [(&str, Field); 10] = [
    ("max-unpacked", |chosen| &mut chosen.unpacked_size),
    ("max-ratio", |chosen| &mut chosen.unpack_ratio),
    ("max-piped", |chosen| &mut chosen.piped_size),
    ("max-members", |chosen| &mut chosen.archive_members),
    ("max-work", |chosen| &mut chosen.work),
    ("max-vertices", |chosen| &mut chosen.generated_vertices),
    ("max-geometry", |chosen| &mut chosen.geometry),
    ("max-triangles", |chosen| &mut chosen.scene_triangles),
    ("max-pixels", |chosen| &mut chosen.image_pixels),
    ("max-text", |chosen| &mut chosen.text_size),
];

/// Values in place of some of the [`Limits`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChosenLimits {
    /// For [`Limits::unpacked_size`].
    pub unpacked_size: Option<usize>,
    /// For [`Limits::unpack_ratio`].
    pub unpack_ratio: Option<usize>,
    /// For [`Limits::piped_size`].
    pub piped_size: Option<usize>,
    /// For [`Limits::archive_members`].
    pub archive_members: Option<usize>,
    /// For [`Limits::work`].
    pub work: Option<usize>,
    /// For [`Limits::generated_vertices`].
    pub generated_vertices: Option<usize>,
    /// For [`Limits::geometry`].
    pub geometry: Option<usize>,
    /// For [`Limits::scene_triangles`].
    pub scene_triangles: Option<usize>,
    /// For [`Limits::image_pixels`].
    pub image_pixels: Option<usize>,
    /// For [`Limits::text_size`].
    pub text_size: Option<usize>,
}

impl ChosenLimits {
    /// Sets those that are chosen, and leaves the others.
    pub fn apply(&self, limits: &mut Limits) {
        if let Some(bytes) = self.unpacked_size {
            limits.unpacked_size = bytes as u64;
        }
        limits.unpack_ratio = self.unpack_ratio.unwrap_or(limits.unpack_ratio);
        limits.piped_size = self.piped_size.unwrap_or(limits.piped_size);
        limits.archive_members = self.archive_members.unwrap_or(limits.archive_members);
        limits.work = self.work.unwrap_or(limits.work);
        limits.generated_vertices = self.generated_vertices.unwrap_or(limits.generated_vertices);
        limits.geometry = self.geometry.unwrap_or(limits.geometry);
        limits.scene_triangles = self.scene_triangles.unwrap_or(limits.scene_triangles);
        limits.image_pixels = self.image_pixels.unwrap_or(limits.image_pixels);
        limits.text_size = self.text_size.unwrap_or(limits.text_size);
    }
}

/// A number such as `5,000`, `64M`, `64 mb` or `2GiB`. The units multiply by 1,024.
pub fn parse_amount(text: &str) -> Result<usize, SettingsError> {
    let text = text.trim().to_ascii_uppercase().replace([',', '_'], "");
    let text = text.trim_end_matches("IB").trim_end_matches('B');
    let mut digits = text;
    let mut factor = 1;
    for (letter, multiple) in UNITS {
        if let Some(before) = text.strip_suffix(letter) {
            digits = before;
            factor = multiple;
        }
    }
    match digits.trim_end().parse::<usize>() {
        Ok(number) => Ok(number.saturating_mul(factor)),
        Err(_) => Err(SettingsError::new(
            "write a whole number, such as 5000, 64M or 2G",
        )),
    }
}

/// The `[limits]` table as it is written.
#[derive(Default, Deserialize)]
#[serde(transparent)]
pub(crate) struct StoredLimits(BTreeMap<Key, Amount>);

/// One of the [`KEYS`].
#[derive(PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
struct Key(String);

struct Amount(usize);

/// TOML has no units, so an amount with one is a string.
#[derive(Deserialize)]
#[serde(untagged)]
enum StoredAmount {
    Number(u64),
    Text(String),
}

impl StoredLimits {
    pub(crate) fn chosen(&self) -> ChosenLimits {
        let mut chosen = ChosenLimits::default();
        for (name, field) in KEYS {
            if let Some(Amount(amount)) = self.0.get(&Key(name.to_owned())) {
                *field(&mut chosen) = Some(*amount);
            }
        }
        chosen
    }
}

impl TryFrom<String> for Key {
    type Error = String;

    fn try_from(key: String) -> Result<Self, String> {
        let names = KEYS.map(|(name, _)| name);
        if names.contains(&key.as_str()) {
            return Ok(Self(key));
        }
        // People copy the flag with its dashes, or leave out the `max-`.
        let bare = key.trim_start_matches('-');
        let meant = spelling::nearest(bare, names)
            .or_else(|| spelling::nearest(&format!("max-{bare}"), names));
        Err(match meant {
            Some(name) => format!("`{key}` is no limit; did you mean `{name}`?"),
            None => format!("`{key}` is no limit; there are {}", names.join(", ")),
        })
    }
}

impl<'de> Deserialize<'de> for Amount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let amount = match StoredAmount::deserialize(deserializer) {
            Ok(StoredAmount::Number(number)) => Some(usize::try_from(number).unwrap_or(usize::MAX)),
            Ok(StoredAmount::Text(text)) => parse_amount(&text).ok(),
            Err(_) => None,
        };
        amount
            .map(Self)
            .ok_or_else(|| D::Error::custom(HOW_TO_WRITE))
    }
}
