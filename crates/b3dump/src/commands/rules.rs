//! `b3dump rules`

use std::io::{self, Write};

use b3dump_audit::{SCHEMA, registry};
use b3dump_core::Rule;
use clap::Args;
use serde_json::json;

use crate::context::Context;
use crate::outcome::{Exit, Outcome};
use crate::render::{json, sections};
use crate::terminal::Look;

/// List the rules of an audit, or explain one
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump rules
  b3dump rules autorun-script")]
pub(crate) struct Arguments {
    /// The rule to explain
    #[arg(value_name = "NAME", value_parser = registry::rule)]
    rule: Option<&'static Rule>,
}

/// A rule, and the format that alone has it.
struct Entry {
    rule: &'static Rule,
    format: Option<&'static str>,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let mut entries = Vec::new();
        for &(rule, format) in registry::rules() {
            if self.rule.is_none() || self.rule == Some(rule) {
                entries.push(Entry { rule, format });
            }
        }

        let look = context.look;
        let mut out = context.output();
        if context.json {
            for entry in &entries {
                json::line(&mut out, &entry.record())?;
            }
        } else if self.rule.is_some() || look.all {
            for (index, entry) in entries.iter().enumerate() {
                if index > 0 {
                    writeln!(out)?;
                }
                entry.explain(&mut out, look)?;
            }
        } else {
            let rows = entries.iter().map(Entry::row);
            sections::grid(&mut out, look, &["rule", "severity", "what"], rows)?;
        }
        out.flush()?;
        Ok(Exit::Fine)
    }
}

impl Entry {
    fn record(&self) -> serde_json::Value {
        let rule = self.rule;
        json!({
            "schema": SCHEMA,
            "name": rule.name,
            "severity": rule.severity.name(),
            "format": self.format,
            "what": rule.what,
            "why": rule.why,
            "fix": rule.fix,
        })
    }

    fn row(&self) -> Vec<String> {
        let rule = self.rule;
        vec![
            rule.name.into(),
            rule.severity.to_string(),
            rule.what.into(),
        ]
    }

    fn explain(&self, out: &mut impl Write, look: Look) -> io::Result<()> {
        let rule = self.rule;
        let name = look.heading(rule.name);
        write!(out, "{name}: {}", look.severity(rule.severity))?;
        if let Some(format) = self.format {
            write!(out, ", in {format} files")?;
        }
        writeln!(out)?;
        let facts = [
            ("what", rule.what.into()),
            ("why", rule.why.into()),
            ("fix", rule.fix.into()),
        ];
        sections::facts(out, look, &facts)
    }
}
