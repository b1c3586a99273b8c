//! What the walk over one part of a stream has gathered.

use std::sync::OnceLock;

use b3dump_core::{Span, memory, until_nul};

use super::visitor::{Context, Memory, Visitor};
use crate::container::Code;
use crate::data::outline::{Entry, Schema};
use crate::data::scope::{Located, Scope};

/// About what a block takes in a group, in bytes.
const BLOCK_COST: usize = 64;
/// What memory is asked for.
const THE_INDEX: &str = "the index of blocks";
const THE_GATHERED: &str = "what is noted of each ID";

pub(super) struct Tally<V> {
    pub(super) visitor: V,
    pub(super) block_count: usize,
    pub(super) index: Vec<Entry>,
    /// The first DNA1 block that the walk met.
    pub(super) schema: Option<Schema>,
    pub(super) memory: Memory,
    /// The part of that memory which the visitor holds.
    gathered: usize,
}

impl<V: Visitor> Tally<V> {
    pub(super) fn new(context: &Context<'_, V::Plan>) -> Self {
        Self {
            visitor: V::new(context.options),
            block_count: 0,
            index: Vec::new(),
            schema: None,
            memory: Memory::new(context.limit.amount()),
            gathered: 0,
        }
    }

    /// An empty tally for what comes next, with the memory that this one leaves.
    pub(super) fn following(&self, context: &Context<'_, V::Plan>) -> Self {
        Self {
            memory: Memory::new(context.limit.amount().saturating_sub(self.memory.used)),
            ..Self::new(context)
        }
    }

    /// How many blocks the next group may have, if the tally is to stay within `memory` bytes.
    pub(super) const fn room_for_blocks(&self, memory: usize) -> usize {
        memory.saturating_sub(self.memory.used) / BLOCK_COST
    }

    /// Counts the group at `span`, and shows it to the visitor.
    pub(super) fn add(
        &mut self,
        context: &Context<'_, V::Plan>,
        scope: Scope<'_>,
        span: Span,
        block_count: usize,
    ) {
        let Some(head) = scope.head() else { return };
        self.block_count += block_count;
        // The index counts even if it is not kept, so that a file meets the limit at the same
        // place whether it is opened or only inspected.
        self.memory
            .add(size_of::<Entry>() + block_count * BLOCK_COST);
        if context.keeps_index {
            memory::reserve(&mut self.index, 1, THE_INDEX);
            self.index.push(Entry {
                head: *head.block,
                span,
                block_count,
                name: stored_name(head).into(),
                group: OnceLock::new(),
            });
        }
        if head.block.code == Code::DNA1 && self.schema.is_none() {
            self.schema = schema_in(head, context.schema);
        }
        let before = self.memory.used;
        self.visitor.visit(context, scope, &mut self.memory);
        let added = self.memory.used - before;
        self.gathered += added;
        // It counts what it keeps, so the system is asked here for all its lists.
        memory::claim(added, THE_GATHERED);
    }

    /// Unwinds unless there is room for a copy of all that the visitor holds.
    pub(super) fn claim_as_much_again(&self) {
        memory::claim(self.gathered, THE_GATHERED);
    }

    /// Takes in the tally of the next part.
    pub(super) fn append(&mut self, mut later: Self) {
        self.gathered += later.gathered;
        // Each list that is added to may double.
        self.claim_as_much_again();
        self.visitor.append(later.visitor);
        self.block_count += later.block_count;
        memory::reserve(&mut self.index, later.index.len(), THE_INDEX);
        self.index.append(&mut later.index);
        if self.schema.is_none() {
            self.schema = later.schema;
        }
        self.memory.add(later.memory.used);
    }
}

/// The name of an ID with its code, or nothing if the block is no ID.
fn stored_name(head: Located<'_>) -> &[u8] {
    match head.scope.sdna.and_then(|sdna| sdna.id_name) {
        Some(field) if head.block.code.is_id() => until_nul(field.slice(head.data())),
        _ => &[],
    }
}

/// What a DNA1 block holds, unless it is cut short. The one in use is not parsed again.
fn schema_in(located: Located<'_>, in_use: Option<&Schema>) -> Option<Schema> {
    let span = located.block.data;
    if located.data().len() < span.length {
        return None;
    }
    match in_use {
        Some(schema) if schema.span == span => Some(schema.clone()),
        _ => Some(Schema::parse(located.data(), span, located.scope.header)),
    }
}
