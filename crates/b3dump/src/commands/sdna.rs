//! `b3dump sdna`

use std::io::{self, Write};
use std::path::PathBuf;

use b3dump_blend::{Blend, Document, Field, FlatField, Sdna, Struct};
use b3dump_core::units::counted;
use b3dump_core::{Limits, Unsupported};
use clap::Args;
use serde_json::json;

use crate::context::Context;
use crate::inputs::single;
use crate::outcome::{Exit, Outcome, complain};
use crate::reading::with_bytes;
use crate::render::text::{Look, escaped};
use crate::render::{json, sections};

/// Print the structs that a .blend file describes itself with
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump sdna scene.blend
  b3dump sdna scene.blend Scene --flat
  b3dump sdna scene.blend --c > dna.h")]
pub(crate) struct Arguments {
    /// A .blend file
    file: PathBuf,
    /// One struct to show with its fields; without it, the catalog
    #[arg(value_name = "STRUCT")]
    name: Option<String>,
    /// Spell out the fields of the structs within it
    #[arg(long)]
    flat: bool,
    /// Print C declarations
    #[arg(long, conflicts_with_all = ["flat", "json"])]
    c: bool,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        with_bytes(context, &single(context, &self.file)?, |opened| {
            if opened.format.name() != "blend" {
                return Err(Unsupported::new(format!(
                    "only a .blend has an SDNA, and this is {}; try `b3dump tree`",
                    opened.format.name()
                )));
            }
            let blend = Blend::parse(opened.bytes, opened.options)?;
            Ok((
                opened.complete(blend.report()),
                blend
                    .sdna()
                    .map_or(Ok(Exit::Found), |sdna| self.print(context, sdna)),
            ))
        })
    }

    fn print(&self, context: &Context, sdna: &Sdna) -> Outcome {
        let chosen = self.name.as_ref().and_then(|name| sdna.get(name));
        if let (Some(name), None) = (&self.name, chosen) {
            let likeness = |known: &Struct| {
                strsim::jaro_winkler(&known.name().to_lowercase(), &name.to_lowercase())
            };
            let nearest = sdna
                .structs()
                .iter()
                .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
                .filter(|known| likeness(known) > 0.8);
            let hint = nearest.map_or_else(
                || "without a name, all are listed".into(),
                |known| format!("did you mean `{}`?", known.name()),
            );
            complain(format_args!(
                "{}: there is no struct `{name}`; {hint}",
                self.file.display()
            ));
            return Ok(Exit::Found);
        }
        let (mut out, structs) = (
            context.output(),
            chosen.map_or(sdna.structs(), std::slice::from_ref),
        );
        // A few nested structs can spell out to very many fields.
        let mut budget = context.examiner.options.limits.work_budget(0);
        let flat_sizes = structs
            .iter()
            .filter(|_| self.flat)
            .map(|each| sdna.flatten(each).len());
        if let Err(limit) = flat_sizes
            .map(|fields| fields * Limits::WORK_PER_NODE)
            .try_for_each(|steps| budget.spend(steps))
        {
            complain(format_args!(
                "{}: spelling out these structs is {limit}",
                self.file.display()
            ));
            return Ok(Exit::Found);
        }
        if self.c {
            out.write_all(sdna.c_declarations(chosen).as_bytes())?;
        } else if context.json {
            structs
                .iter()
                .try_for_each(|each| json::line(&mut out, &self.record(sdna, each)))?;
        } else if chosen.is_some() || self.flat || context.look.all {
            for (index, each) in structs.iter().enumerate() {
                out.write_all(if index == 0 { b"" } else { b"\n" })?;
                self.layout(&mut out, context.look, sdna, each)?;
            }
        } else {
            let rows = structs.iter().map(|each| {
                vec![
                    each.index().to_string(),
                    each.name().into(),
                    each.size().to_string(),
                    each.fields().len().to_string(),
                ]
            });
            sections::grid(
                &mut out,
                context.look,
                &[">index", "struct", ">size", ">fields"],
                rows,
            )?;
        }
        out.flush()?;
        Ok(Exit::Fine)
    }

    /// Each field with its path, the struct that declares it, and its offset.
    fn fields<'sdna>(
        &self,
        sdna: &'sdna Sdna,
        outer: &'sdna Struct,
    ) -> Vec<(String, &'sdna Struct, &'sdna Field, usize)> {
        match self.flat {
            true => sdna
                .flatten(outer)
                .into_iter()
                .map(
                    |FlatField {
                         path,
                         owner,
                         field,
                         offset,
                         ..
                     }| (path, owner, field, offset),
                )
                .collect(),
            false => outer
                .fields()
                .iter()
                .map(|field| (field.name().to_owned(), outer, field, field.offset()))
                .collect(),
        }
    }

    fn record(&self, sdna: &Sdna, outer: &Struct) -> serde_json::Value {
        let fields = self.fields(sdna, outer).into_iter().map(|(path, _, field, offset)| {
            json!({"name": path, "type": field.type_name(), "declarator": field.declarator(), "offset": offset, "size": field.size()})
        });
        let (path, fields) = (self.file.to_string_lossy(), fields.collect::<Vec<_>>());
        json!({"schema": b3dump_audit::SCHEMA, "path": path, "index": outer.index(), "name": outer.name(), "size": outer.size(), "fields": fields})
    }

    fn layout(
        &self,
        out: &mut impl Write,
        look: Look,
        sdna: &Sdna,
        outer: &Struct,
    ) -> io::Result<()> {
        let fields = self.fields(sdna, outer);
        let (name, count) = (
            look.heading(escaped(outer.name())),
            counted(fields.len(), "fields"),
        );
        writeln!(
            out,
            "{name}: struct {}, {} bytes, {count}",
            outer.index(),
            outer.size()
        )?;
        let columns = [">offset", ">size", "type", "name", "declared in"];
        let columns = columns.split_at(if self.flat { 5 } else { 4 }).0;
        let rows = fields.into_iter().map(|(path, owner, field, offset)| {
            let cells = [
                offset.to_string(),
                field.size().to_string(),
                field.type_name().into(),
                field.declarator().replacen(field.name(), &path, 1),
                owner.name().into(),
            ];
            cells.into_iter().take(columns.len()).collect()
        });
        sections::grid(out, look, columns, rows)
    }
}
