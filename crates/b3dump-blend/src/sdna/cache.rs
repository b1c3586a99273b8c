//! Parsing the SDNA once for all files of one Blender build: it is most of the cost of a small file.

use std::sync::{Arc, PoisonError, RwLock};

use super::{Sdna, SdnaError};
use crate::{Endian, Header};

const ENTRIES: usize = 8;
/// Twice the size of Blender 5's, so that odd files can't pin much memory.
const LARGEST: usize = 300_000;

struct Entry {
    layout: (usize, Endian),
    data: Box<[u8]>,
    sdna: Arc<Sdna>,
}

static RECENT: RwLock<Vec<Entry>> = RwLock::new(Vec::new());

pub(super) fn parse(data: &[u8], header: Header) -> Result<Arc<Sdna>, SdnaError> {
    let layout = (header.pointer_size, header.endian);
    if data.len() > LARGEST {
        return Sdna::parse(data, layout.0, layout.1).map(Arc::new);
    }
    let is_same = |entry: &&Entry| entry.layout == layout && *entry.data == *data;
    if let Some(entry) = RECENT.read().unwrap_or_else(PoisonError::into_inner).iter().find(is_same) {
        return Ok(Arc::clone(&entry.sdna));
    }
    // Parsing the copy keeps key and value together even if a mapped file changes meanwhile.
    let data: Box<[u8]> = data.into();
    let sdna = Arc::new(Sdna::parse(&data, layout.0, layout.1)?);
    let mut recent = RECENT.write().unwrap_or_else(PoisonError::into_inner);
    recent.truncate(ENTRIES - 1);
    recent.insert(0, Entry { layout, data, sdna: Arc::clone(&sdna) });
    Ok(sdna)
}
