//! A copy of a model that names other pictures.

use b3dump_core::{Edits, Relink, RelinkError, Span};

use crate::file::Model;

pub(crate) fn edits(model: &Model<'_>, changes: &[Relink<'_>]) -> Result<Edits, RelinkError> {
    let stored = model.source.bytes();
    let mut edits = Edits::default();
    for change in changes {
        for place in change.dependency.places() {
            let old = place.slice(stored);
            let name = Relink::encode_name(change.path, old, model.options.encoding, place)?;
            edits.replace(place, name)?;
        }
    }
    for chunk in model.chunks() {
        let payload = model.source.span_of(chunk.payload());
        if edits.touches(payload) {
            // The length is the last field of the header.
            let field = Span::between(payload.offset - size_of::<u32>(), payload.offset);
            edits.correct_length(stored, field, payload)?;
        }
    }
    Ok(edits)
}
