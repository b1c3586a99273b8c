//! A copy of a DirectX object that names other textures, in the form that it had.

use b3dump_core::{Edits, Options, Relink, RelinkError, Span};

use super::directx::{self, FORM, HEADER_SIZE};
use super::mszip;
use crate::relink::{self, Spelling};

/// Makes the copy of an object that is not compressed.
type Rewrite = fn(&[u8], &Options<'_>, &[Relink<'_>]) -> Result<Vec<u8>, RelinkError>;

pub(super) fn copy(
    bytes: &[u8],
    options: &Options<'_>,
    changes: &[Relink<'_>],
) -> Result<Vec<u8>, RelinkError> {
    match FORM.slice(bytes) {
        _ if changes.is_empty() => Ok(bytes.to_vec()),
        b"bin " => binary(bytes, options, changes),
        b"tzip" => compressed(bytes, options, changes, b"txt ", text),
        b"bzip" => compressed(bytes, options, changes, b"bin ", binary),
        _ => text(bytes, options, changes),
    }
}

fn text(
    bytes: &[u8],
    options: &Options<'_>,
    changes: &[Relink<'_>],
) -> Result<Vec<u8>, RelinkError> {
    let read = |copy: &[u8]| Some(directx::read(copy, options));
    relink::text(bytes, options, changes, Spelling::DirectX, &read)
}

fn binary(
    bytes: &[u8],
    options: &Options<'_>,
    changes: &[Relink<'_>],
) -> Result<Vec<u8>, RelinkError> {
    let mut edits = Edits::default();
    for change in changes {
        let name = relink::new_name(change, &change.dependency.path, Spelling::DirectX)?;
        for place in change.dependency.places() {
            let name = Relink::encode_name(&name, place.slice(bytes), options.encoding, place)?;
            edits.replace(place, name)?;
            // A string comes after its length.
            let length = Span::between(place.offset.saturating_sub(size_of::<u32>()), place.offset);
            edits.correct_length(bytes, length, place)?;
        }
    }
    let mut copy = Vec::new();
    edits.write(bytes, &mut copy)?;
    Ok(copy)
}

fn compressed(
    bytes: &[u8],
    options: &Options<'_>,
    changes: &[Relink<'_>],
    plain_form: &[u8; 4],
    rewrite: Rewrite,
) -> Result<Vec<u8>, RelinkError> {
    let (header, body) = bytes.split_at(HEADER_SIZE.min(bytes.len()));
    let packed = Span::between(header.len(), bytes.len());
    let mut plain = header.to_vec();
    if mszip::unpack(body, &mut plain, &options.limits).is_err() {
        let reason = "its paths can't be changed, as it doesn't unpack to its end";
        return Err(RelinkError::refused(packed, reason));
    }
    plain.splice(FORM.offset..FORM.end(), *plain_form);

    // Only the dependencies of the unpacked object tell where their names are.
    let found = directx::read(&plain, options).dependencies;
    let mut placed = Vec::new();
    for change in changes {
        let same = found.binary_search_by(|other| other.path.cmp(&change.dependency.path));
        if let Some(dependency) = same.ok().and_then(|position| found.get(position)) {
            placed.push(Relink::new(dependency, change.path));
        }
    }
    let plain = rewrite(&plain, options, &placed).map_err(|error| match error {
        RelinkError::Refused { reason, .. } => RelinkError::refused(packed, reason),
        other => other,
    })?;

    let mut copy = header.to_vec();
    mszip::pack(plain.get(header.len()..).unwrap_or_default(), &mut copy)?;
    Ok(copy)
}
