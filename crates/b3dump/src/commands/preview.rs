//! `b3dump preview`

use std::path::PathBuf;

use b3dump_core::{LimitExceeded, Limits};
use b3dump_io::OutputFile;
use clap::Args;

use crate::context::Context;
use crate::inputs::{named_files, single};
use crate::outcome::{Exit, Outcome, complain};
use crate::picture::{self, write_png};
use crate::reading::with_document;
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
        _ => Err(format!("write a number from {SMALLEST_SIDE} to {}", Limits::PICTURE_SIDE)),
    }
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let input = single(context, &self.file)?;
        refuse_overwriting(&self.output, named_files(std::slice::from_ref(&input)))?;
        with_document(context, &input, |document, _| {
            let problem = match picture::of(document, self.size, &context.examiner.options.limits) {
                Ok((image, cut_short)) => {
                    write_file(&self.output, OutputFile::create(&self.output), |file| {
                        write_png(file, &image)
                    })?;
                    cut_short.map(|limit| format!("the picture lacks the rest, which is {limit}"))
                }
                Err(reason) => Some(reason),
            };
            problem
                .iter()
                .for_each(|problem| complain(format_args!("{}: {problem}", input.path().display())));
            Ok(if problem.is_some() { Exit::Found } else { Exit::Fine })
        })
    }
}
