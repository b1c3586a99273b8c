//! Finding the bytes that end a cell or a line, 64 at a time: cells are too short for a search each to pay.

const BLOCK: usize = 64;
/// Multiplying eight bytes of 0 or 1 by this gathers them as the bits of the top byte.
const GATHER: u64 = 0x0102_0408_1020_4080;

/// The offsets of every `,`, `;`, `/`, CR and LF.
pub(super) struct Delimiters<'text> {
    rest: &'text [u8],
    /// Where the block after the current one starts.
    next_block: usize,
    /// A bit for each delimiter that is left in the current block.
    bits: u64,
}

impl<'text> Delimiters<'text> {
    pub(super) fn new(text: &'text [u8]) -> Self {
        Self {
            rest: text,
            next_block: 0,
            bits: 0,
        }
    }

    /// Moves on to the next block that has a delimiter. It stays out of line so that `next` can be inlined.
    #[inline(never)]
    fn refill(&mut self) -> Option<()> {
        while self.bits == 0 {
            (self.bits, self.rest) = match self.rest.split_first_chunk() {
                Some((block, rest)) => (bits_of(block), rest),
                None if self.rest.is_empty() => return None,
                None => (
                    bits_of(&std::array::from_fn(|index| {
                        self.rest.get(index).copied().unwrap_or(0)
                    })),
                    &[][..],
                ),
            };
            self.next_block += BLOCK;
        }
        Some(())
    }
}

#[inline]
fn bits_of(block: &[u8; BLOCK]) -> u64 {
    let mut flags = [0; BLOCK];
    for (flag, byte) in flags.iter_mut().zip(*block) {
        *flag = u8::from(
            (byte == b',') | (byte == b';') | (byte == b'/') | (byte == b'\r') | (byte == b'\n'),
        );
    }
    flags
        .as_chunks::<8>()
        .0
        .iter()
        .rev()
        .fold(0, |bits, eight| {
            bits << 8 | u64::from_le_bytes(*eight).wrapping_mul(GATHER) >> 56
        })
}

impl Iterator for Delimiters<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if self.bits == 0 {
            self.refill()?;
        }
        let offset = self.next_block - BLOCK + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(offset)
    }
}

#[cfg(test)]
mod tests {
    use super::Delimiters;

    #[test]
    fn every_delimiter_is_found_at_every_offset() {
        let text: Vec<u8> = (0..=255).cycle().step_by(7).take(1000).collect();
        for start in 0..70 {
            let due = (0..)
                .zip(&text[start..])
                .filter(|(_, byte)| b",;/\r\n".contains(byte))
                .map(|(offset, _)| offset);
            assert_eq!(
                Delimiters::new(&text[start..]).collect::<Vec<_>>(),
                due.collect::<Vec<_>>()
            );
        }
    }
}
