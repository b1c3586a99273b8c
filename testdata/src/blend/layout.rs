//! The ways in which Blender has stored its files.

/// How numbers, pointers and headers are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// Whether the most significant byte comes first.
    pub is_big_endian: bool,
    /// 4 or 8.
    pub pointer_size: usize,
    /// Whether it has the headers of Blender 5.
    pub is_large: bool,
    /// Major times 100, plus minor.
    pub version: u32,
}

#[expect(missing_docs, reason = "named after their byte order and pointer size")]
impl Layout {
    pub const LITTLE_32: Self = Self {
        is_big_endian: false,
        pointer_size: 4,
        is_large: false,
        version: 254,
    };
    pub const LITTLE_64: Self = Self {
        pointer_size: 8,
        version: 304,
        ..Self::LITTLE_32
    };
    pub const BIG_32: Self = Self {
        is_big_endian: true,
        version: 249,
        ..Self::LITTLE_32
    };
    pub const BIG_64: Self = Self {
        is_big_endian: true,
        version: 260,
        ..Self::LITTLE_64
    };
    pub const LARGE: Self = Self {
        is_large: true,
        version: 500,
        ..Self::LITTLE_64
    };
    pub const ALL: [Self; 5] = [
        Self::LITTLE_32,
        Self::LITTLE_64,
        Self::BIG_32,
        Self::BIG_64,
        Self::LARGE,
    ];

    /// The lowest `size` bytes of `value`, in the file's byte order.
    pub(super) fn number(self, value: u64, size: usize) -> Vec<u8> {
        if self.is_big_endian {
            value.to_be_bytes()[size_of::<u64>() - size..].to_vec()
        } else {
            value.to_le_bytes()[..size].to_vec()
        }
    }

    /// The text that starts the file.
    pub(super) fn file_header(self) -> String {
        let version = self.version;
        if self.is_large {
            return format!("BLENDER17-01v{version:04}");
        }
        let pointer_mark = if self.pointer_size == 4 { '_' } else { '-' };
        let endian_mark = if self.is_big_endian { 'V' } else { 'v' };
        format!("BLENDER{pointer_mark}{endian_mark}{version}")
    }

    /// A block's code in its four bytes.
    pub(super) fn block_code(self, code: &str) -> String {
        // An ID's two letters are stored as an integer, so a big-endian file has them last.
        if code.len() == 2 && self.is_big_endian {
            format!("\0\0{code}")
        } else {
            format!("{code:\0<4}")
        }
    }
}
