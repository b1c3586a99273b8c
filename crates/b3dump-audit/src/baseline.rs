//! The findings that a project has accepted, so that only new ones fail it.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_core::Severity;
use b3dump_core::units::grouped;
use b3dump_io::paths;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::budget;
use crate::project::Resolver;
use crate::record::{FindingRecord, Record};
use crate::registry;
use crate::settings::{self, SettingsError};

const VERSION: u32 = 1;
/// A saved audit lists this many findings of a rule in a file, and only counts the rest.
const LISTED_IN_SAVED_AUDIT: usize = 20;

/// What makes two findings of one file the same finding.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    rule: String,
    /// Empty for a finding that has none.
    subject: String,
    /// How far over its budget the file may be.
    figure: Option<usize>,
}

/// How many findings of each key are accepted in one file.
type Accepted = BTreeMap<Key, usize>;

/// For each file, how many findings of each rule and subject are known. No offset or line is kept,
/// so a file can be saved again.
#[derive(Clone, Debug, Default)]
pub struct Baseline {
    files: BTreeMap<String, Accepted>,
    /// The tree that the paths start from, as seen from the baseline's folder.
    root: Option<String>,
    /// The absolute path of that tree, if it is still there.
    anchor: Option<PathBuf>,
}

/// The one key that every version of the file has. It is read first, so that a newer file is not
/// refused for its layout.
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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    figure: Option<usize>,
    count: usize,
}

impl Key {
    fn new(rule: &str, subject: Option<&str>) -> Self {
        Self {
            rule: rule.to_owned(),
            // Blender turns the separators of a path round when it saves on another system.
            subject: subject.unwrap_or_default().replace('\\', "/"),
            figure: None,
        }
    }

    fn of(finding: &FindingRecord) -> Self {
        Self {
            figure: finding.figure,
            ..Self::new(&finding.rule, finding.subject.as_deref())
        }
    }
}

impl Baseline {
    /// An empty baseline for the resolver's tree, to be written to `path`.
    pub fn new(path: &Path, resolver: &Resolver<'_>) -> Self {
        let mut baseline = Self::default();
        let file = resolver.folders().absolute(path);
        if let Some(folder) = file.parent()
            && let Some(tree) = resolver.tree().top()
        {
            baseline.root = relative_root(folder, tree);
        }
        baseline
    }

    /// Reads a baseline that [`write`](Self::write) wrote.
    pub fn load(path: &Path) -> Result<Self, SettingsError> {
        let stored = read_stored(path)?;
        let mut baseline = Self {
            root: stored.root,
            ..Self::default()
        };
        for finding in stored.findings {
            let key = Key {
                rule: finding.rule,
                subject: finding.subject,
                figure: finding.figure,
            };
            baseline.accept(finding.path, key, finding.count);
        }
        baseline.anchor = baseline.find_tree(path);
        Ok(baseline)
    }

    /// The tree of the baseline that is stored at `path`.
    fn find_tree(&self, path: &Path) -> Option<PathBuf> {
        let root = path.with_file_name(self.root.as_ref()?);
        let tree = paths::normalized(&std::path::absolute(root).ok()?);
        // A baseline that was copied elsewhere has none of its files under its root.
        for file in self.files.keys() {
            // For a member of an archive, the archive is what is on disk.
            let on_disk = file.split(paths::MEMBER_SEPARATOR).next().unwrap_or(file);
            if tree.join(on_disk).exists() {
                return Some(tree);
            }
        }
        None
    }

    fn accept(&mut self, path: String, key: Key, more: usize) {
        let count = self.files.entry(path).or_default().entry(key).or_default();
        *count = count.saturating_add(more);
    }

    /// The path that a baseline knows the file of `record` by: from the root of the resolver's
    /// tree, so the same in every checkout.
    pub fn path_of(record: &Record, resolver: &Resolver<'_>) -> String {
        with_slashes(&resolver.tree().project_path(Path::new(&record.path)))
    }

    /// Accepts the findings of `record`. Those that it only counts are accepted without a subject.
    pub fn add(&mut self, record: &Record, resolver: &Resolver<'_>) {
        let path = Self::path_of(record, resolver);
        for finding in record.findings() {
            self.accept(path.clone(), Key::of(finding), 1);
        }
        for (rule, count) in &record.omitted {
            self.accept(path.clone(), Key::new(rule, None), *count);
        }
    }

