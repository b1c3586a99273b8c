//! Telling which of many pack folders have a file, without a look into each.

use std::path::PathBuf;
use std::sync::Arc;

use b3dump_io::{Folders, Memo};
use foldhash::HashMap;

/// A file or a folder in one pack folder.
#[derive(Clone)]
struct Holder {
    /// The pack's place in the search order.
    rank: usize,
    path: PathBuf,
}

/// The listings of one folder in all the packs. It is by name in lower case, and in search order.
type Merged = HashMap<String, Vec<Holder>>;

/// The pack folders of a game folder, laid over each other as far as they are asked about.
#[derive(Default)]
pub(super) struct LooseIndex {
    roots: Vec<Holder>,
    /// By the folder's name in the game, in lower case.
    merged: Memo<String, Merged>,
}

impl LooseIndex {
    pub(super) fn add(&mut self, rank: usize, path: PathBuf) {
        self.roots.push(Holder { rank, path });
    }

    /// The rank of the first pack from `start` on that has `name`, in any letter case.
    pub(super) fn next_with(&self, folders: &Folders, name: &str, start: usize) -> Option<usize> {
        if self.roots.is_empty() {
            return None;
        }
        let name = name.to_lowercase();
        let mut parts = name.split('/').filter(|part| !matches!(*part, "" | "."));
        let file = parts.next_back()?;

        let mut folder = String::new();
        let mut merged = self.merge(folders, &folder, &self.roots);
        for part in parts {
            folder = format!("{folder}/{part}");
            merged = self.merge(folders, &folder, merged.get(part)?);
        }
        let holders = merged.get(file)?;
        let first = holders.partition_point(|holder| holder.rank < start);
        Some(holders.get(first)?.rank)
    }

    fn merge(&self, folders: &Folders, name: &str, holders: &[Holder]) -> Arc<Merged> {
        self.merged.get(name.to_owned(), || {
            let mut merged = Merged::default();
            for holder in holders {
                for entry in folders.list(&holder.path).entries() {
                    let name = entry.name.to_string_lossy().to_lowercase();
                    merged.entry(name).or_default().push(Holder {
                        rank: holder.rank,
                        path: holder.path.join(&entry.name),
                    });
                }
            }
            merged
        })
    }
}
