//! The text that a file holds, whatever its kind.

use std::borrow::Cow;
use std::path::Path;

use b3dump_io::{Folders, Obstacle, paths};
use b3dump_media::{Content, FIRST_BYTES, ImageFormat, Stub};
use encoding_rs::{UTF_16BE, UTF_16LE};
use memchr::{memchr, memmem};

use super::caveats::Gap;
use super::spelling::utf16_encoding;

/// Each thread holds a few copies of the text that it searches.
const LARGEST_FILE: u64 = 256 << 20;

/// Files with these extensions name no others, and are not opened.
const MEDIA_EXTENSIONS: &[&str] = &[
    "aif", "aiff", "avi", "avif", "bmp", "cin", "crn", "dds", "dpx", "exr", "flac", "gif", "hdr",
    "ico", "jp2", "jpeg", "jpg", "ktx", "ktx2", "m4a", "mkv", "mov", "mp3", "mp4", "mpg", "ogg",
    "ogv", "opus", "otf", "pcx", "png", "psd", "roq", "tga", "tif", "tiff", "ttf", "wav", "webm",
    "webp", "woff", "woff2",
];

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const GLB_MAGIC: &[u8] = b"glTF";
/// How the kinds of file start whose names may be compressed.
const PACKED_MAGICS: &[&[u8]] = &[
    ZIP_MAGIC,
    b"\x1F\x8B",         // gzip
    b"\x28\xB5\x2F\xFD", // zstd
    b"\xFD7zXZ",         // xz
    b"BZh9",             // bzip2
    b"7z\xBC\xAF",       // 7-Zip
    b"Rar!",             // RAR
    b"\xD0\xCF\x11\xE0", // 3ds Max
    b"PXR-USDC",         // binary USD
    b"UnityFS",          // Unity's bundles
    b"RSCC",             // Godot's compressed resources
    b"xof 0303bzip",     // DirectX
    b"xof 0303tzip",
    b"xof 0302bzip",
    b"xof 0302tzip",
];

/// Text in UTF-8 or in a legacy code page.
pub(super) struct Text<'data> {
    pub(super) bytes: Cow<'data, [u8]>,
    /// Whether it was picked out of a binary file.
    pub(super) is_binary: bool,
}

/// Is handed a file or a member, with its text or the reason that some of it can't be had.
pub(super) type Take<'take> = dyn FnMut(&Path, Result<Text<'_>, Gap>) + 'take;

/// Hands `take` the text of `file`, or that of each of its members.
pub(super) fn for_each_text(folders: &Folders, file: &Path, take: &mut Take<'_>) {
    if is_passed_over(file) || is_blend(file) {
        return;
    }
    if let Err(gap) = read_file(folders, file, take) {
        take(file, Err(gap));
    }
}

fn is_passed_over(file: &Path) -> bool {
    file.components().any(|part| part.as_os_str() == ".git")
        || MEDIA_EXTENSIONS
            .iter()
            .any(|extension| paths::has_extension(file, extension))
}

/// A .blend, or one of Blender's numbered backups.
fn is_blend(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default().to_string_lossy();
    let unnumbered = extension.trim_end_matches(|c: char| c.is_ascii_digit());
    unnumbered.eq_ignore_ascii_case("blend")
}

fn read_file(folders: &Folders, file: &Path, take: &mut Take<'_>) -> Result<(), Gap> {
    // Even opening a pipe can disturb the program that writes to it.
    if file.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return Ok(());
    }
    let start = folders.start(file, FIRST_BYTES).map_err(unreadable)?;
    if !may_name_files(&start.bytes, start.size)? {
        return Ok(());
    }
    if start.bytes.starts_with(ZIP_MAGIC) {
        return read_archive(folders, file, take);
    }
    if let Some(end) = end_of_json(&start.bytes) {
        if end as u64 > LARGEST_FILE {
            return Err(Gap::TooLarge);
        }
        let json = folders.start(file, end).map_err(unreadable)?;
        return read_bytes(file, &json.bytes, take);
    }
    if start.size > LARGEST_FILE {
        return Err(Gap::TooLarge);
    }
    if start.size == start.bytes.len() as u64 {
        return read_bytes(file, &start.bytes, take);
    }
    let loaded = folders.load(file).ok_or_else(changed)?;
    read_bytes(file, loaded.bytes(), take)?;
    if loaded.has_changed() {
        return Err(changed());
    }
    Ok(())
}

fn unreadable(obstacle: Obstacle) -> Gap {
    match obstacle {
        Obstacle::Unreadable(reason) | Obstacle::TooLarge(reason) => Gap::Unreadable(reason),
        _ => Gap::Packed,
    }
}

fn changed() -> Gap {
    Gap::Unreadable("it changed while it was being read".to_owned())
}

fn may_name_files(start: &[u8], size: u64) -> Result<bool, Gap> {
    match b3dump_media::identify(start, size) {
        Content::Image(image) => Ok(image.format == ImageFormat::Svg),
        Content::Sound(_) | Content::Stub(Stub::ResourceFork) => Ok(false),
        Content::Stub(stub @ (Stub::LfsPointer | Stub::AnnexPointer)) => {
            Err(Gap::Unreadable(stub.to_string()))
        }
        _ => Ok(true),
    }
}

