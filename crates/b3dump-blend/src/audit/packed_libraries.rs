//! What Blender loads from the libraries that are packed inside a file.
//!
//! Each is a whole .blend, from which only the linked IDs and what they use are loaded. Their
//! dependencies and findings become those of the outer file, at the place of the library's path.
//!
//! Blender takes packed libraries only from the file that it opens. Those that are packed within a
//! library it looks for on disk, so there is only one level.

use b3dump_core::rules::{INVALID_VALUE, LIMIT_EXCEEDED, MISSING_LINKED_DATA};
use b3dump_core::{
    Budget, Dependency, DependencyKind, Findings, LimitExceeded, Limits, LoadedParts, Lookup,
    Options, Report, Rule, Span, Unsupported,
};
use foldhash::{HashMap, HashSet};

use super::dependencies::PackedLibrary;
use super::report::report;
use super::survey::Survey;
use crate::container::{Compression, Consumer, MAGIC, Stream, Whole, Window, packed};
use crate::data::paths::{location, rebase};
use crate::data::{Memory, Request, Walked, spelt_as_selector};

/// A packed library, and how much of it is loaded.
struct Opened<'file> {
    /// Its path in the outer file.
    link: &'file Dependency,
    /// What it holds, or why it wasn't read.
    content: Result<Report, (&'static Rule, String)>,
    /// The IDs that each of its parts links from other packed libraries, by the part's position.
    links: HashMap<usize, Vec<Link>>,
    loaded: LoadedParts,
    is_needed: bool,
}

/// An ID that is linked from a packed library.
struct Link {
    /// The position of the library.
    library: usize,
    name: String,
    /// Where in the outer file to report it.
    span: Span,
}

/// What all packed libraries of a file may cost together.
struct Allowance {
    work: Budget,
    memory: usize,
    stored_length: usize,
}

/// Adds to `outer` what its packed libraries need, and what is wrong with them.
pub(super) fn add(
    libraries: &[PackedLibrary],
    stream: &impl Stream,
    request: &Request<'_>,
    outer: &mut Report,
) {
    let stored_length = request.stored.len();
    let mut allowance = Allowance {
        work: request.options.limits.work_budget(stored_length),
        memory: 0,
        stored_length,
    };
    let mut refusal = None;
    let mut window = stream.window(0);
    let mut opened = Vec::new();
    for library in libraries {
        let content = if let Some(limit) = &refusal {
            Err((
                &LIMIT_EXCEEDED,
                format!("not read, as those before it are {limit}"),
            ))
        } else {
            let bytes = window.fill(library.content.offset, library.content.end());
            let bytes = Span::new(0, library.content.length).slice(bytes);
            match walk(bytes, &library.link, request.options) {
                Ok(walked) => {
                    let inner = report_of(&walked, &library.link, request.options);
                    refusal = allowance.spend(&walked, &inner).err();
                    Ok(inner)
                }
                Err(unsupported) => Err((&INVALID_VALUE, unsupported.to_string())),
            }
        };
        opened.push(Opened {
            link: &library.link,
            content,
            links: HashMap::default(),
            loaded: LoadedParts::default(),
            is_needed: false,
        });
    }
    connect(&mut opened);
    load(&mut opened, &mut outer.findings);
    for library in opened {
        library.add_to(outer);
    }
}

fn walk(
    bytes: &[u8],
    link: &Dependency,
    options: &Options<'_>,
) -> Result<Walked<Survey>, Unsupported> {
    let file_name = link.path.replace('\\', "/");
    let mut options = options.renamed(&file_name);
    options.exports = true;
    // Findings in IDs that are not loaded must not crowd out the others.
    options.findings_per_rule = Limits::FINDINGS;
    let request = Request {
        options: &options,
        stored: bytes,
        keeps_index: false,
    };
    match Compression::of(bytes) {
        Compression::None if bytes.starts_with(MAGIC) => request.consume(&Whole::intact(bytes)),
        Compression::None => Err(Unsupported::new("not a .blend file")),
        _ => packed::feed(bytes, &options.limits, &request),
    }
}

/// The report of a packed library, with paths that count from the outer file.
fn report_of(walked: &Walked<Survey>, link: &Dependency, options: &Options<'_>) -> Report {
    // Only a file of its own can be rescued.
    let mut options = *options;
    options.rescue_command = None;
    let mut inner = report(&walked.outline, &walked.visitor, &options);
    for nested in walked.visitor.needs.packed_libraries() {
        inner.dependencies.push(nested.link.clone());
    }
    for dependency in &mut inner.dependencies {
        rebase(dependency, &link.path);
    }
    inner
}

