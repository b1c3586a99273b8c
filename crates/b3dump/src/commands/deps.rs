//! `b3dump deps`

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::{DependencyRecord, Record, Resolver, Selection, Status, in_order, unmentioned};
use b3dump_core::DependencyKind;
use b3dump_core::units::counted;
use b3dump_io::{Input, paths};
use clap::Args;

use crate::context::Context;
use crate::inputs::Paths;
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::output::Output;
use crate::project::{PlaceFlags, Project, ProjectFlags};
use crate::render::dependencies::{self, GRAPH_END, GRAPH_START};
use crate::render::path_list::write_path;
use crate::suggest::with_nearest_path;
use crate::writing::is_media;

/// List what files need, following libraries and shaders
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump deps shot.blend
  b3dump deps assets/ --users-of assets/wood.png
  b3dump deps shot.blend --paths | rsync -ar --files-from=- . /backup/
  b3dump deps assets/ --dot | dot -Tsvg > assets.svg

Exit status: 0 the list is whole, 1 a file or a library could not be read, 2 wrong usage or a bad path.")]
pub(crate) struct Arguments {
    #[command(flatten)]
    paths: Paths,
    /// Only what is not there
    #[arg(long, conflicts_with_all = ["users_of", "unused"])]
    missing: bool,
    /// Only the files that need this file, or anything in this directory or archive
    #[arg(long, value_name = "FILE", conflicts_with = "unused")]
    users_of: Option<PathBuf>,
    /// List the images and sounds in the tree that no file needs or mentions
    #[arg(long, conflicts_with = "dot")]
    unused: bool,
    /// Print plain paths, each once
    #[arg(long = "paths", conflicts_with_all = ["json", "dot"])]
    plain: bool,
    /// Print a graph for Graphviz
    #[arg(long, conflicts_with = "json")]
    dot: bool,
    #[command(flatten)]
    project: ProjectFlags,
    #[command(flatten)]
    places: PlaceFlags,
}

/// What the files that were read so far add up to.
struct Listing<'run> {
    arguments: &'run Arguments,
    context: &'run Context,
    /// The paths that are printed at the end, each once. For `--unused`, those that are in use.
    gathered: BTreeSet<PathBuf>,
    has_listed_any: bool,
    faulty_files: usize,
    /// Those that could not be read, so that what they need is unknown.
    faulty_libraries: BTreeSet<PathBuf>,
    missing_libraries: BTreeSet<String>,
    exit: Exit,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let project = self.project.open(&self.paths.named)?;
        let context = &context.with_config(project.config.as_ref());
        let examiner = context.without_checks();
        let places = project.places(&self.places)?;
        let resolver = Resolver::new(&context.folders, &examiner, places);
        self.check_flags(&project)?;
        let inputs = self.paths.gather(context, project.config.as_ref())?;

        let mut out = context.output();
        let mut listing = self.list(context, &resolver, &inputs, &mut out)?;
        if self.unused {
            for library in resolver.needed_files(&inputs) {
                listing.gather(&library);
                listing.note_libraries(library.dependencies.iter());
            }
            listing.gathered = unused_media(context, &project, &resolver, &listing.gathered)?;
        }
        listing.finish(&mut out)
    }

    fn check_flags(&self, project: &Project) -> Outcome<()> {
        if self.unused && !project.has_tree() {
            return Err(Stop::new(
                "--unused needs a tree to look in; name a directory, or add --root DIR",
            ));
        }
        if let Some(used) = &self.users_of
            && !used.exists()
            && paths::split_member(used).is_none()
        {
            let used = used.display();
            return Err(Stop::new(format_args!(
                "--users-of {used}: no such file; --missing lists what is needed but gone"
            )));
        }
        Ok(())
    }

    /// Reads the inputs, and prints or gathers what each needs.
    fn list<'run>(
        &'run self,
        context: &'run Context,
        resolver: &Resolver<'_>,
        inputs: &[Input],
        out: &mut Output,
    ) -> io::Result<Listing<'run>> {
        let used = self.users_of.as_ref().map(|used| identity(context, used));
        let mut listing = Listing {
            arguments: self,
            context,
            gathered: BTreeSet::new(),
            has_listed_any: false,
            faulty_files: 0,
            faulty_libraries: BTreeSet::new(),
            missing_libraries: BTreeSet::new(),
            exit: Exit::Fine,
        };
        if self.dot {
            out.write_all(GRAPH_START.as_bytes())?;
        }
        in_order(
            inputs,
            out,
            |input, admission, _| {
                let mut record = resolver.examine(input, admission)?;
                // `--unused` needs no list for each file, so it follows all their libraries at once.
                if !self.unused {
                    resolver.follow_libraries(&mut record);
                }
                let libraries = unread_libraries(&record);
                self.narrow(context, &mut record, used.as_deref());
                Some((input, record, libraries))
            },
            |examined, out| match examined {
                Some((input, record, libraries)) => {
                    listing.add(out, input, &record)?;
                    if !libraries.is_empty() {
                        out.flush()?;
                        listing.note_libraries(libraries.iter());
                    }
                    Ok(())
                }
                None => Ok(()),
            },
        )?;
        if self.dot {
            out.write_all(GRAPH_END.as_bytes())?;
        }
        Ok(listing)
    }

    /// Keeps only the dependencies that were asked for.
    ///
    /// `used` is the [`identity`] of the path after `--users-of`.
    fn narrow(&self, context: &Context, record: &mut Record, used: Option<&Path>) {
        let needs = &mut record.dependencies;
        if let Some(used) = used {
            needs.retain(|needed| involves(context, needed, used));
        } else if self.missing {
            needs.retain(|needed| needed.missing && !needed.optional);
        }
    }
}

