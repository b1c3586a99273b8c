//! Visiting a group that is too large to hold, such as a mesh with a block for each of millions of
//! vertices.
//!
//! 1. A [`Sieve`] passes over the group. It leaves out the small blocks that the visitor ignores,
//!    and of a compressed stream it also leaves out the bytes of large blocks.
//! 2. A new visitor is shown what is left. Whatever it asks for in vain is noted.
//! 3. If it missed nothing, it saw what it would have seen of the whole group, and its result
//!    counts. Otherwise it is thrown away, what it missed is fetched, and another one tries.
//!
//! A mesh takes two tries: the first shows which arrays the checks read.

use b3dump_core::Span;

use super::sieve::{Refusal, Setting, Sieve, Sifted};
use super::tally::Tally;
use super::visitor::{Context, Visitor};
use crate::container::{Block, Stream, Window};
use crate::data::left_out::Wanted;

/// A group is huge if it is longer than this.
pub(super) const HUGE: usize = 32 << 20;
/// Each try may get only one pointer further. After this many, no block is left out.
const TRIES_FOR_BLOCKS: usize = 3;
/// After this many, no bytes are left out either, so nothing can be missed.
const TRIES_FOR_BYTES: usize = 6;
/// How often a stream that can't seek is unpacked from its start to get back to a group. Then
/// nothing more is left out, so that the time stays linear.
const MOST_REWINDS: usize = 8;

/// Opens a window at an offset.
type Opener<'stream> = Box<dyn Fn(usize) -> Box<dyn Window + 'stream> + 'stream>;

/// Reads the huge groups of one run.
pub(super) struct HugeGroups<'stream> {
    at_hand: Option<&'stream [u8]>,
    can_seek: bool,
    open: Opener<'stream>,
    /// It follows the walk's window, to read again what that has passed.
    second_window: Option<Box<dyn Window + 'stream>>,
    /// How far the second window has come.
    reach: usize,
    rewinds: usize,
}

impl<'stream> HugeGroups<'stream> {
    pub(super) fn new(stream: &'stream impl Stream) -> Self {
        Self {
            at_hand: stream.at_hand(),
            can_seek: stream.seekable_length().is_some(),
            open: Box::new(|from| Box::new(stream.window(from))),
            second_window: None,
            reach: 0,
            rewinds: 0,
        }
    }

    /// Adds the group at `start` to `tally`, and moves `window` past it.
    #[cold]
    pub(super) fn visit<V: Visitor>(
        &mut self,
        window: &mut dyn Window,
        start: usize,
        context: &Context<'_, V::Plan>,
        tally: &mut Tally<V>,
    ) -> Result<Sifted, Refusal> {
        let setting = Setting {
            header: context.header,
            sdna: context.sdna,
            is_at_hand: self.at_hand.is_some(),
            ignores: &|block: &Block| V::ignores(&context.plan, context.sdna, block),
            release: &|| context.release_all_pages(),
        };
        let most_blocks = tally.room_for_blocks(context.limit.amount());
        let keeps_all = self.rewinds >= MOST_REWINDS;
        let mut wanted = Wanted {
            all: keeps_all,
            ..Wanted::default()
        };
        let mut sifted =
            Sieve::new(&setting, &wanted, keeps_all).sift(window, start, most_blocks)?;

        for tries in 1.. {
            let span = sifted.span;
            let bytes = span.slice(self.at_hand.unwrap_or_default());
            let scope = context.scope(&sifted.group, start, bytes);
            let mut trial = tally.following(context);
            trial.add(context, scope, span, sifted.block_count);

            let left_out = sifted.group.left_out.as_mut();
            let missed = left_out.map(|blocks| blocks.take_missed());
            let missed = missed.unwrap_or_default();
            let is_last = tries >= TRIES_FOR_BYTES;
            if missed.is_empty() {
                if !self.fetch_missed_bytes(&setting, &mut sifted)? {
                    tally.append(trial);
                    break;
                }
                if !is_last {
                    continue;
                }
            }

            wanted.add(missed);
            wanted.all |= tries >= TRIES_FOR_BLOCKS;
            // The old pass goes before the new one is made, so that only one is in memory.
            drop(sifted);
            let window = self.window_over(span);
            sifted = Sieve::new(&setting, &wanted, is_last).sift(window, start, most_blocks)?;
            check_same_end(sifted.span.end(), span)?;
        }
        context.release_all_pages();
        Ok(sifted)
    }

    /// Tells whether any were missed.
    fn fetch_missed_bytes(
        &mut self,
        setting: &Setting<'_>,
        sifted: &mut Sifted,
    ) -> Result<bool, Refusal> {
        let Some(pieces) = &mut sifted.group.pieces else {
            return Ok(false);
        };
        let end = pieces.end;
        let missed = pieces.take_missed();
        let has_missed = !missed.is_empty();
        for piece in missed {
            let span = Span::between(piece.span.offset, piece.span.end().min(end));
            piece.bytes.clear();
            piece.bytes.try_reserve_exact(span.length)?;
            let window = self.window_over(span);
            let reached = setting.read(window, span, Some(&mut piece.bytes))?;
            check_same_end(reached, span)?;
            piece.span = span;
        }
        Ok(has_missed)
    }

    /// The second window, ready to move through `span`.
    fn window_over(&mut self, span: Span) -> &mut dyn Window {
        let must_rewind = !self.can_seek && span.offset < self.reach;
        self.rewinds += usize::from(must_rewind);
        if self.can_seek || must_rewind {
            self.second_window = None;
        }
        self.reach = span.end();
        let open = || (self.open)(span.offset);
        self.second_window.get_or_insert_with(open).as_mut()
    }
}

/// A second reading of `span` ends sooner than the first only if its window got no memory.
const fn check_same_end(reached: usize, span: Span) -> Result<(), Refusal> {
    if reached < span.end() {
        return Err(Refusal::OutOfMemory);
    }
    Ok(())
}
