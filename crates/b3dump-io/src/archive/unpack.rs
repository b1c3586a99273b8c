//! Getting one member's bytes.

use std::io;

use b3dump_core::rules::{BAD_LENGTH, BROKEN_STREAM, LIMIT_EXCEEDED, TRUNCATED};
use b3dump_core::units::grouped;
use b3dump_core::{Rule, Span};
use flate2::{Decompress, FlushDecompress, Status};

use super::damage::Damage;
use super::header::LocalMember;
use super::member::Member;
use crate::buffer::Buffer;

// The methods of packing that Quake 3 reads.
pub(super) const STORED: u16 = 0;
pub(super) const DEFLATED: u16 = 8;

/// Deflate can't pack more tightly than this, whatever size a member claims.
const BEST_RATIO: usize = 1032;

/// What could be had of a member.
#[derive(Debug)]
pub(crate) struct Unpacked {
    place: Place,
    pub(crate) damage: Option<Damage>,
}

/// Where the unpacked bytes are.
#[derive(Debug)]
enum Place {
    /// Within the bytes that were read, as they were never packed.
    Within(Span),
    Inflated(Buffer),
}

impl Unpacked {
    /// Bytes that need no unpacking.
    pub(crate) fn in_place(span: Span) -> Self {
        Self {
            place: Place::Within(span),
            damage: None,
        }
    }

    /// No bytes, and the reason.
    fn nothing(rule: &'static Rule, message: String) -> Self {
        Self {
            place: Place::Within(Span::default()),
            damage: Some(Damage::new(rule, 0, message)),
        }
    }

    /// `extent` is what it was unpacked from.
    pub(crate) fn bytes<'bytes>(&'bytes self, extent: &'bytes [u8]) -> &'bytes [u8] {
        match &self.place {
            Place::Within(span) => span.slice(extent),
            Place::Inflated(buffer) => buffer.filled(),
        }
    }
}

impl Member {
    /// Hands `take` what can be had of the member, out of the bytes of the whole archive.
    pub fn read<T>(
        &self,
        archive: &[u8],
        take: impl FnOnce(&[u8], Option<Damage>) -> T,
    ) -> io::Result<T> {
        let extent = self.extent.slice(archive);
        let mut unpacked = self.unpack(extent)?;
        let damage = unpacked.damage.take();
        Ok(take(unpacked.bytes(extent), damage))
    }

    /// How much memory unpacking takes.
    pub(crate) fn memory(&self) -> usize {
        if self.method == DEFLATED && self.refusal.is_none() {
            self.size
        } else {
            0
        }
    }

    /// `extent` is the member's own part of the archive. Damage is no error.
    pub(crate) fn unpack(&self, extent: &[u8]) -> io::Result<Unpacked> {
        self.check_not_encrypted()?;
        if let Some(limit) = &self.refusal {
            let claimed = grouped(self.size);
            let message = format!("the member claims {claimed} bytes, which is {limit}");
            return Ok(Unpacked::nothing(&LIMIT_EXCEEDED, message));
        }
        let Some(LocalMember { data, .. }) = LocalMember::parse(extent) else {
            let offset = grouped(self.offset());
            let message = format!("the archive has no member of its own at offset {offset}");
            return Ok(Unpacked::nothing(&BAD_LENGTH, message));
        };
        let packed = Span::new(extent.len() - data.len(), self.packed_size.min(data.len()));
        let mut unpacked = Unpacked::in_place(packed);
        let mut is_complete = true;
        match self.method {
            STORED => {}
            DEFLATED => {
                let mut buffer = Buffer::new();
                is_complete = inflate(packed.slice(extent), self.size, &mut buffer)?;
                unpacked.place = Place::Inflated(buffer);
            }
            _ => return Err(self.unknown_method()),
        }
        unpacked.damage = self.verify(unpacked.bytes(extent), packed.length, is_complete);
        Ok(unpacked)
    }

    pub(super) fn check_not_encrypted(&self) -> io::Result<()> {
        if self.is_encrypted {
            return Err(unsupported("an encrypted member"));
        }
        Ok(())
    }

    pub(super) fn unknown_method(&self) -> io::Error {
        unsupported(&format!("a member packed with zip method {}", self.method))
    }

    /// Holds the `bytes` that came of `packed_size` packed ones against what the archive claims.
    fn verify(&self, bytes: &[u8], packed_size: usize, is_complete: bool) -> Option<Damage> {
        let end = bytes.len();
        if packed_size < self.packed_size && end < self.size {
            let message = format!(
                "the archive holds only {} of the member's {} bytes",
                grouped(end),
                grouped(self.size)
            );
            return Some(Damage::new(&TRUNCATED, end, message));
        }
        if !is_complete || end != self.size {
            let message = format!(
                "the member claims {} bytes, but unpacking stops after {}",
                grouped(self.size),
                grouped(end)
            );
            return Some(Damage::new(&BROKEN_STREAM, end, message));
        }
        let actual = crc32fast::hash(bytes);
        let claimed = self.crc;
        if actual != claimed {
            let message =
                format!("the member's CRC is {actual:08x}, but the archive says {claimed:08x}");
            return Some(Damage::new(&BROKEN_STREAM, end, message));
        }
        None
    }
}

fn unsupported(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, format!("{what}: not supported"))
}

/// Fills `buffer` with as much as `packed` gives. Returns whether the stream ended as it should.
fn inflate(packed: &[u8], claimed: usize, buffer: &mut Buffer) -> io::Result<bool> {
    const HAS_ZLIB_HEADER: bool = false;

    let possible = packed.len().saturating_mul(BEST_RATIO);
    // One byte more shows a stream that is longer than it claims.
    let room = buffer.room(claimed.min(possible).saturating_add(1))?;
    let mut stream = Decompress::new(HAS_ZLIB_HEADER);
    let is_complete = loop {
        let read = stream.total_in();
        let written = stream.total_out();
        let input = packed.get(read as usize..).unwrap_or_default();
        let output = room.get_mut(written as usize..).unwrap_or_default();
        let status = stream.decompress(input, output, FlushDecompress::Finish);
        // A stream that is out of input or of room gives no error: it only stops moving.
        let has_moved = stream.total_in() != read || stream.total_out() != written;
        match status {
            Ok(Status::StreamEnd) => break true,
            Ok(_) if has_moved => {}
            _ => break false,
        }
    };
    buffer.advance(stream.total_out() as usize);
    Ok(is_complete)
}
