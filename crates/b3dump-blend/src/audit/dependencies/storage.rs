//! How paths are stored, where it takes more than a dependency's span to write another in its place.

use b3dump_core::Span;

use crate::container::Block;
use crate::data::{Instance, Located, Memory};

/// The fields in which versions of Blender keep a library's absolute path. Each works it out again
/// on opening the file.
const ABSOLUTE_COPIES: [&str; 4] = [
    "filename",
    "filepath",
    "filepath_abs",
    "runtime.filepath_abs",
];

/// What there is to know of the place of a path. Most need no note: they are a `char` array.
#[derive(Clone, Debug)]
pub(crate) enum Note {
    /// The text is a block of its own, and these fields hold its length.
    OwnBlock { block: Block, lengths: Vec<Span> },
    /// It is only the end of the path. The start is in this field of its strip.
    InStrip { folder: Span },
    /// The path follows from the name of the .blend, and is stored nowhere.
    Implied,
    /// These fields repeat the path.
    Copies(Vec<Span>),
    /// It is the path of the sound at this address.
    Sound(u64),
}

/// A strip that repeats the path of its sound.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SoundStrip {
    pub(crate) sound: u64,
    pub(crate) folder: Span,
    pub(crate) name: Span,
}

#[derive(Debug, Default)]
pub(crate) struct Storage {
    /// Each with the offset of the place that it is about.
    pub(crate) notes: Vec<(usize, Note)>,
    pub(crate) sound_strips: Vec<SoundStrip>,
}

impl Storage {
    pub(crate) fn note(&mut self, place: Span, note: Note, memory: &mut Memory) {
        memory.add(size_of::<(usize, Note)>());
        self.notes.push((place.offset, note));
    }

    /// Notes the block that `field` leads to, if it is a `char *`.
    pub(super) fn note_pointer(&mut self, holder: Instance<'_>, field: &str, memory: &mut Memory) {
        if let Some(text) = holder.scope.resolve(holder.address(field)) {
            self.note_block(holder.span_of(field), text, Vec::new(), memory);
        }
    }

    pub(super) fn note_block(
        &mut self,
        place: Span,
        text: Located<'_>,
        lengths: Vec<Span>,
        memory: &mut Memory,
    ) {
        let block = *text.block;
        self.note(place, Note::OwnBlock { block, lengths }, memory);
    }

    pub(super) fn note_library(&mut self, library: Instance<'_>, memory: &mut Memory) {
        let mut copies = Vec::new();
        for field in ABSOLUTE_COPIES {
            if library.short_text(field).is_some() {
                copies.push(library.span_of(field));
            }
        }
        self.note(library.span_of("name"), Note::Copies(copies), memory);
    }

    pub(super) fn note_sound_strip(&mut self, strip: Instance<'_>, memory: &mut Memory) {
        const NAME: &str = "strip.stripdata.name";
        const FOLDER: &str = "strip.dir";
        if strip.has_pointer("sound")
            && strip.short_text(NAME).is_some()
            && strip.text(FOLDER).is_some()
        {
            memory.add(size_of::<SoundStrip>());
            self.sound_strips.push(SoundStrip {
                sound: strip.address("sound"),
                folder: strip.span_of(FOLDER),
                name: strip.span_of(NAME),
            });
        }
    }

    pub(crate) fn append(&mut self, later: &mut Self) {
        self.notes.append(&mut later.notes);
        self.sound_strips.append(&mut later.sound_strips);
    }
}
