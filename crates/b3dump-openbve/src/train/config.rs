//! The `[Section]` and `key = value` syntax of `.cfg` and `.animated` files.

use std::collections::BTreeMap;

use super::target::Target;
use crate::references::Collector;

/// Where in some sections paths stand.
pub(super) struct Paths {
    /// The sections, in lower case, without spaces or a number.
    pub(super) sections: &'static [&'static str],
    pub(super) place: Place,
    pub(super) target: Target,
}

/// The lines of a section that hold paths. Keys are in lower case, without spaces.
pub(super) enum Place {
    /// Each of these keys has one path.
    Keys(&'static [&'static str]),
    /// Each has a list, parted by commas.
    Lists(&'static [&'static str]),
    /// Each has a path, and perhaps arguments after a `?`.
    Calls(&'static [&'static str]),
    /// Every key that is a number has one path.
    Numbers,
    /// Every line without a key is a path.
    Lines,
}

/// The lines under one header.
#[derive(Default)]
struct Section<'text> {
    name: String,
    keyed: BTreeMap<String, &'text str>,
    numbered: BTreeMap<u32, &'text str>,
    bare: Vec<&'text str>,
}

/// The lines that say something, without comments and the space around them.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\r', '\n'])
        .map(|line| line.split(';').next().unwrap_or(line).trim())
        .filter(|line| !line.is_empty())
}

/// The name of the section that `line` starts, as [`Paths::sections`] has it.
pub(super) fn header(line: &str) -> Option<String> {
    let inner = line.strip_prefix('[')?.strip_suffix(']')?;
    let name = folded(inner.trim_matches(['[', ']']));
    let unnumbered = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    Some(unnumbered.to_owned())
}

fn folded(name: &str) -> String {
    name.trim().replace(' ', "").to_ascii_lowercase()
}

/// Adds the paths that `table` says `text` has.
pub(super) fn collect(text: &str, table: &[Paths], collector: &mut Collector<'_>) {
    let mut section = Section::default();
    for line in lines(text) {
        if let Some(name) = header(line) {
            section.collect(table, collector);
            section = Section {
                name,
                ..Section::default()
            };
        } else {
            section.push(line);
        }
    }
    section.collect(table, collector);
}

impl<'text> Section<'text> {
    fn push(&mut self, line: &'text str) {
        let Some((key, value)) = line.split_once('=') else {
            self.bare.push(line);
            return;
        };
        // Of a repeated number openBVE keeps the last value, and of a repeated key the first.
        if let Ok(number) = key.trim().parse() {
            self.numbered.insert(number, value.trim());
        } else {
            self.keyed.entry(folded(key)).or_insert(value.trim());
        }
    }

    fn collect(&self, table: &[Paths], collector: &mut Collector<'_>) {
        for row in table {
            if row.sections.contains(&self.name.as_str()) {
                for path in self.paths(&row.place) {
                    collector.add(path, row.target.kind(), row.target.lookup(path));
                }
            }
        }
    }

    fn paths(&self, place: &Place) -> Vec<&'text str> {
        match place {
            Place::Keys(keys) => self.values(keys).collect(),
            Place::Lists(keys) => self.values(keys).flat_map(list).collect(),
            Place::Calls(keys) => {
                let calls = self.values(keys);
                calls.filter_map(|call| call.split('?').next()).collect()
            }
            Place::Numbers => self.numbered.values().copied().collect(),
            Place::Lines => self.bare.clone(),
        }
    }

    fn values(&self, keys: &[&str]) -> impl Iterator<Item = &'text str> {
        keys.iter().filter_map(|key| self.keyed.get(*key).copied())
    }
}

/// The paths of a list. `null` stands for a state that shows nothing.
pub(super) fn list(value: &str) -> impl Iterator<Item = &str> {
    let items = value.split(',').map(str::trim);
    items.filter(|item| !item.eq_ignore_ascii_case("null"))
}
