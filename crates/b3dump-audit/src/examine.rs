//! From an input to a report: loading it, telling its format, and surviving whatever goes wrong.

use std::panic::{self, AssertUnwindSafe};

use b3dump_core::{Claim, Detection, Document, Format, Options, Report, Rule, Span, Unsupported};
use b3dump_io::{Damage, Input, IoMode, Loaded, Obstacle};

use crate::registry::{self, FORMATS};
use crate::{Admission, Status, sniff};

b3dump_core::rules! {
    pub(crate) RULES;

    UNREADABLE = "unreadable", Error {
        what: "A file or a folder can't be opened.",
        why: "Nothing is known about it, and the programs that need it may fail in the same way.",
        fix: "Check its permissions, and that it is a regular file or a link to one.",
    }
    SYMLINK_LOOP = "symlink-loop", Warning {
        what: "A symbolic link leads to itself, or to a folder that it is in.",
        why: "Tools that follow links copy or search the tree without end.",
        fix: "Remove the link, or exclude it.",
    }
    CHANGED_WHILE_READ = "changed-while-read", Error {
        what: "A file was cut or written to while b3dump was reading it.",
        why: "What was read may be a mix of old and new, so the results were dropped.",
        fix: "Audit it again when nobody is saving it.",
    }
    INTERNAL_ERROR = "internal-error", Error {
        what: "b3dump failed on a file.",
        why: "That is a bug in b3dump. Nothing is known about the file; the others were still read.",
        fix: "Report it, with the file if you can share it.",
    }
    UNSUPPORTED_FORMAT = "unsupported-format", Warning {
        what: "A file is of a format or a version that b3dump recognises but doesn't read.",
        why: "It may be sound, but it was not checked.",
        fix: "Exclude it, or ignore this rule, if it belongs there.",
    }
    NOT_AN_ASSET = "not-an-asset", Error {
        what: "A file has an asset's extension, but its content is something else.",
        why: "No program can open it as what its name says. A failed download is the usual cause.",
        fix: "Get the real file, or rename this one.",
    }
    EMPTY_FILE = "empty-file", Error {
        what: "An asset has no bytes at all.",
        why: "A save or a copy failed before it wrote anything.",
        fix: "Restore a backup. Blender keeps the save before as `.blend1`.",
    }
    LFS_POINTER = "lfs-pointer", Error {
        what: "A file is the small text that Git LFS keeps in place of an asset.",
        why: "The asset itself was never downloaded.",
        fix: "Run `git lfs install` and `git lfs pull`.",
    }
    MANGLED_LINE_ENDINGS = "mangled-line-endings", Error, damage {
        what: "A binary file went through a conversion of line endings.",
        why: "Bytes were added or removed all through it, so every offset after the first is wrong.",
        fix: "Restore the original, and mark the extension `binary` in `.gitattributes`.",
    }
    WRONG_EXTENSION = "wrong-extension", Warning {
        what: "A file is an asset of one format, with the extension of another.",
        why: "Most programs pick their importer by extension, and refuse it.",
        fix: "Rename it.",
    }
}

/// Reads inputs, whatever their format.
#[derive(Clone, Copy, Default)]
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
#[derive(Clone, Copy)]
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
#[non_exhaustive]
pub struct Examined<T> {
    /// Its size in bytes, if it could be read.
    pub size: Option<usize>,
    /// Its format's name, its report and what the caller made of it; or why there are none.
    pub result: Result<(&'static str, Report, T), Failure>,
}

/// Why an input has no report.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// Never [`Status::Ok`].
    pub status: Status,
    /// The finding that an audit makes of it.
    pub rule: &'static Rule,
    /// Where the fault is, if it has a place.
    pub span: Option<Span>,
    /// The cause, in a sentence.
    pub reason: String,
}

impl Failure {
    /// Whether the system refused to give the bytes at all.
    pub fn is_refusal(&self) -> bool {
        self.rule == &UNREADABLE
    }
    fn new(status: Status, rule: &'static Rule, reason: impl Into<String>) -> Self {
        Self { status, rule, span: None, reason: reason.into() }
    }

    fn damaged(damage: &Damage) -> Self {
        Self { span: Some(damage.span), ..Self::new(Status::Damaged, damage.rule, &damage.message) }
    }
}