/// Whether `needed` is a library, or another file that loads further ones, that should have been read, and was not.
fn is_unread_library(needed: &DependencyRecord) -> bool {
    let is_unread = needed.missing || needed.unreadable.is_some();
    let is_refused = needed.unreadable.is_some()
        && !needed.files.is_empty()
        && needed.kind != DependencyKind::Image.name();
    is_unread && !needed.optional && (is_refused || is_library(needed))
}

fn is_library(needed: &DependencyRecord) -> bool {
    needed.kind == DependencyKind::Library.name()
}

fn unread_libraries(record: &Record) -> Vec<DependencyRecord> {
    let unread = record
        .dependencies
        .iter()
        .filter(|needed| is_unread_library(needed));
    unread.cloned().collect()
}

impl Listing<'_> {
    fn add(&mut self, out: &mut Output, input: &Input, record: &Record) -> io::Result<()> {
        if !record.dependencies.is_empty() {
            self.has_listed_any = true;
            if self.arguments.unused || self.arguments.plain {
                self.gather(record);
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

    fn gather(&mut self, record: &Record) {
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
                let files = needed.files.iter().map(|file| copyable(file));
                self.gathered.extend(files);
            }
        }
    }

    /// Complains once of each library among `all` that is there, but could not be read.
    fn note_libraries<'record>(&mut self, all: impl Iterator<Item = &'record DependencyRecord>) {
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
                complain(format_args!(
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
        complain(format_args!("{path}: {}: {reason}", record.status.name()));

        // A file without a size could not even be opened.
        let is_bad_path = input.is_named() && record.size.is_none();
        let exit = if is_bad_path {
            Exit::Trouble
        } else {
            Exit::Found
        };
        self.exit = self.exit.max(exit);
        self.faulty_files += 1;
    }

    /// Prints the paths that were gathered, and what the user should know about the result.
    fn finish(self, out: &mut Output) -> Outcome {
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

/// The path that another program can copy to get `file`: for a member, its archive.
fn copyable(file: &Path) -> PathBuf {
    match paths::split_member(file) {
        Some((archive, _)) => archive,
        None => file.to_owned(),
    }
}

/// A path that is the same for every name of a file. An archive counts as its members' folder.
fn identity(context: &Context, path: &Path) -> PathBuf {
    let Some((archive, name)) = paths::split_member(path) else {
        return real_path(context, path);
    };
    // Members are looked up in any letter case.
    let name = name.to_ascii_lowercase();
    real_path(context, &archive).join(paths::from_bytes(&name))
}

fn real_path(context: &Context, path: &Path) -> PathBuf {
    match path.canonicalize() {
        Ok(real) => real,
        Err(_) => context.folders.absolute(path),
    }
}

/// Whether a file found for `needed` is `used`, is inside it, or is a folder that holds it.
fn involves(context: &Context, needed: &DependencyRecord, used: &Path) -> bool {
    needed.files.iter().any(|file| {
        let file = identity(context, file);
        file.starts_with(used) || used.starts_with(&file)
    })
}

/// The images and sounds in the tree that are not among `used`.
fn unused_media(
    context: &Context,
    project: &Project,
    resolver: &Resolver<'_>,
    used: &BTreeSet<PathBuf>,
) -> Outcome<BTreeSet<PathBuf>> {
    let used: BTreeSet<_> = used.iter().map(|file| identity(context, file)).collect();
    let selection = Selection::new(&context.folders, &[], project.config.as_ref())?;
    let mut tree_files = Vec::new();
    let mut candidates = Vec::new();
    resolver.for_each_file_of_tree(|file, root| {
        if is_media(&file) && selection.allows(&file, root) {
            // A dependency may be a whole folder, and then all that is in it is used.
            let real = identity(context, &file);
            if !real.ancestors().any(|above| used.contains(above)) {
                candidates.push(file.clone());
            }
        }
        tree_files.push(file);
    });

    let unused = unmentioned(&context.folders, candidates, &tree_files);
    if unused.mentioned > 0 {
        let files = counted(unused.mentioned, "files");
        complain(format_args!(
            "left out {files} that no asset needs, but that other files may use"
        ));
    }
    unused.caveats.iter().for_each(complain);
    Ok(unused.files.into_iter().collect())
}
