//! Where the pictures go: into a file, a directory or the terminal.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::Admission;
use b3dump_core::Image;
use b3dump_io::{Input, OutputFile};

use super::studio::Studio;
use super::target::Target;
use crate::batch::{self, Keeper, make_folder, mirrored};
use crate::inputs::file_on_disk;
use crate::outcome::{Exit, Outcome, complain};
use crate::render::json;
use crate::render::pictures::screen::Protocol;
use crate::render::pictures::sheet::Cell;
use crate::render::pictures::shrunk;
use crate::terminal::{PATH, escaped};
use crate::writing::{refuse_overwriting, write_file};

impl Studio<'_> {
    /// Refuses a file that the user named for the output, if it holds something which must stay.
    pub(super) fn check_named_output(&self, output: &Path, inputs: &[Input]) -> Outcome<()> {
        let mut needed = Vec::new();
        if output.is_file() {
            needed = self.needed_files(inputs)?;
        }
        let mut read: Vec<_> = inputs.iter().map(file_on_disk).collect();
        read.extend(needed.iter().map(PathBuf::as_path));
        refuse_overwriting(output, &read)
    }

    pub(super) fn fill_file(&self, input: &Input, target: &Target<'_>) -> Outcome {
        let admission = Admission::unlimited();
        let Some((image, verdict)) = self.draw(input, &admission, Some(target.path), || Ok(()))
        else {
            return Ok(self.conclude(None, 0));
        };
        let exit = verdict.exit();
        verdict.complain_after(&mut io::sink());
        let Some(image) = image else {
            return Ok(exit.max(Exit::Found));
        };
        write_named(target, &image)?;
        if self.context.json {
            let mut out = self.context.output();
            json::written_line(&mut out, input.path(), target.path)?;
            out.flush()?;
        }
        Ok(exit)
    }

    pub(super) fn fill_folder(
        &self,
        named: &[PathBuf],
        inputs: &[Input],
        target: &Target<'_>,
        force: bool,
    ) -> Outcome {
        let folders = &self.context.folders;
        let outputs = mirrored(target.path, folders, named, inputs, target.kind.extension());
        let mut keeper = Keeper::new(inputs, force);
        if outputs.iter().any(|output| output.is_file()) {
            keeper = keeper.with_needed(self.needed_files(inputs)?);
        }
        let write = |output: &Path, image: &Image| {
            make_folder(target.path, output.parent().unwrap_or(output))?;
            write_file(output, keeper.create(output), |file| {
                target.kind.write(file, image)
            })
        };

        let jobs: Vec<_> = inputs.iter().zip(&outputs).collect();
        let mut count = 0;
        let worst = batch::run(
            self.context,
            &jobs,
            |&(input, output), admission| {
                let check = || keeper.check(output);
                let (image, mut verdict) = self.draw(input, admission, Some(output), check)?;
                let mut written = None;
                match image.map(|image| write(output, &image)) {
                    Some(Ok(())) => written = Some((input, output)),
                    Some(Err(stop)) => verdict.add(input, Exit::Trouble, stop),
                    None => {}
                }
                Some((written, verdict))
            },
            |written, out| {
                let Some((input, output)) = written else {
                    return Ok(());
                };
                count += 1;
                if self.context.json {
                    return json::written_line(out, input.path(), output);
                }
                writeln!(out, "{}", escaped(&output.to_string_lossy()))
            },
        )?;
        Ok(self.conclude(worst, count))
    }

    /// Shows each picture in the terminal, under its file's name if there are several.
    pub(super) fn show_each(&self, inputs: &[Input], protocol: Protocol) -> Outcome {
        let mut count = 0;
        let worst = batch::run(
            self.context,
            inputs,
            |input, admission| {
                let (image, verdict) = self.draw(input, admission, None, || Ok(()))?;
                Some((self.cell(input, image), verdict))
            },
            |cell, out| {
                let Some(image) = &cell.image else {
                    return Ok(());
                };
                count += 1;
                if inputs.len() > 1 {
                    let name = cell.path.to_string_lossy();
                    writeln!(out, "{}", self.context.look.paint(PATH, escaped(&name)))?;
                }
                protocol.show(out, image)
            },
        )?;
        Ok(self.conclude(worst, count))
    }

    pub(super) fn cell<'input>(&self, input: &'input Input, image: Option<Image>) -> Cell<'input> {
        Cell {
            path: input.path(),
            image: image.map(|image| shrunk(&image, self.painter.side)),
        }
    }

    /// The status of a run that gave `count` pictures.
    pub(super) fn conclude(&self, worst: Option<Exit>, count: usize) -> Exit {
        let worst = worst.unwrap_or_default();
        if count > 0 || worst != Exit::Fine {
            return worst;
        }
        if self.painter.only_thumbnails {
            complain("found no file that stores a thumbnail");
        } else {
            complain("found no .blend, .3ds, .bsp, .b3d or openBVE .csv object to draw");
        }
        Exit::Found
    }
}

/// Writes the file that the user named, which replaces an older picture.
pub(super) fn write_named(target: &Target<'_>, image: &Image) -> Outcome<()> {
    let file = OutputFile::create(target.path);
    write_file(target.path, file, |file| target.kind.write(file, image))
}
