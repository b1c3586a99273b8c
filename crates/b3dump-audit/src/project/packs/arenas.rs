//! Whether the `.arena` files of a pack name its maps.

use std::path::{Path, PathBuf};

use b3dump_bsp::Arenas;
use b3dump_core::{Dependency, DependencyKind, GameLookup, Lookup, Position, Program, Rule, Span};
use b3dump_io::Loaded;
use foldhash::HashSet;

use super::pack::{MAPS_FOLDER, Pack, PackedFile};
use crate::record::FindingRecord;
use crate::resolve::Finder;
use crate::rules::packs::{ARENA_SYNTAX, ARENA_WRONG_MAP};

/// The programs whose games read `scripts/*.arena`.
const READERS: &[&str] = &["etlegacy", "ioquake3", "openjk"];
/// Games skip a file that doesn't fit their buffer, which is well below this.
const LARGEST_FILE: usize = 64 * 1024;

/// One `.arena` file.
struct ArenaFile {
    path: PathBuf,
    text: Loaded,
    arenas: Arenas,
}

/// The findings, each with the path of its `.arena` file. `map` is one of the pack's.
pub(super) fn check(
    finder: &Finder<'_>,
    pack: &Pack,
    map: &Path,
    program: &'static Program,
) -> Vec<(PathBuf, Vec<FindingRecord>)> {
    if !READERS.contains(&program.name) {
        return Vec::new();
    }
    let mut files = Vec::new();
    let mut listed = HashSet::default();
    for file in pack.files().filter(is_arena_file) {
        let Some(text) = pack.load(finder.folders, &file) else {
            continue;
        };
        if text.bytes().len() > LARGEST_FILE {
            continue;
        }
        let arenas = Arenas::parse(text.bytes());
        let path = pack.path_of(&file);
        let file = ArenaFile { path, text, arenas };
        listed.extend(file.arenas.maps.iter().map(|span| file.map_path(*span)));
        files.push(file);
    }
    let held: HashSet<_> = pack.maps().map(|map| map.name).collect();
    let mut playable = pack.maps().filter(|map| map.name.starts_with(MAPS_FOLDER));
    let unlisted = playable.find(|map| !listed.contains(&map.name));

    let mut all = Vec::new();
    for file in files {
        let mut findings = Vec::new();
        for &span in &file.arenas.maps {
            let path = file.map_path(span);
            if held.contains(&path) {
                continue;
            }
            let is_found = is_in_game(finder, map, &path, program);
            if let Some(message) = wrong_map(&file.word(span), is_found, unlisted.as_ref()) {
                findings.push(file.finding(&ARENA_WRONG_MAP, span, message));
            }
        }
        if let Some(span) = file.arenas.stray_word {
            let word = file.word(span);
            let message = format!("expected `{{`, found `{word}`; the game reads no further");
            findings.push(file.finding(&ARENA_SYNTAX, span, message));
        }
        all.push((file.path, findings));
    }
    all
}

fn is_arena_file(file: &PackedFile<'_>) -> bool {
    file.name == "scripts/arenas.txt"
        || (file.name.starts_with("scripts/") && file.extension() == "arena")
}

fn is_in_game(finder: &Finder<'_>, own_map: &Path, path: &str, program: &'static Program) -> bool {
    let lookup = Lookup::Game(GameLookup::new(path, &[]));
    let wanted = [Dependency::new(
        path,
        DependencyKind::Other,
        Span::default(),
        lookup,
    )];
    let found = finder.find_all(own_map, &wanted, Some(program));
    found.iter().any(|map| !map.found.is_missing())
}

/// What to say of an entry for a map that the pack lacks. `unlisted` is one of its own without any.
fn wrong_map(name: &str, is_in_game: bool, unlisted: Option<&PackedFile<'_>>) -> Option<String> {
    let place = if is_in_game { "this pack" } else { "the game" };
    let fault = format!("the entry is for `{name}`, but {place} has no `{MAPS_FOLDER}{name}.bsp`");
    match unlisted {
        Some(own) => Some(format!(
            "{fault}; the pack's `{}` has no entry",
            own.shown()
        )),
        None if is_in_game => None,
        None => Some(fault),
    }
}

impl ArenaFile {
    fn word(&self, span: Span) -> String {
        String::from_utf8_lossy(span.slice(self.text.bytes())).into_owned()
    }

    /// The file that the engine opens for the name at `span`, in lower case.
    fn map_path(&self, span: Span) -> String {
        let name = self.word(span).to_ascii_lowercase();
        format!("{MAPS_FOLDER}{name}.bsp")
    }

    fn finding(&self, rule: &'static Rule, span: Span, message: String) -> FindingRecord {
        let before = self.word(Span::new(0, span.offset));
        // Editors don't show a byte order mark.
        let before = before.trim_start_matches('\u{feff}');
        let line_so_far = before.rsplit('\n').next().unwrap_or_default();
        let position = Position {
            line: before.matches('\n').count() + 1,
            column: line_so_far.chars().count() + 1,
        };
        FindingRecord {
            subject: Some(self.word(span)),
            ..FindingRecord::new(rule, Some(span), Some(position), message)
        }
    }
}
