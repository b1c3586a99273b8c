//! A mesh's vertices and faces, without those that can't be used.

use glam::Vec3;

use super::edges;
use super::faults::{DAMAGED_MESH, Faults, HUGE_FACE};
use crate::data::{Column, Count, Faces, Geometry, Instance};
use crate::scene::polygons::{Polygons, item};
use crate::scene::triangles::MOST_CLIPPED_CORNERS;

/// Before 2.38, a loose edge was saved as a face whose third vertex is 0.
const FIRST_WITHOUT_EDGE_FACES: u32 = 238;

/// An `MFace` has room for this many corners, whether it uses three or four.
pub(super) const QUAD: usize = 4;

/// Which of the stored elements of one kind are in the polygons.
#[derive(Debug, Default)]
pub(super) struct Selection {
    /// How many the file has.
    pub(super) stored: usize,
    /// Where each that is kept is stored. `None` if all are kept, in their order.
    pub(super) indices: Option<Vec<u32>>,
}

/// What became of the stored elements. Vertices keep their indices.
#[derive(Debug, Default)]
pub(super) struct Kept {
    pub(super) edges: Selection,
    pub(super) faces: Selection,
    pub(super) corners: Selection,
    /// Whether the faces are `MFace`s, so that each counts as four stored corners.
    pub(super) has_quads: bool,
}

/// The stored corners of a face.
#[derive(Clone, Copy)]
struct Run {
    start: u32,
    length: u32,
}

/// Reads arrays whose length only a count vouches for.
pub(super) struct Arrays<'faults> {
    /// The bytes of the mesh with its data. One stored row can stand for any number of elements.
    most_rows: usize,
    pub(super) faults: &'faults Faults,
}

impl Selection {
    pub(super) const fn all(stored: usize) -> Self {
        Self {
            stored,
            indices: None,
        }
    }

    /// The values of the kept elements, from those of the stored ones.
    pub(super) fn pick<T: Copy + Default>(&self, stored: Vec<T>) -> Vec<T> {
        match &self.indices {
            Some(indices) if !stored.is_empty() => {
                let value = |&index: &u32| item(&stored, index as usize);
                indices.iter().map(value).collect()
            }
            _ => stored,
        }
    }
}

impl Arrays<'_> {
    /// As many of `count` values as there are.
    pub(super) fn read<const N: usize, T: Clone>(
        &self,
        column: Option<Column<'_>>,
        count: Count,
        convert: impl Fn([u32; N]) -> T,
    ) -> Vec<T> {
        let values = match column {
            Some(column) => column.values(count.get().min(self.most_rows), convert),
            None => Vec::new(),
        };
        if values.len() as i64 != count.stored {
            self.faults.add(DAMAGED_MESH);
        }
        values
    }
}

pub(super) fn vector(bits: [u32; 3]) -> Vec3 {
    Vec3::from_array(bits.map(f32::from_bits))
}

/// Whether no number is NaN or infinite. It has no early exit, so that it is vectorised.
pub(super) fn all_finite(vectors: &[Vec3]) -> bool {
    let zeros = vectors.iter().map(|vector| *vector * 0.0);
    zeros.sum::<Vec3>().is_finite()
}

pub(super) fn read(
    mesh: Instance<'_>,
    geometry: &Geometry<'_>,
    version: u32,
    faults: &Faults,
) -> (Polygons, Kept) {
    let arrays = Arrays {
        most_rows: mesh.scope.span().length,
        faults,
    };
    let mut polygons = Polygons {
        positions: arrays.read(geometry.positions, geometry.vertex_count, vector),
        ..Polygons::default()
    };
    let mut kept = Kept::default();

    let runs = if let Some(Faces::Quads(quads)) = geometry.faces {
        let quads = arrays.read(Some(quads), geometry.face_count, |quad: [u32; QUAD]| quad);
        let runs = quad_runs(&quads, version < FIRST_WITHOUT_EDGE_FACES);
        polygons.corner_vertices = quads.into_flattened();
        kept.has_quads = true;
        runs
    } else {
        let corners = geometry.corner_vertices;
        polygons.corner_vertices = arrays.read(corners, geometry.corner_count, |[index]| index);
        polygon_runs(geometry, &arrays)
    };
    kept.faces = Selection::all(runs.len());
    kept.corners = Selection::all(polygons.corner_vertices.len());

    if is_in_order(&polygons, &runs) {
        polygons.face_starts = Vec::with_capacity(runs.len() + 1);
        let starts = runs.iter().map(|run| run.start);
        polygons.face_starts.extend(starts);
    } else {
        keep_valid_faces(&mut polygons, &runs, &mut kept, arrays.faults);
    }
    if !polygons.face_starts.is_empty() {
        let end = polygons.corner_vertices.len() as u32;
        polygons.face_starts.push(end);
    }
    if polygons
        .faces()
        .any(|face| face.len() > MOST_CLIPPED_CORNERS)
    {
        arrays.faults.add(HUGE_FACE);
    }
    edges::read(&mut polygons, geometry, &mut kept, &arrays);
    (polygons, kept)
}

