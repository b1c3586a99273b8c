//! Which ID of the old file is which of the new one.

use std::borrow::Cow;

use b3dump_core::{Arrange, Limits};
use foldhash::{HashMap, HashSet};

use super::Both;
use crate::container::{Block, Code};
use crate::data::{Entry, OpenFile};

/// An ID as each file has it.
pub(super) type Twins<'file> = Both<&'file Entry>;

/// The addresses of the IDs and placeholders of both files.
pub(super) struct Counterparts {
    all: Both<HashSet<u64>>,
    /// Old to new, for those that the same selector names in both.
    paired: HashMap<u64, u64>,
}

impl Counterparts {
    /// Whether two pointers that leave their group lead to the same ID, or both to none.
    pub(super) fn lead_alike(&self, old: Option<u64>, new: Option<u64>) -> bool {
        let old = old.filter(|address| self.all.old.contains(address));
        let new = new.filter(|address| self.all.new.contains(address));
        match (old, new) {
            (Some(old), Some(new)) => self.paired.get(&old) == Some(&new),
            (None, None) => true,
            _ => false,
        }
    }

    /// Pairs what is linked from one library.
    fn pair_placeholders(&mut self, files: Both<&OpenFile<'_>>, library: Twins<'_>) {
        let old = placeholders(files.old, library.old);
        let new = placeholders(files.new, library.new);
        for Both { old, new } in namesakes(old, new) {
            if have_same_shape(old, new) {
                self.paired.insert(old.address, new.address);
            }
        }
    }
}

#[derive(PartialEq, Eq, Hash)]
struct Name<'file> {
    code: Code,
    label: Cow<'file, str>,
}

/// The IDs that both files have, in the order of the old one. Gives nothing if two IDs of a file
/// share an address.
pub(super) fn pair_up<'file>(
    files: Both<&'file OpenFile<'file>>,
) -> Option<(Vec<Twins<'file>>, Counterparts)> {
    let mut counterparts = Counterparts {
        all: Both {
            old: addresses(files.old)?,
            new: addresses(files.new)?,
        },
        paired: HashMap::default(),
    };
    let mut all_twins = namesakes(ids(files.old), ids(files.new));
    // What points at an ID may be labelled by it, and so changes if the ID is no longer readable.
    all_twins.retain(|twins| have_same_shape(&twins.old.head, &twins.new.head));
    all_twins.arrange_by_key(|twins| twins.old.span.offset);
    for &twins in &all_twins {
        let Both { old, new } = twins;
        counterparts
            .paired
            .insert(old.head.address, new.head.address);
        if old.head.code == Code::LIBRARY {
            counterparts.pair_placeholders(files, twins);
        }
    }
    Some((all_twins, counterparts))
}

/// Whether two block headers are the same but for their addresses.
pub(super) fn have_same_shape(old: &Block, new: &Block) -> bool {
    old.code == new.code
        && old.sdna == new.sdna
        && old.count == new.count
        && old.data.length == new.data.length
}

fn addresses(file: &OpenFile<'_>) -> Option<HashSet<u64>> {
    let mut addresses = HashSet::default();
    for entry in file.entries() {
        if entry.head.code.is_id() && !addresses.insert(entry.head.address) {
            return None;
        }
        if entry.head.code == Code::LIBRARY {
            for (_, block) in placeholders(file, entry) {
                if !addresses.insert(block.address) {
                    return None;
                }
            }
        }
    }
    Some(addresses)
}

fn ids<'file>(file: &'file OpenFile<'_>) -> impl Iterator<Item = (Name<'file>, &'file Entry)> {
    let entries = file.entries().iter();
    entries.map(|entry| {
        let name = Name {
            code: entry.head.code,
            label: file.name_of(entry),
        };
        (name, entry)
    })
}

/// The name and the block of each ID that is linked from `library`.
fn placeholders<'file>(
    file: &'file OpenFile<'_>,
    library: &'file Entry,
) -> impl Iterator<Item = (Name<'file>, &'file Block)> {
    file.scope(library).placeholders().map(|located| {
        let name = Name {
            code: located.block.code,
            label: located.id_name().unwrap_or_default(),
        };
        (name, located.block)
    })
}

/// Pairs the items whose name occurs once on each side. The others are known by their position.
fn namesakes<'file, T: Copy>(
    old: impl Iterator<Item = (Name<'file>, T)>,
    new: impl Iterator<Item = (Name<'file>, T)>,
) -> Vec<Both<T>> {
    let new = by_name(new);
    let mut pairs = Vec::new();
    for (name, item) in by_name(old) {
        if let Some(old) = item
            && let Some(&Some(new)) = new.get(&name)
        {
            pairs.push(Both { old, new });
        }
    }
    pairs
}

/// A name that several items have leads to none. So does one that no selector would spell.
fn by_name<'file, T>(
    items: impl Iterator<Item = (Name<'file>, T)>,
) -> HashMap<Name<'file>, Option<T>> {
    let mut named = HashMap::default();
    for (name, item) in items {
        if (1..=Limits::NAME_LENGTH).contains(&name.label.len()) {
            let slot = named.entry(name);
            slot.and_modify(|only| *only = None).or_insert(Some(item));
        }
    }
    named
}
