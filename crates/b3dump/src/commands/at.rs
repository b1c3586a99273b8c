//! `b3dump at`

use std::io::{self, Write};
use std::path::PathBuf;

use b3dump_core::units::{counted, grouped};
use b3dump_core::{Match, locate};
use clap::Args;

use crate::context::Context;
use crate::inputs::single;
use crate::outcome::{Exit, Outcome, complain};
use crate::reading::with_document;
use crate::render::json::{self, NodeOrigin, NodeRecord};
use crate::render::text::Look;
use crate::render::{hex, sections, values};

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
}

fn offset(text: &str) -> Result<usize, &'static str> {
    let text = text.replace([',', '_'], "").to_ascii_lowercase();
    let parsed = text
        .strip_prefix("0x")
        .map_or_else(|| text.parse(), |digits| usize::from_str_radix(digits, 16));
    parsed.map_err(|_| "write a number such as 7994 or 0x1F3A")
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let input = single(context, &self.file)?;
        with_document(context, &input, |document, report| {
            let (origin, mut out) = (NodeOrigin::new(&input, document, report), context.output());
            let Some(found) = locate(&document.root(), self.offset) else {
                let (stream, size) = (
                    if origin.is_unpacked {
                        "unpacked stream"
                    } else {
                        "file"
                    },
                    origin.bytes.len(),
                );
                complain(format_args!(
                    "{}: offset {} is past the end: the {stream} has {} ({size:#x})",
                    origin.path,
                    grouped(self.offset),
                    counted(size, "bytes")
                ));
                return Ok(Exit::Found);
            };
            match context.json {
                true => json::line(
                    &mut out,
                    &NodeRecord::new(&origin, &found.path, &found.node)
                        .with_value(found.node.value()),
                )?,
                false => self.explain(&mut out, context.look, &origin, &found)?,
            }
            out.flush()?;
            Ok(Exit::Fine)
        })
    }

    fn explain(
        &self,
        out: &mut impl Write,
        look: Look,
        origin: &NodeOrigin<'_>,
        Match { path, node }: &Match<'_>,
    ) -> io::Result<()> {
        writeln!(out, "{}", look.heading(path))?;
        let (span, stream) = (
            node.span(),
            if origin.is_unpacked {
                " of the unpacked stream"
            } else {
                ""
            },
        );
        let mut facts = vec![("type", node.type_name().to_owned())];
        facts.extend(values::one_line(node, origin.bytes, look.all).map(|value| ("value", value)));
        facts.push((
            "field",
            format!(
                "{} at {:#x} ({}){stream}",
                counted(span.length, "bytes"),
                span.offset,
                span.offset
            ),
        ));
        if self.offset != span.offset {
            facts.push((
                "asked",
                format!(
                    "{:#x} is {} into it",
                    self.offset,
                    counted(self.offset - span.offset, "bytes")
                ),
            ));
        }
        facts.extend(node.position().map(|position| {
            (
                "place",
                format!("line {}, column {}", position.line, position.column),
            )
        }));
        sections::facts(out, look, &facts)?;
        writeln!(out)?;
        hex::dump(out, look, origin.bytes, self.offset, span)
    }
}
