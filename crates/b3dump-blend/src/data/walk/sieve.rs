//! One pass over a huge group, which keeps only what its visitor is likely to need.

use std::collections::TryReserveError;

use b3dump_core::Span;
use b3dump_core::parallel::PART_SIZE;
use foldhash::HashSet;

use crate::container::{Block, Code, End, Header, Window};
use crate::data::addresses::NULL;
use crate::data::group::Group;
use crate::data::left_out::{LeftOut, Wanted};
use crate::data::pieces::Pieces;
use crate::sdna::Sdna;

/// The bytes of a longer block are copied only when they are missed.
const LONGEST_COPIED: usize = 64 << 10;
/// How much of such a block is copied anyway: the `next` of a list item.
const START_LENGTH: usize = size_of::<u64>();
/// How many bytes of one struct's blocks are kept before any is left out. Names and other small
/// things that pointers are followed to come early, or have a struct of their own.
const KEPT_OF_EACH_STRUCT: usize = 1 << 20;

/// What a pass needs to know of the walk, whatever its visitor.
pub(super) struct Setting<'walk> {
    pub(super) header: Header,
    pub(super) sdna: Option<&'walk Sdna>,
    /// Whether the stream is all in memory, so that nothing need be copied.
    pub(super) is_at_hand: bool,
    /// See [`super::Visitor::ignores`].
    pub(super) ignores: &'walk dyn Fn(&Block) -> bool,
    /// Gives back the pages of the file that were read.
    pub(super) release: &'walk dyn Fn(),
}

/// Why a group could not be read.
pub(super) enum Refusal {
    TooManyBlocks,
    OutOfMemory,
}

/// What a pass has kept.
pub(super) struct Sifted {
    pub(super) group: Group,
    /// As far as the stream goes.
    pub(super) span: Span,
    /// With those that are left out.
    pub(super) block_count: usize,
    /// How the chain of blocks ended, if it did.
    pub(super) end: Option<End>,
}

/// One pass.
pub(super) struct Sieve<'sieve> {
    setting: &'sieve Setting<'sieve>,
    wanted: &'sieve Wanted,
    copies_large_blocks: bool,
    group: Group,
    pieces: Pieces,
    left_out: LeftOut,
    /// By SDNA index.
    bytes_seen: Vec<usize>,
    /// Addresses that a list item has as its `next`, and that have not come since.
    awaited: HashSet<u64>,
}

impl From<TryReserveError> for Refusal {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

impl Setting<'_> {
    /// Moves `window` through `span` in steps, adds the bytes to `copy`, and tells where they end.
    pub(super) fn read(
        &self,
        window: &mut dyn Window,
        span: Span,
        mut copy: Option<&mut Vec<u8>>,
    ) -> Result<usize, Refusal> {
        let mut offset = span.offset;
        while offset < span.end() {
            let step = Span::new(0, PART_SIZE.min(span.end() - offset));
            let bytes = step.slice(window.fill(offset, offset + step.length));
            if bytes.is_empty() {
                break;
            }
            if let Some(copy) = &mut copy {
                copy.try_reserve_exact(bytes.len())?;
                copy.extend_from_slice(bytes);
            }
            if (offset + bytes.len()) / PART_SIZE > offset / PART_SIZE {
                (self.release)();
            }
            offset += bytes.len();
        }
        Ok(offset)
    }
}

impl<'sieve> Sieve<'sieve> {
    pub(super) fn new(
        setting: &'sieve Setting<'sieve>,
        wanted: &'sieve Wanted,
        copies_large_blocks: bool,
    ) -> Self {
        let struct_count = setting.sdna.map_or(0, |sdna| sdna.structs().len());
        Self {
            setting,
            wanted,
            copies_large_blocks,
            group: Group::default(),
            pieces: Pieces::default(),
            left_out: LeftOut::default(),
            // Without an SDNA, all blocks count as untyped.
            bytes_seen: vec![0; struct_count.max(1)],
            awaited: HashSet::default(),
        }
    }

    /// Reads the group at `start`.
    pub(super) fn sift(
        mut self,
        window: &mut dyn Window,
        start: usize,
        most_blocks: usize,
    ) -> Result<Sifted, Refusal> {
        let header = self.setting.header;
        let mut offset = start;
        let mut block_count = 0;
        let end = loop {
            if block_count >= most_blocks {
                return Err(Refusal::TooManyBlocks);
            }
            let bytes = window.fill(offset, offset + header.block_header_size());
            let block = match header.next_block(bytes, offset) {
                Ok(block) if block_count == 0 || block.code.continues_group() => block,
                Ok(_) => break None,
                Err(end) => break Some(end),
            };
            block_count += 1;
            offset = self.take(window, block)?;
            if offset < block.data.end() {
                break Some(self.group.overrun(header, start));
            }
        };
        self.pieces.end = offset;
        Ok(Sifted {
            group: self.finish(),
            span: Span::between(start, offset),
            block_count,
            end,
        })
    }

