//! `b3dump sdna --diff`: structs and fields that differ, as lines or as records.

use std::io::{self, Write};

use b3dump_audit::SCHEMA;
use b3dump_blend::{Difference, Field, Struct};
use b3dump_core::units::counted;
use serde_json::{Value, json};

use crate::render::json;
use crate::terminal::{BAD, GOOD, Look, escaped};

/// The fields that differ. All those of a struct that only one file has do.
fn fields_of<'sdna>(difference: &Difference<'sdna, Struct>) -> Vec<Difference<'sdna, Field>> {
    match *difference {
        Difference::Added(new) => new.fields().iter().map(Difference::Added).collect(),
        Difference::Removed(old) => old.fields().iter().map(Difference::Removed).collect(),
        Difference::Changed { old, new } => old.differences(new),
    }
}

/// Without `spell_out`, a struct that only one file has gets one line.
pub(super) fn write_lines(
    out: &mut impl Write,
    look: Look,
    difference: &Difference<'_, Struct>,
    spell_out: bool,
) -> io::Result<()> {
    let latest = difference.latest();
    let name = escaped(latest.name());
    let count = counted(latest.fields().len(), "fields");
    let whole = format!("{name}: {} bytes, {count}", latest.size());
    match difference {
        Difference::Added(_) => writeln!(out, "{}", look.paint(GOOD, format!("+ {whole}")))?,
        Difference::Removed(_) => writeln!(out, "{}", look.paint(BAD, format!("- {whole}")))?,
        Difference::Changed { old, new } => {
            let name = look.heading(name);
            writeln!(out, "~ {name}: {} → {} bytes", old.size(), new.size())?;
        }
    }
    if spell_out || matches!(difference, Difference::Changed { .. }) {
        for field in fields_of(difference) {
            writeln!(out, "    {}", field_line(look, &field))?;
        }
    }
    Ok(())
}

fn field_line(look: Look, difference: &Difference<'_, Field>) -> String {
    let latest = declaration(difference.latest());
    match difference {
        Difference::Added(_) => look.paint(GOOD, format!("+ {latest}")).to_string(),
        Difference::Removed(_) => look.paint(BAD, format!("- {latest}")).to_string(),
        Difference::Changed { old, .. } => {
            let old = look.paint(BAD, declaration(old));
            format!("~ {old} → {}", look.paint(GOOD, latest))
        }
    }
}

fn declaration(field: &Field) -> String {
    let type_name = escaped(field.type_name());
    format!("{type_name} {}", escaped(field.declarator()))
}

pub(super) fn write_record(
    out: &mut impl Write,
    difference: &Difference<'_, Struct>,
) -> io::Result<()> {
    let mut fields = Vec::new();
    for field in fields_of(difference) {
        fields.push(json!({
            "name": field.latest().name(),
            "change": kind_of(&field),
            "old": field.before().map(field_value),
            "new": field.after().map(field_value),
        }));
    }
    let size = |layout: &Struct| json!({ "size": layout.size() });
    let record = json!({
        "schema": SCHEMA,
        "name": difference.latest().name(),
        "change": kind_of(difference),
        "old": difference.before().map(size),
        "new": difference.after().map(size),
        "fields": fields,
    });
    json::line(out, &record)
}

fn kind_of<T>(difference: &Difference<'_, T>) -> &'static str {
    match difference {
        Difference::Added(_) => "added",
        Difference::Removed(_) => "removed",
        Difference::Changed { .. } => "changed",
    }
}

fn field_value(field: &Field) -> Value {
    json!({
        "type": field.type_name(),
        "declarator": field.declarator(),
        "offset": field.offset(),
        "size": field.size(),
    })
}
