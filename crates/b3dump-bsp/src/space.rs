//! Questions about places in a map: leafs, visibility and light.

use b3dump_core::Reader;
use b3dump_core::scalar::floats;
use glam::Vec3;

use crate::file::at;
use crate::records::{Face, LightVolume, VisibilityHeader};
use crate::{Lump, Map, flags};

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
        self.size
            .iter()
            .fold(1, |count, side| side.saturating_mul(count))
    }

    /// The number of the grid point nearest to `point`.
    fn nearest(&self, point: [f32; 3]) -> Option<usize> {
        let steps = ((Vec3::from(point) - Vec3::from(self.origin)) / Vec3::from(self.cell)).round();
        steps.to_array().into_iter().zip(self.size).rev().try_fold(
            0_usize,
            |index, (step, side)| {
                index
                    .checked_mul(side)?
                    .checked_add((step as usize).min(side.checked_sub(1)?))
            },
        )
    }
}

impl<'data> Map<'data> {
    /// The index of the leaf that holds `point`, unless the tree is broken on the way to it.
    pub fn leaf_at(&self, point: [f32; 3]) -> Option<usize> {
        let (nodes, planes) = (self.nodes(), self.planes());
        let mut node = nodes.first()?;
        // A longer way than this goes round in a circle.
        for _ in nodes {
            let plane = at(planes, node.plane)?;
            let [front, back] = node.children;
            let is_behind = Vec3::from(floats(&plane.normal)).dot(point.into()) < plane.dist.get();
            let child = if is_behind { back } else { front };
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
        let row = self
            .visibility()
            .filter(|(header, _)| viewer < header.n_vecs.get())
            .and_then(|(header, rows)| {
                let length = usize::try_from(header.sz_vecs.get()).ok()?;
                rows.get(usize::try_from(viewer).ok()?.checked_mul(length)?..)?
                    .get(..length)
            });
        row.is_none_or(|row| {
            row.get(seen / 8)
                .is_some_and(|bits| bits >> (seen % 8) & 1 == 1)
        })
    }

    /// The light grid, which follows from the world's box and its `gridsize`.
    pub fn light_grid(&self) -> Option<LightGrid> {
        let world = self.models().first()?;
        let chosen = self
            .entities()
            .next()
            .and_then(|world| world.vector("gridsize"));
        let cell = chosen
            .filter(|cell| cell.iter().all(|side| *side > 0.0))
            .unwrap_or(LightGrid::DEFAULT_CELL);
        let first = (Vec3::from(floats(&world.mins)) / Vec3::from(cell)).ceil();
        let last = (Vec3::from(floats(&world.maxs)) / Vec3::from(cell)).floor();
        let size = (last - first + 1.0).to_array().map(|side| side as usize);
        Some(LightGrid {
            origin: (first * Vec3::from(cell)).into(),
            cell,
            size,
        })
    }

    /// How many points of the grid the file has light for.
    pub(crate) fn stored_grid_points(&self) -> usize {
        if self.variant().has_raven_records() {
            self.light_array().len()
        } else {
            self.light_volumes().len()
        }
    }

    /// The light at the grid point nearest to `point`, if the map has a grid of the right size.
    pub fn light_at(&self, point: [f32; 3]) -> Option<LightVolume> {
        let grid = self
            .light_grid()
            .filter(|grid| grid.point_count() == self.stored_grid_points())?;
        let index = grid.nearest(point)?;
        self.light_volumes().get(
            self.light_array()
                .get(index)
                .map_or(index, |pooled| pooled.get().into()),
        )
    }
}

impl Face {
    /// Where the lightmap sample `s` across and `t` down from `lm_start` is in the world, for a lit polygon.
    pub fn lightmap_sample_position(&self, s: f32, t: f32) -> Option<[f32; 3]> {
        let [origin, across, down] = [self.lm_origin, self.lm_vecs[0], self.lm_vecs[1]]
            .map(|stored| Vec3::from(floats(&stored)));
        (self.kind == flags::POLYGON && self.lm_index >= 0)
            .then(|| (origin + s * across + t * down).into())
    }
}
