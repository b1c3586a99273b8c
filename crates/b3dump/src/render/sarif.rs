//! Findings as SARIF 2.1.0, which code hosts show beside the files.

use std::collections::BTreeMap;
use std::io::{self, Write};

use b3dump_audit::{FindingRecord, Record, registry};
use b3dump_core::units::{counted, grouped, shortened};
use b3dump_core::{Arrange, Severity};
use b3dump_io::paths;
use foldhash::HashMap;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::outcome::complain;

const SCHEMA_URL: &str = "https://json.schemastore.org/sarif-2.1.0.json";
/// What a URI holds as it is, besides letters and digits. `!` sets off an archive's member.
const URI_PUNCTUATION: &str = "-._~!";
/// GitHub refuses a log that has more.
const MOST_RESULTS: usize = 25_000;
/// Characters of a message. With the number of results, this bounds the memory.
const LONGEST_MESSAGE: usize = 2000;
/// The only fingerprint that GitHub reads.
const FINGERPRINT_KEY: &str = "primaryLocationLineHash";
const FINGERPRINT_DIGITS: usize = 32;

#[derive(Default)]
pub(crate) struct Sarif {
    /// Within a severity, in the order in which they came.
    kept: BTreeMap<Severity, Vec<Kept>>,
    /// How many findings came, kept or not.
    seen: usize,
    /// How many more the records only counted.
    omitted: usize,
}

struct Kept {
    /// How many findings came before it.
    position: usize,
    /// A JSON object. As text it takes far less memory than as a value.
    result: String,
}

impl Sarif {
    /// Adds the findings of a file.
    ///
    /// `project_path` goes into the fingerprints, so it should be the same in every checkout.
    pub(crate) fn add(&mut self, record: &Record, project_path: &str) {
        let uri = uri(record);
        let mut occurrences = HashMap::<_, usize>::default();
        for finding in record.findings() {
            // Blender turns the separators of a path round when it saves on another system.
            let subject = finding.subject.as_deref().unwrap_or_default();
            let subject = subject.replace('\\', "/");
            let occurrence = occurrences
                .entry((&finding.rule, subject.clone()))
                .or_default();
            *occurrence += 1;

            let position = self.seen;
            self.seen += 1;
            if position >= MOST_RESULTS && !self.drop_one_below(finding.severity) {
                continue;
            }
            let hash = hash([project_path, &finding.rule, &subject]);
            let result = result(&uri, finding, &format!("{hash}:{occurrence}"));
            let kept = self.kept.entry(finding.severity).or_default();
            kept.push(Kept { position, result });
        }
        for count in record.omitted.values() {
            self.omitted = self.omitted.saturating_add(*count);
        }
    }

    /// Drops the last of the mildest results, if that is milder than `severity`.
    fn drop_one_below(&mut self, severity: Severity) -> bool {
        for (_, milder) in self.kept.range_mut(..severity) {
            if milder.pop().is_some() {
                return true;
            }
        }
        false
    }

    /// What the log lacks, in words.
    fn gaps(&self) -> Vec<String> {
        let mut gaps = Vec::new();
        if self.seen > MOST_RESULTS {
            gaps.push(format!(
                "the SARIF log has only the worst {} of {} findings, as GitHub takes no more; \
                 --baseline or --ignore makes room",
                grouped(MOST_RESULTS),
                grouped(self.seen)
            ));
        }
        if self.omitted > 0 {
            gaps.push(format!(
                "the SARIF log lacks {} that the audit only counted; \
                 save an audit with --all to list more",
                counted(self.omitted, "findings")
            ));
        }
        gaps
    }

    /// Writes the log. What it lacks is said in it, and on standard error.
    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut notifications = Vec::new();
        for gap in self.gaps() {
            complain(&gap);
            notifications.push(json!({ "level": "warning", "message": {"text": gap} }));
        }
        let invocation = json!({
            "executionSuccessful": true,
            "toolExecutionNotifications": notifications,
        });

        write!(out, r#"{{"$schema":"{SCHEMA_URL}","version":"2.1.0","#)?;
        writeln!(out, r#""runs":[{{"tool":{},"#, tool())?;
        writeln!(out, r#""invocations":[{invocation}],"#)?;
        writeln!(out, r#""columnKind":"unicodeCodePoints","results":["#)?;
        let mut results: Vec<_> = self.kept.values().flatten().collect();
        results.arrange_by_key(|kept| kept.position);
        let mut separator = "";
        for kept in results {
            writeln!(out, "{separator}{}", kept.result)?;
            separator = ",";
        }
        out.write_all(b"]}]}\n")
    }
}

fn result(uri: &str, finding: &FindingRecord, fingerprint: &str) -> String {
    let message = shortened(&finding.message, LONGEST_MESSAGE).to_string();
    let location = json!({ "artifactLocation": {"uri": uri}, "region": region(finding) });
    let result = json!({
        "ruleId": finding.rule,
        "level": finding.severity.name(),
        "message": {"text": plain_message(&message)},
        "locations": [{"physicalLocation": location}],
        "partialFingerprints": {FINGERPRINT_KEY: fingerprint},
    });
    result.to_string()
}

/// A hash of what a baseline knows a finding by. Offsets and messages change with every save.
fn hash(parts: [&str; 3]) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        // With its length before it, one part can't run into the next.
        hasher.update((part.len() as u64).to_le_bytes());
        hasher.update(part);
    }
    format!("{:.FINGERPRINT_DIGITS$x}", hasher.finalize())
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

/// GitHub wants a line for every result, so a binary file gets its first.
fn region(finding: &FindingRecord) -> Value {
    if let Some(line) = finding.line {
        let column = finding.column.unwrap_or(1);
        return json!({ "startLine": line, "startColumn": column });
    }
    // A region counts in the file as it is stored.
    if let Some(offset) = finding.offset
        && !finding.unpacked
    {
        let length = finding.length.unwrap_or(0);
        return json!({ "startLine": 1, "byteOffset": offset, "byteLength": length });
    }
    json!({ "startLine": 1 })
}

/// Viewers take brackets for links and braces for placeholders.
fn plain_message(text: &str) -> String {
    text.replace("](", "] (")
        .replace('{', "{{")
        .replace('}', "}}")
}
