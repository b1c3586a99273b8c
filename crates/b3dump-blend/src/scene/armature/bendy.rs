//! Bendy bones: reading what shapes them.
//!
//! A bendy bone is a curve from its head to its tail, whose ends are steered by two other bones,
//! its handles. The curve is laid out once at rest and once in the pose, and each point along it
//! moves from the one to the other.

use foldhash::HashMap;
use glam::{Affine3A, Vec3};

use super::bone::{Bone, CONNECTED, Motion, are_alike, inverse_of, number, scale_of};
use super::curve::{Curve, End, Steering};
use crate::data::Instance;

const MOST_SEGMENTS: i64 = 32;
/// In `Bone.flag`.
const HINGED: i64 = 1 << 9;
const OLD_ADDS_PARENTS_ROLL: i64 = 1 << 24;
/// In `Bone.bbone_flag`.
const ADDS_PARENTS_ROLL: i64 = 1;
const SCALES_EASING: i64 = 2;
/// In a handle's flags: which of the handle's scale is taken over.
const TAKES_SCALE: [i64; 3] = [1, 2, 4];
const TAKES_EASING: i64 = 8;
/// Kinds of handle.
const AUTOMATIC: i64 = 0;
const ABSOLUTE: i64 = 1;
const RELATIVE: i64 = 2;
const TANGENT: i64 = 3;
/// In `bPoseChannel.bboneflag`, where 2.78 and 2.79 chose the handles.
const OLD_CUSTOM_HANDLES: i64 = 2;
/// Of `Bone.inherit_scale_mode`.
const INHERITS_AVERAGE_SCALE: i64 = 2;
const INHERITS_NO_SCALE: [i64; 2] = [3, 4];

/// What the file holds of a bone.
#[derive(Clone, Copy)]
pub(super) struct Stored<'a> {
    pub(super) bone: Instance<'a>,
    pub(super) channel: Option<Instance<'a>>,
}

/// The names of the fields for one end of a bone.
struct Fields {
    is_head: bool,
    handle: &'static str,
    handle_kind: &'static str,
    handle_flags: &'static str,
    old_relative_bit: i64,
    ease: &'static str,
    roll: &'static str,
    offset: [&'static str; 2],
    scale: &'static str,
    old_scale: [&'static str; 2],
}

const HEAD: Fields = Fields {
    is_head: true,
    handle: "bbone_prev.name",
    handle_kind: "bbone_prev_type",
    handle_flags: "bbone_prev_flag",
    old_relative_bit: 4,
    ease: "ease1",
    roll: "roll1",
    offset: ["curveInX", "curveInY"],
    scale: "scale_in",
    old_scale: ["scaleIn", "scale_in_y"],
};

const TAIL: Fields = Fields {
    is_head: false,
    handle: "bbone_next.name",
    handle_kind: "bbone_next_type",
    handle_flags: "bbone_next_flag",
    old_relative_bit: 8,
    ease: "ease2",
    roll: "roll2",
    offset: ["curveOutX", "curveOutY"],
    scale: "scale_out",
    old_scale: ["scaleOut", "scale_out_y"],
};

/// Fills in [`Bone::bend`] for each bone that its pose bends.
pub(super) fn bend(bones: &mut [Bone], stored: &[Stored<'_>], by_name: &HashMap<String, usize>) {
    let mut connected_children = HashMap::default();
    for (index, (bone, stored)) in bones.iter().zip(stored).enumerate() {
        if let Some(parent) = bone.parent
            && stored.bone.has_bits("flag", CONNECTED)
        {
            connected_children.insert(parent, index);
        }
    }

    for (index, own) in stored.iter().enumerate() {
        let layout = |is_posed| Layout {
            bones,
            stored,
            by_name,
            connected_child: connected_children.get(&index).copied(),
            is_posed,
        };
        let Some(rest) = layout(false).frames(index) else {
            continue;
        };
        let posed = layout(true).frames(index).unwrap_or_default();
        let Some(bone) = bones.get_mut(index) else {
            continue;
        };
        let pairs = || rest.iter().zip(&posed);
        if pairs().all(|(rest, posed)| are_alike(*rest, *posed)) {
            continue;
        }
        let motions = pairs().map(|(&from, &to)| Motion::between(bone.rest * from, bone.pose * to));
        bone.bend = motions.collect();
        // The two mappings agree on a bone that is straight at rest.
        let is_straight = |frame: &Affine3A| frame.y_axis.abs_diff_eq(Vec3::Y.into(), 1e-3);
        bone.has_curved_mapping =
            own.bone.is_on("bbone_mapping_mode") && !rest.iter().all(is_straight);
    }
}

/// Lays out the curve of one bone, at rest or in the pose.
struct Layout<'a> {
    bones: &'a [Bone],
    stored: &'a [Stored<'a>],
    by_name: &'a HashMap<String, usize>,
    connected_child: Option<usize>,
    is_posed: bool,
}

impl Layout<'_> {
    /// Frames along the bone, in its own space. None unless it is bendy and deforms.
    fn frames(&self, index: usize) -> Option<Vec<Affine3A>> {
        let bone = self.bones.get(index).filter(|bone| bone.deforms)?;
        let stored = *self.stored.get(index)?;
        let segments = stored.bone.int("segments").filter(|count| *count > 1)?;
        let curve = Curve {
            matrix: self.matrix(bone),
            length: bone.length,
            head: self.end(bone, stored, &HEAD),
            tail: self.end(bone, stored, &TAIL),
        };
        let frames = curve.frames(segments.min(MOST_SEGMENTS) as usize);
        frames.iter().all(Affine3A::is_finite).then_some(frames)
    }

