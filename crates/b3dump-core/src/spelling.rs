//! "Did you mean": finding the name that a mistyped word was meant to be.
//!
//! A slip is a letter that was added, dropped, changed or swapped with its neighbour. Letter case
//! is no slip.
//!
//! ```
//! use b3dump_core::spelling;
//!
//! let names = ["audit", "extract", "preview"];
//! assert_eq!(spelling::nearest("Adutt", names), None);
//! assert_eq!(spelling::nearest("Aduit", names), Some("audit"));
//! assert_eq!(spelling::completion("prev", names), Some("preview"));
//! ```

use crate::arrange::Arrange;

/// A word may have one slip, and one more for each run of this many letters.
const LETTERS_PER_SLIP: usize = 6;
/// A shorter word is the start of too many names to tell which one was meant.
const SHORTEST_START: usize = 4;

/// How many slips turn `word` into `name`, unless it takes more than `allowed`.
pub fn slips(word: &str, name: &str, allowed: usize) -> Option<usize> {
    // Comparing costs the product of the lengths, so the lengths go first.
    if word.chars().count().abs_diff(name.chars().count()) > allowed {
        return None;
    }
    let distance = strsim::osa_distance(&word.to_lowercase(), &name.to_lowercase());
    (distance <= allowed).then_some(distance)
}

/// The name that is the fewest slips away from `word`, if that is few for its length.
pub fn nearest<'name>(
    word: &str,
    names: impl IntoIterator<Item = &'name str>,
) -> Option<&'name str> {
    let allowed = 1 + word.len() / LETTERS_PER_SLIP;
    let mut close = Vec::new();
    for name in names {
        if let Some(distance) = slips(word, name, allowed) {
            close.push((distance, name));
        }
    }
    // A tie goes to the name that sorts first, so the order of `names` doesn't matter.
    let (_, name) = close.into_iter().min()?;
    Some(name)
}

/// All the `names`, the nearest to `word` first. One that holds the word, or is held by it, counts
/// as nearer than any that doesn't, unless that is a slip away.
pub(crate) fn by_nearness<'name>(
    word: &str,
    names: impl IntoIterator<Item = &'name str>,
) -> Vec<&'name str> {
    let word = word.to_lowercase();
    let mut names: Vec<_> = names.into_iter().collect();
    names.arrange_by_key(|name| {
        let name = name.to_lowercase();
        let distance = strsim::osa_distance(&word, &name);
        let is_part = name.contains(&word) || (name.len() > 2 && word.contains(&name));
        (distance > 1, !is_part, distance)
    });
    names
}

/// The first name that starts with `word`, in any letter case.
pub fn completion<'name>(
    word: &str,
    names: impl IntoIterator<Item = &'name str>,
) -> Option<&'name str> {
    if word.len() < SHORTEST_START {
        return None;
    }
    names.into_iter().find(|name| {
        let start = name.get(..word.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(word))
    })
}
