//! Writing a copy of a file in which some paths lead elsewhere.
//!
//! A walk tells where and how each path is stored. [`targets`] works out the new text of each
//! place, [`fields`] turns those into edits of the stream, and the copy is written with them.

mod fields;
mod targets;

use std::io::{self, Write};

use b3dump_core::{Edits, Options, Relink, RelinkError, Span};

use crate::audit::Survey;
use crate::container::{Compression, Consumer, Whole, packed};
use crate::data::{Request, Walked, release_pages};

/// How much of a plain file is written before its pages are given back.
const STEP: usize = 4 << 20;

pub(crate) fn relink(
    stored: &[u8],
    options: &Options<'_>,
    changes: &[Relink<'_>],
    copy: &mut dyn Write,
) -> Result<(), RelinkError> {
    let edits = if changes.is_empty() {
        Edits::default()
    } else {
        edits(stored, options, changes)?
    };
    let release = |span| release_pages(options, stored, span);
    if edits.is_empty() || Compression::of(stored) == Compression::None {
        write_plain(stored, &edits, &release, copy)?;
    } else {
        packed::write_edited(stored, &options.limits, &edits, &release, copy)?;
    }
    Ok(())
}

fn edits(
    stored: &[u8],
    options: &Options<'_>,
    changes: &[Relink<'_>],
) -> Result<Edits, RelinkError> {
    let mut options = *options;
    options.checks = false;
    options.exports = false;
    let request = Request {
        options: &options,
        stored,
        keeps_index: false,
    };
    let walked: Result<Walked<Survey>, _> = match Compression::of(stored) {
        Compression::None => request.consume(&Whole::intact(stored)),
        _ => packed::feed(stored, &options.limits, &request),
    };
    let walked = walked.map_err(|why| RelinkError::refused(Span::default(), why.to_string()))?;

    let stream = &walked.outline.stream;
    let paths = walked.visitor.stored_paths();
    let texts = targets::new_texts(&paths, changes)?;
    if stream.fault.is_some() && !texts.is_empty() {
        let reason = "its paths can't be changed, as it doesn't unpack to its end";
        return Err(RelinkError::refused(Span::new(stream.length, 0), reason));
    }
    fields::edits(walked.outline.header, &paths, &texts)
}

fn write_plain(
    stored: &[u8],
    edits: &Edits,
    release: &dyn Fn(Span),
    copy: &mut dyn Write,
) -> io::Result<()> {
    for (index, part) in stored.chunks(STEP).enumerate() {
        let offset = index * STEP;
        edits.write_part(part, offset, copy)?;
        release(Span::new(offset, part.len()));
    }
    Ok(())
}
