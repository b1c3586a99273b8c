//! From an input to a report: loading it, telling its format, and surviving whatever goes wrong.

use std::panic::{self, AssertUnwindSafe};

use b3dump_core::{Claim, Detection, Document, Format, Options, Report, Span, Unsupported};
use b3dump_io::{Damage, Input, IoMode, Loaded, Obstacle};

use crate::failure::{
    CHANGED_WHILE_READ, INTERNAL_ERROR, LFS_POINTER, SYMLINK_LOOP, UNREADABLE, WRONG_EXTENSION,
};
use crate::registry::{self, FORMATS};
use crate::{Admission, Failure, Status, sniff};

/// Reads inputs, whatever their format.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Examiner {
    /// How formats read. The file name is set for each input.
    pub options: Options<'static>,
    /// The format to take every input for, in place of telling it by content.
    pub format: Option<&'static dyn Format>,
    /// Whether files are mapped.
    pub io: IoMode,
}

/// Bytes whose format is known.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Opened<'file> {
    /// The format.
    pub format: &'static dyn Format,
    /// The bytes as stored.
    pub bytes: &'file [u8],
    /// The options, with the file's name.
    pub options: &'file Options<'file>,
    damage: Option<&'file Damage>,
}

/// What came of one input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Examined<T> {
    /// Its size in bytes, if it could be read.
    pub size: Option<usize>,
    /// What it holds, or why that is not known.
    pub result: Result<Reading<T>, Failure>,
}

/// An input that could be read, at least in part.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading<T> {
    /// Its format.
    pub format: &'static dyn Format,
    /// Its counts, dependencies and findings.
    pub report: Report,
    /// What the caller made of it.
    pub value: T,
}

impl<T> From<Obstacle> for Examined<T> {
    fn from(obstacle: Obstacle) -> Self {
        let (size, failure) = match obstacle {
            Obstacle::DamagedArchive { size, damage, .. } => {
                (Some(size), Failure::damaged(&damage))
            }
            Obstacle::Unsupported(reason) => (None, Unsupported::new(reason).into()),
            Obstacle::Unreadable(reason) => {
                (None, Failure::new(Status::Unreadable, &UNREADABLE, reason))
            }
            _ => (
                None,
                Failure::new(
                    Status::Unreadable,
                    &SYMLINK_LOOP,
                    "a symbolic link that leads round in a loop",
                ),
            ),
        };
        Self {
            size,
            result: Err(failure),
        }
    }
}

impl Opened<'_> {
    /// Adds what only the container and the name can tell to a format's report.
    pub fn complete(&self, mut report: Report) -> Report {
        if let Some(damage) = self.damage {
            report
                .findings
                .report(damage.rule, damage.span, &damage.message);
        } else if !self.format.is_text() {
            sniff::blame_line_endings(self.bytes, &mut report);
        }
        let extension = self.options.extension();
        if self.options.checks
            && self.format.claim(&extension).is_none()
            && registry::claim(&extension).is_some()
        {
            let message = format_args!(
                "the name ends in .{extension}, but the content is: {}",
                report.description
            );
            report
                .findings
                .report(&WRONG_EXTENSION, Span::default(), message);
        }
        report
    }
}

