//! Finding a command by its name, or by a misspelling of it.

use b3dump_core::spelling;

use super::definition::Definition;
use super::table::COMMANDS;
use crate::dialect::Dialect;

/// No more letters of an unknown name are compared. Every command's name is shorter.
const MOST_LETTERS: usize = 32;
/// A shorter name must have no slip at all.
const SHORTEST_WITH_SLIP: usize = 4;
/// A name may have one slip, and one more for each run of this many letters.
const LETTERS_PER_SLIP: usize = 8;

/// The command that a name stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    pub(crate) definition: &'static Definition,
    /// Whether the name is the other dialect's.
    pub(crate) is_foreign: bool,
}

/// The names of Vertex, Coordinates, Face and Face2.
#[inline(always)]
pub(crate) fn most_frequent(dialect: Dialect) -> [&'static str; 4] {
    match dialect {
        Dialect::B3d => ["Vertex", "Coordinates", "Face", "Face2"],
        Dialect::Csv => ["AddVertex", "SetTextureCoordinates", "AddFace", "AddFace2"],
    }
}

/// The names of Transparent and EmissiveColor, which many objects have in every section.
#[inline(always)]
pub(crate) fn frequent_colors(dialect: Dialect) -> [&'static str; 2] {
    match dialect {
        Dialect::B3d => ["Transparent", "EmissiveColor"],
        Dialect::Csv => ["SetDecalTransparentColor", "SetEmissiveColor"],
    }
}

/// Looks `name` up as openBVE does: in any letter case, with or without brackets, in both dialects.
pub(crate) fn find(name: &[u8], dialect: Dialect) -> Option<Found> {
    let name = unbracketed(name);
    if let Some(definition) = named(name, dialect) {
        return Some(Found {
            definition,
            is_foreign: false,
        });
    }
    let definition = named(name, dialect.other())?;
    Some(Found {
        definition,
        is_foreign: true,
    })
}

/// The command that `dialect` itself calls `name`.
#[inline]
fn named(name: &[u8], dialect: Dialect) -> Option<&'static Definition> {
    let initial = name.first()?.to_ascii_uppercase();
    COMMANDS.iter().find(|command| {
        let known = command.bare_name(dialect).as_bytes();
        if known.len() != name.len() || known.first() != Some(&initial) {
            return false;
        }
        // Most files use the usual letter case, and the exact comparison is the quicker one.
        known == name || known.eq_ignore_ascii_case(name)
    })
}

/// A name without the brackets that either dialect allows around it.
#[inline]
fn unbracketed(mut name: &[u8]) -> &[u8] {
    while let [b'[', rest @ ..] | [rest @ .., b']'] = name {
        name = rest;
    }
    name
}

/// The command that a misspelt or shortened `name` was probably meant to be.
pub(crate) fn nearest(name: &str, dialect: Dialect) -> Option<&'static Definition> {
    // Brackets, quotes and spaces are no slips.
    let letters = name.bytes().filter(u8::is_ascii_alphanumeric);
    let word: String = letters.take(MOST_LETTERS).map(char::from).collect();
    if let Some(command) = misspelt_as(&word) {
        return Some(command);
    }
    let names = COMMANDS.iter().map(|command| command.bare_name(dialect));
    let completed = spelling::completion(&word, names)?;
    named(completed.as_bytes(), dialect)
}

/// The command whose name, in either dialect, is the fewest slips from `word`. Of two that are
/// equally near, the more frequent one wins.
fn misspelt_as(word: &str) -> Option<&'static Definition> {
    let allowed = allowed_slips(word);
    let mut nearest = None;
    let mut fewest = usize::MAX;
    for command in &COMMANDS {
        for name in [command.b3d, command.csv] {
            if let Some(slips) = spelling::slips(word, name, allowed)
                && slips < fewest
            {
                fewest = slips;
                nearest = Some(command);
            }
        }
    }
    nearest
}

/// Fewer than `spelling::nearest` allows, because a match here is more than a hint: it makes an
/// error of a line that would otherwise be stray text.
fn allowed_slips(word: &str) -> usize {
    if word.len() < SHORTEST_WITH_SLIP {
        return 0;
    }
    1 + word.len() / LETTERS_PER_SLIP
}
