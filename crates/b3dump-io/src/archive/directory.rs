//! Reading the directory at the end of an archive.

use b3dump_core::Span;
use rawzip::ZipArchive;

use super::member::{Member, with_forward_slashes};

/// Why the directory gives no members.
pub(super) enum DirectoryFault {
    /// The record that ends a zip and points to the directory is not there.
    Missing,
    /// The directory that should start at `offset` can't be read.
    Broken { offset: usize },
}

/// Up to one more than `most` members, so that the caller can tell that there are too many.
pub(super) fn members(bytes: &[u8], most: usize) -> Result<Vec<Member>, DirectoryFault> {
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
        members.push(Member {
            name: with_forward_slashes(entry.file_path().as_ref()),
            extent: Span::new(clamped(entry.local_header_offset()), 0),
            method: entry.compression_method().as_u16(),
            is_encrypted: entry.flags().is_encrypted(),
            crc: entry.crc32(),
            packed_size: clamped(entry.compressed_size_hint()),
            size: clamped(entry.uncompressed_size_hint()),
            refusal: None,
        });
    }
    Ok(members)
}

/// Zip64 has numbers that a 32-bit system can't hold.
fn clamped(number: u64) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
}
