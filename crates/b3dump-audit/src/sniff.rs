//! Saying what a file is when it is no asset, and why an asset may be broken.

use b3dump_core::{Finding, Report, Rule, Severity, Span, rules};
use b3dump_media::{Content, FIRST_BYTES, Stub};

use crate::rules::reading::{
    EMPTY_FILE, LFS_POINTER, MANGLED_LINE_ENDINGS, NOT_AN_ASSET, RESOURCE_FORK,
};

/// What turns up under an asset's name, and needs more said than `b3dump-media` does.
const MAGICS: &[(&[u8], &str)] = &[
    (
        b"PK\x03\x04",
        "a zip archive (b3dump opens one that is called .pk3, .dpk or .zip, and is not inside another)",
    ),
    (b"\x1F\x8B", "gzip data that holds no .blend"),
    (b"\x28\xB5\x2F\xFD", "zstd data that holds no .blend"),
    (
        b"\xD0\xCF\x11\xE0",
        "an OLE document, such as a 3ds Max scene",
    ),
];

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
    let sample = bytes.get(..FIRST_BYTES).unwrap_or(bytes);
    let content = b3dump_media::identify(sample, bytes.len() as u64);
    let detail = match content {
        Content::Stub(Stub::Empty) => return (&EMPTY_FILE, "the file is empty".into()),
        Content::Stub(Stub::LfsPointer) => {
            return (&LFS_POINTER, format!("{content}; run `git lfs pull`"));
        }
        Content::Stub(Stub::ResourceFork) => {
            let reason = "a macOS resource fork (AppleDouble), not the file itself";
            return (&RESOURCE_FORK, reason.into());
        }
        _ => kind_of_file(sample, &content),
    };
    let reason = format!("not a format that b3dump reads: {detail}");
    (&NOT_AN_ASSET, reason)
}

fn kind_of_file(sample: &[u8], content: &Content) -> String {
    for (magic, kind) in MAGICS {
        if sample.starts_with(magic) {
            return format!("it is {kind}");
        }
    }
    match content {
        Content::Stub(Stub::WebPage) => "it is an HTML page, as a failed download leaves".into(),
        Content::Unknown => format!("it starts with {}", first_bytes_in_hex(sample)),
        _ => format!("it is {content}"),
    }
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
