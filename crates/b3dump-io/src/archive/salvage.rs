//! Finding the members of an archive that has lost its directory, by their own headers.

use b3dump_core::{Reader, Span};

use super::header::{LocalMember, Sizes};
use super::member::Member;

const DESCRIPTOR_SIGNATURE: &[u8] = b"PK\x07\x08";
const DESCRIPTOR_SIZE: usize = DESCRIPTOR_SIGNATURE.len() + size_of::<Sizes>();

/// Up to one more than `most` members, from the front of the archive to the first that is broken.
pub(super) fn members(bytes: &[u8], most: usize) -> Vec<Member> {
    let mut members = Vec::new();
    let mut rest = bytes;
    while members.len() <= most
        && let Some(LocalMember { header, name, data }) = LocalMember::parse(rest)
    {
        let mut sizes = header.sizes;
        let mut trailer = 0;
        if header.has_descriptor() {
            let Some(found) = find_descriptor(data) else {
                break;
            };
            sizes = found;
            trailer = DESCRIPTOR_SIZE;
        }
        let packed_size = sizes.packed.get() as usize;
        members.push(Member {
            name: name.into(),
            extent: Span::new(bytes.len() - rest.len(), 0),
            method: header.method.get(),
            is_encrypted: header.is_encrypted(),
            crc: sizes.crc.get(),
            packed_size,
            size: sizes.unpacked.get() as usize,
            needs_zip64: false,
            refusal: None,
        });
        let next = packed_size.saturating_add(trailer);
        rest = data.get(next..).unwrap_or_default();
    }
    members
}

/// The sizes that follow a member's data.
fn find_descriptor(data: &[u8]) -> Option<Sizes> {
    for (offset, window) in data.windows(DESCRIPTOR_SIZE).enumerate() {
        // The data may hold the signature by chance. A real descriptor also says how far in it is.
        if let Some(fields) = window.strip_prefix(DESCRIPTOR_SIGNATURE)
            && let Some(sizes) = Reader::new(fields).read::<Sizes>()
            && sizes.packed.get() as usize == offset
        {
            return Some(*sizes);
        }
    }
    None
}
