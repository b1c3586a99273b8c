//! Telling from their bytes which IDs of two files are the same, so that `diff` can pass over them.
//!
//! It may miss an ID that is the same, which only costs time. But it must never name one in which
//! the trees differ, so whatever is in doubt is left to them.

mod blocks;
mod ids;
mod plan;
mod pointers;

use b3dump_core::{Options, Span, Unchanged, parallel};

use self::ids::{Counterparts, Twins};
use self::plan::Plans;
use crate::data::{OpenFile, release_pages};

/// One thing from each of the two files.
#[derive(Clone, Copy, Default)]
struct Both<T> {
    old: T,
    new: T,
}

/// What the comparisons of all IDs share.
struct Files<'file> {
    open: Both<&'file OpenFile<'file>>,
    plans: Plans<'file>,
    counterparts: Counterparts,
}

/// With `all`, transient fields must be the same too.
pub(crate) fn find(
    old: &OpenFile<'_>,
    new: &OpenFile<'_>,
    all: bool,
    options: &Options<'_>,
) -> Option<Unchanged> {
    if old.header() != new.header() || schema_bytes(old)? != schema_bytes(new)? {
        return None;
    }
    let open = Both { old, new };
    let (twins, counterparts) = ids::pair_up(open)?;
    let files = Files {
        open,
        plans: Plans::new(new.sdna()?, new.header(), all),
        counterparts,
    };
    let found = parallel::map(parts(&twins), |part| files.equal_among(part, options));

    let mut unchanged = Unchanged::default();
    for spans in found.into_iter().flatten() {
        unchanged.insert(spans.old, spans.new);
    }
    Some(unchanged)
}

/// The data of the DNA1 block, if the file is whole.
fn schema_bytes<'file>(file: &'file OpenFile<'_>) -> Option<&'file [u8]> {
    let schema = file.outline.schema.as_ref()?;
    let is_whole = file.outline.end.is_complete() && schema.span.length > 0;
    is_whole.then(|| file.stream.at(schema.span))
}

/// Cuts the IDs into runs that are worth handing to a thread.
fn parts<'all, 'file>(twins: &'all [Twins<'file>]) -> impl Iterator<Item = &'all [Twins<'file>]> {
    let mut size = 0;
    twins.split_inclusive(move |entries| {
        size += entries.new.span.length;
        let is_full = size >= parallel::PART_SIZE;
        if is_full {
            size = 0;
        }
        is_full
    })
}

impl Files<'_> {
    fn equal_among(&self, part: &[Twins<'_>], options: &Options<'_>) -> Vec<Both<Span>> {
        let mut equal = Vec::new();
        for &twins in part {
            if blocks::have_same_values(self, twins) && pointers::lead_alike(self, twins) {
                equal.push(Both {
                    old: twins.old.span,
                    new: twins.new.span,
                });
            }
        }
        let old_span = around(part.iter().map(|twins| twins.old.span));
        let new_span = around(part.iter().map(|twins| twins.new.span));
        release_pages(options, self.open.old.stream.whole(), old_span);
        release_pages(options, self.open.new.stream.whole(), new_span);
        equal
    }
}

/// The span that covers all of `spans`.
fn around(spans: impl Iterator<Item = Span>) -> Span {
    let join = |a: Span, b: Span| Span::between(a.offset.min(b.offset), a.end().max(b.end()));
    spans.reduce(join).unwrap_or_default()
}
