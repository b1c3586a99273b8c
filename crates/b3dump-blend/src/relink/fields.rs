//! The edits that put new paths in their places.

use std::collections::BTreeMap;

use b3dump_core::{Edits, RelinkError, Span};
use foldhash::HashMap;

use super::targets::Texts;
use crate::audit::{Note, SoundStrip, StoredPaths};
use crate::container::{Block, Header};

/// The buffer that Blender copies any path into before it opens the file.
const FILE_MAX: usize = 1024;
/// Older versions of Blender keep the length of every block a multiple of this.
const BLOCK_ALIGNMENT: usize = 4;

/// The name field of an element of a strip, and the whole path that it is to have.
type Element<'path> = (Span, &'path str);

struct Editor {
    header: Header,
    edits: Edits,
}

pub(super) fn edits(
    header: Header,
    file: &StoredPaths<'_>,
    texts: &Texts,
) -> Result<Edits, RelinkError> {
    let mut editor = Editor {
        header,
        edits: Edits::default(),
    };
    let mut strips: BTreeMap<Span, Vec<Element<'_>>> = BTreeMap::new();
    let mut sounds = HashMap::default();
    for stored in &file.paths {
        let place = stored.dependency.span;
        if let Some(Note::InStrip { folder }) = file.note(place) {
            let path = texts.get(&place).unwrap_or(&stored.dependency.path);
            strips.entry(*folder).or_default().push((place, path));
        }
    }

    for (&place, path) in texts {
        match file.note(place) {
            None => editor.field(place, path, path)?,
            Some(Note::OwnBlock { block, lengths }) => editor.block(block, lengths, path)?,
            Some(Note::InStrip { .. }) => {}
            Some(Note::Implied) => {
                let reason = format!(
                    "a point cache can't be in \"{path}\": Blender keeps it beside the .blend, \
                     in a folder that is named after that"
                );
                return Err(RelinkError::refused(place, reason));
            }
            Some(Note::Copies(copies)) => {
                editor.field(place, path, path)?;
                for copy in copies {
                    editor.field(*copy, path, path)?;
                }
            }
            Some(Note::Sound(address)) => {
                editor.field(place, path, path)?;
                sounds.insert(*address, path);
            }
        }
    }

    for (folder, elements) in &strips {
        if elements.iter().any(|(name, _)| texts.contains_key(name)) {
            editor.strip(*folder, elements)?;
        }
    }
    for &SoundStrip {
        sound,
        folder,
        name,
    } in file.sound_strips
    {
        if let Some(path) = sounds.get(&sound) {
            editor.strip(folder, &[(name, path)])?;
        }
    }
    Ok(editor.edits)
}

impl Editor {
    /// Fills a `char` array with `text`, which is all or part of `path`, and with zeros.
    fn field(&mut self, field: Span, text: &str, path: &str) -> Result<(), RelinkError> {
        check_length(field, field.length, text, path)?;
        self.edits.replace(field, padded(text, field.length))
    }

    /// Makes `path` all that `block` holds.
    fn block(&mut self, block: &Block, lengths: &[Span], path: &str) -> Result<(), RelinkError> {
        check_length(block.data, FILE_MAX, path, path)?;
        let content = padded(path, path.len() + 1);
        replace_block(self.header, block, lengths, content, &mut self.edits)
    }

    /// A strip has one folder for all its files. Where they part ways, the rest goes in their names.
    fn strip(&mut self, folder_field: Span, elements: &[Element<'_>]) -> Result<(), RelinkError> {
        let Some((_, first)) = elements.first() else {
            return Ok(());
        };
        let mut folder = folder_of(first);
        for (_, path) in elements {
            while !folder.is_empty() && !is_folder_of(folder, path) {
                folder = folder_of(folder.trim_end_matches(['/', '\\']));
            }
        }
        self.field(folder_field, folder, first)?;
        for (name_field, path) in elements {
            let name = path.strip_prefix(folder).unwrap_or(path);
            self.field(*name_field, name, path)?;
        }
        Ok(())
    }
}

/// Makes `content` all that `block` holds. `lengths` are the fields that say how long that is.
pub(super) fn replace_block(
    header: Header,
    block: &Block,
    lengths: &[Span],
    mut content: Vec<u8>,
    edits: &mut Edits,
) -> Result<(), RelinkError> {
    let mut set = |field: Span, number: usize| {
        edits.replace(field, header.endian.bytes(number as u64, field.length))
    };
    for field in lengths {
        set(*field, content.len())?;
    }
    content.resize(content.len().next_multiple_of(BLOCK_ALIGNMENT), 0);
    set(header.fields_of(block).len, content.len())?;
    edits.replace(block.data, content)
}

/// Up to the last separator, and with it.
fn folder_of(path: &str) -> &str {
    path.trim_end_matches(|letter| letter != '/' && letter != '\\')
}

/// The root, `/`, is no folder of a path that starts with `//`.
fn is_folder_of(folder: &str, path: &str) -> bool {
    let rest = path.strip_prefix(folder);
    rest.is_some_and(|rest| !rest.starts_with('/'))
}

fn check_length(place: Span, size: usize, text: &str, path: &str) -> Result<(), RelinkError> {
    // One byte is for the NUL.
    let room = size.saturating_sub(1);
    if text.len() <= room {
        return Ok(());
    }
    let subject = if text == path {
        format!("\"{path}\"")
    } else {
        format!("\"{text}\", of \"{path}\",")
    };
    let length = text.len();
    let reason = format!("{subject} is {length} bytes long, and its field holds {room}");
    Err(RelinkError::refused(place, reason))
}

fn padded(text: &str, length: usize) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    bytes.resize(length, 0);
    bytes
}
