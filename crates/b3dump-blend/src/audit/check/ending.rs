//! How a file ends.

use b3dump_core::rules::{BAD_LENGTH, BROKEN_STREAM, LIMIT_EXCEEDED, TRAILING_BYTES, TRUNCATED};
use b3dump_core::units::{counted, grouped};
use b3dump_core::{Findings, Span};

use crate::container::{Block, End, Fault};
use crate::data::Outline;

/// Returns how many bytes the file lacks at least, if it seems to lack any.
pub(crate) fn ending(
    outline: &Outline,
    rescue_command: Option<&str>,
    findings: &mut Findings,
) -> Option<usize> {
    let note = &note_on_cut(outline, rescue_command);
    // A broken stream breaks the chain of blocks too. Only the cause is reported.
    if let Some(fault) = &outline.stream.fault
        && !is_harmless(fault, outline.end)
    {
        stream_fault(outline, fault, note, findings);
        return None;
    }
    end_of_chain(outline, note, findings);
    // Bytes may have gone from the middle, but nothing tells how many.
    let may_lack_bytes = !outline.end.is_complete() && has_its_end(outline);
    may_lack_bytes.then_some(1)
}

/// A gzip member is not missed if the one before it holds the whole file.
fn is_harmless(fault: &Fault, end: End) -> bool {
    *fault == Fault::SecondMember && end.is_complete()
}

/// With the SDNA in place before ENDB, the file was not cut: it went wrong in between.
fn has_its_end(outline: &Outline) -> bool {
    let Some(schema) = &outline.schema else {
        return false;
    };
    schema.span.end() + outline.header.block_header_size() == outline.stream.length
}

/// What to add to a message about a cut.
fn note_on_cut(outline: &Outline, rescue_command: Option<&str>) -> String {
    let mut note = String::new();
    if outline.schema.is_none() {
        note += "; the SDNA, which comes last, is lost";
    }
    if let Some(command) = rescue_command {
        note += &format!("; `{command}` saves what is whole");
    }
    note
}

fn stream_fault(outline: &Outline, fault: &Fault, note: &str, findings: &mut Findings) {
    let stream = outline.compression.name();
    let size = grouped(outline.stream.length);
    let (rule, state) = match fault {
        Fault::CutShort => (
            &TRUNCATED,
            format!("cut short after {size} unpacked bytes{note}"),
        ),
        Fault::Corrupt(cause) => (
            &BROKEN_STREAM,
            format!("broken after {size} unpacked bytes: {cause}"),
        ),
        Fault::SecondMember => (
            &BROKEN_STREAM,
            format!(
                "in several members, and Blender reads only the first, of {size} unpacked bytes"
            ),
        ),
        Fault::Limit(limit) => (&LIMIT_EXCEEDED, limit.to_string()),
        Fault::OutOfMemory => (
            &LIMIT_EXCEEDED,
            "over the memory limit of this process".into(),
        ),
    };
    let at_end = Span::new(outline.stream.length, 0);
    findings.report(rule, at_end, format_args!("the {stream} stream is {state}"));
}

fn end_of_chain(outline: &Outline, note: &str, findings: &mut Findings) {
    let header = outline.header;
    let length = outline.stream.length;
    match outline.end {
        End::Complete { end } if end < length => {
            let message = format_args!("{} after ENDB", counted(length - end, "bytes"));
            findings.report(&TRAILING_BYTES, Span::between(end, length), message);
        }
        End::Complete { .. } => {}
        End::CutInFileHeader => {
            let size = grouped(length);
            let message = format_args!("the file ends at offset {size}, within its header");
            findings.report(&TRUNCATED, Span::new(length, 0), message);
        }
        End::CutInHeader { start } => {
            let size = grouped(length);
            let message = format_args!("the file ends at offset {size}, without ENDB{note}");
            findings.report(&TRUNCATED, Span::between(start, length), message);
        }
        End::CutInData(block) => block_past_end(outline, &block, note, findings),
        End::NegativeLength { start, length } => {
            let message = format_args!("a block has the length {length}, which ends the reading");
            findings.report(&BAD_LENGTH, header.fields_at(start).len, message);
        }
        End::NoHeader { start, is_zeros } => {
            let found = if is_zeros { "zeros" } else { "other data" };
            let message = format_args!(
                "found {found} where a block header is due; the rest of the file can't be read{note}"
            );
            findings.report(&BAD_LENGTH, header.fields_at(start).code, message);
        }
        End::Limit { start, limit } => {
            let message = format_args!("the list of blocks is {limit}");
            findings.report(&LIMIT_EXCEEDED, Span::new(start, 0), message);
        }
    }
}

/// Either the block's length is wrong, or the file was cut within it.
fn block_past_end(outline: &Outline, block: &Block, note: &str, findings: &mut Findings) {
    let length = outline.stream.length;
    let span = outline.header.fields_of(block).len;
    let code = block.code;
    let declared = grouped(block.data.length);
    let left = grouped(length.saturating_sub(block.data.offset));
    if has_its_end(outline) {
        let message = format_args!(
            "a {code} block claims {declared} bytes, but only {left} are left in the file"
        );
        findings.report(&BAD_LENGTH, span, message);
    } else {
        let size = grouped(length);
        let message = format_args!(
            "the file ends at offset {size}, {left} bytes into a {code} block of {declared}{note}"
        );
        findings.report(&TRUNCATED, span, message);
    }
}
