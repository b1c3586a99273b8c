//! JSON that is safe to show on a terminal or to put in a page.

use std::io::{self, Write};
use std::path::Path;

use b3dump_audit::SCHEMA;
use b3dump_core::Value;
use b3dump_core::units::is_unprintable;
use b3dump_io::paths;
use serde::Serialize;
use serde_json::ser::Formatter;
use serde_json::{Serializer, json};

/// JSON escapes the control characters before the space itself. The others start here.
const DELETE: u8 = 0x7F;

/// Escapes more than JSON must: what a terminal would act on, and with `MARKUP` a browser too.
struct Escaping<const MARKUP: bool>;

impl<const MARKUP: bool> Escaping<MARKUP> {
    #[inline]
    fn is_markup(character: char) -> bool {
        MARKUP && matches!(character, '<' | '>' | '&')
    }

    /// A quick look that clears most text. It has no early exit, so that it is vectorised.
    #[inline]
    fn may_need_escapes(text: &[u8]) -> bool {
        let mut found = false;
        for &byte in text {
            found |= (byte >= DELETE) | Self::is_markup(byte.into());
        }
        found
    }
}

impl<const MARKUP: bool> Formatter for Escaping<MARKUP> {
    #[inline]
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        if !Self::may_need_escapes(fragment.as_bytes()) {
            return writer.write_all(fragment.as_bytes());
        }
        let mut buffer = [0; char::MAX_LEN_UTF8];
        for character in fragment.chars() {
            if is_unprintable(character) || Self::is_markup(character) {
                write!(writer, "\\u{:04x}", u32::from(character))?;
            } else {
                writer.write_all(character.encode_utf8(&mut buffer).as_bytes())?;
            }
        }
        Ok(())
    }
}

/// One record of JSON Lines.
pub(crate) fn line(out: &mut impl Write, record: &impl Serialize) -> io::Result<()> {
    let mut serializer = Serializer::with_formatter(&mut *out, Escaping::<false>);
    record.serialize(&mut serializer)?;
    out.write_all(b"\n")
}

/// Like [`line()`], and quicker: most lines need no escapes of ours, which one look at all tells.
pub(crate) fn line_in_memory(record: &impl Serialize, capacity: usize) -> Vec<u8> {
    let mut text = Vec::with_capacity(capacity);
    // Writing to memory can't fail.
    _ = serde_json::to_writer(&mut text, record);
    text.push(b'\n');
    if Escaping::<false>::may_need_escapes(&text) {
        text.clear();
        _ = line(&mut text, record);
    }
    text
}

/// JSON that can't end the `<script>` element that it is in.
pub(crate) fn for_page(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    let mut serializer = Serializer::with_formatter(out, Escaping::<true>);
    Ok(value.serialize(&mut serializer)?)
}

/// The record of a file that was written from the input `source`.
pub(crate) fn written_line(out: &mut impl Write, source: &Path, written: &Path) -> io::Result<()> {
    let record = json!({
        "schema": SCHEMA,
        "path": source.to_string_lossy(),
        "written": written.to_string_lossy(),
    });
    line(out, &record)
}

/// The `path_bytes` of a record, which it has if a JSON string can't hold its path exactly.
pub(crate) fn path_bytes(path: &Path) -> Option<Value<'_>> {
    match path.to_str() {
        Some(_) => None,
        None => Some(Value::Bytes(paths::bytes(path))),
    }
}