impl Examiner {
    /// The format of some bytes.
    pub fn identify(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
    ) -> Result<&'static dyn Format, Failure> {
        self.detect(bytes, options).map(|(format, _)| format)
    }

    /// Also tells whether the bytes are blank, so that only the name speaks for the format.
    fn detect(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
    ) -> Result<(&'static dyn Format, bool), Failure> {
        if let Some(format) = self.format {
            return Ok((format, false));
        }
        let mut other = None;
        for format in FORMATS {
            match format.detect(bytes, options) {
                Detection::Yes => return Ok((*format, false)),
                Detection::Blank => return Ok((*format, true)),
                Detection::Other(reason) => _ = other.get_or_insert(reason),
                _ => {}
            }
        }
        let extension = options.extension();
        let is_meant_as_asset =
            extension == "pk3" || registry::claim(&extension) == Some(Claim::Own);
        match (other, sniff::describe(bytes)) {
            (Some(other), (rule, _)) if rule != &LFS_POINTER => Err(other.into()),
            (_, (rule, reason)) if rule != &LFS_POINTER && !is_meant_as_asset => {
                Err(Unsupported::new(reason).into())
            }
            (_, (rule, reason)) => Err(Failure::new(Status::Unsupported, rule, reason)),
        }
    }

    /// Hands the bytes of `input` to `read`. Gives nothing for a file that a walk passes over.
    pub fn read<T>(
        &self,
        input: &Input,
        admission: &Admission<'_>,
        read: impl FnOnce(Opened<'_>) -> Result<(Report, T), Unsupported>,
    ) -> Option<Examined<T>> {
        admission.reserve(input.memory());
        let loaded = match input.load(self.io) {
            Ok(loaded) => loaded,
            Err(obstacle) => return Some(obstacle.into()),
        };
        let result =
            panic::catch_unwind(AssertUnwindSafe(|| self.read_loaded(input, &loaded, read)));
        let result = match result {
            _ if loaded.has_changed() => Err(Failure::new(
                Status::Unreadable,
                &CHANGED_WHILE_READ,
                "the file changed while it was being read",
            )),
            Ok(result) => result?,
            Err(panic) => {
                let cause = panic
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(panic.downcast_ref::<&str>().copied());
                let reason = format!(
                    "b3dump failed on this file ({}); please report that",
                    cause.unwrap_or("a panic")
                );
                Err(Failure::new(Status::Unreadable, &INTERNAL_ERROR, reason))
            }
        };
        Some(Examined {
            size: Some(loaded.bytes().len()),
            result,
        })
    }

    fn read_loaded<T>(
        &self,
        input: &Input,
        loaded: &Loaded,
        read: impl FnOnce(Opened<'_>) -> Result<(Report, T), Unsupported>,
    ) -> Option<Result<Reading<T>, Failure>> {
        let (name, bytes, damage) = (
            input.path().to_string_lossy(),
            loaded.bytes(),
            loaded.damage(),
        );
        let options = &self.options.renamed(&name);
        let format = match (self.detect(bytes, options), damage) {
            (Ok((format, false)), _) => format,
            (_, Some(damage)) => return Some(Err(Failure::damaged(damage))),
            _ if Self::may_pass_over(input, options) => return None,
            (Ok((format, _)), _) => format,
            (Err(failure), _) => return Some(Err(failure)),
        };
        let read = read(Opened {
            format,
            bytes,
            options,
            damage,
        });
        Some(
            read.map(|(report, value)| Reading {
                format,
                report,
                value,
            })
            .map_err(Failure::from),
        )
    }

    fn may_pass_over(input: &Input, options: &Options<'_>) -> bool {
        !input.is_named() && registry::claim(&options.extension()) == Some(Claim::Shared)
    }

    /// Whether a walk passes over `input`, as a file that only shares an asset's extension.
    pub fn passes_over(&self, input: &Input) -> bool {
        let name = input.path().to_string_lossy();
        let options = self.options.renamed(&name);
        Self::may_pass_over(input, &options)
            && input.load(self.io).is_ok_and(|loaded| {
                !matches!(self.detect(loaded.bytes(), &options), Ok((_, false)))
            })
    }

    /// The report alone, in as little memory as the format allows.
    pub fn inspect(&self, input: &Input, admission: &Admission<'_>) -> Option<Examined<()>> {
        self.read(input, admission, |opened| {
            admission.reserve(opened.format.memory_to_inspect(opened.bytes));
            Ok((
                opened.complete(opened.format.inspect(opened.bytes, opened.options)?),
                (),
            ))
        })
    }

    /// Opens `input` for browsing, and hands it to `browse` with its report.
    pub fn open<T>(
        &self,
        input: &Input,
        admission: &Admission<'_>,
        browse: impl FnOnce(&dyn Document, &Report) -> T,
    ) -> Option<Examined<T>> {
        self.read(input, admission, |opened| {
            admission.reserve(opened.format.memory_to_open(opened.bytes));
            let document = opened.format.open(opened.bytes, opened.options)?;
            let report = opened.complete(document.report());
            let value = browse(&*document, &report);
            Ok((report, value))
        })
    }
}
