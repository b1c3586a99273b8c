//! Reading the directory at the end of an archive.

use b3dump_core::Span;
use rawzip::ZipArchive;

use super::member::Member;
use super::zip64::{self, clamped};

/// What the directory says.
pub(super) struct Directory {
    pub(super) members: Vec<Member>,
    pub(super) needs_zip64: bool,
}

/// Why the directory gives no members.
pub(super) enum DirectoryFault {
    /// The record that ends a zip and points to the directory is not there.
    Missing,
    /// The directory that should start at `offset` can't be read.
    Broken { offset: usize },
}

/// Up to one more than `most` members, so that the caller can tell that there are too many.
pub(super) fn read(file: &[u8], most: usize) -> Result<Directory, DirectoryFault> {
    // `rawzip` allows for bytes before a plain zip, but not before a zip64.
    let start = zip64::start(file);
    let bytes = file.get(start..).unwrap_or_default();
    let Ok(archive) = ZipArchive::from_slice(bytes) else {
        return Err(DirectoryFault::Missing);
    };
    let mut entries = archive.entries();
    let mut members = Vec::new();
    while members.len() <= most {
        let entry = match entries.next_entry() {
            Ok(Some(entry)) => entry,
            Ok(None) => break,
            Err(_) => {
                let offset = start + clamped(archive.directory_offset()).min(bytes.len());
                return Err(DirectoryFault::Broken { offset });
            }
        };
        let entry_offset = clamped(entry.central_directory_offset());
        let header_offset = clamped(entry.local_header_offset());
        let member = Member {
            name: entry.file_path().as_ref().into(),
            extent: Span::new(start.saturating_add(header_offset), 0),
            method: entry.compression_method().as_u16(),
            is_encrypted: entry.flags().is_encrypted(),
            crc: entry.crc32(),
            packed_size: clamped(entry.compressed_size_hint()),
            size: clamped(entry.uncompressed_size_hint()),
            needs_zip64: zip64::is_marked(bytes, entry_offset, header_offset),
            refusal: None,
        };
        member.add_to(&mut members);
    }
    Ok(Directory {
        members,
        needs_zip64: zip64::has_end_records(bytes, clamped(archive.eocd_offset())),
    })
}