    /// What is accepted in the file at `path`.
    fn accepted_in(&self, path: &Path, resolver: &Resolver<'_>) -> Option<&Accepted> {
        let absolute = resolver.folders().absolute(path);
        if let Some(tree) = &self.anchor
            && let Ok(inner) = absolute.strip_prefix(tree)
        {
            return self.files.get(&with_slashes(inner));
        }
        let audited = with_slashes(&resolver.tree().project_path(path));
        if let Some(accepted) = self.files.get(&audited) {
            return Some(accepted);
        }

        // The baseline may be of a larger tree than this audit, and then it has a longer path for
        // the file. So try the endings of the absolute path, longest first.
        let has_tree = resolver.tree().top().is_some();
        let absolute = with_slashes(&absolute);
        let mut rest = absolute.as_str();
        while let Some((_, ending)) = rest.split_once('/') {
            // A shorter path is that of another file, nearer to the root.
            if has_tree && ending.len() <= audited.len() {
                break;
            }
            if let Some(accepted) = self.files.get(ending) {
                return Some(accepted);
            }
            rest = ending;
        }
        None
    }

    /// Takes the accepted findings out of `record`.
    pub fn apply(&self, record: &mut Record, resolver: &Resolver<'_>) {
        let Some(findings) = &mut record.findings else {
            return;
        };
        if findings.is_empty() && record.omitted.is_empty() {
            return;
        }
        let path = Path::new(&record.path);
        let by_old_path = || self.accepted_in(&outside_its_archive(path)?, resolver);
        let Some(accepted) = self.accepted_in(path, resolver).or_else(by_old_path) else {
            return;
        };

        // Omitted findings record no severity, and those that do may be about to go.
        let mut severities = BTreeMap::new();
        for finding in &*findings {
            if record.omitted.contains_key(&finding.rule) {
                severities.insert(finding.rule.clone(), finding.severity);
            }
        }

        // Each accepted finding excuses one, so that a further one of the same kind is still new.
        let mut unused = accepted.clone();
        let count_before = findings.len();
        findings.retain_mut(|finding| match finding.figure {
            Some(figure) => !accepts_figure(accepted, finding, figure),
            None => !take_one(&mut unused, &Key::of(finding)),
        });

        // A baseline that was made from a saved audit has no subject for the findings that were only
        // counted there, so these excuse any of their rule. It is done second, so that none is spent
        // on a finding that is accepted by name.
        let long_rules = rules_with_omissions(accepted);
        findings.retain(|finding| {
            let may_be_unnamed = long_rules.contains(&&*finding.rule);
            !(may_be_unnamed && take_one(&mut unused, &Key::new(&finding.rule, None)))
        });
        let mut taken = count_before - findings.len();

        // Omitted findings have no subject, so whatever is left of their rule excuses them.
        for (rule, count) in &mut record.omitted {
            let excused = total_of_rule(&unused, rule).min(*count);
            *count -= excused;
            taken = taken.saturating_add(excused);

            // A count is shown and judged only along with a finding of its rule.
            if *count > 0
                && !findings.iter().any(|finding| finding.rule == *rule)
                && let Some(stand_in) = stand_in(rule, severities.get(rule).copied())
            {
                findings.push(stand_in);
                *count -= 1;
            }
        }
        record.omitted.retain(|_, count| *count > 0);

        // A saved audit may have been through a baseline before.
        let total = taken.saturating_add(record.baselined.unwrap_or(0));
        record.baselined = (total > 0).then_some(total);
    }

    /// Writes it as JSON, sorted and with a line a finding, so that it reads well in a diff.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        write!(out, "{{\"version\": {VERSION}, ")?;
        if let Some(root) = &self.root {
            let root = serde_json::Value::from(root.as_str());
            write!(out, "\"root\": {root}, ")?;
        }
        write!(out, "\"findings\": [")?;
        let mut separator = "\n";
        for (path, accepted) in &self.files {
            for (key, count) in accepted {
                let finding = StoredFinding {
                    path: path.clone(),
                    rule: key.rule.clone(),
                    subject: key.subject.clone(),
                    figure: key.figure,
                    count: *count,
                };
                out.write_all(separator.as_bytes())?;
                serde_json::to_writer(&mut out, &finding)?;
                separator = ",\n";
            }
        }
        out.write_all(b"\n]}\n")
    }
}

