//! Turning names of an unrecorded code page into text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

/// The detector is slow, and this much text settles its answer.
const GUESS_SAMPLE: usize = 1024;

/// A character encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    /// The encoding that a label such as `shift_jis`, `cp1251` or `utf-16le` stands for.
    pub fn from_label(label: &str) -> Option<Self> {
        let label = label.to_ascii_lowercase();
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
        let (is_whole, sample) = (
            sample.len() < GUESS_SAMPLE,
            sample.get(..GUESS_SAMPLE).unwrap_or(sample),
        );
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

    /// A name from a binary file as text: UTF-8 if it is valid as such, else `fallback`, else a guess.
    #[inline]
    pub fn decode_name(bytes: &[u8], fallback: Option<Self>) -> Cow<'_, str> {
        match str::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => {
                fallback
                    .unwrap_or_else(|| Self::guess(bytes))
                    .0
                    .decode_without_bom_handling(bytes)
                    .0
            }
        }
    }
}

/// A stray byte, or a character that was cut in two, doesn't make a text a legacy one.
fn is_mostly_utf8(sample: &[u8]) -> bool {
    let (sound, broken) = sample.utf8_chunks().fold((0, 0), |(sound, broken), chunk| {
        (
            sound
                + chunk
                    .valid()
                    .chars()
                    .filter(|letter| !letter.is_ascii())
                    .count(),
            broken + usize::from(!chunk.invalid().is_empty()),
        )
    });
    sound >= 4 * broken
}

/// The detector often misses Shift_JIS in a few characters. Its kana and common kanji start with 0x81 to 0x9F,
/// which other code pages use little, and then not twice in a row or before a backslash.
fn is_plainly_shift_jis(sample: &[u8]) -> bool {
    let (mut rest, mut is_telling) = (sample, false);
    loop {
        rest = match rest {
            [] | [_] => return is_telling,
            [..=0x7F | 0xA1..=0xDF, rest @ ..] => rest,
            [
                lead @ (0x81..=0x9F | 0xE0..=0xFC),
                trail @ (0x40..=0x7E | 0x80..=0xFC),
                rest @ ..,
            ] => {
                is_telling |=
                    *lead <= 0x9F && (*trail == b'\\' || matches!(rest, [0x81..=0x9F, ..]));
                rest
            }
            _ => return false,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_legacy_name_is_guessed_or_decoded_as_told() {
        let bytes = encoding_rs::WINDOWS_1251.encode("Новая папка").0;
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
