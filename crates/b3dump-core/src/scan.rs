//! Checks over whole arrays, written so that they vectorise.
//!
//! Each says only whether anything is wrong. The slow search for what and where runs after a
//! failure.

use multiversion::multiversion;
use zerocopy::{Immutable, IntoBytes};

use crate::parallel::{self, PART_SIZE, SMALLEST_TO_SPLIT};
use crate::reader::records;
use crate::record::scalar::{U16, U32};

/// The bits of a 32-bit float that are all set in NaN and infinity, and in nothing else.
const EXPONENT: u32 = 0x7F80_0000;

/// Whether `floats`, which holds nothing but 32-bit floats, has no NaN and no infinity.
#[inline]
pub fn all_finite<T: IntoBytes + Immutable + ?Sized>(floats: &T) -> bool {
    largest_word(floats.as_bytes(), EXPONENT) != EXPONENT
}

/// The largest of some 32-bit indices, or 0. A negative one counts as huge.
#[inline]
pub fn largest_index<T: IntoBytes + Immutable + ?Sized>(indices: &T) -> u32 {
    largest_word(indices.as_bytes(), u32::MAX)
}

/// The largest of some 16-bit indices, or 0.
#[multiversion(targets("x86_64+avx2"))]
pub fn largest_short_index(indices: &[U16]) -> u16 {
    indices
        .iter()
        .fold(0, |largest, index| largest.max(index.get()))
}

/// Whether none of some 32-bit indices is smaller than the one before it.
#[inline]
pub fn is_ascending<T: IntoBytes + Immutable + ?Sized>(indices: &T) -> bool {
    !has_descent(records(indices.as_bytes()))
}

#[multiversion(targets("x86_64+avx2"))]
fn has_descent(words: &[U32]) -> bool {
    let following = words.get(1..).unwrap_or_default();
    let pairs = words.iter().zip(following);
    pairs.fold(false, |found, (word, next)| {
        found | (next.get() < word.get())
    })
}

/// The largest of the 32-bit words in `bytes`, of which only the bits of `mask` count.
#[inline]
fn largest_word(bytes: &[u8], mask: u32) -> u32 {
    if bytes.len() < SMALLEST_TO_SPLIT {
        return largest_masked(records(bytes), mask);
    }
    let parts = bytes.chunks(PART_SIZE);
    let largest_of_each = parallel::map(parts, |part| largest_masked(records(part), mask));
    largest_of_each.into_iter().fold(0, u32::max)
}

#[multiversion(targets("x86_64+avx2"))]
fn largest_masked(words: &[U32], mask: u32) -> u32 {
    // Stopping at the first bad word would add a branch, and keep this from vectorising.
    words
        .iter()
        .fold(0, |largest, word| largest.max(word.get() & mask))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::scalar::{F32, I32};

    #[test]
    fn one_bad_value_is_seen_at_every_position() {
        for position in 0..100 {
            let mut floats = [F32::new(f32::MAX); 100];
            assert!(all_finite(&floats));
            floats[position].set(if position % 2 == 0 {
                f32::NAN
            } else {
                f32::NEG_INFINITY
            });
            assert!(!all_finite(&floats));

            let mut indices = [I32::new(7); 100];
            indices[position].set(-1);
            assert_eq!(largest_index(&indices), u32::MAX);
        }
    }

    #[test]
    fn one_step_down_is_seen_at_every_position() {
        for position in 1..100 {
            let mut indices = [I32::new(7); 100];
            assert!(is_ascending(&indices));
            indices[position].set(6);
            assert!(!is_ascending(&indices));
        }
    }

    #[test]
    fn every_part_of_a_huge_array_is_looked_at() {
        // Two whole parts, and a third of one index.
        let per_part = PART_SIZE / size_of::<I32>();
        let mut indices = vec![I32::new(7); 2 * per_part + 1];
        let mut largest = 7;
        for part in 0..3 {
            largest += 1;
            indices[part * per_part].set(largest);
            assert_eq!(largest_index(&indices[..]), largest as u32);
        }
    }
}
