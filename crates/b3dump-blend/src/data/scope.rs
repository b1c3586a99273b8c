//! Decoding one group: its bytes, its pointers and its lists.

use std::borrow::Cow;
use std::iter::successors;

use b3dump_core::{Encoding, Span, until_nul};

use super::addresses::NULL;
use super::chains::{self, Chain};
use super::group::Group;
use super::open::OpenFile;
use super::outline::Entry;
use crate::container::{Block, Code, Header, Stream, Stretch, Window};
use crate::sdna::{Sdna, Struct};

/// A group with all that is needed to decode it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scope<'file> {
    pub(crate) header: Header,
    pub(crate) sdna: Option<&'file Sdna>,
    pub(super) encoding: Option<Encoding>,
    /// Holds at least the group, unless that has its own pieces.
    pub(super) bytes: &'file [u8],
    /// The offset in the stream of the first of `bytes`.
    pub(super) base: usize,
    pub(crate) group: &'file Group,
    /// The way to other IDs. During the walk there is none.
    pub(crate) file: Option<&'file OpenFile<'file>>,
}

/// One block of a scope.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Located<'file> {
    pub(crate) scope: Scope<'file>,
    pub(crate) index: usize,
    pub(crate) block: &'file Block,
}

impl OpenFile<'_> {
    pub(crate) fn scope<'file>(&'file self, entry: &'file Entry) -> Scope<'file> {
        let stretch = self.stream.around(entry.span);
        let read = || Box::new(self.read_group(entry, entry.block_count, stretch));
        self.scope_of(entry.group.get_or_init(read), stretch)
    }

    /// Shows each of `entries` to `visit`, and keeps nothing of them. They come in file order.
    pub(crate) fn pass_over(
        &self,
        entries: &mut dyn Iterator<Item = &Entry>,
        visit: &mut dyn FnMut(&Entry, Scope<'_>),
    ) {
        self.pass_over_some(entries, &|_| false, visit);
    }

    /// Like [`Self::pass_over`], but of some entries, which may be huge, only the head is read.
    pub(crate) fn pass_over_some(
        &self,
        entries: &mut dyn Iterator<Item = &Entry>,
        is_head_enough: &dyn Fn(&Entry) -> bool,
        visit: &mut dyn FnMut(&Entry, Scope<'_>),
    ) {
        let mut window = self.stream.window(0);
        for entry in entries {
            let base = entry.span.offset;
            let (end, block_count) = if is_head_enough(entry) {
                (entry.head.data.end(), 1)
            } else {
                (entry.span.end(), entry.block_count)
            };
            let bytes = window.fill(base, end);
            let stretch = Stretch { base, bytes };
            let group = self.read_group(entry, block_count, stretch);
            visit(entry, self.scope_of(&group, stretch));
        }
    }

    fn scope_of<'file>(&'file self, group: &'file Group, stretch: Stretch<'file>) -> Scope<'file> {
        Scope {
            header: self.header(),
            sdna: self.sdna(),
            encoding: self.encoding,
            bytes: stretch.bytes,
            base: stretch.base,
            group,
            file: Some(self),
        }
    }

    /// The ID or the placeholder at `address`.
    fn id_at(&self, address: u64) -> Option<Located<'_>> {
        let place = self.find_id(address)?;
        let entry = self.entries().get(place.entry)?;
        self.scope(entry).block(place.block)
    }
}

