//! Comparing all of two groups but their pointers. It needs no index, so a changed ID of millions
//! of blocks is told at no cost in memory.

use super::ids::{Twins, have_same_shape};
use super::plan::Plan;
use super::{Both, Files};
use crate::container::Block;

impl<'file> Files<'file> {
    /// The blocks of two groups, side by side.
    pub(super) fn blocks(&self, twins: Twins<'_>) -> impl Iterator<Item = Both<Block>> {
        let old = self.open.old.blocks_of(twins.old);
        let new = self.open.new.blocks_of(twins.new);
        old.zip(new).map(|(old, new)| Both { old, new })
    }

    pub(super) fn data(&self, blocks: &Both<Block>) -> Both<&'file [u8]> {
        Both {
            old: self.open.old.stream.at(blocks.old.data),
            new: self.open.new.stream.at(blocks.new.data),
        }
    }
}

impl Both<&[u8]> {
    /// The elements of `size` bytes, side by side.
    pub(super) fn elements(self, size: usize) -> impl Iterator<Item = Self> {
        let old = self.old.chunks(size.max(1));
        let new = self.new.chunks(size.max(1));
        old.zip(new).map(|(old, new)| Self { old, new })
    }

    /// Whether all structs of `size` bytes have the same values.
    pub(super) fn agree_in(self, plan: &Plan, size: usize) -> bool {
        if self.old == self.new {
            return true;
        }
        self.elements(size).all(|Self { old, new }| {
            let mut spans = plan.values.iter();
            let mut flags = plan.flags.iter();
            spans.all(|span| span.slice(old) == span.slice(new))
                && flags.all(|flags| flags.read(old) == flags.read(new))
        })
    }
}

/// Whether the groups have the same blocks in the same order, and the typed ones the same values.
pub(super) fn have_same_values(files: &Files<'_>, twins: Twins<'_>) -> bool {
    // One sweep is faster than going from header to header, and it warms the cache for that.
    let old = files.open.old.stream.at(twins.old.span);
    let new = files.open.new.stream.at(twins.new.span);
    if old == new {
        return true;
    }
    twins.old.block_count == twins.new.block_count
        && old.len() == new.len()
        && files.blocks(twins).all(|blocks| agree(files, &blocks))
}

fn agree(files: &Files<'_>, blocks: &Both<Block>) -> bool {
    let Both { old, new } = blocks;
    if !have_same_shape(old, new) {
        return false;
    }
    // What an untyped block holds is known only once the pointers have been followed.
    if !old.is_typed() {
        return true;
    }
    let data = files.data(blocks);
    let Some(layout) = files.plans.sdna.struct_of(old) else {
        return data.old == data.new;
    };
    let count = old.data.length.checked_div(layout.size());
    let is_counted_right = count == usize::try_from(old.count).ok();
    match files.plans.of(layout, old.data.length) {
        Some(plan) if is_counted_right => data.agree_in(plan, layout.size()),
        _ => !layout.holds_pointers && data.old == data.new,
    }
}
