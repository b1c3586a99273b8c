//! `b3dump sdna`

mod differences;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::SCHEMA;
use b3dump_blend::{Blend, BlendFormat, Document, Field, Sdna, Struct};
use b3dump_core::units::counted;
use b3dump_core::{Format, LimitExceeded, Limits, Unsupported, spelling};
use clap::Args;
use serde_json::json;

use crate::context::Context;
use crate::inputs::single;
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::reading::with_bytes;
use crate::render::{json, sections};
use crate::terminal::{Look, escaped};

/// Print the structs that a .blend file describes itself with
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump sdna scene.blend
  b3dump sdna scene.blend Scene --flat
  b3dump sdna scene.blend --c > dna.h
  b3dump sdna old.blend Mesh --diff new.blend")]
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
    /// List the structs and fields that OTHER adds, removes or retypes
    #[arg(long, value_name = "OTHER", conflicts_with_all = ["flat", "c"])]
    diff: Option<PathBuf>,
}

/// A field of the struct that is shown, or with `--flat` of a struct within it.
struct Row<'sdna> {
    /// The way to it, such as `r.xsch`.
    path: String,
    /// The struct that declares it.
    owner: &'sdna Struct,
    field: &'sdna Field,
    /// From the start of the struct that is shown.
    offset: usize,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        with_sdna(context, &self.file, |sdna| match &self.diff {
            None => self.print(context, sdna),
            Some(other) => with_sdna(context, other, |new| self.compare(context, sdna, new)),
        })
    }

    fn compare(&self, context: &Context, old: &Sdna, new: &Sdna) -> Outcome {
        let mut all = old.differences(new);
        if let Some(name) = &self.name {
            if old.get(name).is_none() && new.get(name).is_none() {
                let hint = hint_for(name, new);
                return Err(Stop::new(format_args!(
                    "neither file has a struct `{name}`; {hint}"
                )));
            }
            all.retain(|difference| difference.latest().name() == name);
        }

        let spell_out = self.name.is_some() || context.look.all;
        let mut out = context.output();
        for difference in &all {
            if context.json {
                differences::write_record(&mut out, difference)?;
            } else {
                differences::write_lines(&mut out, context.look, difference, spell_out)?;
            }
        }
        out.flush()?;
        Ok(if all.is_empty() {
            Exit::Fine
        } else {
            Exit::Found
        })
    }

    fn print(&self, context: &Context, sdna: &Sdna) -> Outcome {
        let file = self.file.display();
        let mut chosen = None;
        if let Some(name) = &self.name {
            chosen = sdna.get(name);
            if chosen.is_none() {
                let hint = hint_for(name, sdna);
                complain(format_args!("{file}: there is no struct `{name}`; {hint}"));
                return Ok(Exit::Found);
            }
        }
        let structs = chosen.map_or(sdna.structs(), std::slice::from_ref);
        if self.flat
            && let Err(limit) = check_flat_size(sdna, structs, context.limits())
        {
            complain(format_args!(
                "{file}: spelling out these structs is {limit}"
            ));
            return Ok(Exit::Found);
        }

        let mut out = context.output();
        if self.c {
            out.write_all(sdna.c_declarations(chosen).as_bytes())?;
        } else if context.json {
            for shown in structs {
                json::line(&mut out, &self.record(sdna, shown))?;
            }
        } else if chosen.is_some() || self.flat || context.look.all {
            for (index, shown) in structs.iter().enumerate() {
                if index > 0 {
                    writeln!(out)?;
                }
                self.write_layout(&mut out, context.look, sdna, shown)?;
            }
        } else {
            write_catalog(&mut out, context.look, structs)?;
        }
        out.flush()?;
        Ok(Exit::Fine)
    }

    fn rows<'sdna>(&self, sdna: &'sdna Sdna, shown: &'sdna Struct) -> Vec<Row<'sdna>> {
        let mut rows = Vec::new();
        if self.flat {
            for flat in sdna.flatten(shown) {
                rows.push(Row {
                    path: flat.path,
                    owner: flat.owner,
                    field: flat.field,
                    offset: flat.offset,
                });
            }
        } else {
            for field in shown.fields() {
                rows.push(Row {
                    path: field.name().to_owned(),
                    owner: shown,
                    field,
                    offset: field.offset(),
                });
            }
        }
        rows
    }

    fn record(&self, sdna: &Sdna, shown: &Struct) -> serde_json::Value {
        let mut fields = Vec::new();
        for row in self.rows(sdna, shown) {
            fields.push(json!({
                "name": row.path,
                "type": row.field.type_name(),
                "declarator": row.field.declarator(),
                "offset": row.offset,
                "size": row.field.size(),
            }));
        }
        json!({
            "schema": SCHEMA,
            "path": self.file.to_string_lossy(),
            "index": shown.index(),
            "name": shown.name(),
            "size": shown.size(),
            "fields": fields,
        })
    }

    fn write_layout(
        &self,
        out: &mut impl Write,
        look: Look,
        sdna: &Sdna,
        shown: &Struct,
    ) -> io::Result<()> {
        let rows = self.rows(sdna, shown);
        let name = look.heading(escaped(shown.name()));
        let index = shown.index();
        let size = shown.size();
        let count = counted(rows.len(), "fields");
        writeln!(out, "{name}: struct {index}, {size} bytes, {count}")?;

        let mut columns = vec![">offset", ">size", "type", "name"];
        if self.flat {
            columns.push("declared in");
        }
        sections::grid(out, look, &columns, rows.iter().map(|row| self.cells(row)))
    }

    fn cells(&self, row: &Row<'_>) -> Vec<String> {
        let field = row.field;
        let mut cells = vec![
            row.offset.to_string(),
            field.size().to_string(),
            field.type_name().into(),
            // The declarator has the stars and the brackets: `*next` becomes `*id.next`.
            field.declarator().replacen(field.name(), &row.path, 1),
        ];
        if self.flat {
            cells.push(row.owner.name().into());
        }
        cells
    }
}

