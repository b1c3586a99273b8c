//! What stands in for a file that isn't there.

use std::fmt;

use crate::start::{Start, find};
use crate::text;

const LFS_MAGICS: [&[u8]; 2] = [b"version https://git-lfs", b"version https://hawser"];
const APPLE_DOUBLE_MAGIC: &[u8] = b"\0\x05\x16\x07";
/// How Cygwin, Interix and SMB shares store a link.
const LINK_MAGICS: [&[u8]; 3] = [b"!<symlink>", b"IntxLNK\x01", b"XSym\n"];
const LONGEST_LINK: u64 = 1024;
/// The elements that a page may start with.
const PAGE_ELEMENTS: [&[u8]; 6] = [b"html", b"head", b"body", b"meta", b"h1", b"br"];

/// Something that has a file's name, but not its content.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stub {
    /// No bytes at all.
    Empty,
    /// What Git LFS leaves until the file is pulled.
    LfsPointer,
    /// What git-annex leaves until the file is got.
    AnnexPointer,
    /// HTML, as a failed download leaves.
    WebPage,
    /// The `._NAME` file that macOS writes on other systems' disks.
    ResourceFork,
    /// All the bytes that were looked at are zero. Raw samples without a header may be so too.
    Zeros,
    /// The target of a symbolic link, as Git checks it out on a system without links.
    SymlinkText,
}

impl Stub {
    pub(crate) fn identify(start: &Start<'_>) -> Option<Self> {
        let text = text::trimmed(start.bytes);
        if start.size == 0 {
            Some(Self::Empty)
        } else if LFS_MAGICS.iter().any(|magic| text.starts_with(magic)) {
            Some(Self::LfsPointer)
        } else if is_annex_pointer(start) {
            Some(Self::AnnexPointer)
        } else if start.has(0, APPLE_DOUBLE_MAGIC) {
            Some(Self::ResourceFork)
        } else if is_link(start) {
            Some(Self::SymlinkText)
        } else if is_web_page(text) {
            Some(Self::WebPage)
        } else if !start.bytes.is_empty() && start.bytes.iter().all(|byte| *byte == 0) {
            Some(Self::Zeros)
        } else {
            None
        }
    }
}

fn is_annex_pointer(start: &Start<'_>) -> bool {
    start.has(0, b"/annex/objects/")
        || (is_one_line(start) && find(start.bytes, b".git/annex/objects/").is_some())
}

/// Whether all of the file is one short line, without even a line end.
fn is_one_line(start: &Start<'_>) -> bool {
    start.size <= LONGEST_LINK
        && start.size == start.bytes.len() as u64
        && !start.bytes.iter().any(u8::is_ascii_control)
}

/// A bare name could be any text, so only a path that starts with dots counts.
fn is_link(start: &Start<'_>) -> bool {
    if LINK_MAGICS.iter().any(|magic| start.has(0, magic)) {
        return true;
    }
    (start.has(0, b"../") || start.has(0, b"./")) && is_one_line(start)
}

fn is_web_page(text: &[u8]) -> bool {
    text::root_element(text).is_some_and(|root| PAGE_ELEMENTS.contains(&root.as_slice()))
}

impl fmt::Display for Stub {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Empty => "an empty file",
            Self::LfsPointer => "a Git LFS pointer, not the file itself",
            Self::AnnexPointer => "a git-annex pointer, not the file itself",
            Self::WebPage => "a web page, as a failed download leaves",
            Self::ResourceFork => "a macOS resource fork, not the file itself",
            Self::Zeros => "nothing but zeros at its start, as a crash or a failed copy leaves",
            Self::SymlinkText => "a symbolic link that was stored as text, not the file itself",
        })
    }
}