/// A loose edge gets no corners.
fn quad_runs(quads: &[[u32; QUAD]], has_edge_faces: bool) -> Vec<Run> {
    let mut runs = Vec::with_capacity(quads.len());
    for (face, quad) in quads.iter().enumerate() {
        let length = match quad {
            [_, _, 0, _] if has_edge_faces => 0,
            [_, _, _, 0] => 3,
            _ => 4,
        };
        let start = (face * QUAD) as u32;
        runs.push(Run { start, length });
    }
    runs
}

fn polygon_runs(geometry: &Geometry<'_>, arrays: &Arrays<'_>) -> Vec<Run> {
    let count = geometry.face_count;
    let runs: Vec<Run> = match geometry.faces {
        Some(Faces::Offsets(offsets)) => {
            let offsets = offsets.values(count.get() + 1, |[offset]| offset);
            let run = |&[start, end]: &[u32; 2]| Run {
                start,
                length: end.wrapping_sub(start),
            };
            offsets.array_windows().map(run).collect()
        }
        Some(Faces::Polygons(ranges)) => {
            ranges.values(count.get(), |[start, length]| Run { start, length })
        }
        _ => Vec::new(),
    };
    if runs.len() as i64 != count.stored {
        arrays.faults.add(DAMAGED_MESH);
    }
    runs
}

/// Whether the faces can be used as they are stored, as those of nearly every mesh can.
fn is_in_order(polygons: &Polygons, runs: &[Run]) -> bool {
    let mut end = 0;
    for run in runs {
        if run.start as usize != end || run.length < 3 {
            return false;
        }
        end += run.length as usize;
    }
    let largest = polygons.corner_vertices.iter().copied().fold(0, u32::max);
    end == polygons.corner_vertices.len()
        && (largest as usize) < polygons.positions.len()
        && all_finite(&polygons.positions)
}

/// Packs the corners of the faces whose vertices are all there and finite.
fn keep_valid_faces(polygons: &mut Polygons, runs: &[Run], kept: &mut Kept, faults: &Faults) {
    let stored = std::mem::take(&mut polygons.corner_vertices);
    let is_valid = |&vertex: &u32| {
        let position = polygons.positions.get(vertex as usize);
        position.is_some_and(|position| position.is_finite())
    };
    let mut faces = Vec::with_capacity(runs.len());
    let mut corners = Vec::with_capacity(stored.len());
    // Faces that overlap could otherwise multiply the corners.
    let mut corners_left = stored.len();
    for (face, run) in runs.iter().enumerate() {
        if kept.has_quads && run.length == 0 {
            continue;
        }
        let start = run.start as usize;
        let length = run.length as usize;
        let vertices = stored.get(start..start.saturating_add(length));
        let Some(vertices) = vertices.filter(|_| (3..=corners_left).contains(&length)) else {
            faults.add(DAMAGED_MESH);
            continue;
        };
        corners_left -= length;
        if !vertices.iter().all(is_valid) {
            faults.add(DAMAGED_MESH);
            continue;
        }
        faces.push(face as u32);
        polygons.face_starts.push(corners.len() as u32);
        corners.extend((start..start + length).map(|corner| corner as u32));
    }
    kept.faces.indices = Some(faces);
    kept.corners.indices = Some(corners);
    polygons.corner_vertices = kept.corners.pick(stored);

    for position in &mut polygons.positions {
        if !position.is_finite() {
            *position = Vec3::ZERO;
        }
    }
}
