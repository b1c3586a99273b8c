//! Where nodes and meshes stand, in a scene's axes.

use b3dump_core::Axes;
use b3dump_core::scalar::{self, floats};
use b3dump_core::scene::Transform;
use glam::{Affine3A, Mat4, Quat, Vec3, Vec3Swizzles};

use crate::hierarchy::KeyframerNode;
use crate::id;
use crate::mesh::Mesh;
use crate::records::Rotation;
use crate::track::Key;

pub(super) const AXES: Axes = Axes::RightHandedZUp;

/// A stored point or direction.
pub(super) fn vector(stored: &scalar::Vec3) -> Vec3 {
    AXES.turn(floats(stored)).into()
}

pub(super) fn affine(transform: &Transform) -> Affine3A {
    Affine3A::from_mat4(Mat4::from_cols_array_2d(&transform.matrix()))
}

/// The inverse, unless `transform` flattens.
pub(super) fn inverse(transform: Affine3A) -> Option<Affine3A> {
    let inverse = transform.inverse();
    inverse.is_finite().then_some(inverse)
}

/// The transform from the world into the frame that `mesh` was made in, unless that frame is flat.
pub(super) fn world_to_local(mesh: &Mesh<'_>) -> Option<Affine3A> {
    let Some(matrix) = mesh.matrix else {
        return Some(Affine3A::IDENTITY);
    };
    // The axes of the frame itself are turned too: Z becomes Y, and Y becomes -Z.
    let frame = Affine3A::from_cols(
        vector(&matrix.x_axis).into(),
        vector(&matrix.z_axis).into(),
        (-vector(&matrix.y_axis)).into(),
        vector(&matrix.origin).into(),
    );
    // Like lib3ds, flip X in a mirrored frame: the nodes' own scales expect that.
    let x_scale = frame.matrix3.determinant().signum();
    let flip = Affine3A::from_scale(Vec3::new(x_scale, 1.0, 1.0));
    Some(flip * inverse(frame)?)
}

/// Where the first key of each track puts a node within its parent, if it has any key.
pub(super) fn first(node: &KeyframerNode<'_>) -> Option<Transform> {
    let position = first_key(node, id::POSITION_TRACK);
    let rotation = first_key(node, id::ROTATION_TRACK);
    let scale = first_key(node, id::SCALE_TRACK);
    position.or(rotation).or(scale)?;

    let position = position.and_then(|key| finite(vector(key.value()?)));
    let rotation = rotation.and_then(|key| quaternion(key.value()?));
    let scale = scale.and_then(|key| finite(floats(key.value::<scalar::Vec3>()?).into()));
    Some(Transform::Parts {
        translation: position.unwrap_or(Vec3::ZERO).into(),
        rotation: rotation.unwrap_or(Quat::IDENTITY).into(),
        scale: scale.unwrap_or(Vec3::ONE).xzy().into(),
    })
}

/// The point of its mesh that a node turns about. It shifts that mesh, and not the node's children.
pub(super) fn pivot(node: &KeyframerNode<'_>) -> Vec3 {
    let stored = node.chunk.child(id::PIVOT).and_then(|chunk| chunk.record());
    stored.map(vector).and_then(finite).unwrap_or(Vec3::ZERO)
}

fn first_key<'data>(node: &KeyframerNode<'data>, track_id: u16) -> Option<Key<'data>> {
    let track = node.chunk.child(track_id)?.track()?;
    track.keys().next()
}

fn quaternion(rotation: &Rotation) -> Option<Quat> {
    let axis = vector(&rotation.axis).try_normalize()?;
    // The file's angles go clockwise, and glam's counter-clockwise.
    let turn = Quat::from_axis_angle(axis, -rotation.angle.get());
    turn.is_finite().then_some(turn)
}

fn finite(vector: Vec3) -> Option<Vec3> {
    vector.is_finite().then_some(vector)
}
