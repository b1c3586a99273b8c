//! An ID with the blocks that follow it: the scope within which DATA addresses are unique.

use std::borrow::Cow;
use std::sync::OnceLock;

use b3dump_core::{Encoding, Span, until_nul};

use crate::tree::Shape;
use crate::{Blend, Block, Code, Header, Instance, Sdna, Struct};

/// A block that stands alone, then its DATA blocks and, for a library, the placeholders linked from it.
#[derive(Debug, Default)]
pub(crate) struct Group {
    pub(crate) blocks: Vec<Block>,
    /// The address and index of each DATA block, sorted.
    pub(crate) by_address: Vec<(u64, usize)>,
    chains: OnceLock<Vec<Chain>>,
    /// For each untyped block, what the pointer that leads to it says it is.
    pub(crate) shapes: OnceLock<Vec<Option<Shape>>>,
}

/// The list that runs from one block, if its first bytes are taken as `next`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Chain {
    pub(crate) next: Option<usize>,
    /// How many different blocks it passes.
    pub(crate) length: usize,
    pub(crate) loops: bool,
}

impl Group {
    pub(crate) fn clear(&mut self) {
        self.blocks.clear();
        self.chains.take();
    }

    /// Call once all blocks are in.
    pub(crate) fn sort_addresses(&mut self) {
        let data = self
            .blocks
            .iter()
            .enumerate()
            .filter(|(_, block)| block.code == Code::DATA && block.address != 0);
        self.by_address.clear();
        self.by_address
            .extend(data.map(|(index, block)| (block.address, index)));
        self.by_address.sort_unstable();
    }

    /// The index of the DATA block at `address`. Like Blender, takes the last of several.
    #[inline]
    pub(crate) fn find(&self, address: u64) -> Option<usize> {
        let after = self
            .by_address
            .partition_point(|(known, _)| *known <= address);
        self.by_address
            .get(after.checked_sub(1)?)
            .filter(|(known, _)| *known == address)
            .map(|(_, index)| *index)
    }
}

/// A group with all that is needed to decode it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scope<'file> {
    pub(crate) header: Header,
    pub(crate) sdna: Option<&'file Sdna>,
    pub(crate) encoding: Option<Encoding>,
    /// Holds at least the group.
    pub(crate) bytes: &'file [u8],
    /// The offset in the stream of the first of `bytes`.
    pub(crate) base: usize,
    pub(crate) group: &'file Group,
    /// The way to other IDs. A streaming pass has none.
    pub(crate) file: Option<&'file Blend<'file>>,
}

/// One block of a scope.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Located<'file> {
    pub(crate) scope: Scope<'file>,
    pub(crate) index: usize,
    pub(crate) block: &'file Block,
}