    fn matrix(&self, bone: &Bone) -> Affine3A {
        if self.is_posed { bone.pose } else { bone.rest }
    }

    /// A setting of the bone, with what the pose adds.
    fn setting(&self, stored: Stored<'_>, field: &str) -> f32 {
        let channel = stored.channel.filter(|_| self.is_posed);
        number(stored.bone, field, 0.0) + channel.map_or(0.0, |it| number(it, field, 0.0))
    }

    fn end(&self, bone: &Bone, stored: Stored<'_>, fields: &Fields) -> End {
        let [x, z] = fields.offset.map(|field| self.setting(stored, field));
        let mut end = End {
            steering: None,
            ease: self.setting(stored, fields.ease),
            roll: self.setting(stored, fields.roll),
            offset: Vec3::new(x, 0.0, z),
            scale: stored_scale(stored.bone, fields),
        };
        if let Some(channel) = stored.channel.filter(|_| self.is_posed) {
            end.scale *= stored_scale(channel, fields);
        }
        if stored.bone.has_bits("bbone_flag", SCALES_EASING) {
            end.scale_easing(end.scale.y);
        }
        self.follow_handle(&mut end, bone, stored, fields);
        end
    }

    fn follow_handle(&self, end: &mut End, bone: &Bone, stored: Stored<'_>, fields: &Fields) {
        let Some((kind, index)) = self.handle(bone, stored, fields) else {
            return;
        };
        let Some((handle, its_own)) = self.bones.get(index).zip(self.stored.get(index)) else {
            return;
        };
        let [head, tail] = self.head_and_tail(bone);
        let [handle_head, handle_tail] = self.head_and_tail(handle);
        let is_placed = kind != RELATIVE && kind != TANGENT;
        let is_in_chain = is_placed && its_own.bone.int("segments").unwrap_or(0) > 1;
        // In a chain of bendy bones, both sides of a joint point the same way.
        let direction = match (kind, fields.is_head, is_in_chain) {
            (RELATIVE, ..) => handle_head - Vec3::from(handle.rest.translation),
            (TANGENT, ..) => handle_tail - handle_head,
            (_, true, true) => tail - handle_head,
            (_, true, false) => head - handle_head,
            (_, false, true) => handle_tail - head,
            (_, false, false) => handle_tail - tail,
        };
        let leaves_head_alone = fields.is_head && is_in_chain;
        end.steering = Some(Steering {
            direction,
            twist: (!leaves_head_alone).then(|| self.matrix(handle)),
        });

        let adds_roll = match stored.bone.int("bbone_flag") {
            Some(flags) => flags & ADDS_PARENTS_ROLL != 0,
            None => stored.bone.has_bits("flag", OLD_ADDS_PARENTS_ROLL),
        };
        if fields.is_head && adds_roll {
            end.roll += self.setting(*its_own, TAIL.roll);
        }
        if self.is_posed && !leaves_head_alone {
            let scale = self.own_scale(handle, its_own.bone);
            let takes = |bit| stored.bone.has_bits(fields.handle_flags, bit);
            end.scale *= Vec3::select(TAKES_SCALE.map(takes).into(), scale, Vec3::ONE);
            if takes(TAKES_EASING) {
                end.scale_easing(scale.y);
            }
        }
    }

