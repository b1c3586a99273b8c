//! The file as a whole: its SDNA, its byte order and its version.

use b3dump_core::rules::LIMIT_EXCEEDED;
use b3dump_core::{Findings, Span};

use super::rules::{BIG_ENDIAN, INVALID_SDNA, NEWER_VERSION, STRUCT_SIZE_MISMATCH, TOO_NEW};
use crate::audit::facts::MinVersion;
use crate::container::{End, Endian, Header, legacy, version_text};
use crate::data::Outline;

pub(crate) fn schema(outline: &Outline, findings: &mut Findings) {
    let Some(schema) = &outline.schema else {
        // If the file ends early, the finding about that tells of the SDNA too.
        if let End::Complete { end } = outline.end {
            let message = "the file has no DNA1 block, so nothing in it can be decoded";
            findings.report(&INVALID_SDNA, Span::new(end, 0), message);
        }
        return;
    };
    let in_file = |span: Span| Span::new(schema.span.offset + span.offset, span.length);
    match &schema.sdna {
        Err(error) => {
            let rule = if error.is_limit {
                &LIMIT_EXCEEDED
            } else {
                &INVALID_SDNA
            };
            findings.report(rule, in_file(error.span), error);
        }
        Ok(sdna) => {
            for mismatch in sdna.size_mismatches() {
                let name = mismatch.layout.name();
                let size = mismatch.layout.size();
                let sum = mismatch.sum_of_fields;
                let message =
                    format_args!("struct `{name}` is {size} bytes, but its fields add up to {sum}");
                findings
                    .report(&STRUCT_SIZE_MISMATCH, in_file(mismatch.span), message)
                    .about(name);
            }
        }
    }
}

pub(crate) fn byte_order(header: Header, findings: &mut Findings) {
    // Only the legacy header can say so.
    if header.endian == Endian::Big {
        let message = "the file is big-endian, which Blender 5.0 and later refuse";
        findings.report(&BIG_ENDIAN, legacy::ENDIAN, message);
    }
}

/// Compares the file with the Blender that the project uses.
pub(crate) fn version(
    header: Header,
    oldest_reader: Option<MinVersion>,
    project_version: u32,
    findings: &mut Findings,
) {
    if header.version <= project_version {
        return;
    }
    let saved = version_text(header.version);
    let project = version_text(project_version);
    if let Some(oldest) = oldest_reader
        && oldest.version > project_version
    {
        let needed = version_text(oldest.version);
        let message = format_args!(
            "saved by Blender {saved}, it needs {needed} or later; the project uses {project}"
        );
        findings.report(&TOO_NEW, oldest.span, message);
    } else {
        let message = format_args!("saved by Blender {saved}; the project uses {project}");
        findings.report(&NEWER_VERSION, Span::new(0, header.length()), message);
    }
}
