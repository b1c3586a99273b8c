//! The `.aas` file, which bots find their way by. It holds the checksum of the map that it is for.

use b3dump_core::{LoadFault, NeededFile};
use md4::{Digest, Md4};

use super::rules::UNUSABLE_BOT_MAP;

const MAGIC: [u8; 4] = *b"EAAS";
const PLAIN_VERSION: u32 = 4;
/// In this version, each byte after it is mixed with its position times [`SCRAMBLE_FACTOR`].
const SCRAMBLED_VERSION: u32 = 5;
const SCRAMBLE_FACTOR: u8 = 119;

pub(crate) fn judge(file: &NeededFile<'_>) -> LoadFault {
    let cause = match file.start.as_chunks().0 {
        [MAGIC, version, checksum, ..] => {
            fault(u32::from_le_bytes(*version), *checksum, file.user)?
        }
        _ => format!("it is {}", b3dump_media::identify(file.start, file.size)),
    };
    Some((&UNUSABLE_BOT_MAP, format!("{cause}; the map has no bots")))
}

fn fault(version: u32, mut stored: [u8; 4], map: &[u8]) -> Option<String> {
    if version == SCRAMBLED_VERSION {
        for (position, byte) in (0_u8..).zip(&mut stored) {
            *byte ^= position.wrapping_mul(SCRAMBLE_FACTOR);
        }
    } else if version != PLAIN_VERSION {
        return Some(format!("it has version {version}, and only 4 and 5 load"));
    }
    let is_stale = u32::from_le_bytes(stored) != checksum(map);
    is_stale.then(|| "it was made for another compile of the map".into())
}

/// The four words of the map's MD4, mixed into one.
fn checksum(map: &[u8]) -> u32 {
    let digest = Md4::digest(map);
    let words = digest.as_chunks().0.iter();
    words.fold(0, |sum, word| sum ^ u32::from_le_bytes(*word))
}
