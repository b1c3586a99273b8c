//! Turning names of an unrecorded code page into text.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

/// The detector is slow, and this much text settles its answer.
const GUESS_SAMPLE: usize = 1024;
/// A text is taken for UTF-8 if it has this many valid non-ASCII characters for each fault.
const CHARACTERS_PER_FAULT: usize = 4;

/// Shift_JIS bytes that are a character on their own, besides ASCII.
const HALF_WIDTH_KANA: RangeInclusive<u8> = 0xA1..=0xDF;
/// First bytes of Shift_JIS's kana and common kanji.
const COMMON_LEADS: RangeInclusive<u8> = 0x81..=0x9F;
/// First bytes of its rarer kanji.
const RARE_LEADS: RangeInclusive<u8> = 0xE0..=0xFC;
/// Its second bytes, except for [`DELETE`].
const TRAILS: RangeInclusive<u8> = 0x40..=0xFC;
const DELETE: u8 = 0x7F;

/// A character encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    /// The encoding that a label such as `shift_jis`, `cp1251` or `utf-16le` stands for.
    pub fn from_label(label: &str) -> Option<Self> {
        let label = label.to_ascii_lowercase();
        // These spellings are common in Windows and Python, but not in the web's standard.
        let standard = match label.as_str() {
            "cp932" | "shiftjis" => "shift_jis",
            "cp936" => "gbk",
            "cp949" | "euc_kr" | "euckr" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            "utf16" | "utf16le" | "utf-16-le" => "utf-16le",
            "utf16be" | "utf-16-be" => "utf-16be",
            other => other,
        };
        encoding_rs::Encoding::for_label_no_replacement(standard.as_bytes()).map(Self)
    }

    /// The likeliest encoding of `sample`, which is not valid as UTF-8.
    pub fn guess(sample: &[u8]) -> Self {
        let is_whole = sample.len() < GUESS_SAMPLE;
        let sample = sample.get(..GUESS_SAMPLE).unwrap_or(sample);
        if is_mostly_utf8(sample) {
            return Self(encoding_rs::UTF_8);
        }
        if is_plainly_shift_jis(sample) {
            return Self(encoding_rs::SHIFT_JIS);
        }

        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(sample, is_whole);
        Self(detector.guess(None, Utf8Detection::Deny))
    }

    /// The standard name, such as `Shift_JIS`.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// A name from a binary file as text: UTF-8 if it is valid as such, else `fallback`, else a
    /// guess.
    #[inline]
    pub fn decode_name(bytes: &[u8], fallback: Option<Self>) -> Cow<'_, str> {
        if let Ok(text) = str::from_utf8(bytes) {
            return Cow::Borrowed(text);
        }
        let Self(encoding) = fallback.unwrap_or_else(|| Self::guess(bytes));
        let (text, _had_errors) = encoding.decode_without_bom_handling(bytes);
        text
    }

    /// `text` in this encoding, if that has all its characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let units = text.encode_utf16();
        if self.0 == encoding_rs::UTF_16LE {
            return Some(units.flat_map(u16::to_le_bytes).collect());
        }
        if self.0 == encoding_rs::UTF_16BE {
            return Some(units.flat_map(u16::to_be_bytes).collect());
        }
        // Some characters are written as others, as a yen sign is in Shift_JIS.
        let (bytes, ..) = self.0.encode(text);
        let (read_back, _) = self.0.decode_without_bom_handling(&bytes);
        (read_back == text).then(|| bytes.to_vec())
    }
}

/// A stray byte, or a character that was cut in two, doesn't make a text a legacy one.
fn is_mostly_utf8(sample: &[u8]) -> bool {
    let mut characters = 0;
    let mut faults = 0;
    for chunk in sample.utf8_chunks() {
        // ASCII is the same in every candidate, so it is no evidence.
        characters += chunk
            .valid()
            .chars()
            .filter(|letter| !letter.is_ascii())
            .count();
        if !chunk.invalid().is_empty() {
            faults += 1;
        }
    }
    characters >= CHARACTERS_PER_FAULT * faults
}

/// Whether the sample is valid Shift_JIS and unlikely to be anything else. The detector often
/// misses that in a name of a few characters.
fn is_plainly_shift_jis(sample: &[u8]) -> bool {
    let mut has_evidence = false;
    let mut rest = sample;
    // A last byte on its own is let through, as it may be half of a character that was cut.
    while let [first, second, after @ ..] = rest {
        if first.is_ascii() || HALF_WIDTH_KANA.contains(first) {
            rest = rest.get(1..).unwrap_or_default();
            continue;
        }
        let is_lead = COMMON_LEADS.contains(first) || RARE_LEADS.contains(first);
        let is_trail = TRAILS.contains(second) && *second != DELETE;
        if !is_lead || !is_trail {
            return false;
        }
        // Other code pages use the common leads little, and then neither for two characters in a
        // row nor before a backslash.
        if COMMON_LEADS.contains(first) {
            let is_repeated = after
                .first()
                .is_some_and(|next| COMMON_LEADS.contains(next));
            has_evidence |= is_repeated || *second == b'\\';
        }
        rest = after;
    }
    has_evidence
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_legacy_name_is_guessed_or_decoded_as_told() {
        let (bytes, ..) = encoding_rs::WINDOWS_1251.encode("Новая папка");
        assert_eq!(Encoding::decode_name(&bytes, None), "Новая папка");
        assert_eq!(
            Encoding::decode_name(&bytes, Encoding::from_label("cp1252")),
            "Íîâàÿ ïàïêà"
        );
    }

    #[test]
    fn a_stray_byte_leaves_utf8_what_it_is() {
        assert_eq!(
            Encoding::decode_name(&["Новая".as_bytes(), b"\xD0"].concat(), None),
            "Новая\u{FFFD}"
        );
    }

    #[test]
    fn utf8_names_are_borrowed_whatever_the_fallback() {
        let name = Encoding::decode_name("Würfel".as_bytes(), Encoding::from_label("cp932"));
        assert!(matches!(name, Cow::Borrowed("Würfel")));
    }
}
