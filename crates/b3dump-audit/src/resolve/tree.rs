//! The audited tree: what lies inside it, and where else in it a missing file may be.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use b3dump_io::{EntryKind, Folders, paths};
use foldhash::HashMap;

/// The folders that an audit covers.
pub(crate) struct Tree<'run> {
    folders: &'run Folders,
    roots: Vec<Root>,
    top: Option<PathBuf>,
    /// By file name in lower case. It takes a walk of the whole tree, so it is made only when a
    /// file is missing.
    by_name: OnceLock<HashMap<Box<str>, Namesakes>>,
}

struct Root {
    as_given: PathBuf,
    absolute: PathBuf,
}

/// The files of the tree that share one name.
#[derive(Default)]
pub(crate) struct Namesakes {
    /// The one whose path sorts first.
    pub(crate) first: PathBuf,
    pub(crate) count: usize,
}

impl<'run> Tree<'run> {
    pub(crate) fn new(folders: &'run Folders, given: &[PathBuf]) -> Self {
        let mut roots = Vec::new();
        for root in given {
            roots.push(Root {
                as_given: paths::normalized(root),
                absolute: folders.absolute(root),
            });
        }
        Self {
            folders,
            top: common_folder(&roots),
            roots,
            by_name: OnceLock::new(),
        }
    }

    /// The deepest folder that holds all roots.
    pub(crate) fn top(&self) -> Option<&Path> {
        self.top.as_deref()
    }

    /// `path` from the top of the tree, so that it is the same wherever the audit runs.
    pub(crate) fn project_path(&self, path: &Path) -> PathBuf {
        if let Some(top) = &self.top
            && let Ok(inner) = self.folders.absolute(path).strip_prefix(top)
        {
            return inner.to_owned();
        }
        paths::normalized(path)
    }

    /// Whether `folder` is in the tree, and `relative` leads from there out of it.
    pub(crate) fn leads_out(&self, folder: &Path, relative: &str) -> bool {
        !self.holds(&folder.join(relative)) && self.holds(folder)
    }

    fn holds(&self, path: &Path) -> bool {
        let path = self.folders.absolute(path);
        self.roots
            .iter()
            .any(|root| is_within(&path, &root.absolute))
    }

    /// Hands each loose file to `take`, with the root that it is under.
    pub(crate) fn for_each_file(&self, mut take: impl FnMut(PathBuf, &Path)) {
        for root in &self.roots {
            let mut pending = vec![root.as_given.clone()];
            while let Some(folder) = pending.pop() {
                for entry in self.folders.list(&folder).entries() {
                    match entry.kind {
                        EntryKind::File => take(folder.join(&entry.name), &root.as_given),
                        // A link may lead out of the tree or round in a loop.
                        EntryKind::Folder if !entry.is_link && entry.name != ".git" => {
                            pending.push(folder.join(&entry.name));
                        }
                        _ => {}
                    }
                }
            }
        }
    }

    /// The files that have this name in any letter case. The path starts at the top of the tree.
    pub(crate) fn namesakes(&self, name: &str) -> Option<Namesakes> {
        let by_name = self.by_name.get_or_init(|| self.index_by_name());
        let namesakes = by_name.get(name.to_lowercase().as_str())?;
        Some(Namesakes {
            first: self.project_path(&namesakes.first),
            count: namesakes.count,
        })
    }

    fn index_by_name(&self) -> HashMap<Box<str>, Namesakes> {
        let mut by_name: HashMap<Box<str>, Namesakes> = HashMap::default();
        self.for_each_file(|path, _| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let namesakes = by_name.entry(name.to_lowercase().into()).or_default();
            // Messages quote this path, so it must not depend on the order of the walk.
            if namesakes.count == 0 || paths::bytes(&path) < paths::bytes(&namesakes.first) {
                namesakes.first = path;
            }
            namesakes.count += 1;
        });
        by_name
    }
}

fn common_folder(roots: &[Root]) -> Option<PathBuf> {
    for folder in roots.first()?.absolute.ancestors() {
        if roots.iter().all(|root| root.absolute.starts_with(folder)) {
            return Some(folder.to_owned());
        }
    }
    None
}

/// Like [`Path::starts_with`] for normalized paths, but much quicker, as it compares bytes.
fn is_within(path: &Path, folder: &Path) -> bool {
    let folder = paths::bytes(folder);
    let Some(rest) = paths::bytes(path).strip_prefix(folder) else {
        return false;
    };
    // `/art` doesn't hold `/artwork`. Only the root of a file system ends in a separator itself.
    rest.first().is_none_or(is_separator) || folder.last().is_some_and(is_separator)
}

fn is_separator(byte: &u8) -> bool {
    std::path::is_separator(char::from(*byte))
}
