//! Working on paths without asking the file system.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

/// What joins an archive's path to a member's name.
pub const MEMBER_SEPARATOR: &str = "!/";

/// `path` without `.`, and with each `..` taking out the name before it. The current folder is empty.
pub fn normalized(path: &Path) -> PathBuf {
    let mut plain = PathBuf::with_capacity(path.as_os_str().len());
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => match plain.components().next_back() {
                Some(Component::RootDir) => {}
                Some(Component::Normal(_)) => _ = plain.pop(),
                _ => plain.push(part),
            },
            _ => plain.push(part),
        }
    }
    plain
}

/// A path from bytes, such as a line of a list. Off Unix, what isn't UTF-8 is replaced.
pub fn from_bytes(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes.to_vec()).into();
    #[cfg(not(unix))]
    OsString::from(String::from_utf8_lossy(bytes).into_owned()).into()
}

/// The bytes of a path, which is also the order that output is in.
pub fn bytes(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}

/// Whether `path` ends in a dot and `extension`, in any letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// The archive and the member's name, if `path` is `ARCHIVE!/NAME` or `ARCHIVE!` and that archive is a file.
pub fn split_member(path: &Path) -> Option<(PathBuf, &[u8])> {
    let whole = bytes(path);
    let marks = whole.iter().enumerate().filter(|(_, byte)| **byte == b'!');
    marks
        .filter_map(|(at, _)| whole.split_at_checked(at))
        .find_map(|(archive, rest)| {
            let name = match rest {
                [_] => &[],
                [_, separator, name @ ..] if std::path::is_separator(char::from(*separator)) => {
                    name
                }
                _ => return None,
            };
            Some((from_bytes(archive), name)).filter(|(archive, _)| archive.is_file())
        })
}

/// The path of a member.
pub fn join_member(archive: &Path, name: &[u8]) -> PathBuf {
    from_bytes(&[bytes(archive), MEMBER_SEPARATOR.as_bytes(), name].concat())
}

/// Why the system refused, without the number that it adds.
pub fn reason(error: &std::io::Error) -> String {
    let text = error.to_string();
    let mut text = text
        .split(" (os error")
        .next()
        .unwrap_or_default()
        .to_owned();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    text
}
