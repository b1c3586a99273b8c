//! The list of an archive's members, made safe to unpack and quick to search.

use b3dump_core::rules::{BAD_LENGTH, LIMIT_EXCEEDED, TRUNCATED};
use b3dump_core::units::{counted, grouped};
use b3dump_core::{Arrange, Encoding, Limits, Span};

use super::damage::Damage;
use super::directory::{self, DirectoryFault};
use super::member::{Member, with_forward_slashes};
use super::{header, salvage};

/// Pictures and sounds that may be stored without compression of their own.
const MEDIA_EXTENSIONS: [&[u8]; 9] = [
    b"bmp", b"dds", b"exr", b"hdr", b"pcx", b"tga", b"tif", b"tiff", b"wav",
];

/// The list of an archive's files.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Archive {
    /// In the order of their names.
    pub members: Vec<Member>,
    /// Why the list may not be whole.
    pub damage: Option<Damage>,
    /// The archive's size in bytes.
    pub size: usize,
    /// Whether only a reader of zip64 finds its directory. Members have [their own
    /// answer](Member::needs_zip64).
    pub needs_zip64: bool,
}

/// A member that lies under some folder of its archive.
pub(crate) struct MemberUnder<'archive> {
    pub(crate) member: &'archive Member,
    /// Where it is in the archive's list.
    pub(crate) position: usize,
    /// Its path from that folder.
    pub(crate) inner_name: &'archive [u8],
}

impl Archive {
    /// Lists the members, unless `bytes` are no zip.
    ///
    /// An archive without its directory is read from the front.
    pub fn list(bytes: &[u8], limits: &Limits) -> Option<Self> {
        Self::list_in(bytes, limits, None)
    }

    /// Like [`list`](Self::list), with the encoding of the names that aren't UTF-8.
    pub fn list_in(bytes: &[u8], limits: &Limits, encoding: Option<Encoding>) -> Option<Self> {
        let size = bytes.len();
        let most = limits.members();
        let mut damage = None;
        let mut needs_zip64 = false;
        let mut members = match directory::read(bytes, most.amount()) {
            Ok(directory) => {
                needs_zip64 = directory.needs_zip64;
                directory.members
            }
            Err(DirectoryFault::Missing) if !bytes.starts_with(header::SIGNATURE) => return None,
            Err(fault) => {
                let members = salvage::members(bytes, most.amount());
                damage = Some(directory_damage(fault, size, members.len()));
                members
            }
        };
        if members.len() > most.amount() {
            members.truncate(most.amount());
            let message = format!("the archive is {most}");
            damage = Some(Damage::new(&LIMIT_EXCEEDED, 0, message));
        }
        decode_names(&mut members, encoding);
        set_extents(&mut members, size);
        refuse_oversized(&mut members, size, limits);
        keep_files_by_name(&mut members);
        Some(Self {
            members,
            damage,
            size,
            needs_zip64,
        })
    }

    /// The position of the member of that name: exact if there is one, else in any letter case.
    ///
    /// A member with a name such as `/a/../b` also answers to `b`, which is how a path to it reads
    /// once it is [normalized](crate::paths::normalized).
    pub fn position(&self, name: &[u8]) -> Option<usize> {
        let name = with_forward_slashes(name);
        let members = &self.members;
        if let Ok(exact) = members.binary_search_by(|member| member.name.cmp(&name)) {
            return Some(exact);
        }
        let in_any_case = |member: &Member| member.name.eq_ignore_ascii_case(&name);
        let found = members.iter().position(in_any_case);
        found.or_else(|| members.iter().position(|member| member.leads_to(&name)))
    }

    /// The members under `folder`, at any depth.
    pub(crate) fn under(&self, folder: &[u8]) -> impl Iterator<Item = MemberUnder<'_>> + use<'_> {
        // On Windows, the folder's path may have been joined with `\`.
        let mut prefix = with_forward_slashes(folder).into_vec();
        if !prefix.is_empty() && !prefix.ends_with(b"/") {
            prefix.push(b'/');
        }
        // In sorted order, the names with one prefix stand together.
        let first = self
            .members
            .partition_point(|member| *member.name < *prefix);
        let members = self.members.iter().enumerate().skip(first);
        members.map_while(move |(position, member)| {
            let inner_name = member.name.strip_prefix(&*prefix)?;
            Some(MemberUnder {
                member,
                position,
                inner_name,
            })
        })
    }
}