impl<'file> Scope<'file> {
    #[inline]
    pub(crate) fn slice(&self, span: Span) -> &'file [u8] {
        Span::new(span.offset.wrapping_sub(self.base), span.length).slice(self.bytes)
    }

    pub(crate) fn text(&self, stored: &'file [u8]) -> Cow<'file, str> {
        Encoding::decode_name(until_nul(stored), self.encoding)
    }

    #[inline]
    pub(crate) fn pointer_at(&self, offset: usize) -> u64 {
        self.header
            .endian
            .unsigned(self.slice(Span::new(offset, self.header.pointer_size)))
    }

    pub(crate) fn block(self, index: usize) -> Option<Located<'file>> {
        Some(Located {
            scope: self,
            index,
            block: self.group.blocks.get(index)?,
        })
    }

    pub(crate) fn blocks(self) -> impl Iterator<Item = Located<'file>> {
        self.group
            .blocks
            .iter()
            .enumerate()
            .map(move |(index, block)| Located {
                scope: self,
                index,
                block,
            })
    }

    /// The struct of a typed block.
    #[inline]
    pub(crate) fn struct_of(&self, block: &Block) -> Option<&'file Struct> {
        self.sdna?
            .structs()
            .get(block.sdna as usize)
            .filter(|_| block.sdna != 0)
    }

    /// The name of the group's ID, with its code in front.
    pub(crate) fn owner(self) -> Cow<'file, str> {
        self.block(0).and_then(Located::id_name).unwrap_or_default()
    }

    /// What a pointer leads to: DATA of this ID, or any ID.
    pub(crate) fn resolve(self, address: u64) -> Option<Located<'file>> {
        match self.group.find(address) {
            Some(index) => self.block(index),
            None => self.file.filter(|_| address != 0)?.id_at(address),
        }
    }

    /// The index of the block that the first bytes of `block` point at.
    #[inline]
    pub(crate) fn next_of(&self, block: &Block) -> Option<usize> {
        let next = self.pointer_at(block.data.offset);
        if next == 0 || block.data.length < self.header.pointer_size {
            None
        } else {
            self.group.find(next)
        }
    }

    /// The chain from each block. They are worked out together, so that lists that share items stay linear.
    pub(crate) fn chains(&self) -> &'file [Chain] {
        self.group.chains.get_or_init(|| {
            const ON_TRAIL: usize = usize::MAX;
            let unmeasured = |block| Chain {
                next: self.next_of(block),
                ..Chain::default()
            };
            let mut chains: Vec<_> = self.group.blocks.iter().map(unmeasured).collect();
            let mut trail = Vec::new();
            for start in 0..chains.len() {
                let mut at = Some(start);
                while let Some(index) = at
                    && let Some(chain) = chains.get_mut(index).filter(|chain| chain.length == 0)
                {
                    chain.length = ON_TRAIL;
                    trail.push(index);
                    at = chain.next;
                }
                let mut after = at
                    .and_then(|index| chains.get(index))
                    .copied()
                    .unwrap_or_default();
                let mut in_loop = 0;
                if after.length == ON_TRAIL {
                    in_loop = trail
                        .iter()
                        .rev()
                        .position(|index| Some(*index) == at)
                        .map_or(0, |before| before + 1);
                    (after.length, after.loops) = (in_loop, true);
                }
                for (from_end, index) in trail.drain(..).rev().enumerate() {
                    after.length += usize::from(from_end >= in_loop);
                    if let Some(chain) = chains.get_mut(index) {
                        (chain.length, chain.loops) = (after.length, after.loops);
                    }
                }
            }
            chains
        })
    }

    /// The items of the list that starts at `first`, each once.
    pub(crate) fn list(self, first: u64) -> impl Iterator<Item = Located<'file>> {
        let first = self.group.find(first);
        let chain = move |index: usize| self.chains().get(index).copied().unwrap_or_default();
        let items = std::iter::successors(first, move |index| chain(*index).next);
        items
            .take(first.map_or(0, |first| chain(first).length))
            .filter_map(move |index| self.block(index))
    }
}

impl<'file> Located<'file> {
    /// As much of the block's data as the file has.
    pub(crate) fn data(self) -> &'file [u8] {
        self.scope.slice(self.block.data)
    }

    /// The structs of a typed block, as far as they fit in it.
    pub(crate) fn instances(self) -> impl Iterator<Item = Instance<'file>> {
        let layout = self
            .scope
            .struct_of(self.block)
            .filter(|layout| layout.size() > 0);
        layout.into_iter().flat_map(move |layout| {
            let count = usize::try_from(self.block.count)
                .unwrap_or(0)
                .min(self.data().len() / layout.size());
            (0..count).map(move |index| {
                Instance::new(
                    self.scope,
                    layout,
                    self.block.data.offset + index * layout.size(),
                )
            })
        })
    }

    pub(crate) fn instance(self) -> Option<Instance<'file>> {
        self.instances().next()
    }

    /// The name of an ID or a placeholder, with its code in front.
    pub(crate) fn id_name(self) -> Option<Cow<'file, str>> {
        let name = self
            .scope
            .sdna?
            .id_name
            .filter(|_| self.block.code.is_id())?;
        Some(self.scope.text(name.slice(self.data())))
    }
}

/// An ID's name without the code in front.
pub(crate) fn without_code(name: Cow<'_, str>) -> Cow<'_, str> {
    match name {
        Cow::Borrowed(name) => name.get(2..).unwrap_or(name).into(),
        Cow::Owned(name) => name.get(2..).unwrap_or(&name).to_owned().into(),
    }
}

/// `OBCube` as `OB[Cube]`.
pub(crate) fn spelt_as_selector(name: &str) -> String {
    name.split_at_checked(2).map_or_else(
        || name.into(),
        |(code, name)| b3dump_core::Path::root().name(code).label(name).to_string(),
    )
}
