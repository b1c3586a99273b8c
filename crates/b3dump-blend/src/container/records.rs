//! The three block headers as they are on disk.

use zerocopy::{ByteOrder, FromBytes, I32, I64, Immutable, KnownLayout, LE, U32, U64, Unaligned};

/// The block header of a 32-bit file.
#[derive(FromBytes, KnownLayout, Immutable, Unaligned)]
#[repr(C)]
pub(crate) struct BlockHeader32<O: ByteOrder> {
    pub(crate) code: [u8; 4],
    pub(crate) len: I32<O>,
    pub(crate) old: U32<O>,
    pub(crate) sdna: U32<O>,
    pub(crate) count: I32<O>,
}

/// The block header of a 64-bit file with the legacy file header.
#[derive(FromBytes, KnownLayout, Immutable, Unaligned)]
#[repr(C)]
pub(crate) struct BlockHeader64<O: ByteOrder> {
    pub(crate) code: [u8; 4],
    pub(crate) len: I32<O>,
    pub(crate) old: U64<O>,
    pub(crate) sdna: U32<O>,
    pub(crate) count: I32<O>,
}

/// The block header of file format 1, in which `len` and `sdna` have changed places.
#[derive(FromBytes, KnownLayout, Immutable, Unaligned)]
#[repr(C)]
pub(crate) struct LargeBlockHeader {
    pub(crate) code: [u8; 4],
    pub(crate) sdna: U32<LE>,
    pub(crate) old: U64<LE>,
    pub(crate) len: I64<LE>,
    pub(crate) count: I64<LE>,
}

const _: () = assert!(size_of::<BlockHeader32<LE>>() == 20);
const _: () = assert!(size_of::<BlockHeader64<LE>>() == 24);
const _: () = assert!(size_of::<LargeBlockHeader>() == 32);
