//! The compression of DirectX objects: blocks of deflate that share a window.

use std::io::{self, Write};

use b3dump_core::{LimitExceeded, Limits, memory};
use flate2::write::DeflateEncoder;
use flate2::{Compression, Decompress, FlushDecompress, Status};

/// How far back a block may refer, and about how much it holds.
const WINDOW: usize = 1 << 15;
const SIGNATURE: &[u8] = b"CK";

/// Why unpacking ended early.
pub(super) enum Stop {
    Broken,
    TooLarge(LimitExceeded),
}

/// Unpacks `body`, which follows the file's header, onto `unpacked`.
pub(super) fn unpack(body: &[u8], unpacked: &mut Vec<u8>, limits: &Limits) -> Result<(), Stop> {
    // The total size comes first, and is not needed.
    let mut rest = body.get(size_of::<u32>()..).ok_or(Stop::Broken)?;
    let mut inflater = Decompress::new(false);
    while let [_, _, low, high, after @ ..] = rest {
        let packed_size = usize::from(u16::from_le_bytes([*low, *high]));
        let (block, next) = after.split_at_checked(packed_size).ok_or(Stop::Broken)?;
        let deflated = block.strip_prefix(SIGNATURE).ok_or(Stop::Broken)?;

        inflater.reset(false);
        let (_, window) = unpacked.split_at(unpacked.len().saturating_sub(WINDOW));
        inflater.set_dictionary(window).map_err(|_| Stop::Broken)?;
        let mut output = Vec::with_capacity(2 * WINDOW);
        let status = inflater.decompress_vec(deflated, &mut output, FlushDecompress::Finish);
        let size = unpacked.len() + output.len();
        limits.check_text(size).map_err(Stop::TooLarge)?;
        memory::reserve(unpacked, output.len(), "an unpacked object");
        unpacked.append(&mut output);
        if !matches!(status, Ok(Status::StreamEnd)) {
            return Err(Stop::Broken);
        }
        rest = next;
    }
    Ok(())
}

/// Packs `content` onto `file`, which holds only its header.
pub(super) fn pack(content: &[u8], file: &mut Vec<u8>) -> io::Result<()> {
    let total_size = file.len() + content.len();
    file.extend((total_size as u32).to_le_bytes());
    for block in content.chunks(WINDOW) {
        // A block may refer to the one before, but need not.
        let mut encoder = DeflateEncoder::new(SIGNATURE.to_vec(), Compression::default());
        encoder.write_all(block)?;
        let packed = encoder.finish()?;
        file.extend((block.len() as u16).to_le_bytes());
        file.extend((packed.len() as u16).to_le_bytes());
        file.extend(packed);
    }
    Ok(())
}
