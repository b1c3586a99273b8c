//! One open library, and its IDs by name.

use b3dump_core::scene::{SceneFile, SharedBytes};
use b3dump_core::{Options, Unsupported, until_nul};
use foldhash::HashMap;
use self_cell::self_cell;

use crate::container::{Compression, Consumer, MAGIC, Store, Whole, packed};
use crate::data::{Context, Instance, Memory, OpenFile, Request, Scope, Visitor, Walked};
use crate::sdna::Sdna;

self_cell!(
    /// The bytes of a file, with the index that borrows them.
    struct Indexed {
        owner: SharedBytes,
        #[covariant]
        dependent: OpenFile,
    }
);

pub(super) struct Library {
    /// Tells it from the others, from 1.
    pub(super) number: usize,
    pub(super) origin: Origin,
    /// The frame whose values its animated properties were saved with.
    pub(super) frame: Option<i64>,
    indexed: Indexed,
    /// The position of each ID in the index, by its stored name with the code in front.
    ids: HashMap<Vec<u8>, usize>,
}

/// Where a library came from.
pub(super) struct Origin {
    /// Its path, as the file that is opened would store it.
    pub(super) path: String,
    /// It has none if it is packed.
    pub(super) file: Option<SceneFile>,
}

impl Library {
    /// Gives nothing if the bytes are no .blend, or have lost their SDNA.
    pub(super) fn open(bytes: SharedBytes, origin: Origin, options: &Options<'_>) -> Option<Self> {
        let indexed = Indexed::try_new(bytes, |bytes| index(bytes, options)).ok()?;
        let file = indexed.borrow_dependent();
        let name_field = file.sdna()?.id_name?;

        let mut ids = HashMap::default();
        for (position, entry) in file.entries().iter().enumerate() {
            if entry.head.code.is_id() {
                let name = until_nul(name_field.slice(file.stream.at(entry.head.data)));
                // The file's own IDs come before the linked ones that are packed into it.
                ids.entry(name.to_vec()).or_insert(position);
            }
        }
        Some(Self {
            number: 0,
            origin,
            frame: file
                .first_with("GLOB")
                .and_then(|global| global.int("curscene.r.cfra")),
            indexed,
            ids,
        })
    }

    /// The number of a library, or 0 for the file that is opened.
    pub(super) fn number_of(library: Option<&Self>) -> usize {
        library.map_or(0, |library| library.number)
    }

    pub(super) fn file(&self) -> &OpenFile<'_> {
        self.indexed.borrow_dependent()
    }

    pub(super) fn stored_length(&self) -> usize {
        self.indexed.borrow_owner().len()
    }

    pub(super) fn is_damaged(&self) -> bool {
        !self.file().outline.end.is_complete()
    }

    /// The ID that a placeholder in another file stands for.
    pub(super) fn id_for(&self, placeholder: Instance<'_>) -> Option<Instance<'_>> {
        let position = self.ids.get(until_nul(placeholder.bytes("name")?))?;
        let file = self.file();
        file.instance_of(file.entries().get(*position)?)
    }
}

fn index<'data>(
    stored: &'data [u8],
    options: &Options<'_>,
) -> Result<OpenFile<'data>, Unsupported> {
    let stream = match Compression::of(stored) {
        Compression::None => Whole::intact(stored),
        _ => packed::unpack(stored, &options.limits)?,
    };
    if !stream.bytes.starts_with(MAGIC) {
        return Err(Unsupported::new("not a .blend file"));
    }
    let request = Request {
        options,
        stored,
        keeps_index: true,
    };
    let walked: Walked<OnlyIndex> = request.consume(&stream)?;
    Ok(OpenFile::new(
        Store::Memory(stream.bytes),
        walked.outline,
        options.encoding,
    ))
}

/// Looks at nothing, as the walk itself makes the index.
struct OnlyIndex;

impl Visitor for OnlyIndex {
    type Plan = ();

    fn plan(_: Option<&Sdna>) {}

    fn new(_: &Options<'_>) -> Self {
        Self
    }

    fn visit(&mut self, _: &Context<'_, ()>, _: Scope<'_>, _: &mut Memory) {}

    fn append(&mut self, _: Self) {}
}
