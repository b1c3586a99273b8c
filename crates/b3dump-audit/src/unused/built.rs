//! Which candidates the templates of a tree could produce.
//!
//! `wool_*` says enough of a name to keep all that fit it, and so does `sprites/*.png`. `*.png`
//! fits every image. It keeps those whose words are all numbers or stand in some string of the
//! tree, as for `mod .. "_" .. plant .. "_" .. stage .. ".png"`, and its file gets a caveat.

use std::collections::BTreeMap;

use aho_corasick::{AhoCorasick, BuildError};
use foldhash::HashSet;

use super::caveats::Gap;
use super::evidence::{Evidence, words};
use super::names::Candidate;
use super::templates::{HOLE, Template};

/// Fewer letters than this, with nothing else, start or end too many names by chance.
const FEWEST_LETTERS: usize = 3;

/// What a template is looked up by: a text that a candidate's path must have to fit it.
type ByClue<'all> = BTreeMap<&'all str, Vec<Rule<'all>>>;

/// A template, and what else a candidate that fits it must meet.
#[derive(Clone, Copy)]
struct Rule<'all> {
    template: &'all Template,
    condition: Condition,
}

#[derive(Clone, Copy)]
enum Condition {
    None,
    InFolder,
    WordsAreQuoted,
}

/// Adds the candidates that a template could produce to those that are kept.
pub(super) fn keep_built(
    candidates: &[Candidate],
    evidence: &mut Evidence,
) -> Result<(), BuildError> {
    let extensions: HashSet<&str> = candidates.iter().map(|file| &*file.extension).collect();
    let mut by_clue = ByClue::new();
    for (template, files) in &evidence.templates {
        let (stem, has_extension) = match template.name.rsplit_once('.') {
            Some((stem, extension)) if extensions.contains(extension) => (stem, true),
            _ => (template.name.as_str(), false),
        };
        let literals = template.name.split(HOLE);
        let mut clue = literals
            .max_by_key(|literal| literal.len())
            .unwrap_or_default();
        let mut condition = Condition::None;
        if !is_telling(stem, has_extension) {
            if !template.folder.is_empty() {
                let condition = Condition::InFolder;
                by_clue.entry(&template.folder).or_default().push(Rule {
                    template,
                    condition,
                });
            }
            condition = Condition::WordsAreQuoted;
            if has_extension {
                let gaps = files.iter().map(|file| (Gap::BuildsNames, file.clone()));
                evidence.gaps.extend(gaps);
            } else if !stem.starts_with(char::is_alphanumeric) {
                clue = "";
            }
        }
        if !clue.is_empty() {
            by_clue.entry(clue).or_default().push(Rule {
                template,
                condition,
            });
        }
    }

    let clues = AhoCorasick::new(by_clue.keys())?;
    let rules: Vec<_> = by_clue.into_values().collect();
    for (index, candidate) in candidates.iter().enumerate() {
        if evidence.kept.contains(&index) {
            continue;
        }
        let path = format!("{}/{}", candidate.folders.join("/"), candidate.name);
        let found = clues.find_overlapping_iter(&path);
        let mut likely = found
            .filter_map(|clue| rules.get(clue.pattern().as_usize()))
            .flatten();
        if likely.any(|rule| rule.produces(candidate, &evidence.quoted_words)) {
            evidence.kept.insert(index);
        }
    }
    Ok(())
}

/// Whether a template's name, without its extension, says enough to go by.
fn is_telling(stem: &str, has_extension: bool) -> bool {
    let letters = stem.chars().filter(|c| c.is_alphanumeric()).count();
    let has_separator = stem.contains(['_', '-']);
    letters >= FEWEST_LETTERS
        || (letters > 0 && (has_extension || has_separator || !stem.is_ascii()))
}

impl Rule<'_> {
    fn produces(&self, candidate: &Candidate, quoted_words: &HashSet<String>) -> bool {
        let pattern = &self.template.name;
        if !candidate.aliases().iter().any(|alias| fits(pattern, alias)) {
            return false;
        }
        match self.condition {
            Condition::None => true,
            Condition::InFolder => candidate.folders.contains(&self.template.folder),
            Condition::WordsAreQuoted => {
                words(candidate.base()).all(|word| quoted_words.contains(word))
            }
        }
    }
}

/// Whether `name` is `pattern` with something, or nothing, in each hole.
fn fits(pattern: &str, name: &str) -> bool {
    let mut literals = pattern.split(HOLE);
    let first = literals.next().unwrap_or_default();
    let last = literals.next_back().unwrap_or_default();
    let Some(mut rest) = name
        .strip_prefix(first)
        .and_then(|rest| rest.strip_suffix(last))
    else {
        return false;
    };
    for literal in literals {
        match rest.split_once(literal) {
            Some((_, after)) => rest = after,
            None => return false,
        }
    }
    true
}
