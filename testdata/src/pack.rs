//! gzip, zstd and zip.

use std::io::Write;

use flate2::Compression;
use flate2::write::{DeflateEncoder, GzEncoder};

use crate::Fixture;

/// `bytes` as one gzip stream.
pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder
        .write_all(bytes)
        .and_then(|()| encoder.finish())
        .unwrap()
}

/// `bytes` as zstd frames of `frame_size` each, with Blender's seek table after them if asked.
pub fn zstd(bytes: &[u8], frame_size: usize, has_seek_table: bool) -> Vec<u8> {
    let frames: Vec<_> = bytes
        .chunks(frame_size)
        .map(|plain| (zstd::bulk::compress(plain, 1).unwrap(), plain.len()))
        .collect();
    let mut file: Vec<u8> = frames
        .iter()
        .flat_map(|(packed, _)| packed)
        .copied()
        .collect();
    if has_seek_table {
        let (entries, count) = (
            frames
                .iter()
                .map(|(packed, plain)| [packed.len() as u32, *plain as u32])
                .collect::<Vec<_>>(),
            frames.len() as u32,
        );
        file.extend(
            Fixture::of([0x184D_2A5E, 8 * count + 9])
                .put(entries)
                .put(count)
                .put(0_u8)
                .put(0x8F92_EAB1_u32)
                .bytes,
        );
    }
    file
}

/// How the members of a zip are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// As they are.
    Stored,
    /// With deflate.
    Deflated,
}

/// A zip archive of these members.
pub fn zip(members: &[(&str, Vec<u8>)], method: Method) -> Vec<u8> {
    zip_fixture(members, method).bytes
}

/// A member's data is labelled with its name, and its entry's fields `NAME.crc`, `NAME.size` and `NAME.offset`.
pub fn zip_fixture(members: &[(&str, Vec<u8>)], method: Method) -> Fixture {
    let (mut file, mut directory) = (Fixture::default(), Fixture::default());
    for (name, plain) in members {
        let (mut encoder, mut crc) = (
            DeflateEncoder::new(Vec::new(), Compression::default()),
            flate2::Crc::new(),
        );
        crc.update(plain);
        let (code, packed) = match method {
            Method::Stored => (0_u16, plain.clone()),
            Method::Deflated => (
                8,
                encoder
                    .write_all(plain)
                    .and_then(|()| encoder.finish())
                    .unwrap(),
            ),
        };
        let fields = Fixture::of([20, 0, code, 0, 0x21])
            .mark(format!("{name}.crc"))
            .put([crc.sum(), packed.len() as u32]);
        let fields = fields
            .mark(format!("{name}.size"))
            .put(plain.len() as u32)
            .put([name.len() as u16, 0]);
        directory = directory
            .put(b"PK\x01\x02")
            .put(20_u16)
            .then([fields.clone()])
            .put([0_u8; 10]);
        directory = directory
            .mark(format!("{name}.offset"))
            .put(file.bytes.len() as u32)
            .put(name.as_bytes());
        file = file
            .put(b"PK\x03\x04")
            .put(fields.bytes)
            .put(name.as_bytes())
            .mark(*name);
        file.bytes.extend(packed);
    }
    let end = Fixture::of(b"PK\x05\x06").put([0, 0, members.len() as u16, members.len() as u16]);
    let end = end
        .put([directory.bytes.len() as u32, file.bytes.len() as u32])
        .put(0_u16);
    file.mark("directory").then([directory, end])
}
