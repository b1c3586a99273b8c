//! The keys of all nodes as one clip.

use b3dump_core::Arrange;
use b3dump_core::scene::{Channel, Clip, Keys};
use glam::{Quat, Vec3};

use super::axes;
use super::stored::NodeKeys;

/// The rate of a model that states none.
const DEFAULT_FRAMES_PER_SECOND: f32 = 60.0;
/// The frame at which a clip starts.
const FIRST_FRAME: f64 = 1.0;
const CLIP_NAME: &str = "Animation";

/// A key of one part of a transform.
#[derive(Clone, Copy)]
struct Timed<T> {
    seconds: f32,
    value: T,
}

/// The clip, if any node has a key.
pub(super) fn of(mut chunks: Vec<NodeKeys<'_>>, frames_per_second: Option<f32>) -> Option<Clip> {
    let rate = f64::from(frames_per_second.unwrap_or(DEFAULT_FRAMES_PER_SECOND));
    // A node may have several KEYS chunks, even on both sides of its children.
    chunks.arrange_by_key(|chunk| chunk.node);

    let mut channels = Vec::new();
    for of_node in chunks.chunk_by(|one, next| one.node == next.node) {
        add_channels(&mut channels, of_node, rate);
    }
    (!channels.is_empty()).then(|| Clip::new(CLIP_NAME, channels))
}

fn add_channels(channels: &mut Vec<Channel>, chunks: &[NodeKeys<'_>], rate: f64) {
    let Some(&NodeKeys { node, .. }) = chunks.first() else {
        return;
    };
    let mut positions = Vec::new();
    let mut rotations = Vec::new();
    let mut scales = Vec::new();
    for key in chunks.iter().flat_map(|chunk| chunk.keys.iter()) {
        let seconds = ((f64::from(key.frame.get()) - FIRST_FRAME) / rate) as f32;
        if !seconds.is_finite() {
            continue;
        }
        if let Some(value) = key.position.and_then(axes::vector) {
            positions.push(Timed { seconds, value });
        }
        if let Some(value) = key.rotation.and_then(axes::rotation) {
            rotations.push(Timed { seconds, value });
        }
        if let Some(value) = key.scale.and_then(axes::scale) {
            scales.push(Timed { seconds, value });
        }
    }

    let slerp = |from: Quat, to, share| from.slerp(to, share).normalize();
    let positions = in_order(positions, Vec3::lerp);
    let rotations = in_order(rotations, slerp);
    let scales = in_order(scales, Vec3::lerp);
    channels.extend(channel(node, &positions, Keys::Translation));
    channels.extend(channel(node, &rotations, Keys::Rotation));
    channels.extend(channel(node, &scales, Keys::Scale));
}

/// Sorts the keys, and leaves one for each time from 0 on. `mix` goes from one value to the next.
fn in_order<T: Copy>(mut keys: Vec<Timed<T>>, mix: fn(T, T, f32) -> T) -> Vec<Timed<T>> {
    // As in Blitz3D, the last key of a frame wins. The sort is stable, so that one comes first.
    keys.reverse();
    keys.arrange_by(|one, other| one.seconds.total_cmp(&other.seconds));
    keys.dedup_by_key(|key| key.seconds);

    // Keys before the first frame count only for the pose that they give at that frame.
    let early_count = keys.partition_point(|key| key.seconds < 0.0);
    let mut kept = keys.split_off(early_count);
    if let Some(early) = keys.last() {
        let value = match kept.first() {
            Some(next) if next.seconds == 0.0 => return kept,
            Some(next) => {
                let share = early.seconds / (early.seconds - next.seconds);
                mix(early.value, next.value, share)
            }
            None => early.value,
        };
        let seconds = 0.0;
        kept.insert(0, Timed { seconds, value });
    }
    kept
}

fn channel<T: Copy + Into<Value>, Value>(
    node: usize,
    keys: &[Timed<T>],
    kind: fn(Vec<Value>) -> Keys,
) -> Option<Channel> {
    if keys.is_empty() {
        return None;
    }
    let times = keys.iter().map(|key| key.seconds).collect();
    let values = keys.iter().map(|key| key.value.into()).collect();
    Some(Channel::new(node, times, kind(values)))
}
