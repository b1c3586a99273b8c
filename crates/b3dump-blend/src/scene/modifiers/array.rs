//! The Array modifier.

use std::ops::Range;

use glam::{Mat4, Vec2, Vec3};

use super::budget::{Budget, size_of};
use super::copies::{append, inverse_of, transform};
use super::lists::List;
use super::merge::{Place, merge};
use super::nearby::{Nearby, extent_of};
use super::{fields, groups};
use crate::data::Instance;
use crate::scene::ids::Id;
use crate::scene::polygons::Polygons;
use crate::scene::subdivision::TooMany;

const FIT_LENGTH: i64 = 1;
const FIT_CURVE: i64 = 2;
const CONSTANT_OFFSET: i64 = 1 << 0;
const RELATIVE_OFFSET: i64 = 1 << 1;
const OBJECT_OFFSET: i64 = 1 << 2;
const MERGE: i64 = 1 << 0;
const MERGE_FIRST_AND_LAST: i64 = 1 << 1;

/// Blender makes one copy if more would have more vertices than this.
const MOST_VERTICES: usize = 1 << 26;
/// A copy that overshoots the length by this still fits, and a step this short is none.
const SLACK: f32 = 1e-6;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Array {
    pub(super) count: usize,
    /// If the count is as many as fit.
    pub(super) length: Option<f32>,
    pub(super) constant_offset: Vec3,
    /// In sizes of the mesh.
    pub(super) relative_offset: Vec3,
    /// Where the offset object is, in the mesh's space.
    pub(super) object_offset: Option<Mat4>,
    pub(super) merge_distance: Option<f32>,
    pub(super) merges_first_and_last: bool,
    pub(super) uv_offset: Vec2,
}

/// The meshes that go before the first copy and after the last. They are empty if there is none.
#[derive(Default)]
pub(super) struct Ends {
    pub(super) start: Polygons,
    pub(super) end: Polygons,
}

/// Whether the count comes from a curve, which isn't evaluated.
pub(super) fn fits_curve(modifier: Instance<'_>) -> bool {
    modifier.int("fit_type") == Some(FIT_CURVE) && modifier.has_pointer("curve_ob")
}

impl Array {
    pub(super) fn read<'a>(
        object: Id<'a>,
        modifier: Instance<'a>,
        world_of: &mut dyn FnMut(Id<'a>) -> Mat4,
    ) -> Self {
        let offset = |kind: i64, field: &str| {
            if modifier.has_bits("offset_type", kind) {
                fields::vector(modifier, field)
            } else {
                Vec3::ZERO
            }
        };
        let mut object_offset = None;
        if modifier.has_bits("offset_type", OBJECT_OFFSET)
            && let Some(other) = object.follow_object(modifier, "offset_ob")
        {
            object_offset = Some(inverse_of(world_of(object)) * world_of(other));
        }
        let fits = matches!(modifier.int("fit_type"), Some(FIT_LENGTH | FIT_CURVE));
        let merges = modifier.has_bits("flags", MERGE);
        Self {
            count: usize::try_from(modifier.int("count").unwrap_or(1)).unwrap_or(1),
            length: fits.then(|| fields::number(modifier, "length")),
            constant_offset: offset(CONSTANT_OFFSET, "offset"),
            relative_offset: offset(RELATIVE_OFFSET, "scale"),
            object_offset,
            merge_distance: merges.then(|| fields::number(modifier, "merge_dist")),
            merges_first_and_last: modifier.has_bits("flags", MERGE_FIRST_AND_LAST),
            uv_offset: fields::pair(modifier, "uv_offset"),
        }
    }

