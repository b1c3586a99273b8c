//! Bringing the many ways to write a name to one: decoded, unescaped and in lower case.

use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, IBM866, ISO_8859_2, KOI8_R, MACINTOSH, SHIFT_JIS,
    UTF_16BE, UTF_16LE, WINDOWS_874, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253,
    WINDOWS_1254, WINDOWS_1255, WINDOWS_1256, WINDOWS_1257,
};
use unicode_normalization::UnicodeNormalization;

static CODE_PAGES: [&Encoding; 18] = [
    WINDOWS_1252,
    WINDOWS_1250,
    WINDOWS_1251,
    WINDOWS_1253,
    WINDOWS_1254,
    WINDOWS_1255,
    WINDOWS_1256,
    WINDOWS_1257,
    WINDOWS_874,
    SHIFT_JIS,
    EUC_JP,
    EUC_KR,
    GBK,
    BIG5,
    KOI8_R,
    IBM866,
    ISO_8859_2,
    MACINTOSH,
];

/// XML's named characters.
const ENTITIES: [(&[u8], char); 5] = [
    (b"&amp;", '&'),
    (b"&lt;", '<'),
    (b"&gt;", '>'),
    (b"&quot;", '"'),
    (b"&apos;", '\''),
];
/// As in `&#x10FFFF;`, with room for zeros in front.
const LONGEST_REFERENCE: usize = 12;

/// In lower case, with accents composed: macOS stores them apart from their letters.
pub(super) fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    // A Greek sigma has its own form at the end of a word, and a name's end is not the text's.
    let lower = text.to_lowercase().replace('ς', "σ");
    if unicode_normalization::is_nfc(&lower) {
        lower
    } else {
        lower.nfc().collect()
    }
}

/// The legacy code pages in which one of the names that aren't ASCII can be written.
pub(super) fn code_pages_for<'name>(
    names: impl Iterator<Item = &'name str> + Clone,
) -> Vec<&'static Encoding> {
    let foreign = names.filter(|name| !name.is_ascii());
    let mut pages = CODE_PAGES.to_vec();
    pages.retain(|page| {
        foreign.clone().any(|name| {
            let (_, _, has_losses) = page.encode(name);
            !has_losses
        })
    });
    pages
}

/// The byte order of text in UTF-16, by its mark or by the zeros in its first characters.
pub(super) fn utf16_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    const SAMPLE: usize = 16;
    let (units, _) = bytes.as_chunks::<2>();
    let mut sample = units.iter().take(SAMPLE);
    let is_plain = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    match units.first()? {
        [0xFF, 0xFE] => Some(UTF_16LE),
        [0xFE, 0xFF] => Some(UTF_16BE),
        [_, 0] => sample
            .all(|[low, high]| is_plain(low) && *high == 0)
            .then_some(UTF_16LE),
        _ => sample
            .all(|[high, low]| is_plain(low) && *high == 0)
            .then_some(UTF_16BE),
    }
}

/// `bytes` with the escapes of URLs, JSON, XML and source code undone, if there are any.
///
/// A backslash may as well be a Windows separator, so the bytes as they were must be searched too.
pub(super) fn unescaped(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut plain = Vec::new();
    let mut copied = 0;
    for position in memchr::memchr3_iter(b'%', b'\\', b'&', bytes) {
        let Some(before) = bytes.get(copied..position) else {
            continue;
        };
        let Some((meaning, length)) = escape(bytes.get(position..)?) else {
            continue;
        };
        plain.extend_from_slice(before);
        match meaning {
            Meaning::Byte(byte) => plain.push(byte),
            Meaning::Character(character) => {
                plain.extend(character.encode_utf8(&mut [0; 4]).bytes())
            }
        }
        copied = position + length;
    }
    if copied == 0 {
        return None;
    }
    plain.extend_from_slice(bytes.get(copied..)?);
    Some(plain)
}

enum Meaning {
    Byte(u8),
    Character(char),
}

/// What the escape at the start of `text` stands for, and its length.
fn escape(text: &[u8]) -> Option<(Meaning, usize)> {
    let byte = |digits, radix| Some(Meaning::Byte(u8::try_from(number(digits, radix)?).ok()?));
    match text {
        [b'%', ..] => Some((byte(text.get(1..3)?, 16)?, 3)),
        [b'\\', b'x', ..] => Some((byte(text.get(2..4)?, 16)?, 4)),
        [b'\\', b'0'..=b'3', ..] => Some((byte(text.get(1..4)?, 8)?, 4)),
        [b'\\', b'u', ..] => unicode_escape(text),
        [b'\\', b'n' | b'r' | b't', ..] => Some((Meaning::Byte(b' '), 2)),
        [b'\\', sign, ..] if sign.is_ascii_punctuation() || *sign == b' ' => {
            Some((Meaning::Byte(*sign), 2))
        }
        [b'&', b'#', b'x' | b'X', ..] => reference(text, 3, 16),
        [b'&', b'#', ..] => reference(text, 2, 10),
        _ => {
            let (name, character) = ENTITIES.iter().find(|(name, _)| text.starts_with(name))?;
            Some((Meaning::Character(*character), name.len()))
        }
    }
}

/// `\u00e9`, or two of them for a character that takes two units of UTF-16.
fn unicode_escape(text: &[u8]) -> Option<(Meaning, usize)> {
    const LENGTH: usize = 6;
    let units = text.chunks_exact(LENGTH).map_while(|escape| {
        let unit = number(escape.strip_prefix(b"\\u")?, 16)?;
        u16::try_from(unit).ok()
    });
    let character = char::decode_utf16(units).next()?.ok()?;
    Some((
        Meaning::Character(character),
        LENGTH * character.len_utf16(),
    ))
}

/// `&#233;`, whose digits start at `first`.
fn reference(text: &[u8], first: usize, radix: u32) -> Option<(Meaning, usize)> {
    let end = text
        .iter()
        .take(LONGEST_REFERENCE)
        .position(|byte| *byte == b';')?;
    let character = char::from_u32(number(text.get(first..end)?, radix)?)?;
    Some((Meaning::Character(character), end + 1))
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    u32::from_str_radix(str::from_utf8(digits).ok()?, radix).ok()
}
