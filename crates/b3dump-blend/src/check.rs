//! What can be wrong with the blocks of a file.

use b3dump_core::rules::{
    BAD_LENGTH, BROKEN_STREAM, INDEX_OUT_OF_RANGE, LIMIT_EXCEEDED, TRAILING_BYTES, TRUNCATED,
};
use b3dump_core::units::{counted, grouped};
use b3dump_core::{Findings, Span};

use crate::group::{Located, Scope, spelt_as_selector};
use crate::header::version_text;
use crate::stream::Fault;
use crate::walk::{End, Walked};
use crate::{Block, Code, Endian, Instance};

b3dump_core::rules! {
    pub(crate) RULES;

    INVALID_SDNA = "invalid-sdna", Error, damage {
        what: "A .blend file's struct catalog is missing, doesn't parse, or contradicts itself.",
        why: "No block can be decoded without it, so Blender refuses the file.",
        fix: "Restore a backup: Blender keeps the previous save as .blend1.",
    }
    DUPLICATE_ADDRESS = "duplicate-address", Error {
        what: "Two DATA blocks of one ID have the same address.",
        why: "Blender keeps the last, so pointers to the first lead to the wrong data.",
        fix: "Open the file, check that ID, and save again, or restore a backup.",
    }
    STRUCT_SIZE_MISMATCH = "struct-size-mismatch", Warning {
        what: "The fields of a struct in the SDNA don't add up to its size.",
        why: "Blender writes no hidden padding, so fields after the fault are read from the wrong place.",
        fix: "Save the file again with an official build of Blender.",
    }
    LIST_LOOP = "list-loop", Warning {
        what: "A linked list leads back to one of its own items.",
        why: "A program that walks the list never finishes.",
        fix: "Append the sound data into a new file, or restore a backup.",
    }
    TOO_NEW = "too-new", Warning {
        what: "The file needs a newer Blender than the one that the project sets.",
        why: "The project's Blender refuses it, or loses data when it opens it.",
        fix: "Save it with a version in between, or raise `blender-version`.",
    }
    NEWER_VERSION = "newer-version", Note {
        what: "The file was saved by a newer Blender than the project's, which can still open it.",
        why: "Whatever uses newer features is dropped when the project's Blender saves it.",
        fix: "Work in the project's version, or raise `blender-version`.",
    }
    BIG_ENDIAN = "big-endian", Note {
        what: "The file is big-endian, as PowerPC Macs and SGI machines wrote.",
        why: "Blender 5.0 and later refuse it.",
        fix: "Open it in Blender 4.5 or earlier and save it again.",
    }
}

fn owner(scope: Scope<'_>) -> String {
    match scope.block(0) {
        Some(head) if !head.block.code.is_id() => head.block.code.to_string(),
        _ => spelt_as_selector(&scope.owner()),
    }
}

/// Checks one ID's blocks. Without `content`, looks only for what can't be read.
pub(crate) fn group(scope: Scope<'_>, content: bool, findings: &mut Findings) {
    let Some(sdna) = scope.sdna else { return };
    let mut points_back = false;
    for (index, block) in scope.group.blocks.iter().enumerate().filter(|(_, block)| block.sdna != 0) {
        let layout = sdna.structs().get(block.sdna as usize);
        let needed = layout.and_then(|layout| usize::try_from(block.count).ok()?.checked_mul(layout.size()));
        if needed.is_none_or(|needed| needed > block.data.length) {
            bad_block(scope, block, findings);
        } else if content && layout.is_some_and(|layout| layout.is_list_item) {
            // Lists are written in order, and a loop needs a step backwards.
            points_back |= scope.next_of(block).is_some_and(|next| next <= index);
        }
    }
    if content {
        for pair in scope.group.by_address.windows(2) {
            if let [(first, _), (second, index)] = pair
                && first == second
                && let Some(block) = scope.group.blocks.get(*index)
            {
                let (span, owner) =
                    (scope.header.block_fields(scope.header.start_of(block)).old, owner(scope));
                findings
                    .report(
                        &DUPLICATE_ADDRESS,
                        span,
                        format_args!("two blocks of {owner} have the address {first:#x}"),
                    )
                    .about(&owner);
            }
        }
    }
    if points_back && scope.chains().iter().any(|chain| chain.loops) {
        looping_lists(scope, findings);
    }
}

