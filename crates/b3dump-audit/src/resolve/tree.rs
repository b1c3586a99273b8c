//! The audited tree: what lies inside it, and where else in it a missing file may be.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use b3dump_io::{EntryKind, Folders, paths};
use foldhash::HashMap;

use super::Resolver;

pub(super) struct Tree {
    /// Each as it was given, and absolute.
    roots: Vec<(PathBuf, PathBuf)>,
    /// The deepest folder that holds all roots.
    top: Option<PathBuf>,
    /// The first file of each name in lower case, with how many there are.
    by_name: OnceLock<HashMap<Box<str>, (PathBuf, usize)>>,
}

/// Both are normalized, so their bytes tell, which is much quicker than their parts.
fn is_within(path: &Path, folder: &Path) -> bool {
    let is_separator = |byte: &u8| std::path::is_separator(char::from(*byte));
    paths::bytes(path)
        .strip_prefix(paths::bytes(folder))
        .is_some_and(|rest| {
            rest.first().is_none_or(is_separator)
                || paths::bytes(folder).last().is_some_and(is_separator)
        })
}

impl Tree {
    pub(super) fn new(folders: &Folders, roots: Vec<PathBuf>) -> Self {
        let roots: Vec<_> = roots
            .iter()
            .map(|root| (paths::normalized(root), folders.absolute(root)))
            .collect();
        let holds_all = |above: &&Path| roots.iter().all(|(_, root)| root.starts_with(above));
        let top = roots
            .first()
            .and_then(|(_, first)| first.ancestors().find(holds_all))
            .map(Path::to_owned);
        Self {
            roots,
            top,
            by_name: OnceLock::new(),
        }
    }

    /// Whether `relative`, from a folder in the tree, leads out of it.
    pub(super) fn is_left(&self, folders: &Folders, from: &Path, relative: &str) -> bool {
        let holds = |path: &Path| {
            let path = folders.absolute(path);
            self.roots.iter().any(|(_, root)| is_within(&path, root))
        };
        !holds(&from.join(relative)) && holds(from)
    }
}

impl Resolver<'_> {
    pub(crate) fn top_of_tree(&self) -> Option<&Path> {
        self.tree.top.as_deref()
    }

    /// `path` from the top of the tree, so that it is the same wherever the audit runs.
    pub(crate) fn project_path(&self, path: &Path) -> PathBuf {
        let inner = self.tree.top.as_ref().and_then(|top| {
            Some(
                self.folders
                    .absolute(path)
                    .strip_prefix(top)
                    .ok()?
                    .to_owned(),
            )
        });
        inner.unwrap_or_else(|| paths::normalized(path))
    }

    /// Hands each loose file of the tree to `take`, with the root that it is under. Linked folders are left out.
    pub fn for_each_file_of_tree(&self, mut take: impl FnMut(PathBuf, &Path)) {
        for (root, _) in &self.tree.roots {
            let mut pending = vec![root.clone()];
            while let Some(folder) = pending.pop() {
                for entry in self.folders.list(&folder).entries() {
                    match entry.kind {
                        EntryKind::Folder if !entry.is_link && entry.name != ".git" => {
                            pending.push(folder.join(&entry.name))
                        }
                        EntryKind::File => take(folder.join(&entry.name), root),
                        _ => {}
                    }
                }
            }
        }
    }

    /// The first file in the tree that has this name in any letter case, and how many have.
    pub(super) fn namesake(&self, name: &str) -> Option<(PathBuf, usize)> {
        let by_name = self.tree.by_name.get_or_init(|| {
            let mut by_name = HashMap::<_, (PathBuf, usize)>::default();
            self.for_each_file_of_tree(|path, _| {
                let name = path
                    .file_name()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .to_lowercase();
                let (first, count) = by_name.entry(name.into()).or_default();
                if *count == 0 || paths::bytes(&path) < paths::bytes(first) {
                    *first = path;
                }
                *count += 1;
            });
            by_name
        });
        by_name
            .get(name.to_lowercase().as_str())
            .map(|(path, count)| (self.project_path(path), *count))
    }
}
