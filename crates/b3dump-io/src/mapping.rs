//! A mapping that survives its file being cut.

use std::fs::File;

use b3dump_core::Span;
use memmap2::{Mmap, MmapOptions};

#[cfg(unix)]
use crate::signals::bus::{Guard, is_guarded};

#[derive(Debug)]
pub(crate) struct Mapping {
    /// It comes first, so that it is dropped before the addresses can be used again.
    #[cfg(unix)]
    guard: Guard,
    map: Mmap,
}

impl Mapping {
    /// `None` if `part` is empty, or can't be mapped and guarded.
    pub(crate) fn new(file: &File, part: Span) -> Option<Self> {
        if part.length == 0 {
            return None;
        }
        let mut options = MmapOptions::new();
        options.offset(part.offset as u64).len(part.length);
        // SAFETY: another process may change the file under the mapping, which no program can rule
        // out. Readers take the bytes as plain numbers and check every access, a cut is caught by
        // the guard (Windows refuses to cut a mapped file), and `Contents::has_changed` tells the
        // caller to drop the results.
        let map = unsafe { options.map(file) }.ok()?;
        Some(Self {
            #[cfg(unix)]
            guard: Guard::over(&map)?,
            map,
        })
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.map
    }

    /// Whether a read went past where the file was cut, and got zeros.
    pub(crate) fn lost_pages(&self) -> bool {
        #[cfg(unix)]
        return self.guard.was_hit();
        #[cfg(not(unix))]
        false
    }
}

/// Gives the pages of a file that is mapped whole back to the system, which brings them in again
/// when they are next read. Any other bytes are left alone.
pub fn release_pages(bytes: &[u8]) {
    #[cfg(unix)]
    if !bytes.is_empty() && is_guarded(bytes) {
        let start = bytes.as_ptr().cast_mut().cast();
        // SAFETY: the bytes lie in one of our read-only mappings of a file, which the borrow keeps
        // alive, so they read the same afterwards. The call fails if they don't start a page.
        unsafe { libc::madvise(start, bytes.len(), libc::MADV_DONTNEED) };
    }
    #[cfg(not(unix))]
    let _ = bytes;
}
