//! Reading numbers in a byte order that only the file header tells.

/// A byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Endian {
    /// The least significant byte comes first.
    Little,
    /// The most significant byte comes first, as on PowerPC Macs.
    Big,
}

const WIDEST: usize = size_of::<u64>();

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
        if self == Self::Big {
            return bytes.iter().take(WIDEST).fold(0, shift_in);
        }
        // Nearly every number is a pointer, an `int` or a `short`, and each of those is one load.
        if let Some(pointer) = bytes.first_chunk() {
            u64::from_le_bytes(*pointer)
        } else if let Ok(int) = bytes.try_into() {
            u32::from_le_bytes(int).into()
        } else if let Ok(short) = bytes.try_into() {
            u16::from_le_bytes(short).into()
        } else {
            bytes.iter().rev().fold(0, shift_in)
        }
    }

    /// Up to eight bytes as a number in two's complement.
    #[inline]
    pub(crate) fn signed(self, bytes: &[u8]) -> i64 {
        // Shifting the sign bit to the top and back copies it into the spare bits.
        let spare_bits = 8 * (WIDEST - bytes.len().clamp(1, WIDEST));
        (self.unsigned(bytes) << spare_bits).cast_signed() >> spare_bits
    }

    /// `number` as it is stored in `width` bytes.
    pub(crate) fn bytes(self, number: u64, width: usize) -> Vec<u8> {
        let mut bytes = number.to_le_bytes().to_vec();
        bytes.resize(width, 0);
        if self == Self::Big {
            bytes.reverse();
        }
        bytes
    }

    /// Four bytes as a `float`.
    #[inline]
    pub(crate) fn float(self, bytes: &[u8]) -> f32 {
        f32::from_bits(self.unsigned(bytes) as u32)
    }
}

#[inline]
fn shift_in(number: u64, byte: &u8) -> u64 {
    number << 8 | u64::from(*byte)
}
