//! Whether every chunk fits its parent, and its data fits the chunk.

use b3dump_core::rules::{BAD_LENGTH, LIMIT_EXCEEDED, TRUNCATED};
use b3dump_core::scalar::U16;
use b3dump_core::units::{counted, grouped};
use b3dump_core::{Findings, LimitExceeded, Limits, Reader, Source, Span};

use super::{SPARE_BYTES, WRAPPED_COUNT};
use crate::chunk::{HEADER_SIZE, true_count};
use crate::kinds::{Kind, Part};
use crate::records::{ChunkHeader, TrackHeader};
use crate::{Chunk, Scene};

struct Walk<'walk, 'data> {
    source: Source<'data>,
    findings: &'walk mut Findings,
}

/// Returns how many bytes the file lacks, if it is shorter than it says.
pub(crate) fn structure(scene: &Scene<'_>, findings: &mut Findings) -> Option<usize> {
    let (source, size) = (scene.source, scene.source.bytes().len());
    let Some(header) = Reader::new(source.bytes()).read::<ChunkHeader>() else {
        findings.report(
            &TRUNCATED,
            Span::new(size, 0),
            format_args!("the file ends at offset {size}, within its first chunk header"),
        );
        return None;
    };
    let (declared, at_length) = (header.length.get() as usize, source.span_of(&header.length));
    let Some(root) = scene.root_chunk() else {
        findings.report(
            &BAD_LENGTH,
            at_length,
            format_args!("the root chunk has the length {declared}, less than its header"),
        );
        return None;
    };
    if declared > size {
        let (size, declared) = (grouped(size), grouped(declared));
        findings.report(
            &TRUNCATED,
            at_length,
            format_args!(
                "the file ends at offset {size}, but its root chunk claims {declared} bytes"
            ),
        );
    } else if declared < size {
        let message = format_args!("{} after the root chunk", counted(size - declared, "bytes"));
        findings.report(&SPARE_BYTES, Span::between(declared, size), message);
    }
    Walk { source, findings }.chunk(root, declared > size);
    declared.checked_sub(size).filter(|lacking| *lacking > 0)
}

impl<'data> Walk<'_, 'data> {
    /// What `is_cut` was reported already, and explains whatever is missing at its end.
    fn chunk(&mut self, chunk: Chunk<'data>, is_cut: bool) {
        let Some(kind) = chunk
            .kind()
            .filter(|kind| kind.has_children || !kind.may_be_short)
        else {
            return;
        };
        if chunk.payload().len() > usize::from(u16::MAX) {
            self.wrapped_count(chunk, kind);
        }
        if chunk.after_data(kind).is_err() {
            if !is_cut && !kind.may_be_short {
                self.short_data(chunk, kind);
            }
            return;
        }
        if !kind.has_children {
            return;
        }
        let mut children = chunk.children();
        for child in children.by_ref() {
            let declared = child.header.length.get() as usize;
            let overruns = declared > child.length();
            if overruns && !(is_cut && self.fits_declared(child, chunk)) {
                let (name, parent, declared, left) = (
                    child.shown_name(),
                    chunk.shown_name(),
                    grouped(declared),
                    grouped(child.length()),
                );
                let message = format_args!(
                    "`{name}` claims {declared} bytes, but `{parent}` has only {left} left"
                );
                self.findings
                    .report(
                        &BAD_LENGTH,
                        self.source.span_of(&child.header.length),
                        message,
                    )
                    .about(&name);
            }
            self.chunk(child, overruns);
        }
        if !children.rest.is_empty() {
            self.leftover(chunk, children.rest, is_cut);
        }
    }

    fn fits_declared(&self, child: Chunk<'_>, parent: Chunk<'_>) -> bool {
        let end = |chunk: Chunk<'_>| {
            self.source.span_of(chunk.header).offset as u64 + u64::from(chunk.header.length.get())
        };
        end(child) <= end(parent)
    }

    #[cold]
    fn leftover(&mut self, parent: Chunk<'_>, rest: &[u8], is_cut: bool) {
        let (name, span) = (parent.shown_name(), self.source.span_of(rest));
        let reported = match Reader::new(rest)
            .read::<ChunkHeader>()
            .filter(|_| rest.iter().any(|byte| *byte != 0))
        {
            _ if parent.depth + 1 == Limits::DEPTH => self.findings.report(
                &LIMIT_EXCEEDED,
                span,
                format_args!("the chunks are {}", LimitExceeded::DEPTH),
            ),
            Some(header) => {
                let (id, length) = (header.id.get(), header.length);
                let message = format_args!(
                    "chunk 0x{id:04X} has the length {length}, less than its header of {HEADER_SIZE}; the rest of `{name}` can't be read"
                );
                self.findings
                    .report(&BAD_LENGTH, self.source.span_of(&header.length), message)
            }
            None if is_cut => return,
            None => {
                let message = format_args!(
                    "`{name}` ends in {} of no chunk",
                    counted(rest.len(), "bytes")
                );
                self.findings.report(&SPARE_BYTES, span, message)
            }
        };
        reported.about(&name);
    }

    #[cold]
    fn short_data(&mut self, chunk: Chunk<'_>, kind: &Kind) {
        let mut reader = Reader::new(chunk.payload());
        let Some((part, mut at)) = kind.parts.iter().find_map(|part| {
            let before = reader;
            part.skip(&mut reader).err().map(|_| (part, before))
        }) else {
            return;
        };
        let (name, rest) = (kind.name, at.rest());
        let too_short = (
            self.source.span_of(&chunk.header.length),
            format!(
                "`{name}` is {} bytes, too short for its fields",
                chunk.length()
            ),
        );
        let (span, message) = match part {
            Part::Text(_) => (
                self.source.span_of(rest),
                format!("the string in `{name}` has no closing NUL"),
            ),
            Part::Counted(_, fixed) => at.read::<U16>().map_or(too_short, |count| {
                let room = at.rest().len() / fixed.size;
                (
                    self.source.span_of(count),
                    format!("`{name}` claims {count} items, but has room for {room}"),
                )
            }),
            Part::Track(_) => at.read::<TrackHeader>().map_or(too_short, |header| {
                let (count, room) = (
                    &header.key_count,
                    chunk.track().map_or(0, |track| track.keys().count()),
                );
                (
                    self.source.span_of(count),
                    format!("`{name}` claims {count} keys, but has room for {room}"),
                )
            }),
            _ => too_short,
        };
        self.findings.report(&BAD_LENGTH, span, message).about(name);
    }

    fn wrapped_count(&mut self, chunk: Chunk<'_>, kind: &Kind) {
        let mut reader = Reader::new(chunk.payload());
        if let ([Part::Counted(_, fixed)], Some(stored)) = (kind.parts, reader.read::<U16>()) {
            let (name, count) = (
                kind.name,
                true_count(stored.get(), fixed.size, reader.rest()),
            );
            if count != stored.get().into() {
                let message = format_args!(
                    "`{name}` counts {stored} items but holds {count}, which is the same modulo 65,536"
                );
                self.findings
                    .report(&WRAPPED_COUNT, self.source.span_of(stored), message)
                    .about(name);
            }
        }
    }
}
