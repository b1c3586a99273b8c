//! `b3dump at`

use std::io::{self, Write};
use std::path::PathBuf;

use b3dump_core::units::{counted, grouped};
use b3dump_core::{Match, locate};
use clap::Args;

use crate::context::Context;
use crate::donor::DonorFlag;
use crate::inputs::single;
use crate::outcome::{Exit, Outcome, complain};
use crate::reading::with_document;
use crate::render::node_record::{NodeOrigin, NodeRecord};
use crate::render::{hex, json, sections, values};
use crate::terminal::{HANGING_INDENT, Look};

/// Tell which field holds a byte
#[derive(Debug, Args)]
#[command(after_help = "Example:
  b3dump at model.3ds 0x1F3A")]
pub(crate) struct Arguments {
    /// Any file that b3dump reads
    file: PathBuf,
    /// In decimal, or in hex after 0x; in a compressed file it counts in the unpacked stream
    #[arg(value_parser = offset)]
    offset: usize,
    #[command(flatten)]
    donor: DonorFlag,
}

fn offset(text: &str) -> Result<usize, &'static str> {
    let text = text.replace([',', '_'], "").to_ascii_lowercase();
    let parsed = match text.strip_prefix("0x") {
        Some(digits) => usize::from_str_radix(digits, 16),
        None => text.parse(),
    };
    parsed.map_err(|_| "write a number such as 7994 or 0x1F3A")
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let context = &self.donor.apply(context)?;
        let input = single(context, &self.file)?;
        with_document(context, &input, |document, report| {
            let origin = NodeOrigin::new(&input, document, report);
            let Some(found) = locate(&document.root(), self.offset) else {
                self.complain_of_offset(&origin);
                return Ok(Exit::Found);
            };
            let mut out = context.output();
            if context.json {
                let Match { path, node } = &found;
                let record = NodeRecord::new(&origin, path, node, node.value());
                json::line(&mut out, &record)?;
            } else {
                self.explain(&mut out, context.look, &origin, &found)?;
            }
            out.flush()?;
            Ok(Exit::Fine)
        })
    }

    fn complain_of_offset(&self, origin: &NodeOrigin<'_>) {
        let path = &origin.path;
        let offset = grouped(self.offset);
        let stream = if origin.is_unpacked {
            "unpacked stream"
        } else {
            "file"
        };
        let size = origin.document.length();
        let bytes = counted(size, "bytes");
        complain(format_args!(
            "{path}: offset {offset} is past the end: the {stream} has {bytes} ({size:#x})"
        ));
    }

    fn explain(
        &self,
        out: &mut impl Write,
        look: Look,
        origin: &NodeOrigin<'_>,
        found: &Match<'_>,
    ) -> io::Result<()> {
        let Match { path, node } = found;
        let span = node.span();
        let mut facts = vec![("type", node.type_name().to_owned())];
        if let Some(value) = values::one_line(node, origin.document, look.all) {
            facts.push(("value", value));
        }

        let start = span.offset;
        let mut field = format!("{} at {start:#x} ({start})", counted(span.length, "bytes"));
        if origin.is_unpacked {
            field += " of the unpacked stream";
        }
        facts.push(("field", field));

        if self.offset != start {
            let distance = counted(self.offset - start, "bytes");
            facts.push(("asked", format!("{:#x} is {distance} into it", self.offset)));
        }
        if let Some(position) = node.position() {
            let place = format!("line {}, column {}", position.line, position.column);
            facts.push(("place", place));
        }

        let selector = look.fitted(&path.to_string(), 0, HANGING_INDENT);
        writeln!(out, "{}", look.heading(selector))?;
        sections::facts(out, look, &facts)?;
        writeln!(out)?;
        hex::dump(out, look, origin.document, self.offset, span)
    }
}
