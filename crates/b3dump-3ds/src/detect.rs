//! Telling a 3D Studio file from others that start with the same two bytes.
//!
//! The format has no magic but the id of its root chunk, and that says little: `MM` also starts a
//! big-endian TIFF, and `==` may start any text. So the root's length, its first child and the
//! file's name are weighed too.

use b3dump_core::scalar::U16;
use b3dump_core::{Options, Reader};

use crate::records::{ChunkHeader, HEADER_SIZE};
use crate::{id, kinds};

const TIFF_MAGIC: &[u8] = b"MM\0*";
const BIG_TIFF_MAGIC: &[u8] = b"MM\0+";

/// The id of the root chunk, if `bytes` are a 3D Studio file.
pub(crate) fn root_id(bytes: &[u8], options: &Options<'_>) -> Option<u16> {
    let root_id = Reader::new(bytes).read::<U16>()?.get();
    let usual_extension = match root_id {
        // lib3ds also loads editor data that has no scene around it.
        id::SCENE_ROOT | id::EDITOR_DATA => "3ds",
        id::PROJECT_ROOT => "prj",
        id::LIBRARY_ROOT => "mli",
        _ => return None,
    };
    let has_usual_extension = options.extension() == usual_extension;
    is_plausible(bytes, has_usual_extension).then_some(root_id)
}

/// Whether a file that starts with the id of a root goes on as a 3D Studio file would.
fn is_plausible(bytes: &[u8], has_usual_extension: bool) -> bool {
    let is_tiff = bytes.starts_with(TIFF_MAGIC) || bytes.starts_with(BIG_TIFF_MAGIC);
    let trusts_extension = has_usual_extension && !is_tiff;

    let Some([root, child]) = Reader::new(bytes).read::<[ChunkHeader; 2]>() else {
        // The file is too short to hold a child, so go by its extension.
        return trusts_extension;
    };
    if trusts_extension && is_known(child) {
        // The lengths may be wrong. That is damage to report, not a sign of another format.
        return true;
    }

    let child_is_usual = is_usual_first_child(root, child);
    let room = root.declared_length().saturating_sub(HEADER_SIZE);
    let child_fits = (HEADER_SIZE..=room).contains(&child.declared_length());
    if root.declared_length() == bytes.len() {
        // A root that spans the file exactly is rarely chance, so one more sign is enough.
        child_is_usual || child_fits || has_usual_extension
    } else {
        child_is_usual && child_fits
    }
}

fn is_known(chunk: &ChunkHeader) -> bool {
    kinds::kind(chunk.id.get()).is_some()
}

/// A scene starts with one of three chunks. Other roots may start with any that is known.
fn is_usual_first_child(root: &ChunkHeader, child: &ChunkHeader) -> bool {
    if root.id.get() != id::SCENE_ROOT {
        return is_known(child);
    }
    matches!(
        child.id.get(),
        id::FILE_VERSION | id::EDITOR_DATA | id::KEYFRAMER
    )
}
