//! What ioquake3 does with a sound. It picks the codec by the extension alone.

use b3dump_core::{LoadFault, NeededFile};
use b3dump_media::{Content, SoundDetails, SoundFormat, identify};

use super::rules::UNLOADABLE_ASSET;

/// The loader takes any WAV for plain samples, and refuses smaller ones than these.
const FEWEST_BITS: u16 = 8;

pub(super) fn judge(file: &NeededFile<'_>) -> LoadFault {
    let wanted = match file.extension {
        "wav" => SoundFormat::Wav,
        "ogg" => SoundFormat::OggVorbis,
        "opus" => SoundFormat::OggOpus,
        _ => return None,
    };
    let cause = match identify(file.start, file.size) {
        Content::Sound(sound) if sound.format == wanted => match sound.details {
            SoundDetails::Wav(wav) if wav.bits < FEWEST_BITS => {
                format!("the WAV is compressed, to {} bits a sample", wav.bits)
            }
            SoundDetails::Wav(wav) if !wav.has_data => "the WAV has no samples".into(),
            _ => return None,
        },
        other => format!("it is {other}"),
    };
    Some((
        &UNLOADABLE_ASSET,
        format!("{cause}; ioquake3 doesn't play it"),
    ))
}
