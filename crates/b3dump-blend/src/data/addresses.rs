//! Finding a DATA block of a group by the address that pointers to it hold.

use std::hash::BuildHasher;

use b3dump_core::memory;
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::container::{Block, Code};

/// The address that leads nowhere.
pub(crate) const NULL: u64 = 0;

/// Emptying a table takes as long as it is large. One with room for up to this many blocks is used
/// again for any group that fits.
const LARGEST_REUSED: usize = 1024;
/// The most bytes that the table takes for a block, as it is never quite full.
const BYTES_PER_BLOCK: usize = 3 * size_of::<usize>();
const PURPOSE: &str = "the index of blocks";

/// The positions of a group's DATA blocks. The addresses themselves stay in the list of blocks.
#[derive(Debug, Default)]
pub(crate) struct Addresses {
    positions: HashTable<usize>,
    hasher: RandomState,
    /// The blocks that have the address of an earlier one.
    repeats: Vec<usize>,
}

impl Block {
    /// Whether a pointer within its group can lead to it.
    #[inline]
    pub(crate) fn is_addressed_data(&self) -> bool {
        self.code == Code::DATA && self.address != NULL
    }
}

impl Addresses {
    /// Takes in all `blocks` of a group, in place of those that it had.
    pub(super) fn fill(&mut self, blocks: &[Block]) {
        // The head of a group is no DATA, unless the file starts with such a block.
        self.make_room(blocks.len().saturating_sub(1));
        let hash_at = |position: &usize| self.hasher.hash_one(address_at(blocks, *position));
        for (position, block) in blocks.iter().enumerate() {
            if !block.is_addressed_data() {
                continue;
            }
            let hash = self.hasher.hash_one(block.address);
            let is_same = |known: &usize| address_at(blocks, *known) == block.address;
            match self.positions.entry(hash, is_same, hash_at) {
                Entry::Vacant(vacant) => _ = vacant.insert(position),
                // Of several, Blender takes the last.
                Entry::Occupied(mut occupied) => {
                    *occupied.get_mut() = position;
                    memory::push(&mut self.repeats, position, PURPOSE);
                }
            }
        }
    }

    fn make_room(&mut self, count: usize) {
        self.repeats.clear();
        if (count..=LARGEST_REUSED).contains(&self.positions.capacity()) {
            self.positions.clear();
            return;
        }
        // The old table goes first, so that the two are never held together.
        self.positions = HashTable::new();
        memory::claim(count.saturating_mul(BYTES_PER_BLOCK), PURPOSE);
        self.positions = HashTable::with_capacity(count);
    }

    /// The position among `blocks`, which it was filled with, of the one at `address`.
    #[inline]
    pub(super) fn find(&self, blocks: &[Block], address: u64) -> Option<usize> {
        let hash = self.hasher.hash_one(address);
        let is_sought = |known: &usize| address_at(blocks, *known) == address;
        self.positions.find(hash, is_sought).copied()
    }

    /// The positions of the blocks that have the address of an earlier one, in order.
    pub(crate) fn repeats(&self) -> &[usize] {
        &self.repeats
    }

    /// How many blocks it took in.
    pub(crate) fn count(&self) -> usize {
        self.positions.len() + self.repeats.len()
    }
}

#[inline]
fn address_at(blocks: &[Block], position: usize) -> u64 {
    blocks.get(position).map_or(NULL, |block| block.address)
}

#[cfg(test)]
mod tests {
    use b3dump_core::Span;

    use super::*;

    /// A mesh at the address 1, and a DATA block at each of `addresses`.
    fn group(addresses: impl IntoIterator<Item = u64>) -> Vec<Block> {
        let block = |code, address| Block {
            code,
            sdna: 0,
            address,
            count: 1,
            data: Span::default(),
        };
        let mut blocks = vec![block(Code::MESH, 1)];
        blocks.extend(addresses.into_iter().map(|at| block(Code::DATA, at)));
        blocks
    }

    #[test]
    fn an_address_leads_to_the_last_data_block_that_has_it() {
        let blocks = group([7, NULL, 8, 7, 7]);
        let mut addresses = Addresses::default();
        addresses.fill(&blocks);
        let found = [7, 8, 9, 1, NULL].map(|address| addresses.find(&blocks, address));
        assert_eq!(found, [Some(5), Some(3), None, None, None]);
        assert_eq!(addresses.repeats(), [4, 5]);
        assert_eq!(addresses.count(), 4);
    }

    #[test]
    fn nothing_is_left_of_the_group_before_whatever_its_size() {
        let mut addresses = Addresses::default();
        for count in [3, 5000, 40, 2, 0, 41] {
            let blocks = group((10..10 + count).chain([10]));
            addresses.fill(&blocks);
            assert_eq!(addresses.count(), blocks.len() - 1);
            assert_eq!(addresses.find(&blocks, 10), Some(blocks.len() - 1));
            assert_eq!(addresses.find(&blocks, 11 + count), None);
        }
    }
}
