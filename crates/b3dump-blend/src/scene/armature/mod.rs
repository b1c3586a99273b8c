//! The armature modifier: as a skin where one shows the same, and else baked into the mesh.
//!
//! Blender saves where each bone ended up, so no constraint or driver has to be solved.

mod bendy;
mod binding;
mod bone;
mod curve;
mod deform;
mod fit;
mod modifier;
mod shares;
mod skeleton;
mod skin;

pub(super) use binding::{Binding, Rig};
pub(super) use modifier::Armature;
pub(super) use skeleton::Skeletons;
pub(super) use skin::Skins;
