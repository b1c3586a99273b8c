//! The curve of a bendy bone: a cubic Bézier, cut into pieces by length.

use std::f32::consts::PI;

use glam::{Affine3A, Quat, Vec3};

use super::bone::scale_of;

/// Straight pieces that the length of a curve is measured with.
const MEASURED_PIECES: usize = 32;
/// A bone whose axes differ in scale by more than this is stretched.
const STRETCH: f32 = 1e-6;
/// Below this share of the curve's acceleration, its speed at an end gives no direction.
const SLOW: f32 = 0.1;
const SHORTEST_PIECE: f32 = 1e-4;

pub(super) struct Curve {
    /// The bone, in the armature's space.
    pub(super) matrix: Affine3A,
    pub(super) length: f32,
    pub(super) head: End,
    pub(super) tail: End,
}

/// What shapes one end.
pub(super) struct End {
    pub(super) steering: Option<Steering>,
    /// How far the curve keeps its direction.
    pub(super) ease: f32,
    pub(super) roll: f32,
    /// Moves the inner control point.
    pub(super) offset: Vec3,
    pub(super) scale: Vec3,
}

/// What a handle does to an end, in the armature's space.
pub(super) struct Steering {
    /// The way that the curve runs there, from head to tail.
    pub(super) direction: Vec3,
    /// A frame whose twist the end takes on.
    pub(super) twist: Option<Affine3A>,
}

impl End {
    pub(super) fn scale_easing(&mut self, factor: f32) {
        self.ease *= factor;
        self.offset *= factor;
    }

    /// The direction and the roll, in the space that `to_bone` leads into.
    fn aim(&self, to_bone: Affine3A, length: f32) -> (Vec3, f32) {
        let Some(steering) = &self.steering else {
            return (Vec3::Y, self.roll);
        };
        let direction = to_bone.transform_vector3(steering.direction);
        let direction = if direction.length() < 1e-5 * length {
            Vec3::Y
        } else {
            direction.normalize_or(Vec3::Y)
        };
        let Some(frame) = steering.twist else {
            return (direction, self.roll);
        };
        let left_over = Affine3A::from_quat(swing_to(direction).inverse()) * to_bone * frame;
        let (_, left_over, _) = left_over.to_scale_rotation_translation();
        let twist = 2.0 * (left_over.y / left_over.w).atan();
        (
            direction,
            self.roll + if twist.is_nan() { PI } else { twist },
        )
    }
}

impl Curve {
    /// A frame at each end of each segment, in the bone's own space.
    pub(super) fn frames(&self, segments: usize) -> Vec<Affine3A> {
        // A stretched bone is bent at its true proportions, so that the bend is not stretched.
        let mut stretch = scale_of(self.matrix);
        if stretch.max_element() - stretch.min_element() <= STRETCH {
            stretch = Vec3::ONE;
        }
        let stretched = Affine3A::from_scale(stretch);
        let to_bone = stretched * self.matrix.inverse();
        let (leaving, head_roll) = self.head.aim(to_bone, self.length);
        let (arriving, tail_roll) = self.tail.aim(to_bone, self.length);

        // Control points this far out make an arc of a circle, at an ease of 1.
        let tail = Vec3::Y * self.length * stretch.y;
        let half_angle_cosine = ((1.0 + leaving.dot(arriving)) / 2.0).max(0.0).sqrt();
        let reach = tail.y * 2.0 / (3.0 * (1.0 + half_angle_cosine));
        let bezier = Bezier([
            Vec3::ZERO,
            leaving * reach * self.head.ease + self.head.offset * stretch,
            tail - arriving * reach * self.tail.ease + self.tail.offset * stretch,
            tail,
        ]);

        let mut frames = Vec::with_capacity(segments + 1);
        for (index, at) in bezier.cuts(&self.piece_lengths(segments)).enumerate() {
            let share = index as f32 / segments as f32;
            let roll = head_roll + (tail_roll - head_roll) * share;
            let turn = swing_to(bezier.direction(at)) * Quat::from_rotation_y(roll);
            let frame = Affine3A::from_rotation_translation(turn, bezier.point(at));
            let girth = self.head.scale.lerp(self.tail.scale, share).with_y(1.0);
            frames.push(stretched.inverse() * frame * stretched * Affine3A::from_scale(girth));
        }
        frames
    }

    /// How long the segments are beside each other: they grow by a constant factor.
    fn piece_lengths(&self, segments: usize) -> Vec<f32> {
        let first = self.head.scale.y.max(SHORTEST_PIECE);
        let growth = self.tail.scale.y.max(SHORTEST_PIECE) / first;
        let shares = (0..segments).map(|index| index as f32 / (segments - 1) as f32);
        shares.map(|share| growth.powf(share)).collect()
    }
}

/// The shortest turn from the Y axis to a unit vector.
fn swing_to(direction: Vec3) -> Quat {
    // `Quat::from_rotation_arc` would round a slight bend to none.
    let turn = glam::Vec4::new(direction.z, 0.0, -direction.x, 1.0 + direction.y);
    let half_turn = Quat::from_rotation_z(PI);
    turn.try_normalize().map_or(half_turn, Quat::from_vec4)
}

struct Bezier([Vec3; 4]);

impl Bezier {
    fn point(&self, at: f32) -> Vec3 {
        let [a, b, c, d] = self.0;
        let middle = b.lerp(c, at);
        let early = a.lerp(b, at).lerp(middle, at);
        early.lerp(middle.lerp(c.lerp(d, at), at), at)
    }

    fn direction(&self, at: f32) -> Vec3 {
        let [a, b, c, d] = self.0;
        let middle = c - b;
        let mut speed = (b - a).lerp(middle, at).lerp(middle.lerp(d - c, at), at);
        if at == 0.0 || at == 1.0 {
            let change = middle - speed;
            let ratio = speed.length() / change.length();
            if ratio < SLOW {
                speed += change * (SLOW - ratio);
            }
        }
        speed.normalize_or(Vec3::Y)
    }

    /// The parameters, from 0 to 1, that cut the curve into pieces of these proportions.
    fn cuts(&self, pieces: &[f32]) -> impl Iterator<Item = f32> + use<> {
        let step = 1.0 / MEASURED_PIECES as f32;
        let point = |index: usize| self.point(index as f32 * step);
        let measured: [f32; MEASURED_PIECES] =
            std::array::from_fn(|index| point(index).distance(point(index + 1)));
        let unit = measured.iter().sum::<f32>() / pieces.iter().sum::<f32>();

        let mut cuts = Vec::with_capacity(pieces.len() + 1);
        let mut distance = 0.0;
        for piece in pieces {
            let mut left = distance;
            let mut at = 0.0;
            for length in measured.into_iter().filter(|length| *length > 0.0) {
                at += step * f32::clamp(left / length, 0.0, 1.0);
                left -= length;
            }
            cuts.push(at);
            distance += piece * unit;
        }
        cuts.push(1.0);
        cuts.into_iter()
    }
}
