//! Reading the files that a user writes or saves for b3dump.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::path::Path;

/// A config file, a baseline or a flag's value that can't be used, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettingsError(String);

impl SettingsError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }

    pub(crate) fn within(path: &Path, problem: impl Display) -> Self {
        Self(format!("{}: {problem}", path.display()))
    }
}

impl Display for SettingsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SettingsError {}

/// Text as Windows tools save it, as plain bytes: UTF-8's byte order mark is dropped, and UTF-16 is decoded.
pub fn decode_text(bytes: &[u8]) -> Cow<'_, [u8]> {
    match encoding_rs::Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding.decode(bytes).0.into_owned().into_bytes().into(),
        None => bytes.into(),
    }
}

pub(crate) fn read(path: &Path) -> Result<String, SettingsError> {
    let bytes = std::fs::read(path)
        .map_err(|error| SettingsError::within(path, b3dump_io::paths::reason(&error)))?;
    String::from_utf8(decode_text(&bytes).into_owned()).map_err(|error| {
        let line = error
            .as_bytes()
            .iter()
            .take(error.utf8_error().valid_up_to())
            .filter(|byte| **byte == b'\n')
            .count()
            + 1;
        SettingsError::within(
            path,
            format_args!("line {line} is not UTF-8; save the file as UTF-8"),
        )
    })
}
