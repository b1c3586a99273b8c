//! Numbers and text as people read them.

use std::fmt::{self, Display};

const DIGITS_PER_GROUP: usize = 3;
/// The endings of plurals, each with that of its singular. The first one that fits counts.
const ENDINGS: [(&str, &str); 6] = [
    ("ices", "ex"),
    ("exes", "ex"),
    ("shes", "sh"),
    ("ches", "ch"),
    ("ies", "y"),
    ("s", ""),
];
/// Each unit of size is this many of the one before.
const UNIT_STEP: f64 = 1000.0;
/// From here on, an amount with one decimal would be printed as 1000.0.
const ROUNDS_TO_NEXT_UNIT: f64 = 999.95;

/// `1234567` as `1,234,567`.
pub fn grouped(number: usize) -> String {
    let digits = number.to_string();
    let mut text = String::with_capacity(digits.len() + digits.len() / DIGITS_PER_GROUP);
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(DIGITS_PER_GROUP) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A count with its noun: `1 mesh`, `2,000 vertices`. `plural` may end in `s`, `hes`, `ies` or
/// `ices`.
pub fn counted(count: usize, plural: &str) -> impl Display {
    fmt::from_fn(move |f| {
        if count == 1 {
            for (plural_ending, singular_ending) in ENDINGS {
                if let Some(stem) = plural.strip_suffix(plural_ending) {
                    return write!(f, "1 {stem}{singular_ending}");
                }
            }
        }
        write!(f, "{} {plural}", grouped(count))
    })
}

/// A size in decimal units: `512 B`, `499.7 kB`, `1.2 GB`.
pub fn size(bytes: usize) -> String {
    let mut amount = bytes as f64;
    let mut unit = None;
    for larger in ["kB", "MB", "GB", "TB"] {
        if amount < ROUNDS_TO_NEXT_UNIT {
            break;
        }
        amount /= UNIT_STEP;
        unit = Some(larger);
    }
    match unit {
        Some(unit) => format!("{amount:.1} {unit}"),
        None => format!("{bytes} B"),
    }
}

/// `part` as a percentage of `whole`.
pub fn share(part: usize, whole: usize) -> String {
    format!("{:.1}%", part as f64 * 100.0 / whole.max(1) as f64)
}

/// At most `most` characters of `text`, with `…` if there was more.
pub fn shortened(text: &str, most: usize) -> impl Display {
    let mut kept = None;
    // No text has more characters than bytes, so a short one needs no counting.
    if text.len() > most
        && let Some((cut, _)) = text.char_indices().nth(most)
    {
        kept = text.get(..cut);
    }
    fmt::from_fn(move |f| match kept {
        Some(kept) => write!(f, "{kept}…"),
        None => f.write_str(text),
    })
}

/// Whether a terminal would act on `character`, or reorder or hide text for it, instead of showing
/// it.
pub fn is_unprintable(character: char) -> bool {
    match character {
        // Marks of writing direction.
        '\u{61C}' | '\u{200E}' | '\u{200F}' => true,
        // Embeddings, overrides and isolates, which turn a run of text round.
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => true,
        // The separators of lines and of paragraphs.
        '\u{2028}' | '\u{2029}' => true,
        // Spaces of no width.
        '\u{200B}' | '\u{FEFF}' => true,
        _ => character.is_control(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_grouped_in_threes() {
        assert_eq!(grouped(999), "999");
        assert_eq!(grouped(1000), "1,000");
        assert_eq!(grouped(1_234_567), "1,234,567");
    }

    #[test]
    fn a_size_never_rounds_to_a_thousand_of_its_unit() {
        assert_eq!(size(999), "999 B");
        assert_eq!(size(499_684), "499.7 kB");
        assert_eq!(size(999_990), "1.0 MB");
    }

    #[test]
    fn a_count_of_one_gets_the_singular() {
        assert_eq!(counted(1, "vertices").to_string(), "1 vertex");
        assert_eq!(counted(1, "meshes").to_string(), "1 mesh");
        assert_eq!(counted(1, "entities").to_string(), "1 entity");
        assert_eq!(counted(1, "faces").to_string(), "1 face");
    }

    #[test]
    fn text_is_shortened_by_characters() {
        assert_eq!(shortened("Würfel", 2).to_string(), "Wü…");
    }
}
