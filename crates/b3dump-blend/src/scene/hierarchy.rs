//! The objects of a scene or a collection as a tree, in which each is placed within its parent.

use b3dump_core::{Budget, LimitExceeded, Limits};
use foldhash::{HashMap, HashSet};
use glam::Mat4;

use super::ids::{Id, IdKey};
use super::placement::{Placements, affine, parent_of};
use super::visibility::Member;

/// What is visible, and the parents of that. A parent comes before its children.
#[derive(Default)]
pub(super) struct Hierarchy<'a> {
    pub(super) items: Vec<Item<'a>>,
    /// All that is not disabled, visible or not.
    pub(super) members: Vec<Member<'a>>,
    positions: HashMap<IdKey, usize>,
}

pub(super) struct Item<'a> {
    pub(super) object: Id<'a>,
    /// An earlier item.
    pub(super) parent: Option<usize>,
    pub(super) within_parent: Mat4,
    /// If not, it is here only for its children.
    pub(super) is_visible: bool,
}

impl<'a> Hierarchy<'a> {
    pub(super) fn new(
        members: Vec<Member<'a>>,
        placements: &mut Placements<'a>,
        work: &mut Budget,
    ) -> Result<Self, LimitExceeded> {
        let mut hierarchy = Self::default();
        let mut met = HashSet::default();
        for member in members.iter().filter(|member| member.is_visible) {
            let mut chain = Vec::new();
            let mut next = Some(member.object);
            while let Some(object) = next
                && met.insert(object.key())
            {
                work.spend(Limits::WORK_PER_NODE)?;
                chain.push(object);
                next = parent_of(object);
            }
            for object in chain.into_iter().rev() {
                hierarchy.add(object, placements);
            }
            if let Some(position) = hierarchy.position_of(member.object.key())
                && let Some(item) = hierarchy.items.get_mut(position)
            {
                item.is_visible = true;
            }
        }
        hierarchy.members = members;
        Ok(hierarchy)
    }

    pub(super) fn position_of(&self, object: IdKey) -> Option<usize> {
        self.positions.get(&object).copied()
    }

    fn add(&mut self, object: Id<'a>, placements: &mut Placements<'a>) {
        let world = placements.of(object).matrix;
        let mut item = Item {
            object,
            parent: None,
            within_parent: world,
            is_visible: false,
        };
        if let Some(parent) = parent_of(object)
            && let Some(position) = self.position_of(parent.key())
            && let Some(local) = within(placements.of(parent).matrix, world)
        {
            item.parent = Some(position);
            item.within_parent = local;
        }
        self.positions.insert(object.key(), self.items.len());
        self.items.push(item);
    }
}

/// The matrix that gives `world` under `parent`. There is none under one that is scaled to nothing.
pub(super) fn within(parent: Mat4, world: Mat4) -> Option<Mat4> {
    let local = affine((parent.as_dmat4().inverse() * world.as_dmat4()).as_mat4());
    local.is_finite().then_some(local)
}
