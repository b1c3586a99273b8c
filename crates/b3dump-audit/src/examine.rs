//! From an input to a report: loading it, telling its format, and surviving what goes wrong.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

use b3dump_core::memory::{self, OutOfMemory};
use b3dump_core::rules::LIMIT_EXCEEDED;
use b3dump_core::{
    Claim, Detection, Document, Format, Neighbours, Options, Program, Report, Span, Unsupported,
};
use b3dump_io::{Damage, Input, IoMode, Loaded, Obstacle, paths};

use crate::admission::Admission;
use crate::failure::{Failure, Status};
use crate::packing;
use crate::registry::{self, FORMATS};
use crate::rules::reading::{
    CHANGED_WHILE_READ, INTERNAL_ERROR, LFS_POINTER, SYMLINK_LOOP, UNREADABLE, WRONG_EXTENSION,
};
use crate::sniff;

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

/// The format that some bytes were taken for.
#[derive(Clone, Copy)]
struct Detected {
    format: &'static dyn Format,
    /// The bytes hold nothing, so only the file's name points at the format.
    is_blank: bool,
}

impl<T> From<Obstacle> for Examined<T> {
    fn from(obstacle: Obstacle) -> Self {
        let size = match &obstacle {
            Obstacle::DamagedArchive { size, .. } => Some(*size),
            _ => None,
        };
        let failure = match obstacle {
            Obstacle::DamagedArchive { damage, .. } => Failure::damaged(&damage),
            Obstacle::Unsupported(reason) => Unsupported::new(reason).into(),
            Obstacle::Unreadable(reason) => Failure::unreadable(&UNREADABLE, reason),
            Obstacle::TooLarge(reason) => Failure::unreadable(&LIMIT_EXCEEDED, reason),
            _ => Failure::unreadable(&SYMLINK_LOOP, "a symbolic link that leads round in a loop"),
        };
        Self {
            size,
            result: Err(failure),
        }
    }
}

impl Examined<()> {
    /// Adds what `make` makes of the report, if there is one.
    pub(crate) fn with_value<T>(self, make: impl FnOnce(&mut Report) -> T) -> Examined<T> {
        let result = self.result.map(|mut reading| Reading {
            value: make(&mut reading.report),
            format: reading.format,
            report: reading.report,
        });
        Examined {
            size: self.size,
            result,
        }
    }
}

impl<'file> Opened<'file> {
    /// Bytes that came from no archive.
    pub fn new(
        format: &'static dyn Format,
        bytes: &'file [u8],
        options: &'file Options<'file>,
    ) -> Self {
        Self {
            format,
            bytes,
            options,
            damage: None,
        }
    }

