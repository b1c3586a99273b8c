//! A copy of a file that names other pictures.

use b3dump_core::{Edits, Relink, RelinkError, Span};

use crate::celestia;
use crate::check::LONGEST_NAME;
use crate::chunk::Chunks;
use crate::file::Scene;

pub(crate) fn edits(scene: &Scene<'_>, changes: &[Relink<'_>]) -> Result<Edits, RelinkError> {
    let mut edits = Edits::default();
    for change in changes {
        let name = new_name(scene, change)?;
        for place in change.dependency.places() {
            let old = place.slice(scene.source.bytes());
            let bytes = Relink::encode_name(&name, old, scene.options.encoding, place)?;
            // A file whose name was too long before is none the worse.
            if bytes.len() > LONGEST_NAME.max(old.len()) {
                let reason = format!(
                    "\"{name}\" is {} bytes long, and lib3ds refuses a file with a name of over \
                     {LONGEST_NAME}",
                    bytes.len()
                );
                return Err(RelinkError::refused(place, reason));
            }
            edits.replace(place, bytes)?;
        }
    }
    correct_lengths(scene, Chunks::new(scene.source.bytes()), &mut edits)?;
    Ok(edits)
}

fn new_name(scene: &Scene<'_>, change: &Relink<'_>) -> Result<String, RelinkError> {
    let old = &change.dependency.path;
    if !celestia::judges(&scene.options) || celestia::is_absolute(old) {
        return Ok(change.path.to_owned());
    }
    celestia::name_of_texture(change.path, old).ok_or_else(|| {
        let reason = format!(
            "Celestia wouldn't find \"{}\": it looks only in `textures/medres`, `lores` and `hires`",
            change.path
        );
        RelinkError::refused(change.dependency.span, reason)
    })
}

/// Corrects the length of each of `chunks` that has an edit in it, at any depth.
fn correct_lengths(
    scene: &Scene<'_>,
    chunks: Chunks<'_>,
    edits: &mut Edits,
) -> Result<(), RelinkError> {
    for chunk in chunks {
        let payload = scene.source.span_of(chunk.payload());
        if edits.touches(payload) {
            // The length is the last field of the header.
            let field = Span::between(payload.offset - size_of::<u32>(), payload.offset);
            edits.correct_length(scene.source.bytes(), field, payload)?;
            correct_lengths(scene, chunk.children(), edits)?;
        }
    }
    Ok(())
}
