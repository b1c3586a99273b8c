//! Decoding to UTF-8, and remembering where each character was stored.
//!
//! A finding points at stored bytes, so every decoded offset must lead back to a stored one. Over
//! ASCII, which is most of any object, the two advance in step. So an anchor is kept only after a
//! character that puts them out of step, and other offsets are counted from the anchor before.

use b3dump_core::memory;

use super::scheme::Scheme;

/// What the memory is for, if there is none.
const PURPOSE: &str = "decoding a text";
/// Room for all that a decoder can write when it is fed the bytes of one ASCII character.
const DECODER_ROOM: usize = 32;

/// One place, as an offset into both forms of the text. The byte order mark is not counted.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Anchor {
    pub(super) decoded: u32,
    pub(super) stored: u32,
}

/// The text that has been decoded so far.
pub(super) struct Transcoded {
    pub(super) text: String,
    pub(super) anchors: Vec<Anchor>,
    ascii_width: usize,
}

/// Bytes that mean nothing in `scheme` become U+FFFD.
pub(super) fn transcode(body: &[u8], scheme: Scheme) -> Transcoded {
    // As UTF-8 it may be longer, and a string doubles when it grows.
    memory::claim(2 * body.len(), PURPOSE);
    let mut transcoded = Transcoded {
        text: String::with_capacity(body.len()),
        anchors: Vec::new(),
        ascii_width: scheme.ascii_width(),
    };
    match scheme {
        Scheme::Utf32 { is_big_endian } => transcoded.read_utf32(body, is_big_endian),
        Scheme::Standard(encoding) => transcoded.read_standard(body, encoding),
    }
    transcoded
}

impl Transcoded {
    fn read_utf32(&mut self, body: &[u8], is_big_endian: bool) {
        let (units, _) = body.as_chunks();
        let mut read = 0;
        for unit in units {
            let code = if is_big_endian {
                u32::from_be_bytes(*unit)
            } else {
                u32::from_le_bytes(*unit)
            };
            let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
            self.text.push(character);
            read += unit.len();
            self.anchor_if_out_of_step(read);
        }
    }

    /// Runs of ASCII are copied. The rest goes to the decoder in the smallest pieces, since it
    /// doesn't tell where each character ended.
    fn read_standard(&mut self, body: &[u8], encoding: &'static encoding_rs::Encoding) {
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let mut is_between_characters = true;
        let mut read = 0;
        while let Some(rest @ [_, ..]) = body.get(read..) {
            // Within a character, a byte below 128 is no ASCII: Shift_JIS has `\` as a second byte.
            let ascii_length = if is_between_characters && encoding.is_ascii_compatible() {
                encoding_rs::Encoding::ascii_valid_up_to(rest)
            } else {
                0
            };
            let length = ascii_length.max(self.ascii_width);
            let piece = rest.get(..length).unwrap_or(rest);
            read += piece.len();

            let mut room = [0; DECODER_ROOM];
            let utf8 = if ascii_length > 0 {
                piece
            } else {
                let is_last = read == body.len();
                let (_, _, written, _) = decoder.decode_to_utf8(piece, &mut room, is_last);
                room.get(..written).unwrap_or_default()
            };
            let characters = str::from_utf8(utf8).unwrap_or_default();
            if characters.is_empty() {
                is_between_characters = false;
                continue;
            }
            self.text.push_str(characters);
            self.anchor_if_out_of_step(read);
            // After an error, the decoder may still hold the start of the next character.
            is_between_characters = !characters.ends_with(char::REPLACEMENT_CHARACTER);
        }
    }

    /// `read` stored bytes have made the text so far.
    #[inline]
    fn anchor_if_out_of_step(&mut self, read: usize) {
        let last = self.anchors.last().copied().unwrap_or_default();
        let stored_since = read - last.stored as usize;
        let decoded_since = self.text.len() - last.decoded as usize;
        if stored_since != decoded_since * self.ascii_width {
            memory::reserve(&mut self.anchors, 1, PURPOSE);
            self.anchors.push(Anchor {
                decoded: self.text.len() as u32,
                stored: read as u32,
            });
        }
    }
}
