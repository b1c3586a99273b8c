//! Findings as SARIF 2.1.0, which code hosts show beside the files.

use std::io::{self, Write};

use b3dump_audit::{FindingRecord, Record, registry};
use b3dump_io::paths;
use serde_json::{Value, json};

use super::json;

const SCHEMA_URL: &str = "https://json.schemastore.org/sarif-2.1.0.json";
/// What a URI holds as it is, besides letters and digits. `!` sets off an archive's member.
const URI_PUNCTUATION: &str = "-._~!";

#[derive(Default)]
pub(crate) struct Sarif {
    /// JSON objects with commas between them. As text they take far less memory than as values.
    results: Vec<u8>,
}

impl Sarif {
    pub(crate) fn add(&mut self, record: &Record) {
        let uri = uri(record);
        for finding in record.findings() {
            if !self.results.is_empty() {
                self.results.push(b',');
            }
            let result = json!({
                "ruleId": finding.rule,
                "level": finding.severity.name(),
                "message": {"text": plain_message(&finding.message)},
                "locations": [{"physicalLocation": location(&uri, finding)}],
            });
            // Writing to memory can't fail.
            _ = json::line(&mut self.results, &result);
        }
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        write!(out, r#"{{"$schema":"{SCHEMA_URL}","version":"2.1.0","#)?;
        writeln!(out, r#""runs":[{{"tool":{},"#, tool())?;
        writeln!(out, r#""columnKind":"unicodeCodePoints","results":["#)?;
        out.write_all(&self.results)?;
        out.write_all(b"]}]}\n")
    }
}

/// b3dump and its rules.
fn tool() -> Value {
    let mut rules = Vec::new();
    for (rule, _) in registry::rules() {
        rules.push(json!({
            "id": rule.name,
            "shortDescription": {"text": rule.what},
            "fullDescription": {"text": rule.why},
            "help": {"text": rule.fix},
            "defaultConfiguration": {"level": rule.severity.name()},
        }));
    }
    json!({
        "driver": {
            "name": "b3dump",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": rules,
        },
    })
}

fn uri(record: &Record) -> String {
    let path = paths::normalized(&record.exact_path());
    let mut encoded = String::new();
    for &byte in paths::bytes(&path) {
        let character = char::from(byte);
        if std::path::is_separator(character) {
            encoded.push('/');
        } else if character.is_ascii_alphanumeric() || URI_PUNCTUATION.contains(character) {
            encoded.push(character);
        } else {
            encoded += &format!("%{byte:02X}");
        }
    }
    // A relative path stays relative, so that a code host finds it in the repository.
    if path.is_absolute() {
        format!("file:///{}", encoded.trim_start_matches('/'))
    } else {
        encoded
    }
}

fn location(uri: &str, finding: &FindingRecord) -> Value {
    let artifact = json!({ "uri": uri });
    match region(finding) {
        Some(region) => json!({ "artifactLocation": artifact, "region": region }),
        None => json!({ "artifactLocation": artifact }),
    }
}

fn region(finding: &FindingRecord) -> Option<Value> {
    if let Some(line) = finding.line {
        let column = finding.column.unwrap_or(1);
        return Some(json!({ "startLine": line, "startColumn": column }));
    }
    // A region counts in the file as it is stored.
    if finding.unpacked {
        return None;
    }
    let offset = finding.offset?;
    let length = finding.length.unwrap_or(0);
    Some(json!({ "byteOffset": offset, "byteLength": length }))
}

/// Viewers take brackets for links and braces for placeholders.
fn plain_message(text: &str) -> String {
    text.replace("](", "] (")
        .replace('{', "{{")
        .replace('}', "}}")
}
