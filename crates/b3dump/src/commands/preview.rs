//! `b3dump preview`

use std::io::Write;
use std::path::PathBuf;
use std::slice;

use b3dump_audit::{Admission, Places, Resolver};
use b3dump_core::{Document, LimitExceeded, Limits};
use b3dump_io::{Input, OutputFile};
use clap::Args;

use crate::context::Context;
use crate::inputs::{file_on_disk, named_files, single};
use crate::outcome::{Exit, Outcome, complain};
use crate::picture::{self, write_png};
use crate::reading::with_document;
use crate::render::json;
use crate::writing::{refuse_overwriting, write_file};

const SMALLEST_SIDE: usize = 16;

/// Draw a picture of what an asset is
#[derive(Debug, Args)]
#[command(after_help = "Example:
  b3dump preview 'pak0.pk3!/maps/q3dm1.bsp' -o q3dm1.png

A map is seen from above. A .blend gives the thumbnail that it stores.")]
pub(crate) struct Arguments {
    /// Any file that b3dump reads
    file: PathBuf,
    /// The PNG file to write
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// Pixels along a side
    #[arg(long, value_name = "N", default_value = "512", value_parser = side)]
    size: usize,
}

fn side(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(side @ SMALLEST_SIDE..=Limits::PICTURE_SIDE) => Ok(side),
        Ok(SMALLEST_SIDE..) => Err(format!("that is {}", LimitExceeded::PICTURE_SIDE)),
        _ => Err(format!(
            "write a number from {SMALLEST_SIDE} to {}",
            Limits::PICTURE_SIDE
        )),
    }
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let input = single(context, &self.file)?;
        self.check_output(context, &input)?;
        with_document(context, &input, |document, _| {
            self.draw(context, &input, document)
        })
    }

    fn check_output(&self, context: &Context, input: &Input) -> Outcome<()> {
        // `crate.3ds -o crate.png` may well name the model's own texture. Finding that out reads
        // the input once more, which a pipe doesn't allow.
        let mut needed = Vec::new();
        if self.output.is_file() && file_on_disk(input).is_file() {
            needed = needed_files(context, input);
        }
        let mut read = named_files(slice::from_ref(input));
        read.extend(needed.iter().map(PathBuf::as_path));
        refuse_overwriting(&self.output, &read)
    }

    fn draw(&self, context: &Context, input: &Input, document: &dyn Document) -> Outcome {
        let path = input.path().display();
        let preview = match picture::of(document, self.size, context.limits()) {
            Ok(preview) => preview,
            Err(reason) => {
                complain(format_args!("{path}: {reason}"));
                return Ok(Exit::Found);
            }
        };
        let file = OutputFile::create(&self.output);
        write_file(&self.output, file, |file| write_png(file, &preview.image))?;
        if context.json {
            let mut out = context.output();
            json::written_line(&mut out, input.path(), &self.output)?;
            out.flush()?;
        }
        if let Some(limit) = preview.cut_short {
            complain(format_args!(
                "{path}: the picture lacks the rest, which is {limit}"
            ));
            return Ok(Exit::Found);
        }
        Ok(Exit::Fine)
    }
}

/// The files that were found for the dependencies of `input`.
fn needed_files(context: &Context, input: &Input) -> Vec<PathBuf> {
    let examiner = context.without_checks();
    let resolver = Resolver::new(&context.folders, &examiner, Places::default());
    let Some(record) = resolver.examine(input, &Admission::unlimited()) else {
        return Vec::new();
    };
    let needs = record.dependencies.into_iter();
    needs.flat_map(|needed| needed.files).collect()
}
