//! The files that a command works on.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::{env, io};

use b3dump_audit::{Config, Selection, decode_text};
use b3dump_io::{Contents, Filter, Input, Walk, paths};
use clap::Args;

use crate::context::Context;
use crate::listed;
use crate::outcome::{Outcome, Stop, complain};

/// What `use_threads` takes for one thread for each core.
const ALL_CORES: usize = 0;

#[derive(Debug, Default, Args)]
pub(crate) struct Paths {
    /// Files, directories, archives, ARCHIVE!/MEMBER, or - for standard input
    #[arg(id = "paths", value_name = "PATH")]
    pub(crate) named: Vec<PathBuf>,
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

impl Paths {
    /// Whether the command line has any of these.
    pub(crate) fn is_used(&self) -> bool {
        !self.named.is_empty() || self.files_from.is_some() || self.null || !self.glob.is_empty()
    }

    /// The files that were named or listed, and the assets in the directories and archives.
    pub(crate) fn gather(&self, context: &Context, config: Option<&Config>) -> Outcome<Vec<Input>> {
        let selection = Selection::new(&context.folders, &self.glob, config)?;
        self.gather_with(context, &selection)
    }

    /// The files that were named or listed, and what `filter` takes in the directories and archives.
    pub(crate) fn gather_with(
        &self,
        context: &Context,
        filter: &dyn Filter,
    ) -> Outcome<Vec<Input>> {
        if self.named.is_empty() && self.files_from.is_none() {
            return Err(nothing_named());
        }
        if self.files_from.is_some() || self.named.iter().any(|path| path.is_dir()) {
            // The walk runs on the threads too. This fails if -j has started them already.
            _ = b3dump_audit::use_threads(ALL_CORES);
        }
        let mut walk = Walk::new(&context.folders, filter);
        for path in &self.named {
            walk.add(path);
        }
        if let Some(list) = &self.files_from {
            self.read_list(context, list, |path| walk.add_listed(path))?;
        }
        Ok(walk.finish())
    }

    /// Like [`Self::gather`], for a command that has nothing to say without a file.
    pub(crate) fn gather_some(&self, context: &Context) -> Outcome<Vec<Input>> {
        let inputs = self.gather(context, None)?;
        if inputs.is_empty() {
            let place = match self.named.as_slice() {
                [only] => format!(" in {}", only.display()),
                _ => String::new(),
            };
            complain(format_args!(
                "found no .blend, .3ds, .bsp, .b3d or openBVE .csv file{place}; \
                 a file that you name is read whatever its extension",
            ));
        }
        Ok(inputs)
    }

    /// Hands each path in the file `list` to `take`.
    fn read_list(
        &self,
        context: &Context,
        list: &Path,
        mut take: impl FnMut(&Path),
    ) -> Outcome<()> {
        let contents = read_named(context, list)?;
        let text = if self.null {
            Cow::Borrowed(&*contents)
        } else {
            // A list that was made on Windows may be UTF-16, or start with a byte order mark.
            decode_text(&contents)
        };
        if !self.null && text.contains(&0) {
            return Err(Stop::new("the list of paths has NUL bytes; add -0"));
        }
        let separators: &[u8] = if self.null { b"\0" } else { b"\r\n" };
        for entry in text.split(|byte| separators.contains(byte)) {
            if self.null && !entry.is_empty() {
                take(&paths::from_bytes(entry));
            } else if let Some(path) = listed::path_on(entry) {
                take(&path);
            }
        }
        Ok(())
    }
}

fn nothing_named() -> Stop {
    let mut message = String::from("name a file or a directory, such as `.`");
    // `b3dump audit` may have been meant to open a file that is called `audit`.
    if let Some(command) = env::args_os().nth(1)
        && Path::new(&command).exists()
    {
        let name = command.display();
        message += &format!(" (to open what is called {name}, write ./{name})");
    }
    Stop::new(message)
}

/// All of a file that the user named, or of standard input.
pub(crate) fn read_named(context: &Context, path: &Path) -> Outcome<Contents> {
    let limit = context.examiner.options.limits.piped();
    let contents = if path == Path::new("-") {
        Contents::read_stream_within(io::stdin().lock(), limit)
    } else {
        Contents::read_named(path, limit)
    };
    contents.map_err(|error| Stop::reading(path, &error))
}

/// The one file that `path` stands for. That may be an archive with one asset in it.
pub(crate) fn single(context: &Context, path: &Path) -> Outcome<Input> {
    let name = path.display();
    if path.is_dir() {
        return Err(Stop::new(format_args!(
            "{name} is a directory; name one file"
        )));
    }
    let selection = Selection::new(&context.folders, &[], None)?;
    let mut walk = Walk::new(&context.folders, &selection);
    walk.add(path);

    let mut inputs = walk.finish();
    let count = inputs.len();
    let Some(last) = inputs.pop() else {
        return Err(Stop::new(format_args!("{name} holds no asset")));
    };
    if count > 1 {
        let example = last.path().display();
        return Err(Stop::new(format_args!(
            "{name} holds {count} assets; name one, such as {example}"
        )));
    }
    Ok(last)
}

/// The file on disk that holds an input: its archive, or itself.
pub(crate) fn file_on_disk(input: &Input) -> &Path {
    input.archive().unwrap_or(input.path())
}

/// The archives that are read, and the files that the user named.
pub(crate) fn named_files(inputs: &[Input]) -> Vec<&Path> {
    let mut files = Vec::new();
    for input in inputs {
        if input.is_named() || input.archive().is_some() {
            files.push(file_on_disk(input));
        }
    }
    // The members of an archive follow one another.
    files.dedup();
    files
}
