//! Vertex groups: their weights, and which is the other side of which.

use foldhash::HashMap;

use crate::scene::polygons::Polygons;

/// What stands between a name and the letter for its side.
const SEPARATORS: [char; 4] = ['.', ' ', '-', '_'];
const SIDE_LETTERS: [(char, char); 4] = [('l', 'r'), ('r', 'l'), ('L', 'R'), ('R', 'L')];
/// Each word, and its opposite in lower case, in capitals and capitalised.
const SIDE_WORDS: [(&str, [&str; 3]); 2] = [
    ("right", ["left", "LEFT", "Left"]),
    ("left", ["right", "RIGHT", "Right"]),
];
/// Blender flips no shorter name, and no word in a name that is shorter than the second.
const SHORTEST_NAME: usize = 3;
const SHORTEST_WITH_WORD: usize = 6;

pub(super) fn number_of(mesh: &Polygons, name: &str) -> Option<u32> {
    if name.is_empty() {
        return None;
    }
    let place = mesh.group_names.iter().position(|other| other == name)?;
    Some(place as u32)
}

/// The number of each group, by its name.
pub(super) fn numbers_by_name(mesh: &Polygons) -> HashMap<&str, u32> {
    let mut numbers = HashMap::default();
    for (number, name) in (0..).zip(&mesh.group_names) {
        numbers.entry(name.as_str()).or_insert(number);
    }
    numbers
}

/// Each vertex's weight in a group. Without the group, or any weights, a modifier ignores it.
pub(super) fn weights_in(mesh: &Polygons, name: &str) -> Option<Vec<f32>> {
    let group = number_of(mesh, name)?;
    let mut all = Vec::new();
    for weights in &mesh.vertex_weights {
        let found = weights.iter().find(|weight| weight.group == group);
        all.push(found.map_or(0.0, |weight| weight.weight));
    }
    (!all.is_empty()).then_some(all)
}

/// For each group, the one on the other side, if there is one.
pub(super) fn opposites(mesh: &Polygons) -> Vec<Option<u32>> {
    let numbers = numbers_by_name(mesh);
    let opposite = |name: &String| numbers.get(other_side(name)?.as_str()).copied();
    mesh.group_names.iter().map(opposite).collect()
}

/// `Hand.R.001` for `Hand.L.001`, and so on.
pub(super) fn other_side(name: &str) -> Option<String> {
    if name.len() < SHORTEST_NAME {
        return None;
    }
    let is_digit = |letter: char| letter.is_ascii_digit();
    let stem = match name.rsplit_once('.') {
        Some((stem, number)) if number.starts_with(is_digit) && number.ends_with(is_digit) => stem,
        _ => name,
    };
    let flipped = with_other_letter(stem).or_else(|| with_other_word(stem))?;
    Some(flipped + name.strip_prefix(stem)?)
}

fn with_other_letter(stem: &str) -> Option<String> {
    for (letter, other) in SIDE_LETTERS {
        if let Some(before) = stem.strip_suffix(letter)
            && before.ends_with(SEPARATORS)
        {
            return Some(format!("{before}{other}"));
        }
    }
    for (letter, other) in SIDE_LETTERS {
        if let Some(after) = stem.strip_prefix(letter)
            && after.starts_with(SEPARATORS)
        {
            return Some(format!("{other}{after}"));
        }
    }
    None
}

fn with_other_word(stem: &str) -> Option<String> {
    if stem.len() < SHORTEST_WITH_WORD {
        return None;
    }
    let lowered = stem.to_ascii_lowercase();
    for (word, [lower, capitals, capitalised]) in SIDE_WORDS {
        let Some(start) = lowered.find(word) else {
            continue;
        };
        let (before, rest) = stem.split_at_checked(start)?;
        let (written, after) = rest.split_at_checked(word.len())?;
        if !before.is_empty() && !after.is_empty() {
            continue;
        }
        let other = match written.as_bytes() {
            [first, ..] if first.is_ascii_lowercase() => lower,
            [_, second, ..] if second.is_ascii_uppercase() => capitals,
            _ => capitalised,
        };
        return Some(format!("{before}{other}{after}"));
    }
    None
}

#[cfg(test)]
mod tests {
    use super::other_side;

    #[test]
    fn a_side_is_a_letter_or_a_word_at_either_end() {
        for (name, other) in [
            ("Hand.L.001", "Hand.R.001"),
            ("r_foot", "l_foot"),
            ("LeftArm", "RightArm"),
            ("eyeRIGHT", "eyeLEFT"),
        ] {
            assert_eq!(other_side(name).as_deref(), Some(other));
        }
        for name in [".L", "Tail", "a left b", "Left"] {
            assert_eq!(other_side(name), None);
        }
    }
}
