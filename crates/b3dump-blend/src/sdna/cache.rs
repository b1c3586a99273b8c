//! Parsing the SDNA once for all files of one Blender build.

use std::sync::{Arc, PoisonError, RwLock};

use super::{Sdna, SdnaError};
use crate::Header;

const ENTRIES: usize = 8;
/// Twice the size of Blender 5's, so that odd files can't pin much memory.
const LARGEST: usize = 300_000;

static RECENT: RwLock<Vec<Arc<Sdna>>> = RwLock::new(Vec::new());

pub(super) fn parse(
    data: &[u8],
    Header {
        pointer_size,
        endian,
        ..
    }: Header,
) -> Result<Arc<Sdna>, SdnaError> {
    let is_same = |known: &&Arc<Sdna>| {
        (
            known.tables.pointer_size,
            known.tables.endian,
            &*known.tables.data,
        ) == (pointer_size, endian, data)
    };
    if let Some(known) = RECENT
        .read()
        .unwrap_or_else(PoisonError::into_inner)
        .iter()
        .find(is_same)
    {
        return Ok(Arc::clone(known));
    }
    let sdna = Arc::new(Sdna::parse(data, pointer_size, endian)?);
    if data.len() <= LARGEST {
        let mut recent = RECENT.write().unwrap_or_else(PoisonError::into_inner);
        recent.truncate(ENTRIES - 1);
        recent.insert(0, Arc::clone(&sdna));
    }
    Ok(sdna)
}
