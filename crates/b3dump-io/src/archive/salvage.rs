//! Finding the members of an archive that has lost its directory, by their own headers.

use b3dump_core::scalar::{U16, U32};
use b3dump_core::{Reader, Span, record};

use super::Member;

pub(super) const SIGNATURE: &[u8] = b"PK\x03\x04";
const DESCRIPTOR_SIGNATURE: &[u8] = b"PK\x07\x08";
const ENCRYPTED: u16 = 1;
/// The sizes follow the data, as the writer couldn't go back.
const HAS_DESCRIPTOR: u16 = 8;

record! {
    pub(super) struct LocalHeader(30) {
        signature: [u8; 4],
        version: U16,
        flags: U16,
        method: U16,
        modified: U32,
        sizes: Sizes,
        name_length: U16,
        extra_length: U16,
    }

    pub(super) struct Sizes(12) {
        crc: U32,
        packed: U32,
        unpacked: U32,
    }
}

/// A member's header and name, and all the bytes that follow them.
pub(super) fn split_header(bytes: &[u8]) -> Option<(&LocalHeader, &[u8], &[u8])> {
    let mut reader = Reader::new(bytes);
    let header = reader
        .read::<LocalHeader>()
        .filter(|header| header.signature == SIGNATURE)?;
    let name = reader.read_up_to(header.name_length.get().into());
    reader.read_up_to::<u8>(header.extra_length.get().into());
    (header.name_length == name.len() as u16).then_some((header, name, reader.rest()))
}

/// The first descriptor that lies as far into `data` as it says.
fn descriptor(data: &[u8]) -> Option<Sizes> {
    data.windows(DESCRIPTOR_SIGNATURE.len() + size_of::<Sizes>())
        .enumerate()
        .find_map(|(offset, window)| {
            let sizes = Reader::new(window.strip_prefix(DESCRIPTOR_SIGNATURE)?).read::<Sizes>()?;
            (sizes.packed.get() as usize == offset).then_some(*sizes)
        })
}

pub(super) fn members(bytes: &[u8], most: usize) -> Vec<Member> {
    let (mut members, mut rest) = (Vec::new(), bytes);
    while members.len() <= most
        && let Some((header, name, data)) = split_header(rest)
    {
        let has_descriptor = header.flags.get() & HAS_DESCRIPTOR != 0;
        let Some(sizes) = (if has_descriptor {
            descriptor(data)
        } else {
            Some(header.sizes)
        }) else {
            break;
        };
        members.push(Member {
            name: Member::tidy_name(name),
            extent: Span::new(bytes.len() - rest.len(), 0),
            method: header.method.get(),
            is_encrypted: header.flags.get() & ENCRYPTED != 0,
            crc: sizes.crc.get(),
            packed_size: sizes.packed.get() as usize,
            size: sizes.unpacked.get() as usize,
            refusal: None,
        });
        let trailer = if has_descriptor {
            DESCRIPTOR_SIGNATURE.len() + size_of::<Sizes>()
        } else {
            0
        };
        rest = data
            .get((sizes.packed.get() as usize).saturating_add(trailer)..)
            .unwrap_or_default();
    }
    members
}
