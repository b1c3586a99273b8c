//! The file that lends its SDNA.

use std::sync::Arc;

use b3dump_core::{Options, Unsupported};
use foldhash::HashSet;

use super::account::{Account, Id};
use super::census::Census;
use crate::container::{Header, version_text};
use crate::data::Outline;
use crate::sdna::Sdna;

/// What a rescue needs of a file that still has its SDNA.
#[derive(Debug)]
pub struct Donor {
    pub(super) build: Build,
    pub(super) sdna: Arc<Sdna>,
    ids: Vec<Id>,
}

/// What tells one Blender's structs from another's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Build {
    pub(super) header: Header,
    pub(super) subversion: Option<u32>,
}

impl Donor {
    /// Reads a file as it is stored, and keeps none of its bytes but the SDNA.
    pub fn read(stored: &[u8], options: &Options<'_>) -> Result<Self, Unsupported> {
        let walked = Census::take(stored, options, None)?;
        let Some(sdna) = own_sdna(&walked.outline) else {
            return Err(Unsupported::new("it has no whole SDNA itself"));
        };
        let build = Build {
            header: walked.outline.header,
            subversion: walked.visitor.subversion,
        };
        let pieces = walked.visitor.pieces.into_iter();
        let work = pieces.filter(|piece| piece.is_work());
        Ok(Self {
            build,
            sdna,
            ids: work.map(|piece| piece.id).collect(),
        })
    }

    /// Its IDs that have no namesake in a rescue. In a backup, that is what can be had back.
    pub fn ids_not_in(&self, account: &Account) -> Vec<Id> {
        let saved: HashSet<&Id> = account.saved.iter().collect();
        let lacking = self.ids.iter().filter(|id| !saved.contains(id));
        lacking.cloned().collect()
    }
}

/// The file's own SDNA, if all of it was written.
pub(super) fn own_sdna(outline: &Outline) -> Option<Arc<Sdna>> {
    let sdna = outline.schema.as_ref()?.sdna.as_ref().ok()?;
    // One that ends in zeros may still parse, but its last structs then lack their fields.
    let has_all_fields = || {
        let last = sdna.structs().last();
        sdna.size_mismatches().is_empty() && last.is_some_and(|last| !last.fields().is_empty())
    };
    (outline.end.is_complete() || has_all_fields()).then(|| Arc::clone(sdna))
}

impl Build {
    /// As in `Blender 2.79 (subversion 1, 64-bit, little-endian)`.
    pub(super) fn describe(self) -> String {
        let version = version_text(self.header.version);
        let subversion = match self.subversion {
            Some(subversion) => format!("subversion {subversion}, "),
            None => String::new(),
        };
        let bits = self.header.pointer_size * u8::BITS as usize;
        let endian = self.header.endian.name();
        format!("Blender {version} ({subversion}{bits}-bit, {endian}-endian)")
    }

    /// A file that is cut before its subversion goes with any.
    pub(super) fn goes_with(self, donor: Self) -> bool {
        self.has_layout_of(donor.header)
            && (self.subversion.is_none() || self.subversion == donor.subversion)
    }

    /// The kind of block header doesn't matter, as Blender 5 can write either.
    pub(super) fn has_layout_of(self, other: Header) -> bool {
        self.header.version == other.version
            && self.header.pointer_size == other.pointer_size
            && self.header.endian == other.endian
    }
}
