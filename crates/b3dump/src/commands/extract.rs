//! `b3dump extract`

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_core::{Document, Embedded, EmbeddedContent, Geometry};
use b3dump_io::{Input, OutputFile, paths};
use b3dump_scene::obj;
use clap::Args;

use crate::context::Context;
use crate::file_names::{TakenNames, safe_name};
use crate::inputs::{file_on_disk, single};
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::output::Output;
use crate::picture::write_png;
use crate::reading::with_document;
use crate::render::json;
use crate::terminal::escaped;
use crate::writing::{leads_to, write_file};

/// The folder of what goes straight into the output directory.
const TOP_FOLDER: &str = "";

/// Write out what is inside a file: packed files, texts, pictures and geometry
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump extract scene.blend -o scene/      thumbnail, packed files and texts
  b3dump extract q3dm1.bsp -o q3dm1/        entities, lightmaps and an OBJ")]
pub(crate) struct Arguments {
    /// Any file that b3dump reads
    file: PathBuf,
    /// The directory to write into; it is made if need be
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Overwrite files that are there
    #[arg(long)]
    force: bool,
}

struct Extraction<'run> {
    arguments: &'run Arguments,
    input: &'run Input,
    json: bool,
    out: Output,
    names: TakenNames,
    exit: Exit,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let input = single(context, &self.file)?;
        with_document(context, &input, |document, _| {
            let extraction = Extraction {
                arguments: &self,
                input: &input,
                json: context.json,
                out: context.output(),
                names: TakenNames::default(),
                exit: Exit::Fine,
            };
            extraction.run(document)
        })
    }
}

impl Extraction<'_> {
    fn run(mut self, document: &dyn Document) -> Outcome {
        // The files that were written before a failure are still listed.
        let extracted = self.write_all(document);
        self.out.flush()?;
        extracted?;
        if self.names.is_empty() {
            let path = self.input.path().display();
            complain(format_args!("{path}: there is nothing to extract"));
            return Ok(Exit::Found);
        }
        Ok(self.exit)
    }

    fn write_all(&mut self, document: &dyn Document) -> Outcome<()> {
        let mut outcome = Ok(());
        document.embedded(&mut |embedded| {
            if outcome.is_ok() {
                outcome = self.write_embedded(&embedded);
            }
        });
        outcome?;
        if let Some(geometry) = document.geometry() {
            self.write_geometry(&geometry)?;
        }
        Ok(())
    }

    fn write_embedded(&mut self, embedded: &Embedded<'_>) -> Outcome<()> {
        let content = &embedded.content;
        self.write(embedded.folder, &embedded.name, |file| match content {
            EmbeddedContent::Bytes(bytes) => file.write_all(bytes),
            EmbeddedContent::Image(image) => write_png(file, image),
            _ => Err(io::ErrorKind::Unsupported.into()),
        })
    }

    /// An OBJ and its library of materials, named after the input.
    fn write_geometry(&mut self, geometry: &Geometry) -> Outcome<()> {
        let path = self.input.path();
        if let Some(limit) = geometry.cut_short {
            let path = path.display();
            complain(format_args!(
                "{path}: the rest of the geometry is left out: it is {limit}"
            ));
            self.exit = self.exit.max(Exit::Found);
        }
        if geometry.triangle_count() == 0 {
            return Ok(());
        }
        let stem = match path.file_stem() {
            Some(stem) if !self.input.is_stdin() => stem.to_string_lossy(),
            _ => "geometry".into(),
        };
        // An OBJ can't name a library with a space in it.
        let library = safe_name(&format!("{stem}.mtl")).replace(char::is_whitespace, "_");
        self.write(TOP_FOLDER, &format!("{stem}.obj"), |file| {
            obj::write(file, geometry, &library)
        })?;
        self.write(TOP_FOLDER, &library, |file| {
            obj::write_materials(file, geometry)
        })
    }

    /// A file that is there already costs only that file. Any other failure ends the run.
    fn write(
        &mut self,
        folder: &str,
        name: &str,
        write: impl FnOnce(&mut OutputFile) -> io::Result<()>,
    ) -> Outcome<()> {
        let name = self.names.take(folder, name);
        let path = self.make_folder(folder)?.join(name);
        if let Some(reason) = self.reason_to_keep(&path) {
            complain(format_args!("{} {reason}", path.display()));
            self.exit = Exit::Trouble;
            return Ok(());
        }
        let file = if self.arguments.force {
            OutputFile::replace(&path)
        } else {
            OutputFile::create_new(&path)
        };
        write_file(&path, file, write)?;

        // The files matter more than their list, so a closed pipe stops nothing.
        if self.json {
            _ = json::written_line(&mut self.out, self.input.path(), &path);
        } else {
            _ = writeln!(self.out, "{}", escaped(&path.to_string_lossy()));
        }
        Ok(())
    }

    fn make_folder(&self, folder: &str) -> Outcome<PathBuf> {
        let path = self.arguments.output.join(folder);
        let name = path.display();
        // The output directory itself may be a link, as the user chose it.
        if folder != TOP_FOLDER && path.is_symlink() {
            return Err(Stop::new(format_args!(
                "{name} is a link, which could lead out of the directory; remove it"
            )));
        }
        if let Err(error) = fs::create_dir_all(&path) {
            let reason = paths::reason(&error);
            return Err(Stop::new(format_args!("can't make {name}: {reason}")));
        }
        Ok(path)
    }

    /// Why what is at `path` must not be overwritten, if anything is there.
    fn reason_to_keep(&self, path: &Path) -> Option<&'static str> {
        if path.symlink_metadata().is_err() {
            return None;
        }
        if let Ok(input) = fs::canonicalize(file_on_disk(self.input))
            && leads_to(path, &input)
        {
            return Some("is the input, and is left as it is");
        }
        if !self.arguments.force {
            return Some("is there already; --force overwrites it");
        }
        None
    }
}
