//! What is wrong between a file and what it needs.

use std::fmt::Write;
use std::path::Path;

use b3dump_core::units::{counted, shortened};
use b3dump_core::{DependencyKind, Lookup, Rule};

use super::{Resolved, Resolver};
use crate::{DependencyName, FindingRecord};

b3dump_core::rules! {
    pub(crate) RULES;

    MISSING_FILE = "missing-file", Warning {
        what: "A texture, a library, a sound or another file that an asset needs is not where its program looks.",
        why: "The asset loads, but pink, untextured, silent or without the linked data.",
        fix: "Put the file back or correct the path. If it lives elsewhere, use `--search-path` or `--map-path`.",
    }
    CASE_MISMATCH = "case-mismatch", Note {
        what: "A file is there, but its name or its folder's has other capitals than the stored path.",
        why: "Windows and macOS find it. On Linux, only programs that search without case do.",
        fix: "Rename the file, or correct the path.",
    }
    ABSOLUTE_PATH = "absolute-path", Note {
        what: "A path starts at a drive, a root or a network share.",
        why: "It works only on machines that are laid out like its author's, and it gives that layout away.",
        fix: "Make it relative (in Blender: File, External Data, Make Paths Relative), or use `--map-path`.",
    }
    OUTSIDE_TREE = "outside-tree", Note {
        what: "A relative path leads out of the audited tree.",
        why: "A copy or a checkout of the tree lacks the file.",
        fix: "Move the file into the tree, or name a larger tree with `--root`.",
    }
    MISSING_LINKED_DATA = "missing-linked-data", Warning {
        what: "A file links a data-block that its library no longer holds.",
        why: "Blender puts an empty placeholder in its place.",
        fix: "Restore its name in the library, or link the new one.",
    }
    LIBRARY_CYCLE = "library-cycle", Warning {
        what: "A file links from a library that links from the file again.",
        why: "Blender drops what would be linked back, and neither file can be moved or packed alone.",
        fix: "Move what they share into a third file, or make it local in one of them.",
    }
}

/// With this many textures missing, and four in five, the base game is the likelier cause.
const MANY_TEXTURES: usize = 4;
const LONGEST_PATH: usize = 300;

fn finding(rule: &'static Rule, resolved: &Resolved<'_>, message: String) -> FindingRecord {
    let dependency = &*resolved.dependency;
    let span = resolved
        .via
        .as_ref()
        .map_or(dependency.span, |(_, span)| *span);
    let mut finding = FindingRecord::new(rule, Some(span), dependency.position, message);
    finding.subject = Some(dependency.path.clone());
    finding.dependency = Some(DependencyName {
        path: dependency.path.clone(),
        kind: dependency.kind.name().into(),
    });
    finding
}

fn file_name(path: &Path) -> std::borrow::Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}

