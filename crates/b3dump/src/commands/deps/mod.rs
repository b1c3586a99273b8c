//! `b3dump deps`

mod duplicates;
mod flags;
mod identity;
mod listing;
mod meter;
mod question;
mod unused;

use std::io::{self, Write};

use b3dump_audit::{DependencyRecord, Record, Resolver, Watcher, in_order};
use b3dump_io::Input;

pub(crate) use self::flags::Arguments;
use self::listing::Listing;
use self::meter::Meter;
use self::question::Question;
use self::unused::unused_media;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::Output;
use crate::render::dependencies::{GRAPH_END, GRAPH_START};

/// An input that waits for its turn to be listed.
struct Examined<'run> {
    input: &'run Input,
    record: Record,
    /// `None` if its libraries are yet to be followed.
    unread_libraries: Option<Vec<DependencyRecord>>,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let project = self.project.open(&self.paths.named)?;
        let context = &context.with_config(project.config.as_ref());
        if self.duplicates {
            return duplicates::run(&self, context, project.config.as_ref());
        }
        let examiner = context.without_checks();
        let places = project.places(&self.places)?;
        let resolver = Resolver::new(&context.folders, &examiner, places);
        self.check_flags(&project)?;
        let meter = Meter::new();
        let inputs = self.paths.gather(context, project.config.as_ref())?;

        let mut out = context.output();
        let mut listing = self.list(context, &resolver, &inputs, &meter, &mut out)?;
        if self.unused {
            for library in resolver.needed_files(&inputs) {
                listing.gather(&library);
                listing.note_libraries(library.dependencies.iter());
            }
            let used = &listing.gathered;
            listing.gathered = unused_media(context, &project, &resolver, used, &meter)?;
        }
        listing.finish(&mut out)
    }

    /// Reads the inputs, and prints or gathers what each needs.
    fn list<'run>(
        &'run self,
        context: &'run Context,
        resolver: &Resolver<'_>,
        inputs: &[Input],
        meter: &'run Meter,
        out: &mut Output,
    ) -> io::Result<Listing<'run>> {
        let question = Question::new(self, context);
        let mut follower = question.follower();
        let has_follower = follower.is_some();
        let mut listing = Listing::new(self, context, meter);
        if self.dot {
            out.write_all(GRAPH_START.as_bytes())?;
        }
        meter.start(inputs.len());
        in_order(
            inputs,
            out,
            |input, admission, _| {
                let mut record = resolver.examine(input, admission)?;
                let mut unread_libraries = None;
                if !has_follower || !record.has_library() {
                    // `--unused` needs no list for each file, so it follows all libraries at once.
                    if !self.unused {
                        resolver.follow_libraries(&mut record);
                    }
                    unread_libraries = Some(question.narrow(&mut record));
                }
                Some(Examined {
                    input,
                    record,
                    unread_libraries,
                })
            },
            |examined, out| {
                meter.advance();
                let Some(Examined {
                    input,
                    mut record,
                    unread_libraries,
                }) = examined
                else {
                    return Ok(());
                };
                let unread = unread_libraries.unwrap_or_else(|| {
                    if let Some(follower) = &mut follower {
                        follower.follow(resolver, &mut record);
                    }
                    question.narrow(&mut record)
                });
                listing.add(out, input, &record)?;
                if !unread.is_empty() {
                    out.flush()?;
                    listing.note_libraries(unread.iter());
                }
                Ok(())
            },
        )?;
        if self.dot {
            meter.clear();
            out.write_all(GRAPH_END.as_bytes())?;
        }
        Ok(listing)
    }
}
