//! The header of an OBJ, and names as it can hold them.

use std::io::{self, Write};

use b3dump_core::Axes;
use b3dump_core::units::is_unprintable;

pub(super) fn write_header(
    out: &mut impl Write,
    stored_axes: Axes,
    library: &str,
) -> io::Result<()> {
    let turned = if stored_axes == Axes::RightHandedZUp {
        "(x, z, -y)"
    } else {
        "(x, y, -z)"
    };
    writeln!(
        out,
        "# World space, right-handed with Y up: the file's (x, y, z) is {turned} here."
    )?;
    writeln!(out, "mtllib {}", library.replace(ends_line_or_word, "_"))
}

/// `name` as an OBJ or its library can refer to it: with `_` for white space, for control
/// characters, and for the `#` that starts a comment.
pub fn file_name(name: &str) -> String {
    name.replace(ends_line_or_word, "_").replace('#', "_")
}

fn ends_line_or_word(character: char) -> bool {
    character.is_whitespace() || is_unprintable(character)
}

/// `name` as one word, without the `#` that starts a comment or the `\` that joins two lines.
pub(super) fn word(name: &str, fallback: &str) -> String {
    if name.is_empty() {
        return fallback.to_owned();
    }
    let is_special = |character: char| !character.is_alphanumeric() && !"_-./".contains(character);
    name.replace(is_special, "_")
}
