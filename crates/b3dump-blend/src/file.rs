//! An open file.

use std::borrow::Cow;
use std::sync::OnceLock;

use b3dump_core::{Encoding, Options, Path, Unsupported};
use foldhash::HashMap;

use crate::group::{Group, Located, Scope, without_code};
use crate::stream::{Whole, packed};
use crate::survey::Entry;
use crate::walk::{Request, Walked};
use crate::{Block, Code, Compression, Driver, Header, Instance, Sdna, Text};

/// A `.blend` file. It borrows plain bytes, and unpacks compressed ones into memory.
#[derive(Debug)]
pub struct Blend<'data> {
    pub(crate) bytes: Cow<'data, [u8]>,
    pub(crate) walked: Walked,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) blender_version: Option<u32>,
    /// For the address of each ID and placeholder: its entry, and its index there.
    ids: OnceLock<HashMap<u64, (usize, usize)>>,
    /// The selector of each entry and placeholder, by the offset of its header.
    pub(crate) paths: OnceLock<HashMap<usize, Path>>,
}

impl<'data> Blend<'data> {
    /// Walks the block headers. Damage is no error: see [`Document::report`](crate::Document::report).
    pub fn parse(stored: &'data [u8], options: &Options<'_>) -> Result<Self, Unsupported> {
        let (bytes, fault) = match Compression::of(stored) {
            Compression::None => (Cow::Borrowed(stored), None),
            _ => packed::unpack(stored, &options.limits)
                .map(|(bytes, fault)| (Cow::Owned(bytes), fault))?,
        };
        let walked = Request {
            options,
            stored,
            keeps_index: true,
        }
        .walk(&Whole {
            bytes: &bytes,
            fault,
        })?;
        let (encoding, blender_version) = (options.encoding, options.blender_version);
        Ok(Self {
            bytes,
            walked,
            encoding,
            blender_version,
            ids: OnceLock::new(),
            paths: OnceLock::new(),
        })
    }

    /// The file header.
    pub fn header(&self) -> Header {
        self.walked.header
    }

    /// How the file is stored.
    pub fn compression(&self) -> Compression {
        self.walked.compression
    }

    /// The struct catalog. A file that is cut short has lost it.
    pub fn sdna(&self) -> Option<&Sdna> {
        self.walked.sdna()
    }

    /// Every block before ENDB, in file order.
    pub fn blocks(&self) -> impl Iterator<Item = Block> {
        self.entries()
            .iter()
            .flat_map(|entry| self.blocks_of(entry))
    }

    /// The IDs with a code such as `OB`. What is only linked from a library is not among them.
    pub fn ids(&self, code: &str) -> impl Iterator<Item = Instance<'_>> {
        self.entries()
            .iter()
            .filter(move |entry| entry.head.code == code)
            .filter_map(|entry| self.scope(entry).block(0)?.instance())
    }

    /// The ID with that code and name.
    pub fn id(&self, code: &str, name: &str) -> Option<Instance<'_>> {
        let entry = self
            .entries()
            .iter()
            .find(|entry| entry.head.code == code && self.name_of(entry) == name)?;
        self.scope(entry).block(0)?.instance()
    }

    /// The texts inside the file.
    pub fn texts(&self) -> &[Text] {
        &self.walked.survey.texts
    }

    /// The drivers that are Python expressions, each expression once for an ID.
    pub fn drivers(&self) -> &[Driver] {
        &self.walked.survey.drivers
    }

    pub(crate) fn entries(&self) -> &[Entry] {
        &self.walked.survey.index
    }

    /// The name of an entry's ID. It needs none of the entry's other blocks.
    pub(crate) fn name_of(&self, entry: &Entry) -> Cow<'_, str> {
        let field = self
            .sdna()
            .and_then(|sdna| sdna.id_name)
            .filter(|_| entry.head.code.is_id())
            .unwrap_or_default();
        let stored = b3dump_core::until_nul(field.slice(entry.head.data.slice(&self.bytes)));
        without_code(Encoding::decode_name(stored, self.encoding))
    }

    fn blocks_of(&self, entry: &Entry) -> impl Iterator<Item = Block> {
        let after = |block: &Block| {
            self.header()
                .block(self.bytes.get(block.data.end()..)?, block.data.end())?
                .ok()
        };
        std::iter::successors(Some(entry.head), after).take(entry.block_count)
    }

    pub(crate) fn scope<'file>(&'file self, entry: &'file Entry) -> Scope<'file> {
        let group = entry.group.get_or_init(|| {
            let mut group = Box::new(Group::default());
            group.blocks.reserve_exact(entry.block_count);
            group.blocks.extend(self.blocks_of(entry));
            group.sort_addresses();
            group
        });
        Scope {
            header: self.header(),
            sdna: self.sdna(),
            encoding: self.encoding,
            bytes: &self.bytes,
            base: 0,
            group,
            file: Some(self),
        }
    }

    pub(crate) fn id_at(&self, address: u64) -> Option<Located<'_>> {
        let ids = self.ids.get_or_init(|| {
            let mut ids = HashMap::default();
            for (position, entry) in self
                .entries()
                .iter()
                .enumerate()
                .filter(|(_, entry)| entry.head.code.is_id())
            {
                let blocks = if entry.head.code == Code::LIBRARY {
                    entry.block_count
                } else {
                    1
                };
                let own = self
                    .blocks_of(entry)
                    .take(blocks)
                    .enumerate()
                    .filter(|(_, block)| block.code.is_id());
                ids.extend(own.map(|(index, block)| (block.address, (position, index))));
            }
            ids
        });
        let (position, index) = *ids.get(&address)?;
        self.scope(self.entries().get(position)?).block(index)
    }
}
