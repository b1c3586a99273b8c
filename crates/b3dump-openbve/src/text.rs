//! The file as UTF-8, with the way back to its stored bytes.

use std::borrow::Cow;
use std::sync::OnceLock;

use b3dump_core::{Encoding, Span};

/// Characters are counted ahead for blocks of this many bytes, so that a long line doesn't make columns slow.
const BLOCK: usize = 256;

/// A range of the decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Token {
    #[inline]
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }

    #[inline]
    pub(crate) fn of(self, text: &str) -> &str {
        text.get(self.start as usize..self.end as usize)
            .unwrap_or_default()
    }

    /// Like [`Self::of`], without looking for the bounds of characters.
    #[inline]
    pub(crate) fn bytes(self, text: &str) -> &[u8] {
        text.as_bytes()
            .get(self.start as usize..self.end as usize)
            .unwrap_or_default()
    }

    /// Where `part`, a slice of `text`, lies in it.
    #[inline]
    pub(crate) fn within(text: &str, part: &str) -> Self {
        let start = part.as_ptr().addr().saturating_sub(text.as_ptr().addr());
        Self::new(start, start + part.len())
    }

    pub(crate) fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scheme {
    Standard(&'static encoding_rs::Encoding),
    Utf32 { is_big_endian: bool },
}

const UTF_8: Scheme = Scheme::Standard(encoding_rs::UTF_8);

/// UTF-32LE comes before UTF-16LE, whose mark it starts with.
static BYTE_ORDER_MARKS: [(&[u8], Scheme); 5] = [
    (b"\xEF\xBB\xBF", UTF_8),
    (
        b"\xFF\xFE\0\0",
        Scheme::Utf32 {
            is_big_endian: false,
        },
    ),
    (
        b"\0\0\xFE\xFF",
        Scheme::Utf32 {
            is_big_endian: true,
        },
    ),
    (b"\xFF\xFE", Scheme::Standard(encoding_rs::UTF_16LE)),
    (b"\xFE\xFF", Scheme::Standard(encoding_rs::UTF_16BE)),
];

#[derive(Clone, Debug)]
pub(crate) struct Text<'data> {
    pub(crate) stored: &'data [u8],
    pub(crate) decoded: Cow<'data, str>,
    pub(crate) mark_length: usize,
    pub(crate) is_guess: bool,
    scheme: Scheme,
    /// Pairs of a decoded offset and a stored one. Between two of them, bytes go in step.
    anchors: Vec<[u32; 2]>,
    characters_before_block: OnceLock<Vec<u32>>,
}

fn standard(encoding: Encoding) -> Scheme {
    encoding_rs::Encoding::for_label(encoding.name().as_bytes()).map_or(UTF_8, Scheme::Standard)
}

/// The byte order mark's length and meaning; or UTF-16 without one, which shows in the zeros of its ASCII.
fn evident_scheme(stored: &[u8]) -> Option<(usize, Scheme)> {
    let marked = BYTE_ORDER_MARKS
        .iter()
        .find(|(mark, _)| stored.starts_with(mark));
    marked
        .map(|(mark, scheme)| (mark.len(), *scheme))
        .or(match stored {
            [1..128, 0, 1..128, 0, ..] => Some((0, Scheme::Standard(encoding_rs::UTF_16LE))),
            [0, 1..128, 0, 1..128, ..] => Some((0, Scheme::Standard(encoding_rs::UTF_16BE))),
            _ => None,
        })
}

/// The start of a file in a form whose ASCII can be searched, without guessing a code page.
pub(crate) fn searchable(stored: &[u8], chosen: Option<Encoding>) -> Cow<'_, [u8]> {
    let scheme = evident_scheme(stored).or(chosen.map(|chosen| (0, standard(chosen))));
    match scheme {
        Some((_, scheme)) if scheme.ascii_width() > 1 => Text::decode(stored, chosen)
            .decoded
            .into_owned()
            .into_bytes()
            .into(),
        _ => stored
            .get(scheme.map_or(0, |(mark, _)| mark)..)
            .unwrap_or(stored)
            .into(),
    }
}

impl Scheme {
    fn ascii_width(self) -> usize {
        match self {
            Self::Utf32 { .. } => 4,
            Self::Standard(wide)
                if wide == encoding_rs::UTF_16LE || wide == encoding_rs::UTF_16BE =>
            {
                2
            }
            Self::Standard(_) => 1,
        }
    }
}

impl<'data> Text<'data> {
    /// A byte order mark decides; then `chosen`; then UTF-8 if the bytes are valid as such; then a guess.
    pub(crate) fn decode(stored: &'data [u8], chosen: Option<Encoding>) -> Self {
        let evident = evident_scheme(stored).filter(|(mark, _)| *mark > 0 || chosen.is_none());
        let mark_length = evident.map_or(0, |(mark, _)| mark);
        let body = stored.get(mark_length..).unwrap_or_default();
        let told = evident.map(|(_, scheme)| scheme).or(chosen.map(standard));
        let valid = if told.is_none_or(|told| told == UTF_8) {
            str::from_utf8(body).ok()
        } else {
            None
        };
        let mut text = Self {
            stored,
            decoded: valid.unwrap_or_default().into(),
            mark_length,
            is_guess: valid.is_none() && mark_length == 0 && chosen.is_none(),
            scheme: told.unwrap_or_else(|| {
                if valid.is_some() {
                    UTF_8
                } else {
                    standard(guess(body))
                }
            }),
            anchors: Vec::new(),
            characters_before_block: OnceLock::new(),
        };
        if valid.is_none() {
            text.transcode(body);
        }
        text
    }

