//! One walk over the chunks, which counts what they hold and finds what is wrong.

mod content;

use b3dump_core::rules::{BAD_LENGTH, LIMIT_EXCEEDED, TRAILING_BYTES, TRUNCATED};
use b3dump_core::units::{counted, grouped};
use b3dump_core::{Findings, LimitExceeded, Limits, Source, Span};

pub(crate) use content::{Census, RULES};

use crate::chunk::HEADER_SIZE;
use crate::{Chunk, Content, Model};

struct Walk<'walk, 'data> {
    source: Source<'data>,
    findings: &'walk mut Findings,
    checks_content: bool,
    state: content::State<'data>,
}

/// Returns the counts, and how many bytes the file lacks if it is shorter than it says.
pub(crate) fn run(model: &Model<'_>, findings: &mut Findings) -> (Census, Option<usize>) {
    let (source, size) = (model.source, model.source.bytes().len());
    let Some(root) = model.root_chunk() else {
        findings.report(
            &TRUNCATED,
            Span::new(size, 0),
            format_args!("the file ends at offset {size}, within its first chunk header"),
        );
        return (Census::default(), None);
    };
    let at_length = source.span_of(&root.header.length);
    let declared = usize::try_from(root.header.length.get()).map(|length| length + HEADER_SIZE);
    match declared {
        Err(_) => {
            _ = findings.report(
                &BAD_LENGTH,
                at_length,
                format_args!("BB3D has the negative length {}", root.header.length),
            )
        }
        Ok(declared) if declared > size => {
            let (size, declared) = (grouped(size), grouped(declared));
            findings.report(
                &TRUNCATED,
                at_length,
                format_args!("the file ends at offset {size}, but BB3D claims {declared} bytes"),
            );
        }
        Ok(declared) if declared < size => {
            findings.report(
                &TRAILING_BYTES,
                Span::between(declared, size),
                format_args!("{} after BB3D", counted(size - declared, "bytes")),
            );
        }
        Ok(_) => {}
    }
    let shortfall = declared
        .ok()
        .and_then(|declared| declared.checked_sub(size))
        .filter(|lacking| *lacking > 0);
    let mut walk = Walk {
        source,
        findings,
        checks_content: model.options.checks,
        state: content::State::default(),
    };
    walk.chunk(root, shortfall.is_some());
    (walk.finish(), shortfall)
}

impl<'data> Walk<'_, 'data> {
    /// What `is_cut` was reported already, and explains whatever is missing at its end.
    fn chunk(&mut self, chunk: Chunk<'data>, is_cut: bool) {
        let tag = self.source.quoted(chunk.tag());
        let Some((mut content, rest)) = chunk.split() else {
            // SEQS is an extension that no loader depends on.
            if !is_cut && chunk.tag() != b"SEQS" {
                let message = format_args!(
                    "{tag} is {}, too short for its fields",
                    counted(chunk.payload().len(), "bytes")
                );
                self.findings
                    .report(
                        &BAD_LENGTH,
                        self.source.span_of(&chunk.header.length),
                        message,
                    )
                    .about(&tag);
            }
            return;
        };
        let meshes = self.state.open_meshes();
        let partial = self.content(chunk, &mut content, rest);
        if !partial.is_empty() && !is_cut {
            let message = format_args!(
                "{tag} ends {} into a record",
                counted(partial.len(), "bytes")
            );
            self.findings
                .report(&BAD_LENGTH, self.source.span_of(partial), message)
                .about(&tag);
        }
        if let Content::File { .. } | Content::Node { .. } | Content::Mesh { .. } = content {
            self.children(chunk, rest, is_cut);
        }
        if let Content::Node { .. } = content {
            self.close_meshes(meshes);
        }
    }

    fn children(&mut self, parent: Chunk<'data>, bytes: &'data [u8], is_cut: bool) {
        let (source, mut children) = (self.source, parent.chunks_in(bytes));
        let parent_tag = source.quoted(parent.tag());
        let end = |chunk: Chunk<'_>| {
            source.span_of(chunk.header).offset as u64
                + u64::from(chunk.header.length.get().cast_unsigned())
        };
        for child in children.by_ref() {
            let (declared, left) = (&child.header.length, child.payload().len());
            let overruns = usize::try_from(declared.get()) != Ok(left);
            if overruns && !(is_cut && end(child) <= end(parent)) {
                let tag = source.quoted(child.tag());
                let message = format_args!(
                    "`{tag}` claims {declared} bytes, but {parent_tag} has {left} left"
                );
                self.findings
                    .report(&BAD_LENGTH, source.span_of(declared), message)
                    .about(&tag);
            }
            self.chunk(child, overruns);
        }
        match children.reader.rest() {
            [] => {}
            rest if parent.depth() + 1 == Limits::DEPTH => {
                self.findings.report(
                    &LIMIT_EXCEEDED,
                    source.span_of(rest),
                    format_args!("the chunks are {}", LimitExceeded::DEPTH),
                );
            }
            _ if is_cut => {}
            rest => {
                let message = format_args!(
                    "{parent_tag} ends {} into a chunk header",
                    counted(rest.len(), "bytes")
                );
                self.findings
                    .report(&BAD_LENGTH, source.span_of(rest), message)
                    .about(&parent_tag);
            }
        }
    }
}
