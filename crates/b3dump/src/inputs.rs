//! The files that a command works on, and what is said of those that fail.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::{Admission, Config, Examined, Opened, Selection, Spool, decode_text, in_order, registry};
use b3dump_core::{Document, Report, Unsupported};
use b3dump_io::{Contents, Input, OutputFile, Walk, paths};
use clap::Args;

use crate::context::Context;
use crate::outcome::{Exit, Outcome, Stop, complain};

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
            let own_name = std::env::args_os().nth(1).map(PathBuf::from).filter(|name| name.exists());
            let hint =
                own_name.map(|name| format!(" (to open what is called {0}, write ./{0})", name.display()));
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
            let list = if self.null { (*list).into() } else { decode_text(&list) };
            if !self.null && list.contains(&0) {
                return Err(Stop::new("the list of paths has NUL bytes; add -0"));
            }
            let lines = list.split(|byte| if self.null { *byte == 0 } else { matches!(byte, b'\n' | b'\r') });
            lines.filter(|line| !line.is_empty()).for_each(|line| walk.add_listed(&paths::from_bytes(line)));
        }
        Ok(walk.finish())
    }

    /// Like [`Self::gather`], for a command that has nothing to say without a file.
    pub(crate) fn gather_some(&self, context: &Context) -> Outcome<Vec<Input>> {
        let inputs = self.gather(context, None)?;
        if inputs.is_empty() {
            complain(
                "found no .blend, .3ds, .bsp, .b3d or openBVE .csv file; a file that you name is read whatever its extension",
            );
        }
        Ok(inputs)
    }
}

/// What is left to do for one input once its output is printed.
#[derive(Debug, Default)]
pub(crate) struct Verdict {
    pub(crate) exit: Exit,
    pub(crate) complaints: Vec<String>,
}

impl Verdict {
    /// A complaint for a failure, and for each kind of damage.
    pub(crate) fn of<T>(input: &Input, examined: &Examined<T>) -> Self {
        let mut verdict = Self::default();
        match &examined.result {
            Ok((_, report, _)) => {
                let mut rules = Vec::new();
                for finding in report.findings.as_slice().iter().filter(|finding| finding.rule.is_damage) {
                    if !rules.contains(&finding.rule) {
                        rules.push(finding.rule);
                        let place = finding.position.map_or_else(
                            || format!("offset {:#x}", finding.span.offset),
                            |position| format!("line {}", position.line),
                        );
                        verdict.add(
                            input,
                            Exit::Found,
                            format_args!("damaged at {place}: {}", finding.message),
                        );
                    }
                }
            }
            Err(failure) => verdict.add(
                input,
                if failure.is_refusal() && input.is_named() { Exit::Trouble } else { Exit::Found },
                &failure.reason,
            ),
        }
        verdict
    }

    pub(crate) fn add(&mut self, input: &Input, exit: Exit, problem: impl std::fmt::Display) {
        self.exit = self.exit.max(exit);
        self.complaints.push(format!("{}: {problem}", input.path().display()));
    }

    /// For a command whose output says what is wrong. A path that was mistyped still gets its complaint.
    pub(crate) fn quiet(mut self) -> Self {
        self.complaints.retain(|_| self.exit == Exit::Trouble);
        self
    }

    pub(crate) fn deliver(self, out: &mut impl Write) -> io::Result<Exit> {
        if !self.complaints.is_empty() {
            out.flush()?;
        }
        self.complaints.iter().for_each(complain);
        Ok(self.exit)
    }
}

/// Runs `work` on each input in parallel, and prints in order. An input that it passes over gives `None`.
pub(crate) fn for_each(
    context: &Context,
    inputs: &[Input],
    work: impl Fn(&Input, &Admission<'_>, &mut Spool<'_>) -> Option<Verdict> + Sync,
) -> Outcome {
    let (mut out, mut exit) = (context.output(), None);
    in_order(inputs, &mut out, work, |verdict, out| {
        exit = exit.max(verdict.map(|verdict| verdict.deliver(out)).transpose()?);
        out.pause()
    })?;
    out.flush()?;
    if exit.is_none() && !inputs.is_empty() {
        complain("found only files that share an asset's extension; name one to see what it is");
    }
    Ok(exit.unwrap_or(Exit::Found))
}

/// The one file that `path` stands for.
pub(crate) fn single(context: &Context, path: &Path) -> Outcome<Input> {
    let selection = Selection::new(&context.folders, &[], None)?;
    let mut walk = Walk::new(&context.folders, &selection);
    if path.is_dir() {
        return Err(Stop::new(format_args!("{} is a directory; name one file", path.display())));
    }
    walk.add(path);
    match <[Input; 1]>::try_from(walk.finish()) {
        Ok([input]) => Ok(input),
        Err(all) => {
            let example =
                all.last().map(|member| format!(", such as {}", member.path().display())).unwrap_or_default();
            Err(Stop::new(format_args!("{} holds {} assets; name one{example}", path.display(), all.len())))
        }
    }
}

fn conclude(input: &Input, examined: Option<Examined<Outcome>>) -> Outcome {
    let Some(examined) = examined else {
        return Err(Stop::new(format_args!("{} is no asset", input.path().display())));
    };
    let exit = Verdict::of(input, &examined).deliver(&mut io::sink())?;
    Ok(examined.result.map_or(Ok(exit), |(_, _, outcome)| outcome)?.max(exit))
}

/// Opens one file for `work`, and then complains of its damage.
pub(crate) fn with_document(
    context: &Context,
    input: &Input,
    work: impl FnOnce(&dyn Document, &Report) -> Outcome,
) -> Outcome {
    conclude(input, context.without_checks().open(input, &Admission::unlimited(), work))
}

/// Like [`with_document`], for work that opens the bytes itself.
pub(crate) fn with_bytes(
    context: &Context,
    input: &Input,
    work: impl FnOnce(Opened<'_>) -> Result<(Report, Outcome), Unsupported>,
) -> Outcome {
    conclude(input, context.without_checks().read(input, &Admission::unlimited(), work))
}

/// Refuses a path to write that is one of `read`, or looks like an asset and so may be.
pub(crate) fn refuse_overwriting<'path>(
    path: &Path,
    read: impl IntoIterator<Item = &'path Path>,
) -> Outcome<()> {
    let Some(real) = fs::canonicalize(path).ok().filter(|real| real.is_file()) else { return Ok(()) };
    let extension = real.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let is_read = read.into_iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == real));
    if is_read || registry::claim(&extension).is_some() || extension == "pk3" {
        return Err(Stop::new(format_args!(
            "{} is an input or an asset, and b3dump never writes to one; choose another path",
            path.display()
        )));
    }
    Ok(())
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

/// Writes a file whole or not at all.
pub(crate) fn write_file(
    path: &Path,
    file: io::Result<OutputFile>,
    write: impl FnOnce(&mut OutputFile) -> io::Result<()>,
) -> Outcome<()> {
    file.and_then(|mut file| write(&mut file).and_then(|()| file.finish()))
        .map_err(|error| Stop::writing(path, &error))
}
