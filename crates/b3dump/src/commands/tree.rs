//! `b3dump tree`

use std::io::{self, Write};

use b3dump_core::{Document, Match, Path, Report, Selector};
use b3dump_io::Input;
use clap::Args;

use crate::context::Context;
use crate::donor::DonorFlag;
use crate::inputs::Paths;
use crate::outcome::{Exit, Outcome};
use crate::reading::{Verdict, for_each};
use crate::render::node_record::NodeOrigin;
use crate::render::pages::Pages;
use crate::render::traversal::{Cut, go_on_after};
use crate::render::{press, tree, tree_json};
use crate::terminal::{DIM, Look, PATH, escaped};

/// A file of fewer bytes is printed on one thread.
const SMALLEST_TO_SHARE: usize = 256 << 10;

/// Print every field, with its offset and its length
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump tree --depth 2 model.3ds
  b3dump tree --from 'OB[Cube]' --hex scene.blend

Long arrays, lengths and interface state are folded unless --all is given.")]
pub(crate) struct Arguments {
    #[command(flatten)]
    paths: Paths,
    /// Start at what this selector matches
    #[arg(long, value_name = "SELECTOR", value_parser = Selector::parse)]
    from: Option<Selector>,
    /// Go at most this many levels down
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Show each field's bytes beside it
    #[arg(long)]
    hex: bool,
    #[command(flatten)]
    donor: DonorFlag,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let context = &self.donor.apply(context)?;
        let inputs = self.paths.gather_some(context)?;
        let examiner = context.for_browsing();
        // Several files keep the threads busy as it is.
        let may_share = context.look.all && inputs.len() == 1;
        for_each(context, &inputs, |input, admission, out| {
            let examined = examiner.open_shared(input, admission, |document, report| {
                let is_shared = may_share && document.length() >= SMALLEST_TO_SHARE;
                let threads = if is_shared { context.threads() } else { 1 };
                self.print(context, out, input, document, report, threads)
            })?;
            let mut verdict = Verdict::of(input, &examined);
            if let Ok(reading) = &examined.result
                && let Some(problem) = &reading.value
            {
                verdict.add(input, Exit::Found, problem);
            }
            Some(verdict)
        })
    }

    /// Prints one file. If part of what was asked for is left out, it returns why.
    fn print(
        &self,
        context: &Context,
        out: &mut impl Write,
        input: &Input,
        document: &(dyn Document + Sync),
        report: &Report,
        threads: usize,
    ) -> Option<String> {
        if !context.json {
            let origin = NodeOrigin::new(input, document, report);
            // The run reports a failure of the output itself.
            write_title(out, context.look, &origin, report).ok()?;
        }
        if context.look.all && self.from.is_none() {
            // Every byte will be needed. Asking now spares a compressed file from first unpacking
            // some parts into memory, where they would have to stay.
            document.bytes();
        }
        let mut budget = context.limits().work_budget(document.length());
        let printed = press::on_threads(threads, out, &mut budget, &|pages| {
            self.print_matches(context, pages, &NodeOrigin::new(input, document, report))
        });
        printed.err().and_then(Cut::problem)
    }

    /// Prints the whole tree, or all that `--from` matches.
    fn print_matches(
        &self,
        context: &Context,
        pages: &mut Pages<'_>,
        origin: &NodeOrigin<'_>,
    ) -> Result<(), Cut> {
        let root = origin.document.root();
        let Some(selector) = &self.from else {
            let whole = Match {
                path: Path::root(),
                node: root,
            };
            return Ok(self.print_from(context, pages, origin, &whole)?);
        };

        let selector = selector.clone().keeping_arrays_whole();
        let mut printed = Ok(());
        let searched = selector.search(&root, context.limits(), |found| {
            printed = self
                .print_from(context, pages, origin, &found)
                .map_err(Cut::from);
            go_on_after(&printed)
        });
        searched.map_err(Cut::Search)?;
        printed
    }

    fn print_from(
        &self,
        context: &Context,
        pages: &mut Pages<'_>,
        origin: &NodeOrigin<'_>,
        start: &Match<'_>,
    ) -> io::Result<()> {
        let look = context.look;
        let levels = self.depth.unwrap_or(usize::MAX);
        if context.json {
            let mut printer = tree_json::Printer {
                pages,
                origin,
                look,
                hex: self.hex,
            };
            printer.print(start, levels)
        } else {
            let mut printer = tree::Printer::new(pages, look, origin.document, self.hex);
            printer.print(start, levels)
        }
    }
}

fn write_title(
    out: &mut impl Write,
    look: Look,
    origin: &NodeOrigin<'_>,
    report: &Report,
) -> io::Result<()> {
    let path = look.paint(PATH, escaped(&origin.path));
    let mut about = escaped(&report.description).to_string();
    if origin.is_unpacked {
        about += "; offsets count in the unpacked stream";
    }
    writeln!(out, "{path}: {}", look.paint(DIM, about))
}
