//! Telling text from other bytes. The SDNA declares names, flags and colours all as `char`.

use b3dump_core::until_nul;

use crate::sdna::{Field, Kind};

/// A `char` array this long is a path or a note, and never flags.
const SHORTEST_LONG_TEXT: usize = 160;
/// Two letters and a NUL. A shorter block is as likely to be a number.
const SHORTEST_STRING: usize = 3;

/// Whether a field's name or size says that it is text. GLOB's `subvstr` is, though it has no NUL.
pub(super) fn is_text_field(field: &Field) -> bool {
    let name = field.name();
    let is_name = name.ends_with("name") || name == "subvstr";
    field.ty.kind == Kind::Char && (is_name || field.size() >= SHORTEST_LONG_TEXT)
}

/// Whether a `char` array holds text, and not flags or colours.
pub(super) fn is_text(stored: &[u8]) -> bool {
    let text = until_nul(stored);
    let has_nul = text.len() < stored.len();
    has_nul && text.iter().copied().all(is_printable)
}

fn is_printable(byte: u8) -> bool {
    !byte.is_ascii_control() || matches!(byte, b'\t' | b'\n' | b'\r')
}

/// Whether bytes of no known type are exactly one string.
pub(super) fn is_one_string(stored: &[u8]) -> bool {
    stored.len() >= SHORTEST_STRING
        && until_nul(stored).len() + 1 == stored.len()
        && is_text(stored)
        && str::from_utf8(stored).is_ok()
}
