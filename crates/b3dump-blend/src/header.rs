//! The file header, and reading numbers and block headers as it dictates.

use b3dump_core::{Reader, Span, Unsupported};
use zerocopy::{BE, ByteOrder, LE};

use crate::Code;
use crate::records::{BlockHeader32, BlockHeader64, LargeBlockHeader};

pub(crate) const MAGIC: &[u8] = b"BLENDER";
const LEGACY_LENGTH: usize = 12;
pub(crate) const LONGEST: usize = 17;

/// A byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Endian {
    /// The least significant byte comes first.
    Little,
    /// The most significant byte comes first, as on PowerPC Macs.
    Big,
}

impl Endian {
    /// `little` or `big`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Little => "little",
            Self::Big => "big",
        }
    }

    /// Up to eight bytes as a number.
    #[inline]
    pub(crate) fn unsigned(self, bytes: &[u8]) -> u64 {
        let shift_in = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        match (self, bytes.first_chunk()) {
            (Self::Little, Some(whole)) => u64::from_le_bytes(*whole),
            (Self::Little, None) => bytes.iter().rev().fold(0, shift_in),
            (Self::Big, _) => bytes.iter().take(8).fold(0, shift_in),
        }
    }

    pub(crate) fn signed(self, bytes: &[u8]) -> i64 {
        let spare_bits = 64 - 8 * bytes.len().clamp(1, 8);
        (self.unsigned(bytes) << spare_bits).cast_signed() >> spare_bits
    }
}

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

/// A block's header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// What kind of block it is.
    pub code: Code,
    /// The index of its struct in the SDNA, or 0 for untyped bytes.
    pub sdna: u32,
    /// What pointers to it hold.
    pub address: u64,
    /// How many structs it says that it holds.
    pub count: i64,
    /// Where its data is, as the header declares: the last block of a cut file ends past the file.
    pub data: Span,
}

/// Where the fields of a block header are, from its start.
pub(crate) struct BlockFields {
    pub(crate) len: Span,
    pub(crate) old: Span,
    pub(crate) sdna: Span,
    pub(crate) count: Span,
}

fn decimal(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |number, digit| {
        Some(number * 10 + char::from(*digit).to_digit(10)?)
    })
}

/// A version as people say it: 2.79, 3.4.
pub(crate) fn version_text(version: u32) -> String {
    let (major, minor) = (version / 100, version % 100);
    if major < 3 {
        format!("{major}.{minor:02}")
    } else {
        format!("{major}.{minor}")
    }
}

impl Header {
    /// Stands in for a header that is cut short.
    pub(crate) const CUT_SHORT: Self = Self {
        version: 0,
        pointer_size: 8,
        endian: Endian::Little,
        file_format: 0,
    };

    pub(crate) fn parse(bytes: &[u8]) -> Result<Self, Unsupported> {
        let malformed =
            || Unsupported::new("starts like a .blend file, but its header is malformed");
        let Some(rest) = bytes.strip_prefix(MAGIC) else {
            return if MAGIC.starts_with(bytes) {
                Ok(Self::CUT_SHORT)
            } else {
                Err(Unsupported::new("not a .blend file"))
            };
        };
        match rest {
            [size @ (b'_' | b'-'), order @ (b'v' | b'V'), a, b, c, ..] => Ok(Self {
                version: decimal(&[*a, *b, *c])
                    .filter(|version| *version > 0)
                    .ok_or_else(malformed)?,
                pointer_size: if *size == b'_' { 4 } else { 8 },
                endian: if *order == b'v' {
                    Endian::Little
                } else {
                    Endian::Big
                },
                file_format: 0,
            }),
            [b'1', b'7', b'-', b'0', b'1', b'v', a, b, c, d, ..] => {
                let version = decimal(&[*a, *b, *c, *d])
                    .filter(|version| *version > 0)
                    .ok_or_else(malformed)?;
                Ok(Self {
                    version,
                    pointer_size: 8,
                    endian: Endian::Little,
                    file_format: 1,
                })
            }
            [b'_' | b'-', ..] if bytes.len() < LEGACY_LENGTH => Ok(Self::CUT_SHORT),
            _ if bytes.len() < LONGEST
                && rest
                    .iter()
                    .zip(b"17-01v")
                    .all(|(found, wanted)| found == wanted) =>
            {
                Ok(Self::CUT_SHORT)
            }
            [b'0'..=b'9', b'0'..=b'9', ..] => Err(Unsupported::new(format!(
                "a .blend file in a future format (its header is `{}`): it needs a newer b3dump",
                Span::new(0, LONGEST).slice(bytes).escape_ascii()
            ))),
            _ => Err(malformed()),
        }
    }

    pub(crate) const fn is_whole(self) -> bool {
        self.version != 0
    }

    pub(crate) const fn length(self) -> usize {
        if self.file_format == 0 {
            LEGACY_LENGTH
        } else {
            LONGEST
        }
    }

    #[inline]
    pub(crate) const fn block_header_size(self) -> usize {
        if self.file_format == 0 {
            16 + self.pointer_size
        } else {
            size_of::<LargeBlockHeader>()
        }
    }

    /// Where the header of `block` starts.
    pub(crate) const fn start_of(self, block: &Block) -> usize {
        block.data.offset.saturating_sub(self.block_header_size())
    }

    /// Where the fields of the block header at `start` are.
    pub(crate) fn block_fields(self, start: usize) -> BlockFields {
        let at = |offset, length| Span::new(start + offset, length);
        let size = self.pointer_size;
        if self.file_format == 0 {
            BlockFields {
                len: at(4, 4),
                old: at(8, size),
                sdna: at(8 + size, 4),
                count: at(12 + size, 4),
            }
        } else {
            BlockFields {
                sdna: at(4, 4),
                old: at(8, 8),
                len: at(16, 8),
                count: at(24, 8),
            }
        }
    }

    /// The block whose header opens `bytes`, which lie at `start`; `Err` with its length if that is negative.
    #[inline]
    pub(crate) fn block(self, bytes: &[u8], start: usize) -> Option<Result<Block, i64>> {
        let (code, len, address, sdna, count) = match (self.file_format, self.endian) {
            (0, Endian::Little) => self.legacy_block::<LE>(bytes)?,
            (0, Endian::Big) => self.legacy_block::<BE>(bytes)?,
            _ => {
                let stored: &LargeBlockHeader = Reader::new(bytes).read()?;
                (
                    stored.code,
                    stored.len.get(),
                    stored.old.get(),
                    stored.sdna.get(),
                    stored.count.get(),
                )
            }
        };
        let data =
            usize::try_from(len).map(|length| Span::new(start + self.block_header_size(), length));
        Some(
            data.map(|data| Block {
                code: Code::from_stored(code),
                sdna,
                address,
                count,
                data,
            })
            .map_err(|_| len),
        )
    }

    #[inline]
    fn legacy_block<O: ByteOrder>(self, bytes: &[u8]) -> Option<([u8; 4], i64, u64, u32, i64)> {
        if self.pointer_size == 4 {
            let BlockHeader32::<O> {
                code,
                len,
                old,
                sdna,
                count,
            } = Reader::new(bytes).read()?;
            Some((
                *code,
                len.get().into(),
                old.get().into(),
                sdna.get(),
                count.get().into(),
            ))
        } else {
            let BlockHeader64::<O> {
                code,
                len,
                old,
                sdna,
                count,
            } = Reader::new(bytes).read()?;
            Some((
                *code,
                len.get().into(),
                old.get(),
                sdna.get(),
                count.get().into(),
            ))
        }
    }
}
