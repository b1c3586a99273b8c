//! The files that a command writes.

use std::path::Path;
use std::{fs, io};

use b3dump_audit::registry;
use b3dump_io::{OutputFile, paths};

use crate::outcome::{Outcome, Stop};

#[rustfmt::skip]
const MEDIA_EXTENSIONS: [&str; 22] = [
    "bmp", "cel", "dds", "dpx", "exr", "gif", "hdr", "jpeg", "jpg", "pcx", "png", "psd", "tga", "tif", "tiff", "webp",
    "aiff", "flac", "mp3", "ogg", "opus", "wav",
];

/// Whether `path` is named like an image or a sound.
pub(crate) fn is_media(path: &Path) -> bool {
    MEDIA_EXTENSIONS
        .iter()
        .any(|extension| paths::has_extension(path, extension))
}

/// In `--html results/*.jsonl` or `--sarif assets/*`, the shell makes the first input the output.
pub(crate) fn refuse_overwriting_media(path: &Path) -> Outcome<()> {
    let is_kept = is_media(path)
        || ["jsonl", "zip"]
            .iter()
            .any(|extension| paths::has_extension(path, extension));
    if is_kept && path.is_file() {
        return Err(Stop::new(format_args!(
            "{} is there already, and is no report; name the file to write right after its flag",
            path.display()
        )));
    }
    Ok(())
}

/// Refuses a path to write that is one of `read`, or looks like an asset and so may be.
pub(crate) fn refuse_overwriting<'path>(
    path: &Path,
    read: impl IntoIterator<Item = &'path Path>,
) -> Outcome<()> {
    if path == Path::new("-") {
        return Err(Stop::new(
            "`-` is no file to write; name one, or /dev/stdout",
        ));
    }
    let Some(real) = fs::canonicalize(path).ok().filter(|real| real.is_file()) else {
        return Ok(());
    };
    let extension = real
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase();
    let is_read = read
        .into_iter()
        .any(|input| fs::canonicalize(input).is_ok_and(|input| input == real));
    if is_read || registry::claim(&extension).is_some() || extension == "pk3" {
        return Err(Stop::new(format_args!(
            "{} is an input or an asset, and b3dump never writes to one; choose another path",
            path.display()
        )));
    }
    Ok(())
}

/// Writes a file whole or not at all.
pub(crate) fn write_file(
    path: &Path,
    file: io::Result<OutputFile>,
    write: impl FnOnce(&mut OutputFile) -> io::Result<()>,
) -> Outcome<()> {
    file.and_then(|mut file| write(&mut file).and_then(|()| file.finish()))
        .map_err(|error| Stop::writing(path, &error))
}
