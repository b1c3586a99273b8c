//! `b3dump export`

mod files;
mod record;
mod target;

use std::io::{self, Write};
use std::path::PathBuf;

use b3dump_audit::{Admission, SceneFinder};
use b3dump_core::Scene;
use b3dump_core::units::counted;
use b3dump_io::Input;
use b3dump_scene::images::Images;
use clap::Args;

use self::files::Writer;
use self::record::Exported;
use self::target::{Kind, Target};
use crate::batch::{self, Keeper, without_panic};
use crate::context::Context;
use crate::donor::DonorFlag;
use crate::inputs::Paths;
use crate::outcome::{Exit, Outcome, complain};
use crate::output::Output;
use crate::project::{PlaceFlags, ProjectFlags};
use crate::reading::Verdict;
use crate::render::json;
use crate::scenes::shortfalls;
use crate::terminal::escaped;

/// Convert what files show to glTF (.glb) or OBJ
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump export scene.blend -o scene.glb
  b3dump export 'pak0.pk3!/maps/q3dm1.bsp' -o q3dm1.obj
  b3dump export assets/ -o converted/       a .glb for each file, in the same tree")]
pub(crate) struct Arguments {
    #[command(flatten)]
    paths: Paths,
    /// OUT.glb or OUT.obj; for several files a directory, which mirrors their tree
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// What to write into a directory [default: glb]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Option<Kind>,
    /// Overwrite files that are there
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    donor: DonorFlag,
    #[command(flatten)]
    project: ProjectFlags,
    #[command(flatten)]
    places: PlaceFlags,
}

/// What the threads of a run share.
struct Run<'run> {
    context: &'run Context,
    finder: SceneFinder<'run>,
    writer: Writer<'run>,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let context = &self.donor.apply(context)?;
        let project = self.project.open(&self.paths.named)?;
        let context = &context.with_config(project.config.as_ref());
        let places = project.places(&self.places)?;
        let inputs = self.paths.gather(context, project.config.as_ref())?;
        let target = Target::choose(&self.output, self.to, &self.paths.named, &inputs)?;
        let outputs = target.outputs(&context.folders, &self.paths.named, &inputs);
        let run = Run {
            context,
            finder: SceneFinder::new(&context.folders, &context.without_checks(), places),
            writer: Writer {
                target: &target,
                keeper: Keeper::new(&inputs, self.force),
            },
        };
        let jobs: Vec<_> = inputs.iter().zip(outputs).collect();
        run.export_all(&jobs)
    }
}

impl Run<'_> {
    fn export_all(&self, jobs: &[(&Input, PathBuf)]) -> Outcome {
        let worst = batch::run(
            self.context,
            jobs,
            |(input, output), admission| self.export(input, output.clone(), admission),
            |exported, out| self.print(&exported, out),
        )?;
        Ok(worst.unwrap_or_else(|| {
            complain("found no .blend, .3ds, .bsp, .b3d or openBVE .csv object to export");
            Exit::Found
        }))
    }

    /// Gives nothing for a file that a walk passes over.
    fn export<'input>(
        &self,
        input: &'input Input,
        output: PathBuf,
        admission: &Admission<'_>,
    ) -> Option<(Exported<'input>, Verdict)> {
        let examined = self.finder.open(input, admission, |document, _, files| {
            // A file that can't be written need not be evaluated.
            self.writer
                .keeper
                .check(&output)
                .map(|()| document.scene(files))
        })?;
        let mut exported = Exported::new(input.path());
        exported.note_status(&examined);
        let mut verdict = Verdict::of(input, &examined);
        let Ok(reading) = examined.result else {
            return Some((exported, verdict));
        };

        // The input is closed by now. So its memory is free, and one that changed gives no output.
        let mut say = |exit, text| verdict.add(input, exit, text);
        let written = reading.value.and_then(|scene| match scene {
            Some(scene) => without_panic(|| self.write(&scene, output, &mut exported, &mut say)),
            None if input.is_named() => {
                say(Exit::Found, "this kind of file holds no scene".into());
                Ok(())
            }
            None => Ok(()),
        });
        if let Err(stop) = written {
            say(stop.exit_of_file(), stop.to_string());
            exported.error = Some(stop.to_string());
        }
        Some((exported, verdict))
    }

    fn write(
        &self,
        scene: &Scene,
        output: PathBuf,
        exported: &mut Exported<'_>,
        say: &mut dyn FnMut(Exit, String),
    ) -> Outcome<()> {
        let images = Images::of(scene, self.context.limits());
        exported.note_scene(scene, &images);
        for shortfall in shortfalls(scene, &images, self.context.look) {
            say(shortfall.exit, shortfall.text);
        }
        self.writer.write(&output, scene, &images)?;
        exported.output = Some(output);
        Ok(())
    }

    fn print(&self, exported: &Exported<'_>, out: &mut Output) -> io::Result<()> {
        if self.context.json {
            return json::line(out, &exported.record());
        }
        let Some(output) = &exported.output else {
            return Ok(());
        };
        let triangles = counted(exported.counts.triangles, "triangles");
        writeln!(out, "{}: {triangles}", escaped(&output.to_string_lossy()))
    }
}
