//! The thumbnail, packed files and texts.

use std::borrow::Cow;

use b3dump_core::{Embedded, Image, Limits};
use foldhash::{HashMap, HashSet};

use crate::audit::text_content;
use crate::container::{Code, Endian};
use crate::data::{Instance, Located, OpenFile, Scope, base_name, packed_content, without_code};

/// Red, green, blue and alpha.
const PIXEL_SIZE: usize = 4;

/// The TEST block: a width, a height, and the pixels with the bottom row first.
pub(crate) fn thumbnail(file: &OpenFile<'_>) -> Option<Image> {
    let mut entries = file.entries().iter();
    let entry = entries.find(|entry| entry.head.code == Code::TEST)?;
    let data = file.stream.at(entry.head.data);
    let (width, rest) = data.split_first_chunk()?;
    let (height, pixels) = rest.split_first_chunk()?;
    let width = side(width, file.header().endian)?;
    let height = side(height, file.header().endian)?;

    let row_size = PIXEL_SIZE * width;
    let top_down = pixels.get(..row_size * height)?.rchunks_exact(row_size);
    Some(Image {
        width,
        height,
        rgba: top_down.flatten().copied().collect(),
    })
}

/// A width or a height, if a picture can have it.
fn side(stored: &[u8; 4], endian: Endian) -> Option<usize> {
    let side = endian.unsigned(stored) as usize;
    (1..=Limits::PICTURE_SIDE).contains(&side).then_some(side)
}

pub(crate) fn each(file: &OpenFile<'_>, take: &mut dyn FnMut(Embedded<'_>)) {
    if let Some(thumbnail) = thumbnail(file) {
        take(Embedded::image("", "thumbnail.png", thumbnail));
    }
    let entries = file.entries().iter();
    let mut ids = entries.filter(|entry| entry.head.code.is_id());
    file.pass_over(&mut ids, &mut |entry, scope| {
        if entry.head.code == "TX"
            && let Some(text) = scope.head().and_then(Located::instance)
        {
            let name = file.name_of(entry);
            take(Embedded::bytes("texts", name, text_content(text)));
        }
        packed_files(scope, take);
    });
}

pub(crate) fn packed_files(scope: Scope<'_>, take: &mut dyn FnMut(Embedded<'_>)) {
    if !scope.blocks().any(|located| is_packed_file(&located)) {
        return;
    }
    let paths = packed_paths(scope);
    let mut written = HashSet::default();
    for located in scope.blocks().filter(is_packed_file) {
        // Any number of structs could point at one large block. It comes out once.
        if let Some(packed) = located.instance()
            && written.insert(packed.address("data"))
            && let Some(content) = packed_content(packed)
        {
            let path = paths.get(&located.block.address);
            let name = match path.map(|path| base_name(path)) {
                None | Some("") => without_code(scope.owner()),
                Some(name) => name.into(),
            };
            take(Embedded::bytes("packed", name, content));
        }
    }
}

fn is_packed_file(located: &Located<'_>) -> bool {
    let layout = located.scope.struct_of(located.block);
    layout.is_some_and(|layout| layout.name() == "PackedFile")
}

/// The path that each file had before it was packed, by the address of its `PackedFile`.
fn packed_paths(scope: Scope<'_>) -> HashMap<u64, Cow<'_, str>> {
    let mut paths = HashMap::default();
    // An image's tiles and views come after the image, so their own paths win over its pattern.
    for holder in scope.blocks().filter_map(Located::instance) {
        if holder.has_pointer("packedfile")
            && let Some(path) = holder.short_text(path_field(holder))
        {
            paths.insert(holder.address("packedfile"), path);
        }
    }
    paths
}

/// Older structs call their path `name`.
fn path_field(holder: Instance<'_>) -> &'static str {
    let layout = holder.layout();
    if layout.name() == "Volume" || layout.field("name").is_none() {
        "filepath"
    } else {
        "name"
    }
}
