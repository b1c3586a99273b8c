//! Running a command's work on its inputs, and what is said of those that fail.

use std::fmt::Display;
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
    exit: Exit,
    complaints: Vec<String>,
}

impl Verdict {
    /// A complaint for a failure, and for each kind of damage.
    pub(crate) fn of<T>(input: &Input, examined: &Examined<T>) -> Self {
        let mut verdict = Self::default();
        match &examined.result {
            Ok(reading) => verdict.add_damage(input, &reading.report),
            // A path that was typed and can't be opened is the user's mistake, not a finding.
            Err(failure) if failure.is_refusal() && input.is_named() => {
                let reason = with_nearest_path(&failure.reason, input.path());
                verdict.add(input, Exit::Trouble, reason);
            }
            Err(failure) => verdict.add(input, Exit::Found, &failure.reason),
        }
        verdict
    }

    /// Only the first finding of each rule is told; `audit` has them all.
    fn add_damage(&mut self, input: &Input, report: &Report) {
        let mut told = Vec::new();
        for finding in report.findings.as_slice() {
            if !finding.rule.is_damage || told.contains(&finding.rule) {
                continue;
            }
            told.push(finding.rule);
            let place = if let Some(position) = finding.position {
                format!("line {}", position.line)
            } else {
                let offset = offset_text(finding.span.offset, report.is_unpacked);
                format!("offset {offset}")
            };
            let problem = format_args!("damaged at {place}: {}", finding.message);
            self.add(input, Exit::Found, problem);
        }
    }

    pub(crate) fn add(&mut self, input: &Input, exit: Exit, problem: impl Display) {
        self.exit = self.exit.max(exit);
        let path = input.path().display();
        self.complaints.push(format!("{path}: {problem}"));
    }

    pub(crate) fn exit(&self) -> Exit {
        self.exit
    }

    pub(crate) fn is_silent(&self) -> bool {
        self.complaints.is_empty()
    }

    /// Complains even if nobody reads `out` any more.
    pub(crate) fn complain_after(self, out: &mut impl Write) {
        if !self.complaints.is_empty() {
            _ = out.flush();
        }
        self.complaints.iter().for_each(complain);
    }

    /// For a command whose output says what is wrong. A mistyped path still gets its complaint.
    pub(crate) fn quiet(mut self) -> Self {
        if self.exit != Exit::Trouble {
            self.complaints.clear();
        }
        self
    }

    fn deliver(self, out: &mut impl Write) -> io::Result<Exit> {
        // On a terminal, a complaint must come after the output that it is about.
        if !self.complaints.is_empty() {
            out.flush()?;
        }
        for complaint in &self.complaints {
            complain(complaint);
        }
        Ok(self.exit)
    }
}

/// Runs `work` on each input in parallel, and prints in order.
///
/// `work` gives `None` for an input that it passes over.
pub(crate) fn for_each(
    context: &Context,
    inputs: &[Input],
    work: impl Fn(&Input, &Admission<'_>, &mut Spool<'_>) -> Option<Verdict> + Sync,
) -> Outcome {
    let mut out = context.output();
    let mut exit = Exit::Fine;
    let mut has_read_any = false;
    in_order(inputs, &mut out, work, |verdict, out| {
        if let Some(verdict) = verdict {
            has_read_any = true;
            exit = exit.max(verdict.deliver(out)?);
        }
        out.end_file()
    })?;
    out.flush()?;

    if has_read_any {
        return Ok(exit);
    }
    Ok(nothing_read(inputs))
}

/// The end of a run that passed over all its inputs.
pub(crate) fn nothing_read(inputs: &[Input]) -> Exit {
    if !inputs.is_empty() {
        complain("found only files that share an asset's extension; name one to see what it is");
    }
    Exit::Found
}

/// Opens one file for `work`, and then complains of its damage.
pub(crate) fn with_document(
    context: &Context,
    input: &Input,
    work: impl FnOnce(&dyn Document, &Report) -> Outcome,
) -> Outcome {
    let examiner = context.for_browsing();
    conclude(input, examiner.open(input, &Admission::unlimited(), work))
}

/// Like [`with_document`], for work that opens the bytes itself.
pub(crate) fn with_bytes(
    context: &Context,
    input: &Input,
    work: impl FnOnce(Opened<'_>) -> Result<(Report, Outcome), Unsupported>,
) -> Outcome {
    let examiner = context.for_browsing();
    conclude(input, examiner.read(input, &Admission::unlimited(), work))
}

/// The worse of how reading the file went and how the work on it did.
pub(crate) fn conclude(input: &Input, examined: Option<Examined<Outcome>>) -> Outcome {
    let Some(examined) = examined else {
        let path = input.path().display();
        return Err(Stop::new(format_args!("{path} is no asset")));
    };
    // The work has flushed its own output.
    let exit = Verdict::of(input, &examined).deliver(&mut io::sink())?;
    match examined.result {
        Ok(reading) => Ok(reading.value?.max(exit)),
        Err(_) => Ok(exit),
    }
}
