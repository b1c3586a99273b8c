//! A face as triangles, Bezier patches included.

use std::ops::RangeInclusive;

use b3dump_core::scalar::{F32, floats};
use glam::Vec3;

use crate::file::Map;
use crate::flags::{FOLIAGE, MESH, PATCH, POLYGON};
use crate::records::{Face, Vertex};
use crate::stored::{count, run, run_of};

/// Quads along each piece of a patch, in a scene and in the count of triangles.
pub(crate) const PATCH_STEPS: usize = 4;
/// The highest limit that an engine has on the control points of a patch.
const MOST_CONTROL_POINTS: usize = 4096;
/// The engine's limits on the control points along one side.
const PATCH_SIDES: RangeInclusive<usize> = 3..=129;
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

/// A patch's control points across and down.
#[derive(Clone, Copy)]
pub(crate) struct PatchSize {
    pub(crate) width: usize,
    pub(crate) height: usize,
}

impl Face {
    /// `None` if the engine refuses a patch of this size.
    pub(crate) fn patch_size(&self) -> Option<PatchSize> {
        let width = count(self.size[0]);
        let height = count(self.size[1]);
        let is_valid =
            is_patch_side(width) && is_patch_side(height) && width * height <= MOST_CONTROL_POINTS;
        is_valid.then_some(PatchSize { width, height })
    }

    /// Its triangles, in a map of so many meshverts. Foliage counts once.
    #[inline]
    pub(crate) fn triangle_count(&self, mesh_verts: usize) -> usize {
        match self.kind.get() {
            POLYGON | MESH | FOLIAGE => {
                run(self.meshvert, self.n_meshverts, mesh_verts).map_or(0, |run| run.len() / 3)
            }
            PATCH => self.patch_size().map_or(0, |size| {
                let pieces = (size.width / 2) * (size.height / 2);
                pieces * 2 * PATCH_STEPS * PATCH_STEPS
            }),
            _ => 0,
        }
    }

    /// How many vertices the meshverts may index.
    #[inline]
    pub(crate) fn corner_count(&self) -> i32 {
        if self.kind == FOLIAGE {
            // The rest of its vertices say where the instances stand.
            self.size[1].get().min(self.n_vertexes.get())
        } else {
            self.n_vertexes.get()
        }
    }
}

/// A side is made of pieces of three points that share their ends, so its length is odd.
fn is_patch_side(points: usize) -> bool {
    points % 2 == 1 && PATCH_SIDES.contains(&points)
}

impl Map<'_> {
    /// The triangles of `face`. Each 3 by 3 piece of a patch gets `steps` by `steps` quads, 1 to
    /// 32.
    ///
    /// A flare has none, foliage has those of one instance, and what is out of range is left out.
    pub fn triangulate(&self, face: &Face, steps: usize) -> FaceMesh {
        self.whole_mesh(face, steps).unwrap_or_default()
    }

    /// `None` if the face is of no kind that has triangles, or its records are not all there.
    pub(crate) fn whole_mesh(&self, face: &Face, steps: usize) -> Option<FaceMesh> {
        match face.kind.get() {
            POLYGON | MESH | FOLIAGE => self.indexed_mesh(face),
            PATCH => self.patch_mesh(face, steps.clamp(1, MOST_STEPS)),
            _ => None,
        }
    }

    /// The triangles that all faces store, with patches as a scene has them.
    pub(crate) fn triangle_count(&self) -> usize {
        let mesh_verts = self.mesh_verts().len();
        let counts = self
            .faces()
            .iter()
            .map(|face| face.triangle_count(mesh_verts));
        counts.fold(0, usize::saturating_add)
    }

    fn first_vertices(&self, face: &Face, count: i32) -> Option<Vec<Vertex>> {
        let vertices = self.vertices();
        let indices = run(face.vertex, count.into(), vertices.len())?;
        indices.map(|index| vertices.get(index)).collect()
    }

    fn indexed_mesh(&self, face: &Face) -> Option<FaceMesh> {
        let corners = run_of(self.mesh_verts(), face.meshvert, face.n_meshverts)?;
        let vertices = self.first_vertices(face, face.corner_count())?;
        let (stored_triangles, _leftover) = corners.as_chunks::<3>();
        let mut triangles = Vec::new();
        for stored in stored_triangles {
            // A negative index turns into a huge one, so one comparison catches both.
            let triangle = stored.map(|corner| corner.get().cast_unsigned());
            if triangle
                .iter()
                .all(|corner| (*corner as usize) < vertices.len())
            {
                triangles.push(triangle);
            }
        }
        Some(FaceMesh {
            vertices,
            triangles,
        })
    }

    /// A Bezier surface can be worked out one direction at a time. Each row of control points is
    /// turned into a curve, and each column of those curves' points into a curve again.
    fn patch_mesh(&self, face: &Face, steps: usize) -> Option<FaceMesh> {
        let PatchSize { width, height } = face.patch_size()?;
        let controls = self.first_vertices(face, (width * height) as i32)?;
        let rows: Vec<Vec<Vertex>> = controls
            .chunks(width)
            .map(|row| curve(row, steps))
            .collect();

        let across = rows.first()?.len();
        let mut vertices = Vec::new();
        for x in 0..across {
            let column: Vec<Vertex> = rows.iter().filter_map(|row| row.get(x).copied()).collect();
            vertices.extend(curve(&column, steps));
        }
        let down = vertices.len() / across;
        Some(FaceMesh {
            vertices,
            triangles: grid_triangles(across as u32, down as u32),
        })
    }
}