    /// Keeps `block` or leaves it out. Tells where its bytes end.
    fn take(&mut self, window: &mut dyn Window, block: Block) -> Result<usize, Refusal> {
        let header = self.setting.header;
        let header_size = header.block_header_size();
        let whole = Span::between(header.start_of(&block), block.data.end());
        let is_small = block.data.length <= LONGEST_COPIED;
        let is_copied = is_small || self.copies_large_blocks;
        let length = header_size
            + if is_copied {
                block.data.length
            } else {
                START_LENGTH
            };

        // The next header is read too. The last block is always kept, as it tells the group's end.
        let until = whole
            .offset
            .saturating_add(length)
            .saturating_add(header_size);
        let bytes = window.fill(whole.offset, until);
        let (bytes, after) = bytes.split_at(length.min(bytes.len()));
        let is_followed = || {
            let next = header.next_block(after, whole.end());
            next.is_ok_and(|next| next.code.continues_group())
        };
        self.follow_lists(&block, bytes.get(header_size..).unwrap_or_default())?;

        if is_small && self.may_leave_out(&block) && is_followed() {
            self.leave_out(&block)?;
        } else {
            self.group.blocks.try_reserve(1)?;
            self.group.blocks.push(block);
            if !self.setting.is_at_hand {
                // A block that is cut short has no more bytes to fetch.
                let is_cut = bytes.len() < length;
                let kept_length = if is_cut { bytes.len() } else { whole.length };
                self.pieces
                    .add(Span::new(whole.offset, kept_length), bytes)?;
            }
        }
        self.setting.read(window, whole, None)
    }

    fn may_leave_out(&mut self, block: &Block) -> bool {
        let index = self.setting.sdna.map_or(0, |_| block.sdna as usize);
        let Some(seen) = self.bytes_seen.get_mut(index) else {
            return false;
        };
        *seen += size_of::<Block>() + block.data.length;
        // A library's blocks are told apart by the placeholders between them.
        let head = self.group.blocks.first();
        *seen > KEPT_OF_EACH_STRUCT
            && block.code == Code::DATA
            && block.address != NULL
            && head.is_some_and(|head| head.code != Code::LIBRARY)
            && !self.wanted.all
            && !self.wanted.addresses.contains(&block.address)
            && (self.setting.ignores)(block)
    }

    fn leave_out(&mut self, block: &Block) -> Result<(), Refusal> {
        let left_out = &mut self.left_out;
        left_out.addresses.try_reserve(1)?;
        left_out.addresses.push(block.address);
        if self.setting.sdna.is_some() && !left_out.structs.contains(&block.sdna) {
            left_out.structs.push(block.sdna);
        }
        Ok(())
    }

    /// A list can loop only if an item points back. One that points ahead has its `next` struck off
    /// when that comes.
    fn follow_lists(&mut self, block: &Block, data: &[u8]) -> Result<(), Refusal> {
        if block.code == Code::DATA && !self.awaited.is_empty() {
            self.awaited.remove(&block.address);
        }
        let header = self.setting.header;
        if let Some(layout) = self.setting.sdna.and_then(|sdna| sdna.struct_of(block))
            && layout.is_list_item
            && let Some(next) = data.get(..header.pointer_size)
        {
            self.awaited.try_reserve(1)?;
            self.awaited.insert(header.endian.unsigned(next));
        }
        Ok(())
    }

    fn finish(mut self) -> Group {
        self.group.blocks.shrink_to_fit();
        self.group.index_addresses();
        if !self.left_out.addresses.is_empty() {
            self.left_out.addresses.shrink_to_fit();
            self.left_out.addresses.sort_unstable();
            // Without an SDNA, nothing is checked.
            if self.setting.sdna.is_some() {
                self.miss_damage();
            }
            self.group.left_out = Some(Box::new(self.left_out));
        }
        if !self.setting.is_at_hand {
            self.group.pieces = Some(Box::new(self.pieces));
        }
        self.group
    }

    /// Blocks that share an address, or may be part of a loop, must be shown to the visitor.
    fn miss_damage(&self) {
        let left_out = &self.left_out;
        for [earlier, later] in left_out.addresses.array_windows() {
            if earlier == later {
                left_out.miss(*later);
            }
        }
        for kept in &self.group.blocks {
            if kept.is_addressed_data() {
                left_out.miss(kept.address);
            }
        }
        let has_passed = |next: &u64| left_out.has(*next) || self.group.find(*next).is_some();
        if self.awaited.iter().any(has_passed) {
            left_out.miss_all();
        }
    }
}