/// Does `work` with the SDNA of the file at `path`, and says what keeps it from that.
fn with_sdna(context: &Context, path: &Path, work: impl FnOnce(&Sdna) -> Outcome) -> Outcome {
    let input = single(context, path)?;
    with_bytes(context, &input, |opened| {
        let format = opened.format.name();
        if format != BlendFormat.name() {
            return Err(Unsupported::new(format!(
                "only a .blend has an SDNA, and this is {format}; try `b3dump tree`"
            )));
        }
        let blend = Blend::parse(opened.bytes, opened.options)?;
        let report = opened.complete(blend.report());
        let outcome = match blend.sdna() {
            Some(sdna) => work(sdna),
            // The file is damaged, which the report says.
            None => Ok(Exit::Found),
        };
        Ok((report, outcome))
    })
}

/// What to tell a user who asked for a struct that the file doesn't have.
fn hint_for(name: &str, sdna: &Sdna) -> String {
    let names = sdna.structs().iter().map(Struct::name);
    let meant = spelling::nearest(name, names.clone()).or(spelling::completion(name, names));
    match meant {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "without a name, all are listed".into(),
    }
}

/// A few nested structs can spell out to very many fields, so those are counted before printing.
fn check_flat_size(sdna: &Sdna, structs: &[Struct], limits: &Limits) -> Result<(), LimitExceeded> {
    let mut budget = limits.work_budget(0);
    for shown in structs {
        budget.spend(sdna.flatten(shown).len() * Limits::WORK_PER_NODE)?;
    }
    Ok(())
}

fn write_catalog(out: &mut impl Write, look: Look, structs: &[Struct]) -> io::Result<()> {
    let rows = structs.iter().map(|listed| {
        vec![
            listed.index().to_string(),
            listed.name().into(),
            listed.size().to_string(),
            listed.fields().len().to_string(),
        ]
    });
    sections::grid(out, look, &[">index", "struct", ">size", ">fields"], rows)
}
