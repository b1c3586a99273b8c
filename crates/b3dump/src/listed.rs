//! The paths in a list, as people and their tools write them.

use std::path::{Path, PathBuf};

use b3dump_io::paths;

/// Git writes a byte outside ASCII as this many octal digits.
const OCTAL_DIGITS: usize = 3;
const OCTAL: u32 = 8;

/// The path that a line of a list stands for, unless the line is blank.
///
/// A file that has the line's very name wins. Otherwise spaces around it are dropped, and git's
/// quotes are undone.
pub(crate) fn path_on(line: &[u8]) -> Option<PathBuf> {
    let trimmed = line.trim_ascii();
    let literal = paths::from_bytes(line);
    let is_plain = trimmed.len() == line.len() && !line.starts_with(b"\"");
    if !line.is_empty() && (is_plain || is_there(&literal)) {
        return Some(literal);
    }
    if trimmed.is_empty() {
        return None;
    }
    let Some(quoted) = trimmed
        .strip_prefix(b"\"")
        .and_then(|rest| rest.strip_suffix(b"\""))
    else {
        // A name may start with a space, and still have been typed with one at its end.
        let start_kept = paths::from_bytes(line.trim_ascii_end());
        return Some(if is_there(&start_kept) {
            start_kept
        } else {
            paths::from_bytes(trimmed)
        });
    };
    // Windows' "Copy as path" quotes too, and its backslashes are no escapes.
    let as_quoted = paths::from_bytes(quoted);
    match unescaped(quoted) {
        Some(bytes) if !is_there(&as_quoted) => Some(paths::from_bytes(&bytes)),
        _ => Some(as_quoted),
    }
}

fn is_there(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// `None` if `text` has an escape that git doesn't write.
fn unescaped(mut text: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while let Some(byte) = text.split_off_first() {
        if *byte != b'\\' {
            bytes.push(*byte);
        } else if text.first()?.is_ascii_digit() {
            let digits = str::from_utf8(text.split_off(..OCTAL_DIGITS)?).ok()?;
            bytes.push(u8::from_str_radix(digits, OCTAL).ok()?);
        } else {
            bytes.push(match text.split_off_first()? {
                b'a' => b'\x07',
                b'b' => b'\x08',
                b't' => b'\t',
                b'n' => b'\n',
                b'v' => b'\x0B',
                b'f' => b'\x0C',
                b'r' => b'\r',
                itself @ (b'"' | b'\\') => *itself,
                _ => return None,
            });
        }
    }
    Some(bytes)
}
