//! Following the chain of block headers through part of a stream.

use b3dump_core::{LimitExceeded, Span};

use crate::group::{Group, Scope};
use crate::stream::Window;
use crate::survey::{Context, Survey};
use crate::{Block, Code, Header};

/// About what a block takes in a [`Group`], in bytes.
const BLOCK_COST: usize = 64;

/// How the chain of blocks ended.
#[derive(Clone, Copy, Debug)]
pub(crate) enum End {
    /// With ENDB, whose header ends at `end`.
    Complete {
        end: usize,
    },
    CutInFileHeader,
    /// The stream ends where a block header is due, or within one.
    CutInHeader {
        start: usize,
    },
    /// The block's data runs past the end of the stream.
    CutInData(Block),
    NegativeLength {
        start: usize,
        length: i64,
    },
    /// What should be a header is zeros, or garbage with a length that leads nowhere.
    NoHeader {
        start: usize,
        is_zeros: bool,
    },
    Limit {
        start: usize,
        limit: LimitExceeded,
    },
}

/// Where a run stopped.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    /// Before the group that starts here.
    Paused(usize),
    Ended(End),
}

/// A stretch of the stream to walk.
pub(super) struct Run {
    pub(super) start: usize,
    /// Groups that start here or later are left to the next run.
    pub(super) until: usize,
    pub(super) limit: LimitExceeded,
    /// For a run whose start is a guess: the largest group, and the most memory, before it gives up.
    pub(super) allowance: Option<(usize, usize)>,
}

/// What follows a block.
pub(crate) enum Next {
    Block(Block),
    End(End),
}

/// Reads the header at the start of `bytes`, which lie at `start`.
#[inline]
pub(crate) fn next(header: Header, bytes: &[u8], start: usize) -> Next {
    match header.block(bytes, start) {
        // Blender 2.25 writes only the first eight bytes of ENDB's header.
        _ if bytes.starts_with(b"ENDB") => Next::End(End::Complete {
            end: start + bytes.len().min(header.block_header_size()),
        }),
        Some(Ok(block)) if block.code.is_zero() => Next::End(End::NoHeader {
            start,
            is_zeros: true,
        }),
        Some(Ok(block)) => Next::Block(block),
        Some(Err(_))
            if !bytes
                .first_chunk()
                .is_some_and(|code| Code::from_stored(*code).is_plausible()) =>
        {
            Next::End(End::NoHeader {
                start,
                is_zeros: false,
            })
        }
        Some(Err(length)) => Next::End(End::NegativeLength { start, length }),
        None => Next::End(End::CutInHeader { start }),
    }
}

impl Run {
    pub(super) fn walk(
        &self,
        window: &mut impl Window,
        context: &Context<'_>,
        survey: &mut Survey,
    ) -> Stop {
        let header = context.header;
        let (largest_group, most_memory) =
            self.allowance.unwrap_or((usize::MAX, self.limit.amount()));
        let mut group = Group::default();
        let mut at = self.start;
        while at < self.until {
            let start = at;
            let room = most_memory.saturating_sub(survey.memory) / BLOCK_COST;
            group.clear();
            let end = loop {
                if at - start > largest_group || group.blocks.len() >= room {
                    return self.allowance.map_or(
                        Stop::Ended(End::Limit {
                            start,
                            limit: self.limit,
                        }),
                        |_| Stop::Paused(start),
                    );
                }
                let bytes = window.fill(start, at.saturating_add(header.block_header_size()));
                let Some(rest) = bytes.get(at - start..) else {
                    break Some(overrun(&mut group, header, start));
                };
                match next(header, rest, at) {
                    Next::Block(block)
                        if group.blocks.is_empty() || block.code.continues_group() =>
                    {
                        group.blocks.push(block);
                        at = block.data.end();
                    }
                    Next::Block(_) => break None,
                    Next::End(end) => break Some(end),
                }
            };
            group.sort_addresses();
            survey.memory += group.blocks.len() * BLOCK_COST;
            let bytes = Span::new(0, at - start).slice(window.fill(start, start));
            let encoding = context.options.encoding;
            survey.visit(
                context,
                Scope {
                    header,
                    sdna: context.sdna,
                    encoding,
                    bytes,
                    base: start,
                    group: &group,
                    file: None,
                },
            );
            if let Some(end) = end {
                return Stop::Ended(end);
            }
        }
        Stop::Paused(at)
    }
}

/// The last block runs past the end. Garbage that was taken for a header is dropped again.
#[cold]
fn overrun(group: &mut Group, header: Header, start: usize) -> End {
    match group.blocks.pop_if(|last| !last.code.is_plausible()) {
        Some(garbage) => End::NoHeader {
            start: header.start_of(&garbage),
            is_zeros: false,
        },
        None => group
            .blocks
            .last()
            .map_or(End::CutInHeader { start }, |last| End::CutInData(*last)),
    }
}
