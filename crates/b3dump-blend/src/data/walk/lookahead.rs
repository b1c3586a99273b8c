//! Asking the processor for bytes before the walk gets to them.
//!
//! Each header tells where the next one is, so left to itself the walk waits for memory once for
//! every block. Fetching all bytes in order, even those that nobody reads, takes less time.

use b3dump_core::Span;
use multiversion::multiversion;
use multiversion::target::match_target;

/// How far past the next header the bytes are asked for.
const DISTANCE: usize = 8 << 10;
/// A longer block may never be read, and the processor sees by itself if it is.
const LONGEST_FETCHED: usize = 32 << 10;
const CACHE_LINE: usize = 64;

pub(super) struct Lookahead<'stream> {
    /// Empty if the stream is unpacked as it is read, which leaves it in the cache anyway.
    stream: &'stream [u8],
    /// Where the bytes end that were asked for.
    reach: usize,
}

impl<'stream> Lookahead<'stream> {
    pub(super) const fn new(stream: &'stream [u8]) -> Self {
        Self { stream, reach: 0 }
    }

    /// Call with the data of each block.
    #[inline]
    pub(super) fn pass(&mut self, data: Span) {
        let until = data.end().saturating_add(DISTANCE);
        if data.length <= LONGEST_FETCHED && until > self.reach {
            let from = self.reach.max(data.offset);
            self.reach = until.next_multiple_of(CACHE_LINE);
            prefetch(Span::between(from, self.reach).slice(self.stream));
        }
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn prefetch(bytes: &[u8]) {
    let (lines, _) = bytes.as_chunks::<CACHE_LINE>();
    for [first, ..] in lines {
        match_target! {
            "x86_64+avx2" => {
                use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
                _mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(first).cast());
            }
            // Reads that don't depend on each other overlap too, which is nearly as good.
            _ => {
                std::hint::black_box(*first);
            }
        };
    }
}
