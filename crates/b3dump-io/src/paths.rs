//! Paths as b3dump spells, orders and explains them.
//!
//! A member of an archive has the path `ARCHIVE!/NAME`. Names need not be UTF-8, so paths are
//! handled as bytes. Only [`split_member`] asks the file system.
//!
//! ```
//! use std::path::Path;
//!
//! use b3dump_io::paths;
//!
//! let archive = paths::normalized(Path::new("./baseq3/../pak0.PK3"));
//! assert!(paths::has_extension(&archive, "pk3"));
//!
//! let member = paths::join_member(&archive, b"maps/room.bsp");
//! assert_eq!(paths::bytes(&member), b"pak0.PK3!/maps/room.bsp");
//! ```

use std::borrow::Cow;
use std::ffi::OsString;
use std::io;
use std::path::{self, Component, Path, PathBuf};

/// What joins an archive's path to a member's name.
pub const MEMBER_SEPARATOR: &str = "!/";

/// The extensions of the archives that games mount, which a walk enters like folders.
pub const PACK_EXTENSIONS: &[&str] = &["pk3", "dpk"];

/// `path` without `.`, and with each `..` taking out the name before it.
///
/// Links are not followed. The current folder comes out as an empty path.
///
/// A member stays in its archive, whatever its name. Only a path that ends in `..`, and so asks for
/// a folder above, can lead out of one.
///
/// ```
/// # use std::path::Path;
/// # use b3dump_io::paths::normalized;
/// assert_eq!(normalized(Path::new("a/./b/../c")), Path::new("a/c"));
/// assert_eq!(normalized(Path::new("a/../../c")), Path::new("../c"));
/// assert_eq!(normalized(Path::new(".")), Path::new(""));
/// assert_eq!(normalized(Path::new("a.pk3!/b/../../c")), Path::new("a.pk3!/c"));
/// assert_eq!(normalized(Path::new("a/b.pk3!/c/../..")), Path::new("a"));
/// ```
pub fn normalized(path: &Path) -> PathBuf {
    if is_normalized(path) {
        return path.to_owned();
    }
    let mut plain = PathBuf::with_capacity(path.as_os_str().len());
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => match plain.components().next_back() {
                // The root is its own parent.
                Some(Component::RootDir) => {}
                Some(Component::Normal(name))
                    if is_archive_root(name.as_encoded_bytes()) && path.file_name().is_some() => {}
                Some(Component::Normal(_)) => {
                    plain.pop();
                }
                // There is no name to take out, so the path leads above where it starts.
                _ => plain.push(part),
            },
            _ => plain.push(part),
        }
    }
    plain
}

/// A quick look that clears most paths: no name is empty or starts with a dot.
pub(crate) fn is_normalized(path: &Path) -> bool {
    let path = bytes(path);
    // Other systems have more separators than one, and prefixes.
    if !cfg!(unix) || path.starts_with(b".") || path.ends_with(b"/") {
        return false;
    }
    // The loop has no early exit, so that it is vectorised.
    let mut is_odd = false;
    for (&byte, &next) in path.iter().zip(path.iter().skip(1)) {
        is_odd |= (byte == b'/') & ((next == b'/') | (next == b'.'));
    }
    !is_odd
}

/// Whether one name of a path stands for the inside of an archive, as `pak0.pk3!` does.
fn is_archive_root(name: &[u8]) -> bool {
    name.strip_suffix(b"!")
        .is_some_and(|archive| is_archive(&from_bytes(archive)))
}

/// A path from bytes, such as a line of a list.
///
/// On systems other than Unix, what isn't UTF-8 is replaced.
pub fn from_bytes(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    let text: OsString = std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec());
    #[cfg(not(unix))]
    let text = OsString::from(String::from_utf8_lossy(bytes).into_owned());
    PathBuf::from(text)
}

/// The bytes of a path. b3dump sorts its output by them.
pub fn bytes(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}

/// `name` in lower case. Most names are so already, and are not copied.
///
/// ```
/// # use b3dump_io::paths::lower_case;
/// assert_eq!(lower_case("Wood.PNG"), "wood.png");
/// assert_eq!(lower_case("Ärmel.png"), "ärmel.png");
/// ```
pub fn lower_case(name: &str) -> Cow<'_, str> {
    // The loop has no early exit, so that it is vectorised.
    let mut may_change = false;
    for byte in name.bytes() {
        may_change |= byte.is_ascii_uppercase() | !byte.is_ascii();
    }
    if may_change {
        Cow::Owned(name.to_lowercase())
    } else {
        Cow::Borrowed(name)
    }
}

/// Whether `path` ends in a dot and `extension`, in any letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// Whether `path` is named like an archive that games mount.
pub fn is_pack(path: &Path) -> bool {
    PACK_EXTENSIONS
        .iter()
        .any(|extension| has_extension(path, extension))
}

/// Whether `path` is named like a pack or a plain zip.
pub(crate) fn is_archive(path: &Path) -> bool {
    is_pack(path) || has_extension(path, "zip")
}

/// The archive and the member's name, if `path` is `ARCHIVE!/NAME` and that archive is a file.
///
/// `ARCHIVE!` gives an empty name.
///
/// ```
/// # use b3dump_io::paths::{join_member, split_member};
/// let folder = tempfile::tempdir()?;
/// let archive = folder.path().join("pak0.pk3");
/// let member = join_member(&archive, b"maps/room.bsp");
/// assert_eq!(split_member(&member), None);
///
/// std::fs::write(&archive, b"")?;
/// assert_eq!(split_member(&member), Some((archive, &b"maps/room.bsp"[..])));
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn split_member(path: &Path) -> Option<(PathBuf, &[u8])> {
    let whole = bytes(path);
    // A folder's own name may end in `!`, so each one is tried until a file comes before it.
    for (position, byte) in whole.iter().enumerate() {
        if *byte != b'!' {
            continue;
        }
        let (archive, rest) = whole.split_at_checked(position)?;
        let name = match rest {
            [b'!'] => &[],
            [b'!', separator, name @ ..] if path::is_separator(char::from(*separator)) => name,
            _ => continue,
        };
        let archive = from_bytes(archive);
        if archive.is_file() {
            return Some((archive, name));
        }
    }
    None
}

/// The path of the member `name` of `archive`.
pub fn join_member(archive: &Path, name: &[u8]) -> PathBuf {
    from_bytes(&[bytes(archive), MEMBER_SEPARATOR.as_bytes(), name].concat())
}

/// Why the system refused, worded to follow a path and a colon: with a small first letter, and
/// without the error's number.
///
/// ```
/// let error = std::io::Error::other("Permission denied (os error 13)");
/// assert_eq!(b3dump_io::paths::reason(&error), "permission denied");
/// ```
pub fn reason(error: &io::Error) -> String {
    let mut text = error.to_string();
    if let Some(number) = text.find(" (os error") {
        text.truncate(number);
    }
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    text
}

/// `folder` as the system takes it, which has no empty path for the current folder.
pub(crate) fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() {
        Path::new(".")
    } else {
        folder
    }
}
