//! Files that are kept inside a .blend.

use b3dump_core::Span;

use super::instance::Instance;

/// What a `PackedFile` holds. The block may be padded, so `size` tells the file's length.
pub(crate) fn packed_content(packed: Instance<'_>) -> Option<&[u8]> {
    let size = usize::try_from(packed.int("size")?).unwrap_or(usize::MAX);
    Some(Span::new(0, size).slice(packed.bytes("data")?))
}
