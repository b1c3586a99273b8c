//! The UV Warp modifier.

use glam::{Affine2, Mat4, Vec2, Vec3};

use crate::data::Instance;
use crate::scene::ids::Id;
use crate::scene::modifiers::copies::inverse_of;
use crate::scene::modifiers::lists::List;
use crate::scene::modifiers::{fields, groups};
use crate::scene::polygons::Polygons;

const INVERT_GROUP: i64 = 1 << 0;
/// No more of an armature's bones are searched.
const MOST_BONES: usize = 1 << 12;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::scene::modifiers) struct Warp {
    motion: Affine2,
    pub(in crate::scene::modifiers) group: String,
    inverts_group: bool,
}

impl Warp {
    pub(in crate::scene::modifiers) fn read<'a>(
        object: Id<'a>,
        modifier: Instance<'a>,
        world_of: &mut dyn FnMut(Id<'a>) -> Mat4,
    ) -> Self {
        let mut place = |object_field: &str, bone_field: &str| {
            let other = object.follow_object(modifier, object_field)?;
            Some(world_of(other) * bone_matrix(other.data, &fields::name(modifier, bone_field)))
        };
        let mut by_objects = Affine2::IDENTITY;
        if let Some(from) = place("object_src", "bone_src")
            && let Some(to) = place("object_dst", "bone_dst")
        {
            let axis = |field: &str| Vec3::AXES.at(modifier.int(field).unwrap_or(0) as u32);
            by_objects = flattened(inverse_of(to) * from, axis("axis_u"), axis("axis_v"));
        }

        let scale = match modifier.float("scale") {
            Some(_) => fields::pair(modifier, "scale"),
            None => Vec2::ONE,
        };
        let centre = fields::pair(modifier, "center");
        let motion = Affine2::from_translation(centre)
            * by_objects
            * Affine2::from_scale(scale)
            * Affine2::from_angle(fields::number(modifier, "rotation"))
            * Affine2::from_translation(fields::pair(modifier, "offset") - centre);
        Self {
            motion,
            group: fields::name(modifier, "vgroup_name"),
            inverts_group: modifier.has_bits("flag", INVERT_GROUP),
        }
    }

    pub(in crate::scene::modifiers) fn apply(&self, mesh: &mut Polygons) {
        let weights = groups::weights_in(mesh, &self.group);
        for (uv, &vertex) in mesh.uvs.iter_mut().zip(&mesh.corner_vertices) {
            let share = match &weights {
                Some(weights) if self.inverts_group => 1.0 - weights.at(vertex),
                Some(weights) => weights.at(vertex),
                None => 1.0,
            };
            *uv = uv.lerp(self.motion.transform_point2(*uv), share);
        }
    }
}

/// Where a bone is posed in its armature. Nowhere else than the object, if there is no such bone.
fn bone_matrix(object: Instance<'_>, name: &str) -> Mat4 {
    let mut bones = object.list("pose.chanbase").take(MOST_BONES);
    let bone = bones.find(|&bone| fields::name(bone, "name") == name);
    bone.map_or(Mat4::IDENTITY, |bone| fields::matrix(bone, "pose_mat"))
}

/// What a motion in space does in the plane of two axes.
fn flattened(motion: Mat4, u: Vec3, v: Vec3) -> Affine2 {
    let flat = |vector: Vec3| Vec2::new(vector.dot(u), vector.dot(v));
    Affine2::from_cols(
        flat(motion.transform_vector3(u)),
        flat(motion.transform_vector3(v)),
        flat(motion.w_axis.truncate()),
    )
}
