//! A project's `b3dump.toml`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use b3dump_core::{Program, Severity};
use b3dump_io::paths;
use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer};

use crate::budget::Budget;
use crate::chosen_limits::{ChosenLimits, StoredLimits};
use crate::overrides::Override;
use crate::policy::Policy;
use crate::record::fields::severity;
use crate::resolve::PathMap;
use crate::settings::{self, SettingsError};
use crate::{globs, registry};

const FILE_NAME: &str = "b3dump.toml";
const VERSION: u32 = 1;
/// Blender stores its version as one number, with two decimal digits for the minor part.
const MINORS_PER_MAJOR: u32 = 100;
/// A larger major part is a slip, such as `402` for `4.2`.
const LARGEST_MAJOR: u32 = 99;

/// A project's settings. Paths are joined to the folder of the file already.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Config {
    /// The folder of the file: the project's root.
    pub root: PathBuf,
    /// The least severity that fails an audit.
    pub fail_on: Option<Severity>,
    /// The rules that are on.
    pub policy: Policy,
    /// Globs of what a walk leaves out, from the root.
    pub exclude: Vec<String>,
    /// More folders to find dependencies in.
    pub search_paths: Vec<PathBuf>,
    /// Other machines' paths.
    pub path_maps: Vec<PathMap>,
    /// The Blender that must open every file, as major * 100 + minor.
    pub blender_version: Option<u32>,
    /// How much one file may cost.
    pub limits: ChosenLimits,
    /// How heavy an asset may be.
    pub budget: Budget,
    /// The programs to judge by: at most one counts for a format.
    pub programs: Vec<&'static Program>,
    /// Settings for some of the files. A later one wins.
    pub overrides: Vec<Override>,
}

/// The one key that every version of the file has.
#[derive(Deserialize)]
struct Versioned {
    version: Option<u32>,
}

/// The file as it is written. Values are checked while they are parsed, because only then does an
/// error get a line and a column.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Stored {
    /// `Versioned` reads it first, so that a newer file is not refused for its keys.
    version: Option<u32>,
    fail_on: Option<Level>,
    select: Vec<RuleName>,
    ignore: Vec<RuleName>,
    severity: BTreeMap<RuleName, Level>,
    exclude: Vec<Pattern>,
    search_paths: Vec<String>,
    map_paths: BTreeMap<String, String>,
    blender_version: Option<BlenderVersion>,
    limits: StoredLimits,
    budget: Budget,
    program: ProgramNames,
    #[serde(rename = "override")]
    overrides: Vec<StoredOverride>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredOverride {
    paths: Vec<Pattern>,
    #[serde(default)]
    budget: Budget,
    #[serde(default)]
    program: ProgramNames,
    #[serde(default)]
    select: Vec<RuleName>,
    #[serde(default)]
    ignore: Vec<RuleName>,
    #[serde(default)]
    severity: BTreeMap<RuleName, Level>,
}