#[cold]
fn bad_block(scope: Scope<'_>, block: &Block, findings: &mut Findings) {
    // Blender reads these by their code alone.
    if matches!(block.code, Code::DNA1 | Code::REND | Code::TEST) {
        return;
    }
    let (fields, owner) = (scope.header.block_fields(scope.header.start_of(block)), owner(scope));
    let reported = match scope.struct_of(block) {
        Some(layout) => {
            let (length, count, name, size) = (block.data.length, block.count, layout.name(), layout.size());
            let message = format_args!(
                "a block of {owner} is {length} bytes, too short for {count} × `{name}` of {size} bytes"
            );
            findings.report(&BAD_LENGTH, fields.count, message)
        }
        None => {
            let (index, count) =
                (block.sdna.cast_signed(), scope.sdna.map_or(0, |sdna| sdna.structs().len()));
            findings.report(
                &INDEX_OUT_OF_RANGE,
                fields.sdna,
                format_args!("a block of {owner} is of struct {index}, but the SDNA has only {count}"),
            )
        }
    };
    reported.about(&owner);
}

/// A stale `next` harms nothing unless a `ListBase` leads to it.
#[cold]
fn looping_lists(scope: Scope<'_>, findings: &mut Findings) {
    let owner = owner(scope);
    for instance in scope.blocks().flat_map(Located::instances) {
        instance.for_each_pointer_holder(&mut |holder| {
            let first =
                scope.group.find(holder.address("first")).filter(|_| holder.layout().name() == "ListBase");
            if let Some(chain) = first.and_then(|first| scope.chains().get(first)).filter(|chain| chain.loops)
            {
                let message = format_args!(
                    "a list in a `{}` of {owner} loops after {}",
                    instance.layout().name(),
                    counted(chain.length, "items")
                );
                findings.report(&LIST_LOOP, holder.span(), message).about(&owner);
            }
        });
    }
}

pub(crate) fn packed_file(packed: Instance<'_>, findings: &mut Findings) {
    let stored = packed
        .scope
        .group
        .find(packed.address("data"))
        .and_then(|index| packed.scope.group.blocks.get(index));
    if let (Some(size), Some(stored)) = (packed.int("size"), stored)
        && !usize::try_from(size).is_ok_and(|size| size <= stored.data.length)
    {
        let owner = owner(packed.scope);
        let message = format_args!(
            "the file packed in {owner} claims {size} bytes, but its block has {}",
            stored.data.length
        );
        findings.report(&BAD_LENGTH, packed.span_of("size"), message).about(&owner);
    }
}

/// Checks the file as a whole. Returns how many bytes it lacks at least, if it seems to lack any.
pub(crate) fn file(walked: &Walked, blender_version: Option<u32>, findings: &mut Findings) -> Option<usize> {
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
                if error.is_limit { &LIMIT_EXCEEDED } else { &INVALID_SDNA },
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
                findings.report(&STRUCT_SIZE_MISMATCH, in_file(span), message).about(layout.name());
            }
        }
    }
}

fn ending(walked: &Walked, findings: &mut Findings) -> Option<usize> {
    let (header, length) = (walked.header, walked.length);
    let (at_end, size) = (Span::new(length, 0), grouped(length));
    let lost = if walked.schema.is_none() { "; the SDNA, which comes last, is lost" } else { "" };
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
            Fault::Limit(limit) => {
                findings.report(&LIMIT_EXCEEDED, at_end, format_args!("the {stream} stream is {limit}"))
            }
            Fault::OutOfMemory => findings.report(
                &LIMIT_EXCEEDED,
                at_end,
                format_args!("the {stream} stream is over the memory limit of this process"),
            ),
        };
        return None;
    }
    // With the SDNA in place at the end, the file was not cut: it went wrong in between.
    let has_its_end =
        walked.schema.as_ref().is_some_and(|schema| schema.span.end() + header.block_header_size() == length);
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
            let (code, declared, left) =
                (block.code, grouped(block.data.length), grouped(length.saturating_sub(block.data.offset)));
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
                format_args!("found {found} where a block header is due; the rest of the file can't be read"),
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
