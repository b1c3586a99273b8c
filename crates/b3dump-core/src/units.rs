//! Numbers and text as people read them.

use std::fmt::{self, Display};

/// `1234567` as `1,234,567`.
pub fn grouped(number: usize) -> String {
    let digits = number.to_string();
    let mut text = String::with_capacity(digits.len() + 6);
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A count with its noun: `1 mesh`, `2,000 vertices`. `plural` may end in `s`, `hes`, `ies` or `ices`.
pub fn counted(count: usize, plural: &str) -> impl Display {
    const ENDINGS: [(&str, &str); 6] = [
        ("ices", "ex"),
        ("exes", "ex"),
        ("shes", "sh"),
        ("ches", "ch"),
        ("ies", "y"),
        ("s", ""),
    ];
    fmt::from_fn(move |f| {
        let singular = ENDINGS
            .iter()
            .find_map(|(many, one)| Some((plural.strip_suffix(many)?, one)));
        match singular {
            Some((stem, ending)) if count == 1 => write!(f, "1 {stem}{ending}"),
            _ => write!(f, "{} {plural}", grouped(count)),
        }
    })
}

/// A size in decimal units: `512 B`, `499.7 kB`, `1.2 GB`.
pub fn size(bytes: usize) -> String {
    let mut amount = bytes as f64;
    let mut unit = None;
    for larger in ["kB", "MB", "GB", "TB"] {
        if amount < 999.95 {
            break;
        }
        amount /= 1000.0;
        unit = Some(larger);
    }
    unit.map_or_else(
        || format!("{bytes} B"),
        |unit| format!("{amount:.1} {unit}"),
    )
}

/// `part` as a percentage of `whole`.
pub fn share(part: usize, whole: usize) -> String {
    format!("{:.1}%", part as f64 * 100.0 / whole.max(1) as f64)
}

/// At most `most` characters of `text`, with `…` if there was more.
pub fn shortened(text: &str, most: usize) -> impl Display {
    let kept = text
        .char_indices()
        .nth(most)
        .and_then(|(cut, _)| text.get(..cut));
    fmt::from_fn(move |f| match kept {
        Some(kept) => write!(f, "{kept}…"),
        None => f.write_str(text),
    })
}

/// Whether a terminal would act on `character`, or reorder or hide text for it, instead of showing it.
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_people_write_them() {
        assert_eq!(
            [grouped(999), grouped(1000), grouped(1_234_567)],
            ["999", "1,000", "1,234,567"]
        );
        assert_eq!(
            [size(999), size(499_684), size(999_990)],
            ["999 B", "499.7 kB", "1.0 MB"]
        );
        let one = |noun| counted(1, noun).to_string();
        assert_eq!(
            ["vertices", "meshes", "entities", "faces"].map(one),
            ["1 vertex", "1 mesh", "1 entity", "1 face"]
        );
        assert_eq!(shortened("Würfel", 2).to_string(), "Wü…");
    }
}
