//! What an archive says about one of its files.

use b3dump_core::{LimitExceeded, Span, memory};

/// One file in an archive.
#[derive(Clone, Debug)]
pub struct Member {
    pub(super) name: Box<[u8]>,
    /// From its header to the next member's, so that no two can share their data.
    pub(crate) extent: Span,
    /// Zip's number for the way that it is packed.
    pub(super) method: u16,
    pub(super) is_encrypted: bool,
    pub(super) crc: u32,
    pub(super) packed_size: usize,
    pub(super) size: usize,
    pub(super) needs_zip64: bool,
    /// The limit that unpacking it would break.
    pub(super) refusal: Option<Box<LimitExceeded>>,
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

    /// The CRC-32 that it claims to have when it is unpacked.
    pub fn crc32(&self) -> u32 {
        self.crc
    }

    /// Zip's number for the way that it is packed, such as 0 for stored and 8 for deflated.
    pub fn method(&self) -> u16 {
        self.method
    }

    /// Whether it takes a password.
    pub fn is_encrypted(&self) -> bool {
        self.is_encrypted
    }

    /// Whether only a reader of zip64 gets its sizes and its place right.
    pub fn needs_zip64(&self) -> bool {
        self.needs_zip64
    }

    /// Where it starts in the archive.
    pub fn offset(&self) -> usize {
        self.extent.offset
    }

    /// Whether its name is `plain_name` once `.`, `..` and spare separators are taken out.
    pub(super) fn leads_to(&self, plain_name: &[u8]) -> bool {
        let is_separator = |byte: &u8| *byte == b'/';
        let file_name = plain_name.rsplit(is_separator).next().unwrap_or_default();
        if file_name.is_empty() || !self.name.ends_with(file_name) {
            return false;
        }
        let mut parts = Vec::new();
        for part in self.name.split(is_separator) {
            match part {
                b"" | b"." => {}
                b".." => _ = parts.pop(),
                _ => parts.push(part),
            }
        }
        plain_name.split(is_separator).eq(parts)
    }

    pub(super) fn add_to(self, members: &mut Vec<Self>) {
        const PURPOSE: &str = "the list of an archive's members";
        memory::claim(self.name.len(), PURPOSE);
        memory::push(members, self, PURPOSE);
    }
}

/// Some Windows tools write `\` in names, which Quake 3 takes for `/`.
pub(super) fn with_forward_slashes(name: &[u8]) -> Box<[u8]> {
    name.iter()
        .map(|byte| if *byte == b'\\' { b'/' } else { *byte })
        .collect()
}
