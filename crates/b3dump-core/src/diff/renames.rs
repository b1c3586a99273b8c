//! Finding out which of the things that went are those that came, under another name.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::comparison::Comparison;
use super::likeness::Likeness;
use super::pairing::{Counterparts, Pair};
use crate::arrange::Arrange;
use crate::limits::LimitExceeded;
use crate::tree::{Match, Role};

/// Two things are one if they share this many percent of their traits.
const LEAST_SHARE: usize = 60;
/// With more pairs to try than this, only things that are wholly alike are paired.
const MOST_TRIALS: usize = 10_000;
/// An object is known by its mesh, which may have been renamed too. So it may take a second round.
const ROUNDS: usize = 3;

/// The indices of some items, among all the items of their files.
type Indices = Pair<Vec<usize>>;

impl<'data> Comparison<'_, 'data> {
    /// Pairs up renamed items, and gives the old index of each whose own name changed. With
    /// `only_links`, just those are paired that follow the names of others.
    pub(super) fn pair_renamed(
        &mut self,
        items: Pair<&[Match<'data>]>,
        counterparts: &mut Counterparts,
        only_links: bool,
    ) -> Result<HashSet<usize>, LimitExceeded> {
        let mut renamed = HashSet::default();
        for _ in 0..ROUNDS {
            let known_before = self.new_paths.len();
            for group in candidates(items, counterparts) {
                renamed.extend(self.pair_group(items, &group, counterparts, only_links)?);
            }
            if self.new_paths.len() == known_before {
                break;
            }
        }
        Ok(renamed)
    }

    fn pair_group(
        &mut self,
        items: Pair<&[Match<'data>]>,
        group: &Indices,
        counterparts: &mut Counterparts,
        only_links: bool,
    ) -> Result<Vec<usize>, LimitExceeded> {
        let old = group.old.iter().filter_map(|index| items.old.get(*index));
        let new = group.new.iter().filter_map(|index| items.new.get(*index));
        let likenesses = self.likenesses(
            old.map(|item| item.node.clone()),
            new.map(|item| item.node.clone()),
        )?;

        let mut renamed = Vec::new();
        for found in best_pairs(&likenesses) {
            let is_link = likenesses.old.get(found.old).is_some_and(Likeness::is_link);
            if only_links && !is_link {
                continue;
            }
            if let Some(old_index) = group.old.get(found.old)
                && let Some(new_index) = group.new.get(found.new)
                && let Some(old) = items.old.get(*old_index)
                && let Some(new) = items.new.get(*new_index)
                && counterparts.join(*old_index, *new_index)
            {
                if old.node.role() != Role::Pointee {
                    self.new_paths
                        .insert(old.path.to_string(), new.path.to_string());
                }
                // What goes by another thing's name follows that, which is no change of its own.
                if !is_link {
                    renamed.push(*old_index);
                }
            }
        }
        Ok(renamed)
    }
}

/// The labelled items that have no counterpart, in groups of one name and type.
fn candidates(items: Pair<&[Match<'_>]>, counterparts: &Counterparts) -> Vec<Indices> {
    let mut groups: BTreeMap<_, Indices> = BTreeMap::new();
    for (index, Match { node, .. }) in items.old.iter().enumerate() {
        if node.label().is_some() && counterparts.of(index).is_none() {
            let group = groups.entry((node.name(), node.type_name())).or_default();
            group.old.push(index);
        }
    }
    for (index, Match { node, .. }) in items.new.iter().enumerate() {
        if node.label().is_some()
            && !counterparts.is_taken(index)
            && let Some(group) = groups.get_mut(&(node.name(), node.type_name()))
        {
            group.new.push(index);
        }
    }
    let groups = groups.into_values();
    groups.filter(|group| !group.new.is_empty()).collect()
}

/// The pairs that may be one thing, the most alike first.
fn best_pairs(likenesses: &Pair<Vec<Likeness>>) -> Vec<Pair<usize>> {
    if likenesses.old.len().saturating_mul(likenesses.new.len()) > MOST_TRIALS {
        return wholly_alike(likenesses);
    }
    let mut scored = Vec::new();
    for (old_index, old) in likenesses.old.iter().enumerate() {
        for (new_index, new) in likenesses.new.iter().enumerate() {
            let share = old.share(new);
            if old.could_be(new) && (share >= LEAST_SHARE || old.is_link()) {
                // A share is rounded, so it can't tell the same from the nearly same.
                let score = (share, old.digest() == new.digest());
                scored.push((Reverse(score), Pair::of(old_index, new_index)));
            }
        }
    }
    scored.arrange_by_key(|(score, _)| *score);
    scored.into_iter().map(|(_, pair)| pair).collect()
}

fn wholly_alike(likenesses: &Pair<Vec<Likeness>>) -> Vec<Pair<usize>> {
    let mut waiting: HashMap<u64, Vec<usize>> = HashMap::default();
    for (index, new) in likenesses.new.iter().enumerate().rev() {
        waiting.entry(new.digest()).or_default().push(index);
    }
    let mut pairs = Vec::new();
    for (index, old) in likenesses.old.iter().enumerate() {
        if let Some(new_index) = waiting.get_mut(&old.digest()).and_then(Vec::pop)
            && likenesses
                .new
                .get(new_index)
                .is_some_and(|new| old.could_be(new))
        {
            pairs.push(Pair::of(index, new_index));
        }
    }
    pairs
}
