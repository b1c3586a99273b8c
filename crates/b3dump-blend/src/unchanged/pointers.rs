//! Comparing the pointers of two groups whose blocks match one for one.
//!
//! Two pointers are alike if they lead to the block at the same position in their groups, to the
//! same ID, or both nowhere. An untyped block may hold pointers too, which only a pointer to it
//! tells. So those blocks wait until all the typed ones are done.

use b3dump_core::memory;
use foldhash::HashMap;

use super::ids::Twins;
use super::plan::{Plan, Pointer, Target};
use super::{Both, Files};
use crate::container::Block;
use crate::data::NULL;
use crate::sdna::Struct;

struct Groups<'run, 'file> {
    files: &'run Files<'file>,
    /// The position of each DATA block by its address. Of several, Blender takes the last.
    addresses: Both<HashMap<u64, usize>>,
    /// By the position of the block.
    untyped: HashMap<usize, Untyped<'file>>,
    /// Untyped blocks that have turned out to hold pointers.
    waiting: Vec<(Both<&'file [u8]>, Target)>,
}

struct Untyped<'file> {
    data: Both<&'file [u8]>,
    /// What the pointers to it say that it holds.
    holds: Option<Target>,
}

/// Whether all pointers are alike, and the untyped blocks are otherwise equal.
pub(super) fn lead_alike(files: &Files<'_>, twins: Twins<'_>) -> bool {
    let mut groups = Groups::new(files, twins);
    if !files.blocks(twins).all(|blocks| groups.block(&blocks)) {
        return false;
    }
    while let Some((data, holds)) = groups.waiting.pop() {
        if !groups.untyped_block(data, holds) {
            return false;
        }
    }
    groups.untyped.values().all(|block| match block.holds {
        None | Some(Target::Values) => block.data.old == block.data.new,
        Some(_) => true,
    })
}

fn note_address(positions: &mut HashMap<u64, usize>, position: usize, block: &Block) {
    if block.is_addressed_data() {
        memory::reserve_entry(positions, "the index of blocks");
        positions.insert(block.address, position);
    }
}

impl<'run, 'file> Groups<'run, 'file> {
    fn new(files: &'run Files<'file>, twins: Twins<'_>) -> Self {
        let mut addresses = Both::<HashMap<u64, usize>>::default();
        let mut untyped = HashMap::default();
        for (index, blocks) in files.blocks(twins).enumerate() {
            note_address(&mut addresses.old, index, &blocks.old);
            note_address(&mut addresses.new, index, &blocks.new);
            if !blocks.old.is_typed() {
                let data = files.data(&blocks);
                untyped.insert(index, Untyped { data, holds: None });
            }
        }
        Self {
            files,
            addresses,
            untyped,
            waiting: Vec::new(),
        }
    }

    fn block(&mut self, blocks: &Both<Block>) -> bool {
        let plans = &self.files.plans;
        let data = self.files.data(blocks);
        // A list takes the first bytes of any block for `next`, whatever they are declared to be.
        let next = self.positions(self.addresses_at(data, 0));
        if next.old != next.new {
            return false;
        }
        match plans.sdna.struct_of(&blocks.old) {
            Some(layout) if layout.holds_pointers => plans
                .of(layout, data.old.len())
                .is_some_and(|plan| self.structs(data, layout, plan)),
            _ => true,
        }
    }

    fn untyped_block(&mut self, data: Both<&[u8]>, holds: Target) -> bool {
        let plans = &self.files.plans;
        match holds {
            Target::Values => data.old == data.new,
            Target::Structs(index) => {
                let Some(layout) = plans.sdna.structs().get(index) else {
                    return false;
                };
                plans.of(layout, data.old.len()).is_some_and(|plan| {
                    data.agree_in(plan, layout.size()) && self.structs(data, layout, plan)
                })
            }
            Target::Pointers { kind, depth } => {
                let size = self.files.open.old.header().pointer_size;
                let pointer = Pointer {
                    offset: 0,
                    target: plans.target(kind, depth),
                    is_masked: false,
                };
                data.old.len().is_multiple_of(size)
                    && data.elements(size).all(|one| self.pointer(one, &pointer))
            }
        }
    }

    fn structs(&mut self, data: Both<&[u8]>, layout: &Struct, plan: &Plan) -> bool {
        for element in data.elements(layout.size()) {
            for pointer in &plan.pointers {
                if !self.pointer(element, pointer) {
                    return false;
                }
            }
        }
        true
    }

    fn pointer(&mut self, data: Both<&[u8]>, pointer: &Pointer) -> bool {
        let addresses = self.addresses_at(data, pointer.offset);
        if addresses.old.is_none() && addresses.new.is_none() {
            return true;
        }
        // Even a transient pointer counts within its group, as `next` makes the lists.
        let positions = self.positions(addresses);
        if positions.old != positions.new {
            return false;
        }
        if let Some(position) = positions.old {
            return self.declare(position, pointer.target);
        }
        let counterparts = &self.files.counterparts;
        pointer.is_masked || counterparts.lead_alike(addresses.old, addresses.new)
    }

    /// Notes what a block is said to hold. Fails if another pointer has said something else.
    fn declare(&mut self, position: usize, target: Target) -> bool {
        let Some(block) = self.untyped.get_mut(&position) else {
            return true;
        };
        if block.holds.is_none() && target != Target::Values {
            self.waiting.push((block.data, target));
        }
        *block.holds.get_or_insert(target) == target
    }

    /// The pointers at `offset`, unless they are null.
    fn addresses_at(&self, data: Both<&[u8]>, offset: usize) -> Both<Option<u64>> {
        let header = self.files.open.old.header();
        let read = |bytes: &[u8]| {
            let stored = bytes.get(offset..offset + header.pointer_size)?;
            Some(header.endian.unsigned(stored)).filter(|address| *address != NULL)
        };
        Both {
            old: read(data.old),
            new: read(data.new),
        }
    }

    /// The DATA blocks at `addresses`.
    fn positions(&self, addresses: Both<Option<u64>>) -> Both<Option<usize>> {
        let known = &self.addresses;
        Both {
            old: addresses
                .old
                .and_then(|address| known.old.get(&address).copied()),
            new: addresses
                .new
                .and_then(|address| known.new.get(&address).copied()),
        }
    }
}
