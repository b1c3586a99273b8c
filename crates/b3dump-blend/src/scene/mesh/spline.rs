//! Blending absolute shape keys along their time line.

use glam::Vec4;

// The values of `KeyBlock.type`. Any other is linear.
const KEY_CARDINAL: i64 = 1;
const KEY_BSPLINE: i64 = 2;
const KEY_CATMULL_ROM: i64 = 3;

/// The factor on the tangents of each kind of cardinal spline.
const CARDINAL_TENSION: f32 = 0.71;
const CATMULL_ROM_TENSION: f32 = 0.5;

/// A key's place on the time line.
#[derive(Clone, Copy)]
pub(super) struct Station {
    pub(super) time: f32,
    pub(super) curve: i64,
}

/// The stations that make up the shape at `time`, by index, with shares that add up to 1.
pub(super) fn blend(stations: &[Station], time: f32) -> Vec<(usize, f32)> {
    let last = stations.len().saturating_sub(1);
    let is_ahead = |station: &Station| station.time >= time;
    let ahead = stations.iter().skip(1).position(is_ahead);
    let before = ahead.unwrap_or(last.saturating_sub(1));
    let Some(&[from, to]) = stations.get(before..before + 2) else {
        return Vec::new();
    };
    let progress = if to.time > from.time {
        ((time - from.time) / (to.time - from.time)).clamp(0.0, 1.0)
    } else {
        0.0
    };
    // Where the two ends disagree on the kind of curve, one kind fades into the other.
    let shares = shares(from.curve, progress).lerp(shares(to.curve, progress), progress);
    let indices = [
        before.saturating_sub(1),
        before,
        before + 1,
        last.min(before + 2),
    ];
    indices.into_iter().zip(shares.to_array()).collect()
}

/// The share of four control points, `t` of the way from the second to the third.
fn shares(curve: i64, t: f32) -> Vec4 {
    match curve {
        KEY_CARDINAL => cardinal(t, CARDINAL_TENSION),
        KEY_CATMULL_ROM => cardinal(t, CATMULL_ROM_TENSION),
        KEY_BSPLINE => {
            let outer = |t: f32| t.powi(3) / 6.0;
            let inner = |t: f32| t.powi(3) / 2.0 - t * t + 2.0 / 3.0;
            Vec4::new(outer(1.0 - t), inner(t), inner(1.0 - t), outer(t))
        }
        _ => Vec4::new(0.0, 1.0 - t, t, 0.0),
    }
}

/// A Hermite curve, whose tangent at each end is along the line between that end's neighbours.
fn cardinal(t: f32, tension: f32) -> Vec4 {
    let rest = 1.0 - t;
    let end = t * t * (3.0 - 2.0 * t);
    let start_tangent = tension * t * rest * rest;
    let end_tangent = -tension * t * t * rest;
    Vec4::new(
        -start_tangent,
        1.0 - end - end_tangent,
        end + start_tangent,
        end_tangent,
    )
}
