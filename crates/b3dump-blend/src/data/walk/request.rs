//! Starting a walk, and getting it the SDNA.
//!
//! The SDNA comes last in a file, but is needed first. Where the stream can seek, it is picked off
//! the end, and the walk confirms it by arriving there. Otherwise one walk finds it and a second
//! one uses it.

use std::sync::Arc;

use b3dump_core::{Limits, Options, Span, Unsupported};

use super::segments::{self, Pass};
use super::visitor::{Context, Visitor};
use crate::container::{Code, Compression, Consumer, Header, Stream, Window};
use crate::data::outline::{Outline, Schema};
use crate::sdna::Sdna;

/// How far from the end the SDNA is looked for before the walk. Blender 5's is 130 kB.
const TAIL_LENGTH: usize = 512 << 10;
/// The tags with which the data of a DNA1 block starts.
const SDNA_START: &[u8] = b"SDNANAME";

/// What to walk a stream for.
pub(crate) struct Request<'walk> {
    pub(crate) options: &'walk Options<'walk>,
    /// The file before unpacking.
    pub(crate) stored: &'walk [u8],
    /// Whether to list the groups, for browsing them later.
    pub(crate) keeps_index: bool,
}

/// All that a walk found.
pub(crate) struct Walked<V> {
    pub(crate) outline: Outline,
    pub(crate) visitor: V,
    /// About how many bytes it keeps.
    pub(crate) memory: usize,
}

impl<V: Visitor> Consumer<Walked<V>> for Request<'_> {
    fn consume(&self, stream: &impl Stream) -> Result<Walked<V>, Unsupported> {
        let header = Header::parse(stream.window(0).fill(0, Header::LONGEST))?;
        let mut schema = schema_near_end(stream, header);
        let mut pass = self.walk(stream, header, schema.as_ref());
        if !confirms(&pass, schema.as_ref()) {
            schema = pass.tally.schema.take();
            // The first result goes before the second is made, so that only one is in memory.
            drop(pass);
            pass = self.walk(stream, header, schema.as_ref());
        }
        Ok(self.conclude(header, schema, pass))
    }
}

impl Request<'_> {
    /// Walks a stream that has lost its SDNA with that of another file.
    pub(crate) fn consume_with<V: Visitor>(
        &self,
        stream: &impl Stream,
        lent: &Arc<Sdna>,
    ) -> Result<Walked<V>, Unsupported> {
        let header = Header::parse(stream.window(0).fill(0, Header::LONGEST))?;
        let schema = Schema {
            span: Span::default(),
            sdna: Ok(Arc::clone(lent)),
        };
        let pass = self.walk(stream, header, Some(&schema));
        Ok(self.conclude(header, Some(schema), pass))
    }

    fn conclude<V: Visitor>(
        &self,
        header: Header,
        schema: Option<Schema>,
        pass: Pass<V>,
    ) -> Walked<V> {
        // A report is made of copies of what was gathered.
        pass.tally.claim_as_much_again();
        let outline = Outline {
            header,
            compression: Compression::of(self.stored),
            schema,
            block_count: pass.tally.block_count,
            index: pass.tally.index,
            end: pass.end,
            stream: pass.stream,
        };
        Walked {
            outline,
            visitor: pass.tally.visitor,
            memory: pass.tally.memory.used,
        }
    }

    fn walk<V: Visitor>(
        &self,
        stream: &impl Stream,
        header: Header,
        schema: Option<&Schema>,
    ) -> Pass<V> {
        let sdna = schema.and_then(Schema::sdna);
        let context = Context {
            options: self.options,
            plan: V::plan(sdna),
            stored: stream.at_hand().unwrap_or_default(),
            file: self.stored,
            header,
            schema,
            sdna,
            keeps_index: self.keeps_index,
            limit: Limits::index(self.stored.len()),
        };
        segments::walk(stream, &context)
    }
}

/// Whether `pass` was made with the right schema.
fn confirms<V>(pass: &Pass<V>, used: Option<&Schema>) -> bool {
    match (&pass.tally.schema, used) {
        (Some(met), Some(used)) => met.span == used.span,
        (Some(_), None) => false,
        // If damage ended the walk early, the schema at the end is the best that there is. If the
        // walk reached ENDB without meeting it, it was never a block of this file.
        (None, Some(_)) => !pass.end.is_complete(),
        (None, None) => true,
    }
}

/// The last thing in the stream that looks like a DNA1 block.
fn schema_near_end(stream: &impl Stream, header: Header) -> Option<Schema> {
    let length = stream.seekable_length()?;
    let base = length.saturating_sub(TAIL_LENGTH);
    let mut window = stream.window(base);
    let tail = window.fill(base, length);

    let data_start = memchr::memmem::rfind(tail, SDNA_START)?;
    let start = data_start.checked_sub(header.block_header_size())?;
    let block = header.next_block(tail.get(start..)?, base + start).ok()?;
    if block.code != Code::DNA1 {
        return None;
    }
    let data = tail.get(data_start..block.data.end() - base)?;
    Some(Schema::parse(data, block.data, header))
}
