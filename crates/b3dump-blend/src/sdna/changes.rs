//! How the structs of one catalog differ from those of another.

use std::collections::BTreeMap;

use b3dump_core::Arrange;

use super::catalog::Sdna;
use super::structs::{Field, Struct};

/// A struct or a field that two catalogs don't declare alike.
#[derive(Debug)]
pub enum Difference<'sdna, T> {
    /// Only the new catalog has it.
    Added(&'sdna T),
    /// Only the old catalog has it.
    Removed(&'sdna T),
    /// Both have one of that name.
    Changed {
        /// As the old catalog has it.
        old: &'sdna T,
        /// As the new catalog has it.
        new: &'sdna T,
    },
}

impl<'sdna, T> Difference<'sdna, T> {
    /// What the old catalog has.
    pub fn before(&self) -> Option<&'sdna T> {
        match *self {
            Self::Added(_) => None,
            Self::Removed(old) | Self::Changed { old, .. } => Some(old),
        }
    }

    /// What the new catalog has.
    pub fn after(&self) -> Option<&'sdna T> {
        match *self {
            Self::Removed(_) => None,
            Self::Added(new) | Self::Changed { new, .. } => Some(new),
        }
    }

    /// The new one, or the old one if it was removed.
    pub fn latest(&self) -> &'sdna T {
        match *self {
            Self::Added(latest) | Self::Removed(latest) | Self::Changed { new: latest, .. } => {
                latest
            }
        }
    }
}

impl Sdna {
    /// The structs that `new` adds, lacks or gives other fields, by name. Sizes and offsets don't
    /// count, as they follow from the fields and the size of a pointer.
    pub fn differences<'sdna>(&'sdna self, new: &'sdna Self) -> Vec<Difference<'sdna, Struct>> {
        let is_alike = |old: &Struct, new: &Struct| old.differences(new).is_empty();
        let mut all = differences(self.structs(), new.structs(), Struct::name, is_alike);
        all.arrange_by_key(|difference| difference.latest().name());
        all
    }
}

impl Struct {
    /// The fields that `new` lacks, and then those that it adds or retypes, each in their order.
    pub fn differences<'sdna>(&'sdna self, new: &'sdna Self) -> Vec<Difference<'sdna, Field>> {
        let is_alike = |old: &Field, new: &Field| {
            old.type_name() == new.type_name() && old.declarator() == new.declarator()
        };
        differences(self.fields(), new.fields(), Field::name, is_alike)
    }
}

fn differences<'sdna, T>(
    all_old: &'sdna [T],
    all_new: &'sdna [T],
    name: fn(&T) -> &str,
    is_alike: fn(&T, &T) -> bool,
) -> Vec<Difference<'sdna, T>> {
    let old_by_name = by_name(all_old, name);
    let new_by_name = by_name(all_new, name);
    let mut found = Vec::new();
    for old in all_old {
        if !new_by_name.contains_key(name(old)) {
            found.push(Difference::Removed(old));
        }
    }
    for new in all_new {
        let is_first = new_by_name
            .get(name(new))
            .is_some_and(|first| std::ptr::eq(*first, new));
        match old_by_name.get(name(new)) {
            None => found.push(Difference::Added(new)),
            Some(old) if is_first && !is_alike(old, new) => {
                found.push(Difference::Changed { old, new });
            }
            Some(_) => {}
        }
    }
    found
}

/// Of several with one name, which only a damaged catalog has, the first counts.
fn by_name<T>(all: &[T], name: fn(&T) -> &str) -> BTreeMap<&str, &T> {
    let mut named = BTreeMap::new();
    for item in all {
        named.entry(name(item)).or_insert(item);
    }
    named
}
