//! MP3, which is frames in a row, perhaps after an ID3 tag.

use crate::start::Start;

const ID3_HEADER_SIZE: u64 = 10;

// Values of a frame's fields.
const MPEG_1: u8 = 3;
const MPEG_2: u8 = 2;
const MPEG_2_5: u8 = 0;
/// The bits of the second byte that end the sync and give the layer, and their value for III.
const SYNC_AND_LAYER: u8 = 0xE6;
const LAYER_3: u8 = 0xE2;

/// In kilobits a second, from the index 1 on.
const MPEG_1_BIT_RATES: [u64; 14] = [
    32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320,
];
const MPEG_2_BIT_RATES: [u64; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG_1_SAMPLE_RATES: [u64; 3] = [44_100, 48_000, 32_000];

/// Where the ID3 tag at the start of the file ends, if there is one.
pub(crate) fn tag_end(start: &Start<'_>) -> Option<u64> {
    let [b'I', b'D', b'3', 2..=4, _, _, length @ ..] = start.bytes.first_chunk::<10>()? else {
        return None;
    };
    // Each byte of the length has seven bits.
    let length = length
        .iter()
        .fold(0, |sum, byte| (sum << 7) | u64::from(*byte));
    Some(ID3_HEADER_SIZE + length)
}

/// One frame's header could be chance, so another must follow where that frame ends.
pub(crate) fn starts_with_frames(start: &Start<'_>) -> bool {
    frame_length(start.bytes).is_some_and(|length| frame_length(start.rest(length)).is_some())
}

fn frame_length(frame: &[u8]) -> Option<u64> {
    let [0xFF, kind, rates, ..] = *frame else {
        return None;
    };
    if kind & SYNC_AND_LAYER != LAYER_3 {
        return None;
    }
    let (samples, bit_rates, rate_divisor) = match (kind >> 3) & 3 {
        MPEG_1 => (1152, MPEG_1_BIT_RATES, 1),
        MPEG_2 => (576, MPEG_2_BIT_RATES, 2),
        MPEG_2_5 => (576, MPEG_2_BIT_RATES, 4),
        _ => return None,
    };
    let bit_rate = bit_rates.get(usize::from(rates >> 4).checked_sub(1)?)? * 1000;
    let sample_rate = MPEG_1_SAMPLE_RATES.get(usize::from((rates >> 2) & 3))? / rate_divisor;
    let padding = u64::from((rates >> 1) & 1);
    Some(samples / 8 * bit_rate / sample_rate + padding)
}
