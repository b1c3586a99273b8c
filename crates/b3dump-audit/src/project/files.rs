//! Reading each file of a project once, whether it is an input, a library, or both.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use b3dump_core::{Dependency, DependencyKind, Format, Parts, Program, Report, Unsupported};
use b3dump_io::{Input, Memo};
use foldhash::{HashMap, HashSet};

use crate::admission::Admission;
use crate::examine::{Examined, Examiner, Opened, Reading};
use crate::resolve::{Around, Finder};

/// What is kept of a file that others may load parts of.
#[derive(Default)]
pub(super) struct Node {
    pub(super) parts: Parts,
    pub(super) dependencies: Vec<Dependency>,
    /// Why its program can't load it. Then nothing else is known of it.
    pub(super) fault: Option<String>,
    links: OnceLock<Links>,
    /// The report of a library, until a record is made of it.
    report: Mutex<Option<Examined<()>>>,
}

/// What a file asks of its libraries.
#[derive(Default)]
pub(super) struct Links {
    /// In the order of the file's dependencies.
    pub(super) imports: Vec<Import>,
    /// For each part that stands in for one of a library's, its position in `imports`.
    pub(super) by_part: HashMap<usize, usize>,
}

pub(super) struct Import {
    /// An absolute path.
    pub(super) library: Arc<Path>,
    pub(super) name: String,
}

pub(super) struct Files {
    examiner: Examiner,
    by_absolute_path: Memo<PathBuf, Node>,
    /// The files that were asked for as libraries.
    libraries: Mutex<HashSet<PathBuf>>,
    /// Whether no file can load parts of an input, so that those need not be worked out.
    pub(super) has_lone_input: bool,
}

impl Node {
    fn of_report(report: &mut Report) -> Self {
        let mut findings = report.findings.as_slice().iter();
        // Names that lie past the damage would be reported as gone.
        if let Some(damage) = findings.find(|finding| finding.rule.is_damage) {
            return Self::of_fault(&damage.message);
        }
        report.exports = Vec::new();
        Self {
            parts: std::mem::take(&mut report.parts),
            dependencies: report.dependencies.clone(),
            ..Self::default()
        }
    }

    fn of_fault(reason: impl ToString) -> Self {
        Self {
            fault: Some(reason.to_string()),
            ..Self::default()
        }
    }

    /// Gives the report to the first who asks, if the file was read as a library.
    pub(super) fn take_report(&self) -> Option<Examined<()>> {
        let mut report = self.report.lock().unwrap_or_else(PoisonError::into_inner);
        report.take()
    }

    /// `path` is this file's, and absolute, so that the result doesn't depend on who asks first.
    pub(super) fn links(&self, finder: &Finder<'_>, path: &Path) -> &Links {
        self.links.get_or_init(|| self.find_links(finder, path))
    }

    fn find_links(&self, finder: &Finder<'_>, path: &Path) -> Links {
        let mut links = Links::default();
        for dependency in &self.dependencies {
            if dependency.kind != DependencyKind::Library {
                continue;
            }
            let resolved = finder.find_all(path, std::slice::from_ref(dependency), None);
            let Some(file) = resolved.first().and_then(|resolved| resolved.library()) else {
                continue;
            };
            let library = Arc::<Path>::from(finder.folders.absolute(file));
            for (name, span) in &dependency.imports {
                if let Some(part) = self.parts.at(span.offset) {
                    links.by_part.insert(part, links.imports.len());
                }
                links.imports.push(Import {
                    library: Arc::clone(&library),
                    name: name.clone(),
                });
            }
        }
        links
    }
}

impl Files {
    pub(super) fn new(examiner: &Examiner) -> Self {
        Self {
            examiner: *examiner,
            by_absolute_path: Memo::default(),
            libraries: Mutex::default(),
            has_lone_input: false,
        }
    }

