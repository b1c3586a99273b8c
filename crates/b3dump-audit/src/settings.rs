//! Reading the files that a user writes or saves for b3dump.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::path::Path;

use b3dump_core::Limits;
use b3dump_io::Contents;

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

/// Undoes what Windows tools do to a text file: drops UTF-8's byte order mark, and turns UTF-16
/// that has a mark into UTF-8.
///
/// Text without a mark is returned as it is, valid or not, because a list of paths may hold names
/// that are not UTF-8. After a mark, what is malformed becomes U+FFFD.
///
/// ```
/// use b3dump_audit::decode_text;
///
/// // Windows PowerShell's `>` writes UTF-16.
/// assert_eq!(&*decode_text(b"\xFF\xFEo\0k\0"), b"ok");
/// assert_eq!(&*decode_text(b"\xEF\xBB\xBFok"), b"ok");
/// assert_eq!(&*decode_text(b"caf\xE9"), b"caf\xE9");
/// ```
pub fn decode_text(bytes: &[u8]) -> Cow<'_, [u8]> {
    let Some((encoding, _)) = encoding_rs::Encoding::for_bom(bytes) else {
        return Cow::Borrowed(bytes);
    };
    let (text, _) = encoding.decode_with_bom_removal(bytes);
    Cow::Owned(text.into_owned().into_bytes())
}

/// The text of a config file or a baseline.
pub(crate) fn read(path: &Path) -> Result<String, SettingsError> {
    let stored = Contents::read_named(path, Limits::default().piped())
        .map_err(|error| SettingsError::within(path, b3dump_io::paths::reason(&error)))?;
    let bytes = decode_text(&stored);
    match str::from_utf8(&bytes) {
        Ok(text) => Ok(text.to_owned()),
        Err(error) => {
            let valid = bytes.get(..error.valid_up_to()).unwrap_or_default();
            let line = memchr::memchr_iter(b'\n', valid).count() + 1;
            let problem = format!("line {line} is not UTF-8; save the file as UTF-8");
            Err(SettingsError::within(path, problem))
        }
    }
}
