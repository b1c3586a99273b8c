//! The file as a whole: its version, its SDNA and how it ends.

use b3dump_core::rules::{BAD_LENGTH, BROKEN_STREAM, LIMIT_EXCEEDED, TRAILING_BYTES, TRUNCATED};
use b3dump_core::units::{counted, grouped};
use b3dump_core::{Findings, Span};

use super::{BIG_ENDIAN, INVALID_SDNA, NEWER_VERSION, STRUCT_SIZE_MISMATCH, TOO_NEW};
use crate::Endian;
use crate::header::version_text;
use crate::stream::Fault;
use crate::walk::{End, Walked};

/// Returns how many bytes it lacks at least, if it seems to lack any.
pub(crate) fn file(
    walked: &Walked,
    blender_version: Option<u32>,
    findings: &mut Findings,
) -> Option<usize> {
    schema(walked, findings);
    let header = walked.header;
    if header.endian == Endian::Big {
        findings.report(
            &BIG_ENDIAN,
            Span::new(8, 1),
            "the file is big-endian, which Blender 5.0 and later refuse",
        );
    }
    if let Some(wanted) = blender_version.filter(|wanted| *wanted < header.version) {
        let (saved, project) = (version_text(header.version), version_text(wanted));
        match walked
            .survey
            .global
            .as_ref()
            .and_then(|global| global.min_version)
            .filter(|(least, _)| *least > wanted)
        {
            Some((least, span)) => findings.report(
                &TOO_NEW,
                span,
                format_args!(
                    "saved by Blender {saved}, it needs {} or later; the project uses {project}",
                    version_text(least)
                ),
            ),
            None => findings.report(
                &NEWER_VERSION,
                Span::new(0, header.length()),
                format_args!("saved by Blender {saved}; the project uses {project}"),
            ),
        };
    }
    ending(walked, findings)
}

fn schema(walked: &Walked, findings: &mut Findings) {
    let Some(schema) = &walked.schema else {
        if let End::Complete { end } = walked.end {
            findings.report(
                &INVALID_SDNA,
                Span::new(end, 0),
                "the file has no DNA1 block, so nothing in it can be decoded",
            );
        }
        return;
    };
    let in_file = |span: Span| Span::new(schema.span.offset + span.offset, span.length);
    match &schema.sdna {
        Err(error) => {
            _ = findings.report(
                if error.is_limit {
                    &LIMIT_EXCEEDED
                } else {
                    &INVALID_SDNA
                },
                in_file(error.span),
                error,
            )
        }
        Ok(sdna) => {
            for (layout, total, span) in sdna.size_mismatches() {
                let message = format_args!(
                    "struct `{}` is {} bytes, but its fields add up to {total}",
                    layout.name(),
                    layout.size()
                );
                findings
                    .report(&STRUCT_SIZE_MISMATCH, in_file(span), message)
                    .about(layout.name());
            }
        }
    }
}

fn ending(walked: &Walked, findings: &mut Findings) -> Option<usize> {
    let (header, length) = (walked.header, walked.length);
    let (at_end, size) = (Span::new(length, 0), grouped(length));
    let lost = if walked.schema.is_none() {
        "; the SDNA, which comes last, is lost"
    } else {
        ""
    };
    let stream = walked.compression.name();
    if let Some(fault) = &walked.fault {
        match fault {
            Fault::CutShort => findings.report(
                &TRUNCATED,
                at_end,
                format_args!("the {stream} stream is cut short after {size} unpacked bytes{lost}"),
            ),
            Fault::Corrupt(cause) => findings.report(
                &BROKEN_STREAM,
                at_end,
                format_args!("the {stream} stream is broken after {size} unpacked bytes: {cause}"),
            ),
            Fault::Limit(limit) => findings.report(
                &LIMIT_EXCEEDED,
                at_end,
                format_args!("the {stream} stream is {limit}"),
            ),
            Fault::OutOfMemory => findings.report(
                &LIMIT_EXCEEDED,
                at_end,
                format_args!("the {stream} stream is over the memory limit of this process"),
            ),
        };
        return None;
    }
    // With the SDNA in place at the end, the file was not cut: it went wrong in between.
    let has_its_end = walked
        .schema
        .as_ref()
        .is_some_and(|schema| schema.span.end() + header.block_header_size() == length);
    match walked.end {
        End::Complete { end } if end < length => {
            findings.report(
                &TRAILING_BYTES,
                Span::between(end, length),
                format_args!("{} after ENDB", counted(length - end, "bytes")),
            );
            return None;
        }
        End::Complete { .. } => return None,
        End::CutInFileHeader => findings.report(
            &TRUNCATED,
            at_end,
            format_args!("the file ends at offset {size}, within its header"),
        ),
        End::CutInHeader { start } => findings.report(
            &TRUNCATED,
            Span::between(start, length),
            format_args!("the file ends at offset {size}, without ENDB{lost}"),
        ),
        End::CutInData(block) => {
            let span = header.block_fields(header.start_of(&block)).len;
            let (code, declared, left) = (
                block.code,
                grouped(block.data.length),
                grouped(length.saturating_sub(block.data.offset)),
            );
            if has_its_end {
                findings.report(
                    &BAD_LENGTH,
                    span,
                    format_args!(
                        "a {code} block claims {declared} bytes, but only {left} are left in the file"
                    ),
                )
            } else {
                findings.report(
                    &TRUNCATED,
                    span,
                    format_args!(
                        "the file ends at offset {size}, {left} bytes into a {code} block of {declared}{lost}"
                    ),
                )
            }
        }
        End::NegativeLength { start, length } => findings.report(
            &BAD_LENGTH,
            header.block_fields(start).len,
            format_args!("a block has the length {length}, which ends the reading"),
        ),
        End::NoHeader { start, is_zeros } => {
            let found = if is_zeros { "zeros" } else { "other data" };
            findings.report(
                &BAD_LENGTH,
                Span::new(start, 4),
                format_args!(
                    "found {found} where a block header is due; the rest of the file can't be read"
                ),
            )
        }
        End::Limit { start, limit } => findings.report(
            &LIMIT_EXCEEDED,
            Span::new(start, 0),
            format_args!("the list of blocks is {limit}"),
        ),
    };
    has_its_end.then_some(1)
}
