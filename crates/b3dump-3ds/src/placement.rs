//! Where the instances of a mesh stand.
//!
//! A mesh's vertices are stored in world space, so most meshes need no transform. But when several
//! keyframer nodes show one mesh, the vertices stand for only one of them. They are then moved back
//! into the mesh's own frame, and from there to where each node's first keys put them.

use b3dump_core::scalar::{self, floats};
use foldhash::{HashMap, HashMapExt};
use glam::{Affine3A, Quat, Vec3};

use crate::file::Scene;
use crate::hierarchy::{self, KeyframerNode, Visit};
use crate::id;
use crate::mesh::Mesh;
use crate::records::Rotation;
use crate::track::Key;

/// For the name of an object, the transforms from its own frame to the world.
pub(crate) type Placements<'data> = HashMap<&'data [u8], Vec<Affine3A>>;

/// The placements of the objects that several nodes show.
pub(crate) fn of_instances<'data>(scene: &Scene<'data>) -> Placements<'data> {
    let mut objects_called: HashMap<&[u8], usize> = HashMap::new();
    for object in scene.objects() {
        *objects_called.entry(object.name).or_default() += 1;
    }

    let mut placements = of_all_objects(&scene.nodes());
    // Exporters cut names short, so nodes with one name may well show different objects.
    placements.retain(|name, places| places.len() > 1 && objects_called.get(name) == Some(&1));
    placements
}

/// The transform from the world into the frame that `mesh` was made in, unless that frame is flat.
pub(crate) fn world_to_local(mesh: &Mesh<'_>) -> Option<Affine3A> {
    let Some(matrix) = mesh.matrix else {
        return Some(Affine3A::IDENTITY);
    };
    let frame = Affine3A::from_cols(
        vector(&matrix.x_axis).into(),
        vector(&matrix.y_axis).into(),
        vector(&matrix.z_axis).into(),
        vector(&matrix.origin).into(),
    );
    // Like lib3ds, flip X in a mirrored frame: the nodes' own scales expect that.
    let x_scale = frame.matrix3.determinant().signum();
    let flip = Affine3A::from_scale(Vec3::new(x_scale, 1.0, 1.0));
    let transform = flip * frame.inverse();
    transform.is_finite().then_some(transform)
}

fn of_all_objects<'data>(nodes: &[KeyframerNode<'data>]) -> Placements<'data> {
    let mut placements = Placements::new();
    // The world transform of each ancestor of the node in hand, the top one first.
    let mut ancestors: Vec<Affine3A> = Vec::new();
    for Visit { node, depth } in hierarchy::depth_first(nodes) {
        ancestors.truncate(depth);
        let local = first_pose(node);
        let world = match ancestors.last() {
            Some(parent) => *parent * local,
            None => local,
        };
        ancestors.push(world);

        if node.chunk.id() == id::OBJECT_NODE {
            // The pivot shifts the node's own mesh, and not its children.
            let pivot = pivot(node).unwrap_or(Vec3::ZERO);
            let place = world * Affine3A::from_translation(-pivot);
            placements.entry(node.object).or_default().push(place);
        }
    }
    placements
}

/// Where the first key of each track puts a node within its parent.
fn first_pose(node: &KeyframerNode<'_>) -> Affine3A {
    let scale = first_vector(node, id::SCALE_TRACK).unwrap_or(Vec3::ONE);
    let rotation = first_rotation(node).unwrap_or(Quat::IDENTITY);
    let position = first_vector(node, id::POSITION_TRACK).unwrap_or(Vec3::ZERO);
    Affine3A::from_scale_rotation_translation(scale, rotation, position)
}

fn first_key<'data>(node: &KeyframerNode<'data>, track_id: u16) -> Option<Key<'data>> {
    let track = node.chunk.child(track_id)?.track()?;
    track.keys().next()
}

fn first_vector(node: &KeyframerNode<'_>, track_id: u16) -> Option<Vec3> {
    first_key(node, track_id)?.value().map(vector)
}

fn first_rotation(node: &KeyframerNode<'_>) -> Option<Quat> {
    let rotation: &Rotation = first_key(node, id::ROTATION_TRACK)?.value()?;
    let axis = vector(&rotation.axis).try_normalize()?;
    // The file's angles go clockwise, and glam's counter-clockwise.
    Some(Quat::from_axis_angle(axis, -rotation.angle.get()))
}

fn pivot(node: &KeyframerNode<'_>) -> Option<Vec3> {
    node.chunk.child(id::PIVOT)?.record().map(vector)
}

fn vector(stored: &scalar::Vec3) -> Vec3 {
    floats(stored).into()
}
