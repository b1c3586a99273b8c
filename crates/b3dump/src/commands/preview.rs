//! `b3dump preview`

use std::io::Write;
use std::path::PathBuf;

use b3dump_audit::{Admission, Places, Resolver, SCHEMA};
use b3dump_core::{LimitExceeded, Limits};
use b3dump_io::{Input, OutputFile};
use clap::Args;

use crate::context::Context;
use crate::inputs::{named_files, single};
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

/// `crate.3ds -o crate.png` may well name the model's own texture.
fn needed_files(context: &Context, input: &Input) -> Vec<PathBuf> {
    let examiner = context.without_checks();
    let record = Resolver::new(&context.folders, &examiner, Places::default())
        .examine(input, &Admission::unlimited());
    record
        .into_iter()
        .flat_map(|record| record.dependencies)
        .flat_map(|needed| needed.files)
        .collect()
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let input = single(context, &self.file)?;
        // A pipe can be read only once.
        let is_rereadable = input.archive().unwrap_or(input.path()).is_file();
        let needed = if is_rereadable && self.output.is_file() {
            needed_files(context, &input)
        } else {
            Vec::new()
        };
        let read =
            named_files(std::slice::from_ref(&input)).chain(needed.iter().map(PathBuf::as_path));
        refuse_overwriting(&self.output, read)?;
        with_document(context, &input, |document, _| {
            let problem = match picture::of(document, self.size, &context.examiner.options.limits) {
                Ok(picture::Preview { image, cut_short }) => {
                    write_file(&self.output, OutputFile::create(&self.output), |file| {
                        write_png(file, &image)
                    })?;
                    if context.json {
                        let (path, written) = (
                            input.path().to_string_lossy(),
                            self.output.to_string_lossy(),
                        );
                        let mut out = context.output();
                        json::line(
                            &mut out,
                            &serde_json::json!({"schema": SCHEMA, "path": path, "written": written}),
                        )?;
                        out.flush()?;
                    }
                    cut_short.map(|limit| format!("the picture lacks the rest, which is {limit}"))
                }
                Err(reason) => Some(reason),
            };
            problem.iter().for_each(|problem| {
                complain(format_args!("{}: {problem}", input.path().display()))
            });
            Ok(if problem.is_some() {
                Exit::Found
            } else {
                Exit::Fine
            })
        })
    }
}
