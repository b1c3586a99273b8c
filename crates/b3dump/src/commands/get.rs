//! `b3dump get`

use std::io::Write;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use b3dump_audit::registry;
use b3dump_core::units::counted;
use b3dump_core::{Budget, Limits, Match, Node, SearchError, Selector, Value};
use b3dump_io::{Input, paths};
use clap::Args;

use crate::context::Context;
use crate::donor::DonorFlag;
use crate::inputs::Paths;
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::reading::{Verdict, for_each};
use crate::render::node_record::{NodeOrigin, NodeRecord};
use crate::render::press;
use crate::render::traversal::{Cut, go_on_after};
use crate::render::tree::Printer;
use crate::render::{json, values};
use crate::terminal::{DIM, escaped};

/// What printing a byte of a match costs, if there is a node for about every eight of them.
const WORK_PER_PRINTED_BYTE: usize = Limits::WORK_PER_NODE / 8;
const WORK_PER_RAW_BYTE: usize = 1;
/// Levels that are shown below a match that doesn't fit on a line, unless all are asked for.
const LEVELS_SHOWN: usize = 1;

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
    #[command(flatten)]
    donor: DonorFlag,
}

fn selector(text: &str) -> Result<Selector, String> {
    // `scene.blend` is a valid selector too, so the usual slip of order needs its own message.
    if let Some((_, extension)) = text.rsplit_once('.')
        && registry::claim(&extension.to_ascii_lowercase()).is_some()
        && Path::new(text).is_file()
    {
        return Err("that is a file; write the selector first, then the files".into());
    }
    Selector::parse(text).map_err(|error| error.to_string())
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let context = &self.donor.apply(context)?;
        if self.raw && context.look.is_terminal {
            return Err(Stop::new(
                "--raw writes binary data; send it to a file or a pipe",
            ));
        }
        let inputs = self.paths.gather_some(context)?;
        let examiner = context.for_browsing();
        let mut selector = self.selector;
        if self.raw {
            selector = selector.keeping_arrays_whole();
        }

        let searches = Mutex::new(Searches::default());
        let exit = for_each(context, &inputs, |input, admission, out| {
            let examined = examiner.open(input, admission, |document, report| {
                let mut answer = Answer {
                    context,
                    out,
                    origin: NodeOrigin::new(input, document, report),
                    budget: context.limits().work_budget(document.length()),
                    raw: self.raw,
                };
                answer.print_all(&selector, &document.root(), inputs.len() == 1)
            })?;
            let mut verdict = Verdict::of(input, &examined);
            if let Ok(reading) = &examined.result {
                match &reading.value {
                    Ok(()) => searches.lock().ok()?.has_matched = true,
                    Err(miss @ SearchError::NoMatch { .. }) => {
                        let miss = Miss::new(input, miss);
                        searches.lock().ok()?.add_miss(miss);
                    }
                    Err(limit) => verdict.add(input, Exit::Found, limit),
                }
            }
            Some(verdict)
        })?;

        let searches = searches
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        searches.complain_of_misses();
        Ok(exit.max(Exit::found_if(!searches.has_matched)))
    }
}

/// How the search went in all files together.
#[derive(Default)]
struct Searches {
    has_matched: bool,
    misses: usize,
    /// The first by path, so that it doesn't depend on which thread was quicker.
    first_miss: Option<Miss>,
}

/// A file in which nothing matched.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Miss {
    path: Vec<u8>,
    message: String,
}

impl Miss {
    fn new(input: &Input, error: &SearchError) -> Self {
        Self {
            path: paths::bytes(input.path()).to_vec(),
            message: format!("{}: {error}", input.path().display()),
        }
    }
}

impl Searches {
    fn add_miss(&mut self, miss: Miss) {
        self.misses += 1;
        self.first_miss = match self.first_miss.take() {
            Some(first) => Some(first.min(miss)),
            None => Some(miss),
        };
    }

