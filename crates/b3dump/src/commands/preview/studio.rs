//! From an input to its picture, and what there is to say about that.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use b3dump_audit::{Admission, Places, Resolver, SceneFinder, in_order};
use b3dump_core::Image;
use b3dump_io::Input;

use crate::batch::without_panic;
use crate::context::Context;
use crate::inputs::file_on_disk;
use crate::outcome::{Exit, Outcome};
use crate::picture::{Painter, Subject};
use crate::reading::Verdict;
use crate::scenes::refuse_texture_of;

/// What the threads of a run share.
pub(super) struct Studio<'run> {
    pub(super) context: &'run Context,
    pub(super) painter: Painter,
    finder: SceneFinder<'run>,
    places: Places,
    has_refused_output: AtomicBool,
}

impl<'run> Studio<'run> {
    pub(super) fn new(context: &'run Context, places: Places, painter: Painter) -> Self {
        Self {
            context,
            painter,
            finder: SceneFinder::new(&context.folders, &context.without_checks(), places.clone()),
            places,
            has_refused_output: AtomicBool::new(false),
        }
    }

    /// The picture of `input`, if it has one. Gives nothing for a file that a walk passes over.
    ///
    /// It is not drawn if `check` refuses, or if `output` is one of its textures.
    pub(super) fn draw(
        &self,
        input: &Input,
        admission: &Admission<'_>,
        output: Option<&Path>,
        check: impl FnOnce() -> Outcome<()>,
    ) -> Option<(Option<Image>, Verdict)> {
        let examined = self.finder.open(input, admission, |document, _, files| {
            check().map(|()| self.painter.read(document, files))
        })?;
        let mut verdict = Verdict::of(input, &examined);
        let Ok(reading) = examined.result else {
            return Some((None, verdict));
        };

        // The input is closed by now. So its memory is free, and one that changed gives no output.
        let painted = reading.value.and_then(|subject| {
            if let Some((scene, output)) = subject.scene.as_ref().zip(output)
                && let Err(refusal) = refuse_texture_of(scene, output)
            {
                self.has_refused_output.store(true, Relaxed);
                return Err(refusal);
            }
            without_panic(|| Ok(self.paint(input, &subject, &mut verdict)))
        });
        match painted {
            Ok(None) if verdict.is_silent() => return None,
            Ok(image) => return Some((image, verdict)),
            Err(stop) => verdict.add(input, stop.exit_of_file(), stop),
        }
        Some((None, verdict))
    }

    /// Whether an output turned out to be a texture of what was drawn.
    pub(super) fn has_refused_output(&self) -> bool {
        self.has_refused_output.load(Relaxed)
    }

    fn paint(&self, input: &Input, subject: &Subject, verdict: &mut Verdict) -> Option<Image> {
        let painted = self.painter.paint(subject);
        for shortfall in subject.shortfalls(painted.as_ref().ok(), self.context.look) {
            verdict.add(input, shortfall.exit, shortfall.text);
        }
        match painted {
            Ok(preview) => {
                if preview.is_thumbnail && !self.painter.only_thumbnails {
                    let note = "there is nothing to draw, so this is the thumbnail that it stores";
                    verdict.add(input, Exit::Fine, note);
                }
                Some(preview.image)
            }
            Err(none) => {
                // A tree has routes, scripts and libraries of materials, which are not at fault.
                if input.is_named() || subject.could_give_picture() {
                    let exit = Exit::found_if(input.is_named() || none.is_limit);
                    verdict.add(input, exit, none.reason);
                }
                None
            }
        }
    }

    /// The files that were found for the dependencies of `inputs`.
    ///
    /// `crate.3ds` gives `crate.png`, which may well be its own texture, or another model's.
    pub(super) fn needed_files(&self, inputs: &[Input]) -> io::Result<Vec<PathBuf>> {
        let examiner = self.context.without_checks();
        let resolver = Resolver::new(&self.context.folders, &examiner, self.places.clone());
        let mut needed = Vec::new();
        in_order(
            inputs,
            &mut io::sink(),
            |input, admission, _| {
                // This reads the input once more, which a pipe doesn't allow.
                let can_read_twice = !input.is_stdin() && file_on_disk(input).is_file();
                can_read_twice.then(|| resolver.examine(input, admission))?
            },
            |record, _| {
                for dependency in record.into_iter().flat_map(|record| record.dependencies) {
                    needed.extend(dependency.files);
                }
                Ok(())
            },
        )?;
        Ok(needed)
    }
}
