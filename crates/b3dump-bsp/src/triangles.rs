//! A face as triangles, Bezier patches included.

use std::array;

use b3dump_core::scalar::{F32, floats};
use glam::Vec3;

use crate::Map;
use crate::file::run;
use crate::flags::{FOLIAGE, MESH, PATCH, POLYGON};
use crate::records::{Face, Vertex};

/// The engine's limit on the control points of a patch.
pub(crate) const MOST_CONTROL_POINTS: usize = 1024;
const MOST_STEPS: usize = 32;

/// The triangles of one face.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FaceMesh {
    /// The corners.
    pub vertices: Vec<Vertex>,
    /// Indices into `vertices`, clockwise seen from the front.
    pub triangles: Vec<[u32; 3]>,
}

impl Face {
    /// Control points across and down, if the engine takes them for a patch.
    pub(crate) fn patch_size(&self) -> Option<[usize; 2]> {
        let [width, height] = self
            .size
            .map(|side| usize::try_from(side.get()).unwrap_or(0));
        let is_sound = |side: usize| side % 2 == 1 && (3..=129).contains(&side);
        (is_sound(width) && is_sound(height) && width * height <= MOST_CONTROL_POINTS)
            .then_some([width, height])
    }

    /// How many vertices the meshverts may index. The rest of a foliage face's vertices are its instances.
    #[inline]
    pub(crate) fn corner_count(&self) -> i32 {
        if self.kind == FOLIAGE {
            self.size[1].get().min(self.n_vertexes.get())
        } else {
            self.n_vertexes.get()
        }
    }
}

impl Map<'_> {
    /// The triangles of `face`. Each 3 by 3 piece of a patch gets `steps` by `steps` quads, 1 to 32.
    ///
    /// A flare has none, foliage has those of one instance, and what is out of range is left out.
    pub fn triangulate(&self, face: &Face, steps: usize) -> FaceMesh {
        let mesh = match face.kind.get() {
            POLYGON | MESH | FOLIAGE => self.indexed(face),
            PATCH => self.tessellated(face, steps.clamp(1, MOST_STEPS)),
            _ => None,
        };
        mesh.unwrap_or_default()
    }

    fn vertices_from(&self, face: &Face, count: i32) -> Option<Vec<Vertex>> {
        let vertices = self.vertices();
        run(face.vertex, count.into(), vertices.len())?
            .map(|index| vertices.get(index))
            .collect()
    }

    fn indexed(&self, face: &Face) -> Option<FaceMesh> {
        let corners = self.mesh_verts().get(run(
            face.meshvert,
            face.n_meshverts,
            self.mesh_verts().len(),
        )?)?;
        let vertices = self.vertices_from(face, face.corner_count())?;
        let triangles = corners
            .as_chunks::<3>()
            .0
            .iter()
            .map(|corners| corners.map(|corner| corner.get().cast_unsigned()));
        let triangles = triangles.filter(|corners| {
            corners
                .iter()
                .all(|corner| (*corner as usize) < vertices.len())
        });
        Some(FaceMesh {
            triangles: triangles.collect(),
            vertices,
        })
    }

    fn tessellated(&self, face: &Face, steps: usize) -> Option<FaceMesh> {
        let [width, height] = face.patch_size()?;
        let controls = self.vertices_from(face, (width * height) as i32)?;
        let rows: Vec<Vec<Vertex>> = controls
            .chunks(width)
            .map(|row| curve(row, steps))
            .collect();
        let across = rows.first()?.len();
        let column = |x: usize| {
            rows.iter()
                .filter_map(|row| row.get(x).copied())
                .collect::<Vec<_>>()
        };
        let vertices: Vec<Vertex> = (0..across).flat_map(|x| curve(&column(x), steps)).collect();

        let (across, down) = (across as u32, (vertices.len() / across) as u32);
        let quads = (0..across - 1).flat_map(|x| (0..down - 1).map(move |y| x * down + y));
        let triangles =
            quads.flat_map(|at| [[at, at + 1, at + down], [at + down, at + 1, at + down + 1]]);
        Some(FaceMesh {
            triangles: triangles.collect(),
            vertices,
        })
    }
}

/// Points along the quadratic curves that an odd number of control points make.
fn curve(controls: &[Vertex], steps: usize) -> Vec<Vertex> {
    let pieces = controls.array_windows::<3>().step_by(2);
    let points = pieces
        .flat_map(|piece| (0..steps).map(move |step| blend(piece, step as f32 / steps as f32)));
    points.chain(controls.last().copied()).collect()
}

fn blend(piece: &[Vertex; 3], t: f32) -> Vertex {
    fn mix<const N: usize>(points: [[f32; N]; 3], t: f32) -> [f32; N] {
        let weights = [(1.0 - t) * (1.0 - t), 2.0 * t * (1.0 - t), t * t];
        array::from_fn(|axis| {
            points
                .iter()
                .zip(weights)
                .filter_map(|(point, weight)| Some(point.get(axis)? * weight))
                .sum()
        })
    }
    let normal = Vec3::from(mix(piece.map(|vertex| floats(&vertex.normal)), t)).normalize_or_zero();
    Vertex {
        position: mix(piece.map(|vertex| floats(&vertex.position)), t).map(F32::new),
        texcoord: [
            mix(piece.map(|vertex| floats(&vertex.texcoord[0])), t).map(F32::new),
            mix(piece.map(|vertex| floats(&vertex.texcoord[1])), t).map(F32::new),
        ],
        normal: normal.to_array().map(F32::new),
        color: mix(piece.map(|vertex| vertex.color.map(f32::from)), t)
            .map(|channel| channel.round() as u8),
    }
}
