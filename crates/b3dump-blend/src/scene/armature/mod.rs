//! The armature modifier: as a skin where one shows the same, and else baked into the mesh.
//!
//! Blender saves where each bone ended up, so no constraint or driver has to be solved.

mod bendy;
mod bone;
mod curve;
mod deform;
mod diagonals;
mod modifier;
mod shares;
mod skeleton;
mod skin;

pub(super) use modifier::Armature;
pub(super) use skeleton::Skeletons;
pub(super) use skin::{Binding, Rig, Skins};
