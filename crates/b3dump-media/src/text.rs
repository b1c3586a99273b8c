//! Telling text from other bytes, and one kind of markup from another.

use crate::start::{FIRST_BYTES, find};

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";
const UTF16_MARKS: [&[u8]; 2] = [b"\xFF\xFE", b"\xFE\xFF"];
/// DOS ends a text with this.
const END_OF_FILE: u8 = 0x1A;
/// Logs and ISO-2022 text have this.
const ESCAPE: u8 = 0x1B;

/// Whether the bytes are text in any encoding.
pub(crate) fn is_text(bytes: &[u8]) -> bool {
    if UTF16_MARKS.iter().any(|mark| bytes.starts_with(mark)) {
        return true;
    }
    !bytes.is_empty() && bytes.iter().copied().all(is_text_byte)
}

fn is_text_byte(byte: u8) -> bool {
    byte >= b' ' || byte.is_ascii_whitespace() || matches!(byte, END_OF_FILE | ESCAPE)
}

/// Without the mark and the blank lines that an editor may put first.
pub(crate) fn trimmed(bytes: &[u8]) -> &[u8] {
    let text = bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes);
    text.trim_ascii_start()
}

/// The name in lower case of the outermost element of HTML or XML, or of its document type.
pub(crate) fn root_element(bytes: &[u8]) -> Option<Vec<u8>> {
    let sample = trimmed(bytes.get(..FIRST_BYTES).unwrap_or(bytes));
    if !sample.starts_with(b"<") {
        return None;
    }
    let sample = sample.to_ascii_lowercase();
    let mut rest = sample.as_slice();
    loop {
        rest = rest.trim_ascii_start().strip_prefix(b"<")?;
        // Comments and an XML declaration may come first.
        let end: &[u8] = match rest {
            [b'!', b'-', b'-', ..] => b"-->",
            [b'?', ..] => b"?>",
            _ => break,
        };
        rest = rest.get(find(rest, end)? + end.len()..)?;
    }
    let name = rest.strip_prefix(b"!doctype").unwrap_or(rest);
    let letters = name.trim_ascii_start().iter().copied();
    Some(letters.take_while(u8::is_ascii_alphanumeric).collect())
}
