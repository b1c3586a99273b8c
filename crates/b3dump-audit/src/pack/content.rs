//! Telling an asset from any other file, which may be private.

use std::path::Path;

use b3dump_core::{Detection, Format, Options};
use b3dump_io::Folders;
use b3dump_media::Content;

use crate::registry::{FORMATS, extension_of};

/// The words that tell an asset among the other kinds that `b3dump-media` knows. Archives,
/// documents and programs have none of them.
const ASSET_WORDS: [&str; 9] = [
    "image", "sound", "MIDI", "movie", "font", "FBX", "glTF", "model", "cache",
];
/// The extensions of the media that are text, or may start with a lot of it.
const TEXT_EXTENSIONS: [&str; 9] = ["hdr", "pbm", "pgm", "pnm", "ppm", "svg", "usd", "usda", "x"];

/// What a file is by its `start`. `real` is its path with links followed, or a link could lend any
/// file the name of an asset.
pub(super) fn identify(start: &[u8], size: u64, real: &Path) -> Content {
    let content = b3dump_media::identify(start, size);
    // A note may start with `glTF` or `P1 4 4`, so a text needs the right extension too.
    let may_be_text = TEXT_EXTENSIONS.contains(&extension_of(real).as_str());
    if is_media(&content) && is_plain_text(start) && !may_be_text {
        return Content::Text;
    }
    content
}

/// Whether it is an image, a sound or the like.
pub(super) fn is_media(content: &Content) -> bool {
    match content {
        Content::Image(_) | Content::Sound(_) => true,
        Content::Other(kind) => kind.split(' ').any(|word| ASSET_WORDS.contains(&word)),
        _ => false,
    }
}

/// Whether one of the formats takes the file at the path `real` for its own.
pub(super) fn has_known_format(folders: &Folders, options: &Options<'_>, real: &Path) -> bool {
    let Some(loaded) = folders.load(real) else {
        return false;
    };
    let name = real.to_string_lossy();
    let options = options.renamed(&name);
    FORMATS.iter().any(|format| {
        // One line makes a text an openBVE object, even if it stands in a shell's history.
        let may_be = !format.is_text() || is_named_for(real, *format);
        may_be && matches!(format.detect(loaded.bytes(), &options), Detection::Yes)
    })
}

fn is_named_for(file: &Path, format: &dyn Format) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    format.claim(&extension_of(file)).is_some() || format.claims_name(&name.to_lowercase())
}

fn is_plain_text(start: &[u8]) -> bool {
    let is_text_byte = |byte: &u8| !byte.is_ascii_control() || byte.is_ascii_whitespace();
    start.iter().all(is_text_byte)
}
