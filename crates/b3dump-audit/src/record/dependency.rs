//! What a record says of a file that is needed.

use std::borrow::Cow;
use std::path::PathBuf;

use b3dump_core::Dependency;
use serde::{Deserialize, Serialize};

/// A dependency's path as stored, and what it is used as.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DependencyName {
    /// The path as stored.
    pub path: String,
    /// The [name of its kind](b3dump_core::DependencyKind::name).
    pub kind: Cow<'static, str>,
}

/// A file that another one needs.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DependencyRecord {
    /// The path as stored.
    pub path: String,
    /// The [name of its kind](b3dump_core::DependencyKind::name).
    pub kind: Cow<'static, str>,
    /// The files that were found for it, if it was looked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub resolved: Option<Vec<String>>,
    /// Whether it was looked for, and it or part of it is not there.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub missing: bool,
    /// Why it can't be read, although it is or may be there: a folder on the way can't be entered,
    /// it is no regular file, or it is a library that doesn't load.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unreadable: Option<String>,
    /// Whether all is well without it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub optional: bool,
    /// The shader, the model or the library that names it, if the file doesn't itself.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub via: Option<String>,
    /// The files that were found, with their exact names.
    #[serde(skip)]
    pub files: Vec<PathBuf>,
    /// Files that were probably meant, although the owning program wouldn't find them.
    #[serde(skip)]
    pub near_misses: Vec<PathBuf>,
}

impl From<&Dependency> for DependencyRecord {
    fn from(dependency: &Dependency) -> Self {
        Self {
            path: dependency.path.clone(),
            kind: dependency.kind.name().into(),
            resolved: None,
            missing: false,
            unreadable: None,
            optional: dependency.optional,
            via: None,
            files: Vec::new(),
            near_misses: Vec::new(),
        }
    }
}