impl<'file> Scope<'file> {
    /// The bytes at a place in the stream, as far as they are at hand.
    #[inline]
    pub(crate) fn slice(&self, span: Span) -> &'file [u8] {
        if let Some(pieces) = &self.group.pieces {
            return pieces.slice(span);
        }
        // An offset before the base wraps to one far past the end, which gives no bytes.
        Span::new(span.offset.wrapping_sub(self.base), span.length).slice(self.bytes)
    }

    /// Text up to its NUL. What comes after that is left over from Blender's memory.
    pub(crate) fn text(&self, stored: &'file [u8]) -> Cow<'file, str> {
        Encoding::decode_name(until_nul(stored), self.encoding)
    }

    #[inline]
    pub(crate) fn pointer_at(&self, offset: usize) -> u64 {
        let stored = self.slice(Span::new(offset, self.header.pointer_size));
        self.header.endian.unsigned(stored)
    }

    pub(crate) fn block(self, index: usize) -> Option<Located<'file>> {
        Some(Located {
            scope: self,
            index,
            block: self.group.blocks.get(index)?,
        })
    }

    /// The block that starts the group.
    pub(crate) fn head(self) -> Option<Located<'file>> {
        self.block(0)
    }

    pub(crate) fn blocks(self) -> impl Iterator<Item = Located<'file>> {
        self.group.seek(&|_| true);
        self.kept_blocks()
    }

    /// The blocks that hold bytes, and no struct.
    pub(crate) fn untyped_blocks(self) -> impl Iterator<Item = Located<'file>> {
        self.group.seek(&|index| index == 0);
        self.kept_blocks()
            .filter(|located| !located.block.is_typed())
    }

    /// The blocks, without any that the walk has left out because its visitor ignores them.
    pub(crate) fn kept_blocks(self) -> impl Iterator<Item = Located<'file>> {
        let blocks = self.group.blocks.iter().enumerate();
        blocks.map(move |(index, block)| Located {
            scope: self,
            index,
            block,
        })
    }

    /// What stands for each ID that is linked from this group's library.
    pub(crate) fn placeholders(self) -> impl Iterator<Item = Located<'file>> {
        self.kept_blocks()
            .filter(|located| located.block.code == Code::PLACEHOLDER)
    }

    /// Where the group is.
    pub(crate) fn span(self) -> Span {
        let blocks = &self.group.blocks;
        match blocks.first().zip(blocks.last()) {
            Some((first, last)) => Span::between(self.header.start_of(first), last.data.end()),
            None => Span::default(),
        }
    }

    /// The struct of a typed block.
    #[inline]
    pub(crate) fn struct_of(&self, block: &Block) -> Option<&'file Struct> {
        self.sdna?.struct_of(block)
    }

    /// The name of the group's ID, with its code in front.
    pub(crate) fn owner(self) -> Cow<'file, str> {
        self.head().and_then(Located::id_name).unwrap_or_default()
    }

    /// What a pointer leads to: DATA of this ID, or any ID. Many lead nowhere, which is no fault:
    /// Blender also saves pointers to what only exists at run time.
    pub(crate) fn resolve(self, address: u64) -> Option<Located<'file>> {
        if address == NULL {
            return None;
        }
        match self.group.find(address) {
            Some(index) => self.block(index),
            None => self.file?.id_at(address),
        }
    }

    /// The index of the block that the first bytes of `block` point at. They may be no `next` at
    /// all, so a block that was left out is not missed.
    #[inline]
    pub(crate) fn next_of(&self, block: &Block) -> Option<usize> {
        self.group.find_kept(self.next_address(block)?)
    }

    #[inline]
    fn next_address(&self, block: &Block) -> Option<u64> {
        let next = self.pointer_at(block.data.offset);
        (next != NULL && block.data.length >= self.header.pointer_size).then_some(next)
    }

    /// The chain from each block.
    pub(crate) fn chains(&self) -> &'file [Chain] {
        self.group.chains.get_or_init(|| {
            let blocks = self.group.blocks.iter();
            chains::measure(blocks.map(|block| self.next_of(block)))
        })
    }

    /// The chain from the DATA block at `address`.
    pub(crate) fn chain_at(&self, address: u64) -> Option<&'file Chain> {
        let index = self.group.find(address)?;
        self.chains().get(index)
    }

    /// The items of the list that starts at the address `first`, each once.
    pub(crate) fn list(self, first: u64) -> impl Iterator<Item = Located<'file>> {
        let length = self.chain_at(first).map_or(0, |chain| chain.length);
        let next = move |index: &usize| match self.chains().get(*index)?.next {
            Some(next) => Some(next),
            // The list may go on in a block that was left out, which must then be missed.
            None => {
                let last = self.group.blocks.get(*index)?;
                self.group.find(self.next_address(last)?)
            }
        };
        let indices = successors(self.group.find(first), next).take(length);
        indices.filter_map(move |index| self.block(index))
    }
}

impl<'file> Located<'file> {
    /// As much of the block's data as the file has.
    #[inline]
    pub(crate) fn data(self) -> &'file [u8] {
        self.scope.slice(self.block.data)
    }

    /// Where [`Self::data`] is.
    pub(crate) fn data_span(self) -> Span {
        let declared = self.block.data;
        match &self.scope.group.pieces {
            Some(pieces) => Span::between(declared.offset, declared.end().min(pieces.end)),
            None => Span::new(declared.offset, self.data().len()),
        }
    }

    /// The address of the library that an ID is from. Null for a local one.
    #[inline]
    pub(crate) fn library_address(self) -> u64 {
        let Some(field) = self.scope.sdna.and_then(|sdna| sdna.id_library) else {
            return NULL;
        };
        self.scope.header.endian.unsigned(field.slice(self.data()))
    }

    /// The name of an ID or a placeholder, with its code in front.
    pub(crate) fn id_name(self) -> Option<Cow<'file, str>> {
        if !self.block.code.is_id() {
            return None;
        }
        let field = self.scope.sdna?.id_name?;
        Some(self.scope.text(field.slice(self.data())))
    }
}
