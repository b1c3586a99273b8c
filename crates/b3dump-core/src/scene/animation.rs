//! Skeletons and clips.

use super::node::Matrix;

/// The joints that bend a mesh.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Skin {
    /// The name that its program shows.
    pub name: String,
    /// No node is among them twice.
    pub joints: Vec<Joint>,
}

impl Skin {
    /// A skin of these joints.
    pub fn new(name: impl Into<String>, joints: Vec<Joint>) -> Self {
        Self {
            name: name.into(),
            joints,
        }
    }
}

/// A bone of a skin. It moves a vertex by the node's world matrix times `inverse_bind`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Joint {
    /// One of the scene's nodes.
    pub node: usize,
    /// From the mesh's own space into the bone's, at rest.
    pub inverse_bind: Matrix,
}

/// An animation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clip {
    /// The name that its program shows.
    pub name: String,
    /// No two move the same part of the same node.
    pub channels: Vec<Channel>,
}

impl Clip {
    /// A clip of these channels.
    pub fn new(name: impl Into<String>, channels: Vec<Channel>) -> Self {
        Self {
            name: name.into(),
            channels,
        }
    }
}

/// How one part of one node's transform changes with time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Channel {
    /// One of the scene's nodes.
    pub node: usize,
    /// Seconds from 0, each later than the one before.
    pub times: Vec<f32>,
    /// A value for each time.
    pub keys: Keys,
    /// What happens between two keys.
    pub interpolation: Interpolation,
}

impl Channel {
    /// A channel that goes straight from key to key.
    pub fn new(node: usize, times: Vec<f32>, keys: Keys) -> Self {
        Self {
            node,
            times,
            keys,
            interpolation: Interpolation::Linear,
        }
    }
}

/// The values of a channel.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Keys {
    /// Moves.
    Translation(Vec<[f32; 3]>),
    /// Unit quaternions: x, y, z and w.
    Rotation(Vec<[f32; 4]>),
    /// Factors along each axis.
    Scale(Vec<[f32; 3]>),
}

/// What happens between two keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// A steady change. A rotation takes the shorter way.
    Linear,
    /// Nothing, until the next key.
    Step,
}
