//! `b3dump preview`

mod flags;
mod outputs;
mod sheet;
mod studio;
mod target;

use std::io::Write;
use std::path::{Path, PathBuf};

use b3dump_audit::Places;
use b3dump_io::Input;
use clap::Args;

use self::flags::{Axis, Side};
use self::outputs::write_named;
use self::studio::Studio;
use self::target::{Kind, Target};
use crate::batch::is_one_file;
use crate::context::Context;
use crate::donor::DonorFlag;
use crate::inputs::Paths;
use crate::outcome::{Outcome, Stop};
use crate::picture::Painter;
use crate::project::{PlaceFlags, ProjectFlags};
use crate::render::pictures::screen::{Protocol, side_in_blocks};
use crate::render::pictures::sheet::Grid;

const USUAL_SIDE: usize = 512;
const USUAL_SIDE_ON_SHEET: usize = 256;

/// Draw pictures of what files show
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump preview scene.blend                       in the terminal
  b3dump preview 'pak0.pk3!/maps/q3dm1.bsp' -o q3dm1.png
  b3dump preview assets/ -o pictures/              a .png for each file, in the same tree
  b3dump preview assets/ --sheet -o assets.jpg     all on one contact sheet")]
pub(crate) struct Arguments {
    #[command(flatten)]
    paths: Paths,
    /// OUT.png or OUT.jpg; for several files a directory, which mirrors their tree [default: the
    /// terminal]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Pixels along a side [default: 512, and 256 on a sheet]
    #[arg(long, value_name = "N", value_parser = flags::size)]
    size: Option<usize>,
    /// The side to look from [default: three-quarter]
    #[arg(long, value_name = "SIDE", ignore_case = true)]
    view: Option<Side>,
    /// The file's axis that points up [default: that of its format]
    #[arg(
        long,
        value_name = "AXIS",
        ignore_case = true,
        allow_hyphen_values = true
    )]
    up: Option<Axis>,
    /// Take the thumbnail that a .blend stores, and draw nothing
    #[arg(long, conflicts_with_all = ["view", "up"])]
    thumbnail: bool,
    /// Put all the pictures on one contact sheet, each over its file's name
    #[arg(long)]
    sheet: bool,
    /// What to write into a directory, or into a file whose name doesn't tell [default: png]
    #[arg(long, value_name = "FORMAT", ignore_case = true, requires = "output")]
    to: Option<Kind>,
    /// Overwrite files that are in the directory
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    donor: DonorFlag,
    #[command(flatten)]
    project: ProjectFlags,
    #[command(flatten)]
    places: PlaceFlags,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let context = &self.donor.apply(context)?;
        let can_show = context.look.is_terminal && context.look.has_color && !context.json;
        if self.output.is_none() && !can_show {
            return Err(Stop::new(
                "name the output, as in --output OUT.png; only a terminal with colour is drawn in",
            ));
        }
        let project = self.project.open_leniently(&self.paths.named)?;
        let context = &context.with_config(project.config.as_ref());
        let places = project.places(&self.places)?;
        let inputs = self.paths.gather(context, project.config.as_ref())?;
        match &self.output {
            Some(output) => self.write(context, places, &inputs, output),
            None => self.show(context, places, &inputs),
        }
    }

    fn write(&self, context: &Context, places: Places, inputs: &[Input], output: &Path) -> Outcome {
        let named = &self.paths.named;
        let studio = self.studio(context, places, self.side(inputs));
        let is_one_picture = self.sheet || is_one_file(named, inputs);
        if !output.is_dir() {
            studio.check_named_output(output, inputs)?;
        }
        let target = if is_one_picture {
            Target::for_one(output, self.to)?
        } else {
            Target::for_many(output, self.to, inputs.len())?
        };

        match inputs {
            _ if self.sheet && target.is_folder => Err(Stop::new(
                "a sheet is one file; name it, as in --output sheet.png",
            )),
            _ if self.sheet => {
                studio.make_sheet(inputs, Some(output), |sheet| write_named(&target, sheet))
            }
            _ if target.is_folder => studio.fill_folder(named, inputs, &target, self.force),
            [input] => studio.fill_file(input, &target),
            _ => Err(Stop::new("what was named holds no asset to draw")),
        }
    }

    fn show(&self, context: &Context, places: Places, inputs: &[Input]) -> Outcome {
        let protocol = Protocol::of_this_terminal();
        let side = match protocol {
            Protocol::HalfBlocks if self.sheet => {
                return Err(Stop::new(
                    "this terminal is too coarse for a sheet; add --output sheet.png",
                ));
            }
            Protocol::HalfBlocks => side_in_blocks(self.size),
            Protocol::Kitty | Protocol::Iterm => self.side(inputs),
        };
        let studio = self.studio(context, places, side);
        if !self.sheet {
            return studio.show_each(inputs, protocol);
        }
        studio.make_sheet(inputs, None, |sheet| {
            let mut out = context.output();
            protocol.show(&mut out, sheet)?;
            Ok(out.flush()?)
        })
    }

    fn side(&self, inputs: &[Input]) -> usize {
        if !self.sheet {
            return self.size.unwrap_or(USUAL_SIDE);
        }
        Grid::holding(inputs.len(), self.size.unwrap_or(USUAL_SIDE_ON_SHEET)).side
    }

    fn studio<'run>(&self, context: &'run Context, places: Places, side: usize) -> Studio<'run> {
        let mut painter = Painter::new(side, context.limits());
        painter.view = self.view.map(Into::into).unwrap_or_default();
        painter.up = self.up.map(Into::into);
        painter.only_thumbnails = self.thumbnail;
        Studio::new(context, places, painter)
    }
}
