//! An ID with the blocks that follow it.
//!
//! A pointer in a file holds the address that its target had in Blender's memory, and each block
//! header has the address of its data. IDs have addresses of their own throughout the file. But
//! DATA blocks don't: in real files from 2.42 to 5.3, one address holds different bytes under
//! different IDs. A map of the whole file would lead pointers to the wrong data.
//!
//! So DATA is looked up only within its group, as Blender does. That also lets the walk forget
//! each group once it has passed it.

use std::sync::{Arc, OnceLock};

use b3dump_core::Path;

use super::addresses::Addresses;
use super::chains::Chain;
use super::left_out::LeftOut;
use super::pieces::Pieces;
use super::shape::Shape;
use crate::container::{Block, End, Header};

/// A block that stands alone, which is the head, and then its DATA blocks. A library also has the
/// placeholders of what is linked from it.
#[derive(Debug, Default)]
pub(crate) struct Group {
    pub(crate) blocks: Vec<Block>,
    pub(crate) by_address: Addresses,
    /// The blocks that are not among `blocks`. Only the walk leaves any out, of a huge group.
    pub(super) left_out: Option<Box<LeftOut>>,
    /// Its bytes, if it is huge and the walk has had to unpack it.
    pub(super) pieces: Option<Box<Pieces>>,
    /// One for each block, worked out when a list is first followed.
    pub(super) chains: OnceLock<Vec<Chain>>,
    /// For each block, what the pointer that leads to it says it is. A reader that needs to know
    /// fills this in.
    pub(crate) shapes: OnceLock<Vec<Option<Arc<Shape>>>>,
    /// For each block, the selector that leads to it by names. The tree fills this in.
    pub(crate) routes: OnceLock<Vec<Option<Path>>>,
}

impl Group {
    /// Makes room for the next group, and keeps the allocations.
    pub(super) fn clear(&mut self) {
        self.blocks.clear();
        self.chains.take();
        self.shapes.take();
        self.routes.take();
    }

    /// Call once all blocks are in.
    pub(super) fn index_addresses(&mut self) {
        self.by_address.fill(&self.blocks);
    }

    /// The index of the DATA block at `address`.
    #[inline]
    pub(crate) fn find(&self, address: u64) -> Option<usize> {
        let found = self.find_kept(address);
        if found.is_none()
            && let Some(left_out) = &self.left_out
        {
            left_out.miss(address);
        }
        found
    }

    /// Like [`Self::find`], but a block that was left out is not missed.
    #[inline]
    pub(super) fn find_kept(&self, address: u64) -> Option<usize> {
        self.by_address.find(&self.blocks, address)
    }

    /// Call before going through `blocks` for those whose SDNA index `is_sought`, so that any
    /// that were left out are missed.
    #[inline]
    pub(super) fn seek(&self, is_sought: &dyn Fn(u32) -> bool) {
        if let Some(left_out) = &self.left_out
            && left_out.structs.iter().any(|index| is_sought(*index))
        {
            left_out.miss_all();
        }
    }

    /// How the chain ends if the last block runs past the end of the stream. Garbage that was
    /// taken for a header is dropped again.
    #[cold]
    pub(super) fn overrun(&mut self, header: Header, start: usize) -> End {
        if let Some(garbage) = self.blocks.pop_if(|last| !last.code.is_plausible()) {
            return End::NoHeader {
                start: header.start_of(&garbage),
                is_zeros: false,
            };
        }
        match self.blocks.last() {
            Some(last) => End::CutInData(*last),
            None => End::CutInHeader { start },
        }
    }
}