    pub(super) fn apply(
        &self,
        mesh: &Polygons,
        ends: Ends,
        budget: &mut Budget,
    ) -> Result<Polygons, TooMany> {
        if mesh.positions.is_empty() {
            return Ok(ends.start);
        }
        let extent = extent_of(mesh.positions.iter().copied());
        let shift = Mat4::from_translation(self.constant_offset + self.relative_offset * extent);
        let step = shift * self.object_offset.unwrap_or(Mat4::IDENTITY);
        let count = self.count_for(mesh, step);
        // The caps get the mesh's shape keys too.
        let caps = size_of(&ends.start).saturating_add(size_of(&ends.end));
        let caps = caps.saturating_mul(1 + mesh.shape_keys.len());
        budget.allow(size_of(mesh).saturating_mul(count).saturating_add(caps))?;

        // What is the same for all copies isn't copied for each.
        let mut pattern = mesh.clone();
        pattern.group_names = Vec::new();
        pattern.face_image_addresses = Vec::new();
        for key in &mut pattern.shape_keys {
            key.name = String::new();
        }
        let mut row = mesh.clone();
        let mut place = Mat4::IDENTITY;
        for number in 1..count {
            place *= step;
            let mut copy = pattern.clone();
            transform(&mut copy, place);
            for uv in &mut copy.uvs {
                *uv += self.uv_offset * number as f32;
            }
            append(&mut row, &copy);
        }
        let start_cap = add_cap(&mut row, ends.start, inverse_of(step));
        let end_cap = add_cap(&mut row, ends.end, place * step);

        let Some(distance) = self.merge_distance else {
            return Ok(row);
        };
        let size = mesh.positions.len() as u32;
        let copy = |number: usize| number as u32 * size..(number as u32 + 1) * size;
        let mut seams = Seams {
            positions: &row.positions,
            distance,
            targets: (0..row.positions.len() as u32).collect(),
        };
        // Unless copies grow or shrink, each meets the one before as the second meets the first.
        let keeps_size = Vec3::AXES
            .iter()
            .all(|&axis| step.transform_vector3(axis).length() == 1.0);
        for number in 1..count {
            if keeps_size && number > 1 {
                seams.repeat(copy(number));
            } else {
                seams.sew(copy(number), copy(number - 1), budget)?;
            }
        }
        if self.merges_first_and_last && count > 1 {
            seams.sew(copy(0), copy(count - 1), budget)?;
        }
        seams.sew(start_cap, copy(0), budget)?;
        seams.sew(end_cap, copy(count - 1), budget)?;
        let targets = seams.finish();
        Ok(merge(row, &targets, Place::AtTarget))
    }

    fn count_for(&self, mesh: &Polygons, step: Mat4) -> usize {
        let stride = step.w_axis.truncate().length();
        let count = match self.length {
            Some(length) if stride > SLACK => ((length + SLACK) / stride + 1.0) as usize,
            Some(_) => 1,
            None => self.count,
        };
        if count.saturating_mul(mesh.positions.len()) > MOST_VERTICES {
            return 1;
        }
        count.max(1)
    }
}

/// Gives the cap's vertices. It keeps only the kinds of data that the row has.
fn add_cap(row: &mut Polygons, mut cap: Polygons, place: Mat4) -> Range<u32> {
    transform(&mut cap, place);
    let numbers = groups::numbers_by_name(row);
    for weights in &mut cap.vertex_weights {
        weights.retain_mut(|weight| {
            let name = cap.group_names.get(weight.group as usize);
            let number = name.and_then(|name| numbers.get(name.as_str()));
            number.inspect(|&&number| weight.group = number).is_some()
        });
    }
    cap.shape_keys.clear();
    cap.face_images.clear();
    if row.uvs.is_empty() {
        cap.uvs.clear();
    }
    if row.colors.is_empty() {
        cap.colors.clear();
    } else {
        cap.colors
            .resize(cap.corner_vertices.len(), glam::Vec4::ONE);
    }
    let start = row.positions.len() as u32;
    append(row, &cap);
    start..row.positions.len() as u32
}

/// Which vertices of a row are joined to which.
struct Seams<'m> {
    positions: &'m [Vec3],
    distance: f32,
    /// Itself, for a vertex that is not joined.
    targets: Vec<u32>,
}

impl Seams<'_> {
    /// Joins each vertex of `part` to the nearest of `other`, if that is near enough.
    fn sew(
        &mut self,
        part: Range<u32>,
        other: Range<u32>,
        budget: &mut Budget,
    ) -> Result<(), TooMany> {
        if part.is_empty() {
            return Ok(());
        }
        let nearby = Nearby::new(self.positions, other);
        for vertex in part {
            let position = self.positions.at(vertex);
            let found = nearby.within(position, self.distance, budget)?;
            let gaps = found
                .iter()
                .map(|near| (near.position.distance_squared(position), near.vertex));
            // Of equally near ones, Blender takes the last.
            let nearest = gaps.min_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
            if let Some((_, target)) = nearest {
                self.join(vertex, target);
            }
        }
        Ok(())
    }

    /// Joins a copy as the one before it is joined.
    fn repeat(&mut self, copy: Range<u32>) {
        let size = copy.len() as u32;
        for vertex in copy {
            let earlier_target = self.targets.at(vertex - size);
            self.join(vertex, earlier_target + size);
        }
    }

    /// A target that is itself joined passes the vertex on, as long as it stays near.
    fn join(&mut self, vertex: u32, mut target: u32) {
        while self.targets.at(target) != target {
            target = self.targets.at(target);
            if self
                .positions
                .at(target)
                .distance(self.positions.at(vertex))
                > self.distance
            {
                return;
            }
        }
        self.targets.set(vertex, target);
    }

    /// Each vertex's last target. One is only ever joined to a free one, so no chain is a ring.
    fn finish(self) -> Vec<u32> {
        let mut last_targets = self.targets.clone();
        for target in &mut last_targets {
            while self.targets.at(*target) != *target {
                *target = self.targets.at(*target);
            }
        }
        last_targets
    }
}
