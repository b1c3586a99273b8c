//! Memory that one thread uses for file after file.

use std::cell::RefCell;
use std::io;

use b3dump_core::memory::{self, OutOfMemory};

/// A larger buffer is given back to the system.
const LARGEST_KEPT: usize = 16 << 20;
/// A member takes two: one for its packed bytes and one for its own.
const MOST_KEPT: usize = 2;

thread_local! {
    static SPARE: RefCell<Vec<Vec<u8>>> = const { RefCell::new(Vec::new()) };
}

/// Bytes that are filled in from the front. When it is dropped, its memory is kept for the next.
#[derive(Debug)]
pub(crate) struct Buffer {
    /// It never gets shorter, so that nothing is zeroed twice.
    storage: Vec<u8>,
    /// How much of `storage` is filled. The rest is left over from earlier files.
    length: usize,
}

impl Buffer {
    pub(crate) fn new() -> Self {
        Self {
            storage: SPARE.with_borrow_mut(Vec::pop).unwrap_or_default(),
            length: 0,
        }
    }

    pub(crate) fn filled(&self) -> &[u8] {
        self.storage.get(..self.length).unwrap_or_default()
    }

    /// Room for `more` bytes after the filled ones.
    pub(crate) fn room(&mut self, more: usize) -> io::Result<&mut [u8]> {
        let end = self.length.saturating_add(more);
        if end > self.storage.len() {
            let added = end - self.storage.len();
            let is_granted = self.storage.try_reserve_exact(added).is_ok();
            if !is_granted || (end > LARGEST_KEPT && !memory::has_room(0)) {
                let refusal = OutOfMemory::new(added, "the contents of a file");
                return Err(io::Error::new(io::ErrorKind::OutOfMemory, refusal));
            }
            self.storage.resize(end, 0);
        }
        Ok(self.storage.get_mut(self.length..end).unwrap_or_default())
    }

    /// Counts the first `filled` bytes of the room as filled.
    pub(crate) fn advance(&mut self, filled: usize) {
        self.length += filled;
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        let storage = std::mem::take(&mut self.storage);
        // The thread may be ending, and then there is nobody to keep it for.
        _ = SPARE.try_with(|spare| {
            if storage.capacity() <= LARGEST_KEPT && spare.borrow().len() < MOST_KEPT {
                spare.borrow_mut().push(storage);
            }
        });
    }
}