/// Where the baselines of 0.1.0 put a member whose name climbs out, as `maps/../../up.bsp` does.
fn outside_its_archive(path: &Path) -> Option<PathBuf> {
    let (archive, name) = paths::split_member(path)?;
    let as_if_in_folder = paths::from_bytes(&[paths::bytes(&archive), b"/", name].concat());
    let place = paths::normalized(&as_if_in_folder);
    (!place.starts_with(paths::normalized(&archive))).then_some(place)
}

fn read_stored(path: &Path) -> Result<Stored, SettingsError> {
    if matches!(path.try_exists(), Ok(false)) {
        let problem = "no such file; `--write-baseline` makes one";
        return Err(SettingsError::within(path, problem));
    }
    let text = settings::read(path)?;
    let Versioned { version } = parse_json(path, &text)?;
    if version != VERSION {
        let problem = format!(
            "the baseline has version {version}, and this b3dump reads {VERSION}; upgrade it"
        );
        return Err(SettingsError::within(path, problem));
    }
    parse_json(path, &text)
}

fn parse_json<T: DeserializeOwned>(path: &Path, text: &str) -> Result<T, SettingsError> {
    serde_json::from_str(text).map_err(|error| {
        let problem = format!("not a baseline: {error}; `--write-baseline` makes one");
        SettingsError::within(path, problem)
    })
}

/// Uses up one accepted finding of this key, and tells whether there was one.
fn take_one(unused: &mut Accepted, key: &Key) -> bool {
    match unused.get_mut(key) {
        Some(count) if *count > 0 => {
            *count -= 1;
            true
        }
        _ => false,
    }
}

/// Whether a finding's `figure` is no worse than the accepted one. If it has grown, the message says
/// so, as the finding would otherwise come back for no reason that one could see.
fn accepts_figure(accepted: &Accepted, finding: &mut FindingRecord, figure: usize) -> bool {
    let first = Key::new(&finding.rule, finding.subject.as_deref());
    let last = Key {
        figure: Some(usize::MAX),
        ..first.clone()
    };
    let Some((largest, _)) = accepted.range(first..=last).next_back() else {
        return false;
    };
    let Some(most) = largest.figure else {
        return true;
    };
    if budget::is_accepted(&largest.subject, figure, most) {
        return true;
    }
    // A saved audit may have been through this baseline before.
    let remark = format!("; the baseline accepts {}", grouped(most));
    if !finding.message.ends_with(&remark) {
        finding.message += &remark;
    }
    false
}

/// A finding in place of a new one that was only counted.
fn stand_in(rule: &str, severity: Option<Severity>) -> Option<FindingRecord> {
    let message = "the file has more findings of this rule than the baseline accepts; \
                   the saved audit only counted them, so audit the file to see which";
    let mut finding = FindingRecord::new(registry::rule(rule).ok()?, None, None, message.into());
    finding.severity = severity.unwrap_or(finding.severity);
    Some(finding)
}

/// The rules of which more findings are accepted than a saved audit lists.
fn rules_with_omissions(accepted: &Accepted) -> Vec<&str> {
    let mut totals = BTreeMap::<&str, usize>::new();
    for (key, count) in accepted {
        let total = totals.entry(&key.rule).or_default();
        *total = total.saturating_add(*count);
    }
    totals.retain(|_, total| *total > LISTED_IN_SAVED_AUDIT);
    totals.into_keys().collect()
}

/// How many findings of `rule` are accepted, whatever their subjects.
fn total_of_rule(accepted: &Accepted, rule: &str) -> usize {
    let mut total: usize = 0;
    for (key, count) in accepted {
        if key.rule == rule {
            total = total.saturating_add(*count);
        }
    }
    total
}

/// The path from `folder` to `tree`, if it leads only down or only up. One that leads sideways
/// would hold on this machine alone.
fn relative_root(folder: &Path, tree: &Path) -> Option<String> {
    if tree == folder {
        return Some(".".to_owned());
    }
    if let Ok(down) = tree.strip_prefix(folder) {
        return Some(with_slashes(down));
    }
    let levels_up = folder.strip_prefix(tree).ok()?.components().count();
    Some(vec![".."; levels_up].join("/"))
}

/// The path as every system writes it in a baseline.
fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "/")
}