fn directory_damage(fault: DirectoryFault, size: usize, salvaged: usize) -> Damage {
    let found = counted(salvaged, "members");
    match fault {
        DirectoryFault::Broken { offset } => {
            let message = format!("the archive's directory is broken; {found} found without it");
            Damage::new(&BAD_LENGTH, offset, message)
        }
        DirectoryFault::Missing => {
            let end = grouped(size);
            let message =
                format!("the archive ends at offset {end} without its directory; {found} found");
            Damage::new(&TRUNCATED, size, message)
        }
    }
}

/// Makes each name UTF-8 with `/` separators. Windows zips names in its own code page, where the
/// second byte of a letter may be that of a backslash, so decoding comes first.
fn decode_names(members: &mut [Member], encoding: Option<Encoding>) {
    // One system wrote them all, and together they tell more than each does.
    let mut sample = Vec::new();
    for member in &*members {
        if str::from_utf8(&member.name).is_err() {
            sample.extend_from_slice(&member.name);
            sample.push(b'\n');
        }
    }
    let encoding = encoding.or_else(|| (!sample.is_empty()).then(|| Encoding::guess(&sample)));
    for member in members {
        let name = Encoding::decode_name(&member.name, encoding);
        // Two names that can't be decoded must not become one, so such a name keeps its bytes.
        if name.contains(char::REPLACEMENT_CHARACTER) {
            member.name = with_forward_slashes(&member.name);
        } else {
            member.name = with_forward_slashes(name.as_bytes());
        }
    }
}

/// Puts the members in file order, and lets each reach as far as the next.
///
/// A zip bomb has many members point at the same data. Here only one of them gets it.
fn set_extents(members: &mut [Member], archive_size: usize) {
    members.arrange_by_key(Member::offset);
    let mut next = archive_size;
    for member in members.iter_mut().rev() {
        member.extent = Span::between(member.offset(), next);
        next = next.min(member.offset());
    }
}

/// Marks each member that would unpack to too much, alone or with those before it.
fn refuse_oversized(members: &mut [Member], archive_size: usize, limits: &Limits) {
    let mut media = 0_usize;
    let mut total = 0_usize;
    for member in members {
        // Only bytes that are really there earn a member room to unpack into.
        let packed_size = member.packed_size.min(member.extent.length);
        let own_media = if may_be_flat(member) { member.size } else { 0 };
        let own_limit = limits.unpacked_with_media(packed_size, own_media);
        let new_media = media.saturating_add(own_media);
        let archive_limit = limits.unpacked_with_media(archive_size, new_media);
        let new_total = total.saturating_add(member.size);
        if member.size > own_limit.amount() {
            member.refusal = Some(Box::new(own_limit));
        } else if new_total > archive_limit.amount() {
            member.refusal = Some(Box::new(archive_limit));
        } else {
            total = new_total;
            media = new_media;
        }
    }
}

/// Whether it may be a picture of one colour or a silence, which pack as well as zeros do.
fn may_be_flat(member: &Member) -> bool {
    let extension = member
        .name
        .rsplit(|byte| *byte == b'.')
        .next()
        .unwrap_or_default();
    let is_media = MEDIA_EXTENSIONS
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known));
    is_media && member.size <= Limits::FLAT_FILE
}

/// Drops the entries for folders, and sorts the rest by name.
fn keep_files_by_name(members: &mut Vec<Member>) {
    members.retain(|member| !member.name.ends_with(b"/"));
    // Of two with one name, the later one counts. Reversing puts it first, where `dedup` keeps it.
    members.reverse();
    members.arrange_by(|a, b| a.name.cmp(&b.name));
    members.dedup_by(|a, b| a.name == b.name);
}
