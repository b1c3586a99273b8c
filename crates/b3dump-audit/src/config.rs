//! A project's `b3dump.toml`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use b3dump_core::{Rule, Severity};
use b3dump_io::paths;
use serde::de::Error;
use serde::{Deserialize, Deserializer};

use crate::record_fields::severity;
use crate::{PathMap, Policy, SettingsError, registry, selection, settings};

const FILE_NAME: &str = "b3dump.toml";
const VERSION: u32 = 1;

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
}

#[derive(Deserialize)]
struct Versioned {
    version: Option<u32>,
}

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
        registry::rule(&name).map(|_| Self(name))
    }
}

impl TryFrom<String> for Pattern {
    type Error = SettingsError;

    fn try_from(pattern: String) -> Result<Self, SettingsError> {
        selection::glob_set([pattern.as_str()]).map(|_| Self(pattern))
    }
}

impl<'de> Deserialize<'de> for BlenderVersion {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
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
        (Some(Ok(major @ 1..100)), Some(Ok(minor @ ..100))) => Ok(major * 100 + minor),
        _ => Err(SettingsError::new(format!(
            "`{text}` is no Blender version; write one such as 4.2"
        ))),
    }
}

impl Config {
    /// The nearest `b3dump.toml` in `folder` or above it.
    pub fn find(folder: &Path) -> Option<PathBuf> {
        let levels = std::path::absolute(folder.join("."))
            .ok()?
            .components()
            .count();
        let above = std::iter::successors(Some(paths::normalized(folder)), |folder| {
            Some(paths::normalized(&folder.join("..")))
        });
        above
            .take(levels)
            .map(|folder| folder.join(FILE_NAME))
            .find(|path| path.is_file())
    }

    /// Reads the file at `path`. An unknown key or rule is an error.
    pub fn load(path: &Path) -> Result<Self, SettingsError> {
        // TOML knows no lone CR, which old Mac tools still write.
        let text = settings::read(path)?
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        let invalid = |error: toml::de::Error| {
            let before = text
                .get(..error.span().map_or(0, |span| span.start))
                .unwrap_or_default();
            let (line, column) = (
                before.split('\n').count(),
                before
                    .rsplit('\n')
                    .next()
                    .unwrap_or_default()
                    .chars()
                    .count()
                    + 1,
            );
            SettingsError::new(format!(
                "{}:{line}:{column}: {}",
                path.display(),
                error.message().trim_end()
            ))
        };
        if let Some(version) = toml::from_str::<Versioned>(&text)
            .map_err(invalid)?
            .version
            .filter(|version| *version != VERSION)
        {
            return Err(SettingsError::within(
                path,
                format_args!(
                    "the file has version {version}, and this b3dump reads {VERSION}; upgrade it"
                ),
            ));
        }
        let stored: Stored = toml::from_str(&text).map_err(invalid)?;
        let root = path.parent().unwrap_or(Path::new("")).to_owned();
        let local = |path: &str| paths::normalized(&root.join(path.replace('\\', "/")));
        let rules = |names: &[RuleName]| {
            names
                .iter()
                .map(|name| registry::rule(&name.0))
                .collect::<Result<Vec<&Rule>, _>>()
        };
        let severities = stored
            .severity
            .iter()
            .map(|(name, level)| Ok((registry::rule(&name.0)?, level.0)));
        Ok(Self {
            fail_on: stored.fail_on.map(|level| level.0),
            policy: Policy {
                select: rules(&stored.select)?,
                ignore: rules(&stored.ignore)?,
                severities: severities.collect::<Result<_, _>>()?,
            },
            exclude: stored
                .exclude
                .into_iter()
                .map(|pattern| pattern.0)
                .collect(),
            search_paths: stored.search_paths.iter().map(|path| local(path)).collect(),
            path_maps: stored
                .map_paths
                .iter()
                .map(|(from, to)| PathMap::new(from, local(to)))
                .collect(),
            blender_version: stored.blender_version.map(|version| version.0),
            root,
        })
    }
}
