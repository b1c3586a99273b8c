//! Getting one member's bytes.

use std::io;

use b3dump_core::Span;
use b3dump_core::rules::{BAD_LENGTH, BROKEN_STREAM, LIMIT_EXCEEDED, TRUNCATED};
use b3dump_core::units::grouped;
use flate2::{Decompress, FlushDecompress, Status};

use super::{Damage, Member, salvage};
use crate::buffer::Buffer;

const STORED: u16 = 0;
const DEFLATED: u16 = 8;
/// Deflate can't pack more tightly than this, whatever size a member claims.
const BEST_RATIO: usize = 1032;

#[derive(Debug)]
pub(crate) enum Unpacked {
    /// Within the member's extent.
    InPlace(Span),
    Inflated(Buffer),
}

impl Unpacked {
    pub(crate) fn bytes<'bytes>(&'bytes self, extent: &'bytes [u8]) -> &'bytes [u8] {
        match self {
            Self::InPlace(span) => span.slice(extent),
            Self::Inflated(buffer) => buffer.filled(),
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
        let (unpacked, damage) = self.unpack(extent)?;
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

    pub(crate) fn unpack(&self, extent: &[u8]) -> io::Result<(Unpacked, Option<Damage>)> {
        let nothing = |rule, message| {
            Ok((
                Unpacked::InPlace(Span::default()),
                Some(Damage::new(rule, 0, message)),
            ))
        };
        let unsupported = |what: &str| {
            Err(io::Error::new(
                io::ErrorKind::Unsupported,
                format!("{what}: not supported"),
            ))
        };
        if self.is_encrypted {
            return unsupported("an encrypted member");
        }
        if let Some(limit) = &self.refusal {
            return nothing(
                &LIMIT_EXCEEDED,
                format!(
                    "the member claims {} bytes, which is {limit}",
                    grouped(self.size)
                ),
            );
        }
        let Some((_, _, data)) = salvage::split_header(extent) else {
            return nothing(
                &BAD_LENGTH,
                format!(
                    "the archive has no member of its own at offset {}",
                    grouped(self.extent.offset)
                ),
            );
        };
        let packed = Span::new(extent.len() - data.len(), self.packed_size.min(data.len()));
        let (unpacked, is_complete) = match self.method {
            STORED => (Unpacked::InPlace(packed), true),
            DEFLATED => inflate(packed.slice(extent), self.size)?,
            other => return unsupported(&format!("a member packed with zip method {other}")),
        };
        let bytes = unpacked.bytes(extent);
        let (length, claimed) = (grouped(bytes.len()), grouped(self.size));
        let fault = if packed.length < self.packed_size && bytes.len() < self.size {
            Some((
                &TRUNCATED,
                format!("the archive holds only {length} of the member's {claimed} bytes"),
            ))
        } else if !is_complete || bytes.len() != self.size {
            Some((
                &BROKEN_STREAM,
                format!("the member claims {claimed} bytes, but unpacking stops after {length}"),
            ))
        } else {
            let (crc, due) = (crc32fast::hash(bytes), self.crc);
            (crc != due).then(|| {
                (
                    &BROKEN_STREAM,
                    format!("the member's CRC is {crc:08x}, but the archive says {due:08x}"),
                )
            })
        };
        let damage = fault.map(|(rule, message)| Damage::new(rule, bytes.len(), message));
        Ok((unpacked, damage))
    }
}

/// Also tells whether the stream ended as it should.
fn inflate(packed: &[u8], claimed: usize) -> io::Result<(Unpacked, bool)> {
    let (mut buffer, mut stream) = (Buffer::new(), Decompress::new(false));
    // One byte more shows a stream that is longer than it claims.
    let room = buffer.room(
        claimed
            .min(packed.len().saturating_mul(BEST_RATIO))
            .saturating_add(1),
    )?;
    let is_complete = loop {
        let (read, written) = (stream.total_in() as usize, stream.total_out() as usize);
        let (input, output) = (
            packed.get(read..).unwrap_or_default(),
            room.get_mut(written..).unwrap_or_default(),
        );
        match stream.decompress(input, output, FlushDecompress::Finish) {
            Ok(Status::StreamEnd) => break true,
            Ok(_)
                if (stream.total_in() as usize, stream.total_out() as usize) != (read, written) => {
            }
            _ => break false,
        }
    };
    buffer.advance(stream.total_out() as usize);
    Ok((Unpacked::Inflated(buffer), is_complete))
}
