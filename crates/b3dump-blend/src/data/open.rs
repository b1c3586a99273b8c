//! An open file, with an index that leads to any of its groups.

use std::borrow::Cow;
use std::iter::{once, successors};
use std::sync::OnceLock;

use b3dump_core::{Encoding, Path, memory};
use foldhash::HashMap;

use super::geometry::MeshFields;
use super::group::Group;
use super::names::without_code;
use super::outline::{Entry, Outline};
use crate::container::{Block, Code, Header, Store, Stretch};
use crate::sdna::Sdna;

#[derive(Debug)]
pub(crate) struct OpenFile<'data> {
    pub(crate) stream: Store<'data>,
    pub(crate) outline: Outline,
    pub(super) encoding: Option<Encoding>,
    /// By address. It is made when a pointer first leads out of its group.
    ids: OnceLock<HashMap<u64, IdPlace>>,
    mesh_fields: OnceLock<Option<MeshFields>>,
    /// The selector of each entry and placeholder, by the offset of its header. A reader that needs
    /// them fills this in.
    pub(crate) selectors: OnceLock<HashMap<usize, Path>>,
    /// By the address of a mesh, the entry of its first object that has vertex groups. A reader
    /// that needs them fills this in.
    pub(crate) users_with_groups: OnceLock<HashMap<u64, usize>>,
}

/// Where an ID or a placeholder is.
#[derive(Clone, Copy, Debug)]
pub(super) struct IdPlace {
    /// The position of its group in the index.
    pub(super) entry: usize,
    /// Its index within that group.
    pub(super) block: usize,
}

impl<'data> OpenFile<'data> {
    /// `outline` is from a walk over `stream` that kept its index.
    pub(crate) fn new(stream: Store<'data>, outline: Outline, encoding: Option<Encoding>) -> Self {
        Self {
            stream,
            outline,
            encoding,
            ids: OnceLock::new(),
            mesh_fields: OnceLock::new(),
            selectors: OnceLock::new(),
            users_with_groups: OnceLock::new(),
        }
    }

    pub(crate) fn header(&self) -> Header {
        self.outline.header
    }

    pub(crate) fn sdna(&self) -> Option<&Sdna> {
        self.outline.sdna()
    }

    pub(crate) fn mesh_fields(&self) -> Option<&MeshFields> {
        let find = || MeshFields::new(self.sdna()?);
        self.mesh_fields.get_or_init(find).as_ref()
    }

    pub(crate) fn entries(&self) -> &[Entry] {
        &self.outline.index
    }

    /// The entries with a code such as `OB`.
    pub(crate) fn entries_with(&self, code: &str) -> impl Iterator<Item = &Entry> {
        let entries = self.entries().iter();
        entries.filter(move |entry| entry.head.code == code)
    }

    /// The name of an entry's ID, or nothing if it is no ID. It needs none of the other blocks.
    pub(crate) fn name_of<'file>(&self, entry: &'file Entry) -> Cow<'file, str> {
        without_code(Encoding::decode_name(&entry.name, self.encoding))
    }

    /// The blocks of an entry, read from their headers again.
    pub(crate) fn blocks_of(&self, entry: &Entry) -> impl Iterator<Item = Block> {
        // No header is read before its block is asked for, as it may have to be unpacked.
        let header = self.header();
        let mut stretch = None;
        let mut last = entry.head;
        let later = (1..entry.block_count).map_while(move |_| {
            let stretch = stretch.get_or_insert_with(|| self.stream.around(entry.span));
            last = block_after(&last, header, *stretch)?;
            Some(last)
        });
        once(entry.head).chain(later)
    }

    /// The first `count` blocks of an entry in `stretch`, or none if its bytes could not be had.
    pub(super) fn read_group(&self, entry: &Entry, count: usize, stretch: Stretch<'_>) -> Group {
        let mut group = Group::default();
        if stretch.rest(entry.span.offset).is_empty() {
            return group;
        }
        let header = self.header();
        let blocks = successors(Some(entry.head), |last| block_after(last, header, stretch));
        group.blocks = memory::with_capacity(count, "the index of blocks");
        group.blocks.extend(blocks.take(count));
        group.index_addresses();
        group
    }

    /// The ID or the placeholder at `address`.
    pub(super) fn find_id(&self, address: u64) -> Option<IdPlace> {
        let ids = self.ids.get_or_init(|| self.ids_by_address());
        ids.get(&address).copied()
    }

    fn ids_by_address(&self) -> HashMap<u64, IdPlace> {
        let mut ids = HashMap::default();
        for (position, entry) in self.entries().iter().enumerate() {
            // Only a library has more IDs after its head, so no other group is read.
            let searched = match entry.head.code {
                Code::LIBRARY => entry.block_count,
                code if code.is_id() => 1,
                _ => continue,
            };
            for (index, block) in self.blocks_of(entry).take(searched).enumerate() {
                if block.code.is_id() {
                    let place = IdPlace {
                        entry: position,
                        block: index,
                    };
                    memory::reserve_entry(&mut ids, "the list of IDs");
                    ids.insert(block.address, place);
                }
            }
        }
        ids
    }
}

fn block_after(block: &Block, header: Header, stretch: Stretch<'_>) -> Option<Block> {
    let start = block.data.end();
    header.next_block(stretch.rest(start), start).ok()
}
