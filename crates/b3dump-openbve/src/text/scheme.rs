//! Telling how a file's characters are stored.

use b3dump_core::Encoding;

/// A code page is guessed from this many bytes at most.
const SAMPLE_SIZE: usize = 1024;

/// An encoding. UTF-32 stands apart because `encoding_rs` lacks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scheme {
    Standard(&'static encoding_rs::Encoding),
    Utf32 { is_big_endian: bool },
}

pub(super) const UTF_8: Scheme = Scheme::Standard(encoding_rs::UTF_8);
const UTF_16LE: Scheme = Scheme::Standard(encoding_rs::UTF_16LE);
const UTF_16BE: Scheme = Scheme::Standard(encoding_rs::UTF_16BE);
const UTF_32LE: Scheme = Scheme::Utf32 {
    is_big_endian: false,
};
const UTF_32BE: Scheme = Scheme::Utf32 {
    is_big_endian: true,
};

/// UTF-32LE comes before UTF-16LE, whose mark it starts with.
static BYTE_ORDER_MARKS: [(&[u8], Scheme); 5] = [
    (b"\xEF\xBB\xBF", UTF_8),
    (b"\xFF\xFE\0\0", UTF_32LE),
    (b"\0\0\xFE\xFF", UTF_32BE),
    (b"\xFF\xFE", UTF_16LE),
    (b"\xFE\xFF", UTF_16BE),
];

/// A file, taken apart at the end of its byte order mark.
pub(super) struct Marked<'data> {
    /// What the mark says, if there is one.
    pub(super) scheme: Option<Scheme>,
    pub(super) body: &'data [u8],
}

pub(super) fn strip_mark(stored: &[u8]) -> Marked<'_> {
    for (mark, scheme) in &BYTE_ORDER_MARKS {
        if let Some(body) = stored.strip_prefix(*mark) {
            return Marked {
                scheme: Some(*scheme),
                body,
            };
        }
    }
    Marked {
        scheme: None,
        body: stored,
    }
}

impl Scheme {
    pub(super) fn of(encoding: Encoding) -> Self {
        match encoding_rs::Encoding::for_label(encoding.name().as_bytes()) {
            Some(standard) => Self::Standard(standard),
            None => UTF_8,
        }
    }

    /// UTF-16 without a byte order mark. An object starts with ASCII, so every other byte is zero.
    pub(super) fn unmarked_utf16(stored: &[u8]) -> Option<Self> {
        match stored {
            [1..=0x7F, 0, 1..=0x7F, 0, ..] => Some(UTF_16LE),
            [0, 1..=0x7F, 0, 1..=0x7F, ..] => Some(UTF_16BE),
            _ => None,
        }
    }

    /// The code page that `body` is most likely in.
    pub(super) fn guess(body: &[u8]) -> Self {
        // Only the cells that aren't ASCII tell code pages apart, and there are often few of them.
        // No East Asian code page uses these separators as the second byte of a character.
        let mut sample = Vec::new();
        for cell in body.split(|byte| b",;\r\n".contains(byte)) {
            if cell.is_ascii() {
                continue;
            }
            let room = SAMPLE_SIZE - sample.len();
            sample.extend(cell.iter().chain(b"\n").take(room));
            if sample.len() == SAMPLE_SIZE {
                break;
            }
        }
        Self::of(Encoding::guess(&sample))
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Standard(encoding) => encoding.name(),
            Self::Utf32 {
                is_big_endian: true,
            } => "UTF-32BE",
            Self::Utf32 {
                is_big_endian: false,
            } => "UTF-32LE",
        }
    }

    pub(super) fn encode(self, text: &str) -> Option<Vec<u8>> {
        let codes = text.chars().map(u32::from);
        match self {
            Self::Standard(encoding) => Encoding::from_label(encoding.name())?.encode(text),
            UTF_32BE => Some(codes.flat_map(u32::to_be_bytes).collect()),
            Self::Utf32 { .. } => Some(codes.flat_map(u32::to_le_bytes).collect()),
        }
    }

    /// How many bytes an ASCII character takes.
    pub(super) fn ascii_width(self) -> usize {
        match self {
            Self::Utf32 { .. } => size_of::<u32>(),
            Self::Standard(_) if self == UTF_16LE || self == UTF_16BE => size_of::<u16>(),
            Self::Standard(_) => 1,
        }
    }
}