    /// The kind of handle at one end, and which bone it is.
    fn handle(&self, bone: &Bone, stored: Stored<'_>, fields: &Fields) -> Option<(i64, usize)> {
        let mut kind = stored.bone.int(fields.handle_kind).unwrap_or(AUTOMATIC);
        let mut holder = stored.bone;
        if let Some(channel) = stored.channel
            && channel.has_bits("bboneflag", OLD_CUSTOM_HANDLES)
        {
            let is_relative = channel.has_bits("bboneflag", fields.old_relative_bit);
            kind = if is_relative { RELATIVE } else { ABSOLUTE };
            holder = channel;
        }
        let index = if kind != AUTOMATIC {
            *self.by_name.get(&*holder.short_text(fields.handle)?)?
        } else if fields.is_head {
            let is_connected = stored.bone.has_bits("flag", CONNECTED);
            bone.parent.filter(|_| is_connected)?
        } else {
            self.connected_child?
        };
        Some((kind, index))
    }

    fn head_and_tail(&self, bone: &Bone) -> [Vec3; 2] {
        let ends = [Vec3::ZERO, Vec3::Y * bone.length];
        ends.map(|end| self.matrix(bone).transform_point3(end))
    }

    /// The scale of a posed bone, without what it inherits.
    fn own_scale(&self, bone: &Bone, stored: Instance<'_>) -> Vec3 {
        let whole = scale_of(bone.pose);
        let mode = stored.int("inherit_scale_mode").unwrap_or(0);
        let parent = bone.parent.and_then(|parent| self.bones.get(parent));
        let Some(parent) = parent.filter(|_| !INHERITS_NO_SCALE.contains(&mode)) else {
            return whole;
        };
        if mode == INHERITS_AVERAGE_SCALE {
            return whole / parent.pose.matrix3.determinant().abs().cbrt();
        }
        if stored.has_bits("flag", HINGED) {
            return whole / scale_of(parent.pose);
        }
        match inverse_of(parent.motion.matrix * bone.rest) {
            Some(inherited) => scale_of(inherited * bone.pose),
            None => whole,
        }
    }
}

/// Before 3.0 there was no scale along the bone, and before 2.80 one number for both other axes.
fn stored_scale(holder: Instance<'_>, fields: &Fields) -> Vec3 {
    let mut numbers = holder.floats(fields.scale).map(|number| number as f32);
    if let [Some(x), Some(y), Some(z)] = [numbers.next(), numbers.next(), numbers.next()] {
        return Vec3::new(x, y, z);
    }
    let [x_field, z_field] = fields.old_scale;
    let x = number(holder, x_field, 1.0);
    Vec3::new(x, 1.0, number(holder, z_field, x))
}
