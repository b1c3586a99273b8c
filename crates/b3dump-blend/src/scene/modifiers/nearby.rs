//! Finds the vertices near a point.

use glam::Vec3;

use super::budget::Budget;
use super::lists::List;
use crate::scene::subdivision::TooMany;

/// A vertex and where it is.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub(super) vertex: u32,
    pub(super) position: Vec3,
    /// The direction in which it divides the points below it in the tree.
    axis: Vec3,
}

/// A k-d tree in a list: the middle point of each stretch divides the rest of it.
pub(super) struct Nearby {
    points: Vec<Point>,
}

impl Nearby {
    pub(super) fn new(positions: &[Vec3], vertices: impl Iterator<Item = u32>) -> Self {
        let mut points = Vec::new();
        for vertex in vertices {
            points.push(Point {
                vertex,
                position: positions.at(vertex),
                axis: Vec3::X,
            });
        }
        arrange(&mut points);
        Self { points }
    }

    /// The points that are no further than `distance` from `centre`.
    pub(super) fn within(
        &self,
        centre: Vec3,
        distance: f32,
        budget: &mut Budget,
    ) -> Result<Vec<Point>, TooMany> {
        let mut found = Vec::new();
        let compared = search(&self.points, centre, distance, &mut found);
        budget.spend_on_comparisons(compared)?;
        Ok(found)
    }
}

/// Each call halves the points, so this and [`search`] go no deeper than 32 calls.
fn arrange(points: &mut [Point]) {
    if points.len() < 2 {
        return;
    }
    let extent = extent_of(points.iter().map(|point| point.position));
    let axis = Vec3::AXES.at(extent.max_position() as u32);
    let along = |point: &Point| point.position.dot(axis);
    let (before, middle, after) =
        points.select_nth_unstable_by(points.len() / 2, |a, b| along(a).total_cmp(&along(b)));
    middle.axis = axis;
    arrange(before);
    arrange(after);
}

/// Gives how many points it compared.
fn search(points: &[Point], centre: Vec3, distance: f32, found: &mut Vec<Point>) -> usize {
    let (before, rest) = points.split_at(points.len() / 2);
    let Some((middle, after)) = rest.split_first() else {
        return 0;
    };
    let away = centre - middle.position;
    if away.length_squared() <= distance * distance {
        found.push(*middle);
    }
    let mut compared = 1;
    if away.dot(middle.axis) <= distance {
        compared += search(before, centre, distance, found);
    }
    if away.dot(middle.axis) >= -distance {
        compared += search(after, centre, distance, found);
    }
    compared
}

/// The size of the box around some positions.
pub(super) fn extent_of(positions: impl Iterator<Item = Vec3>) -> Vec3 {
    let mut low = Vec3::INFINITY;
    let mut high = Vec3::NEG_INFINITY;
    for position in positions {
        low = low.min(position);
        high = high.max(position);
    }
    (high - low).max(Vec3::ZERO)
}
