//! Walking a large stream on several threads.
//!
//! Each header tells only where the next one is, so no thread can know where an ID starts in the
//! middle of a file. But it can guess:
//!
//! 1. The stream is cut into equal segments. Each looks for the first bytes that could be the
//!    header of an ID, and walks from there to the first ID of the next segment.
//! 2. One thread then goes through the file from its start. When it arrives exactly where a segment
//!    began, that guess was right: it takes the segment's result, and jumps to where that stopped.
//!    What no right guess covers, it walks itself.
//!
//! ```text
//! stream     |    segment 0    |    segment 1    |    segment 2    |
//! guesses     ──────────────────► ─────────────────►  x──►
//! in order    take                take              ───────────────►
//! ```
//!
//! A guess can be wrong, as when a packed library holds the headers of another .blend. That costs
//! time, but the result is the same.

use b3dump_core::parallel;

use super::run::{Allowance, Run, Stop};
use super::tally::Tally;
use super::visitor::{Context, Visitor};
use crate::container::{End, Extent, Fault, Header, Stream, Window};
use crate::sdna::Sdna;

/// Not tied to the number of threads, so that the result isn't either.
const SEGMENT_SIZE: usize = 24 << 20;
/// How far into a segment its first ID is looked for.
const SEARCH_LENGTH: usize = 1 << 20;
/// How much of that is asked of the stream at a time.
const SEARCH_STEP: usize = 64 << 10;
/// A guess doesn't go through groups larger than this, so that a wrong one stays cheap.
const LARGEST_GUESSED_GROUP: usize = 8 << 20;

/// A walk through the whole stream.
pub(super) struct Pass<V> {
    pub(super) tally: Tally<V>,
    pub(super) end: End,
    pub(super) stream: Extent,
}

/// A walk from a place that was guessed.
struct Guess<V> {
    start: usize,
    tally: Tally<V>,
    stop: Stop,
}

pub(super) fn walk<V: Visitor>(stream: &impl Stream, context: &Context<'_, V::Plan>) -> Pass<V> {
    let mut tally = Tally::new(context);
    if !context.header.is_whole() {
        return Pass {
            tally,
            end: End::CutInFileHeader,
            stream: stream.window(0).finish(),
        };
    }

    let mut guesses = guess_all(stream, context).into_iter().peekable();
    let mut offset = context.header.length();
    loop {
        // A guess that the walk has passed without meeting it was wrong.
        while guesses.next_if(|guess| guess.start < offset).is_some() {}

        let mut window = stream.window(offset);
        let stop = match guesses.next_if(|guess| guess.start == offset) {
            Some(guess) => {
                tally.append(guess.tally);
                guess.stop
            }
            None => {
                let run = Run {
                    start: offset,
                    until: guesses.peek().map_or(usize::MAX, |guess| guess.start),
                    allowance: None,
                };
                run.walk(stream, &mut window, context, &mut tally)
            }
        };
        match stop {
            Stop::Paused(next) => offset = next,
            Stop::Ended(end) => {
                let stream = window.finish();
                return Pass { tally, end, stream };
            }
            Stop::OutOfMemory(start) => {
                let end = End::CutInHeader { start };
                let stream = Extent {
                    length: start,
                    fault: Some(Fault::OutOfMemory),
                };
                return Pass { tally, end, stream };
            }
        }
    }
}

/// The guesses in the order of the stream. There are none if it is small or can't seek.
fn guess_all<V: Visitor>(stream: &impl Stream, context: &Context<'_, V::Plan>) -> Vec<Guess<V>> {
    let length = stream.seekable_length().unwrap_or(0);
    let count = length / SEGMENT_SIZE;
    // Without the SDNA, an ID's header can't be told from other bytes.
    if count < 2 || context.sdna.is_none() {
        return Vec::new();
    }
    // Threads finish together more often on an even number.
    let count = count.next_multiple_of(2);
    let size = length.div_ceil(count);
    let allowance = Allowance {
        largest_group: LARGEST_GUESSED_GROUP,
        memory: context.limit.amount() / count,
    };
    let guesses = parallel::map(0..count, |index| {
        let segment = Run {
            start: index * size,
            until: (index + 1) * size,
            allowance: Some(allowance),
        };
        guess(stream, context, segment)
    });
    guesses.into_iter().flatten().collect()
}

/// Moves the start of `run` to its first ID, and walks it.
fn guess<V: Visitor>(
    stream: &impl Stream,
    context: &Context<'_, V::Plan>,
    mut run: Run,
) -> Option<Guess<V>> {
    let mut window = stream.window(run.start);
    run.start = if run.start == 0 {
        context.header.length()
    } else {
        find_id(&mut window, context.header, context.sdna?, run.start)?
    };
    let mut tally = Tally::new(context);
    let stop = run.walk(stream, &mut window, context, &mut tally);
    Some(Guess {
        start: run.start,
        tally,
        stop,
    })
}

/// The first place from `from` that looks like the header of an ID.
fn find_id(window: &mut impl Window, header: Header, sdna: &Sdna, from: usize) -> Option<usize> {
    let header_size = header.block_header_size();
    for base in (from..from + SEARCH_LENGTH).step_by(SEARCH_STEP) {
        let bytes = window.fill(base, base + SEARCH_STEP + header_size);
        // From 3.0 blocks are not aligned, so every offset is tried.
        for (offset, candidate) in bytes.windows(header_size).take(SEARCH_STEP).enumerate() {
            if starts_with_id_code(candidate) && is_id(header, sdna, candidate, base + offset) {
                return Some(base + offset);
            }
        }
    }
    None
}

/// Two capitals beside two zeros, in either byte order. This cheap test rules out nearly all.
#[inline]
fn starts_with_id_code(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [b'A'..=b'Z', b'A'..=b'Z', 0, 0, ..] | [0, 0, b'A'..=b'Z', b'A'..=b'Z', ..]
    )
}

/// Whether `bytes` read as a block with a known code and one struct of just the right length.
fn is_id(header: Header, sdna: &Sdna, bytes: &[u8], start: usize) -> bool {
    let Ok(block) = header.next_block(bytes, start) else {
        return false;
    };
    let Some(layout) = sdna.structs().get(block.sdna as usize) else {
        return false;
    };
    block.count == 1 && block.code.kind().is_some() && layout.size() == block.data.length
}
