//! Animations.

use b3dump_core::scene::{Channel, Clip, Interpolation, Keys};
use foldhash::HashSet;

use super::buffer::{Buffer, Element, Piece};
use super::json::{self, append};
use crate::numbers::{finite_or_zero, unit_quaternion};

/// The keys of a channel that glTF allows.
struct Track {
    path: &'static str,
    element: Element,
    times: Vec<f32>,
    values: Vec<f32>,
}

/// Gives nothing for a clip that moves none of the scene's `node_count` nodes.
pub(super) fn animation<'scene>(
    clip: &'scene Clip,
    node_count: usize,
    buffer: &mut Buffer<'scene>,
) -> Option<json::Animation<'scene>> {
    let mut channels = Vec::new();
    let mut samplers = Vec::new();
    let mut moved = HashSet::default();
    for channel in &clip.channels {
        let Some(track) = Track::of(channel) else {
            continue;
        };
        let target = json::Target {
            node: channel.node,
            path: track.path,
        };
        if channel.node >= node_count || !moved.insert(target) {
            continue;
        }
        let times = Piece::Floats(track.times.into());
        let sampler = json::AnimationSampler {
            input: buffer.add_with_bounds::<1>(times, Element::SCALAR),
            output: buffer.add(Piece::Floats(track.values.into()), track.element),
            interpolation: match channel.interpolation {
                Interpolation::Step => "STEP",
                _ => "LINEAR",
            },
        };
        let sampler = append(&mut samplers, sampler);
        channels.push(json::Channel { sampler, target });
    }
    (!channels.is_empty()).then_some(json::Animation {
        name: &clip.name,
        channels,
        samplers,
    })
}

impl Track {
    fn of(channel: &Channel) -> Option<Self> {
        let times = &channel.times;
        let finite = |vector: &[f32; 3]| vector.map(finite_or_zero);
        match &channel.keys {
            Keys::Translation(keys) => {
                Self::new("translation", Element::VEC3, times, keys.iter().map(finite))
            }
            Keys::Scale(keys) => Self::new("scale", Element::VEC3, times, keys.iter().map(finite)),
            Keys::Rotation(keys) => {
                let keys = keys.iter().copied().map(unit_quaternion);
                Self::new("rotation", Element::VEC4, times, keys)
            }
            _ => None,
        }
    }

    /// Keeps the keys whose times start from 0 and only go up.
    fn new<const WIDTH: usize>(
        path: &'static str,
        element: Element,
        times: &[f32],
        keys: impl Iterator<Item = [f32; WIDTH]>,
    ) -> Option<Self> {
        let mut track = Self {
            path,
            element,
            times: Vec::new(),
            values: Vec::new(),
        };
        for (&time, key) in times.iter().zip(keys) {
            let is_later = track.times.last().is_none_or(|last| time > *last);
            if is_later && time >= 0.0 && time.is_finite() {
                track.times.push(time);
                track.values.extend(key);
            }
        }
        (!track.times.is_empty()).then_some(track)
    }
}