    fn transcode(&mut self, body: &[u8]) {
        let (mut decoded, width) = (String::with_capacity(body.len()), self.scheme.ascii_width());
        let (mut read, mut anchor) = (0, [0, 0]);
        let mut mind = |decoded: &String, read: usize| {
            if read - anchor[1] != (decoded.len() - anchor[0]) * width {
                anchor = [decoded.len(), read];
                self.anchors.push(anchor.map(|offset| offset as u32));
            }
        };
        match self.scheme {
            Scheme::Utf32 { is_big_endian } => {
                for unit in body.as_chunks::<4>().0 {
                    let code = if is_big_endian {
                        u32::from_be_bytes(*unit)
                    } else {
                        u32::from_le_bytes(*unit)
                    };
                    decoded.push(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER));
                    read += width;
                    mind(&decoded, read);
                }
            }
            Scheme::Standard(encoding) => {
                let (mut decoder, mut is_between_characters) =
                    (encoding.new_decoder_without_bom_handling(), true);
                while let Some(rest @ [_, ..]) = body.get(read..) {
                    let ascii = if is_between_characters && encoding.is_ascii_compatible() {
                        encoding_rs::Encoding::ascii_valid_up_to(rest)
                    } else {
                        0
                    };
                    let piece = rest.get(..ascii.max(width)).unwrap_or(rest);
                    let (before, mut room) = (decoded.len(), [0; 32]);
                    read += piece.len();
                    let written = decoder_output(
                        &mut decoder,
                        piece,
                        ascii > 0,
                        read == body.len(),
                        &mut room,
                    );
                    decoded.push_str(written);
                    is_between_characters =
                        decoded.len() > before && !decoded.ends_with(char::REPLACEMENT_CHARACTER);
                    if decoded.len() > before {
                        mind(&decoded, read);
                    }
                }
            }
        }
        self.decoded = decoded.into();
    }

    pub(crate) fn encoding_name(&self) -> &'static str {
        match self.scheme {
            Scheme::Standard(encoding) => encoding.name(),
            Scheme::Utf32 {
                is_big_endian: true,
            } => "UTF-32BE",
            Scheme::Utf32 {
                is_big_endian: false,
            } => "UTF-32LE",
        }
    }

    fn stored_offset(&self, decoded: u32) -> usize {
        let next = self.anchors.partition_point(|anchor| anchor[0] <= decoded);
        let [from, stored] = next
            .checked_sub(1)
            .and_then(|last| self.anchors.get(last))
            .copied()
            .unwrap_or_default();
        let offset = stored as usize + (decoded - from) as usize * self.scheme.ascii_width();
        let most = self
            .anchors
            .get(next)
            .map_or(usize::MAX, |anchor| anchor[1] as usize);
        (self.mark_length + offset.min(most)).min(self.stored.len())
    }

    /// Where `token` lies in the file as stored.
    pub(crate) fn span(&self, token: Token) -> Span {
        Span::between(
            self.stored_offset(token.start),
            self.stored_offset(token.end),
        )
    }

    /// How many characters `token` has.
    pub(crate) fn characters(&self, token: Token) -> usize {
        let bytes = self.decoded.as_bytes();
        let count = |bytes: &[u8]| bytes.iter().filter(|byte| *byte & 0xC0 != 0x80).count();
        let [start, end] = [token.start as usize, token.end as usize];
        if end.saturating_sub(start) <= BLOCK {
            return count(Span::between(start, end).slice(bytes));
        }
        let after_block = self.characters_before_block.get_or_init(|| {
            let sums = bytes.chunks(BLOCK).scan(0, |sum, block| {
                *sum += count(block) as u32;
                Some(*sum)
            });
            [0].into_iter().chain(sums).collect()
        });
        let before = |offset: usize| {
            let whole = after_block.get(offset / BLOCK).copied().unwrap_or(0) as usize;
            whole + count(Span::between(offset - offset % BLOCK, offset).slice(bytes))
        };
        before(end).saturating_sub(before(start))
    }
}

/// What one character's worth of bytes, or a run of ASCII, decodes to.
fn decoder_output<'text>(
    decoder: &mut encoding_rs::Decoder,
    piece: &'text [u8],
    is_ascii: bool,
    is_last: bool,
    room: &'text mut [u8],
) -> &'text str {
    let written = if is_ascii {
        piece
    } else {
        let (_, _, length, _) = decoder.decode_to_utf8(piece, room, is_last);
        room.get(..length).unwrap_or_default()
    };
    str::from_utf8(written).unwrap_or_default()
}

/// Only the cells that aren't ASCII say anything, and there are often few of them.
fn guess(body: &[u8]) -> Encoding {
    let cells = body
        .split(|byte| b",;\r\n".contains(byte))
        .filter(|cell| !cell.is_ascii());
    Encoding::guess(
        &cells
            .flat_map(|cell| cell.iter().chain(b"\n"))
            .take(1024)
            .copied()
            .collect::<Vec<_>>(),
    )
}
