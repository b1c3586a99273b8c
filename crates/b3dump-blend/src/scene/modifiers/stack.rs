//! An object's modifiers, as plain data.

use std::sync::Arc;

use super::array::Array;
use super::edge_split::EdgeSplit;
use super::mask::Mask;
use super::mirror::Mirror;
use super::shading::SmoothByAngle;
use super::solidify::Solidify;
use super::triangulate::Triangulate;
use super::uvs::{Project, Warp};
use super::weighted_normal::WeightedNormal;
use super::weld::Weld;
use crate::scene::armature::Armature;
use crate::scene::polygons::Polygons;
use crate::scene::subdivision;

/// The modifiers that are on in the viewport. Equal stacks make the same of one mesh.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::scene) struct Stack {
    pub(super) steps: Vec<Step>,
    /// What was left out, such as `modifier:bevel`.
    pub(super) unevaluated: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Step {
    Armature(Pose),
    Array(Array, [Option<SharedCap>; 2]),
    EdgeSplit(EdgeSplit),
    Mask(Mask),
    Mirror(Mirror),
    SmoothByAngle(SmoothByAngle),
    Solidify(Solidify),
    Subdivision(subdivision::Settings),
    Triangulate(Triangulate),
    /// With the name of the UV map that it changes.
    UvProject(Project, String),
    /// The same.
    UvWarp(Warp, String),
    WeightedNormal(WeightedNormal),
    Weld(Weld),
}

/// An armature modifier. None equals another, since a skin belongs to one object.
#[derive(Clone, Debug)]
pub(super) struct Pose(pub(super) Armature);

/// An object that an array has at one end.
#[derive(Debug)]
pub(super) struct Cap {
    pub(super) mesh: Polygons,
    pub(super) stack: Stack,
}

/// Equal if it is of the same object.
#[derive(Clone, Debug)]
pub(super) struct SharedCap(pub(super) Arc<Cap>);

impl PartialEq for Pose {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

impl PartialEq for SharedCap {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Stack {
    /// Whether the mesh has to be read with its vertex groups.
    pub(in crate::scene) fn needs_weights(&self) -> bool {
        self.steps.iter().any(Step::uses_weights)
    }
}

impl Step {
    pub(super) fn uses_weights(&self) -> bool {
        match self {
            Self::Armature(_) | Self::Mask(_) => true,
            Self::Solidify(solidify) => !solidify.group.is_empty(),
            Self::UvWarp(warp, _) => !warp.group.is_empty(),
            Self::WeightedNormal(weighted) => !weighted.group.is_empty(),
            Self::Weld(weld) => !weld.group.is_empty(),
            _ => false,
        }
    }

    /// Whether it gives nearly the same before a pose as after it.
    pub(super) fn follows_a_pose(&self) -> bool {
        self.only_copies_vertices() || matches!(self, Self::Solidify(_) | Self::Subdivision(_))
    }

    /// Whether each vertex that it gives is a copy of one that it was given.
    pub(super) fn only_copies_vertices(&self) -> bool {
        matches!(
            self,
            Self::EdgeSplit(_)
                | Self::Mask(_)
                | Self::SmoothByAngle(_)
                | Self::Triangulate(_)
                | Self::UvProject(..)
                | Self::UvWarp(..)
                | Self::WeightedNormal(_)
        )
    }
}