    /// The report of an input, unless a walk passes over it.
    ///
    /// `program` says what to judge a format by. `finish` gets the report with the file's bytes.
    pub(super) fn read_input<T>(
        &self,
        finder: &Finder<'_>,
        input: &Input,
        admission: &Admission<'_>,
        program: impl FnOnce(&dyn Format) -> Option<&'static Program>,
        finish: impl FnOnce(&dyn Format, &mut Report, &[u8]) -> T,
    ) -> Option<Examined<T>> {
        // A format that the user forces is meant for the inputs alone.
        if self.examiner.format.is_none()
            && let Some(library) = self.known_library(finder, input.path())
            && let Some(Examined { size, result }) = library.take_report()
        {
            let result = result.map(|mut reading| Reading {
                value: finish(reading.format, &mut reading.report, &[]),
                format: reading.format,
                report: reading.report,
            });
            return Some(Examined { size, result });
        }
        self.examiner.read(input, admission, |opened| {
            // This may wait for other jobs, so it must come before one of them can wait for the node.
            admission.reserve(opened.format.memory_to_inspect(opened.bytes));
            let mut report = if opened.format.has_parts() {
                self.read_and_keep(finder.folders.absolute(input.path()), opened)?
            } else {
                let around = Around {
                    folders: finder.folders,
                    file: input.path(),
                };
                opened.inspect_among(program(opened.format), &around)?
            };
            let value = finish(opened.format, &mut report, opened.bytes);
            Ok((report, value))
        })
    }

    fn read_and_keep(&self, path: PathBuf, opened: Opened<'_>) -> Result<Report, Unsupported> {
        let mut own_result = None;
        let node = self.by_absolute_path.get(path, || {
            match own_result.insert(inspect_parts(opened, !self.has_lone_input)) {
                Ok(report) => Node::of_report(report),
                Err(reason) => Node::of_fault(reason),
            }
        });
        if let Some(result) = own_result {
            return result;
        }
        // Another thread has just read it as a library, or it is named twice.
        match node.take_report().map(|examined| examined.result) {
            Some(Ok(reading)) => Ok(reading.report),
            _ => inspect_parts(opened, false),
        }
    }

    fn known_library(&self, finder: &Finder<'_>, path: &Path) -> Option<Arc<Node>> {
        let libraries = self
            .libraries
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let is_known = !libraries.is_empty() && libraries.contains(&finder.folders.absolute(path));
        drop(libraries);
        is_known.then(|| self.node(finder, path))
    }

    /// The file at `path`, which is read now if it was not before.
    pub(super) fn node(&self, finder: &Finder<'_>, path: &Path) -> Arc<Node> {
        let path = finder.folders.absolute(path);
        self.by_absolute_path
            .get(path.clone(), || self.read_library(finder, path))
    }

    fn read_library(&self, finder: &Finder<'_>, path: PathBuf) -> Node {
        let input = finder.folders.input(&path);
        self.libraries
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(path);

        let mut examiner = self.examiner;
        examiner.format = None;
        let read = |opened: Opened<'_>| Ok((inspect_parts(opened, true)?, ()));
        let Some(mut examined) = examiner.read(&input, &Admission::unlimited(), read) else {
            return Node::of_fault("it is no asset");
        };
        let mut node = match &mut examined.result {
            Ok(reading) if reading.format.has_parts() => Node::of_report(&mut reading.report),
            Ok(reading) => Node::of_fault(format_args!("it is: {}", reading.report.description)),
            Err(failure) => Node::of_fault(&failure.reason),
        };
        node.report = Mutex::new(Some(examined));
        node
    }
}

fn inspect_parts(opened: Opened<'_>, is_linkable: bool) -> Result<Report, Unsupported> {
    let mut options = opened.options_for_one_pass();
    options.exports = is_linkable;
    // Any finding may be the one that is in a part which gets loaded.
    options.findings_per_rule = usize::MAX;
    let report = opened.format.inspect(opened.bytes, &options)?;
    Ok(opened.complete(report))
}
