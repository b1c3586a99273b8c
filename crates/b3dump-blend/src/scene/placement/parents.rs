//! What an object hangs on: its parent, or a bone, a vertex or a triangle of that.

use std::borrow::Cow;

use foldhash::HashMap;
use glam::{Mat3, Mat4, Vec3};

use super::Placed;
use super::local::stored_matrix;
use crate::data::{Instance, Mesh};
use crate::scene::ids::{Id, IdKey};

// Values of `Object.partype`, within its low bits.
const PARENT_TYPE: i64 = 15;
const ON_VERTEX: i64 = 5;
const ON_TRIANGLE: i64 = 6;
const ON_BONE: i64 = 7;

/// `Curve.flag`: it carries its children along itself.
const CURVE_IS_PATH: i64 = 1 << 3;
/// `Bone.flag`: its children follow only how far it is posed away from its rest.
const BONE_RELATIVE_PARENTING: i64 = 1 << 23;

/// Keeps what was read of each parent, as one may have any number of children.
#[derive(Default)]
pub(super) struct Parents<'a> {
    /// By name: the posed bones of an object, or those at rest of its armature.
    bones: HashMap<IdKey, HashMap<Cow<'a, str>, Instance<'a>>>,
    vertices: HashMap<IdKey, Vec<Vec3>>,
}

impl<'a> Parents<'a> {
    /// The matrix that stands for the parent, whose own is `world`.
    pub(super) fn frame(&mut self, object: Id<'a>, parent: Id<'a>, world: Mat4) -> Placed {
        let data = parent.follow(parent.data, "data");
        match object.data.int("partype").unwrap_or(0) & PARENT_TYPE {
            ON_BONE => Placed::exact(world * self.bone(object, parent).unwrap_or(Mat4::IDENTITY)),
            ON_VERTEX => {
                let vertex = self.vertex(object, "par1", data);
                let place = world.transform_point3(vertex.unwrap_or(Vec3::ZERO));
                let is_doubtful = vertex.is_none() || is_deformed(parent);
                Placed::doubted(Mat4::from_translation(place), is_doubtful, "parent:vertex")
            }
            ON_TRIANGLE => {
                let triangle = self.triangle(object, data);
                let is_doubtful = triangle.is_none() || is_deformed(parent);
                Placed::doubted(
                    world * triangle.unwrap_or(Mat4::IDENTITY),
                    is_doubtful,
                    "parent:vertex",
                )
            }
            kind => {
                let curve = data.filter(|data| kind == 0 && data.is("Curve"));
                let is_path = curve.is_some_and(|curve| is_path(parent, curve));
                Placed::doubted(world, is_path, "parent:path")
            }
        }
    }

    /// The pose of the bone with that name.
    pub(super) fn channel(&mut self, armature: Id<'a>, name: &str) -> Option<Instance<'a>> {
        let channels = self.bones.entry(armature.key()).or_insert_with(|| {
            let all = armature.data.list("pose.chanbase");
            all.filter_map(|channel| Some((channel.short_text("name")?, channel)))
                .collect()
        });
        channels.get(name).copied()
    }

    fn bone(&mut self, object: Id<'a>, armature: Id<'a>) -> Option<Mat4> {
        let name = object.data.short_text("parsubstr")?;
        let channel = self.channel(armature, &name)?;
        let bone = self.rest_bone(armature.follow(armature.data, "data")?, &name)?;
        if bone.has_bits("flag", BONE_RELATIVE_PARENTING) {
            return stored_matrix(channel, "chan_mat");
        }
        // A child hangs on the tail.
        let share = object.data.float("parent_bone_head_tail_factor");
        let along = bone.float("length")? * share.unwrap_or(1.0);
        Some(stored_matrix(channel, "pose_mat")? * Mat4::from_translation(Vec3::Y * along as f32))
    }

    fn rest_bone(&mut self, armature: Id<'a>, name: &str) -> Option<Instance<'a>> {
        let bones = self.bones.entry(armature.key()).or_insert_with(|| {
            let all = armature.data.scope.instances_of("Bone");
            all.filter_map(|(_, bone)| Some((bone.short_text("name")?, bone)))
                .collect()
        });
        bones.get(name).copied()
    }

    /// The vertex of a mesh whose index is in `field`.
    fn vertex(&mut self, object: Id<'a>, field: &str, mesh: Option<Id<'a>>) -> Option<Vec3> {
        let mesh = mesh?;
        let vertices =
            self.vertices
                .entry(mesh.key())
                .or_insert_with(|| match Mesh::new(mesh.data) {
                    Some(mesh) => mesh.positions().map(Vec3::from_array).collect(),
                    None => Vec::new(),
                });
        let index = usize::try_from(object.data.int(field)?).ok()?;
        vertices.get(index).copied()
    }

    fn triangle(&mut self, object: Id<'a>, mesh: Option<Id<'a>>) -> Option<Mat4> {
        let first = self.vertex(object, "par1", mesh)?;
        let second = self.vertex(object, "par2", mesh)?;
        let third = self.vertex(object, "par3", mesh)?;
        let rotation = face_rotation((second - first).cross(third - first), second - first);
        Some(Mat4::from_mat3_translation(
            rotation,
            (first + second + third) / 3.0,
        ))
    }
}

/// The rotation that takes Z to the normal of a face, and X along its first edge.
pub(in crate::scene) fn face_rotation(normal: Vec3, first_edge: Vec3) -> Mat3 {
    let z = normal.normalize_or(Vec3::Z);
    let along = first_edge.reject_from_normalized(z);
    let x = along.normalize_or(z.any_orthonormal_vector());
    Mat3::from_cols(x, z.cross(x), z)
}

/// Whether its vertices may be elsewhere than its mesh stores them.
fn is_deformed(object: Id<'_>) -> bool {
    let mesh = object.follow(object.data, "data");
    object.data.has_pointer("modifiers.first")
        || mesh.is_some_and(|mesh| mesh.data.has_pointer("key"))
}

fn is_path(object: Id<'_>, curve: Id<'_>) -> bool {
    // Texts and surfaces are kept in the same struct.
    const OB_CURVE: i64 = 2;
    object.data.int("type") == Some(OB_CURVE) && curve.data.has_bits("flag", CURVE_IS_PATH)
}
