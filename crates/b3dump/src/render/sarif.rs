//! Findings as SARIF 2.1.0, which code hosts show beside the files.

use std::io::{self, Write};

use b3dump_audit::{FindingRecord, Record, registry};
use b3dump_io::paths;
use serde_json::{Value, json};

#[derive(Default)]
pub(crate) struct Sarif {
    /// JSON objects with commas between them.
    results: Vec<u8>,
}

fn uri(record: &Record) -> String {
    let path = paths::normalized(&record.exact_path());
    let encoded = paths::bytes(&path)
        .iter()
        .map(|byte| match char::from(*byte) {
            separator if std::path::is_separator(separator) => "/".into(),
            plain if plain.is_ascii_alphanumeric() || "-._~!".contains(plain) => plain.to_string(),
            _ => format!("%{byte:02X}"),
        });
    let encoded: String = encoded.collect();
    if path.is_absolute() {
        format!("file:///{}", encoded.trim_start_matches('/'))
    } else {
        encoded
    }
}

fn location(uri: &str, finding: &FindingRecord) -> Value {
    let artifact = json!({ "uri": uri });
    match (finding.line, finding.offset) {
        (Some(line), _) => {
            json!({"artifactLocation": artifact, "region": {"startLine": line, "startColumn": finding.column.unwrap_or(1)}})
        }
        // A region counts in the file as it is stored.
        (_, Some(offset)) if !finding.unpacked => {
            json!({"artifactLocation": artifact, "region": {"byteOffset": offset, "byteLength": finding.length.unwrap_or(0)}})
        }
        _ => json!({ "artifactLocation": artifact }),
    }
}

/// Viewers take brackets for links and braces for placeholders.
fn plain_message(text: &str) -> String {
    text.replace("](", "] (")
        .replace('{', "{{")
        .replace('}', "}}")
}

impl Sarif {
    pub(crate) fn add(&mut self, record: &Record) {
        let uri = uri(record);
        for finding in record.findings() {
            self.results
                .extend_from_slice(if self.results.is_empty() { b"" } else { b"," });
            let result = json!({
                "ruleId": finding.rule,
                "level": finding.severity.name(),
                "message": {"text": plain_message(&finding.message)},
                "locations": [{"physicalLocation": location(&uri, finding)}],
            });
            _ = super::json::line(&mut self.results, &result);
        }
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let rules = registry::rules().iter().map(|(rule, _)| {
            json!({
                "id": rule.name,
                "shortDescription": {"text": rule.what},
                "fullDescription": {"text": rule.why},
                "help": {"text": rule.fix},
                "defaultConfiguration": {"level": rule.severity.name()},
            })
        });
        let tool = json!({"driver": {"name": "b3dump", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Vec<_>>()}});
        write!(
            out,
            r#"{{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{{"tool":{tool},"#
        )?;
        out.write_all(b"\n\"columnKind\":\"unicodeCodePoints\",\"results\":[\n")?;
        out.write_all(&self.results)?;
        out.write_all(b"]}]}\n")
    }
}
