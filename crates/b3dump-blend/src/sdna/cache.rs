//! Parsing the SDNA once for all files of one Blender build.

use std::sync::{Arc, PoisonError, RwLock};

use super::catalog::Sdna;
use super::error::SdnaError;
use crate::container::Header;

/// How many catalogs are kept. A project's files come from few builds.
const ENTRIES: usize = 8;
/// Twice the size of Blender 5's, so that odd files can't pin much memory.
const LARGEST: usize = 300_000;

/// The newest comes first.
static RECENT: RwLock<Vec<Arc<Sdna>>> = RwLock::new(Vec::new());

impl Sdna {
    /// Like [`Self::parse`], but all files of one Blender build share the result.
    pub(crate) fn shared(data: &[u8], header: Header) -> Result<Arc<Self>, SdnaError> {
        if let Some(known) = find(data, header) {
            return Ok(known);
        }
        // No lock is held while parsing. At worst, two threads parse the same bytes.
        let sdna = Arc::new(Self::parse(data, header.pointer_size, header.endian)?);
        if data.len() <= LARGEST {
            let mut recent = RECENT.write().unwrap_or_else(PoisonError::into_inner);
            recent.truncate(ENTRIES - 1);
            recent.insert(0, Arc::clone(&sdna));
        }
        Ok(sdna)
    }
}

fn find(data: &[u8], header: Header) -> Option<Arc<Sdna>> {
    let recent = RECENT.read().unwrap_or_else(PoisonError::into_inner);
    for known in recent.iter() {
        let tables = &known.tables;
        if tables.pointer_size == header.pointer_size
            && tables.endian == header.endian
            && *tables.data == *data
        {
            return Some(Arc::clone(known));
        }
    }
    None
}
