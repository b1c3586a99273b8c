//! Putting off transforms and colours, so that many of them on a large mesh take no square time.
//!
//! Such a command changes all that was made before it. So the mesh is cut into runs, each with the
//! sum of the changes that it still lacks, and a command only adds itself to each sum. A run is
//! merged with the one before it, and both are brought up to date, unless that one is over twice as
//! large. That keeps the runs few, and a vertex is in few merges, as its run grows by half in each.

use glam::{DAffine3, DMat3, DVec3};

use crate::commands::Scope;
use crate::mesh::{Mesh, NO_NORMAL};

/// A place in each of the mesh's lists.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) vertex: usize,
    pub(super) face: usize,
    pub(super) corner: usize,
}

/// What one command does to a part of the mesh, or several in a row.
#[derive(Clone, Copy, Default)]
pub(super) struct Change {
    pub(super) points: Option<DAffine3>,
    /// Normals are made of unit length afterwards.
    pub(super) normals: Option<DMat3>,
    pub(super) reverses_faces: bool,
    pub(super) color: Option<[u8; 4]>,
    pub(super) emissive: Option<[u8; 4]>,
}

struct Run {
    start: Place,
    end: Place,
    lacks: Change,
}

/// The runs of one part of the mesh, in order from its start.
#[derive(Default)]
struct Runs(Vec<Run>);

/// The changes that the mesh still lacks. No run crosses the start of the open section, as most
/// commands reach back only to there.
#[derive(Default)]
pub(super) struct Pending {
    closed_sections: Runs,
    open_section: Runs,
}

impl Place {
    pub(super) fn end_of(mesh: &Mesh) -> Self {
        Self {
            vertex: mesh.vertices.len(),
            face: mesh.faces.len(),
            corner: mesh.corners.len(),
        }
    }

    /// How many vertices, faces and corners lie between it and `end`.
    pub(super) fn distance_to(self, end: Self) -> usize {
        (end.vertex - self.vertex) + (end.face - self.face) + (end.corner - self.corner)
    }
}

impl Change {
    /// Makes it do `later` too.
    fn add(&mut self, later: &Self) {
        if let Some(points) = later.points {
            self.points = Some(points * self.points.unwrap_or(DAffine3::IDENTITY));
        }
        if let Some(normals) = later.normals {
            let product = normals * self.normals.unwrap_or(DMat3::IDENTITY);
            // Only directions matter, and this keeps a long product from overflowing.
            let largest = product
                .abs()
                .to_cols_array()
                .into_iter()
                .fold(0.0, f64::max);
            self.normals = Some(product / largest);
        }
        self.reverses_faces ^= later.reverses_faces;
        self.color = later.color.or(self.color);
        self.emissive = later.emissive.or(self.emissive);
    }

    /// Changes the part of `mesh` from `start` to `end`.
    pub(super) fn apply(&self, mesh: &mut Mesh, start: Place, end: Place) {
        if let Some(points) = self.points
            && let Some(vertices) = mesh.vertices.get_mut(start.vertex..end.vertex)
        {
            for vertex in vertices {
                vertex.position = points.transform_point3(vertex.position.into()).into();
            }
        }
        if let Some(normals) = self.normals
            && let Some(corners) = mesh.corners.get_mut(start.corner..end.corner)
        {
            for corner in corners {
                if corner.normal != NO_NORMAL {
                    let turned = normals * DVec3::from(corner.normal);
                    corner.normal = turned.normalize_or_zero().into();
                }
            }
        }
        for face in mesh.faces.get_mut(start.face..end.face).unwrap_or_default() {
            face.color = self.color.unwrap_or(face.color);
            face.emissive = self.emissive.or(face.emissive);
            if self.reverses_faces
                && let Some(corners) = mesh.corners.get_mut(face.corners.clone())
            {
                corners.reverse();
            }
        }
    }
}

impl Run {
    fn size(&self) -> usize {
        self.start.distance_to(self.end)
    }

    fn apply(&self, mesh: &mut Mesh) {
        self.lacks.apply(mesh, self.start, self.end);
    }
}

impl Runs {
    /// Notes that all from `start` to `end` lacks `change`.
    fn add(&mut self, mesh: &mut Mesh, start: Place, end: Place, change: &Change) {
        let mut newest = Run {
            start: self.0.last().map_or(start, |last| last.end),
            end,
            lacks: Change::default(),
        };
        while let Some(before) = self.0.pop_if(|last| last.size() <= 2 * newest.size()) {
            before.apply(mesh);
            newest.start = before.start;
        }
        if newest.size() > 0 {
            self.0.push(newest);
        }
        for run in &mut self.0 {
            run.lacks.add(change);
        }
    }

    fn apply(&mut self, mesh: &mut Mesh) {
        for run in self.0.drain(..) {
            run.apply(mesh);
        }
    }
}

impl Pending {
    /// Notes `change` for all that `scope` covers. The open section starts at `section`.
    pub(super) fn add(&mut self, mesh: &mut Mesh, section: Place, scope: Scope, change: &Change) {
        if scope == Scope::All {
            let start = Place::default();
            self.closed_sections.add(mesh, start, section, change);
        }
        let end = Place::end_of(mesh);
        self.open_section.add(mesh, section, end, change);
    }

    /// Where a `vertex` of the open section is by now.
    #[inline]
    pub(super) fn position(&self, mesh: &Mesh, vertex: usize) -> DVec3 {
        let stored = mesh.position(vertex);
        for run in &self.open_section.0 {
            if vertex < run.end.vertex {
                let points = run.lacks.points;
                return points.map_or(stored, |points| points.transform_point3(stored));
            }
        }
        stored
    }

    /// Brings the open section up to date, which must be done before the next one starts.
    pub(super) fn close_section(&mut self, mesh: &mut Mesh) {
        self.open_section.apply(mesh);
    }

    /// Brings the closed sections up to date.
    pub(super) fn finish(&mut self, mesh: &mut Mesh) {
        self.closed_sections.apply(mesh);
    }
}
