//! Whether every chunk fits its parent, and its data fits the chunk.

use b3dump_core::rules::{BAD_LENGTH, LIMIT_EXCEEDED, TRUNCATED};
use b3dump_core::scalar::U16;
use b3dump_core::units::{counted, grouped};
use b3dump_core::{Findings, LimitExceeded, Limits, Reader, Source, Span};

use super::rules::{SPARE_BYTES, WRAPPED_COUNT};
use crate::chunk::Chunk;
use crate::counts::true_count;
use crate::file::Scene;
use crate::layout::{Kind, Part};
use crate::records::{ChunkHeader, HEADER_SIZE};

/// Checks the lengths of all chunks.
///
/// Returns how many bytes the file lacks, if it is shorter than it says.
pub(crate) fn structure(scene: &Scene<'_>, findings: &mut Findings) -> Option<usize> {
    let source = scene.source;
    let size = source.bytes().len();
    let Some(header) = Reader::new(source.bytes()).read::<ChunkHeader>() else {
        let message = format_args!("the file ends at offset {size}, within its first chunk header");
        findings.report(&TRUNCATED, Span::new(size, 0), message);
        return None;
    };

    let declared = header.declared_length();
    let length_field = source.span_of(&header.length);
    let Some(root) = scene.root_chunk() else {
        let message =
            format_args!("the root chunk has the length {declared}, less than its header");
        findings.report(&BAD_LENGTH, length_field, message);
        return None;
    };

    let mut shortfall = None;
    if declared > size {
        shortfall = Some(declared - size);
        let message = format_args!(
            "the file ends at offset {}, but its root chunk claims {} bytes",
            grouped(size),
            grouped(declared)
        );
        findings.report(&TRUNCATED, length_field, message);
    } else if declared < size {
        let message = format_args!("{} after the root chunk", counted(size - declared, "bytes"));
        findings.report(&SPARE_BYTES, Span::between(declared, size), message);
    }

    let mut walk = Walk { source, findings };
    walk.check_chunk(root, shortfall.is_some());
    shortfall
}

struct Walk<'walk, 'data> {
    source: Source<'data>,
    findings: &'walk mut Findings,
}

