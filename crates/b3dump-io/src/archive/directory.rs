//! Reading the directory at the end of an archive.

use b3dump_core::Span;
use rawzip::ZipArchive;

use super::member::Member;
use super::zip64;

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
pub(super) fn read(bytes: &[u8], most: usize) -> Result<Directory, DirectoryFault> {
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
                let offset = clamped(archive.directory_offset()).min(bytes.len());
                return Err(DirectoryFault::Broken { offset });
            }
        };
        let entry_offset = clamped(entry.central_directory_offset());
        let header_offset = clamped(entry.local_header_offset());
        members.push(Member {
            name: entry.file_path().as_ref().into(),
            extent: Span::new(header_offset, 0),
            method: entry.compression_method().as_u16(),
            is_encrypted: entry.flags().is_encrypted(),
            crc: entry.crc32(),
            packed_size: clamped(entry.compressed_size_hint()),
            size: clamped(entry.uncompressed_size_hint()),
            needs_zip64: zip64::is_marked(bytes, entry_offset, header_offset),
            refusal: None,
        });
    }
    Ok(Directory {
        members,
        needs_zip64: zip64::has_end_records(bytes, clamped(archive.eocd_offset())),
    })
}

/// Zip64 has numbers that a 32-bit system can't hold.
fn clamped(number: u64) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
}