impl From<Unsupported> for Failure {
    fn from(reason: Unsupported) -> Self {
        Self::new(Status::Unsupported, &UNSUPPORTED_FORMAT, reason.to_string())
    }
}

impl<T> From<Obstacle> for Examined<T> {
    fn from(obstacle: Obstacle) -> Self {
        let (size, failure) = match obstacle {
            Obstacle::DamagedArchive(size, damage) => (Some(size), Failure::damaged(&damage)),
            Obstacle::Unsupported(reason) => (None, Unsupported::new(reason).into()),
            Obstacle::Unreadable(reason) => (None, Failure::new(Status::Unreadable, &UNREADABLE, reason)),
            _ => (
                None,
                Failure::new(Status::Unreadable, &SYMLINK_LOOP, "a symbolic link that leads round in a loop"),
            ),
        };
        Self { size, result: Err(failure) }
    }
}

impl Opened<'_> {
    /// Adds what only the container and the name can tell to a format's report.
    pub fn complete(&self, mut report: Report) -> Report {
        if let Some(damage) = self.damage {
            report.findings.report(damage.rule, damage.span, &damage.message);
        } else if !self.format.is_text() {
            sniff::blame_line_endings(self.bytes, &mut report);
        }
        let extension = self.options.extension();
        if self.options.checks
            && self.format.claim(&extension).is_none()
            && registry::claim(&extension).is_some()
        {
            let message =
                format_args!("the name ends in .{extension}, but the content is: {}", report.description);
            report.findings.report(&WRONG_EXTENSION, Span::default(), message);
        }
        report
    }
}

impl Examiner {
    /// The format of some bytes.
    pub fn identify(&self, bytes: &[u8], options: &Options<'_>) -> Result<&'static dyn Format, Failure> {
        self.detect(bytes, options).map(|(format, _)| format)
    }

    /// Also tells whether the bytes are blank, so that only the name speaks for the format.
    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Result<(&'static dyn Format, bool), Failure> {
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
        let is_meant_as_asset = extension == "pk3" || registry::claim(&extension) == Some(Claim::Own);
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
        let result = panic::catch_unwind(AssertUnwindSafe(|| self.read_loaded(input, &loaded, read)));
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
        Some(Examined { size: Some(loaded.bytes().len()), result })
    }

    fn read_loaded<T>(
        &self,
        input: &Input,
        loaded: &Loaded,
        read: impl FnOnce(Opened<'_>) -> Result<(Report, T), Unsupported>,
    ) -> Option<Result<(&'static str, Report, T), Failure>> {
        let (name, bytes, damage) = (input.path().to_string_lossy(), loaded.bytes(), loaded.damage());
        let options = &self.options.renamed(&name);
        let format = match (self.detect(bytes, options), damage) {
            (Ok((format, false)), _) => format,
            (_, Some(damage)) => return Some(Err(Failure::damaged(damage))),
            _ if Self::may_pass_over(input, options) => return None,
            (Ok((format, _)), _) => format,
            (Err(failure), _) => return Some(Err(failure)),
        };
        let read = read(Opened { format, bytes, options, damage });
        Some(read.map(|(report, value)| (format.name(), report, value)).map_err(Failure::from))
    }

    fn may_pass_over(input: &Input, options: &Options<'_>) -> bool {
        !input.is_named() && registry::claim(&options.extension()) == Some(Claim::Shared)
    }

    /// Whether a walk passes over `input`, as a file that only shares an asset's extension.
    pub fn passes_over(&self, input: &Input) -> bool {
        let name = input.path().to_string_lossy();
        let options = self.options.renamed(&name);
        Self::may_pass_over(input, &options)
            && input
                .load(self.io)
                .is_ok_and(|loaded| !matches!(self.detect(loaded.bytes(), &options), Ok((_, false))))
    }

    /// The report alone, in as little memory as the format allows.
    pub fn inspect(&self, input: &Input, admission: &Admission<'_>) -> Option<Examined<()>> {
        self.read(input, admission, |opened| {
            admission.reserve(opened.format.memory_to_open_and_inspect(opened.bytes).1);
            Ok((opened.complete(opened.format.inspect(opened.bytes, opened.options)?), ()))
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
            admission.reserve(opened.format.memory_to_open_and_inspect(opened.bytes).0);
            let document = opened.format.open(opened.bytes, opened.options)?;
            let report = opened.complete(document.report());
            let value = browse(&*document, &report);
            Ok((report, value))
        })
    }
}
