//! Zip archives, such as pk3 files, read in place.

mod salvage;
mod unpack;

use b3dump_core::rules::{BAD_LENGTH, LIMIT_EXCEEDED, TRUNCATED};
use b3dump_core::units::{counted, grouped};
use b3dump_core::{LimitExceeded, Limits, Rule, Span};
use rawzip::ZipArchive;

pub(crate) use unpack::Unpacked;

/// Why part of an archive can't be had.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Damage {
    /// The kind of fault.
    pub rule: &'static Rule,
    /// Where it is: in the archive for the archive's own, and in the unpacked bytes for a member's.
    pub span: Span,
    /// What is wrong.
    pub message: String,
}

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
}

/// One file in an archive.
#[derive(Clone, Debug)]
pub struct Member {
    name: Box<[u8]>,
    /// From its header to the next member's, so that no two can share their data.
    pub(crate) extent: Span,
    method: u16,
    is_encrypted: bool,
    crc: u32,
    packed_size: usize,
    size: usize,
    refusal: Option<Box<LimitExceeded>>,
}

impl Damage {
    #[cold]
    fn new(rule: &'static Rule, offset: usize, message: String) -> Self {
        Self {
            rule,
            span: Span::new(offset, 0),
            message,
        }
    }
}

fn clamped(size: u64) -> usize {
    usize::try_from(size).unwrap_or(usize::MAX)
}

impl Member {
    /// The path within the archive, with `/` separators.
    pub fn name(&self) -> &[u8] {
        &self.name
    }

    /// The size that it claims to have when it is unpacked.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Where it starts in the archive.
    pub fn offset(&self) -> usize {
        self.extent.offset
    }

    fn tidy_name(stored: &[u8]) -> Box<[u8]> {
        stored
            .iter()
            .map(|byte| if *byte == b'\\' { b'/' } else { *byte })
            .collect()
    }
}

impl Archive {
    /// Lists the members, unless `bytes` are no zip. Without its directory, an archive is read from the front.
    pub fn list(bytes: &[u8], limits: &Limits) -> Option<Self> {
        let (most, size) = (limits.members(), bytes.len());
        let (mut members, mut damage) = match directory(bytes, most.amount()) {
            Some(Ok(members)) => (members, None),
            None if !bytes.starts_with(salvage::SIGNATURE) => return None,
            broken => {
                let members = salvage::members(bytes, most.amount());
                let found = counted(members.len(), "members");
                let damage = match broken {
                    Some(Err(at)) => Damage::new(
                        &BAD_LENGTH,
                        at,
                        format!("the archive's directory is broken; {found} found without it"),
                    ),
                    _ => Damage::new(
                        &TRUNCATED,
                        size,
                        format!(
                            "the archive ends at offset {} without its directory; {found} found",
                            grouped(size)
                        ),
                    ),
                };
                (members, Some(damage))
            }
        };
        if members.len() > most.amount() {
            members.truncate(most.amount());
            damage = Some(Damage::new(
                &LIMIT_EXCEEDED,
                0,
                format!("the archive is {most}"),
            ));
        }

        members.sort_by_key(|member| member.extent.offset);
        let mut next = size;
        for member in members.iter_mut().rev() {
            member.extent = Span::between(member.extent.offset, next);
            next = next.min(member.extent.offset);
        }
        let (whole, mut total) = (limits.unpacked(size), 0_usize);
        for member in &mut members {
            let own = limits.unpacked(member.packed_size.min(member.extent.length));
            let sum = total.saturating_add(member.size);
            member.refusal = [(member.size, own), (sum, whole)]
                .into_iter()
                .find(|(size, most)| *size > most.amount())
                .map(|(_, most)| Box::new(most));
            total = if member.refusal.is_some() { total } else { sum };
        }
        members.retain(|member| !member.name.ends_with(b"/"));
        // Of two with one name, the later one counts.
        members.reverse();
        members.sort_by(|a, b| a.name.cmp(&b.name));
        members.dedup_by(|a, b| a.name == b.name);
        Some(Self {
            members,
            damage,
            size,
        })
    }

    /// The position of the member of that name: exact if there is one, else in any letter case.
    pub fn position(&self, name: &[u8]) -> Option<usize> {
        let name = Member::tidy_name(name);
        let exact = self
            .members
            .binary_search_by(|member| member.name.cmp(&name))
            .ok();
        exact.or_else(|| {
            self.members
                .iter()
                .position(|member| member.name.eq_ignore_ascii_case(&name))
        })
    }

    /// The members under `folder`, each with its position and its name from there. Windows joins with `\`.
    pub(crate) fn under(
        &self,
        folder: &[u8],
    ) -> impl Iterator<Item = (usize, &Member, &[u8])> + use<'_> {
        let mut prefix = Member::tidy_name(folder).into_vec();
        if prefix.last().is_some_and(|last| *last != b'/') {
            prefix.push(b'/');
        }
        let first = self
            .members
            .partition_point(|member| *member.name < *prefix);
        let members = self.members.iter().enumerate().skip(first);
        members.map_while(move |(position, member)| {
            Some((position, member, member.name.strip_prefix(&*prefix)?))
        })
    }
}

/// Up to one more than `most` members, or the offset of a directory that can't be read.
fn directory(bytes: &[u8], most: usize) -> Option<Result<Vec<Member>, usize>> {
    let archive = ZipArchive::from_slice(bytes).ok()?;
    let (mut entries, mut members) = (archive.entries(), Vec::new());
    while members.len() <= most {
        let Ok(entry) = entries.next_entry() else {
            return Some(Err(clamped(archive.directory_offset()).min(bytes.len())));
        };
        let Some(entry) = entry else { break };
        members.push(Member {
            name: Member::tidy_name(entry.file_path().as_ref()),
            extent: Span::new(clamped(entry.local_header_offset()), 0),
            method: entry.compression_method().as_u16(),
            is_encrypted: entry.flags().is_encrypted(),
            crc: entry.crc32(),
            packed_size: clamped(entry.compressed_size_hint()),
            size: clamped(entry.uncompressed_size_hint()),
            refusal: None,
        });
    }
    Some(Ok(members))
}
