//! Saying what a file is when it is no asset, and why an asset may be broken.

use b3dump_core::{Report, Rule, rules};

use crate::failure::{EMPTY_FILE, LFS_POINTER, MANGLED_LINE_ENDINGS, NOT_AN_ASSET, RESOURCE_FORK};

/// What files start with that turn up under an asset's name.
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

/// Fewer line ends than this could all follow a CR by chance.
const TELLING_LINE_ENDS: usize = 4;

/// The rule and the sentence for bytes that no format knows.
pub(crate) fn describe(bytes: &[u8]) -> (&'static Rule, String) {
    let start = bytes.get(..1024).unwrap_or(bytes);
    let text = start
        .strip_prefix(b"\xEF\xBB\xBF")
        .unwrap_or(start)
        .trim_ascii_start()
        .to_ascii_lowercase();
    let has = |word: &[u8]| memchr::memmem::find(&text, word).is_some();
    let what = if bytes.is_empty() {
        return (&EMPTY_FILE, "the file is empty".into());
    } else if text.starts_with(b"version https://git-lfs") {
        return (
            &LFS_POINTER,
            "a Git LFS pointer, not the file itself; run `git lfs pull`".into(),
        );
    } else if start.starts_with(b"\0\x05\x16\x07") {
        return (
            &RESOURCE_FORK,
            "a macOS resource fork (AppleDouble), not the file itself".into(),
        );
    } else if let Some((_, what)) = MAGICS.iter().find(|(magic, _)| start.starts_with(magic)) {
        what
    } else if text.starts_with(b"<") && (has(b"<html") || has(b"<!doctype html")) {
        "an HTML page, as a failed download leaves"
    } else if start.iter().all(|byte| *byte == 0) {
        "nothing but zeros at its start, as a crash or a failed copy leaves"
    } else if start
        .iter()
        .all(|byte| *byte >= b' ' || byte.is_ascii_whitespace())
    {
        "some text"
    } else {
        let first = bytes
            .iter()
            .take(8)
            .map(|byte| format!("{byte:02x}"))
            .collect::<Vec<_>>()
            .join(" ");
        return (
            &NOT_AN_ASSET,
            format!("not a format that b3dump reads: it starts with {first}"),
        );
    };
    (
        &NOT_AN_ASSET,
        format!("not a format that b3dump reads: it is {what}"),
    )
}

/// Names a conversion of line endings as the cause, if the faults of a binary file look like one.
pub(crate) fn blame_line_endings(bytes: &[u8], report: &mut Report) {
    let has = |rule: &Rule| {
        report
            .findings
            .as_slice()
            .iter()
            .any(|finding| finding.rule == rule)
    };
    let has_error = report
        .findings
        .as_slice()
        .iter()
        .any(|finding| finding.rule.severity == b3dump_core::Severity::Error);
    if !has_error && !has(&rules::TRAILING_BYTES) {
        return;
    }
    let line_ends = || memchr::memchr_iter(b'\n', bytes);
    let follows_return =
        |offset: usize| offset.checked_sub(1).and_then(|before| bytes.get(before)) == Some(&b'\r');
    let Some(first) = line_ends()
        .next()
        .filter(|_| line_ends().nth(TELLING_LINE_ENDS - 1).is_some())
    else {
        return;
    };
    // Taking the CR out of each CR LF leaves a file a little short, with lengths that no longer fit inside it.
    let is_slightly_short = report
        .shortfall
        .is_some_and(|lacking| lacking <= 4 + bytes.len() / 4096);
    let faults = report.findings.as_slice().iter().filter(|finding| {
        finding.rule.is_damage || finding.rule.severity == b3dump_core::Severity::Error
    });
    let message = if line_ends().all(follows_return) {
        "every LF byte follows a CR: the file was copied as text, by git's autocrlf or by FTP"
    } else if is_slightly_short && faults.count() > 1 && !line_ends().any(follows_return) {
        "the file is a few bytes short, and no LF byte follows a CR: it was probably copied as text"
    } else {
        return;
    };
    report.findings.report(
        &MANGLED_LINE_ENDINGS,
        b3dump_core::Span::new(first, 1),
        message,
    );
}
