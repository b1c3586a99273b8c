//! Questions about places in a map: leafs, visibility and light.

use b3dump_core::Reader;
use glam::Vec3;

use crate::file::Map;
use crate::flags::POLYGON;
use crate::lumps::Lump;
use crate::records::{Face, LightVolume, VisibilityHeader};
use crate::stored::{at, vector};

/// The regular grid of points at which light is stored for things that move.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LightGrid {
    /// The first point.
    pub origin: [f32; 3],
    /// The distance between points.
    pub cell: [f32; 3],
    /// Points along each axis.
    pub size: [usize; 3],
}

impl LightGrid {
    const DEFAULT_CELL: [f32; 3] = [64.0, 64.0, 128.0];

    /// How many points it has.
    pub fn point_count(&self) -> usize {
        let [x, y, z] = self.size;
        x.saturating_mul(y).saturating_mul(z)
    }

    /// The number of the grid point nearest to `point`.
    fn nearest(&self, point: [f32; 3]) -> Option<usize> {
        let from_origin = Vec3::from(point) - Vec3::from(self.origin);
        let steps = (from_origin / Vec3::from(self.cell)).round().to_array();
        // Points are numbered along X first, so Z is the most significant digit of the number.
        let mut number = 0_usize;
        for (step, side) in steps.into_iter().zip(self.size).rev() {
            // A place outside the grid goes to its edge: the cast turns a negative step into 0.
            let step = (step as usize).min(side.checked_sub(1)?);
            number = number.checked_mul(side)?.checked_add(step)?;
        }
        Some(number)
    }
}

impl<'data> Map<'data> {
    /// The index of the leaf that holds `point`, unless the tree is broken on the way to it.
    pub fn leaf_at(&self, point: [f32; 3]) -> Option<usize> {
        let nodes = self.nodes();
        let planes = self.planes();
        let mut node = nodes.first()?;
        // More steps than there are nodes would mean that the tree has a cycle.
        for _ in 0..nodes.len() {
            let plane = at(planes, node.plane)?;
            let [front, back] = node.children;
            let is_behind = vector(&plane.normal).dot(point.into()) < plane.dist.get();
            let child = if is_behind { back } else { front };
            // A negative child stands for the leaf `-child - 1`, which is `!child`.
            if let Ok(leaf) = usize::try_from(!child.get()) {
                return (leaf < self.leafs().len()).then_some(leaf);
            }
            node = at(nodes, child)?;
        }
        None
    }

    /// The header of the visibility data and its rows, unless the map has none.
    pub fn visibility(&self) -> Option<(&'data VisibilityHeader, &'data [u8])> {
        let mut reader = Reader::new(self.lump(Lump::VisData));
        Some((reader.read()?, reader.rest()))
    }

    /// Whether the cluster `seen` may be visible from the cluster `viewer`. It need not be mutual.
    ///
    /// Everything is visible from outside the map, and in a map without visibility data.
    pub fn can_see(&self, viewer: i32, seen: i32) -> bool {
        let Ok(seen) = usize::try_from(seen) else {
            return false;
        };
        let Some(row) = self.visibility_row(viewer) else {
            return true;
        };
        match row.get(seen / 8) {
            Some(bits) => bits & (1 << (seen % 8)) != 0,
            None => false,
        }
    }

    /// One bit for each cluster, set if it may be visible from `viewer`.
    fn visibility_row(&self, viewer: i32) -> Option<&'data [u8]> {
        let (header, rows) = self.visibility()?;
        if viewer >= header.n_vecs.get() {
            return None;
        }
        let length = usize::try_from(header.sz_vecs.get()).ok()?;
        let start = usize::try_from(viewer).ok()?.checked_mul(length)?;
        rows.get(start..)?.get(..length)
    }

    /// The light grid, which follows from the world's box and its `gridsize`.
    pub fn light_grid(&self) -> Option<LightGrid> {
        let world = self.models().first()?;
        let cell = Vec3::from(self.grid_cell());
        // The points are the whole multiples of the cell that lie within the box.
        let first = (vector(&world.mins) / cell).ceil();
        let last = (vector(&world.maxs) / cell).floor();
        let size = (last - first + 1.0).to_array();
        Some(LightGrid {
            origin: (first * cell).into(),
            cell: cell.into(),
            size: size.map(|side| side as usize),
        })
    }

    fn grid_cell(&self) -> [f32; 3] {
        if let Some(world) = self.entities().next()
            && let Some(cell) = world.vector("gridsize")
            && cell.iter().all(|side| *side > 0.0)
        {
            return cell;
        }
        LightGrid::DEFAULT_CELL
    }

    /// How many points of the grid the file has light for.
    fn stored_grid_points(&self) -> usize {
        if self.variant().has_raven_records() {
            self.light_array().len()
        } else {
            self.light_volumes().len()
        }
    }

    /// The light at the grid point nearest to `point`, if the map has a grid of the right size.
    pub fn light_at(&self, point: [f32; 3]) -> Option<LightVolume> {
        let grid = self.light_grid()?;
        if grid.point_count() != self.stored_grid_points() {
            return None;
        }
        let number = grid.nearest(point)?;
        // In RBSP and FBSP, points with the same light share a volume through the light array.
        let index = match self.light_array().get(number) {
            Some(shared) => usize::from(shared.get()),
            None => number,
        };
        self.light_volumes().get(index)
    }
}

impl Face {
    /// Where the lightmap sample `s` across and `t` down from `lm_start` is in the world.
    ///
    /// Only a lit polygon has an answer: other faces keep other things in these fields.
    pub fn lightmap_sample_position(&self, s: f32, t: f32) -> Option<[f32; 3]> {
        if self.kind != POLYGON || self.lm_index < 0 {
            return None;
        }
        let origin = vector(&self.lm_origin);
        let across = vector(&self.lm_vecs[0]);
        let down = vector(&self.lm_vecs[1]);
        Some((origin + s * across + t * down).into())
    }
}
