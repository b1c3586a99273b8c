//! The file header, in its two layouts.

use b3dump_core::{Span, Unsupported};

use super::endian::Endian;

pub(crate) const MAGIC: &[u8] = b"BLENDER";

/// Where the fields are in a header such as `BLENDER-v304`, as written before Blender 5.
pub(crate) mod legacy {
    use b3dump_core::Span;

    pub(crate) const POINTER_SIZE: Span = Span::new(7, 1);
    pub(crate) const ENDIAN: Span = Span::new(8, 1);
    pub(crate) const VERSION: Span = Span::new(9, 3);
}

/// Where the fields are in a header such as `BLENDER17-01v0500`.
pub(crate) mod format_1 {
    use b3dump_core::Span;

    pub(crate) const LENGTH: Span = Span::new(7, 2);
    pub(crate) const POINTER_SIZE: Span = Span::new(9, 1);
    pub(crate) const FILE_FORMAT: Span = Span::new(10, 2);
    pub(crate) const ENDIAN: Span = Span::new(12, 1);
    pub(crate) const VERSION: Span = Span::new(13, 4);
}

/// Format 1 is always 64-bit and little-endian, so all before its version is fixed.
const FORMAT_1_START: &[u8] = b"BLENDER17-01v";

const POINTERS_OF_32_BITS: u8 = b'_';
const POINTERS_OF_64_BITS: u8 = b'-';
const LITTLE_ENDIAN: u8 = b'v';
const BIG_ENDIAN: u8 = b'V';

/// What the first 12 or 17 bytes say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The Blender that wrote the file, as major * 100 + minor. It is 0 if the header is cut short.
    pub version: u32,
    /// 4 or 8.
    pub pointer_size: usize,
    /// The byte order of everything but text.
    pub endian: Endian,
    /// 0 for the legacy layout, 1 for that of Blender 5.
    pub file_format: u32,
}

impl Header {
    /// The length of the longer layout: enough bytes to read any header.
    pub(crate) const LONGEST: usize = format_1::VERSION.end();

    /// Stands in for a header that is cut short.
    const CUT_SHORT: Self = Self {
        version: 0,
        pointer_size: 8,
        endian: Endian::Little,
        file_format: 0,
    };

    /// A header that is cut short is no error: the file is ours, and is reported as truncated.
    pub(crate) fn parse(bytes: &[u8]) -> Result<Self, Unsupported> {
        if FORMAT_1_START.starts_with(bytes) {
            return Ok(Self::CUT_SHORT);
        }
        if bytes.starts_with(FORMAT_1_START) {
            return Self::parse_format_1(bytes);
        }
        // The version can't tell the layout: Blender 5 has an option to write the legacy one.
        match bytes.strip_prefix(MAGIC) {
            None => Err(Unsupported::new("not a .blend file")),
            Some([POINTERS_OF_32_BITS, ..]) => Self::parse_legacy(bytes, 4),
            Some([POINTERS_OF_64_BITS, ..]) => Self::parse_legacy(bytes, 8),
            // Two digits are the length of a header, so this is a layout that came after ours.
            Some([b'0'..=b'9', b'0'..=b'9', ..]) => Err(Unsupported::new(format!(
                "a .blend file in a future format (its header is `{}`): it needs a newer b3dump",
                Span::new(0, Self::LONGEST).slice(bytes).escape_ascii()
            ))),
            Some(_) => Err(malformed()),
        }
    }

    fn parse_legacy(bytes: &[u8], pointer_size: usize) -> Result<Self, Unsupported> {
        if bytes.len() < legacy::VERSION.end() {
            return Ok(Self::CUT_SHORT);
        }
        let endian = match legacy::ENDIAN.slice(bytes) {
            [LITTLE_ENDIAN] => Endian::Little,
            [BIG_ENDIAN] => Endian::Big,
            _ => return Err(malformed()),
        };
        Ok(Self {
            version: parse_version(legacy::VERSION.slice(bytes))?,
            pointer_size,
            endian,
            file_format: 0,
        })
    }

    fn parse_format_1(bytes: &[u8]) -> Result<Self, Unsupported> {
        if bytes.len() < format_1::VERSION.end() {
            return Ok(Self::CUT_SHORT);
        }
        Ok(Self {
            version: parse_version(format_1::VERSION.slice(bytes))?,
            pointer_size: 8,
            endian: Endian::Little,
            file_format: 1,
        })
    }

    pub(crate) const fn is_whole(self) -> bool {
        self.version != 0
    }

    #[inline]
    pub(crate) const fn is_legacy(self) -> bool {
        self.file_format == 0
    }

    /// Its length in bytes, which is where the first block starts.
    pub(crate) const fn length(self) -> usize {
        if self.is_legacy() {
            legacy::VERSION.end()
        } else {
            format_1::VERSION.end()
        }
    }
}

fn malformed() -> Unsupported {
    Unsupported::new("starts like a .blend file, but its header is malformed")
}

fn parse_version(digits: &[u8]) -> Result<u32, Unsupported> {
    let mut version = 0;
    for digit in digits {
        let digit = char::from(*digit).to_digit(10).ok_or_else(malformed)?;
        version = version * 10 + digit;
    }
    if version == 0 {
        return Err(malformed());
    }
    Ok(version)
}

/// A version as people say it: 2.79, 3.4.
pub(crate) fn version_text(version: u32) -> String {
    let major = version / 100;
    let minor = version % 100;
    // Before 3.0, the minor version always had two digits.
    if major < 3 {
        format!("{major}.{minor:02}")
    } else {
        format!("{major}.{minor}")
    }
}