impl Resolver<'_> {
    pub(super) fn report(
        &self,
        file: &Path,
        all: &[Resolved<'_>],
        findings: &mut Vec<FindingRecord>,
    ) {
        let shaders = || {
            all.iter()
                .filter(|resolved| resolved.dependency.kind == DependencyKind::Shader)
        };
        let (missing, total) = (
            shaders().filter(|shader| shader.found.is_missing()).count(),
            shaders().count(),
        );
        let lacks_base_game = missing >= MANY_TEXTURES && 5 * missing >= 4 * total;
        if lacks_base_game {
            let message = format!(
                "{missing} of the map's {total} textures are missing: the base game is probably not on the search path; add it with --search-path"
            );
            findings.push(FindingRecord::new(&MISSING_FILE, None, None, message));
        }
        for resolved in all {
            let (dependency, found) = (&*resolved.dependency, &resolved.found);
            let path = shortened(&dependency.path, LONGEST_PATH);
            let mut report = |rule, message| findings.push(finding(rule, resolved, message));
            if found.is_missing() && !dependency.optional && !lacks_base_game {
                report(&MISSING_FILE, self.missing_message(resolved));
            }
            if let Some(actual) = found.files.first().filter(|_| found.differs_in_case) {
                let parts = actual.components().count().saturating_sub(
                    dependency
                        .path
                        .split(['/', '\\'])
                        .filter(|part| !part.trim_matches('.').is_empty())
                        .count(),
                );
                let actual: std::path::PathBuf = actual.components().skip(parts).collect();
                report(
                    &CASE_MISMATCH,
                    format!("`{path}` is `{}` on disk", actual.display()),
                );
            }
            if found.is_absolute {
                let kind = if found.is_on_network {
                    "a network path, which b3dump never opens"
                } else {
                    "an absolute path"
                };
                report(&ABSOLUTE_PATH, format!("`{path}` is {kind}"));
            }
            if found.leaves_tree {
                report(
                    &OUTSIDE_TREE,
                    format!("`{path}` leads out of the audited tree"),
                );
            }
            if let Some(library) = resolved.library() {
                self.check_library(file, library, resolved, findings);
            }
        }
    }

    fn missing_message(
        &self,
        Resolved {
            dependency,
            via,
            found,
        }: &Resolved<'_>,
    ) -> String {
        let (kind, path) = (
            dependency.kind.name(),
            shortened(&dependency.path, LONGEST_PATH),
        );
        let mut message = match (dependency.kind, via, found.lacking.as_slice()) {
            (_, _, [first, rest @ ..]) => {
                let more = if rest.is_empty() {
                    String::new()
                } else {
                    format!(" and {}", counted(rest.len(), "more tiles"))
                };
                format!(
                    "{kind} `{path}` lacks `{}`{more}",
                    shortened(first, LONGEST_PATH)
                )
            }
            (DependencyKind::Shader, ..) => {
                format!("texture `{path}` has neither a shader nor an image")
            }
            (_, Some((via, _)), _) => {
                format!(
                    "{kind} `{path}`, which `{}` loads, is missing",
                    shortened(via, LONGEST_PATH)
                )
            }
            (DependencyKind::Other, ..) => format!("file `{path}` is missing"),
            _ => format!("{kind} `{path}` is missing"),
        };
        let name = dependency
            .path
            .rsplit(['/', '\\'])
            .next()
            .unwrap_or_default();
        let elsewhere = match &dependency.lookup {
            Lookup::Game(lookup) => {
                let stem = lookup.stem.rsplit('/').next().unwrap_or_default();
                let mut extensions = lookup
                    .extension
                    .as_deref()
                    .into_iter()
                    .chain(lookup.fallbacks.iter().copied());
                extensions.find_map(|extension| self.namesake(&format!("{stem}.{extension}")))
            }
            _ => self.namesake(name),
        };
        if let Some(script) = &found.refused_script {
            let script = file_name(script);
            return format!(
                "{message}; `{script}` has it, but the engine drops a script whose braces don't match"
            );
        }
        match (found.near_misses.first(), elsewhere) {
            (Some(near), _) => {
                _ = write!(
                    message,
                    "; `{}` is there, and may be meant",
                    file_name(near)
                )
            }
            (_, Some((path, 1))) => {
                _ = write!(message, "; a file of that name is at `{}`", path.display())
            }
            (_, Some((path, count))) => {
                _ = write!(
                    message,
                    "; {count} files have that name, such as `{}`",
                    path.display()
                )
            }
            _ => {}
        }
        message
    }

    fn check_library(
        &self,
        file: &Path,
        library: &Path,
        resolved: &Resolved<'_>,
        findings: &mut Vec<FindingRecord>,
    ) {
        let path = shortened(&resolved.dependency.path, LONGEST_PATH);
        if let Some(known) = &*self.library(library) {
            for (name, span) in resolved
                .dependency
                .imports
                .iter()
                .filter(|(name, _)| !known.exports.contains(name))
            {
                let shown = name
                    .split_at_checked(2)
                    .map_or_else(|| name.clone(), |(code, name)| format!("{code}[{name}]"));
                let mut lost = finding(
                    &MISSING_LINKED_DATA,
                    resolved,
                    format!("`{path}` no longer holds {shown}"),
                );
                (lost.offset, lost.length, lost.subject) =
                    (Some(span.offset), Some(span.length), Some(shown));
                findings.push(lost);
            }
        }
        if let Some(way) = self.way_back(library, file) {
            let names: Vec<_> = [file]
                .into_iter()
                .chain(way.iter().map(AsRef::as_ref))
                .chain([file])
                .map(file_name)
                .collect();
            findings.push(finding(
                &LIBRARY_CYCLE,
                resolved,
                format!("the libraries link in a circle: {}", names.join(" → ")),
            ));
        }
    }
}
