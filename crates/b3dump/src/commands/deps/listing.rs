//! Printing or gathering what each file needs.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::{DependencyRecord, Record, Status};
use b3dump_core::DependencyKind;
use b3dump_core::units::counted;
use b3dump_io::Input;

use super::flags::Arguments;
use super::identity::on_disk;
use super::meter::Meter;
use crate::context::Context;
use crate::outcome::{Exit, Outcome, complain};
use crate::output::Output;
use crate::render::dependencies;
use crate::render::path_list::write_path;
use crate::suggest::with_nearest_path;

/// What the files that were read so far add up to.
pub(super) struct Listing<'run> {
    arguments: &'run Arguments,
    context: &'run Context,
    meter: &'run Meter,
    /// The paths that are printed at the end, each once. For `--unused`, those that are in use.
    pub(super) gathered: BTreeSet<PathBuf>,
    has_listed_any: bool,
    faulty_files: usize,
    /// Those that could not be read, so that what they need is unknown.
    faulty_libraries: BTreeSet<PathBuf>,
    missing_libraries: BTreeSet<String>,
    exit: Exit,
}

/// Whether `needed` is a library, or another file that loads further ones, that should have been read, and was not.
pub(super) fn is_unread_library(needed: &DependencyRecord) -> bool {
    let is_unread = needed.missing || needed.unreadable.is_some();
    let is_refused = needed.unreadable.is_some()
        && !needed.files.is_empty()
        && needed.kind != DependencyKind::Image.name();
    is_unread && !needed.optional && (is_refused || is_library(needed))
}

fn is_library(needed: &DependencyRecord) -> bool {
    needed.kind == DependencyKind::Library.name()
}

pub(super) fn unread_libraries(record: &Record) -> Vec<DependencyRecord> {
    let unread = record
        .dependencies
        .iter()
        .filter(|needed| is_unread_library(needed));
    unread.cloned().collect()
}

impl<'run> Listing<'run> {
    pub(super) fn new(
        arguments: &'run Arguments,
        context: &'run Context,
        meter: &'run Meter,
    ) -> Self {
        Self {
            arguments,
            context,
            meter,
            gathered: BTreeSet::new(),
            has_listed_any: false,
            faulty_files: 0,
            faulty_libraries: BTreeSet::new(),
            missing_libraries: BTreeSet::new(),
            exit: Exit::Fine,
        }
    }

    pub(super) fn add(
        &mut self,
        out: &mut Output,
        input: &Input,
        record: &Record,
    ) -> io::Result<()> {
        if !record.dependencies.is_empty() {
            self.has_listed_any = true;
            if self.arguments.unused || self.arguments.plain {
                self.gather(record);
            } else if self.context.look.is_terminal {
                self.meter.suspend(|| {
                    self.print(out, record)?;
                    out.flush()
                })?;
            } else {
                self.print(out, record)?;
            }
        }
        if record.status != Status::Ok {
            // On a terminal, the complaint must come after the output that it is about.
            out.flush()?;
            self.complain_of(input, record);
        }
        out.end_file()
    }

    fn print(&self, out: &mut Output, record: &Record) -> io::Result<()> {
        if self.arguments.dot {
            dependencies::write_edges(out, record)
        } else if self.context.json {
            dependencies::write_records(out, record)
        } else {
            dependencies::write_list(out, self.context.look, record)
        }
    }

    pub(super) fn gather(&mut self, record: &Record) {
        if self.arguments.users_of.is_some() {
            self.gathered.insert(record.exact_path());
            return;
        }
        for needed in &record.dependencies {
            if self.arguments.unused {
                // A file that a path only just misses is meant to be used, and must not be deleted.
                self.gathered.extend(needed.files.iter().cloned());
                self.gathered.extend(needed.near_misses.iter().cloned());
            } else if self.arguments.missing {
                self.gathered.insert(PathBuf::from(&needed.path));
            } else {
                let files = needed.files.iter().map(|file| on_disk(file));
                self.gathered.extend(files);
            }
        }
    }

    /// Complains once of each library among `all` that is there, but could not be read.
    pub(super) fn note_libraries<'record>(
        &mut self,
        all: impl Iterator<Item = &'record DependencyRecord>,
    ) {
        for library in all.filter(|needed| is_unread_library(needed)) {
            let Some(reason) = &library.unreadable else {
                self.missing_libraries.insert(library.path.clone());
                continue;
            };
            let path = library
                .files
                .first()
                .map_or(Path::new(&library.path), PathBuf::as_path);
            if self
                .faulty_libraries
                .insert(self.context.folders.absolute(path))
            {
                let path = path.display();
                let noun = if is_library(library) {
                    "library"
                } else {
                    "file"
                };
                self.meter.complain(format_args!(
                    "{path}: what this {noun} needs is not listed, as it can't be read: {reason}"
                ));
            }
            self.exit = self.exit.max(Exit::Found);
        }
    }

    fn complain_of(&mut self, input: &Input, record: &Record) {
        let path = &record.path;
        let reason = record.reason.as_deref().unwrap_or_default();
        let reason = with_nearest_path(reason, Path::new(path));
        self.meter
            .complain(format_args!("{path}: {}: {reason}", record.status.name()));

        // A file without a size could not even be opened.
        let is_bad_path = input.is_named() && record.size.is_none() && !record.is_over_a_limit();
        let exit = if is_bad_path {
            Exit::Trouble
        } else {
            Exit::Found
        };
        self.exit = self.exit.max(exit);
        self.faulty_files += 1;
    }

    /// Prints the paths that were gathered, and what the user should know about the result.
    pub(super) fn finish(self, out: &mut Output) -> Outcome {
        self.meter.clear();
        for path in &self.gathered {
            write_path(out, self.context, path, self.arguments.paths.null)?;
        }
        out.flush()?;

        if self.arguments.unused && self.faulty_files > 0 {
            let files = counted(self.faulty_files, "files");
            complain(format_args!(
                "{files} could not be read, and may need some of these"
            ));
        }
        let unread = self.faulty_libraries.len() + self.missing_libraries.len();
        if self.arguments.unused && unread > 0 {
            let libraries = counted(unread, "libraries");
            complain(format_args!(
                "{libraries} could not be found or read, and may need some of these"
            ));
        }
        if let Some(used) = &self.arguments.users_of
            && !self.has_listed_any
        {
            let used = used.display();
            complain(format_args!("none of the files read needs {used}"));
            return Ok(self.exit.max(Exit::Found));
        }
        Ok(self.exit)
    }
}
