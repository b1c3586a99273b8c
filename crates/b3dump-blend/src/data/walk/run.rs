//! Following the chain of block headers through part of a stream.

use b3dump_core::Span;
use b3dump_core::parallel::PART_SIZE;

use super::tally::{BLOCK_COST, Tally};
use super::visitor::{Context, Visitor};
use crate::container::{End, Header, Window};
use crate::data::group::Group;
use crate::data::pages::release_pages;
use crate::data::scope::Scope;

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
}

impl Run {
    /// Adds each group of the stretch to `tally`. This is the hottest loop of an audit.
    pub(super) fn walk<V: Visitor>(
        &self,
        window: &mut impl Window,
        context: &Context<'_, V::Plan>,
        tally: &mut Tally<V>,
    ) -> Stop {
        let header = context.header;
        let allowance = self.allowance.unwrap_or(Allowance {
            largest_group: usize::MAX,
            memory: context.limit.amount(),
        });
        let mut group = Group::default();
        let mut offset = self.start;
        let mut released = offset;
        while offset < self.until {
            let start = offset;
            let most_blocks = allowance.memory.saturating_sub(tally.memory.used) / BLOCK_COST;
            group.clear();

            // Only the header after a group shows that it is complete.
            let end = loop {
                if offset - start > allowance.largest_group || group.blocks.len() >= most_blocks {
                    return self.give_up(start, context);
                }
                // The window stays at the group's start, as the visitor needs all of it.
                let bytes = window.fill(start, offset.saturating_add(header.block_header_size()));
                let Some(rest) = bytes.get(offset - start..) else {
                    break Some(overrun(&mut group, header, start));
                };
                match header.next_block(rest, offset) {
                    Ok(block) if group.blocks.is_empty() || block.code.continues_group() => {
                        group.blocks.push(block);
                        offset = block.data.end();
                    }
                    Ok(_) => break None,
                    Err(end) => break Some(end),
                }
            };

            group.sort_addresses();
            let scope = Scope {
                header,
                sdna: context.sdna,
                encoding: context.options.encoding,
                bytes: Span::new(0, offset - start).slice(window.fill(start, start)),
                base: start,
                group: &group,
                file: None,
            };
            tally.add(context, scope);
            if offset - released >= PART_SIZE || offset >= self.until {
                release_pages(
                    context.options,
                    context.stored,
                    Span::between(released, offset),
                );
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

/// The last block runs past the end. Garbage that was taken for a header is dropped again.
#[cold]
fn overrun(group: &mut Group, header: Header, start: usize) -> End {
    if let Some(garbage) = group.blocks.pop_if(|last| !last.code.is_plausible()) {
        return End::NoHeader {
            start: header.start_of(&garbage),
            is_zeros: false,
        };
    }
    match group.blocks.last() {
        Some(last) => End::CutInData(*last),
        None => End::CutInHeader { start },
    }
}
