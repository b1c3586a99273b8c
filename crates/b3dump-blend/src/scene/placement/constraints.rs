//! The commonest constraints, with their usual settings.

use glam::{BVec3, Mat3, Mat4, Quat, Vec3};

use super::local::stored_matrix;
use crate::data::Instance;

/// How any other is named to the user.
pub(super) const UNEVALUATED: &str = "constraint";

// Values of `bConstraint.type`.
const CHILD_OF: i64 = 1;
const TRACK_TO: i64 = 2;
const COPY_ROTATION: i64 = 8;
const COPY_LOCATION: i64 = 9;
const COPY_SCALE: i64 = 10;
/// It was only ever read by the game engine.
const RIGID_BODY_JOINT: i64 = 17;
const DAMPED_TRACK: i64 = 21;
const COPY_TRANSFORMS: i64 = 23;
/// It alone works without a target.
const PIVOT: i64 = 25;

/// `bConstraint.flag`: invalid, or turned off.
const INACTIVE: i64 = (1 << 2) | (1 << 9);

// Bits of the `flag` of each kind's settings.
const ALL_AXES: i64 = 0b111;
const INVERTED_AXES_SHIFT: i64 = 4;
const LOCATION_OFFSET: i64 = 1 << 7;
const SCALE_OFFSET_OR_UNIFORM: i64 = (1 << 3) | (1 << 5);
/// Each axis of location, rotation and scale.
const ALL_CHANNELS: i64 = 0b111_111_111;

/// Whether a constraint does anything.
pub(super) fn is_active(constraint: Instance<'_>) -> bool {
    let kind = constraint.int("type").unwrap_or(0);
    let is_off = constraint.has_bits("flag", INACTIVE) || constraint.float("enforce") == Some(0.0);
    let takes_target = constraint
        .follow("data")
        .is_some_and(|data| data.layout().field("tar").is_some());
    let lacks_target = takes_target && !constraint.has_pointer("data.tar") && kind != PIVOT;
    !(is_off || lacks_target || kind == 0 || kind == RIGID_BODY_JOINT)
}

/// What a constraint makes of the world matrix `own`, if we evaluate one of its kind and settings.
pub(super) fn apply(constraint: Instance<'_>, own: Mat4, target: Mat4) -> Option<Mat4> {
    let is_in_world = !constraint.is_on("ownspace") && !constraint.is_on("tarspace");
    let settings = constraint.follow("data")?;
    let is_plain = !settings.is_on("mix_mode") && constraint.float("enforce")? >= 1.0;
    if !is_in_world || !is_plain {
        return None;
    }
    let flag = settings.int("flag").unwrap_or(0);
    match constraint.int("type")? {
        CHILD_OF if flag == ALL_CHANNELS => Some(target * stored_matrix(settings, "invmat")? * own),
        COPY_TRANSFORMS if flag == 0 => Some(target),
        COPY_LOCATION => Some(copy_location(own, target, flag)),
        COPY_ROTATION if flag == ALL_AXES => with_rotation(own, rotation_of(target)?),
        COPY_SCALE
            if flag & SCALE_OFFSET_OR_UNIFORM == 0
                && settings.float("power").unwrap_or(1.0) == 1.0 =>
        {
            let factors = Vec3::select(axes(flag), scale_of(target) / scale_of(own), Vec3::ONE);
            factors.is_finite().then(|| own * Mat4::from_scale(factors))
        }
        TRACK_TO if !settings.is_on("flags") => track_to(settings, own, target),
        DAMPED_TRACK => {
            let from = own.transform_vector3(axis(settings.int("trackflag")?)?);
            let turn = Quat::from_rotation_arc(from.try_normalize()?, direction(own, target)?);
            let turned = Mat3::from_quat(turn) * Mat3::from_mat4(own);
            Some(Mat4::from_mat3_translation(turned, location_of(own)))
        }
        _ => None,
    }
}

fn copy_location(own: Mat4, target: Mat4, flag: i64) -> Mat4 {
    let theirs = location_of(target);
    let mut copied = Vec3::select(axes(flag >> INVERTED_AXES_SHIFT), -theirs, theirs);
    if flag & LOCATION_OFFSET != 0 {
        copied += location_of(own);
    }
    let location = Vec3::select(axes(flag), copied, location_of(own));
    Mat4::from_mat3_translation(Mat3::from_mat4(own), location)
}

/// Points one axis at the target, and another as far up as it can.
fn track_to(settings: Instance<'_>, own: Mat4, target: Mat4) -> Option<Mat4> {
    let frame = |forward: Vec3, up: Vec3| {
        let up = up.reject_from_normalized(forward).try_normalize()?;
        Some(Mat3::from_cols(forward, up, forward.cross(up)))
    };
    let from = frame(
        axis(settings.int("reserved1")?)?,
        axis(settings.int("reserved2")?)?,
    )?;
    let to = frame(direction(own, target)?, Vec3::Z)?;
    with_rotation(own, to * from.transpose())
}

fn axis(number: i64) -> Option<Vec3> {
    let all = [
        Vec3::X,
        Vec3::Y,
        Vec3::Z,
        Vec3::NEG_X,
        Vec3::NEG_Y,
        Vec3::NEG_Z,
    ];
    all.get(usize::try_from(number).ok()?).copied()
}

/// Which of the three lowest bits are set.
fn axes(flag: i64) -> BVec3 {
    BVec3::new(flag & 0b001 != 0, flag & 0b010 != 0, flag & 0b100 != 0)
}

fn direction(from: Mat4, to: Mat4) -> Option<Vec3> {
    (location_of(to) - location_of(from)).try_normalize()
}

fn location_of(matrix: Mat4) -> Vec3 {
    matrix.w_axis.truncate()
}

fn scale_of(matrix: Mat4) -> Vec3 {
    Vec3::new(
        matrix.x_axis.length(),
        matrix.y_axis.length(),
        matrix.z_axis.length(),
    )
}

/// Nothing if the matrix shears or mirrors, as it then has no one rotation.
fn rotation_of(matrix: Mat4) -> Option<Mat3> {
    const TOLERANCE: f32 = 1e-4;
    let rotation = Mat3::from_mat4(matrix) * Mat3::from_diagonal(scale_of(matrix).recip());
    ((rotation.determinant() - 1.0).abs() < TOLERANCE).then_some(rotation)
}

fn with_rotation(own: Mat4, rotation: Mat3) -> Option<Mat4> {
    rotation_of(own)?;
    let scaled = rotation * Mat3::from_diagonal(scale_of(own));
    Some(Mat4::from_mat3_translation(scaled, location_of(own)))
}
