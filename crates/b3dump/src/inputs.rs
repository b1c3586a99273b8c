//! The files that a command works on.

use std::path::{Path, PathBuf};
use std::{fs, io};

use b3dump_audit::{Config, Selection, decode_text};
use b3dump_io::{Contents, Input, Walk, paths};
use clap::Args;

use crate::context::Context;
use crate::outcome::{Outcome, Stop, complain};

#[derive(Debug, Args)]
pub(crate) struct Paths {
    /// Files, directories, archives, ARCHIVE!/MEMBER, or - for standard input
    #[arg(value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// Take more paths from a file, one a line; - is standard input
    #[arg(long, value_name = "FILE")]
    pub(crate) files_from: Option<PathBuf>,
    /// Paths in lists, read or printed, end in NUL and not in a newline
    #[arg(short = '0', long = "null")]
    pub(crate) null: bool,
    /// In directories and archives, take only what fits; !GLOB leaves out what fits
    #[arg(short, long, value_name = "GLOB")]
    pub(crate) glob: Vec<String>,
}

/// All of a file that the user named, or of standard input.
pub(crate) fn read_named(path: &Path) -> Outcome<Contents> {
    let contents = if path == Path::new("-") {
        Contents::read_stream(io::stdin().lock())
    } else {
        fs::File::open(path).and_then(Contents::read_stream)
    };
    contents.map_err(|error| Stop::reading(path, &error))
}

impl Paths {
    pub(crate) fn gather(&self, context: &Context, config: Option<&Config>) -> Outcome<Vec<Input>> {
        if self.paths.is_empty() && self.files_from.is_none() {
            let own_name = std::env::args_os()
                .nth(1)
                .map(PathBuf::from)
                .filter(|name| name.exists());
            let hint = own_name
                .map(|name| format!(" (to open what is called {0}, write ./{0})", name.display()));
            return Err(Stop::new(format_args!(
                "name a file or a directory, such as `.`{}",
                hint.unwrap_or_default()
            )));
        }
        if self.files_from.is_some() || self.paths.iter().any(|path| path.is_dir()) {
            // The walk uses them too. It fails if -j has set the number.
            _ = b3dump_audit::use_threads(0);
        }
        let selection = Selection::new(&context.folders, &self.glob, config)?;
        let mut walk = Walk::new(&context.folders, &selection);
        self.paths.iter().for_each(|path| walk.add(path));
        if let Some(list) = &self.files_from {
            let list = read_named(list)?;
            let list = if self.null {
                (*list).into()
            } else {
                decode_text(&list)
            };
            if !self.null && list.contains(&0) {
                return Err(Stop::new("the list of paths has NUL bytes; add -0"));
            }
            let lines = list.split(|byte| {
                if self.null {
                    *byte == 0
                } else {
                    matches!(byte, b'\n' | b'\r')
                }
            });
            lines
                .filter(|line| !line.is_empty())
                .for_each(|line| walk.add_listed(&paths::from_bytes(line)));
        }
        Ok(walk.finish())
    }

    /// Like [`Self::gather`], for a command that has nothing to say without a file.
    pub(crate) fn gather_some(&self, context: &Context) -> Outcome<Vec<Input>> {
        let inputs = self.gather(context, None)?;
        if inputs.is_empty() {
            let place = if let [only] = self.paths.as_slice() {
                format!(" in {}", only.display())
            } else {
                String::new()
            };
            complain(format_args!(
                "found no .blend, .3ds, .bsp, .b3d or openBVE .csv file{place}; a file that you name is read whatever its extension",
            ));
        }
        Ok(inputs)
    }
}

/// The one file that `path` stands for.
pub(crate) fn single(context: &Context, path: &Path) -> Outcome<Input> {
    let selection = Selection::new(&context.folders, &[], None)?;
    let mut walk = Walk::new(&context.folders, &selection);
    if path.is_dir() {
        return Err(Stop::new(format_args!(
            "{} is a directory; name one file",
            path.display()
        )));
    }
    walk.add(path);
    match <[Input; 1]>::try_from(walk.finish()) {
        Ok([input]) => Ok(input),
        Err(all) if all.is_empty() => {
            Err(Stop::new(format_args!("{} holds no asset", path.display())))
        }
        Err(all) => {
            let example = all
                .last()
                .map(|member| format!(", such as {}", member.path().display()))
                .unwrap_or_default();
            Err(Stop::new(format_args!(
                "{} holds {} assets; name one{example}",
                path.display(),
                all.len()
            )))
        }
    }
}

/// The files on disk behind the inputs that the user named.
pub(crate) fn named_files(inputs: &[Input]) -> impl Iterator<Item = &Path> {
    let mut files: Vec<_> = inputs
        .iter()
        .filter_map(|input| input.archive().or(input.is_named().then(|| input.path())))
        .collect();
    files.dedup();
    files.into_iter()
}
