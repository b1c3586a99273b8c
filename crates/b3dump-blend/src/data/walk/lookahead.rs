//! Asking the processor for bytes before the walk gets to them.
//!
//! Each header tells where the next one is, so left to itself the walk waits for memory once for
//! every block. Fetching all bytes in order, even those that nobody reads, takes less time.

use std::hint::black_box;

use b3dump_core::Span;
use multiversion::multiversion;
use multiversion::target::match_target;

/// How far past the next header the bytes are asked for.
const DISTANCE: usize = 8 << 10;
/// A longer block may never be read, and the processor sees by itself if it is.
const LONGEST_FETCHED: usize = 32 << 10;
/// How many bytes may have been asked for, and not have arrived.
const MOST_AWAITED: usize = 4 << 10;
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
            let wanted = Span::between(from, self.reach);
            let earlier = Span::new(from.saturating_sub(MOST_AWAITED), wanted.length);
            prefetch(wanted.slice(self.stream), earlier.slice(self.stream));
        }
    }
}

/// A processor drops the requests that come faster than memory answers. So before each line that is
/// `wanted`, one that was asked for `earlier` is read, which waits until that has arrived.
#[multiversion(targets("x86_64+avx2"))]
fn prefetch(wanted: &[u8], earlier: &[u8]) {
    let (wanted, _) = wanted.as_chunks::<CACHE_LINE>();
    let (earlier, _) = earlier.as_chunks::<CACHE_LINE>();
    for ([next, ..], [due, ..]) in wanted.iter().zip(earlier) {
        match_target! {
            "x86_64+avx2" => {
                use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
                black_box(*due);
                _mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(next).cast());
            }
            // Reads that don't depend on each other overlap too, which is nearly as good.
            _ => {
                black_box([*due, *next]);
            }
        };
    }
}
