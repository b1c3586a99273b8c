//! How a run ends.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use b3dump_audit::SettingsError;
use b3dump_core::memory::OutOfMemory;
use b3dump_io::paths;

use crate::suggest::with_nearest_path;
use crate::terminal::escaped;

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    #[default]
    Fine = 0,
    /// An input is damaged or unsupported, nothing matched, an audit failed, or two files differ.
    Found = 1,
    /// Wrong usage, or a named path that can't be read or written.
    Trouble = 2,
}

/// What ends a run early.
#[derive(Debug)]
pub(crate) enum Stop {
    Trouble(String),
    OutOfMemory(OutOfMemory),
    /// Nobody reads the output any more.
    ClosedPipe,
}

pub(crate) type Outcome<T = Exit> = Result<T, Stop>;

impl Exit {
    pub(crate) fn found_if(is_found: bool) -> Self {
        if is_found { Self::Found } else { Self::Fine }
    }
}

/// Writes one line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn complain(message: impl Display) {
    // It goes out in one write, so that the lines of two threads don't mix.
    let line = format!("b3dump: {}\n", escaped(&message.to_string()));
    _ = io::stderr().write_all(line.as_bytes());
}

/// For a command whose exit status is a verdict, which holds whether or not anybody reads on.
pub(crate) fn ignore_closed_pipe(printed: io::Result<()>) -> io::Result<()> {
    match printed {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}

impl Stop {
    pub(crate) fn new(message: impl Display) -> Self {
        Self::Trouble(message.to_string())
    }

    pub(crate) fn reading(path: &Path, error: &io::Error) -> Self {
        let reason = with_nearest_path(&paths::reason(error), path);
        Self::new(format_args!("{}: {reason}", path.display()))
    }

    pub(crate) fn writing(path: &Path, error: &io::Error) -> Self {
        let advice = match error.kind() {
            io::ErrorKind::BrokenPipe => return Self::ClosedPipe,
            io::ErrorKind::NotFound => "; make its folder first",
            io::ErrorKind::AlreadyExists => "; --force overwrites it",
            io::ErrorKind::StorageFull => "; free some space, or write elsewhere",
            _ => "",
        };
        let path = path.display();
        let reason = paths::reason(error);
        Self::new(format_args!("can't write {path}: {reason}{advice}"))
    }

    /// The exit status if it ends the work on one file, and the run goes on.
    pub(crate) fn exit_of_file(&self) -> Exit {
        match self {
            Self::OutOfMemory(_) => Exit::Found,
            _ => Exit::Trouble,
        }
    }

    /// Tells the user, and gives the exit status.
    pub(crate) fn report(self) -> Exit {
        match self {
            Self::Trouble(_) | Self::OutOfMemory(_) => {
                complain(self);
                Exit::Trouble
            }
            // `b3dump tree big.blend | head` has done what was asked.
            Self::ClosedPipe => Exit::Fine,
        }
    }
}

impl Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Trouble(message) => f.write_str(message),
            Self::OutOfMemory(refusal) => refusal.fmt(f),
            Self::ClosedPipe => f.write_str("the pipe is closed"),
        }
    }
}

/// An error without a path is one of standard output.
impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::writing(Path::new("the output"), &error)
    }
}

impl From<SettingsError> for Stop {
    fn from(error: SettingsError) -> Self {
        Self::new(error)
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}
