//! The blocks that the walk leaves out of a huge group, and which of them were missed.

use std::sync::{Mutex, PoisonError};

use foldhash::HashSet;

/// With more addresses missed than this, they are not worth listing.
const MOST_LISTED: usize = 1 << 12;

/// Of a block that is left out, only the address is kept.
#[derive(Debug, Default)]
pub(super) struct LeftOut {
    /// Sorted, once all are in.
    pub(super) addresses: Vec<u64>,
    /// The SDNA index of each struct that they are of.
    pub(super) structs: Vec<u32>,
    missed: Mutex<Wanted>,
}

/// The blocks that must not be left out.
#[derive(Debug, Default)]
pub(super) struct Wanted {
    pub(super) addresses: HashSet<u64>,
    pub(super) all: bool,
}

impl Wanted {
    pub(super) fn is_empty(&self) -> bool {
        !self.all && self.addresses.is_empty()
    }

    pub(super) fn add(&mut self, other: Self) {
        self.all |= other.all;
        self.addresses.extend(other.addresses);
    }
}

impl LeftOut {
    pub(super) fn has(&self, address: u64) -> bool {
        self.addresses.binary_search(&address).is_ok()
    }

    /// Notes that the block at `address` is needed, if it is one of these.
    #[cold]
    pub(super) fn miss(&self, address: u64) {
        if self.has(address)
            && let Ok(mut missed) = self.missed.lock()
            && !missed.all
        {
            missed.addresses.insert(address);
            missed.all = missed.addresses.len() > MOST_LISTED;
        }
    }

    /// Notes that every block is needed.
    #[cold]
    pub(super) fn miss_all(&self) {
        if let Ok(mut missed) = self.missed.lock() {
            missed.all = true;
        }
    }

    /// What was missed since the last call.
    pub(super) fn take_missed(&mut self) -> Wanted {
        let missed = self.missed.get_mut();
        std::mem::take(missed.unwrap_or_else(PoisonError::into_inner))
    }
}
