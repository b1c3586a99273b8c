//! Following the chain of block headers through part of a stream.

use b3dump_core::parallel::PART_SIZE;
use b3dump_core::{Span, memory};

use super::huge::{HUGE, HugeGroups};
use super::lookahead::Lookahead;
use super::sieve::Refusal;
use super::tally::Tally;
use super::visitor::{Context, Visitor};
use crate::container::{End, Header, Stream, Window};
use crate::data::group::Group;
use crate::data::pages::release_pages;

/// A stretch of the stream to walk.
pub(super) struct Run {
    pub(super) start: usize,
    /// Groups that start here or later are left to the next run.
    pub(super) until: usize,
    /// For a run whose start is a guess: what it may spend before it gives up.
    pub(super) allowance: Option<Allowance>,
}

/// What a run may spend, in bytes.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub(super) largest_group: usize,
    pub(super) memory: usize,
}

/// Where a run stopped.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    /// Before the group that starts here.
    Paused(usize),
    Ended(End),
    /// The system had no memory for the group that starts here.
    OutOfMemory(usize),
}

/// How far the blocks of a group were read.
enum Gathered {
    /// All of them. The chain may have ended there too.
    Whole {
        until: usize,
        end: Option<End>,
    },
    TooLong,
    TooManyBlocks,
}

/// Reads the headers of one group after another.
struct Gatherer<'stream> {
    header: Header,
    longest_group: usize,
    lookahead: Lookahead<'stream>,
    group: Group,
}

impl Run {
    /// Adds each group of the stretch to `tally`. `window` is one on `stream`.
    pub(super) fn walk<V: Visitor>(
        &self,
        stream: &impl Stream,
        window: &mut impl Window,
        context: &Context<'_, V::Plan>,
        tally: &mut Tally<V>,
    ) -> Stop {
        // A stream that is browsed as it is unpacked must show here that each group fits a window.
        let needs_whole_groups = context.keeps_index && stream.at_hand().is_none();
        let allowance = self.allowance.unwrap_or(Allowance {
            largest_group: if needs_whole_groups { usize::MAX } else { HUGE },
            memory: context.limit.amount(),
        });
        let mut gatherer = Gatherer {
            header: context.header,
            longest_group: allowance.largest_group,
            lookahead: Lookahead::new(stream.at_hand().unwrap_or_default()),
            group: Group::default(),
        };
        let mut huge_groups = HugeGroups::new(stream);
        let mut offset = self.start;
        let mut released = offset;
        while offset < self.until {
            let start = offset;
            let most_blocks = tally.room_for_blocks(allowance.memory);
            let end = match gatherer.gather(window, start, most_blocks) {
                Gathered::Whole { until, end } => {
                    offset = until;
                    let group = &gatherer.group;
                    let bytes = Span::new(0, until - start).slice(window.fill(start, start));
                    let scope = context.scope(group, start, bytes);
                    let span = Span::new(start, bytes.len());
                    tally.add(context, scope, span, group.blocks.len());
                    end
                }
                Gathered::TooLong if self.allowance.is_none() => {
                    // The blocks so far may be a million, and are read again.
                    gatherer.group = Group::default();
                    match huge_groups.visit(window, start, context, tally) {
                        Ok(sifted) => {
                            offset = sifted.span.end();
                            sifted.end
                        }
                        Err(Refusal::TooManyBlocks) => return self.give_up(start, context),
                        Err(Refusal::OutOfMemory) => return Stop::OutOfMemory(start),
                    }
                }
                Gathered::TooLong | Gathered::TooManyBlocks => return self.give_up(start, context),
            };
            if offset - released >= PART_SIZE || offset >= self.until {
                let passed = Span::between(released, offset);
                release_pages(context.options, context.stored, passed);
                released = offset;
            }
            if let Some(end) = end {
                return Stop::Ended(end);
            }
        }
        Stop::Paused(offset)
    }

    /// The group at `start` is more than this run may take on.
    #[cold]
    fn give_up<Plan>(&self, start: usize, context: &Context<'_, Plan>) -> Stop {
        // A guess leaves the group to the run that comes in order, which has the whole limit.
        if self.allowance.is_some() {
            return Stop::Paused(start);
        }
        Stop::Ended(End::Limit {
            start,
            limit: context.limit,
        })
    }
}

impl Gatherer<'_> {
    /// Fills in the group at `start`. This is the hottest loop of an audit.
    #[inline]
    fn gather(&mut self, window: &mut impl Window, start: usize, most_blocks: usize) -> Gathered {
        let header = self.header;
        let group = &mut self.group;
        group.clear();
        let mut offset = start;
        // Only the header after a group shows that it is complete.
        let end = loop {
            if group.blocks.len() >= most_blocks {
                return Gathered::TooManyBlocks;
            }
            if offset - start > self.longest_group {
                return Gathered::TooLong;
            }
            // The window stays at the group's start, as the visitor needs all of it.
            let bytes = window.fill(start, offset.saturating_add(header.block_header_size()));
            let Some(rest) = bytes.get(offset - start..) else {
                break Some(group.overrun(header, start));
            };
            match header.next_block(rest, offset) {
                Ok(block) if group.blocks.is_empty() || block.code.continues_group() => {
                    memory::push(&mut group.blocks, block, "the blocks of an ID");
                    offset = block.data.end();
                    self.lookahead.pass(block.data);
                }
                Ok(_) => break None,
                Err(end) => break Some(end),
            }
        };
        group.index_addresses();
        Gathered::Whole { until: offset, end }
    }
}
