//! Finding the bytes that end a cell or a line.
//!
//! Cells are a few bytes long, so a search for each would spend its time on starting up. Instead,
//! 64 bytes are compared at once into a mask with a bit for each, and the bits are handed out.

const BLOCK: usize = u64::BITS as usize;
/// Multiplying eight bytes of 0 or 1 by this gathers them as the bits of the top byte.
const GATHER: u64 = 0x0102_0408_1020_4080;
const TOP_BYTE_SHIFT: u32 = u64::BITS - u8::BITS;

/// The offsets of every `,`, `;`, `/`, CR and LF.
pub(super) struct Delimiters<'text> {
    rest: &'text [u8],
    /// Where the block after the current one starts.
    next_block: usize,
    /// A bit for each delimiter that is left in the current block.
    bits: u64,
}

impl<'text> Delimiters<'text> {
    /// Those of `text` from the offset `start` on.
    pub(super) fn new(text: &'text [u8], start: usize) -> Self {
        Self {
            rest: text.get(start..).unwrap_or_default(),
            next_block: start,
            bits: 0,
        }
    }

    /// Moves on to the next block that has a delimiter. It stays out of line so that `next` can be
    /// inlined.
    #[inline(never)]
    fn refill(&mut self) -> Option<()> {
        while self.bits == 0 {
            if let Some((block, rest)) = self.rest.split_first_chunk() {
                self.bits = bits_of(block);
                self.rest = rest;
            } else if self.rest.is_empty() {
                return None;
            } else {
                self.bits = bits_of(&padded(self.rest));
                self.rest = &[];
            }
            self.next_block += BLOCK;
        }
        Some(())
    }
}

/// The last bytes of a text, filled up to a block with zeros.
#[inline]
fn padded(rest: &[u8]) -> [u8; BLOCK] {
    std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
}

/// A bit for each delimiter, with the first byte's as the lowest.
#[inline]
fn bits_of(block: &[u8; BLOCK]) -> u64 {
    // With `|` and not `||`, the loop has no branch and compiles to vector instructions.
    let mut flags = [0; BLOCK];
    for (flag, byte) in flags.iter_mut().zip(*block) {
        *flag = u8::from(
            (byte == b',') | (byte == b';') | (byte == b'/') | (byte == b'\r') | (byte == b'\n'),
        );
    }
    let (groups, _) = flags.as_chunks();
    let mut bits = 0;
    for group in groups.iter().rev() {
        let gathered = u64::from_le_bytes(*group).wrapping_mul(GATHER) >> TOP_BYTE_SHIFT;
        bits = (bits << u8::BITS) | gathered;
    }
    bits
}

impl Iterator for Delimiters<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if self.bits == 0 {
            self.refill()?;
        }
        let offset = self.next_block - BLOCK + self.bits.trailing_zeros() as usize;
        // This clears the lowest bit that is set.
        self.bits &= self.bits - 1;
        Some(offset)
    }
}

#[cfg(test)]
mod tests {
    use super::Delimiters;

    #[test]
    fn every_delimiter_is_found_at_every_offset() {
        let all_bytes: Vec<u8> = (0..=255).cycle().step_by(7).take(1000).collect();
        for start in 0..70 {
            let text = &all_bytes;
            let expected: Vec<usize> = (start..text.len())
                .filter(|offset| b",;/\r\n".contains(&text[*offset]))
                .collect();
            let found: Vec<usize> = Delimiters::new(text, start).collect();
            assert_eq!(found, expected);
        }
    }
}
