//! What is wrong between a file and what it needs.

use std::borrow::Cow;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use b3dump_core::units::{counted, shortened};
use b3dump_core::{Dependency, DependencyKind, Lookup, Rule};

use super::finder::Finder;
use super::found::Resolved;
use super::game::file_names;
use super::libraries::{Libraries, Library};
use super::tree::{Namesakes, Tree};
use crate::record::{DependencyName, FindingRecord};
use crate::rules::dependencies::{
    ABSOLUTE_PATH, CASE_MISMATCH, LIBRARY_CYCLE, MISSING_FILE, MISSING_LINKED_DATA, OUTSIDE_TREE,
};

/// A map is taken to lack its base game if at least this many of its textures are missing,
const MANY_TEXTURES: usize = 4;
/// and they are at least this share of all, in percent.
const MOST_TEXTURES_PERCENT: usize = 80;
/// How many characters of a path a message shows.
const LONGEST_PATH: usize = 300;
/// The name of a data-block starts with the code of its type, as in `OBCube`.
const TYPE_CODE_LENGTH: usize = 2;

/// The findings about the dependencies of `file`, which are `all`.
pub(super) fn check(
    finder: &Finder<'_>,
    libraries: &Libraries,
    file: &Path,
    all: &[Resolved<'_>],
) -> Vec<FindingRecord> {
    let mut findings = Vec::new();
    // A downloaded map uses the base game's textures. One finding that says so helps more than
    // one for each texture.
    let base_game = missing_base_game(all);
    let lists_missing_files = base_game.is_none();
    findings.extend(base_game);

    for resolved in all {
        if lists_missing_files && resolved.found.is_missing() && !resolved.dependency.optional {
            findings.push(missing_file(&finder.tree, resolved));
        }
        check_portability(resolved, &mut findings);

        let Some(path) = resolved.library() else {
            continue;
        };
        if let Some(library) = &*libraries.get(finder, path) {
            check_imports(library, resolved, &mut findings);
        }
        if let Some(chain) = libraries.chain_back(finder, path, file) {
            findings.push(library_cycle(file, &chain, resolved));
        }
    }
    findings
}

fn missing_base_game(all: &[Resolved<'_>]) -> Option<FindingRecord> {
    let mut total = 0;
    let mut missing = 0;
    for resolved in all {
        if resolved.dependency.kind == DependencyKind::Shader {
            total += 1;
            missing += usize::from(resolved.found.is_missing());
        }
    }
    if missing < MANY_TEXTURES || 100 * missing < MOST_TEXTURES_PERCENT * total {
        return None;
    }
    let message = format!(
        "{missing} of the map's {total} textures are missing: the base game is probably not on \
         the search path; add it with --search-path"
    );
    Some(FindingRecord::new(&MISSING_FILE, None, None, message))
}

fn missing_file(tree: &Tree<'_>, resolved: &Resolved<'_>) -> FindingRecord {
    let problem = what_is_missing(resolved);
    let message = match hint(tree, resolved) {
        Some(hint) => format!("{problem}; {hint}"),
        None => problem,
    };
    finding(&MISSING_FILE, resolved, message)
}

fn what_is_missing(resolved: &Resolved<'_>) -> String {
    let dependency = &resolved.dependency;
    let kind = dependency.kind.name();
    let path = quoted(&dependency.path);

    if let Some((first, others)) = resolved.found.missing_tiles.split_first() {
        let lacks_first = format!("{kind} {path} lacks {}", quoted(first));
        if others.is_empty() {
            return lacks_first;
        }
        return format!("{lacks_first} and {}", counted(others.len(), "more tiles"));
    }
    if dependency.kind == DependencyKind::Shader {
        format!("texture {path} has neither a shader nor an image")
    } else if let Some(via) = &resolved.via {
        format!(
            "{kind} {path}, which {} loads, is missing",
            quoted(&via.path)
        )
    } else if dependency.kind == DependencyKind::Other {
        format!("file {path} is missing")
    } else {
        format!("{kind} {path} is missing")
    }
}

/// The best lead on where a missing file went.
fn hint(tree: &Tree<'_>, resolved: &Resolved<'_>) -> Option<String> {
    if let Some(script) = &resolved.found.refused_script {
        let script = file_name(script);
        return Some(format!(
            "`{script}` has it, but the engine drops a script whose braces don't match"
        ));
    }
    if let Some(near_miss) = resolved.found.near_misses.first() {
        return Some(format!(
            "`{}` is there, and may be meant",
            file_name(near_miss)
        ));
    }
    let Namesakes { first, count } = namesakes(tree, &resolved.dependency)?;
    let first = first.display();
    if count == 1 {
        Some(format!("a file of that name is at `{first}`"))
    } else {
        Some(format!("{count} files have that name, such as `{first}`"))
    }
}

/// The files anywhere in the tree that have the name which `dependency` asks for.
fn namesakes(tree: &Tree<'_>, dependency: &Dependency) -> Option<Namesakes> {
    if let Lookup::Game(lookup) = &dependency.lookup {
        let stem = lookup.stem.rsplit('/').next().unwrap_or_default();
        return file_names(stem, lookup).find_map(|name| tree.namesakes(&name));
    }
    let name = dependency.path.rsplit(['/', '\\']).next();
    tree.namesakes(name.unwrap_or_default())
}

/// Reports a path that may work here, but not on another machine.
fn check_portability(resolved: &Resolved<'_>, findings: &mut Vec<FindingRecord>) {
    let found = &resolved.found;
    let path = quoted(&resolved.dependency.path);
    if found.differs_in_case
        && let Some(file) = found.files.first()
    {
        let on_disk = spelling_on_disk(&resolved.dependency.path, file);
        let message = format!("{path} is `{}` on disk", on_disk.display());
        findings.push(finding(&CASE_MISMATCH, resolved, message));
    }
    if found.is_absolute {
        let message = if found.is_on_network {
            format!("{path} is a network path, which b3dump never opens")
        } else {
            format!("{path} is an absolute path")
        };
        findings.push(finding(&ABSOLUTE_PATH, resolved, message));
    }
    if found.leaves_tree {
        let message = format!("{path} leads out of the audited tree");
        findings.push(finding(&OUTSIDE_TREE, resolved, message));
    }
}

/// The end of `file`, with as many names as `stored` has, so that the two are easy to compare.
fn spelling_on_disk(stored: &str, file: &Path) -> PathBuf {
    // `.`, `..` and the empty part in `//` are no names.
    let parts = stored.split(['/', '\\']);
    let names = parts.filter(|part| !part.trim_matches('.').is_empty());
    let surplus = file.components().count().saturating_sub(names.count());
    file.components().skip(surplus).collect()
}

/// Reports each data-block that is linked from `library`, but no longer in it.
fn check_imports(library: &Library, resolved: &Resolved<'_>, findings: &mut Vec<FindingRecord>) {
    let path = quoted(&resolved.dependency.path);
    for (name, span) in &resolved.dependency.imports {
        if library.exports.contains(name) {
            continue;
        }
        let selector = match name.split_at_checked(TYPE_CODE_LENGTH) {
            Some((code, name)) => format!("{code}[{name}]"),
            None => name.clone(),
        };
        let message = format!("{path} no longer holds {selector}");
        // The fault is in the link, not in the library's path.
        findings.push(FindingRecord {
            offset: Some(span.offset),
            length: Some(span.length),
            subject: Some(selector),
            ..finding(&MISSING_LINKED_DATA, resolved, message)
        });
    }
}

fn library_cycle(file: &Path, chain: &[PathBuf], resolved: &Resolved<'_>) -> FindingRecord {
    let mut names = vec![file_name(file)];
    for library in chain {
        names.push(file_name(library));
    }
    names.push(file_name(file));
    let message = format!("the libraries link in a circle: {}", names.join(" → "));
    finding(&LIBRARY_CYCLE, resolved, message)
}

/// A finding about one dependency.
fn finding(rule: &'static Rule, resolved: &Resolved<'_>, message: String) -> FindingRecord {
    let dependency = &resolved.dependency;
    // The span of an indirect dependency counts in a script or a model, not in this file.
    let span = match &resolved.via {
        Some(via) => via.span,
        None => dependency.span,
    };
    FindingRecord {
        subject: Some(dependency.path.clone()),
        dependency: Some(DependencyName {
            path: dependency.path.clone(),
            kind: dependency.kind.name().into(),
        }),
        ..FindingRecord::new(rule, Some(span), dependency.position, message)
    }
}

/// A stored path as messages show it.
fn quoted(path: &str) -> impl Display {
    std::fmt::from_fn(move |f| write!(f, "`{}`", shortened(path, LONGEST_PATH)))
}

fn file_name(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}
