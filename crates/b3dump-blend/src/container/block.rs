//! Block headers, read as the file header dictates. Each tells where the next one is.

use b3dump_core::{LimitExceeded, Reader, Span};
use zerocopy::{BE, ByteOrder, LE};

use super::code::Code;
use super::endian::Endian;
use super::header::Header;
use super::records::{BlockHeader32, BlockHeader64, LargeBlockHeader};

/// The `code`, `len`, `sdna` and `count` of a legacy header: all but the address.
const LEGACY_FIXED_SIZE: usize = 4 * size_of::<u32>();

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

/// Where the fields of a block header are in the stream.
pub(crate) struct BlockFields {
    pub(crate) code: Span,
    pub(crate) len: Span,
    pub(crate) old: Span,
    pub(crate) sdna: Span,
    pub(crate) count: Span,
}

/// How the chain of blocks ended.
#[derive(Clone, Copy, Debug)]
pub(crate) enum End {
    /// With ENDB, whose header ends at `end`.
    Complete { end: usize },
    /// The stream ends before the first block is due.
    CutInFileHeader,
    /// The stream ends where a block header is due, or within one.
    CutInHeader { start: usize },
    /// The block's data runs past the end of the stream.
    CutInData(Block),
    /// Blender stops reading at such a block too.
    NegativeLength { start: usize, length: i64 },
    /// What should be a header is zeros, or garbage with a length that leads nowhere.
    NoHeader { start: usize, is_zeros: bool },
    /// Keeping track of more blocks would take too much memory.
    Limit { start: usize, limit: LimitExceeded },
}

/// A block header of any layout, with each field at its widest and none checked.
struct Widened {
    code: [u8; 4],
    len: i64,
    old: u64,
    sdna: u32,
    count: i64,
}

impl Block {
    /// Whether it holds structs. Index 0 stands for bytes, whichever struct the SDNA lists first.
    #[inline]
    pub(crate) const fn is_typed(&self) -> bool {
        self.sdna != 0
    }
}

impl End {
    pub(crate) const fn is_complete(self) -> bool {
        matches!(self, Self::Complete { .. })
    }
}

impl Header {
    #[inline]
    pub(crate) const fn block_header_size(self) -> usize {
        if self.is_legacy() {
            LEGACY_FIXED_SIZE + self.pointer_size
        } else {
            size_of::<LargeBlockHeader>()
        }
    }

    /// Where the header of `block` starts.
    pub(crate) const fn start_of(self, block: &Block) -> usize {
        block.data.offset.saturating_sub(self.block_header_size())
    }

    /// Where the fields of the header of `block` are.
    pub(crate) fn fields_of(self, block: &Block) -> BlockFields {
        self.fields_at(self.start_of(block))
    }

    /// Where the fields of the block header at `start` are.
    pub(crate) fn fields_at(self, start: usize) -> BlockFields {
        let mut offset = start;
        let mut next = |length| {
            let span = Span::new(offset, length);
            offset += length;
            span
        };
        // The fields are listed in the order that they have on disk.
        if self.is_legacy() {
            BlockFields {
                code: next(size_of::<Code>()),
                len: next(size_of::<i32>()),
                old: next(self.pointer_size),
                sdna: next(size_of::<u32>()),
                count: next(size_of::<i32>()),
            }
        } else {
            BlockFields {
                code: next(size_of::<Code>()),
                sdna: next(size_of::<u32>()),
                old: next(size_of::<u64>()),
                len: next(size_of::<i64>()),
                count: next(size_of::<i64>()),
            }
        }
    }

    /// The block whose header opens `bytes`, which lie at `start`, or why the chain ends there.
    #[inline(always)]
    pub(crate) fn next_block(self, bytes: &[u8], start: usize) -> Result<Block, End> {
        // Blender 2.25 writes only the first eight bytes of ENDB's header.
        if bytes.starts_with(b"ENDB") {
            let end = start + bytes.len().min(self.block_header_size());
            return Err(End::Complete { end });
        }
        let Some(stored) = self.widened(bytes) else {
            return Err(End::CutInHeader { start });
        };
        let code = Code::from_stored(stored.code);
        let Ok(length) = usize::try_from(stored.len) else {
            return Err(negative_length(code, start, stored.len));
        };
        if code.is_zero() {
            return Err(End::NoHeader {
                start,
                is_zeros: true,
            });
        }
        Ok(Block {
            code,
            sdna: stored.sdna,
            address: stored.old,
            count: stored.count,
            data: Span::new(start + self.block_header_size(), length),
        })
    }

    #[inline(always)]
    fn widened(self, bytes: &[u8]) -> Option<Widened> {
        if self.is_legacy() {
            return match self.endian {
                Endian::Little => self.widened_legacy::<LE>(bytes),
                Endian::Big => self.widened_legacy::<BE>(bytes),
            };
        }
        let stored: &LargeBlockHeader = Reader::new(bytes).read()?;
        Some(Widened {
            code: stored.code,
            len: stored.len.get(),
            old: stored.old.get(),
            sdna: stored.sdna.get(),
            count: stored.count.get(),
        })
    }

    #[inline]
    fn widened_legacy<O: ByteOrder>(self, bytes: &[u8]) -> Option<Widened> {
        if self.pointer_size == size_of::<u32>() {
            let stored: &BlockHeader32<O> = Reader::new(bytes).read()?;
            Some(Widened {
                code: stored.code,
                len: stored.len.get().into(),
                old: stored.old.get().into(),
                sdna: stored.sdna.get(),
                count: stored.count.get().into(),
            })
        } else {
            let stored: &BlockHeader64<O> = Reader::new(bytes).read()?;
            Some(Widened {
                code: stored.code,
                len: stored.len.get().into(),
                old: stored.old.get(),
                sdna: stored.sdna.get(),
                count: stored.count.get().into(),
            })
        }
    }
}

/// Random bytes often give a negative length, so it is blamed only if the code looks real.
#[cold]
fn negative_length(code: Code, start: usize, length: i64) -> End {
    if code.is_plausible() {
        End::NegativeLength { start, length }
    } else {
        End::NoHeader {
            start,
            is_zeros: false,
        }
    }
}