fn read_archive(folders: &Folders, file: &Path, take: &mut Take<'_>) -> Result<(), Gap> {
    let archive = folders
        .archive(file)
        .map_err(Gap::Unreadable)?
        .ok_or(Gap::Packed)?;
    let loaded = folders.load(file).ok_or_else(changed)?;
    for member in &archive.members {
        let path = paths::join_member(file, member.name());
        if is_passed_over(&path) {
            continue;
        }
        if member.size() as u64 > LARGEST_FILE {
            take(&path, Err(Gap::TooLarge));
            continue;
        }
        let outcome = member.read(loaded.bytes(), |bytes, damage| {
            let start = bytes.get(..FIRST_BYTES).unwrap_or(bytes);
            if may_name_files(start, bytes.len() as u64)? {
                read_bytes(&path, bytes, take)?;
            }
            damage.map_or(Ok(()), |damage| Err(Gap::Unreadable(damage.message)))
        });
        if let Err(gap) = outcome.unwrap_or(Err(Gap::Packed)) {
            take(&path, Err(gap));
        }
    }
    match &archive.damage {
        Some(damage) => Err(Gap::Unreadable(damage.message.clone())),
        None => Ok(()),
    }
}

/// In a .glb, the first chunk is JSON and has all the names. It follows its length and its type.
const GLB_LENGTH_OFFSET: usize = 12;
const GLB_JSON_OFFSET: usize = 20;

fn end_of_json(bytes: &[u8]) -> Option<usize> {
    if !bytes.starts_with(GLB_MAGIC) {
        return None;
    }
    let length = u32::from_le_bytes(*bytes.get(GLB_LENGTH_OFFSET..)?.first_chunk()?);
    GLB_JSON_OFFSET.checked_add(usize::try_from(length).ok()?)
}

fn read_bytes(file: &Path, bytes: &[u8], take: &mut Take<'_>) -> Result<(), Gap> {
    let json = end_of_json(bytes).and_then(|end| bytes.get(GLB_JSON_OFFSET..end));
    let bytes = json.unwrap_or(bytes);
    let mut text = Text {
        bytes: Cow::Borrowed(bytes),
        is_binary: false,
    };
    if let Some(encoding) = utf16_encoding(bytes) {
        let (decoded, _) = encoding.decode_with_bom_removal(bytes);
        text.bytes = decoded.into_owned().into_bytes().into();
    }
    // A binary file may start like UTF-16 by chance, but has zeros even when it is read as such.
    if memchr(0, &text.bytes).is_some() {
        text.bytes = strings(bytes).into();
        text.is_binary = true;
    }
    if !is_own_output(&text.bytes) {
        take(file, Ok(text));
    }
    if PACKED_MAGICS.iter().any(|magic| bytes.starts_with(magic)) {
        return Err(Gap::Packed);
    }
    Ok(())
}

/// Whether it is a baseline, a saved audit, SARIF, a page or a graph that b3dump wrote.
fn is_own_output(text: &[u8]) -> bool {
    const SAMPLE: usize = 1024;
    let visible = text
        .iter()
        .take(SAMPLE)
        .filter(|byte| byte.is_ascii_graphic());
    let start: String = visible.copied().map(char::from).collect();
    (start.starts_with(r#"{"version":"#) && start.contains(r#""findings":[{"path":"#))
        || start.starts_with(r#"{"schema":1,"path":"#)
        || start.contains(r#""driver":{"name":"b3dump""#)
        || (start.starts_with("<!doctypehtml>") && start.contains("<title>Assetaudit"))
        || start.starts_with("digraphdependencies{rankdir=LR;")
}

/// What may be text in a binary file, a line for each run.
fn strings(bytes: &[u8]) -> Vec<u8> {
    /// Numbers are full of shorter runs that read as words.
    const SHORTEST_RUN: usize = 3;
    let mut lines = Vec::new();
    for run in bytes.split(u8::is_ascii_control) {
        if run.len() < SHORTEST_RUN {
            continue;
        }
        // A compiled program's formats have lost their quotes.
        let is_format = run.is_ascii() && run.contains(&b'%') && run.contains(&b'/');
        let quote: &[u8] = if is_format { b"\"" } else { b"" };
        lines.extend_from_slice(quote);
        lines.extend_from_slice(run);
        lines.extend_from_slice(quote);
        lines.push(b'\n');
    }
    add_wide_strings(bytes, &mut lines);
    lines
}

/// Adds the text around each extension that is written in UTF-16.
fn add_wide_strings(bytes: &[u8], lines: &mut Vec<u8>) {
    /// The longest name, and a dot with the longest extension.
    const BEFORE: usize = 2 * 255;
    const AFTER: usize = 2 * 5;
    let mut done: usize = 0;
    for dot in memmem::find_iter(bytes, b".\0") {
        let Some([_, _, b'A'..=b'z', 0, b'0'..=b'z', 0]) = bytes.get(dot..dot + 6) else {
            continue;
        };
        // A dot within a name is no reason to stop, but a file of dots must not be copied often.
        let reach = if lines.len() > 4 * bytes.len() {
            dot - done
        } else {
            BEFORE
        };
        done = dot;
        // In big-endian order, the same characters start one byte earlier.
        for (encoding, unit) in [(UTF_16LE, dot), (UTF_16BE, dot.saturating_sub(1))] {
            let first = unit
                .checked_sub(reach.min(BEFORE).next_multiple_of(2))
                .unwrap_or(unit % 2);
            let around = bytes.get(first..bytes.len().min(unit + AFTER));
            let (decoded, _) = encoding.decode_without_bom_handling(around.unwrap_or_default());
            let mut runs = decoded.rsplit(char::is_control);
            let name = runs.find(|run| run.contains('.')).unwrap_or_default();
            lines.extend(name.bytes().chain([b'\n']));
        }
    }
}
