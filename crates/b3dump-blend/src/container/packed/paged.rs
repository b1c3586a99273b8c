//! An unpacked stream that the caller keeps outside memory, and of which little stays resident.
//!
//! A page that is given back comes again when it is read, so nobody has to say when they are done
//! with one. The stream is cut into zones, and once enough of those have been looked into, all its
//! pages go.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use b3dump_core::{Span, Spilled};

use crate::container::pages::Pages;
use crate::container::stretch::Stretch;

const ZONE: usize = 1 << 20;
const MOST_RESIDENT: usize = 12 << 20;

#[derive(Debug)]
pub(crate) struct Paged {
    spilled: Spilled,
    pages: Pages,
    /// For each zone, whether it counts in `resident`.
    counted: Vec<AtomicBool>,
    /// About how many bytes have been looked at since the pages last went.
    resident: AtomicUsize,
}

impl Paged {
    pub(super) fn new(spilled: Spilled, pages: Pages) -> Self {
        let mut counted = Vec::new();
        counted.resize_with(spilled.bytes().len() / ZONE + 1, AtomicBool::default);
        Self {
            spilled,
            pages,
            counted,
            resident: AtomicUsize::new(0),
        }
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        self.spilled.bytes()
    }

    /// The whole stream, of which `span` is about to be read.
    pub(crate) fn around(&self, span: Span) -> Stretch<'_> {
        // A large ID may start in the zone of the one before it, but it ends in another.
        if let Some(is_counted) = self.counted.get(span.end() / ZONE)
            && !is_counted.load(Relaxed)
        {
            // One huge ID must not cost all pages each time that a pointer leads out of it.
            let cost = span.length.clamp(ZONE, MOST_RESIDENT / 2);
            if self.resident.fetch_add(cost, Relaxed) + cost > MOST_RESIDENT {
                self.release();
                self.resident.store(cost, Relaxed);
            }
            is_counted.store(true, Relaxed);
        }
        Stretch::whole(self.bytes())
    }

    fn release(&self) {
        self.pages.release_all(self.bytes());
        for is_counted in &self.counted {
            is_counted.store(false, Relaxed);
        }
    }
}
