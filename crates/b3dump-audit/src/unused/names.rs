//! The names that a candidate goes by, and finding them in a text.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use aho_corasick::{AhoCorasick, BuildError};
use b3dump_io::Folders;
use foldhash::HashSet;

use super::spelling::folded;

/// What engines add to the name that they are given: for the sides of a sky, for the maps that go
/// with a texture, and for sharper screens.
const ADDED_ENDINGS: &[&str] = &[
    "_rt", "_lf", "_ft", "_bk", "_up", "_dn", "_px", "_nx", "_py", "_ny", "_pz", "_nz", "_n",
    "_nh", "_s", "_norm", "_normal", "_bump", "_gloss", "_glow", "_luma", "_reflect", "_pants",
    "_shirt", "_alpha", "@2x", "@3x",
];

/// A file that may be unused. All but its paths are [`folded`].
pub(super) struct Candidate {
    pub(super) path: PathBuf,
    pub(super) absolute: PathBuf,
    pub(super) name: String,
    /// The name without its extension.
    pub(super) stem: String,
    pub(super) extension: String,
    /// The names of the folders that it is in, from its own up to the top of the tree.
    pub(super) folders: Vec<String>,
}

impl Candidate {
    /// `None` if its name isn't UTF-8.
    pub(super) fn new(folders: &Folders, path: PathBuf, top: &Path) -> Option<Self> {
        let absolute = folders.absolute(&path);
        let name = folded(path.file_name()?.to_str()?);
        let (stem, extension) = match name.rsplit_once('.') {
            Some((stem, extension)) if !stem.is_empty() => (stem, extension),
            _ => (name.as_str(), ""),
        };
        let above = absolute.ancestors().skip(1);
        let within =
            above.take_while(|folder| folder.starts_with(top) || !absolute.starts_with(top));
        let names = within.filter_map(Path::file_name);
        Some(Self {
            folders: names.map(|name| folded(&name.to_string_lossy())).collect(),
            stem: stem.to_owned(),
            extension: extension.to_owned(),
            name,
            path,
            absolute,
        })
    }

    /// The stem without what a program adds to it: Luanti plays `step.1.ogg` as `step`.
    pub(super) fn base(&self) -> &str {
        let base = match self.stem.rsplit_once('.') {
            Some((base, variant)) if is_number(variant) => Some(base),
            _ => ADDED_ENDINGS
                .iter()
                .find_map(|ending| self.stem.strip_suffix(ending)),
        };
        base.filter(|base| !base.is_empty()).unwrap_or(&self.stem)
    }

    /// All that it may be called in a text.
    pub(super) fn aliases(&self) -> [&str; 3] {
        [&self.name, &self.stem, self.base()]
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Finds the names of all the candidates in one pass.
pub(super) struct Names {
    automaton: AhoCorasick,
    /// In the order of the automaton's patterns.
    aliases: Vec<Alias>,
}

#[derive(Default)]
struct Alias {
    /// The indices of the candidates that go by it.
    owners: Vec<usize>,
    has_extension: bool,
}

impl Names {
    pub(super) fn new(candidates: &[Candidate]) -> Result<Self, BuildError> {
        let mut by_text: BTreeMap<String, Alias> = BTreeMap::new();
        for (index, candidate) in candidates.iter().enumerate() {
            for text in candidate.aliases() {
                let has_extension = text == candidate.name;
                // A form in a URL has `+` for a space.
                for spelling in [text.to_owned(), text.replace(' ', "+")] {
                    let alias = by_text.entry(spelling).or_default();
                    alias.has_extension |= has_extension;
                    if alias.owners.last() != Some(&index) {
                        alias.owners.push(index);
                    }
                }
            }
        }
        Ok(Self {
            automaton: AhoCorasick::new(by_text.keys())?,
            aliases: by_text.into_values().collect(),
        })
    }

    /// The indices of the candidates that a [`folded`] text mentions.
    pub(super) fn mentioned_in(&self, text: &str, is_binary: bool) -> Vec<usize> {
        let mut seen = HashSet::default();
        let mut mentioned = Vec::new();
        for found in self.automaton.find_overlapping_iter(text) {
            let Some(alias) = self.aliases.get(found.pattern().as_usize()) else {
                continue;
            };
            let before = text.as_bytes().get(..found.start()).unwrap_or_default();
            let after = text.as_bytes().get(found.end()..).unwrap_or_default();
            // In a binary file, the byte before a name is often its length, and may be a letter.
            let starts_word = (is_binary && alias.has_extension) || is_edge(before.iter().rev());
            let ends_word = alias.has_extension || is_edge(after.iter());
            if starts_word && ends_word && seen.insert(found.pattern()) {
                mentioned.extend(&alias.owners);
            }
        }
        mentioned
    }
}

/// Whether a word ends where the `outside` bytes begin. `_` only joins it to another word.
fn is_edge<'text>(outside: impl Iterator<Item = &'text u8>) -> bool {
    const MOST_UNDERSCORES: usize = 4;
    let next = outside.take(MOST_UNDERSCORES).find(|byte| **byte != b'_');
    !next.is_some_and(u8::is_ascii_alphanumeric)
}
