//! Searching one file for signs that a candidate is in use.

use std::path::{Path, PathBuf};

use aho_corasick::BuildError;
use b3dump_io::Folders;
use encoding_rs::Encoding;
use foldhash::{HashMap, HashSet};

use super::caveats::Gaps;
use super::names::{Candidate, Names};
use super::reading::{self, Text};
use super::spelling::{code_pages_for, folded, unescaped};
use super::templates::{self, Template};

/// The patterns in these say how to treat files, and load none.
const FILES_OF_FILTERS: [&str; 5] = [
    ".gitattributes",
    ".gitignore",
    ".hgignore",
    ".editorconfig",
    "b3dump.toml",
];
const SHORTEST_IN_BINARY: usize = 5;
/// Text may be escaped twice, as a URL in JSON or XML is.
const MOST_ESCAPINGS: usize = 2;

/// What the files that were searched add up to.
#[derive(Default)]
pub(super) struct Evidence {
    /// The indices of the candidates that may be in use.
    pub(super) kept: HashSet<usize>,
    /// Each with the files that have it.
    pub(super) templates: HashMap<Template, Vec<PathBuf>>,
    /// The [`words`] of the candidates' names that stand in some string without spaces.
    pub(super) quoted_words: HashSet<String>,
    pub(super) gaps: Gaps,
}

impl Evidence {
    pub(super) fn merge(mut self, other: Self) -> Self {
        self.kept.extend(other.kept);
        for (template, files) in other.templates {
            self.templates.entry(template).or_default().extend(files);
        }
        self.quoted_words.extend(other.quoted_words);
        self.gaps.extend(other.gaps);
        self
    }

    fn add_templates(&mut self, templates: Vec<Template>, file: &Path) {
        for template in templates {
            let files = self.templates.entry(template).or_default();
            if files.last().is_none_or(|last| last != file) {
                files.push(file.to_owned());
            }
        }
    }
}

/// The runs of letters in `text`.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
}

/// What is looked for in each file.
pub(super) struct Search<'run> {
    folders: &'run Folders,
    candidates: &'run [Candidate],
    names: Names,
    code_pages: Vec<&'static Encoding>,
    extensions: HashSet<&'run str>,
    words: HashSet<&'run str>,
}

impl<'run> Search<'run> {
    pub(super) fn new(
        folders: &'run Folders,
        candidates: &'run [Candidate],
    ) -> Result<Self, BuildError> {
        let stems = candidates.iter().map(|candidate| candidate.stem.as_str());
        Ok(Self {
            folders,
            candidates,
            names: Names::new(candidates)?,
            code_pages: code_pages_for(stems.clone()),
            extensions: candidates.iter().map(|file| &*file.extension).collect(),
            words: stems.flat_map(words).collect(),
        })
    }

    /// Adds what `file` says, or its members if it is an archive.
    pub(super) fn read(&self, file: &Path, evidence: &mut Evidence) {
        reading::for_each_text(self.folders, file, &mut |path, text| match text {
            Ok(text) => self.search_each_spelling(path, &text, evidence),
            Err(gap) => _ = evidence.gaps.insert((gap, path.to_owned())),
        });
    }

    fn search_each_spelling(&self, file: &Path, text: &Text<'_>, evidence: &mut Evidence) {
        let mut search = |bytes: &[u8]| {
            let utf8 = String::from_utf8_lossy(bytes);
            self.search(file, &folded(&utf8), text.is_binary, evidence);
            if utf8.as_bytes() == bytes {
                return;
            }
            // A few names are too little to tell a code page by, so each is tried.
            for page in &self.code_pages {
                let (decoded, _) = page.decode_without_bom_handling(bytes);
                self.search(file, &folded(&decoded), text.is_binary, evidence);
            }
        };
        search(&text.bytes);
        let plainer = std::iter::successors(unescaped(&text.bytes), |bytes| unescaped(bytes));
        for bytes in plainer.take(MOST_ESCAPINGS) {
            search(&bytes);
        }
    }

    fn search(&self, file: &Path, text: &str, is_binary: bool, evidence: &mut Evidence) {
        let absolute = self.folders.absolute(file);
        for index in self.names.mentioned_in(text, is_binary) {
            if self
                .candidates
                .get(index)
                .is_some_and(|named| named.absolute != absolute)
            {
                evidence.kept.insert(index);
            }
        }
        if FILES_OF_FILTERS.iter().any(|name| file.ends_with(name)) {
            return;
        }
        let unquoted = templates::unquoted(text, |extension| self.extensions.contains(extension));
        evidence.add_templates(unquoted, file);
        templates::for_each_quoted(text, |quoted| {
            // In a binary file, quotes come by chance.
            if is_binary && !(quoted.inside.is_ascii() && quoted.inside.len() >= SHORTEST_IN_BINARY)
            {
                return;
            }
            evidence.add_templates(quoted.templates(), file);
            // Sentences have every common word, and names are not built from them.
            if quoted.inside.contains(' ') {
                return;
            }
            for word in words(quoted.inside) {
                if self.words.contains(word) && !evidence.quoted_words.contains(word) {
                    evidence.quoted_words.insert(word.to_owned());
                }
            }
        });
    }
}
