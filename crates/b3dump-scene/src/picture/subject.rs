//! What a picture should frame: the scene without a huge ground and without far strays.

use b3dump_core::scene::Shown;
use b3dump_core::{Arrange, memory};
use glam::{Mat3A, Vec3A};

use super::extent::Extent;
use super::instances::{Instances, corners, is_two_sided};

/// About this many triangles stand for a scene that has more.
const SAMPLES: usize = 2048;
/// Coordinates past this would overflow on the way, and are not framed.
const WORLD: Extent = Extent {
    low: Vec3A::splat(-1e18),
    high: Vec3A::splat(1e18),
};

/// A part is level if its height is less than this share of its narrower side.
const LEVEL: f32 = 0.05;
/// A ground is at least this many times as wide as what stands on it.
const GROUND_WIDTH: f32 = 1.6;
/// So many triangles are a subject, however many the ground has.
const DETAILED: usize = 100;

/// The share of the triangles that is framed, however they are spread.
const CORE: f32 = 0.75;
/// What lies this many of the subject's sizes away from it is a stray, if it is small.
const NEAR_GAP: f32 = 0.75;
/// Small is this share of all the area.
const SMALL: f64 = 0.1;
/// What lies this far away is a stray whatever its area.
const FAR_GAP: f32 = 5.0;

/// One triangle that stands for several, in upright axes.
pub(super) struct Sample {
    pub(super) corners: [Vec3A; 3],
    pub(super) normal: Vec3A,
    pub(super) is_two_sided: bool,
    /// Of all that it stands for.
    pub(super) area: f64,
    triangles: f32,
    extent: Extent,
    part: usize,
}

/// One instance of a primitive, in upright axes.
struct Part {
    extent: Extent,
    triangles: usize,
    is_ground: bool,
}

pub(super) struct Subject {
    /// Turns the scene so that y is up and its front is towards +z.
    pub(super) upright: Mat3A,
    pub(super) samples: Vec<Sample>,
    /// Around the subject, in upright axes.
    pub(super) extent: Extent,
    /// A point outside of this is a stray. It is in the scene's axes.
    pub(super) region: Extent,
    parts: Vec<Part>,
}

impl Subject {
    /// Gives nothing if no triangle has an area.
    pub(super) fn find(instances: &Instances<'_>, upright: Mat3A, is_map: bool) -> Option<Self> {
        let mut subject = Self {
            upright,
            samples: Vec::new(),
            extent: Extent::EMPTY,
            region: WORLD,
            parts: Vec::new(),
        };
        let stride = instances.triangle_count.div_ceil(SAMPLES).max(1);
        let mut to_skip = 0;
        instances.for_each(|shown| subject.survey(shown, stride, &mut to_skip));

        // The floor of a map is its subject.
        if !is_map {
            mark_ground(&mut subject.parts);
        }
        let mut samples = std::mem::take(&mut subject.samples);
        if samples.iter().all(|sample| subject.is_ground(sample.part)) {
            for part in &mut subject.parts {
                part.is_ground = false;
            }
        }
        samples.retain(|sample| !subject.is_ground(sample.part));

        let has_strays = drop_strays(&mut samples)?;
        if has_strays {
            for sample in &samples {
                subject.extent.join(&sample.extent);
            }
            // The samples may have missed a tip of the subject.
            let margin = subject.extent.longest_side() * NEAR_GAP / 2.0;
            subject.region = subject.extent.grown(margin).turned(upright.transpose());
        } else {
            for part in subject.parts.iter().filter(|part| !part.is_ground) {
                subject.extent.join(&part.extent);
            }
        }
        subject.samples = samples;
        Some(subject)
    }

    /// `part` counts in the order of [`Instances::for_each`].
    pub(super) fn is_ground(&self, part: usize) -> bool {
        self.parts.get(part).is_some_and(|part| part.is_ground)
    }