    /// A report reads each byte once, so the pages of a mapped file can go as it passes them.
    pub(crate) fn options_for_one_pass(&self) -> Options<'_> {
        let mut options = *self.options;
        options.release_pages = Some(b3dump_io::release_pages);
        options
    }

    /// The complete report, as judged by `program` if one was chosen.
    pub(crate) fn inspect_among(
        &self,
        program: Option<&'static Program>,
        neighbours: &dyn Neighbours,
    ) -> Result<Report, Unsupported> {
        let mut options = self.options_for_one_pass();
        options.program = program.or(options.program);
        let report = self
            .format
            .inspect_among(self.bytes, &options, neighbours)?;
        Ok(self.complete(report))
    }

    /// Adds what only the container and the name can tell to a format's report.
    pub fn complete(&self, mut report: Report) -> Report {
        // A damaged archive explains its member's faults, so no other cause is looked for.
        if let Some(damage) = self.damage {
            report
                .findings
                .report(damage.rule, damage.span, &damage.message);
        } else if !self.format.is_text() {
            sniff::blame_line_endings(self.bytes, &mut report);
        }

        let extension = self.options.extension();
        if self.options.checks && self.belongs_to_another_format(&extension) {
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

    /// The complete report of `document`, and what `look` makes of the two.
    fn browse<T>(
        &self,
        document: &dyn Document,
        look: impl FnOnce(&Report) -> T,
    ) -> Result<(Report, T), Unsupported> {
        let report = self.complete(document.report());
        let value = look(&report);
        match document.failure() {
            Some(failure) => Err(failure),
            None => Ok((report, value)),
        }
    }

    fn belongs_to_another_format(&self, extension: &str) -> bool {
        self.format.claim(extension).is_none() && registry::claim(extension).is_some()
    }
}

impl Examiner {
    /// The format of some bytes.
    pub fn identify(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
    ) -> Result<&'static dyn Format, Failure> {
        Ok(self.detect(bytes, options)?.format)
    }

    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Result<Detected, Failure> {
        if let Some(format) = self.format {
            return Ok(Detected {
                format,
                is_blank: false,
            });
        }
        let mut related_format = None;
        for &format in FORMATS {
            match format.detect(bytes, options) {
                Detection::Yes => {
                    return Ok(Detected {
                        format,
                        is_blank: false,
                    });
                }
                Detection::Blank => {
                    return Ok(Detected {
                        format,
                        is_blank: true,
                    });
                }
                Detection::Other(reason) if related_format.is_none() => {
                    related_format = Some(reason)
                }
                _ => {}
            }
        }
        Err(unknown_format(bytes, options, related_format))
    }

    /// The bytes of `input`. A text over its limit is refused before it is copied or unpacked.
    fn load(&self, input: &Input) -> Result<Loaded, Obstacle> {
        let is_text = |start: &[u8]| {
            let name = input.path().to_string_lossy();
            let detected = self.detect(start, &self.options.renamed(&name));
            detected.is_ok_and(|detected| detected.format.is_text() && !detected.is_blank)
        };
        input.load_within(self.io, self.options.limits.text(), &is_text)
    }

    /// Hands the bytes of `input` to `read`. Gives nothing for a file that a walk passes over.
    pub fn read<T>(
        &self,
        input: &Input,
        admission: &Admission<'_>,
        read: impl FnOnce(Opened<'_>) -> Result<(Report, T), Unsupported>,
    ) -> Option<Examined<T>> {
        admission.reserve(input.memory());
        let loaded = match self.load(input) {
            Ok(loaded) => loaded,
            Err(obstacle) => {
                let mut examined = Examined::from(obstacle);
                if let Some(failure) = packing::unknown_method(input) {
                    examined.result = Err(failure);
                }
                return Some(examined);
            }
        };
        // A bug that one file brings out must not end the audit of all the others.
        let work = || memory::guard(|| self.read_loaded(input, &loaded, read));
        let outcome = panic::catch_unwind(AssertUnwindSafe(work));

        // Bytes that change under a reader can explain any outcome, even a panic.
        let result = if loaded.has_changed() {
            let reason = "the file changed while it was being read";
            Err(Failure::unreadable(&CHANGED_WHILE_READ, reason))
        } else {
            match outcome {
                Ok(Ok(result)) => result?,
                Ok(Err(refusal)) => Err(out_of_memory(refusal)),
                Err(payload) => Err(internal_error(&*payload)),
            }
        };
        Some(Examined {
            size: Some(loaded.bytes().len()),
            result,
        })
    }

    /// Gives nothing for a file that a walk passes over.
    fn read_loaded<T>(
        &self,
        input: &Input,
        loaded: &Loaded,
        read: impl FnOnce(Opened<'_>) -> Result<(Report, T), Unsupported>,
    ) -> Option<Result<Reading<T>, Failure>> {
        let name = input.path().to_string_lossy();
        let options = self.options.renamed(&name);
        let detected = self.detect(loaded.bytes(), &options);
        if !is_known_by_content(&detected) {
            // Too little is left of a damaged member to tell, so the damage is what to report.
            if let Some(damage) = loaded.damage() {
                return Some(Err(Failure::damaged(damage)));
            }
            if may_pass_over(input, &options) {
                return None;
            }
        }
        let format = match detected {
            Ok(detected) => detected.format,
            Err(failure) => return Some(Err(failure)),
        };

        let opened = Opened {
            format,
            bytes: loaded.bytes(),
            options: &options,
            damage: loaded.damage(),
        };
        match read(opened) {
            Ok((report, value)) => Some(Ok(Reading {
                format,
                report,
                value,
            })),
            Err(unsupported) => Some(Err(unsupported.into())),
        }
    }

    /// Whether a walk passes over `input`, as a file that only shares an asset's extension.
    pub fn passes_over(&self, input: &Input) -> bool {
        let name = input.path().to_string_lossy();
        let options = self.options.renamed(&name);
        if !may_pass_over(input, &options) {
            return false;
        }
        // A file that can't be loaded is kept, so that the failure gets reported.
        let Ok(loaded) = self.load(input) else {
            return false;
        };
        !is_known_by_content(&self.detect(loaded.bytes(), &options))
    }

    /// The report alone, in as little memory as the format allows.
    pub fn inspect(&self, input: &Input, admission: &Admission<'_>) -> Option<Examined<()>> {
        self.read(input, admission, |opened| {
            admission.reserve(opened.format.memory_to_inspect(opened.bytes));
            let options = opened.options_for_one_pass();
            let report = opened.format.inspect(opened.bytes, &options)?;
            Ok((opened.complete(report), ()))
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
            opened.browse(&*document, |report| browse(&*document, report))
        })
    }

    /// Like [`open`](Self::open), for a document that threads may share.
    pub fn open_shared<T>(
        &self,
        input: &Input,
        admission: &Admission<'_>,
        browse: impl FnOnce(&(dyn Document + Sync), &Report) -> T,
    ) -> Option<Examined<T>> {
        self.read(input, admission, |opened| {
            admission.reserve(opened.format.memory_to_open(opened.bytes));
            let document = opened.format.open_shared(opened.bytes, opened.options)?;
            opened.browse(&*document, |report| browse(&*document, report))
        })
    }
}

fn is_known_by_content(detected: &Result<Detected, Failure>) -> bool {
    matches!(detected, Ok(detected) if !detected.is_blank)
}

/// Whether a walk came upon the file, and unrelated files are named like it, as with `.csv`.
fn may_pass_over(input: &Input, options: &Options<'_>) -> bool {
    let name = input.path().file_name().unwrap_or_default();
    let is_shared = match registry::claim(&options.extension()) {
        Some(claim) => claim == Claim::Shared,
        None => registry::claims_name(&name.to_string_lossy().to_ascii_lowercase()),
    };
    !input.is_named() && is_shared
}

/// The failure for bytes that no format takes. `related_format` is what one of them took them for.
fn unknown_format(
    bytes: &[u8],
    options: &Options<'_>,
    related_format: Option<Unsupported>,
) -> Failure {
    let (rule, reason) = sniff::describe(bytes);
    // A pointer stands for a file that was never downloaded, whatever its name.
    if rule == &LFS_POINTER {
        return Failure::new(Status::Unsupported, rule, reason);
    }
    if let Some(related_format) = related_format {
        return related_format.into();
    }
    // Other content is an error only where the name promises an asset.
    let extension = options.extension();
    let is_pack = paths::PACK_EXTENSIONS.contains(&&*extension);
    if is_pack || registry::claim(&extension) == Some(Claim::Own) {
        Failure::new(Status::Unsupported, rule, reason)
    } else {
        Unsupported::new(reason).into()
    }
}

fn out_of_memory(refusal: OutOfMemory) -> Failure {
    Failure::unreadable(&LIMIT_EXCEEDED, refusal.to_string())
}

/// The failure for a panic with this payload.
fn internal_error(payload: &(dyn Any + Send)) -> Failure {
    let cause = if let Some(message) = payload.downcast_ref::<String>() {
        message.as_str()
    } else if let Some(message) = payload.downcast_ref::<&str>() {
        message
    } else {
        "a panic"
    };
    let reason = format!("b3dump failed on this file ({cause}); please report that");
    Failure::unreadable(&INTERNAL_ERROR, reason)
}
