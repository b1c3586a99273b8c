//! The Mirror modifier.

use glam::{Mat4, Vec2, Vec3};

use super::bisect::{Plane, bisect};
use super::budget::{Budget, size_of};
use super::copies::{append, inverse_of, reversed, transform};
use super::lists::List;
use super::merge::{Place, merge};
use super::mixing::summed_by_group;
use super::{fields, groups, shading};
use crate::data::Instance;
use crate::scene::ids::Id;
use crate::scene::polygons::{Polygons, Weight};
use crate::scene::subdivision::TooMany;

const MIRROR_U: i64 = 1 << 1;
const MIRROR_V: i64 = 1 << 2;
/// The bits for Y and Z follow each of those for X.
pub(super) const AXIS_X: i64 = 1 << 3;
pub(super) const VERTEX_GROUPS: i64 = 1 << 6;
const NO_MERGE: i64 = 1 << 7;
pub(super) const BISECT_X: i64 = 1 << 8;
const BISECT_FLIP_X: i64 = 1 << 11;
const MIRROR_UDIM: i64 = 1 << 14;
const ALL_AXES: i64 = 0b111 * AXIS_X;

/// Up to this version there was one axis, in a field of its own.
const LAST_WITH_ONE_AXIS: u32 = 243;
/// What the bisect distance was before it could be set.
const FIXED_BISECT_DISTANCE: f32 = 0.001;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Mirror {
    pub(super) flags: i64,
    pub(super) merge_distance: f32,
    pub(super) bisect_distance: f32,
    /// Added to a coordinate that is flipped.
    pub(super) flip_offset: Vec2,
    pub(super) uv_offset: Vec2,
    pub(super) frame: Option<Frame>,
}

/// The space of the object that is mirrored about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Frame {
    from_mesh: Mat4,
    /// The squares of the mesh's scale, over the largest. Blender tilts the bisecting plane by them.
    stretch: Vec3,
}

impl Mirror {
    pub(super) fn read<'a>(
        object: Id<'a>,
        modifier: Instance<'a>,
        world_of: &mut dyn FnMut(Id<'a>) -> Mat4,
    ) -> Self {
        let mut flags = modifier.int("flag").unwrap_or(0);
        if object.version() <= LAST_WITH_ONE_AXIS
            && flags & ALL_AXES == 0
            && let Some(axis @ 0..=2) = modifier.int("axis")
        {
            flags |= AXIS_X << axis;
        }
        let bisect_distance = match modifier.float("bisect_threshold") {
            Some(_) => fields::number(modifier, "bisect_threshold"),
            None => FIXED_BISECT_DISTANCE,
        };
        let about = object.follow_object(modifier, "mirror_ob");
        Self {
            flags,
            merge_distance: fields::number(modifier, "tolerance"),
            bisect_distance,
            flip_offset: fields::pair(modifier, "uv_offset"),
            uv_offset: fields::pair(modifier, "uv_offset_copy"),
            frame: about.map(|about| Frame::new(world_of(object), world_of(about))),
        }
    }

    fn has(&self, flag: i64) -> bool {
        self.flags & flag != 0
    }

    pub(super) fn apply(&self, mut mesh: Polygons, budget: &Budget) -> Result<Polygons, TooMany> {
        for (axis, direction) in Vec3::AXES.into_iter().enumerate() {
            if !self.has(AXIS_X << axis) {
                continue;
            }
            // Encoded normals depend on which way the faces run.
            shading::decode_custom_normals(&mut mesh);
            if self.has(BISECT_X << axis) {
                let plane = self.plane(direction, self.has(BISECT_FLIP_X << axis));
                mesh = bisect(&mesh, plane, self.bisect_distance);
            }
            budget.allow(size_of(&mesh).saturating_mul(2))?;
            mesh = self.doubled(mesh, self.reflection(direction));
        }
        Ok(mesh)
    }

    fn reflection(&self, direction: Vec3) -> Mat4 {
        let flip = Mat4::from_scale(Vec3::ONE - 2.0 * direction);
        match self.frame {
            Some(frame) => inverse_of(frame.from_mesh) * flip * frame.from_mesh,
            None => flip,
        }
    }

    fn plane(&self, direction: Vec3, is_flipped: bool) -> Plane {
        let kept = if is_flipped { -direction } else { direction };
        let Some(frame) = self.frame else {
            return Plane {
                point: Vec3::ZERO,
                normal: kept,
            };
        };
        let to_mesh = inverse_of(frame.from_mesh);
        Plane {
            point: to_mesh.w_axis.truncate(),
            normal: to_mesh.transform_vector3(kept) * frame.stretch,
        }
    }

    fn doubled(&self, mut mesh: Polygons, reflection: Mat4) -> Polygons {
        let mut image = reversed(&mesh);
        transform(&mut image, reflection);
        for uv in &mut image.uvs {
            *uv = self.mirrored_uv(*uv);
        }
        let opposites = if self.has(VERTEX_GROUPS) {
            groups::opposites(&mesh)
        } else {
            Vec::new()
        };
        for weight in image.vertex_weights.iter_mut().flatten() {
            weight.group = opposites.at(weight.group).unwrap_or(weight.group);
        }

        let count = mesh.positions.len() as u32;
        let mut targets: Vec<u32> = (0..2 * count).collect();
        for vertex in 0..count {
            let gap = mesh
                .positions
                .at(vertex)
                .distance_squared(image.positions.at(vertex));
            if !self.has(NO_MERGE) && gap < self.merge_distance * self.merge_distance {
                targets.set(count + vertex, vertex);
                meet_image(&mut mesh, &image, vertex, &opposites);
            }
        }
        append(&mut mesh, &image);
        merge(mesh, &targets, Place::AtTarget)
    }

    fn mirrored_uv(&self, mut uv: Vec2) -> Vec2 {
        let flipped = if self.has(MIRROR_UDIM) {
            uv.ceil() - uv % 1.0
        } else {
            1.0 - uv
        };
        if self.has(MIRROR_U) {
            uv.x = flipped.x + self.flip_offset.x;
        }
        if self.has(MIRROR_V) {
            uv.y = flipped.y + self.flip_offset.y;
        }
        uv + self.uv_offset
    }
}

impl Frame {
    fn new(mesh_world: Mat4, frame_world: Mat4) -> Self {
        let axes = [mesh_world.x_axis, mesh_world.y_axis, mesh_world.z_axis];
        let squares = Vec3::from(axes.map(|axis| axis.truncate().length_squared()));
        Self {
            from_mesh: inverse_of(frame_world) * mesh_world,
            stretch: squares / squares.max_element().max(f32::MIN_POSITIVE),
        }
    }
}

/// Moves a vertex halfway to its image, and shares its weights between the two sides.
fn meet_image(mesh: &mut Polygons, image: &Polygons, vertex: u32, opposites: &[Option<u32>]) {
    let middle = mesh
        .positions
        .at(vertex)
        .midpoint(image.positions.at(vertex));
    mesh.positions.set(vertex, middle);
    for (key, other) in mesh.shape_keys.iter_mut().zip(&image.shape_keys) {
        let middle = key.offsets.at(vertex).midpoint(other.offsets.at(vertex));
        key.offsets.set(vertex, middle);
    }
    let mut shared = Vec::new();
    for mut own in mesh.vertex_weights.at(vertex) {
        if let Some(group) = opposites.at(own.group) {
            own.weight /= 2.0;
            shared.push(Weight { group, ..own });
        }
        shared.push(own);
    }
    mesh.vertex_weights.set(vertex, summed_by_group(shared));
}