impl<'data> Walk<'_, 'data> {
    /// Checks `chunk` and all within it.
    ///
    /// `is_cut` says that the chunk is shorter than it claims, and that this has been reported.
    /// What is missing at its end is then the same fault, and is not reported again.
    fn check_chunk(&mut self, chunk: Chunk<'data>, is_cut: bool) {
        // Programs add chunks of their own, so an unknown id is no fault.
        let Some(kind) = chunk.kind() else {
            return;
        };
        if kind.may_be_short && !kind.has_children {
            return;
        }
        if chunk.payload().len() > usize::from(u16::MAX) {
            self.check_wrapped_count(chunk, kind);
        }
        if chunk.after_data(kind).is_err() {
            if !is_cut && !kind.may_be_short {
                self.report_short_data(chunk, kind);
            }
            return;
        }
        // Bytes after the data of a chunk without children are no fault: real files have them.
        if kind.has_children {
            self.check_children(chunk, is_cut);
        }
    }

    fn check_children(&mut self, parent: Chunk<'data>, is_cut: bool) {
        let mut children = parent.children();
        for child in children.by_ref() {
            let overruns = child.header.declared_length() > child.length();
            if overruns {
                // A child that would have fitted the whole parent was cut along with it.
                let would_fit = self.declared_end(child) <= self.declared_end(parent);
                if !(is_cut && would_fit) {
                    self.report_overrun(child, parent);
                }
            }
            self.check_chunk(child, overruns);
        }
        if !children.rest.is_empty() {
            self.report_leftover(parent, children.rest, is_cut);
        }
    }

    /// The offset at which `chunk` claims to end. It may be too large for a 32-bit `usize`.
    fn declared_end(&self, chunk: Chunk<'_>) -> u64 {
        let start = self.source.span_of(chunk.header).offset as u64;
        start + u64::from(chunk.header.length.get())
    }

    #[cold]
    fn report_overrun(&mut self, child: Chunk<'_>, parent: Chunk<'_>) {
        let span = self.source.span_of(&child.header.length);
        let name = child.shown_name();
        let parent = parent.shown_name();
        let declared = grouped(child.header.declared_length());
        let left = grouped(child.length());
        let message =
            format_args!("`{name}` claims {declared} bytes, but `{parent}` has only {left} left");
        self.findings
            .report(&BAD_LENGTH, span, message)
            .about(&name);
    }

    /// Reports why `rest`, the end of `parent`, could not be read as chunks.
    #[cold]
    fn report_leftover(&mut self, parent: Chunk<'_>, rest: &[u8], is_cut: bool) {
        let name = parent.shown_name();
        let span = self.source.span_of(rest);
        if parent.depth + 1 == Limits::DEPTH {
            let message = format_args!("the chunks are {}", LimitExceeded::DEPTH);
            self.findings
                .report(&LIMIT_EXCEEDED, span, message)
                .about(&name);
            return;
        }

        // Zeros look like a chunk of length 0, but hide nothing that a reader would lose.
        let is_padding = rest.iter().all(|byte| *byte == 0);
        if !is_padding && let Some(header) = Reader::new(rest).read::<ChunkHeader>() {
            let span = self.source.span_of(&header.length);
            let id = header.id.get();
            let length = header.length.get();
            let message = format_args!(
                "chunk 0x{id:04X} has the length {length}, less than its header of {HEADER_SIZE}; \
                 the rest of `{name}` can't be read"
            );
            self.findings
                .report(&BAD_LENGTH, span, message)
                .about(&name);
        } else if !is_cut {
            let bytes = counted(rest.len(), "bytes");
            let message = format_args!("`{name}` ends in {bytes} of no chunk");
            self.findings
                .report(&SPARE_BYTES, span, message)
                .about(&name);
        }
    }

    /// Reports the first part of a chunk's data that doesn't fit.
    #[cold]
    fn report_short_data(&mut self, chunk: Chunk<'_>, kind: &Kind) {
        let mut reader = Reader::new(chunk.payload());
        for part in kind.parts {
            let stored = reader.rest();
            if part.skip(&mut reader).is_err() {
                self.report_short_part(chunk, kind.name, part, stored);
                return;
            }
        }
    }

    /// Points at the field that is most likely wrong. `stored` is all that is left for `part`.
    fn report_short_part(&mut self, chunk: Chunk<'_>, name: &str, part: &Part, stored: &[u8]) {
        let mut reader = Reader::new(stored);
        let span;
        let message;
        if let Part::Text(_) = part {
            span = self.source.span_of(stored);
            message = format!("the string in `{name}` has no closing NUL");
        } else if let Part::Counted(_, item) = part
            && let Some(count) = reader.read::<U16>()
        {
            let room = reader.rest().len() / item.size;
            span = self.source.span_of(count);
            message = format!("`{name}` claims {count} items, but has room for {room}");
        } else if let Some(track) = chunk.track() {
            let count = &track.header.key_count;
            let room = track.keys().count();
            span = self.source.span_of(count);
            message = format!("`{name}` claims {count} keys, but has room for {room}");
        } else {
            let length = chunk.length();
            span = self.source.span_of(&chunk.header.length);
            message = format!("`{name}` is {length} bytes, too short for its fields");
        }
        self.findings.report(&BAD_LENGTH, span, message).about(name);
    }

    fn check_wrapped_count(&mut self, chunk: Chunk<'_>, kind: &Kind) {
        let [Part::Counted(_, item)] = kind.parts else {
            return;
        };
        let mut reader = Reader::new(chunk.payload());
        let Some(stored) = reader.read::<U16>() else {
            return;
        };
        let count = true_count(stored.get(), item.size, reader.rest());
        if count != usize::from(stored.get()) {
            let span = self.source.span_of(stored);
            let name = kind.name;
            let message = format_args!(
                "`{name}` counts {stored} items but holds {count}, which is the same modulo 65,536"
            );
            self.findings
                .report(&WRAPPED_COUNT, span, message)
                .about(name);
        }
    }
}