    /// One line for them all, as a selector may fit few of a directory's files.
    fn complain_of_misses(&self) {
        let Some(Miss { message, .. }) = &self.first_miss else {
            return;
        };
        if self.misses == 1 {
            complain(message);
        } else {
            let files = counted(self.misses, "files");
            complain(format_args!(
                "nothing matched in {files}, such as {message}"
            ));
        }
    }
}

/// Prints the matches of one file.
struct Answer<'run, W> {
    context: &'run Context,
    out: &'run mut W,
    origin: NodeOrigin<'run>,
    budget: Budget,
    raw: bool,
}

impl<W: Write> Answer<'_, W> {
    fn print_all(
        &mut self,
        selector: &Selector,
        root: &Node<'_>,
        is_only_file: bool,
    ) -> Result<(), SearchError> {
        // Each match is held back until the next, as it is printed bare if it stays the only one.
        let mut held = None;
        let mut is_alone = is_only_file;
        let mut printed = Ok(());
        let searched = selector.search(root, self.context.limits(), |found| {
            if let Some(before) = held.replace(found) {
                is_alone = false;
                printed = self.print(&before, false);
            }
            go_on_after(&printed)
        });
        if printed.is_ok()
            && let Some(last) = held
        {
            printed = self.print(&last, is_alone);
        }
        match printed {
            Err(Cut::Limit(limit)) => Err(SearchError::Limit(limit)),
            Err(Cut::Search(error)) => Err(error),
            Ok(()) | Err(Cut::Output) => searched,
        }
    }

    fn print(&mut self, found: &Match<'_>, is_alone: bool) -> Result<(), Cut> {
        let Match { path, node } = found;
        let span = node.span();
        // Pointers can lead to the same large node again and again, so each match is paid for.
        let work_per_byte = if self.raw {
            WORK_PER_RAW_BYTE
        } else {
            WORK_PER_PRINTED_BYTE
        };
        self.budget
            .spend(span.length.saturating_mul(work_per_byte))?;

        if self.raw {
            self.out.write_all(self.origin.document.bytes_at(span))?;
        } else if self.context.json {
            let record = NodeRecord::new(&self.origin, path, node, Some(node));
            json::line(self.out, &record)?;
        } else if is_alone {
            self.print_bare(found)?;
        } else {
            self.print_with_place(found)?;
        }
        Ok(())
    }

    /// The value alone, whole and without quotes, for a script to take.
    fn print_bare(&mut self, found: &Match<'_>) -> Result<(), Cut> {
        let node = &found.node;
        match node.value() {
            Some(Value::Text(text)) => writeln!(self.out, "{}", escaped(text))?,
            Some(value) if !node.is_pointer() => writeln!(self.out, "{value}")?,
            _ => match self.one_line(node) {
                Some(line) => writeln!(self.out, "{line}")?,
                None => self.print_tree(found)?,
            },
        }
        Ok(())
    }

    /// `file: selector = value`
    fn print_with_place(&mut self, found: &Match<'_>) -> Result<(), Cut> {
        let look = self.context.look;
        let Match { path, node } = found;
        let file = &self.origin.path;
        write!(self.out, "{}: {path} =", look.paint(DIM, escaped(file)))?;

        if let Some(bytes @ Value::Bytes(_)) = node.value()
            && look.all
        {
            writeln!(self.out, " {bytes}")?;
        } else if let Some(line) = self.one_line(node) {
            writeln!(self.out, " {line}")?;
        } else {
            writeln!(self.out)?;
            self.print_tree(found)?;
        }
        Ok(())
    }

    fn one_line(&self, node: &Node<'_>) -> Option<String> {
        values::one_line(node, self.origin.document, self.context.look.all)
    }

    fn print_tree(&mut self, found: &Match<'_>) -> Result<(), Cut> {
        let look = self.context.look;
        let shows_hex = false;
        let file = self.origin.document;
        press::on_one_thread(self.out, &mut self.budget, &|pages| {
            let mut printer = Printer::new(pages, look, file, shows_hex);
            Ok(printer.print(found, look.at_most(LEVELS_SHOWN))?)
        })
    }
}