#[derive(Default, Deserialize)]
#[serde(try_from = "OneOrMore")]
struct ProgramNames(Vec<&'static Program>);

#[derive(Deserialize)]
#[serde(untagged, expecting = "write a name in quotes, or a list of names")]
enum OneOrMore {
    One(String),
    More(Vec<String>),
}

/// The file with every other key passed over.
#[derive(Deserialize)]
struct OnlyLimits {
    #[serde(default)]
    limits: StoredLimits,
}

#[derive(Deserialize)]
struct Level(#[serde(with = "severity")] Severity);

#[derive(PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
struct RuleName(String);

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Pattern(String);

struct BlenderVersion(u32);

impl TryFrom<String> for RuleName {
    type Error = SettingsError;

    fn try_from(name: String) -> Result<Self, SettingsError> {
        registry::rule(&name)?;
        Ok(Self(name))
    }
}

impl TryFrom<OneOrMore> for ProgramNames {
    type Error = SettingsError;

    fn try_from(names: OneOrMore) -> Result<Self, SettingsError> {
        let names = match names {
            OneOrMore::One(name) => vec![name],
            OneOrMore::More(names) => names,
        };
        let programs = names.iter().map(|name| registry::program(name));
        Ok(Self(programs.collect::<Result<_, _>>()?))
    }
}

impl TryFrom<String> for Pattern {
    type Error = SettingsError;

    fn try_from(pattern: String) -> Result<Self, SettingsError> {
        globs::compile([pattern.as_str()])?;
        Ok(Self(pattern))
    }
}

impl<'de> Deserialize<'de> for BlenderVersion {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // As a TOML number, 4.10 would be 4.1.
        let text = String::deserialize(deserializer)
            .map_err(|_| D::Error::custom("write the version in quotes, as \"4.2\""))?;
        parse_blender_version(&text)
            .map(Self)
            .map_err(D::Error::custom)
    }
}

/// `4.2` or `4.2.1` as 402.
pub fn parse_blender_version(text: &str) -> Result<u32, SettingsError> {
    let mut parts = text.trim().split('.').map(str::parse::<u32>);
    match (parts.next(), parts.next()) {
        (Some(Ok(major @ 1..=LARGEST_MAJOR)), Some(Ok(minor @ ..MINORS_PER_MAJOR))) => {
            Ok(major * MINORS_PER_MAJOR + minor)
        }
        _ => Err(SettingsError::new(format!(
            "`{text}` is no Blender version; write one such as 4.2"
        ))),
    }
}

impl Config {
    /// The nearest `b3dump.toml` in `folder` or above it.
    pub fn find(folder: &Path) -> Option<PathBuf> {
        // The absolute path only tells how far to climb: a relative `folder` gives a relative path.
        let absolute = std::path::absolute(folder.join(".")).ok()?;
        let mut folder = paths::normalized(folder);
        for _ in absolute.components() {
            let path = folder.join(FILE_NAME);
            if path.is_file() {
                return Some(path);
            }
            folder = paths::normalized(&folder.join(".."));
        }
        None
    }

    /// Reads the file at `path`. An unknown key or rule is an error.
    pub fn load(path: &Path) -> Result<Self, SettingsError> {
        let text = read_text(path)?;
        let stored: Stored = parse_toml(path, &text)?;
        let root = path.parent().unwrap_or(Path::new(""));
        let mut config = Self {
            root: root.to_owned(),
            fail_on: stored.fail_on.as_ref().map(|Level(severity)| *severity),
            policy: policy(&stored.select, &stored.ignore, &stored.severity)?,
            programs: stored.program.0,
            blender_version: stored.blender_version.map(|BlenderVersion(number)| number),
            limits: stored.limits.chosen(),
            budget: stored.budget,
            ..Self::default()
        };
        for Pattern(pattern) in stored.exclude {
            config.exclude.push(pattern);
        }
        for folder in &stored.search_paths {
            config.search_paths.push(local_path(root, folder));
        }
        for (from, to) in &stored.map_paths {
            config
                .path_maps
                .push(PathMap::new(from, local_path(root, to)));
        }
        for stored in stored.overrides {
            let patterns = stored.paths.iter().map(|Pattern(pattern)| pattern.as_str());
            let mut overriding = Override::new(root, patterns)?;
            overriding.policy = policy(&stored.select, &stored.ignore, &stored.severity)?;
            overriding.programs = stored.program.0;
            overriding.budget = stored.budget;
            config.overrides.push(overriding);
        }
        Ok(config)
    }

    /// Reads only the [`limits`](Self::limits), so that a wrong key elsewhere does no harm.
    pub fn load_limits(path: &Path) -> Result<Self, SettingsError> {
        let text = read_text(path)?;
        let OnlyLimits { limits } = parse_toml(path, &text)?;
        Ok(Self {
            limits: limits.chosen(),
            ..Self::default()
        })
    }
}

/// The text of a config file whose version can be read.
fn read_text(path: &Path) -> Result<String, SettingsError> {
    // TOML knows no lone CR, which old Mac tools still write.
    let text = settings::read(path)?
        .replace("\r\n", "\n")
        .replace('\r', "\n");

    let Versioned { version } = parse_toml(path, &text)?;
    if let Some(version) = version
        && version != VERSION
    {
        let problem =
            format!("the file has version {version}, and this b3dump reads {VERSION}; upgrade it");
        return Err(SettingsError::within(path, problem));
    }
    Ok(text)
}

fn policy(
    select: &[RuleName],
    ignore: &[RuleName],
    severity: &BTreeMap<RuleName, Level>,
) -> Result<Policy, SettingsError> {
    let mut policy = Policy::default();
    for RuleName(name) in select {
        policy.select.push(registry::rule(name)?);
    }
    for RuleName(name) in ignore {
        policy.ignore.push(registry::rule(name)?);
    }
    for (RuleName(name), Level(severity)) in severity {
        policy.severities.push((registry::rule(name)?, *severity));
    }
    Ok(policy)
}

/// A path from the file, which may have been written on Windows, joined to the project's root.
fn local_path(root: &Path, written: &str) -> PathBuf {
    paths::normalized(&root.join(written.replace('\\', "/")))
}

/// Parses `text`. An error starts with `path:line:column`, which editors can jump to.
fn parse_toml<T: DeserializeOwned>(path: &Path, text: &str) -> Result<T, SettingsError> {
    let error = match toml::from_str(text) {
        Ok(parsed) => return Ok(parsed),
        Err(error) => error,
    };
    let offset = error.span().unwrap_or_default().start;
    let before = text.get(..offset).unwrap_or_default();
    let line = before.split('\n').count();
    let start_of_line = before.rsplit('\n').next().unwrap_or_default();
    let column = start_of_line.chars().count() + 1;
    Err(SettingsError::new(format!(
        "{}:{line}:{column}: {}",
        path.display(),
        error.message().trim_end()
    )))
}
