//! The files that a command writes.

use std::path::Path;
use std::{fs, io};

use b3dump_audit::registry;
use b3dump_io::{OutputFile, paths};

use crate::outcome::{Outcome, Stop};

const IMAGE_EXTENSIONS: &[&str] = &[
    "bmp", "cel", "dds", "dpx", "exr", "gif", "hdr", "jpeg", "jpg", "pcx", "png", "psd", "tga",
    "tif", "tiff", "webp",
];
const SOUND_EXTENSIONS: &[&str] = &["aiff", "flac", "mp3", "ogg", "opus", "wav"];
/// Inputs that are no assets: saved audits, and archives that are read when they are named.
const OTHER_INPUT_EXTENSIONS: &[&str] = &["jsonl", "zip"];

fn has_any_extension(path: &Path, extensions: &[&str]) -> bool {
    extensions
        .iter()
        .any(|extension| paths::has_extension(path, extension))
}

/// Whether `path` is named like an image or a sound.
pub(crate) fn is_media(path: &Path) -> bool {
    has_any_extension(path, IMAGE_EXTENSIONS) || has_any_extension(path, SOUND_EXTENSIONS)
}

fn is_named_like_asset(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    let extension = extension.to_string_lossy().to_ascii_lowercase();
    registry::claim(&extension).is_some() || paths::is_pack(path)
}

/// Refuses to write a report over a file that can't be an older report.
///
/// In `--html results/*.jsonl` or `--sarif assets/*`, the shell makes the first input the output.
pub(crate) fn refuse_overwriting_with_report(path: &Path) -> Outcome<()> {
    let is_no_report = is_media(path) || has_any_extension(path, OTHER_INPUT_EXTENSIONS);
    if is_no_report && path.is_file() {
        let path = path.display();
        return Err(Stop::new(format_args!(
            "{path} is there already, and is no report; name the file to write right after its flag"
        )));
    }
    Ok(())
}

/// Refuses a path to write that is one of `read`, or looks like an asset and so may be.
pub(crate) fn refuse_overwriting(path: &Path, read: &[&Path]) -> Outcome<()> {
    if path == Path::new("-") {
        return Err(Stop::new(
            "`-` is no file to write; name one, or /dev/stdout",
        ));
    }
    // A link is judged by the file that it leads to. A new file or a device loses nothing.
    let real = match fs::canonicalize(path) {
        Ok(real) if real.is_file() => real,
        _ => return Ok(()),
    };
    if is_named_like_asset(&real) || read.iter().any(|input| leads_to(input, &real)) {
        let path = path.display();
        return Err(Stop::new(format_args!(
            "{path} is an input or an asset, and b3dump never writes to one; choose another path"
        )));
    }
    Ok(())
}

/// Whether `path` is a name of the file whose canonical path is `real`.
pub(crate) fn leads_to(path: &Path, real: &Path) -> bool {
    fs::canonicalize(path).is_ok_and(|path| path == real)
}

/// Fills `file`, which was made for `path`. It appears there whole or not at all.
pub(crate) fn write_file(
    path: &Path,
    file: io::Result<OutputFile>,
    write: impl FnOnce(&mut OutputFile) -> io::Result<()>,
) -> Outcome<()> {
    let written = file.and_then(|mut file| {
        write(&mut file)?;
        file.finish()
    });
    written.map_err(|error| Stop::writing(path, &error))
}
