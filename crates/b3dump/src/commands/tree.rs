//! `b3dump tree`

use std::io::{self, Write};

use b3dump_core::{Budget, Document, Match, Path, Report, Selector};
use b3dump_io::Input;
use clap::Args;

use crate::context::Context;
use crate::donor::DonorFlag;
use crate::inputs::Paths;
use crate::outcome::{Exit, Outcome};
use crate::reading::{Verdict, for_each};
use crate::render::node_record::NodeOrigin;
use crate::render::traversal::{Cut, go_on_after};
use crate::render::{tree, tree_json};
use crate::terminal::{DIM, Look, PATH, escaped};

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
        for_each(context, &inputs, |input, admission, out| {
            let examined = examiner.open(input, admission, |document, report| {
                self.print(context, out, input, document, report)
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
        document: &dyn Document,
        report: &Report,
    ) -> Option<String> {
        let origin = NodeOrigin::new(input, document, report);
        if !context.json {
            // The run reports a failure of the output itself.
            write_title(out, context.look, &origin, report).ok()?;
        }
        let mut budget = context.limits().work_budget(document.length());
        let root = document.root();
        let Some(selector) = &self.from else {
            let whole = Match {
                path: Path::root(),
                node: root,
            };
            let printed = self.print_from(context, out, &origin, &whole, &mut budget);
            return printed.err().and_then(Cut::problem);
        };

        let selector = selector.clone().keeping_arrays_whole();
        let mut printed = Ok(());
        let searched = selector.search(&root, context.limits(), |found| {
            printed = self.print_from(context, out, &origin, &found, &mut budget);
            go_on_after(&printed)
        });
        match searched {
            Ok(()) => printed.err().and_then(Cut::problem),
            Err(error) => Some(error.to_string()),
        }
    }

    fn print_from(
        &self,
        context: &Context,
        out: &mut impl Write,
        origin: &NodeOrigin<'_>,
        start: &Match<'_>,
        budget: &mut Budget,
    ) -> Result<(), Cut> {
        let look = context.look;
        let levels = self.depth.unwrap_or(usize::MAX);
        if context.json {
            let mut printer = tree_json::Printer {
                out,
                origin,
                look,
                hex: self.hex,
                budget,
            };
            printer.print(start, levels)
        } else {
            let mut printer = tree::Printer::new(out, look, origin.document, self.hex, budget);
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
