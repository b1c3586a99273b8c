//! A keyword of a shader with the values that the engine gave it.

use super::words::Word;
use crate::engines::keywords::Takes;

#[derive(Debug)]
pub(super) struct Statement<'data> {
    /// The stage that it is in, counted from 1.
    pub(super) stage: Option<usize>,
    pub(super) keyword: Word<'data>,
    pub(super) takes: Takes,
    pub(super) values: Vec<Word<'data>>,
}

impl Statement<'_> {
    /// Whether the value at `index` is one of `words`, in any letter case.
    pub(super) fn has(&self, index: usize, words: &[&str]) -> bool {
        let value = self.values.get(index);
        value.is_some_and(|value| value.is_any(words))
    }

    /// The first `N` values that are numbers, if there are so many.
    pub(super) fn numbers<const N: usize>(&self) -> Option<[f32; N]> {
        let mut found = self.values.iter().filter_map(Word::number);
        let mut numbers = [0.0; N];
        for number in &mut numbers {
            *number = found.next().filter(|found| found.is_finite())?;
        }
        Some(numbers)
    }
}
