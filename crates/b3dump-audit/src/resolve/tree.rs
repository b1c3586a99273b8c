//! The audited tree: what lies inside it, and where else in it a missing file may be.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use b3dump_core::Arrange;
use b3dump_io::{EntryKind, Folders, Memo, paths};
use foldhash::HashMap;

/// The folders that an audit covers.
pub(crate) struct Tree<'run> {
    folders: &'run Folders,
    roots: Vec<Root>,
    top: Option<PathBuf>,
    /// By file name in lower case. It takes a walk of the whole tree, so it is made only when a
    /// file is missing.
    by_name: OnceLock<HashMap<Box<str>, Vec<PathBuf>>>,
    /// For each name that was asked for: by absolute folder, the file that is least deep under it.
    nearest: Memo<Box<str>, HashMap<PathBuf, PathBuf>>,
}

struct Root {
    as_given: PathBuf,
    absolute: PathBuf,
}

/// The files of the tree that share one name.
pub(crate) struct Namesakes {
    /// The one that is nearest to the file which needs it.
    pub(crate) nearest: PathBuf,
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
            nearest: Memo::default(),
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

    /// `path` as a message gives it: from the top of the tree, or whole if the roots share no folder.
    pub(crate) fn shown_path(&self, path: &Path) -> PathBuf {
        match &self.top {
            Some(top) if top.parent().is_none() => self.folders.absolute(path),
            _ => self.project_path(path),
        }
    }

    /// Whether `folder` is in the tree, and `relative` leads from there out of it.
    pub(crate) fn leads_out(&self, folder: &Path, relative: &str) -> bool {
        !self.holds(&joined(folder, relative)) && self.holds(folder)
    }

    pub(crate) fn absolute_roots(&self) -> Vec<PathBuf> {
        self.roots
            .iter()
            .map(|root| root.absolute.clone())
            .collect()
    }

    pub(crate) fn holds(&self, path: &Path) -> bool {
        let path = self.folders.absolute(path);
        self.roots
            .iter()
            .any(|root| is_within(&path, &root.absolute))
    }

    /// Hands each loose file to `take`, with the root that it is under.
    pub(crate) fn for_each_file(&self, mut take: impl FnMut(PathBuf, &Path)) {
        for root in &self.roots {
            for_each_file_under(self.folders, &root.as_given, |file| {
                take(file, &root.as_given)
            });
        }
    }

    /// The files that have this name in any letter case, as seen from the file `user`. The path
    /// starts at the top of the tree.
    pub(crate) fn namesakes(&self, name: &str, user: &Path) -> Option<Namesakes> {
        let by_name = self.by_name.get_or_init(|| self.index_by_name());
        let (name, files) = by_name.get_key_value(&*paths::lower_case(name))?;
        let by_folder = self.nearest.get(name.clone(), || self.least_deep(files));
        let user = self.folders.absolute(user);
        let nearest = user.ancestors().find_map(|folder| by_folder.get(folder));
        Some(Namesakes {
            nearest: self.shown_path(nearest.or(files.first())?),
            count: files.len(),
        })
    }

    /// Every file that has this name in any letter case.
    pub(crate) fn all_named(&self, name: &str) -> &[PathBuf] {
        let by_name = self.by_name.get_or_init(|| self.index_by_name());
        let files = by_name.get(&*paths::lower_case(name));
        files.map(Vec::as_slice).unwrap_or_default()
    }

    fn index_by_name(&self) -> HashMap<Box<str>, Vec<PathBuf>> {
        let mut by_name: HashMap<Box<str>, Vec<PathBuf>> = HashMap::default();
        self.for_each_file(|path, _| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            by_name
                .entry(name.to_lowercase().into())
                .or_default()
                .push(path);
        });
        by_name
    }

    /// For each folder above any of `files`, the one that is least deep under it.
    fn least_deep(&self, files: &[PathBuf]) -> HashMap<PathBuf, PathBuf> {
        let mut files: Vec<_> = files
            .iter()
            .map(|file| self.folders.absolute(file))
            .collect();
        // Messages quote the path, so a tie must not depend on the order of the walk.
        files.arrange_by_key(|file| (file.components().count(), paths::bytes(file).to_vec()));
        let mut by_folder = HashMap::default();
        for file in &files {
            for folder in file.ancestors().skip(1) {
                if by_folder.contains_key(folder) {
                    break;
                }
                by_folder.insert(folder.to_owned(), file.clone());
            }
        }
        by_folder
    }
}

/// Hands each regular file under `root` to `take`.
pub(crate) fn for_each_file_under(folders: &Folders, root: &Path, mut take: impl FnMut(PathBuf)) {
    let mut pending = vec![root.to_owned()];
    while let Some(folder) = pending.pop() {
        for entry in folders.list(&folder).entries() {
            match entry.kind {
                EntryKind::File => take(joined(&folder, &entry.name)),
                // A link may lead out of the tree or round in a loop.
                EntryKind::Folder if !entry.is_link && entry.name != ".git" => {
                    pending.push(folder.join(&entry.name));
                }
                _ => {}
            }
        }
    }
}

/// Like [`Path::join`], which makes room twice.
fn joined(folder: &Path, name: impl AsRef<OsStr>) -> PathBuf {
    let name = name.as_ref();
    let mut path = PathBuf::with_capacity(folder.as_os_str().len() + 1 + name.len());
    path.push(folder);
    path.push(name);
    path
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
