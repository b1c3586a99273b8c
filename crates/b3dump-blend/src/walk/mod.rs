//! The one pass over a file's blocks, an ID at a time.

mod run;
mod segments;

use std::sync::Arc;

use b3dump_core::{Limits, Options, Span, Unsupported};

pub(crate) use run::End;

use crate::header::LONGEST;
use crate::stream::{Fault, Stream, Window};
use crate::survey::{Context, Survey};
use crate::{Code, Compression, Header, Sdna, SdnaError};

/// How far from the end the SDNA is looked for before the walk. Blender 5's is 130 kB.
const TAIL: usize = 512 << 10;

/// What to walk a stream for.
#[derive(Clone, Copy)]
pub(crate) struct Request<'walk> {
    pub(crate) options: &'walk Options<'walk>,
    /// The file before unpacking.
    pub(crate) stored: &'walk [u8],
    /// Whether to list the groups, for browsing them later.
    pub(crate) keeps_index: bool,
}

/// A DNA1 block's data and what it parsed to.
#[derive(Clone, Debug)]
pub(crate) struct Schema {
    pub(crate) span: Span,
    pub(crate) sdna: Result<Arc<Sdna>, SdnaError>,
}

/// All that a walk found.
#[derive(Clone, Debug)]
pub(crate) struct Walked {
    pub(crate) header: Header,
    pub(crate) compression: Compression,
    pub(crate) schema: Option<Schema>,
    pub(crate) survey: Survey,
    pub(crate) end: End,
    /// The length of the stream.
    pub(crate) length: usize,
    pub(crate) fault: Option<Fault>,
}

impl Walked {
    pub(crate) fn sdna(&self) -> Option<&Sdna> {
        self.schema.as_ref()?.sdna.as_deref().ok()
    }
}

impl Request<'_> {
    /// The SDNA comes last but is needed first. It is picked off the end where the stream can seek, and the
    /// walk confirms it. Otherwise one walk finds it and a second one uses it.
    pub(crate) fn walk(self, stream: &impl Stream) -> Result<Walked, Unsupported> {
        let header = Header::parse(stream.window(0).fill(0, LONGEST))?;
        let mut walked = self.walk_with(stream, header, schema_near_end(stream, header));
        let met = walked.survey.schema.take();
        let is_confirmed = match (&met, &walked.schema) {
            (Some(met), Some(guessed)) => met.span == guessed.span,
            (Some(_), None) => false,
            (None, guessed) => guessed.is_none() || !matches!(walked.end, End::Complete { .. }),
        };
        if !is_confirmed {
            drop(walked);
            walked = self.walk_with(stream, header, met);
        }
        Ok(walked)
    }

    fn walk_with(self, stream: &impl Stream, header: Header, schema: Option<Schema>) -> Walked {
        let context = Context::new(self, header, schema.as_ref());
        let (survey, end, (length, fault)) = if header.is_whole() {
            segments::walk(stream, &context, Limits::index(self.stored.len()))
        } else {
            (
                Survey::new(self.options),
                End::CutInFileHeader,
                stream.window(0).finish(),
            )
        };
        Walked {
            header,
            compression: Compression::of(self.stored),
            schema,
            survey,
            end,
            length,
            fault,
        }
    }
}

fn schema_near_end(stream: &impl Stream, header: Header) -> Option<Schema> {
    let length = stream.seekable_length()?;
    let base = length.saturating_sub(TAIL);
    let mut window = stream.window(base);
    let tail = window.fill(base, length);
    let start =
        memchr::memmem::rfind(tail, b"SDNANAME")?.checked_sub(header.block_header_size())?;
    let block = header
        .block(tail.get(start..)?, base + start)?
        .ok()
        .filter(|block| block.code == Code::DNA1)?;
    let data = tail.get(block.data.offset - base..block.data.end() - base)?;
    Some(Schema {
        span: block.data,
        sdna: Sdna::shared(data, header),
    })
}
