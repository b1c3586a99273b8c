//! The hierarchy.

use glam::{Mat4, Quat};

/// Four columns. The last holds the translation.
pub type Matrix = [[f32; 4]; 4];

/// An object, a bone or a group.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// The name that its program shows.
    pub name: String,
    /// An earlier one of the scene's nodes.
    pub parent: Option<usize>,
    /// Where it is within its parent.
    pub transform: Transform,
    /// One of the scene's meshes.
    pub mesh: Option<usize>,
    /// One of the scene's skins. Its joints then place the mesh, and this node does not.
    pub skin: Option<usize>,
}

impl Node {
    /// A node that shows nothing.
    pub fn new(name: impl Into<String>, parent: Option<usize>, transform: Transform) -> Self {
        Self {
            name: name.into(),
            parent,
            transform,
            mesh: None,
            skin: None,
        }
    }
}

/// A place, a turn and a size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Transform {
    /// Scaled, then rotated, then moved. A clip can animate only this kind.
    Parts {
        /// The move.
        translation: [f32; 3],
        /// A unit quaternion: x, y, z and w.
        rotation: [f32; 4],
        /// The factor along each axis.
        scale: [f32; 3],
    },
    /// Any affine matrix, which may shear.
    Matrix(Matrix),
}

impl Transform {
    /// The transform that changes nothing.
    pub const IDENTITY: Self = Self::Parts {
        translation: [0.0; 3],
        rotation: [0.0, 0.0, 0.0, 1.0],
        scale: [1.0; 3],
    };

    /// The transform as a matrix.
    pub fn matrix(&self) -> Matrix {
        match *self {
            Self::Matrix(matrix) => matrix,
            Self::Parts {
                translation,
                rotation,
                scale,
            } => {
                let rotation = Quat::from_array(rotation);
                Mat4::from_scale_rotation_translation(scale.into(), rotation, translation.into())
                    .to_cols_array_2d()
            }
        }
    }
}
