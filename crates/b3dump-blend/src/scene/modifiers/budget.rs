//! Bounds on what a stack may make, and on the work that it may take.

use std::cell::Cell;

use b3dump_core::memory::{self, Room};

use crate::scene::polygons::Polygons;
use crate::scene::subdivision::TooMany;

/// Beyond this, corners can't be numbered in 32 bits.
const MOST_NUMBERED: usize = u32::MAX as usize / 4;
/// A triangle that stands alone has this many vertices and edges.
const POINTS_PER_TRIANGLE: usize = 3;
/// So many offsets of shape keys, or weights, take about the memory of a triangle.
const VALUES_PER_TRIANGLE: usize = 8;
/// About the memory that a modifier takes for each triangle of its result.
const BYTES_PER_TRIANGLE: usize = 128;
/// A stack may work as much as it takes to go over the largest mesh this often.
const PASSES: usize = 4;
/// The work of a modifier on the smallest mesh.
const LEAST_WORK: usize = 100;
/// So many vertices are compared in the time that a triangle is made.
const COMPARISONS_PER_TRIANGLE: usize = 16;

/// What is left for one object's stack.
pub(super) struct Budget {
    most_triangles: usize,
    /// In triangles.
    work_left: usize,
    /// The memory for the modifier that is at work.
    room: Cell<Room>,
}

impl Budget {
    pub(super) fn new(most_triangles: usize) -> Self {
        let most_triangles = most_triangles.min(MOST_NUMBERED);
        Self {
            most_triangles,
            work_left: most_triangles
                .max(LEAST_WORK * LEAST_WORK)
                .saturating_mul(PASSES),
            room: Cell::default(),
        }
    }

    pub(super) fn most_triangles(&self) -> usize {
        self.most_triangles
    }

    /// To be asked before a mesh of this [`size_of`] is made.
    pub(super) fn allow(&self, triangles: usize) -> Result<(), TooMany> {
        if triangles > self.most_triangles {
            return Err(TooMany { triangles });
        }
        self.make_room(triangles);
        Ok(())
    }

    fn make_room(&self, triangles: usize) {
        drop(self.room.take());
        let bytes = triangles.saturating_mul(BYTES_PER_TRIANGLE);
        self.room.set(memory::room(bytes, "a modifier"));
    }

    pub(super) fn spend_on_pass(&mut self, mesh: &Polygons) -> Result<(), TooMany> {
        let triangles = size_of(mesh);
        self.spend(triangles.max(LEAST_WORK))?;
        self.make_room(triangles);
        Ok(())
    }

    pub(super) fn spend_on_comparisons(&mut self, count: usize) -> Result<(), TooMany> {
        self.spend(count / COMPARISONS_PER_TRIANGLE)
    }

    fn spend(&mut self, work: usize) -> Result<(), TooMany> {
        let triangles = self.most_triangles.saturating_add(1);
        self.work_left = self
            .work_left
            .checked_sub(work)
            .ok_or(TooMany { triangles })?;
        Ok(())
    }
}

/// A mesh's triangles, or as many as would take its memory if it is mostly something else.
pub(super) fn size_of(mesh: &Polygons) -> usize {
    let points = mesh.positions.len().max(mesh.edges.len());
    let offsets = mesh.positions.len().saturating_mul(mesh.shape_keys.len());
    let weights: usize = mesh.vertex_weights.iter().map(Vec::len).sum();
    let by_points = points.div_ceil(POINTS_PER_TRIANGLE);
    let by_values = offsets.saturating_add(weights) / VALUES_PER_TRIANGLE;
    mesh.triangle_count().max(by_points).max(by_values)
}
