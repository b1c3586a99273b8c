//! One file on its way into a zip archive.
//!
//! Its start is held back and deflated on trial. If that saves next to nothing, the file is
//! compressed already, whatever its name says, and is stored as it is.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::DeflateEncoder;
use rawzip::path::{EntryPath, ZipFilePath};
use rawzip::time::UtcDateTime;
use rawzip::{CompressionMethod, DataDescriptorOutput, ZipArchiveWriter, ZipEntryWriter};

use crate::OutputFile;

const SAMPLE_SIZE: usize = 64 << 10;
/// Only the end of the sample is tried, as even a compressed file starts with plain tables.
const TRIAL_SIZE: usize = 16 << 10;
/// 2 January 1980, which a zip can hold in every time zone.
const FIXED_TIME: i64 = 315_619_200;
/// Deflating is worth its time if it leaves no more than this share.
const MOST_PERCENT_LEFT: usize = 95;
/// A plain file that all may read and its owner may write.
const FILE_MODE: u32 = 0o100_644;

type Entry<'zip> = ZipEntryWriter<'zip, OutputFile>;

enum Body<'zip> {
    Stored(Entry<'zip>),
    Deflated(DeflateEncoder<Entry<'zip>>),
}

pub(super) struct MemberWriter<'zip> {
    name: &'zip str,
    /// Until the sample is full. After that, the body has it.
    archive: Option<&'zip mut ZipArchiveWriter<OutputFile>>,
    sample: Vec<u8>,
    body: Option<Body<'zip>>,
    crc: crc32fast::Hasher,
    size: u64,
}

impl<'zip> MemberWriter<'zip> {
    pub(super) fn new(archive: &'zip mut ZipArchiveWriter<OutputFile>, name: &'zip str) -> Self {
        Self {
            name,
            archive: Some(archive),
            sample: Vec::new(),
            body: None,
            crc: crc32fast::Hasher::new(),
            size: 0,
        }
    }

    /// Ends the file, and gives its size before compression.
    pub(super) fn finish(mut self) -> io::Result<u64> {
        self.start()?;
        let entry = match self.body.ok_or_else(not_started)? {
            Body::Stored(entry) => entry,
            Body::Deflated(encoder) => encoder.finish()?,
        };
        let descriptor = DataDescriptorOutput::new(self.crc.finalize(), self.size);
        entry.finish(descriptor).map_err(to_io)?;
        Ok(self.size)
    }

    /// Writes the header and the sample, unless that is done.
    fn start(&mut self) -> io::Result<()> {
        let Some(archive) = self.archive.take() else {
            return Ok(());
        };
        let file = archive.new_file(entry_path(self.name)?);
        let file = file.unix_permissions(FILE_MODE);
        let file = file.last_modified(UtcDateTime::from_unix(FIXED_TIME));
        let body = if shrinks(&self.sample)? {
            let file = file.compression_method(CompressionMethod::DEFLATE);
            let (entry, _) = file.start().map_err(to_io)?;
            Body::Deflated(DeflateEncoder::new(entry, Compression::default()))
        } else {
            let (entry, _) = file.start().map_err(to_io)?;
            Body::Stored(entry)
        };
        self.body.insert(body).write_all(&self.sample)
    }
}

impl Body<'_> {
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Stored(entry) => entry.write_all(bytes),
            Self::Deflated(encoder) => encoder.write_all(bytes),
        }
    }
}

impl Write for MemberWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let room = SAMPLE_SIZE - self.sample.len();
        let (sampled, rest) = bytes.split_at(room.min(bytes.len()));
        self.sample.extend_from_slice(sampled);
        if !rest.is_empty() {
            self.start()?;
            let body = self.body.as_mut().ok_or_else(not_started)?;
            body.write_all(rest)?;
        }
        self.crc.update(bytes);
        self.size += bytes.len() as u64;
        Ok(bytes.len())
    }

    /// Nobody reads the archive before it is whole, and a flush would change its bytes.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn shrinks(sample: &[u8]) -> io::Result<bool> {
    // Setting up an encoder is the main cost of a small file.
    if sample.is_empty() {
        return Ok(false);
    }
    let (_, trial) = sample.split_at(sample.len().saturating_sub(TRIAL_SIZE));
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(trial)?;
    Ok(encoder.finish()?.len() * 100 <= trial.len() * MOST_PERCENT_LEFT)
}

/// `rawzip` marks a name as UTF-8 only after it has tidied it, which drops all up to a colon.
fn entry_path(name: &str) -> io::Result<EntryPath<'_>> {
    if name.is_ascii() {
        return Ok(EntryPath::verbatim(name.as_bytes()));
    }
    if ZipFilePath::from_str(name).as_str() != name {
        let message = format!("the name {name:?} can't be written in a zip archive");
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    Ok(name.into())
}

fn not_started() -> io::Error {
    io::Error::other("the file's header could not be written")
}

/// An error of the system, such as a full disk, stays what it is.
pub(super) fn to_io(error: rawzip::Error) -> io::Error {
    match error.into_kind() {
        rawzip::ErrorKind::IO(error) => error,
        other => io::Error::other(other.to_string()),
    }
}
