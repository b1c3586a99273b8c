//! A number that is equal for two shaders that draw the same.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::FixedState;

use super::words::Word;

const IMAGE_EXTENSIONS: [&[u8]; 3] = [b".tga", b".jpg", b".png"];

#[derive(Clone, Debug, Default)]
pub(super) struct Fingerprint {
    ordered: u64,
    unordered: u64,
    /// Kept between words only for its memory.
    lower_case: Vec<u8>,
}

impl Fingerprint {
    pub(super) fn value(&self) -> u64 {
        self.ordered ^ self.unordered
    }

    pub(super) fn add(&mut self, word: &Word<'_>) {
        self.ordered = self.hash(self.ordered, word);
    }

    /// Adds a word whose place among the others makes no difference.
    pub(super) fn add_unordered(&mut self, word: &Word<'_>) {
        let hash = self.hash(0, word);
        self.unordered = self.unordered.wrapping_add(hash);
    }

    fn hash(&mut self, before: u64, word: &Word<'_>) -> u64 {
        let mut hasher = FixedState::default().build_hasher();
        hasher.write_u64(before);
        if let Some(number) = word.number() {
            hasher.write_u32(number.to_bits());
        } else {
            self.lower_case.clear();
            self.lower_case.extend_from_slice(&word.bytes);
            self.lower_case.make_ascii_lowercase();
            // The engine tries the other extensions too.
            let mut stem = self.lower_case.as_slice();
            for extension in IMAGE_EXTENSIONS {
                stem = stem.strip_suffix(extension).unwrap_or(stem);
            }
            hasher.write(stem);
        }
        hasher.finish()
    }
}
