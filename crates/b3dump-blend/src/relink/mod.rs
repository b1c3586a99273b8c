//! Writing a copy of a file in which some paths lead elsewhere.
//!
//! A walk tells where and how each path is stored. [`targets`] works out the new text of each
//! place, [`fields`] turns those into edits of the stream, and the copy is written with them.

mod fields;
mod packed_libraries;
mod targets;

use std::borrow::Cow;
use std::io::{self, Write};

use b3dump_core::{Edits, Options, Relink, RelinkError, Span, Unsupported};

use crate::audit::{PackedLibrary, Survey};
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
    let Walked {
        outline, visitor, ..
    } = walk(stored, options)?;
    // A block whose length is wrong may seem to be a path, and would be lost with all that it covers.
    if outline.stream.fault.is_some() || !outline.end.is_complete() {
        let reason = "its paths can't be changed, as it can't be read to its end";
        return Err(RelinkError::refused(
            Span::new(outline.stream.length, 0),
            reason,
        ));
    }
    let paths = visitor.stored_paths();
    let texts = targets::new_texts(&paths, changes)?;
    let mut edits = fields::edits(outline.header, &paths, &texts)?;

    // The stream is unpacked whole only if a packed library changes, which is rare.
    let mut stream = None;
    for library in visitor.packed_libraries() {
        let within = packed_libraries::changes_within(library, changes);
        if within.is_empty() {
            continue;
        }
        if stream.is_none() {
            stream = Some(unpack(stored, options)?);
        }
        let old = library.content.slice(stream.as_deref().unwrap_or_default());
        // Places within the library mean nothing in this file.
        let new = relink_library(library, old, options, &within).map_err(|error| match error {
            RelinkError::Refused { reason, .. } => RelinkError::refused(library.link.span, reason),
            other => other,
        })?;
        fields::replace_block(
            outline.header,
            &library.block,
            &[library.size],
            new,
            &mut edits,
        )?;
    }
    Ok(edits)
}

/// The copy of a packed library. Its changes are at its own places, so this goes no deeper.
fn relink_library(
    library: &PackedLibrary,
    content: &[u8],
    options: &Options<'_>,
    changes: &[Relink<'_>],
) -> Result<Vec<u8>, RelinkError> {
    let file_name = library.link.path.replace('\\', "/");
    let mut options = options.renamed(&file_name);
    options.release_pages = None;
    let walked = walk(content, &options)?;
    let inner = walked.visitor.stored_paths();
    let new_paths = packed_libraries::inner_paths(library, &inner, changes)?;
    let mut inner_changes = Vec::new();
    for (dependency, path) in &new_paths {
        inner_changes.push(Relink::new(dependency, path));
    }
    let mut copy = Vec::new();
    relink(content, &options, &inner_changes, &mut copy)?;
    Ok(copy)
}

fn walk(stored: &[u8], options: &Options<'_>) -> Result<Walked<Survey>, RelinkError> {
    let mut options = *options;
    options.checks = false;
    options.exports = false;
    let request = Request {
        options: &options,
        stored,
        keeps_index: false,
    };
    let walked = match Compression::of(stored) {
        Compression::None => request.consume(&Whole::intact(stored)),
        _ => packed::feed(stored, &options.limits, &request),
    };
    walked.map_err(unreadable)
}

fn unpack<'data>(
    stored: &'data [u8],
    options: &Options<'_>,
) -> Result<Cow<'data, [u8]>, RelinkError> {
    match Compression::of(stored) {
        Compression::None => Ok(stored.into()),
        _ => Ok(packed::unpack(stored, &options.limits)
            .map_err(unreadable)?
            .bytes),
    }
}

fn unreadable(why: Unsupported) -> RelinkError {
    RelinkError::refused(Span::default(), why.to_string())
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
