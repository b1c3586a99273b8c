//! The findings that a project has accepted, so that only new ones fail it.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_io::paths;
use serde::{Deserialize, Serialize};

use crate::{Record, Resolver, SettingsError, settings};

const VERSION: u32 = 1;

/// A rule's name and a finding's subject.
type Key = (String, String);

/// For each file, how many findings of each rule and subject are known. No offset or line is kept, so a file
/// can be saved again.
#[derive(Clone, Debug, Default)]
pub struct Baseline {
    files: BTreeMap<String, BTreeMap<Key, usize>>,
    /// The tree that the paths start from, as seen from the baseline's folder.
    root: Option<String>,
    /// That tree, if it is still there.
    anchor: Option<PathBuf>,
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize)]
struct Stored {
    root: Option<String>,
    findings: Vec<StoredFinding>,
}

#[derive(Serialize, Deserialize)]
struct StoredFinding {
    path: String,
    rule: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    subject: String,
    count: usize,
}

fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "/")
}

/// Blender turns the separators of a path round when it saves on another system.
fn key(rule: &str, subject: Option<&str>) -> Key {
    (
        rule.to_owned(),
        subject.unwrap_or_default().replace('\\', "/"),
    )
}

/// The way down or up from `folder` to `tree`. One that goes sideways would hold on this machine only.
fn way(folder: &Path, tree: &Path) -> Option<String> {
    let up = || {
        folder
            .strip_prefix(tree)
            .ok()
            .map(|below| below.components().map(|_| "..").collect())
    };
    let way: PathBuf = tree
        .strip_prefix(folder)
        .map(Path::to_owned)
        .ok()
        .or_else(up)?;
    Some(if way.as_os_str().is_empty() {
        ".".into()
    } else {
        with_slashes(&way)
    })
}

impl Baseline {
    /// An empty baseline for the resolver's tree, to be written to `path`.
    pub fn new(path: &Path, resolver: &Resolver<'_>) -> Self {
        let file = resolver.folders().absolute(path);
        let root = file
            .parent()
            .zip(resolver.top_of_tree())
            .and_then(|(folder, tree)| way(folder, tree));
        Self {
            root,
            ..Self::default()
        }
    }
    /// Reads a baseline that [`write`](Self::write) wrote.
    pub fn load(path: &Path) -> Result<Self, SettingsError> {
        if matches!(path.try_exists(), Ok(false)) {
            return Err(SettingsError::within(
                path,
                "no such file; `--write-baseline` makes one",
            ));
        }
        let text = settings::read(path)?;
        let invalid = |error| {
            SettingsError::within(
                path,
                format_args!("not a baseline: {error}; `--write-baseline` makes one"),
            )
        };
        let Versioned { version } = serde_json::from_str(&text).map_err(invalid)?;
        if version != VERSION {
            return Err(SettingsError::within(
                path,
                format_args!(
                    "the baseline has version {version}, and this b3dump reads {VERSION}; upgrade it"
                ),
            ));
        }
        let Stored { root, findings } = serde_json::from_str(&text).map_err(invalid)?;
        let mut baseline = Self {
            root,
            ..Self::default()
        };
        for finding in findings {
            baseline.count(finding.path, (finding.rule, finding.subject), finding.count);
        }
        // A baseline that was copied elsewhere has none of its files under its root.
        let holds_a_file = |tree: &PathBuf| {
            let mut files = baseline
                .files
                .keys()
                .filter_map(|file| file.split(paths::MEMBER_SEPARATOR).next());
            files.any(|file| tree.join(file).exists())
        };
        let tree = baseline
            .root
            .as_ref()
            .and_then(|root| std::path::absolute(path.with_file_name(root)).ok());
        baseline.anchor = tree
            .map(|tree| paths::normalized(&tree))
            .filter(holds_a_file);
        Ok(baseline)
    }

    fn count(&mut self, path: String, key: Key, more: usize) {
        let count = self.files.entry(path).or_default().entry(key).or_default();
        *count = count.saturating_add(more);
    }

    /// Accepts the findings of `record`. Its path is kept from the root of the resolver's tree.
    pub fn add(&mut self, record: &Record, resolver: &Resolver<'_>) {
        let path = with_slashes(&resolver.project_path(Path::new(&record.path)));
        for finding in record.findings() {
            self.count(
                path.clone(),
                key(&finding.rule, finding.subject.as_deref()),
                1,
            );
        }
        for (rule, count) in &record.omitted {
            self.count(path.clone(), key(rule, None), *count);
        }
    }

    fn known(&self, path: &Path, resolver: &Resolver<'_>) -> Option<&BTreeMap<Key, usize>> {
        let absolute = resolver.folders().absolute(path);
        if let Some(inner) = self
            .anchor
            .as_ref()
            .and_then(|tree| absolute.strip_prefix(tree).ok())
        {
            return self.files.get(&with_slashes(inner));
        }
        // The file may be audited alone or with only its folder, and then its path within the tree is longer.
        let (own, absolute) = (
            with_slashes(&resolver.project_path(path)),
            with_slashes(&absolute),
        );
        let endings = absolute
            .match_indices('/')
            .filter_map(|(slash, _)| absolute.get(slash + 1..));
        let mut endings =
            endings.filter(|ending| resolver.top_of_tree().is_none() || ending.len() > own.len());
        self.files
            .get(&own)
            .or_else(|| endings.find_map(|ending| self.files.get(ending)))
    }

    /// Takes the accepted findings out of `record`.
    pub fn apply(&self, record: &mut Record, resolver: &Resolver<'_>) {
        let Some(findings) = record
            .findings
            .as_mut()
            .filter(|findings| !findings.is_empty())
        else {
            return;
        };
        let Some(mut left) = self.known(Path::new(&record.path), resolver).cloned() else {
            return;
        };
        let mut taken = 0;
        findings.retain(|finding| {
            match left.get_mut(&key(&finding.rule, finding.subject.as_deref())) {
                Some(count @ 1..) => {
                    (*count, taken) = (*count - 1, taken + 1);
                    false
                }
                _ => true,
            }
        });
        // What was only counted has no subject, and takes whatever is left of its rule.
        record.omitted.retain(|rule, count| {
            let accepted = left
                .iter()
                .filter(|((known, _), _)| known == rule)
                .map(|(_, count)| *count)
                .fold(0, usize::saturating_add);
            let accepted = accepted.min(*count);
            (*count, taken) = (*count - accepted, accepted.saturating_add(taken));
            *count > 0
        });
        record.baselined =
            Some(taken.saturating_add(record.baselined.unwrap_or(0))).filter(|count| *count > 0);
    }

    /// Writes it as JSON, sorted and with a line a finding, so that it reads well in a diff.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        write!(out, "{{\"version\": {VERSION}, ")?;
        if let Some(root) = &self.root {
            write!(
                out,
                "\"root\": {}, ",
                serde_json::Value::from(root.as_str())
            )?;
        }
        write!(out, "\"findings\": [")?;
        let findings = self
            .files
            .iter()
            .flat_map(|(path, known)| known.iter().map(move |(key, count)| (path, key, *count)));
        for (index, (path, (rule, subject), count)) in findings.enumerate() {
            out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
            serde_json::to_writer(
                &mut out,
                &StoredFinding {
                    path: path.clone(),
                    rule: rule.clone(),
                    subject: subject.clone(),
                    count,
                },
            )?;
        }
        out.write_all(b"\n]}\n")
    }
}
