//! What the header of a sound says.

use std::fmt;

use crate::start::Start;
use crate::{mp3, wav};

/// A sound, as far as its header tells.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sound {
    /// Its format.
    pub format: SoundFormat,
    /// Whether the header proves that the file is too short.
    pub is_cut: bool,
    /// The rest of the header.
    pub details: SoundDetails,
    pub(crate) bytes_wanted: Option<usize>,
}

/// The format of a sound. It displays as its usual name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SoundFormat {
    /// AIFF or AIFF-C.
    Aiff,
    /// FLAC on its own.
    Flac,
    /// MP3.
    Mp3,
    /// FLAC in Ogg.
    OggFlac,
    /// Opus in Ogg.
    OggOpus,
    /// Vorbis in Ogg.
    OggVorbis,
    /// WAV.
    Wav,
}

/// The fields that decide whether a program's loader takes a sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SoundDetails {
    /// Of a WAV.
    Wav(wav::Header),
    /// It has another format, or its header is broken or not all there.
    None,
}

/// How the first packet of an Ogg stream starts.
const OGG_CODECS: [(&[u8], SoundFormat); 3] = [
    (b"\x01vorbis", SoundFormat::OggVorbis),
    (b"OpusHead", SoundFormat::OggOpus),
    (b"\x7FFLAC", SoundFormat::OggFlac),
];
/// An Ogg page's header ends with the number of its segments. Their lengths follow.
const OGG_HEADER_SIZE: usize = 27;

impl Sound {
    pub(crate) fn identify(start: &Start<'_>) -> Option<Self> {
        let format = SoundFormat::identify(start)?;
        let mut details = SoundDetails::None;
        let mut is_cut = false;
        if format == SoundFormat::Wav {
            let chunks = wav::read(start);
            details = chunks.header.map_or(details, SoundDetails::Wav);
            is_cut = chunks.is_cut;
        } else if start.has(0, b"OggS") {
            is_cut = is_ogg_cut(start);
        }
        Some(Self {
            format,
            is_cut: is_cut || start.is_header_cut(),
            details,
            bytes_wanted: start.bytes_wanted(),
        })
    }
}

impl SoundFormat {
    fn identify(start: &Start<'_>) -> Option<Self> {
        if wav::is_wav(start) {
            Some(Self::Wav)
        } else if let Some(page) = OggPage::at(start, 0) {
            let mut codecs = OGG_CODECS.into_iter();
            let (_, format) = codecs.find(|(magic, _)| start.has(page.data, magic))?;
            Some(format)
        } else if start.has(0, b"fLaC") {
            Some(Self::Flac)
        } else if start.has(0, b"FORM") && (start.has(8, b"AIFF") || start.has(8, b"AIFC")) {
            Some(Self::Aiff)
        } else if let Some(end) = mp3::tag_end(start) {
            // Some taggers put an ID3 tag before a FLAC too.
            let is_flac = start.array(end) == Some(*b"fLaC");
            Some(if is_flac { Self::Flac } else { Self::Mp3 })
        } else {
            mp3::starts_with_frames(start).then_some(Self::Mp3)
        }
    }

    /// Its usual name, such as "Ogg Vorbis".
    pub fn name(self) -> &'static str {
        match self {
            Self::Aiff => "AIFF",
            Self::Flac => "FLAC",
            Self::Mp3 => "MP3",
            Self::OggFlac => "Ogg FLAC",
            Self::OggOpus => "Ogg Opus",
            Self::OggVorbis => "Ogg Vorbis",
            Self::Wav => "WAV",
        }
    }
}

/// Where the data of a page starts and ends.
struct OggPage {
    data: u64,
    end: u64,
}

impl OggPage {
    fn at(start: &Start<'_>, offset: u64) -> Option<Self> {
        let page = start.rest(offset);
        let ([b'O', b'g', b'g', b'S', .., count], rest) =
            page.split_first_chunk::<OGG_HEADER_SIZE>()?
        else {
            return None;
        };
        let lengths = rest.get(..usize::from(*count))?;
        let data = offset + (OGG_HEADER_SIZE + lengths.len()) as u64;
        let length: u64 = lengths.iter().copied().map(u64::from).sum();
        Some(Self {
            data,
            end: data + length,
        })
    }
}

/// Whether one of the pages at hand goes on past the end of the file.
fn is_ogg_cut(start: &Start<'_>) -> bool {
    let mut offset = 0;
    while let Some(page) = OggPage::at(start, offset) {
        offset = page.end;
    }
    offset > start.size
}

impl fmt::Display for SoundFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Display for Sound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let article = match self.format {
            SoundFormat::Flac | SoundFormat::Wav => "a",
            _ => "an",
        };
        write!(f, "{article} {} sound", self.format)
    }
}
