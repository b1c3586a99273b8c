//! Libraries: on disk, packed whole, or only the origin of packed linked data.

use b3dump_core::{Dependency, DependencyKind, Span};
use foldhash::HashMap;

use super::collector::{Collector, Usage};
use crate::container::Block;
use crate::data::paths::rebase;
use crate::data::{Instance, Located, Memory, NULL};

// The bits of `ID.flag`.
const ID_FLAG_INDIRECT_WEAK_LINK: i64 = 1 << 11;
const ID_FLAG_LINKED_AND_PACKED: i64 = 1 << 15;

/// A whole .blend inside the file.
#[derive(Debug)]
pub(crate) struct PackedLibrary {
    /// The path that it had, with the IDs that are linked from it.
    pub(crate) link: Dependency,
    pub(crate) content: Span,
    /// The block that holds the content, and the field that holds its length.
    pub(crate) block: Block,
    pub(crate) size: Span,
}

/// An ID that was linked and then packed, as Blender can from 5.0.
#[derive(Debug)]
struct PackedLink {
    /// The ID and its DATA.
    span: Span,
    library: u64,
}

/// A library that packed links belong to.
#[derive(Debug)]
pub(crate) struct Archive {
    address: u64,
    pub(crate) path: String,
    /// The field that holds its path.
    pub(crate) place: Span,
}

#[derive(Debug, Default)]
pub(crate) struct Libraries {
    packed: Vec<PackedLibrary>,
    archives: Vec<Archive>,
    /// In file order.
    packed_links: Vec<PackedLink>,
}

/// Tells which library a packed link came from.
pub(crate) struct Origins<'file> {
    archives: &'file [Archive],
    /// Where each is among those, by its address.
    positions: HashMap<u64, usize>,
    packed_links: &'file [PackedLink],
}

/// Whether a placeholder stands for an ID that is only loaded if something else needs it. Blender
/// drops it without a word otherwise.
pub(crate) fn is_weak_link(placeholder: Located<'_>) -> bool {
    let id = placeholder.instance();
    id.is_some_and(|id| id.has_bits("flag", ID_FLAG_INDIRECT_WEAK_LINK))
}

impl Libraries {
    /// Reads an LI block and its placeholders.
    pub(crate) fn read(&mut self, head: Located<'_>, collector: &mut Collector<'_>) {
        let Some(library) = head.instance() else {
            return;
        };
        let Some(mut link) = Usage::file(DependencyKind::Library).of_field(library, "name") else {
            return;
        };
        collector.storage.note_library(library, collector.memory);
        // Packed links get a second library, their archive, with the path of the first.
        if library.has_pointer("archive_parent_library") {
            collector.memory.add(Memory::ITEM_COST + link.path.len());
            self.archives.push(Archive {
                address: head.block.address,
                path: link.path,
                place: link.span,
            });
            return;
        }
        for located in head.scope.placeholders() {
            if !is_weak_link(located)
                && let Some(placeholder) = located.instance()
                && let Some(name) = placeholder.short_text("name")
            {
                collector.memory.add(name.len());
                let span = placeholder.span_of("name");
                link.imports.push((name.into_owned(), span));
            }
        }
        // Blender opens a library only when it needs an ID from it.
        link.optional = link.imports.is_empty();
        match packed_content(library) {
            Some((block, content)) => {
                collector.memory.add(Memory::ITEM_COST + link.path.len());
                let size = library.span_of("packedfile.size");
                self.packed.push(PackedLibrary {
                    link,
                    content,
                    block,
                    size,
                });
            }
            None => collector.add(link),
        }
    }

    /// Tells whether the ID is a packed link, and remembers it if so.
    pub(crate) fn note_packed_link(&mut self, head: Located<'_>, memory: &mut Memory) -> bool {
        let library = head.library_address();
        if library == NULL {
            return false;
        }
        let id = head.instance().and_then(|instance| instance.follow("id"));
        if !id.is_some_and(|id| id.has_bits("flag", ID_FLAG_LINKED_AND_PACKED)) {
            return false;
        }
        memory.add(size_of::<PackedLink>());
        let span = head.scope.span();
        self.packed_links.push(PackedLink { span, library });
        true
    }

    pub(crate) fn append(&mut self, mut later: Self) {
        self.packed.append(&mut later.packed);
        self.archives.append(&mut later.archives);
        self.packed_links.append(&mut later.packed_links);
    }

    pub(crate) fn packed(&self) -> &[PackedLibrary] {
        &self.packed
    }

    pub(crate) fn archives(&self) -> &[Archive] {
        &self.archives
    }

    pub(crate) fn origins(&self) -> Origins<'_> {
        let addresses = self.archives.iter().map(|archive| archive.address);
        Origins {
            archives: &self.archives,
            positions: addresses.zip(0..).collect(),
            packed_links: &self.packed_links,
        }
    }
}

impl Origins<'_> {
    /// If `place` is in a packed link, makes `//` stand for the folder of its archive, and tells
    /// the position of that.
    pub(crate) fn rebase(&self, dependency: &mut Dependency, place: Span) -> Option<usize> {
        let links = self.packed_links;
        let passed = links.partition_point(|link| link.span.end() <= place.offset);
        let link = links
            .get(passed)
            .filter(|link| link.span.contains(place.offset))?;
        let position = *self.positions.get(&link.library)?;
        rebase(dependency, &self.archives.get(position)?.path);
        Some(position)
    }
}

/// Where the packed file of a library is. Its block may be padded, so `size` tells its length.
fn packed_content(library: Instance<'_>) -> Option<(Block, Span)> {
    let packed = library.follow("packedfile")?;
    let size = usize::try_from(packed.int("size")?).ok()?;
    let located = library.scope.resolve(packed.address("data"))?;
    let data = located.data_span();
    Some((
        *located.block,
        Span::new(data.offset, size.min(data.length)),
    ))
}
