//! Running out of memory as the failure of one file, and not of the process.
//!
//! Rust aborts when an allocation fails. So code whose memory follows a file's size asks here first.
//! If the system refuses, the stack is unwound to the nearest [`guard`], which frees what the file
//! took. That keeps a `Result` out of every function that makes a list. No panic hook is run.
//!
//! ```
//! use b3dump_core::memory;
//!
//! let refused = memory::guard(|| memory::with_capacity::<u8>(usize::MAX / 2, "a list"));
//! assert!(refused.is_err());
//! ```

use std::cell::Cell;
use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::{fmt, hint};

use crate::units::grouped;

/// Small requests are added up, and the system is asked once for each of this many bytes.
const BYTES_BETWEEN_PROBES: usize = 1 << 20;
/// What must stay free for the allocations that don't ask, on this thread and on the others.
const HEADROOM: usize = 8 << 20;

/// The bytes of all [`Room`]s.
static PROMISED: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static TAKEN_SINCE_PROBE: Cell<usize> = const { Cell::new(0) };
}

/// Memory that the system refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory {
    bytes: usize,
    purpose: &'static str,
}

impl OutOfMemory {
    /// `purpose` follows the word "for", as "the pixels of an image" does.
    pub const fn new(bytes: usize, purpose: &'static str) -> Self {
        Self { bytes, purpose }
    }

    #[cold]
    fn unwind(self) -> ! {
        panic::resume_unwind(Box::new(self))
    }
}

impl fmt::Display for OutOfMemory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "over the memory limit of this process: no room for {} more bytes for {}",
            grouped(self.bytes),
            self.purpose
        )
    }
}

impl std::error::Error for OutOfMemory {}

/// Runs the work on one file. A panic passes through.
pub fn guard<T>(work: impl FnOnce() -> T) -> Result<T, OutOfMemory> {
    // A small file never gets as far as a probe, so it isn't blamed for what a large one holds.
    TAKEN_SINCE_PROBE.set(0);
    match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(value) => Ok(value),
        Err(payload) => match payload.downcast::<OutOfMemory>() {
            Ok(refusal) => Err(*refusal),
            Err(other) => panic::resume_unwind(other),
        },
    }
}

/// Unwinds unless about `bytes` can be had. For code that takes them at once, in a way of its own.
#[inline]
pub fn claim(bytes: usize, purpose: &'static str) {
    if is_probe_due(bytes) && !has_room(bytes) {
        OutOfMemory::new(bytes, purpose).unwind();
    }
}

/// Memory that a piece of work is still going to take. While it lives, no other is promised the same.
#[derive(Debug, Default)]
#[must_use = "the promise ends when this is dropped"]
pub struct Room(usize);

/// Like [`claim`], for work that takes the bytes bit by bit, while other threads do the like.
pub fn room(bytes: usize, purpose: &'static str) -> Room {
    if bytes < BYTES_BETWEEN_PROBES {
        claim(bytes, purpose);
        return Room::default();
    }
    let promised_to_others = PROMISED.fetch_add(bytes, Relaxed);
    let room = Room(bytes);
    if !has_room(bytes.saturating_add(promised_to_others)) {
        OutOfMemory::new(bytes, purpose).unwind();
    }
    room
}

impl Drop for Room {
    fn drop(&mut self) {
        if self.0 > 0 {
            PROMISED.fetch_sub(self.0, Relaxed);
        }
    }
}

/// Like [`Vec::reserve`], but it unwinds if there is no room.
#[inline]
pub fn reserve<T>(list: &mut Vec<T>, more: usize, purpose: &'static str) {
    if list.capacity() - list.len() < more {
        grow(list, more, purpose);
    }
}

/// Like [`Vec::push`], but it unwinds if there is no room.
#[inline]
pub fn push<T>(list: &mut Vec<T>, item: T, purpose: &'static str) {
    reserve(list, 1, purpose);
    list.push(item);
}

/// Makes room for one more entry of `map`, and unwinds if there is none.
#[inline]
pub fn reserve_entry<K: Hash + Eq, V, S: BuildHasher>(
    map: &mut HashMap<K, V, S>,
    purpose: &'static str,
) {
    if map.len() == map.capacity() {
        let added = map.len().saturating_mul(size_of::<(K, V)>());
        check_growth(map.try_reserve(1).is_ok(), added, purpose);
    }
}

/// Like [`Vec::with_capacity`], but it unwinds if there is no room.
pub fn with_capacity<T>(capacity: usize, purpose: &'static str) -> Vec<T> {
    claim(capacity.saturating_mul(size_of::<T>()), purpose);
    Vec::with_capacity(capacity)
}

/// Like `vec![item; count]`, but it unwinds if there is no room.
pub fn filled<T: Clone>(item: T, count: usize, purpose: &'static str) -> Vec<T> {
    claim(count.saturating_mul(size_of::<T>()), purpose);
    vec![item; count]
}

/// Like `to_vec`, but it unwinds if there is no room.
pub fn copy(bytes: &[u8], purpose: &'static str) -> Vec<u8> {
    claim(bytes.len(), purpose);
    bytes.to_vec()
}

/// Like [`Iterator::collect`], but it unwinds if there is no room.
pub fn collect<T>(items: impl Iterator<Item = T>, purpose: &'static str) -> Vec<T> {
    let mut list = with_capacity(items.size_hint().0, purpose);
    for item in items {
        push(&mut list, item, purpose);
    }
    list
}

/// Whether `bytes` can be had now, with some left over.
pub fn has_room(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve(bytes.saturating_add(HEADROOM)).is_ok();
    // The compiler may drop an allocation that nothing uses. And glibc, once it has freed a large
    // block, keeps later ones of that size to itself, so the block is made small first.
    hint::black_box(&mut probe).shrink_to(1);
    is_granted
}

#[cold]
fn grow<T>(list: &mut Vec<T>, more: usize, purpose: &'static str) {
    let before = list.capacity();
    let is_granted = list.try_reserve(more).is_ok();
    // A list at least doubles.
    let added = more.max(before).saturating_mul(size_of::<T>());
    check_growth(is_granted, added, purpose);
}

/// Unwinds if a list or a map was refused `added` more bytes, or has left too little for the rest.
fn check_growth(is_granted: bool, added: usize, purpose: &'static str) {
    if !is_granted || (is_probe_due(added) && !has_room(0)) {
        OutOfMemory::new(added, purpose).unwind();
    }
}

#[inline]
fn is_probe_due(bytes: usize) -> bool {
    let taken = TAKEN_SINCE_PROBE.get().saturating_add(bytes);
    let is_due = taken >= BYTES_BETWEEN_PROBES;
    TAKEN_SINCE_PROBE.set(if is_due { 0 } else { taken });
    is_due
}
