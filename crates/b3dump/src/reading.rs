//! Running a command's work on its inputs, and what is said of those that fail.

use std::io::{self, Write};

use b3dump_audit::{Admission, Examined, Opened, Spool, in_order};
use b3dump_core::{Document, Report, Unsupported};
use b3dump_io::Input;

use crate::context::Context;
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::render::findings::offset_text;
use crate::suggest::with_nearest_path;

/// What is left to do for one input once its output is printed.
#[derive(Debug, Default)]
pub(crate) struct Verdict {
    pub(crate) exit: Exit,
    pub(crate) complaints: Vec<String>,
}

impl Verdict {
    /// A complaint for a failure, and for each kind of damage.
    pub(crate) fn of<T>(input: &Input, examined: &Examined<T>) -> Self {
        let mut verdict = Self::default();
        match &examined.result {
            Ok(reading) => {
                let mut rules = Vec::new();
                for finding in reading
                    .report
                    .findings
                    .as_slice()
                    .iter()
                    .filter(|finding| finding.rule.is_damage)
                {
                    if !rules.contains(&finding.rule) {
                        rules.push(finding.rule);
                        let place = finding.position.map_or_else(
                            || {
                                format!(
                                    "offset {}",
                                    offset_text(finding.span.offset, reading.report.is_unpacked)
                                )
                            },
                            |position| format!("line {}", position.line),
                        );
                        verdict.add(
                            input,
                            Exit::Found,
                            format_args!("damaged at {place}: {}", finding.message),
                        );
                    }
                }
            }
            Err(failure) if failure.is_refusal() && input.is_named() => {
                verdict.add(
                    input,
                    Exit::Trouble,
                    with_nearest_path(&failure.reason, input.path()),
                );
            }
            Err(failure) => verdict.add(input, Exit::Found, &failure.reason),
        }
        verdict
    }

    pub(crate) fn add(&mut self, input: &Input, exit: Exit, problem: impl std::fmt::Display) {
        self.exit = self.exit.max(exit);
        self.complaints
            .push(format!("{}: {problem}", input.path().display()));
    }

    /// For a command whose output says what is wrong. A path that was mistyped still gets its complaint.
    pub(crate) fn quiet(mut self) -> Self {
        self.complaints.retain(|_| self.exit == Exit::Trouble);
        self
    }

    pub(crate) fn deliver(self, out: &mut impl Write) -> io::Result<Exit> {
        if !self.complaints.is_empty() {
            out.flush()?;
        }
        self.complaints.iter().for_each(complain);
        Ok(self.exit)
    }
}

/// Runs `work` on each input in parallel, and prints in order. An input that it passes over gives `None`.
pub(crate) fn for_each(
    context: &Context,
    inputs: &[Input],
    work: impl Fn(&Input, &Admission<'_>, &mut Spool<'_>) -> Option<Verdict> + Sync,
) -> Outcome {
    let (mut out, mut exit) = (context.output(), None);
    in_order(inputs, &mut out, work, |verdict, out| {
        exit = exit.max(verdict.map(|verdict| verdict.deliver(out)).transpose()?);
        out.pause()
    })?;
    out.flush()?;
    if exit.is_none() && !inputs.is_empty() {
        complain("found only files that share an asset's extension; name one to see what it is");
    }
    Ok(exit.unwrap_or(Exit::Found))
}

fn conclude(input: &Input, examined: Option<Examined<Outcome>>) -> Outcome {
    let Some(examined) = examined else {
        return Err(Stop::new(format_args!(
            "{} is no asset",
            input.path().display()
        )));
    };
    let exit = Verdict::of(input, &examined).deliver(&mut io::sink())?;
    Ok(examined
        .result
        .map_or(Ok(exit), |reading| reading.value)?
        .max(exit))
}

/// Opens one file for `work`, and then complains of its damage.
pub(crate) fn with_document(
    context: &Context,
    input: &Input,
    work: impl FnOnce(&dyn Document, &Report) -> Outcome,
) -> Outcome {
    conclude(
        input,
        context
            .without_checks()
            .open(input, &Admission::unlimited(), work),
    )
}

/// Like [`with_document`], for work that opens the bytes itself.
pub(crate) fn with_bytes(
    context: &Context,
    input: &Input,
    work: impl FnOnce(Opened<'_>) -> Result<(Report, Outcome), Unsupported>,
) -> Outcome {
    conclude(
        input,
        context
            .without_checks()
            .read(input, &Admission::unlimited(), work),
    )
}
