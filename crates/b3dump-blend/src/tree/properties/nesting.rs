//! Keeping nested properties a tree. In a damaged file a group may hold itself, or many groups the
//! same ones, which would multiply at each level.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

use crate::data::Instance;

/// What lies deeper is shown as it is stored.
const DEEPEST: usize = 24;

/// A place among the properties of one struct.
#[derive(Clone, Default)]
pub(super) struct Nesting {
    depth: usize,
    /// The group or the list that each property was first seen in, both by their offsets.
    holders: Rc<RefCell<HashMap<usize, usize>>>,
}

impl Nesting {
    /// The place within `member`, unless that is too deep or belongs to another holder.
    pub(super) fn enter(&self, holder: Instance<'_>, member: Instance<'_>) -> Option<Self> {
        let holder = holder.span().offset;
        let mut holders = self.holders.borrow_mut();
        let first_holder = *holders.entry(member.span().offset).or_insert(holder);
        (first_holder == holder && self.depth < DEEPEST).then(|| Self {
            depth: self.depth + 1,
            holders: Rc::clone(&self.holders),
        })
    }
}
