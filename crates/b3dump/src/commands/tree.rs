//! `b3dump tree`

use std::io::Write;
use std::ops::ControlFlow;

use b3dump_audit::Reading;
use b3dump_core::{Document, Match, Path, Report, Selector};
use b3dump_io::Input;
use clap::Args;

use crate::context::Context;
use crate::inputs::Paths;
use crate::outcome::{Exit, Outcome};
use crate::reading::{Verdict, for_each};
use crate::render::json::NodeOrigin;
use crate::render::text::{DIM, PATH, escaped};
use crate::render::tree::{Cut, Printer};
use crate::render::tree_json;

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
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let (inputs, examiner) = (self.paths.gather_some(context)?, context.without_checks());
        for_each(context, &inputs, |input, admission, out| {
            let examined = examiner.open(input, admission, |document, report| {
                self.print(context, out, input, document, report)
            })?;
            let mut verdict = Verdict::of(input, &examined);
            if let Ok(Reading {
                value: Some(problem),
                ..
            }) = &examined.result
            {
                verdict.add(input, Exit::Found, problem);
            }
            Some(verdict)
        })
    }

    /// Returns why not all that was asked for is printed.
    fn print(
        &self,
        context: &Context,
        out: &mut impl Write,
        input: &Input,
        document: &dyn Document,
        report: &Report,
    ) -> Option<String> {
        let (look, limits, origin) = (
            context.look,
            context.examiner.options.limits,
            NodeOrigin::new(input, document, report),
        );
        if !context.json {
            let remark = if origin.is_unpacked {
                "; offsets count in the unpacked stream"
            } else {
                ""
            };
            let about = format_args!("{}{remark}", escaped(&report.description));
            writeln!(
                out,
                "{}: {}",
                look.paint(PATH, escaped(&origin.path)),
                look.paint(DIM, about)
            )
            .ok()?;
        }
        let (depth, mut budget) = (
            self.depth.unwrap_or(usize::MAX),
            limits.work_budget(document.bytes().len()),
        );
        let mut show = |found: &Match<'_>| match context.json {
            true => tree_json::Printer {
                out,
                origin: &origin,
                all: look.all,
                hex: self.hex,
                budget: &mut budget,
            }
            .print(found, depth),
            false => {
                Printer::new(out, look, document.bytes(), self.hex, &mut budget).print(found, depth)
            }
        };
        let (root, mut printed) = (document.root(), Ok(()));
        match &self.from {
            None => {
                printed = show(&Match {
                    path: Path::root(),
                    node: root,
                })
            }
            Some(selector) => {
                let searched =
                    selector
                        .clone()
                        .keeping_arrays_whole()
                        .search(&root, &limits, |found| {
                            printed = show(&found);
                            if printed.is_ok() {
                                ControlFlow::Continue(())
                            } else {
                                ControlFlow::Break(())
                            }
                        });
                if let Err(error) = searched {
                    return Some(error.to_string());
                }
            }
        }
        printed.err().and_then(Cut::problem)
    }
}
