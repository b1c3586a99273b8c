//! What keeps the engine from the files of a pack.

use b3dump_core::units::counted;

use super::pack::{MAPS_FOLDER, Pack, PackedFile, last_part};
use crate::record::FindingRecord;
use crate::rules::packs::{MAP_OUTSIDE_MAPS, PACK_NEEDS_ZIP64};

/// Some engines load a .bsp as a model, from anywhere.
const MODELS_FOLDER: &str = "models/";

/// What is wrong with one pack. A map gets the blame only for the parts that it needs.
pub(super) struct Faults {
    pub(super) zip64: Option<FindingRecord>,
    pub(super) misplaced_maps: Option<FindingRecord>,
}

impl Faults {
    pub(super) fn of(pack: &Pack) -> Self {
        Self {
            zip64: zip64(pack),
            misplaced_maps: misplaced_maps(pack),
        }
    }
}

fn zip64(pack: &Pack) -> Option<FindingRecord> {
    let message = if pack.archive.needs_zip64 {
        "the pack is zip64, which the engine lacks, so it finds no file in it".to_owned()
    } else {
        let mut marked = pack.files().filter(|file| file.member.needs_zip64());
        let first = marked.next()?.shown();
        let members = counted(marked.count() + 1, "members");
        format!("the engine lacks zip64, so it can't open {members}, starting with `{first}`")
    };
    Some(FindingRecord::new(&PACK_NEEDS_ZIP64, None, None, message))
}

/// Whether `map` seems meant to be played, and can't be.
pub(super) fn is_misplaced(map: &PackedFile<'_>) -> bool {
    let is_in_place = map.name.starts_with(MAPS_FOLDER) || map.name.starts_with(MODELS_FOLDER);
    !is_in_place || map.name.contains("/../")
}

fn misplaced_maps(pack: &Pack) -> Option<FindingRecord> {
    let mut misplaced = pack.maps().filter(is_misplaced);
    let first = misplaced.next()?;
    let name = first.shown();
    let fault = match misplaced.count() {
        0 => format!("`{name}` is not under `maps/`, so the engine can't start it"),
        more => format!("`{name}` and {more} more are not under `maps/`, so none can be started"),
    };
    let wrapper_length = first.name.find(&format!("/{MAPS_FOLDER}"));
    let remedy = match wrapper_length.and_then(|length| name.get(..length)) {
        Some(wrapper) if !wrapper.is_empty() && !wrapper.ends_with('.') => {
            format!("zip what is in `{wrapper}`, and not that folder itself")
        }
        _ => format!("store it as `{MAPS_FOLDER}{}`", last_part(&name)),
    };
    let message = format!("{fault}; {remedy}");
    Some(FindingRecord::new(&MAP_OUTSIDE_MAPS, None, None, message))
}