impl Allowance {
    fn spend(&mut self, walked: &Walked<Survey>, inner: &Report) -> Result<(), LimitExceeded> {
        self.memory += walked.memory + inner.findings.as_slice().len() * Memory::ITEM_COST;
        let limit = Limits::index(self.stored_length);
        if self.memory > limit.amount() {
            return Err(limit);
        }
        self.work.spend(walked.outline.stream.length)
    }
}

/// Turns each dependency on a library that is packed too into links to it.
fn connect(opened: &mut [Opened<'_>]) {
    let mut positions = HashMap::default();
    for (position, library) in opened.iter().enumerate() {
        positions.entry(location(library.link)).or_insert(position);
    }
    for library in opened {
        let Ok(inner) = &mut library.content else {
            continue;
        };
        for dependency in std::mem::take(&mut inner.dependencies) {
            let target = positions.get(&location(&dependency));
            let Some(target) = target.filter(|_| dependency.kind == DependencyKind::Library) else {
                inner.dependencies.push(dependency);
                continue;
            };
            for (name, span) in dependency.imports {
                if let Some(placeholder) = inner.parts.at(span.offset) {
                    library.links.entry(placeholder).or_default().push(Link {
                        library: *target,
                        name,
                        span: library.link.span,
                    });
                }
            }
        }
    }
}

/// Loads the IDs that the outer file links, and then those that these link.
fn load(opened: &mut [Opened<'_>], findings: &mut Findings) {
    let mut pending = Vec::new();
    for (position, library) in opened.iter().enumerate() {
        for (name, span) in &library.link.imports {
            pending.push(Link {
                library: position,
                name: name.clone(),
                span: *span,
            });
        }
    }
    let mut missing = HashSet::default();
    while let Some(link) = pending.pop() {
        let Some(library) = opened.get_mut(link.library) else {
            continue;
        };
        library.is_needed = true;
        let Ok(inner) = &library.content else {
            continue;
        };
        for part in inner.parts.load(&link.name, &mut library.loaded) {
            pending.extend(library.links.remove(&part).unwrap_or_default());
        }
        // A damaged library may well hold it, where we can't read.
        let is_missing = inner.parts.find(&link.name).is_none() && !inner.findings.has_damage();
        if is_missing && missing.insert((link.library, link.name.clone())) {
            let path = &library.link.path;
            let selector = spelt_as_selector(&link.name);
            let message = format_args!("the packed library \"{path}\" doesn't hold {selector}");
            findings
                .report(&MISSING_LINKED_DATA, link.span, message)
                .about(&selector);
        }
    }
}

impl Opened<'_> {
    fn add_to(self, outer: &mut Report) {
        // Blender opens a library only when it needs an ID from it.
        if !self.is_needed {
            return;
        }
        let path = &self.link.path;
        let place = self.link.span;
        let mut add_finding = |rule, message: &str, subject: &str| {
            let message = format_args!("in the packed library \"{path}\": {message}");
            outer.findings.report(rule, place, message).about(subject);
        };
        let inner = match self.content {
            Ok(inner) => inner,
            Err((rule, reason)) => return add_finding(rule, &reason, path),
        };
        let is_loaded = |span: Span| inner.parts.is_loaded_at(span.offset, &self.loaded);
        for finding in inner.findings.as_slice() {
            if finding.rule.is_damage || is_loaded(finding.span) {
                let subject = finding.subject.as_ref().unwrap_or(path);
                add_finding(finding.rule, &finding.message, subject);
            }
        }
        for mut dependency in inner.dependencies {
            if dependency.places().any(is_loaded) {
                move_to(place, &mut dependency, is_loaded);
                outer.dependencies.push(dependency);
            }
        }
    }
}

/// Keeps what the loaded IDs ask of `dependency`, and puts all of that at `place`.
fn move_to(place: Span, dependency: &mut Dependency, is_loaded: impl Fn(Span) -> bool) {
    let keep = |span: &mut Span| is_loaded(std::mem::replace(span, place));
    dependency.span = place;
    dependency.repeats.clear();
    dependency.imports.retain_mut(|(_, span)| keep(span));
    if let Lookup::Path(lookup) = &mut dependency.lookup {
        lookup.frames.retain_mut(|frames| keep(&mut frames.span));
        lookup.contents.retain_mut(|files| keep(&mut files.span));
    }
}
