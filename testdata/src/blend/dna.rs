//! Values of fields, by the names that Blender gives them.

/// `Image.source`: one file.
pub const IMA_SRC_FILE: i64 = 1;
/// `Image.source`: a file for each frame.
pub const IMA_SRC_SEQUENCE: i64 = 2;
/// `Image.source`: a file for each UDIM tile.
pub const IMA_SRC_TILED: i64 = 6;

/// `Text.flags`: the text is run as a script when the file opens.
pub const TXT_ISSCRIPT: i64 = 1 << 4;
