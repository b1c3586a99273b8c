//! What is wrong with the paths that a file stores.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};
use std::iter::once;
use std::path::{Path, PathBuf};

use b3dump_core::units::{counted, shortened};
use b3dump_core::{Arrange, Dependency, DependencyKind, Lookup, Rule};

use crate::record::{DependencyName, FindingRecord};
use crate::resolve::{Namesakes, Resolved, Tree, file_names};
use crate::rules::dependencies::{
    ABSOLUTE_PATH, CASE_MISMATCH, MISSING_FILE, OUTSIDE_TREE, UNUSABLE_FILE, WORKING_DIRECTORY_PATH,
};

/// A map is taken to lack its base game if at least this many of its textures are missing,
const MANY_TEXTURES: usize = 4;
/// and they are at least this share of all, in percent.
const MOST_TEXTURES_PERCENT: usize = 80;
/// How many characters of a path a message shows.
const LONGEST_PATH: usize = 300;
/// How many further lines with the same path a message lists.
const MOST_LINES: usize = 8;
/// Bytes that most messages about a missing file fit in.
const USUAL_MESSAGE: usize = 120;

/// The findings about `all` the dependencies that `file` names.
pub(super) fn check(tree: &Tree<'_>, file: &Path, all: &[&Resolved<'_>]) -> Vec<FindingRecord> {
    let mut findings = Vec::new();
    // A downloaded map uses the base game's textures. One finding that says so helps more than
    // one for each texture.
    let base_game = missing_base_game(all);
    let lists_missing_files = base_game.is_none();
    findings.extend(base_game);

    for resolved in all {
        if !resolved.dependency.optional {
            if let Some(obstacle) = &resolved.found.obstacle {
                let kind = resolved.dependency.kind.name();
                let path = quoted(&resolved.dependency.path);
                let message = format!("{kind} {path} can't be read: {obstacle}");
                findings.push(finding(&UNUSABLE_FILE, resolved, message));
            } else if lists_missing_files && resolved.found.is_missing() {
                findings.push(missing_file(tree, file, resolved));
            }
        }
        // Where a library is that nothing is loaded from makes no difference on any machine.
        if !resolved.dependency.optional || resolved.dependency.kind != DependencyKind::Library {
            check_portability(resolved, &mut findings);
        }
    }
    findings
}

fn missing_base_game(all: &[&Resolved<'_>]) -> Option<FindingRecord> {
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

fn missing_file(tree: &Tree<'_>, file: &Path, resolved: &Resolved<'_>) -> FindingRecord {
    // A folder of objects without their textures has thousands of these, so it is one allocation.
    let mut message = String::with_capacity(USUAL_MESSAGE);
    // Writing to memory can't fail.
    _ = write_what_is_missing(&mut message, resolved);
    if let Some(hint) = hint(tree, file, resolved) {
        _ = write!(message, "; {hint}");
    }
    write_further_lines(&mut message, &resolved.dependency);
    finding(&MISSING_FILE, resolved, message)
}

/// Adds the lines of a text file that name `dependency` again, if any do.
fn write_further_lines(message: &mut String, dependency: &Dependency) {
    let Some(own) = dependency.position else {
        return;
    };
    let repeats = dependency.repeat_positions.iter();
    let mut lines: Vec<_> = repeats.map(|position| position.line).collect();
    lines.retain(|line| *line != own.line);
    lines.arrange();
    lines.dedup();
    let mut before = match lines.len() {
        0 => return,
        1 => "; it is also named on line ",
        _ => "; it is also named on lines ",
    };
    for line in lines.iter().take(MOST_LINES) {
        message.push_str(before);
        message.push_str(itoa::Buffer::new().format(*line));
        before = ", ";
    }
    if lines.len() > MOST_LINES {
        _ = write!(message, " and {} more", lines.len() - MOST_LINES);
    }
}

fn write_what_is_missing(message: &mut String, resolved: &Resolved<'_>) -> fmt::Result {
    let dependency = &resolved.dependency;
    let kind = dependency.kind.name();
    let path = quoted(&dependency.path);

    if let Some(lacking) = &resolved.found.lacking {
        write!(message, "{kind} {path} lacks {}", quoted(&lacking.first))?;
        if lacking.count > 1 {
            let noun = format!("more {}", lacking.noun);
            write!(message, " and {}", counted(lacking.count - 1, &noun))?;
        }
        return Ok(());
    }
    if dependency.kind == DependencyKind::Shader {
        write!(message, "texture {path} has neither a shader nor an image")
    } else if let Some(via) = &resolved.via {
        let loader = quoted(&via.path);
        write!(message, "{kind} {path}, which {loader} loads, is missing")
    } else if dependency.kind == DependencyKind::Other {
        write!(message, "file {path} is missing")
    } else {
        write!(message, "{kind} {path} is missing")
    }
}

/// The best lead on where a missing file went.
fn hint(tree: &Tree<'_>, file: &Path, resolved: &Resolved<'_>) -> Option<String> {
    if let Lookup::Game(lookup) = &resolved.dependency.lookup
        && lookup.refusal.is_some()
    {
        return lookup.refusal.clone();
    }
    if let Some(shader) = &resolved.found.dropped_shader {
        let script = file_name(&shader.script);
        return Some(format!(
            "`{script}` has it, but the engine drops a script whose braces don't match"
        ));
    }
    if resolved.found.is_from_working_directory && !resolved.found.near_misses.is_empty() {
        return Some(
            "it is beside this file, but the path counts from the program's working directory"
                .into(),
        );
    }
    // The stored name may well be there: it is another of the files that is not.
    if resolved.found.lacking.is_some() && !resolved.found.files.is_empty() {
        return None;
    }
    if let Some(near_miss) = resolved.found.near_misses.first() {
        return Some(format!(
            "`{}` is there, and may be meant",
            file_name(near_miss)
        ));
    }
    let Namesakes { nearest, count } = namesakes(tree, file, &resolved.dependency)?;
    let nearest = nearest.display();
    if count == 1 {
        Some(format!("a file of that name is at `{nearest}`"))
    } else {
        Some(format!("{count} files have that name, such as `{nearest}`"))
    }
}

/// The files anywhere in the tree that have the name which `dependency` asks for.
fn namesakes(tree: &Tree<'_>, file: &Path, dependency: &Dependency) -> Option<Namesakes> {
    if let Lookup::Game(lookup) = &dependency.lookup {
        let stem = lookup.stem.rsplit('/').next().unwrap_or_default();
        return file_names(stem, lookup).find_map(|name| tree.namesakes(&name, file));
    }
    let alternatives = match &dependency.lookup {
        Lookup::Path(lookup) => lookup.alternatives.as_slice(),
        _ => &[],
    };
    let tried = once(&dependency.path).chain(alternatives);
    let mut names = tried.filter_map(|path| path.rsplit(['/', '\\']).next());
    names.find_map(|name| tree.namesakes(name, file))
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
    if found.is_from_working_directory && !found.files.is_empty() {
        let message = format!("{path} is found only by a program that is started in this folder");
        findings.push(finding(&WORKING_DIRECTORY_PATH, resolved, message));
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

/// A finding about one dependency.
pub(super) fn finding(
    rule: &'static Rule,
    resolved: &Resolved<'_>,
    message: String,
) -> FindingRecord {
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
pub(super) fn quoted(path: &str) -> impl Display {
    fmt::from_fn(move |f| write!(f, "`{}`", shortened(path, LONGEST_PATH)))
}

pub(super) fn file_name(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}
