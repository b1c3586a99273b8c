//! Finding the members of an archive that has lost its directory, by their own headers.

use b3dump_core::scalar::U32;
use b3dump_core::{Reader, Span, record};

use super::header::{LocalMember, Sizes};
use super::member::Member;
use super::zip64::{self, Wide, number};

const DESCRIPTOR_SIGNATURE: &[u8] = b"PK\x07\x08";
/// How every record of a zip starts.
const RECORD_START: &[u8] = b"PK";

record! {
    struct WideDescriptor(20) {
        crc: U32,
        packed: Wide,
        unpacked: Wide,
    }
}

/// What is said of a member's data, before it or after it.
struct Claims {
    crc: u32,
    packed_size: usize,
    size: usize,
    /// The length of the descriptor that follows the data, or 0.
    trailer: usize,
    needs_zip64: bool,
}

impl Claims {
    fn plain(sizes: &Sizes, trailer: usize) -> Self {
        Self {
            crc: sizes.crc.get(),
            packed_size: sizes.packed.get() as usize,
            size: sizes.unpacked.get() as usize,
            trailer,
            needs_zip64: false,
        }
    }
}

/// Up to one more than `most` members, from the front of the archive to the first that is broken.
pub(super) fn members(bytes: &[u8], most: usize) -> Vec<Member> {
    let mut members = Vec::new();
    let mut rest = bytes;
    while members.len() <= most
        && let Some(local) = LocalMember::parse(rest)
        && let Some(claims) = claims_of(&local)
    {
        let member = Member {
            name: local.name.into(),
            extent: Span::new(bytes.len() - rest.len(), 0),
            method: local.header.method.get(),
            is_encrypted: local.header.is_encrypted(),
            crc: claims.crc,
            packed_size: claims.packed_size,
            size: claims.size,
            needs_zip64: claims.needs_zip64,
            refusal: None,
        };
        member.add_to(&mut members);
        let next = claims.packed_size.saturating_add(claims.trailer);
        rest = local.data.get(next..).unwrap_or_default();
    }
    members
}

fn claims_of(local: &LocalMember<'_>) -> Option<Claims> {
    let wide_sizes = zip64::sizes_in(local.extra);
    if local.header.has_descriptor() {
        return find_descriptor(local.data, wide_sizes.is_some());
    }
    let mut claims = Claims::plain(&local.header.sizes, 0);
    if zip64::has_mark(&local.header.sizes)
        && let Some(sizes) = wide_sizes
    {
        claims.packed_size = number(sizes.packed);
        claims.size = number(sizes.unpacked);
        claims.needs_zip64 = true;
    }
    Some(claims)
}

/// The sizes that follow a member's data.
///
/// They have 64 bits if the header has zip64's extra. But Go, Java and `rawzip` widen them without
/// one, for a member that turns out to be large. Then no record follows where the narrow ones end.
fn find_descriptor(data: &[u8], has_extra: bool) -> Option<Claims> {
    for (offset, window) in data.windows(DESCRIPTOR_SIGNATURE.len()).enumerate() {
        if window != DESCRIPTOR_SIGNATURE {
            continue;
        }
        let fields = data.get(offset + DESCRIPTOR_SIGNATURE.len()..)?;
        let after_narrow = fields.get(size_of::<Sizes>()..)?;
        let is_narrow = !has_extra && after_narrow.starts_with(RECORD_START);
        // The data may hold the signature by chance. A real descriptor also says how far in it is.
        let fits = |claims: &Claims| claims.packed_size == offset;
        if !is_narrow && let Some(claims) = wide_descriptor(fields).filter(fits) {
            return Some(claims);
        }
        if let Some(claims) = narrow_descriptor(fields).filter(fits) {
            return Some(claims);
        }
    }
    None
}

fn narrow_descriptor(fields: &[u8]) -> Option<Claims> {
    let sizes = Reader::new(fields).read::<Sizes>()?;
    let trailer = DESCRIPTOR_SIGNATURE.len() + size_of::<Sizes>();
    Some(Claims::plain(sizes, trailer))
}

fn wide_descriptor(fields: &[u8]) -> Option<Claims> {
    let descriptor = Reader::new(fields).read::<WideDescriptor>()?;
    Some(Claims {
        crc: descriptor.crc.get(),
        packed_size: number(descriptor.packed),
        size: number(descriptor.unpacked),
        trailer: DESCRIPTOR_SIGNATURE.len() + size_of::<WideDescriptor>(),
        needs_zip64: false,
    })
}
