//! gzip, zstd and zip.

use std::io::Write;

use flate2::write::{DeflateEncoder, GzEncoder};
use flate2::{Compression, Crc};

use crate::fixture::{Fixture, Stored};

const ZSTD_LEVEL: i32 = 1;
const SKIPPABLE_FRAME_MAGIC: u32 = 0x184D_2A5E;
const SEEK_TABLE_MAGIC: u32 = 0x8F92_EAB1;

const LOCAL_HEADER_MAGIC: &[u8] = b"PK\x03\x04";
const DIRECTORY_ENTRY_MAGIC: &[u8] = b"PK\x01\x02";
const END_OF_DIRECTORY_MAGIC: &[u8] = b"PK\x05\x06";
/// 2.0, the first that has deflate.
const ZIP_VERSION: u16 = 20;
/// 1 January 1980, the earliest date that a zip can hold.
const ZIP_EPOCH: u16 = 0x21;

/// `bytes` as one gzip stream.
pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn deflate(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// `bytes` as zstd frames of `frame_size` each, with Blender's seek table after them if asked.
pub fn zstd(bytes: &[u8], frame_size: usize, has_seek_table: bool) -> Vec<u8> {
    let mut file = Vec::new();
    let mut sizes = Vec::new();
    for plain in bytes.chunks(frame_size) {
        let packed = zstd::bulk::compress(plain, ZSTD_LEVEL).unwrap();
        sizes.push([packed.len() as u32, plain.len() as u32]);
        file.extend(packed);
    }
    if has_seek_table {
        file.extend(seek_table(&sizes));
    }
    file
}

/// A frame that decoders skip, with the packed and the plain size of each frame before it.
fn seek_table(sizes: &[[u32; 2]]) -> Vec<u8> {
    let table = Fixture::of(sizes)
        .put(sizes.len() as u32)
        .put(0_u8) // no checksums
        .put(SEEK_TABLE_MAGIC);
    let header = [SKIPPABLE_FRAME_MAGIC, table.bytes.len() as u32];
    [header.stored(), table.bytes].concat()
}

/// How the members of a zip are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// As they are.
    Stored,
    /// With deflate.
    Deflated,
}

impl Method {
    fn code(self) -> u16 {
        match self {
            Self::Stored => 0,
            Self::Deflated => 8,
        }
    }

    fn pack(self, plain: &[u8]) -> Vec<u8> {
        match self {
            Self::Stored => plain.to_vec(),
            Self::Deflated => deflate(plain),
        }
    }
}

/// A zip archive of these members.
pub fn zip(members: &[(&str, Vec<u8>)], method: Method) -> Vec<u8> {
    zip_fixture(members, method).bytes
}

/// A zip archive in which a member's data is labelled with its name, and the fields of its entry
/// in the directory as `NAME.crc`, `NAME.size` and `NAME.offset`.
pub fn zip_fixture(members: &[(&str, Vec<u8>)], method: Method) -> Fixture {
    let mut file = Fixture::default();
    let mut directory = Fixture::default();
    for (name, plain) in members {
        let packed = method.pack(plain);
        let fields = member_fields(name, method, plain, packed.len());
        let offset = file.bytes.len();
        // Only the bytes go into the local header, so that the labels lead to the directory.
        file = file
            .put(LOCAL_HEADER_MAGIC)
            .put(&fields.bytes)
            .put(name.as_bytes())
            .mark(*name);
        file.bytes.extend(packed);
        directory = directory
            .put(DIRECTORY_ENTRY_MAGIC)
            .put(ZIP_VERSION)
            .then([fields])
            .put([0_u8; 10]) // length of the comment, disk and attributes
            .mark(format!("{name}.offset"))
            .put(offset as u32)
            .put(name.as_bytes());
    }
    let end = Fixture::of(END_OF_DIRECTORY_MAGIC)
        .put([0_u16; 2]) // this disk, and the directory's
        .put([members.len() as u16; 2]) // entries on this disk, and on all
        .put(directory.bytes.len() as u32)
        .put(file.bytes.len() as u32)
        .put(0_u16); // length of the comment
    file.mark("directory").then([directory, end])
}

/// A zip archive whose every size and offset is in zip64's records, with its `directory` labelled.
///
/// If it `is_streamed`, each member's sizes follow its data.
pub fn zip64(members: &[(&str, Vec<u8>)], is_streamed: bool) -> Fixture {
    const VERSION: u16 = 45;
    const EXTRA_ID: u16 = 1;
    const HAS_DESCRIPTOR: u16 = 8;
    const END_RECORD_LENGTH: u64 = 44;
    let flags = if is_streamed { HAS_DESCRIPTOR } else { 0 };
    let mut file = Fixture::default();
    let mut directory = Fixture::default();
    for (name, plain) in members {
        let mut crc = Crc::new();
        crc.update(plain);
        let sizes = [plain.len() as u64; 2];
        let offset = file.bytes.len() as u64;
        let fields = Fixture::of([VERSION, flags, Method::Stored.code(), 0, ZIP_EPOCH])
            .put([crc.sum(), u32::MAX, u32::MAX])
            .put(name.len() as u16);
        file = file
            .put(LOCAL_HEADER_MAGIC)
            .put(&fields.bytes)
            .put(20_u16) // length of the extra field
            .put(name.as_bytes())
            .put([EXTRA_ID, 16])
            .put(if is_streamed { [0; 2] } else { sizes })
            .put(plain);
        if is_streamed {
            file = file.put(b"PK\x07\x08").put(crc.sum()).put(sizes);
        }
        directory = directory
            .put(DIRECTORY_ENTRY_MAGIC)
            .put(VERSION)
            .put(&fields.bytes)
            .put(28_u16) // length of the extra field
            .put([0_u8; 10]) // length of the comment, disk and attributes
            .put(u32::MAX)
            .put(name.as_bytes())
            .put([EXTRA_ID, 24])
            .put(sizes)
            .put(offset);
    }
    let directory_size = directory.bytes.len() as u64;
    let directory_offset = file.bytes.len() as u64;
    let end = Fixture::of(b"PK\x06\x06")
        .put(END_RECORD_LENGTH)
        .put([VERSION; 2])
        .put([0_u32; 2]) // this disk, and the directory's
        .put([members.len() as u64; 2])
        .put([directory_size, directory_offset]);
    let locator = Fixture::of(b"PK\x06\x07")
        .put(0_u32) // disk
        .put(directory_offset + directory_size)
        .put(1_u32); // count of disks
    let plain_end = Fixture::of(END_OF_DIRECTORY_MAGIC)
        .put([0_u16; 2]) // disks
        .put([u8::MAX; 12]) // counts, size and offset
        .put(0_u16); // length of the comment
    file.mark("directory")
        .then([directory, end, locator, plain_end])
}

/// The fields that a member's local header and its entry in the directory have in common.
fn member_fields(name: &str, method: Method, plain: &[u8], packed_size: usize) -> Fixture {
    let mut crc = Crc::new();
    crc.update(plain);
    Fixture::of(ZIP_VERSION)
        .put(0_u16) // flags
        .put(method.code())
        .put(0_u16) // midnight
        .put(ZIP_EPOCH)
        .mark(format!("{name}.crc"))
        .put(crc.sum())
        .put(packed_size as u32)
        .mark(format!("{name}.size"))
        .put(plain.len() as u32)
        .put(name.len() as u16)
        .put(0_u16) // length of the extra field
}
