//! Saying what a file is when it is no asset, and why an asset may be broken.

use b3dump_core::{Finding, Report, Rule, Severity, Span, rules};
use memchr::memmem;

use crate::rules::reading::{
    EMPTY_FILE, LFS_POINTER, MANGLED_LINE_ENDINGS, NOT_AN_ASSET, RESOURCE_FORK,
};

/// The first bytes of other kinds of file that turn up under an asset's name.
const MAGICS: &[(&[u8], &str)] = &[
    (b"MM\0*", "a TIFF image"),
    (b"II*\0", "a TIFF image"),
    (b"\x89PNG", "a PNG image"),
    (b"\xFF\xD8\xFF", "a JPEG image"),
    (b"GIF8", "a GIF image"),
    (b"%PDF", "a PDF document"),
    (
        b"PK\x03\x04",
        "a zip archive (b3dump opens one that is called .pk3 or .zip, and is not inside another)",
    ),
    (b"Rar!", "a RAR archive"),
    (b"7z\xBC\xAF", "a 7-Zip archive"),
    (b"\x1F\x8B", "gzip data that holds no .blend"),
    (b"\x28\xB5\x2F\xFD", "zstd data that holds no .blend"),
    (
        b"\xD0\xCF\x11\xE0",
        "an OLE document, such as a 3ds Max scene",
    ),
    (b"Kaydara FBX", "an FBX file"),
    (b"glTF", "a binary glTF file"),
    (b"\x7FELF", "a program"),
    (b"/annex/objects/", "a git-annex pointer"),
];

const APPLE_DOUBLE_MAGIC: &[u8] = b"\0\x05\x16\x07";
const UTF8_BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// How many bytes at the start of a file are looked at.
const SAMPLE_SIZE: usize = 1024;
/// How many bytes a message shows of a file that is of no known kind.
const SHOWN_BYTES: usize = 8;

/// Fewer line ends than this could all follow a CR by chance.
const FEWEST_LINE_ENDS: usize = 4;
/// A file that lost the CR of each CR LF is short by at most this, and one more for each
/// [`BYTES_PER_LOST_RETURN`] of its size.
const LOST_RETURNS: usize = 4;
/// Random data has a CR LF in every 65,536 bytes. This leaves room for data that has more.
const BYTES_PER_LOST_RETURN: usize = 4096;

/// The rule and the sentence for bytes that no format knows.
pub(crate) fn describe(bytes: &[u8]) -> (&'static Rule, String) {
    if bytes.is_empty() {
        return (&EMPTY_FILE, "the file is empty".into());
    }
    let sample = bytes.get(..SAMPLE_SIZE).unwrap_or(bytes);
    if plain_text(sample).starts_with(b"version https://git-lfs") {
        let reason = "a Git LFS pointer, not the file itself; run `git lfs pull`";
        return (&LFS_POINTER, reason.into());
    }
    if sample.starts_with(APPLE_DOUBLE_MAGIC) {
        let reason = "a macOS resource fork (AppleDouble), not the file itself";
        return (&RESOURCE_FORK, reason.into());
    }
    let detail = match kind_of_file(sample) {
        Some(kind) => format!("it is {kind}"),
        None => format!("it starts with {}", first_bytes_in_hex(sample)),
    };
    (
        &NOT_AN_ASSET,
        format!("not a format that b3dump reads: {detail}"),
    )
}

/// The sample in lower case, without the mark and the blank lines that an editor may put first.
fn plain_text(sample: &[u8]) -> Vec<u8> {
    let text = sample.strip_prefix(UTF8_BYTE_ORDER_MARK).unwrap_or(sample);
    text.trim_ascii_start().to_ascii_lowercase()
}

fn kind_of_file(sample: &[u8]) -> Option<&'static str> {
    for (magic, kind) in MAGICS {
        if sample.starts_with(magic) {
            return Some(kind);
        }
    }
    if is_html(&plain_text(sample)) {
        Some("an HTML page, as a failed download leaves")
    } else if sample.iter().all(|byte| *byte == 0) {
        Some("nothing but zeros at its start, as a crash or a failed copy leaves")
    } else if sample.iter().all(is_text_byte) {
        Some("some text")
    } else {
        None
    }
}

fn is_html(text: &[u8]) -> bool {
    if !text.starts_with(b"<") {
        return false;
    }
    // A comment or an XML declaration may come before the tag.
    memmem::find(text, b"<html").is_some() || memmem::find(text, b"<!doctype html").is_some()
}

fn is_text_byte(byte: &u8) -> bool {
    *byte >= b' ' || byte.is_ascii_whitespace()
}

fn first_bytes_in_hex(sample: &[u8]) -> String {
    let first = sample.iter().take(SHOWN_BYTES);
    let pairs: Vec<String> = first.map(|byte| format!("{byte:02x}")).collect();
    pairs.join(" ")
}

/// Names a conversion of line endings as the cause, if the faults of a binary file look like one.
pub(crate) fn blame_line_endings(bytes: &[u8], report: &mut Report) {
    // An intact file is not searched, which would take another pass over all of it.
    if !report
        .findings
        .as_slice()
        .iter()
        .any(may_come_from_conversion)
    {
        return;
    }
    let mut line_ends = memchr::memchr_iter(b'\n', bytes);
    if line_ends.clone().take(FEWEST_LINE_ENDS).count() < FEWEST_LINE_ENDS {
        return;
    }
    let Some(first) = line_ends.clone().next() else {
        return;
    };

    let message = if line_ends.clone().all(|end| follows_return(bytes, end)) {
        "every LF byte follows a CR: the file was copied as text, by git's autocrlf or by FTP"
    } else if has_lost_a_few_bytes(bytes, report)
        && !line_ends.any(|end| follows_return(bytes, end))
    {
        "the file is a few bytes short, and no LF byte follows a CR: it was probably copied as text"
    } else {
        return;
    };
    let span = Span::new(first, 1);
    report.findings.report(&MANGLED_LINE_ENDINGS, span, message);
}

/// Bytes that were added or removed break the structure, or leave some over at the end.
fn may_come_from_conversion(finding: &Finding) -> bool {
    finding.rule.severity == Severity::Error || finding.rule == &rules::TRAILING_BYTES
}

fn follows_return(bytes: &[u8], offset: usize) -> bool {
    offset > 0 && bytes.get(offset - 1) == Some(&b'\r')
}

/// Whether the file is a little shorter than it says, and the bytes went missing inside it.
fn has_lost_a_few_bytes(bytes: &[u8], report: &Report) -> bool {
    let Some(shortfall) = report.shortfall else {
        return false;
    };
    let is_slightly_short = shortfall <= LOST_RETURNS + bytes.len() / BYTES_PER_LOST_RETURN;

    // A file that was only cut at its end has one fault. Losses inside it break more lengths.
    let findings = report.findings.as_slice().iter();
    let faults = findings
        .filter(|finding| finding.rule.is_damage || finding.rule.severity == Severity::Error);
    is_slightly_short && faults.count() > 1
}