/// Two triangles for each cell of a grid whose points are listed column by column.
fn grid_triangles(across: u32, down: u32) -> Vec<[u32; 3]> {
    let mut triangles = Vec::with_capacity((2 * across * down) as usize);
    for x in 0..across - 1 {
        for y in 0..down - 1 {
            let left = x * down + y;
            let right = left + down;
            triangles.push([left, left + 1, right]);
            triangles.push([right, left + 1, right + 1]);
        }
    }
    triangles
}

/// Points along the quadratic curves that an odd number of control points make.
fn curve(controls: &[Vertex], steps: usize) -> Vec<Vertex> {
    let mut points = Vec::with_capacity(controls.len() / 2 * steps + 1);
    // A piece ends where the next one starts, so only the last adds its end.
    for piece in controls.array_windows::<3>().step_by(2) {
        for step in 0..steps {
            points.push(point_on(piece, step as f32 / steps as f32));
        }
    }
    points.extend(controls.last());
    points
}

/// The vertex at `t` along a piece of a curve, from 0 at its start to 1 at its end.
fn point_on(piece: &[Vertex; 3], t: f32) -> Vertex {
    let position = mix(piece, t, |vertex| floats(&vertex.position));
    let in_texture = mix(piece, t, |vertex| floats(&vertex.texcoord[0]));
    let in_lightmap = mix(piece, t, |vertex| floats(&vertex.texcoord[1]));
    let normal = mix(piece, t, |vertex| floats(&vertex.normal));
    let color = mix(piece, t, |vertex| vertex.color.map(f32::from));
    Vertex {
        position: position.map(F32::new),
        texcoord: [in_texture.map(F32::new), in_lightmap.map(F32::new)],
        normal: Vec3::from(normal)
            .normalize_or_zero()
            .to_array()
            .map(F32::new),
        color: color.map(|channel| channel.round() as u8),
    }
}

/// One attribute of three control points, weighted as a quadratic Bezier curve has it at `t`.
fn mix<const N: usize>(
    piece: &[Vertex; 3],
    t: f32,
    attribute: impl Fn(&Vertex) -> [f32; N],
) -> [f32; N] {
    let weights = [(1.0 - t) * (1.0 - t), 2.0 * t * (1.0 - t), t * t];
    // Adding to -0.0 changes no number, whereas adding to 0.0 would lose the sign of a zero.
    let mut sums = [-0.0; N];
    for (control, weight) in piece.iter().zip(weights) {
        for (sum, value) in sums.iter_mut().zip(attribute(control)) {
            *sum += value * weight;
        }
    }
    sums
}
