//! Getting the first bytes of a member, without unpacking the rest.

use std::io::{self, BufReader, ErrorKind, Read, Seek, SeekFrom};

use b3dump_core::Reader;
use flate2::bufread::DeflateDecoder;

use super::header::{LocalHeader, SIGNATURE};
use super::member::Member;
use super::unpack::{DEFLATED, STORED};

impl Member {
    /// Up to `most` of its bytes. The CRC is of them all, so it is not checked.
    pub(crate) fn peek(&self, mut archive: impl Read + Seek, most: usize) -> io::Result<Vec<u8>> {
        self.check_not_encrypted()?;
        archive.seek(SeekFrom::Start(self.offset() as u64))?;
        let mut extent = BufReader::new(archive.take(self.extent.length as u64));
        skip_header(&mut extent)?;

        let packed = extent.take(self.packed_size as u64);
        let mut wanted = most.min(self.size);
        // The caller may ask for any amount, and a member over a limit must not fill the memory.
        if let Some(limit) = &self.refusal {
            wanted = wanted.min(limit.amount());
        }
        let mut bytes = Vec::new();
        let outcome = match self.method {
            STORED => packed.take(wanted as u64).read_to_end(&mut bytes),
            DEFLATED => DeflateDecoder::new(packed)
                .take(wanted as u64)
                .read_to_end(&mut bytes),
            _ => return Err(self.unknown_method()),
        };
        match outcome {
            Ok(count) if count == wanted => Ok(bytes),
            Err(error) if error.raw_os_error().is_some() => Err(error),
            _ => Err(damaged()),
        }
    }
}

fn skip_header(extent: &mut impl Read) -> io::Result<()> {
    let mut bytes = [0; size_of::<LocalHeader>()];
    match extent.read_exact(&mut bytes) {
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => return Err(damaged()),
        other => other?,
    }
    if !bytes.starts_with(SIGNATURE) {
        return Err(damaged());
    }
    let header = Reader::new(&bytes)
        .read::<LocalHeader>()
        .ok_or_else(damaged)?;
    io::copy(&mut extent.take(header.distance_to_data()), &mut io::sink())?;
    Ok(())
}

fn damaged() -> io::Error {
    io::Error::other("its data in the archive is damaged")
}
