//! Which way is up, and which side a subject is seen from.

use b3dump_core::{Scene, Viewpoint};
use glam::{Mat3A, Vec3A};

use super::options::{Up, View};
use super::subject::Subject;

/// In degrees, as are all angles here.
const YAW: f32 = 35.0;
const PITCH: f32 = 22.0;
/// For a subject whose height is less than [`LOW`] of its length.
const STEEP_PITCH: f32 = 38.0;
const LOW: f32 = 0.12;
const MAP_YAW: f32 = 20.0;
const MAP_PITCH: f32 = 58.0;
const QUARTER_TURN: f32 = 90.0;
const HALF_TURN: f32 = 180.0;
/// A subject is flat if it is no thicker than this share of its length.
const FLAT: f32 = 0.01;
/// Another side is chosen over the usual one if it shows this many times as much.
const MUCH_MORE: f64 = 2.5;

/// Where the camera is, seen from the subject.
#[derive(Clone, Copy)]
pub(super) struct Direction {
    /// From the front round to the right.
    yaw: f32,
    /// Up from the horizon.
    pitch: f32,
    pub(super) has_perspective: bool,
}

impl Direction {
    fn straight(yaw: f32, pitch: f32) -> Self {
        Self {
            yaw,
            pitch,
            has_perspective: false,
        }
    }

    fn in_perspective(yaw: f32, pitch: f32) -> Self {
        Self {
            yaw,
            pitch,
            has_perspective: true,
        }
    }

    /// Turns upright axes so that x is to the viewer's right, y up and z towards the viewer.
    pub(super) fn rotation(self) -> Mat3A {
        let pitch = Mat3A::from_rotation_x(self.pitch.to_radians());
        pitch * Mat3A::from_rotation_y(-self.yaw.to_radians())
    }

    fn towards_camera(self) -> Vec3A {
        self.rotation().row(2)
    }
}

/// Turns a scene so that y is up and its front is towards +z.
pub(super) fn upright(scene: &Scene, up: Option<Up>) -> Mat3A {
    let top = match up {
        Some(up) => Vec3A::from(scene.stored_axes.turn(stored_axis(up))),
        None => Vec3A::Y,
    };
    // The front stays where it is, unless it is now the top or the bottom.
    let mut front = if top.z == 0.0 {
        Vec3A::Z
    } else {
        Vec3A::Y * -top.z
    };
    if scene.viewpoint == Viewpoint::Opposite {
        front = -front;
    }
    Mat3A::from_cols(top.cross(front), top, front).transpose()
}

fn stored_axis(up: Up) -> [f32; 3] {
    match up {
        Up::X => [1.0, 0.0, 0.0],
        Up::Y => [0.0, 1.0, 0.0],
        Up::Z => [0.0, 0.0, 1.0],
        Up::NegativeX => [-1.0, 0.0, 0.0],
        Up::NegativeY => [0.0, -1.0, 0.0],
        Up::NegativeZ => [0.0, 0.0, -1.0],
    }
}

pub(super) fn choose(subject: &Subject, view: View, is_map: bool) -> Direction {
    match view {
        View::Front => Direction::straight(0.0, 0.0),
        View::Back => Direction::straight(HALF_TURN, 0.0),
        View::Left => Direction::straight(-QUARTER_TURN, 0.0),
        View::Right => Direction::straight(QUARTER_TURN, 0.0),
        View::Top => Direction::straight(0.0, QUARTER_TURN),
        View::Bottom => Direction::straight(0.0, -QUARTER_TURN),
        View::ThreeQuarter => match facing_if_flat(subject) {
            Some(direction) => direction,
            None if is_map => Direction::in_perspective(MAP_YAW, MAP_PITCH),
            None => three_quarter(subject),
        },
    }
}

/// The usual corner, unless the faces are turned away from it, as those of a one-sided wall can be.
fn three_quarter(subject: &Subject) -> Direction {
    let is_low = subject.extent.size().y < LOW * subject.extent.longest_side();
    let pitch = if is_low { STEEP_PITCH } else { PITCH };
    let mut best = Direction::in_perspective(YAW, pitch);
    let mut area_to_beat = MUCH_MORE * area_seen(subject, best.towards_camera());
    for pitch in [pitch, -pitch] {
        for yaw in [YAW, -YAW, HALF_TURN - YAW, HALF_TURN + YAW] {
            let other = Direction::in_perspective(yaw, pitch);
            let area = area_seen(subject, other.towards_camera());
            if area > area_to_beat {
                best = other;
                area_to_beat = MUCH_MORE * area;
            }
        }
    }
    best
}

fn area_seen(subject: &Subject, towards_camera: Vec3A) -> f64 {
    let mut area = 0.0;
    for sample in &subject.samples {
        let facing = sample.normal.dot(towards_camera);
        if facing > 0.0 || sample.is_two_sided {
            area += sample.area * f64::from(facing.abs());
        }
    }
    area
}

/// Straight at the front of a subject that lies in one plane.
fn facing_if_flat(subject: &Subject) -> Option<Direction> {
    let samples = subject.samples.iter();
    let largest = samples.max_by(|a, b| a.area.total_cmp(&b.area))?;
    let [origin, ..] = largest.corners;
    let thickness = FLAT * subject.extent.longest_side();

    // Where both sides have faces, take the one that is nearer to the usual view.
    let usual = Direction::in_perspective(YAW, PITCH).towards_camera();
    let mut normal = largest.normal * largest.normal.dot(usual).signum();
    let mut front_area = 0.0;
    let mut back_area = 0.0;
    for sample in &subject.samples {
        for corner in sample.corners {
            if (corner - origin).dot(normal).abs() > thickness {
                return None;
            }
        }
        if sample.normal.dot(normal) > 0.0 {
            front_area += sample.area;
        } else {
            back_area += sample.area;
        }
    }
    if back_area > MUCH_MORE * front_area {
        normal = -normal;
    }

    let level_length = normal.x.hypot(normal.z);
    let yaw = if level_length < FLAT {
        0.0
    } else {
        normal.x.atan2(normal.z)
    };
    let pitch = normal.y.atan2(level_length);
    Some(Direction::straight(yaw.to_degrees(), pitch.to_degrees()))
}
