//! The files that are packed in an asset.

use std::path::Path;

use b3dump_core::{Document, EmbeddedContent, Format, Report};
use b3dump_io::Input;
use b3dump_media::{Content, FIRST_BYTES};
use foldhash::HashMap;

use super::item::{Packed, fingerprint};
use super::search::DuplicateSearch;
use crate::admission::Admission;
use crate::failure::{Failure, Status};
use crate::registry::{self, FORMATS, extension_of};

/// What could be read of an asset's packed files.
#[derive(Default)]
pub(super) struct Contents {
    pub(super) files: Vec<Packed>,
    /// Why there may be more.
    pub(super) failure: Option<Failure>,
}

fn is_named_like_holder(path: &Path) -> bool {
    let extension = extension_of(path);
    let claims = |format: &&dyn Format| format.packs_images() && format.claim(&extension).is_some();
    FORMATS.iter().any(claims)
}

/// Whether `input` must be opened to tell. A file that the user names may have any extension.
pub(super) fn may_have_any(search: &DuplicateSearch<'_>, input: &Input) -> bool {
    let path = input.path();
    let is_unknown = || !(search.is_media)(path) && registry::claim(&extension_of(path)).is_none();
    is_named_like_holder(path) || (input.is_named() && is_unknown())
}

pub(super) fn list(
    search: &DuplicateSearch<'_>,
    input: &Input,
    admission: &Admission<'_>,
) -> Contents {
    let read = |document: &dyn Document, report: &Report| files_of(search, document, report);
    let Some(examined) = search.examiner.open(input, admission, read) else {
        return Contents::default();
    };
    match examined.result {
        Ok(reading) if reading.format.packs_images() => Contents {
            files: reading.value,
            failure: damage_in(&reading.report),
        },
        Err(failure) if is_named_like_holder(input.path()) => Contents {
            files: Vec::new(),
            failure: Some(failure),
        },
        // It is something else after all, and is still compared as a whole.
        _ => Contents::default(),
    }
}

fn damage_in(report: &Report) -> Option<Failure> {
    let mut findings = report.findings.as_slice().iter();
    let damage = findings.find(|finding| finding.rule.is_damage)?;
    Some(Failure::new(Status::Damaged, damage.rule, &*damage.message))
}

fn files_of(search: &DuplicateSearch<'_>, document: &dyn Document, report: &Report) -> Vec<Packed> {
    // An image that was loaded twice has one file name, but two names in its program.
    let mut image_names = HashMap::default();
    document.packed_images(&mut |name, bytes| {
        image_names.insert(bytes.as_ptr(), name.to_owned());
    });

    let mut files = Vec::new();
    for_each(document, &mut |position, name, bytes| {
        let image_name = image_names.remove(&bytes.as_ptr());
        if !bytes.is_empty() && (image_name.is_some() || is_asset_or_media(search, name, bytes)) {
            files.push(Packed {
                name: image_name.unwrap_or_else(|| name.to_owned()),
                position,
                size: bytes.len() as u64,
                fingerprint: fingerprint(bytes),
                is_compressed: report.is_unpacked,
            });
        }
    });
    files
}

/// Scripts, notes and fonts are left out, as they are on disk.
fn is_asset_or_media(search: &DuplicateSearch<'_>, name: &str, bytes: &[u8]) -> bool {
    let path = Path::new(name);
    if (search.is_media)(path) || is_named_like_holder(path) {
        return true;
    }
    let start = bytes.get(..FIRST_BYTES).unwrap_or(bytes);
    let content = b3dump_media::identify(start, bytes.len() as u64);
    matches!(content, Content::Image(_) | Content::Sound(_))
}

/// Hands the position, the name and the bytes of each file in `document` to `take`.
pub(super) fn for_each(document: &dyn Document, take: &mut dyn FnMut(usize, &str, &[u8])) {
    let mut position = 0;
    document.embedded(&mut |embedded| {
        if let EmbeddedContent::Bytes(bytes) = &embedded.content {
            take(position, &embedded.name, bytes);
            position += 1;
        }
    });
}
