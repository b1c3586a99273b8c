//! The walk over the chunks: whether each fits its parent, and its data fits the chunk.

use b3dump_core::rules::{BAD_LENGTH, LIMIT_EXCEEDED, TRAILING_BYTES, TRUNCATED};
use b3dump_core::units::{counted, grouped};
use b3dump_core::{Findings, LimitExceeded, Limits, Source, Span};

use super::content::{Census, ContentChecker};
use crate::chunk::{Chunk, Content, HEADER_SIZE};
use crate::file::Model;

/// What the walk learns besides its findings.
#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) census: Census,
    /// How many bytes the file lacks, if it is shorter than it says.
    pub(crate) shortfall: Option<usize>,
}

/// Counts and checks all of `model`.
pub(crate) fn run(model: &Model<'_>, findings: &mut Findings) -> Outcome {
    let source = model.source;
    let Some(root) = model.root_chunk() else {
        let size = source.bytes().len();
        let message = format_args!("the file ends at offset {size}, within its first chunk header");
        findings.report(&TRUNCATED, Span::new(size, 0), message);
        return Outcome::default();
    };
    let shortfall = check_root_length(source, root, findings);

    let mut walk = Walk {
        source,
        checker: ContentChecker::new(model, findings),
    };
    walk.check_chunk(root, shortfall.is_some());
    Outcome {
        census: walk.checker.finish(),
        shortfall,
    }
}

/// Compares the root's length with the file's. Returns how many bytes the file lacks, if any.
fn check_root_length(
    source: Source<'_>,
    root: Chunk<'_>,
    findings: &mut Findings,
) -> Option<usize> {
    let length = &root.header.length;
    let Ok(payload_length) = usize::try_from(length.get()) else {
        let message = format_args!("BB3D has the negative length {length}");
        findings.report(&BAD_LENGTH, source.span_of(length), message);
        return None;
    };

    let declared = HEADER_SIZE + payload_length;
    let size = source.bytes().len();
    if declared > size {
        let message = format_args!(
            "the file ends at offset {}, but BB3D claims {} bytes",
            grouped(size),
            grouped(declared)
        );
        findings.report(&TRUNCATED, source.span_of(length), message);
        return Some(declared - size);
    }
    if declared < size {
        // This is no damage: some of SuperTuxKart's models end in a newline.
        let message = format_args!("{} after BB3D", counted(size - declared, "bytes"));
        findings.report(&TRAILING_BYTES, Span::between(declared, size), message);
    }
    None
}

struct Walk<'walk, 'data> {
    source: Source<'data>,
    checker: ContentChecker<'walk, 'data>,
}

impl<'data> Walk<'_, 'data> {
    /// Checks `chunk` and all within it.
    ///
    /// `is_cut` says that the chunk is shorter than it claims, and that this has been reported.
    /// What is missing at its end is then the same fault, and is not reported again.
    fn check_chunk(&mut self, chunk: Chunk<'data>, is_cut: bool) {
        let Some((mut content, rest)) = chunk.split() else {
            // SEQS is an extension that no loader depends on.
            if !is_cut && chunk.tag() != b"SEQS" {
                self.report_short_fields(chunk);
            }
            return;
        };
        let meshes_outside = self.checker.meshes.count();
        self.checker.check(chunk, &mut content);

        let partial = partial_record(&content, rest);
        if !partial.is_empty() && !is_cut {
            self.report_partial(chunk, partial, "a record");
        }
        if chunk.is_parent() {
            self.check_children(chunk, rest, is_cut);
        }
        if let Content::Node { .. } = content {
            self.checker.close_meshes(meshes_outside);
        }
    }

    /// `bytes` are what follows the data of `parent`.
    fn check_children(&mut self, parent: Chunk<'data>, bytes: &'data [u8], is_cut: bool) {
        let mut children = parent.chunks_in(bytes);
        for child in children.by_ref() {
            // A negative length counts as an overrun too.
            let overruns = usize::try_from(child.header.length.get()) != Ok(child.payload().len());
            if overruns {
                // A child that would have fitted the whole parent was cut along with it.
                let would_fit = self.declared_end(child) <= self.declared_end(parent);
                if !(is_cut && would_fit) {
                    self.report_overrun(child, parent);
                }
            }
            self.check_chunk(child, overruns);
        }

        let rest = children.reader.rest();
        if rest.is_empty() {
            return;
        }
        if parent.depth() + 1 == Limits::DEPTH {
            let span = self.source.span_of(rest);
            let message = format_args!("the chunks are {}", LimitExceeded::DEPTH);
            self.checker.findings.report(&LIMIT_EXCEEDED, span, message);
        } else if !is_cut {
            self.report_partial(parent, rest, "a chunk header");
        }
    }

    /// The offset at which `chunk` claims to end. It may be too large for a 32-bit `usize`.
    fn declared_end(&self, chunk: Chunk<'_>) -> u64 {
        let payload_start = self.source.span_of(chunk.header).end() as u64;
        payload_start + u64::from(chunk.header.length.get().cast_unsigned())
    }

    #[cold]
    fn report_short_fields(&mut self, chunk: Chunk<'_>) {
        let span = self.source.span_of(&chunk.header.length);
        let tag = self.source.quoted(chunk.tag());
        let bytes = counted(chunk.payload().len(), "bytes");
        let message = format_args!("{tag} is {bytes}, too short for its fields");
        self.checker
            .findings
            .report(&BAD_LENGTH, span, message)
            .about(&tag);
    }

    /// Reports that `chunk` ends in `partial`, which is only the start of `what`.
    #[cold]
    fn report_partial(&mut self, chunk: Chunk<'_>, partial: &[u8], what: &str) {
        let span = self.source.span_of(partial);
        let tag = self.source.quoted(chunk.tag());
        let bytes = counted(partial.len(), "bytes");
        let message = format_args!("{tag} ends {bytes} into {what}");
        self.checker
            .findings
            .report(&BAD_LENGTH, span, message)
            .about(&tag);
    }

    #[cold]
    fn report_overrun(&mut self, child: Chunk<'_>, parent: Chunk<'_>) {
        let declared = &child.header.length;
        let span = self.source.span_of(declared);
        let tag = self.source.quoted(child.tag());
        let parent = self.source.quoted(parent.tag());
        let left = child.payload().len();
        let message = format_args!("`{tag}` claims {declared} bytes, but {parent} has {left} left");
        self.checker
            .findings
            .report(&BAD_LENGTH, span, message)
            .about(&tag);
    }
}

/// The bytes after the last whole record of an array. `rest` is what follows the chunk's data.
fn partial_record<'data>(content: &Content<'data>, rest: &'data [u8]) -> &'data [u8] {
    match content {
        // The checker has read these two as far as their records are whole.
        Content::Textures(textures) => textures.reader.rest(),
        Content::Brushes(brushes) => brushes.reader.rest(),
        // An invalid layout has its own finding, and gives no record size to go by.
        Content::Vertices(vertices) if vertices.layout.is_valid() => rest,
        Content::Triangles { .. } | Content::Bone(_) | Content::Keys(_) => rest,
        _ => &[],
    }
}
