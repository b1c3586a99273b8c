//! The bytes of a plan's entries.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use b3dump_core::{Relink, RelinkError};
use b3dump_io::{Loaded, paths};

use super::boundary::load_whole;
use super::plan::{Cause, Entry, Relinked, Remark, Source};
use super::planner::Planner;

/// Takes no bytes. A format refuses a path before it writes any, so this ends a trial early.
struct Closed;

impl Write for Closed {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Planner<'_> {
    /// Writes the bytes of `entry` to `out`. An error of its source names that file.
    pub fn copy(&self, entry: &Entry, out: &mut dyn Write) -> io::Result<()> {
        match &entry.source {
            Source::Generated(bytes) => out.write_all(bytes),
            Source::File(file) if paths::split_member(file).is_some() => {
                out.write_all(self.load(file)?.bytes())
            }
            Source::File(file) => {
                let mut opened =
                    File::open(file).map_err(|error| error_of(file, &paths::reason(&error)))?;
                if io::copy(&mut opened, out)? != entry.size {
                    return Err(changed(file));
                }
                Ok(())
            }
            Source::Relinked(relinked) => {
                let loaded = self.load(&relinked.file)?;
                match self.relink(relinked, &loaded, out) {
                    Err(RelinkError::Write(error)) => return Err(error),
                    Err(refusal) => return Err(error_of(&relinked.file, &refusal.to_string())),
                    Ok(()) => {}
                }
                // The places of its paths are those of the file as it was when the plan was made.
                if loaded.has_changed() || loaded.bytes().len() as u64 != entry.size {
                    return Err(changed(&relinked.file));
                }
                Ok(())
            }
        }
    }

    /// The remark on a file that can't hold its new paths.
    pub(super) fn refusal(&self, relinked: &Relinked) -> Option<Remark> {
        // A file that can't be read has its remark already.
        let loaded = self.load(&relinked.file).ok()?;
        let Err(RelinkError::Refused { span, reason }) =
            self.relink(relinked, &loaded, &mut Closed)
        else {
            return None;
        };
        let mut dependencies = relinked.paths.iter().map(|new| &new.dependency);
        let at_fault = dependencies.find(|dependency| dependency.places().any(|own| own == span));
        let stored = &at_fault.unwrap_or(&relinked.paths.first()?.dependency).path;
        let remark = Remark::on_stored(Cause::Unfit, stored, &relinked.file, reason);
        Some(remark)
    }

    fn relink(
        &self,
        relinked: &Relinked,
        loaded: &Loaded,
        out: &mut dyn Write,
    ) -> Result<(), RelinkError> {
        let mut changes = Vec::new();
        for new in &relinked.paths {
            changes.push(Relink::new(&new.dependency, &new.path));
        }
        let name = relinked.read_by.to_string_lossy();
        let mut options = self.examiner.options.renamed(&name);
        options.program = relinked.program;
        let format = relinked.format;
        format.relink(loaded.bytes(), &options, &changes, out)
    }

    fn load(&self, file: &Path) -> io::Result<Loaded> {
        load_whole(self.folders, self.examiner, file).map_err(|reason| error_of(file, &reason))
    }
}

fn changed(file: &Path) -> io::Error {
    error_of(file, "it changed while it was being packed")
}

fn error_of(file: &Path, reason: &str) -> io::Error {
    io::Error::other(format!("reading {}: {reason}", file.display()))
}