    fn survey(&mut self, shown: &Shown<'_>, stride: usize, to_skip: &mut usize) {
        let mut extent = Extent::EMPTY;
        for triangle in shown.triangles() {
            let Some(corners) = corners(shown, triangle) else {
                continue;
            };
            if !WORLD.contains_all(corners) {
                continue;
            }
            extent.join(&Extent::of_triangle(corners));
            if *to_skip > 0 {
                *to_skip -= 1;
            } else if let Some(sample) = self.sample(shown, corners, stride) {
                self.samples.push(sample);
                *to_skip = stride - 1;
            }
        }
        if !extent.is_empty() {
            extent = extent.turned(self.upright);
        }
        memory::reserve(&mut self.parts, 1, "a picture");
        self.parts.push(Part {
            extent,
            triangles: shown.primitive.triangles.len(),
            is_ground: false,
        });
    }

    fn sample(&self, shown: &Shown<'_>, corners: [Vec3A; 3], stride: usize) -> Option<Sample> {
        let corners = corners.map(|corner| self.upright * corner);
        let [first, second, third] = corners.map(Vec3A::as_dvec3);
        let across = (second - first).cross(third - first);
        let triangles = stride.min(shown.primitive.triangles.len());
        Some(Sample {
            corners,
            normal: across.try_normalize()?.as_vec3a(),
            is_two_sided: is_two_sided(shown),
            area: across.length() / 2.0 * triangles as f64,
            triangles: triangles as f32,
            extent: Extent::of_triangle(corners),
            part: self.parts.len(),
        })
    }
}

impl Part {
    fn narrower_side(&self) -> f32 {
        let size = self.extent.size();
        size.x.min(size.z)
    }

    fn is_level(&self) -> bool {
        self.extent.size().y < LEVEL * self.narrower_side()
    }
}

/// A ground is level, lies under the middle of all that is not level, and is far wider than that.
fn mark_ground(parts: &mut [Part]) {
    let mut standing = Extent::EMPTY;
    let mut standing_triangles = 0;
    for part in parts.iter().filter(|part| !part.is_level()) {
        standing.join(&part.extent);
        standing_triangles += part.triangles;
    }
    if standing.is_empty() {
        return;
    }
    for part in parts {
        part.is_ground = part.is_level()
            && part.narrower_side() > GROUND_WIDTH * standing.longest_side()
            && part.extent.middle().y < standing.middle().y
            && standing_triangles >= part.triangles.min(DETAILED);
    }
}

/// Tells whether there were any strays, or gives nothing if there are no samples.
///
/// A box grows from the median of the triangles, nearest first. Once it holds most of them, it
/// stops at the first gap that is wide for its size.
fn drop_strays(samples: &mut Vec<Sample>) -> Option<bool> {
    let median = Vec3A::new(
        median(samples, |point| point.x)?,
        median(samples, |point| point.y)?,
        median(samples, |point| point.z)?,
    );
    let centre = Extent::between(median, median);
    // The bits of a number that is not negative sort as the number does.
    samples.arrange_by_key(|sample| centre.gap_to(&sample.extent).max(0.0).abs().to_bits());

    let all_triangles: f32 = samples.iter().map(|sample| sample.triangles).sum();
    let all_area: f64 = samples.iter().map(|sample| sample.area).sum();
    let mut grown = Extent::EMPTY;
    let mut triangles = 0.0;
    let mut area_left = all_area;
    for (index, sample) in samples.iter().enumerate() {
        if triangles >= CORE * all_triangles {
            let is_small = area_left < SMALL * all_area;
            let widest_gap = if is_small { NEAR_GAP } else { FAR_GAP };
            if grown.gap_to(&sample.extent) > widest_gap * grown.longest_side() {
                samples.truncate(index);
                return Some(true);
            }
        }
        grown.join(&sample.extent);
        triangles += sample.triangles;
        area_left -= sample.area;
    }
    Some(false)
}

fn median(samples: &[Sample], axis: fn(Vec3A) -> f32) -> Option<f32> {
    let middles = samples.iter().map(|sample| axis(sample.extent.middle()));
    let mut values: Vec<f32> = middles.collect();
    let middle = values.len().checked_sub(1)? / 2;
    let (_, median, _) = values.select_nth_unstable_by(middle, f32::total_cmp);
    Some(*median)
}
