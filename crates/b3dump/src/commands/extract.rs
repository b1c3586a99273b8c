//! `b3dump extract`

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::{Admission, SceneFinder};
use b3dump_core::scene::SceneFiles;
use b3dump_core::{Document, Embedded, EmbeddedContent, Scene};
use b3dump_io::{Input, OutputFile, paths};
use b3dump_scene::images::Images;
use b3dump_scene::obj::SceneObj;
use clap::Args;

use crate::context::Context;
use crate::donor::DonorFlag;
use crate::file_names::TakenNames;
use crate::inputs::{file_on_disk, single};
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::output::Output;
use crate::picture::write_png;
use crate::project::{PlaceFlags, Project};
use crate::reading::conclude;
use crate::render::json;
use crate::scenes::{
    Shortfall, image_folder, image_names, name_in_obj, refuse_texture_of, shortfalls,
};
use crate::terminal::escaped;
use crate::writing::{leads_to, write_file};

/// The folder of what goes straight into the output directory.
const TOP_FOLDER: &str = "";

/// Write out what is inside a file: packed files, texts, pictures and geometry
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump extract scene.blend -o scene/      thumbnail, packed files, texts and an OBJ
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
    #[command(flatten)]
    donor: DonorFlag,
    #[command(flatten)]
    places: PlaceFlags,
}

struct Extraction<'run> {
    arguments: &'run Arguments,
    input: &'run Input,
    context: &'run Context,
    out: Output,
    names: TakenNames,
    exit: Exit,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let context = &self.donor.apply(context)?;
        let input = single(context, &self.file)?;
        let places = Project::nearest(&self.file).places(&self.places)?;
        let finder = SceneFinder::new(&context.folders, &context.without_checks(), places);
        let examined = finder.open(&input, &Admission::unlimited(), |document, _, files| {
            let extraction = Extraction {
                arguments: &self,
                input: &input,
                context,
                out: context.output(),
                names: TakenNames::default(),
                exit: Exit::Fine,
            };
            extraction.run(document, files)
        });
        conclude(&input, examined)
    }
}

impl Extraction<'_> {
    fn run(mut self, document: &dyn Document, files: &dyn SceneFiles) -> Outcome {
        // The files that were written before a failure are still listed.
        let extracted = self.write_all(document, files);
        self.out.flush()?;
        extracted?;
        if self.names.is_empty() {
            let path = self.input.path().display();
            complain(format_args!("{path}: there is nothing to extract"));
            return Ok(Exit::Found);
        }
        Ok(self.exit)
    }

    fn write_all(&mut self, document: &dyn Document, files: &dyn SceneFiles) -> Outcome<()> {
        let mut outcome = Ok(());
        document.embedded(&mut |embedded| {
            if outcome.is_ok() {
                outcome = self.write_embedded(&embedded);
            }
        });
        outcome?;
        if let Some(scene) = document.scene(files) {
            self.write_scene(&scene, document.length())?;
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

    /// An OBJ and its library of materials, named after the input, and their images.
    fn write_scene(&mut self, scene: &Scene, file_size: usize) -> Outcome<()> {
        let limits = self.context.limits();
        let obj = SceneObj::new(scene, Some(limits.geometry_budget(file_size)));
        let images = Images::of(scene, limits);
        let mut lacks = shortfalls(scene, &images, self.context.look);
        lacks.extend(obj.cut_short().map(Shortfall::cut_short));
        let path = self.input.path();
        for shortfall in lacks {
            complain(format_args!("{}: {}", path.display(), shortfall.text));
            self.exit = self.exit.max(shortfall.exit);
        }
        if obj.is_empty() {
            return Ok(());
        }

        let stem = match path.file_stem() {
            Some(stem) if !self.input.is_stdin() => stem.to_string_lossy(),
            _ => "geometry".into(),
        };
        let library = name_in_obj(&format!("{stem}.mtl"));
        self.write(TOP_FOLDER, &format!("{stem}.obj"), |file| {
            obj.write(file, &library)
        })?;
        let image_paths = self.write_images(scene, &images, &image_folder(&stem))?;
        self.write(TOP_FOLDER, &library, |file| {
            obj.write_materials(file, &images, &image_paths)
        })
    }

    /// Gives the path of each image from the output directory.
    fn write_images(
        &mut self,
        scene: &Scene,
        images: &Images<'_>,
        folder: &str,
    ) -> Outcome<Vec<String>> {
        let mut paths = Vec::new();
        for (image, name) in images.files().iter().zip(image_names(images)) {
            let path = format!("{folder}/{name}");
            match refuse_texture_of(scene, &self.arguments.output.join(&path)) {
                Ok(()) => self.write(folder, &name, |file| file.write_all(&image.bytes))?,
                Err(stop) => self.exit = stop.report(),
            }
            paths.push(path);
        }
        Ok(paths)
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
        if self.context.json {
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
