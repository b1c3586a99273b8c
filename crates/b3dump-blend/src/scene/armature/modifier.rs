//! Reading an armature modifier.

use std::sync::Arc;

use glam::{Affine3A, Mat4};

use super::bone::inverse_of;
use super::skeleton::{Skeleton, Skeletons};
use crate::data::Instance;
use crate::scene::ids::{Id, IdKey};

/// Of `Object.type`.
const ARMATURE: i64 = 25;
/// Of `Object.partype`: the parent deforms the object.
const DEFORMING_PARENT: i64 = 4;
/// In `deformflag`.
const GROUPS: i64 = 1;
const ENVELOPES: i64 = 2;
const KEEPS_VOLUME: i64 = 4;
const INVERTS_MASK: i64 = 16;
/// The last Blender whose modifiers could leave their flags to the armature.
const LAST_WITHOUT_OWN_FLAGS: u32 = 239;
/// Before this Blender, the mask of a multi-modifier worked the other way round.
const FIRST_WITH_UPRIGHT_MULTI_MASK: u32 = 305;

/// An armature modifier, with the pose that it gives.
#[derive(Clone, Debug)]
pub(in crate::scene) struct Armature {
    /// The armature's object.
    pub(super) key: IdKey,
    pub(super) skeleton: Arc<Skeleton>,
    /// From the mesh's own space into the armature's. None if either is flattened.
    pub(super) to_armature: Option<Affine3A>,
    pub(super) uses_groups: bool,
    pub(super) uses_envelopes: bool,
    pub(super) keeps_volume: bool,
    /// The vertex group that limits the whole modifier.
    pub(super) mask: Option<String>,
    pub(super) inverts_mask: bool,
    pub(super) is_multi: bool,
}

impl Armature {
    /// One of `object`'s modifiers. None if it has no armature, and so does nothing.
    pub(in crate::scene) fn read<'a>(
        object: Id<'a>,
        modifier: Instance<'a>,
        skeletons: &Skeletons,
        world_of: &mut dyn FnMut(Id<'a>) -> Mat4,
    ) -> Option<Self> {
        let armature = object.follow(modifier, "object")?;
        let flags = modifier.int("deformflag");
        let flags = flags.filter(|flags| *flags != 0 || object.version() > LAST_WITHOUT_OWN_FLAGS);
        let mut read = Self::new(object, armature, flags, skeletons, world_of)?;
        read.mask = modifier.short_text("defgrp_name").map(String::from);
        read.is_multi = modifier.is_on("multi") && follows_armature(object, modifier);
        if read.is_multi && object.version() < FIRST_WITH_UPRIGHT_MULTI_MASK {
            read.inverts_mask = !read.inverts_mask;
        }
        Some(read)
    }

    /// The modifier that is in no list, of an object whose parent is an armature that deforms it.
    pub(in crate::scene) fn of_parent<'a>(
        object: Id<'a>,
        skeletons: &Skeletons,
        world_of: &mut dyn FnMut(Id<'a>) -> Mat4,
    ) -> Option<Self> {
        if object.data.int("partype") != Some(DEFORMING_PARENT) {
            return None;
        }
        let parent = object.follow(object.data, "parent")?;
        Self::new(object, parent, None, skeletons, world_of)
    }

    /// Without `flags`, those of the armature's data count.
    fn new<'a>(
        object: Id<'a>,
        armature: Id<'a>,
        flags: Option<i64>,
        skeletons: &Skeletons,
        world_of: &mut dyn FnMut(Id<'a>) -> Mat4,
    ) -> Option<Self> {
        if armature.data.int("type") != Some(ARMATURE) {
            return None;
        }
        let of_data = || {
            armature
                .follow(armature.data, "data")?
                .data
                .int("deformflag")
        };
        let flags = flags.or_else(of_data).unwrap_or(GROUPS);

        let from_world = Affine3A::from_mat4(world_of(armature)).inverse();
        let to_armature = from_world * Affine3A::from_mat4(world_of(object));
        Some(Self {
            key: armature.key(),
            skeleton: skeletons.of(armature),
            to_armature: inverse_of(to_armature).map(|_| to_armature),
            uses_groups: flags & GROUPS != 0,
            uses_envelopes: flags & ENVELOPES != 0,
            keeps_volume: flags & KEEPS_VOLUME != 0,
            mask: None,
            inverts_mask: flags & INVERTS_MASK != 0,
            is_multi: false,
        })
    }

    /// Whether any bone may be off its rest position.
    pub(in crate::scene) fn is_posed(&self) -> bool {
        self.skeleton.is_posed || self.skeleton.is_unsolved
    }

    /// Whether it starts from the same mesh as an armature modifier just before it, and is then
    /// blended with that one's result.
    pub(in crate::scene) fn is_multi(&self) -> bool {
        self.is_multi
    }
}

/// Whether the modifier before this one is an armature too.
fn follows_armature(object: Id<'_>, modifier: Instance<'_>) -> bool {
    let listed = object.data.list("modifiers");
    let before = listed.take_while(|it| it.span() != modifier.span()).last();
    before.is_some_and(|it| it.int("modifier.type") == modifier.int("modifier.type"))
}
