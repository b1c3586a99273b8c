//! `b3dump get`

use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use b3dump_audit::registry;
use b3dump_core::units::counted;
use b3dump_core::{Budget, Limits, Match, SearchError, Selector, Value};
use b3dump_io::paths;
use clap::Args;

use crate::context::Context;
use crate::inputs::Paths;
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::reading::{Verdict, for_each};
use crate::render::json::{self, NodeOrigin, NodeRecord};
use crate::render::text::{DIM, escaped};
use crate::render::tree::{Cut, Printer};
use crate::render::values;
use b3dump_core::spelling::nearest;

/// Print the values that a selector matches, in any number of files
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump get SC.r.xsch shots/
  b3dump get 'OB[Cube].data.totvert' scene.blend
  b3dump get '..ANIM.frames' character.b3d
  b3dump get --raw 'lightmaps[0]' map.bsp > pixels.rgb

In a selector, `.` steps down and `..` any depth down; [3] picks by position and
[Cube] by label. `*` is any name, and a step through a pointer follows it.")]
pub(crate) struct Arguments {
    /// A path of fields, such as SC.r.xsch
    #[arg(value_parser = selector)]
    selector: Selector,
    #[command(flatten)]
    paths: Paths,
    /// Write the bytes of each match as they are stored
    #[arg(long, conflicts_with = "json")]
    raw: bool,
}

fn selector(text: &str) -> Result<Selector, String> {
    let extension = text
        .rsplit_once('.')
        .map(|(_, extension)| extension.to_ascii_lowercase());
    if extension.is_some_and(|extension| registry::claim(&extension).is_some())
        && Path::new(text).is_file()
    {
        return Err("that is a file; write the selector first, then the files".into());
    }
    Selector::parse(text).map_err(|error| error.to_string())
}

/// The list of names can be long, so the nearest comes before it.
fn explained(miss: &SearchError) -> String {
    if let SearchError::NoMatch {
        problem,
        wanted: Some(wanted),
        choices,
        ..
    } = miss
        && let Some(near) =
            nearest(wanted, choices.iter().map(String::as_str)).filter(|near| near != wanted)
    {
        return format!(
            "{problem} (did you mean `{near}`?); it has {}",
            choices.join(", ")
        );
    }
    miss.to_string()
}

/// Prints the matches of one file.
struct Answer<'run, W> {
    context: &'run Context,
    out: &'run mut W,
    origin: NodeOrigin<'run>,
    budget: Budget,
    raw: bool,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        if self.raw && context.look.is_terminal {
            return Err(Stop::new(
                "--raw writes binary data; send it to a file or a pipe",
            ));
        }
        let (inputs, examiner) = (self.paths.gather_some(context)?, context.without_checks());
        let selector = if self.raw {
            self.selector.keeping_arrays_whole()
        } else {
            self.selector
        };
        let (has_matched, misses) = (AtomicBool::new(false), Mutex::new((0, None)));
        let exit = for_each(context, &inputs, |input, admission, out| {
            let examined = examiner.open(input, admission, |document, report| {
                let budget = examiner.options.limits.work_budget(document.bytes().len());
                let mut answer = Answer {
                    context,
                    out,
                    origin: NodeOrigin::new(input, document, report),
                    budget,
                    raw: self.raw,
                };
                answer.print_all(&selector, &document.root(), inputs.len() == 1)
            })?;
            let mut verdict = Verdict::of(input, &examined);
            match examined.result.as_ref().map(|reading| &reading.value) {
                Ok(Ok(())) => has_matched.store(true, Relaxed),
                Ok(Err(miss @ SearchError::NoMatch { .. })) => {
                    let (count, first) = &mut *misses.lock().ok()?;
                    let miss = (
                        paths::bytes(input.path()).to_vec(),
                        format!("{}: {}", input.path().display(), explained(miss)),
                    );
                    (*count, *first) = (*count + 1, first.take().into_iter().chain([miss]).min());
                }
                Ok(Err(limit)) => verdict.add(input, Exit::Found, limit),
                Err(_) => {}
            }
            Some(verdict)
        })?;
        let has_matched = has_matched.into_inner();
        match misses.into_inner().unwrap_or_default() {
            (1, Some((_, miss))) => complain(miss),
            (count, Some((_, miss))) => complain(format_args!(
                "nothing matched in {}, such as {miss}",
                counted(count, "files")
            )),
            _ => {}
        }
        Ok(if has_matched {
            exit
        } else {
            exit.max(Exit::Found)
        })
    }
}

impl<W: Write> Answer<'_, W> {
    /// The first match is held back, as it prints bare if it stays the only one.
    fn print_all<'data>(
        &mut self,
        selector: &Selector,
        root: &b3dump_core::Node<'data>,
        is_only_file: bool,
    ) -> Result<(), SearchError> {
        let (mut held, mut count, mut printed) = (None, 0, Ok(()));
        let searched = selector.search(root, &self.context.examiner.options.limits, |found| {
            count += 1;
            if let Some(before) = held.replace(found) {
                printed = self.print(&before, false);
            }
            if printed.is_ok() {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        match printed.and_then(|()| {
            held.map_or(Ok(()), |last| self.print(&last, is_only_file && count == 1))
        }) {
            Err(Cut::Limit(limit)) => Err(SearchError::Limit(limit)),
            _ => searched,
        }
    }

    fn print(&mut self, found: &Match<'_>, is_alone: bool) -> Result<(), Cut> {
        let (look, Match { path, node }) = (self.context.look, found);
        // Pointers can lead to the same large node again and again.
        let weight = if self.raw {
            1
        } else {
            Limits::WORK_PER_NODE / 8
        };
        self.budget
            .spend(node.span().length.saturating_mul(weight))?;
        if self.raw {
            return Ok(self.out.write_all(node.span().slice(self.origin.bytes))?);
        }
        if self.context.json {
            return Ok(json::line(
                self.out,
                &NodeRecord::new(&self.origin, path, node).with_value(Some(node)),
            )?);
        }
        let file = look.paint(DIM, escaped(&self.origin.path));
        match (
            node.value(),
            values::one_line(node, self.origin.bytes, look.all),
        ) {
            (Some(Value::Text(text)), _) if is_alone => writeln!(self.out, "{}", escaped(text))?,
            (Some(value), _) if is_alone && !node.is_pointer() => writeln!(self.out, "{value}")?,
            (Some(bytes @ Value::Bytes(_)), _) if look.all => {
                writeln!(self.out, "{file}: {path} = {bytes}")?
            }
            (_, Some(line)) if is_alone => writeln!(self.out, "{line}")?,
            (_, Some(line)) => writeln!(self.out, "{file}: {path} = {line}")?,
            (_, None) => {
                if !is_alone {
                    writeln!(self.out, "{file}: {path} =")?;
                }
                Printer::new(self.out, look, self.origin.bytes, false, &mut self.budget)
                    .print(found, if look.all { usize::MAX } else { 1 })?;
            }
        }
        Ok(())
    }
}
