//! `b3dump rules`

use std::io::Write;

use b3dump_audit::{SCHEMA, registry};
use b3dump_core::Rule;
use clap::Args;
use serde_json::json;

use crate::context::Context;
use crate::outcome::{Exit, Outcome};
use crate::render::{json, sections};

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

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let (mut out, look) = (context.output(), context.look);
        let rules = registry::rules()
            .iter()
            .filter(|(rule, _)| self.rule.is_none_or(|chosen| chosen == *rule));
        if context.json {
            for (
                Rule {
                    name,
                    severity,
                    what,
                    why,
                    fix,
                    ..
                },
                format,
            ) in rules
            {
                let severity = severity.name();
                json::line(
                    &mut out,
                    &json!({"schema": SCHEMA, "name": name, "severity": severity, "format": format, "what": what, "why": why, "fix": fix}),
                )?;
            }
        } else if self.rule.is_some() || look.all {
            for (index, (rule, format)) in rules.enumerate() {
                let (gap, only) = (
                    if index == 0 { "" } else { "\n" },
                    format
                        .map(|format| format!(", in {format} files"))
                        .unwrap_or_default(),
                );
                writeln!(
                    out,
                    "{gap}{}: {}{only}",
                    look.heading(rule.name),
                    look.severity(rule.severity)
                )?;
                sections::facts(
                    &mut out,
                    look,
                    &[
                        ("what", rule.what.into()),
                        ("why", rule.why.into()),
                        ("fix", rule.fix.into()),
                    ],
                )?;
            }
        } else {
            let rows = rules.map(|(rule, _)| {
                vec![
                    rule.name.into(),
                    rule.severity.to_string(),
                    rule.what.into(),
                ]
            });
            sections::grid(&mut out, look, &["rule", "severity", "what"], rows)?;
        }
        out.flush()?;
        Ok(Exit::Fine)
    }
}
