//! `b3dump deps`

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::{DependencyRecord, Record, Resolver, Selection, Status, in_order};
use b3dump_core::units::counted;
use b3dump_io::paths;
use clap::Args;

use super::files::write_path;
use crate::context::Context;
use crate::inputs::Paths;
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::project::{PlaceFlags, Project, ProjectFlags};
use crate::render::dependencies::{write_edges, write_list, write_records};
use crate::suggest::with_nearest_path;
use crate::writing::is_media;

/// List what files need, following libraries and shaders
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump deps shot.blend
  b3dump deps assets/ --users-of assets/wood.png
  b3dump deps shot.blend --paths | rsync -ar --files-from=- . /backup/
  b3dump deps assets/ --dot | dot -Tsvg > assets.svg")]
pub(crate) struct Arguments {
    #[command(flatten)]
    paths: Paths,
    /// Only what is not there
    #[arg(long, conflicts_with_all = ["users_of", "unused"])]
    missing: bool,
    /// Only the files that need this file, or anything in this directory or archive
    #[arg(long, value_name = "FILE", conflicts_with = "unused")]
    users_of: Option<PathBuf>,
    /// List the images and sounds in the tree that no file read refers to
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

/// The same for every name of a file. For a member, that of its archive with the member's name.
fn identity(context: &Context, path: &Path) -> PathBuf {
    let real = |path: &Path| {
        path.canonicalize()
            .unwrap_or_else(|_| context.folders.absolute(path))
    };
    match paths::split_member(path) {
        Some((archive, name)) => real(&archive).join(paths::from_bytes(&name.to_ascii_lowercase())),
        None => real(path),
    }
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let (project, examiner) = (
            self.project.open(&self.paths.paths)?,
            context.without_checks(),
        );
        let resolver = Resolver::new(&context.folders, &examiner, project.places(&self.places)?);
        if self.unused && project.bare_places().tree.is_empty() {
            return Err(Stop::new(
                "--unused needs a tree to look in; name a directory, or add --root DIR",
            ));
        }
        if let Some(absent) = self
            .users_of
            .as_ref()
            .filter(|used| !used.exists() && paths::split_member(used).is_none())
        {
            return Err(Stop::new(format_args!(
                "--users-of {}: no such file; --missing lists what is needed but gone",
                absent.display()
            )));
        }
        let (inputs, used) = (
            self.paths.gather(context, project.config.as_ref())?,
            self.users_of.as_ref().map(|used| identity(context, used)),
        );
        let is_wanted = |needed: &DependencyRecord| match &used {
            Some(used) => needed
                .files
                .iter()
                .map(|file| identity(context, file))
                .any(|file| file.starts_with(used) || used.starts_with(&file)),
            None => !self.missing || (needed.missing && !needed.optional),
        };

        let (mut out, mut gathered) = (context.output(), BTreeSet::new());
        let (mut exit, mut faulty, mut has_listed) = (Exit::Fine, 0, false);
        out.write_all(if self.dot {
            b"digraph dependencies {\n  rankdir=LR;\n  node [shape=box];\n"
        } else {
            b""
        })?;
        let examine = |input: &_,
                       admission: &b3dump_audit::Admission<'_>,
                       _: &mut b3dump_audit::Spool<'_>| {
            let mut record = resolver.examine(input, admission)?;
            resolver.follow_libraries(&mut record);
            record.dependencies.retain(is_wanted);
            Some((input.is_named(), record))
        };
        in_order(&inputs, &mut out, examine, |examined, out| {
            let Some((is_named, record)) = examined else {
                return Ok(());
            };
            has_listed |= !record.dependencies.is_empty();
            self.list(context, out, &record, &mut gathered)?;
            if record.status != Status::Ok {
                out.flush()?;
                complain(format_args!(
                    "{}: {}: {}",
                    record.path,
                    record.status.name(),
                    with_nearest_path(
                        record.reason.as_deref().unwrap_or_default(),
                        Path::new(&record.path)
                    )
                ));
                (exit, faulty) = (
                    exit.max(if is_named && record.size.is_none() {
                        Exit::Trouble
                    } else {
                        Exit::Found
                    }),
                    faulty + 1,
                );
            }
            out.pause()
        })?;
        out.write_all(if self.dot { b"}\n" } else { b"" })?;
        if self.unused {
            gathered = self.unused_media(context, &project, &resolver, &gathered)?;
        }
        gathered
            .iter()
            .try_for_each(|path| write_path(&mut out, context, path, self.paths.null))?;
        out.flush()?;

        if self.unused && faulty > 0 {
            complain(format_args!(
                "{} could not be read, and may need some of these",
                counted(faulty, "files")
            ));
        }
        if let Some(used) = self.users_of.as_ref().filter(|_| !has_listed) {
            complain(format_args!(
                "none of the files read needs {}",
                used.display()
            ));
            exit = exit.max(Exit::Found);
        }
        Ok(exit)
    }

    /// Prints one file's dependencies, or gathers the paths that are printed at the end.
    fn list(
        &self,
        context: &Context,
        out: &mut impl Write,
        record: &Record,
        gathered: &mut BTreeSet<PathBuf>,
    ) -> io::Result<()> {
        let (needs, on_disk) = (&record.dependencies, |file: &Path| {
            paths::split_member(file).map_or_else(|| file.to_owned(), |(archive, _)| archive)
        });
        match needs.as_slice() {
            [] => {}
            _ if self.unused => gathered.extend(
                needs
                    .iter()
                    .flat_map(|needed| needed.files.iter().chain(&needed.near_misses))
                    .cloned(),
            ),
            _ if self.plain && self.missing => {
                gathered.extend(needs.iter().map(|needed| needed.path.clone().into()))
            }
            _ if self.plain && self.users_of.is_some() => _ = gathered.insert(record.exact_path()),
            _ if self.plain => gathered.extend(
                needs
                    .iter()
                    .flat_map(|needed| &needed.files)
                    .map(|file| on_disk(file)),
            ),
            _ if self.dot => write_edges(out, record)?,
            _ if context.json => write_records(out, record)?,
            _ => write_list(out, context.look, record)?,
        }
        Ok(())
    }

    fn unused_media(
        &self,
        context: &Context,
        project: &Project,
        resolver: &Resolver<'_>,
        used: &BTreeSet<PathBuf>,
    ) -> Outcome<BTreeSet<PathBuf>> {
        let used: BTreeSet<_> = used.iter().map(|file| identity(context, file)).collect();
        let (selection, mut unused) = (
            Selection::new(&context.folders, &[], project.config.as_ref())?,
            BTreeSet::new(),
        );
        resolver.for_each_file_of_tree(|file, root| {
            if is_media(&file)
                && selection.allows(&file, root)
                && !identity(context, &file)
                    .ancestors()
                    .any(|above| used.contains(above))
            {
                unused.insert(file);
            }
        });
        Ok(unused)
    }
}
