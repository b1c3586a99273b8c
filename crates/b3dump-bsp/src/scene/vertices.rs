//! Copying the triangles of faces into a primitive.

use b3dump_core::memory;
use b3dump_core::scalar::floats;
use b3dump_core::scene::{Primitive, linear_from_srgb};
use glam::{Vec2, Vec3};

use super::AXES;
use super::light::brightened;
use super::tint::fraction;
use crate::records::Vertex;
use crate::shaders::Look;
use crate::stored::vector;
use crate::triangles::FaceMesh;

/// A primitive that is being filled.
pub(super) struct Filler<'look> {
    pub(super) primitive: Primitive,
    pub(super) look: &'look Look,
    /// How much brighter the vertices' light is shown, if it is shown.
    pub(super) vertex_light_shift: Option<u32>,
}

impl Filler<'_> {
    /// Adds the triangles of `mesh` that are finite, moved by `offset`, and tells how many.
    pub(super) fn add(&mut self, mesh: &FaceMesh, offset: Vec3) -> usize {
        let position_of = |corner: u32| match mesh.vertices.get(corner as usize) {
            Some(vertex) => vector(&vertex.position) + offset,
            None => Vec3::NAN,
        };

        // For each vertex that is used, the sum of its triangles' normals.
        let mut sums: Vec<Option<Vec3>> = vec![None; mesh.vertices.len()];
        let mut kept = Vec::with_capacity(mesh.triangles.len());
        for &[first, second, third] in &mesh.triangles {
            // A map's front faces are clockwise, and a scene's are not.
            let triangle = if self.look.is_inside_out {
                [first, second, third]
            } else {
                [first, third, second]
            };
            let [a, b, c] = triangle.map(position_of);
            if !(a.is_finite() && b.is_finite() && c.is_finite()) {
                continue;
            }
            let normal = (b - a).cross(c - a);
            for corner in triangle {
                if let Some(sum) = sums.get_mut(corner as usize) {
                    *sum.get_or_insert_default() += normal;
                }
            }
            kept.push(triangle);
        }

        self.make_room(mesh);
        let mut new_indices = Vec::with_capacity(sums.len());
        for (vertex, sum) in mesh.vertices.iter().zip(sums) {
            new_indices.push(self.primitive.positions.len() as u32);
            if let Some(sum) = sum {
                self.add_vertex(vertex, offset, sum);
            }
        }
        let new_index = |corner: u32| new_indices.get(corner as usize).copied().unwrap_or(0);
        for triangle in &kept {
            self.primitive.triangles.push(triangle.map(new_index));
        }
        kept.len()
    }

    fn make_room(&mut self, mesh: &FaceMesh) {
        const PURPOSE: &str = "a mesh";
        let primitive = &mut self.primitive;
        let vertices = mesh.vertices.len();
        memory::reserve(&mut primitive.triangles, mesh.triangles.len(), PURPOSE);
        memory::reserve(&mut primitive.positions, vertices, PURPOSE);
        memory::reserve(&mut primitive.normals, vertices, PURPOSE);
        memory::reserve(&mut primitive.uvs, vertices, PURPOSE);
        if primitive.lightmap.is_some() {
            memory::reserve(&mut primitive.lightmap_uvs, vertices, PURPOSE);
        }
        if !primitive.colors.is_empty() {
            memory::reserve(&mut primitive.colors, vertices, PURPOSE);
        }
    }

    fn add_vertex(&mut self, vertex: &Vertex, offset: Vec3, computed_normal: Vec3) {
        let position = vector(&vertex.position) + offset;
        self.primitive.positions.push(AXES.turn(position.into()));

        let mut stored_normal = vector(&vertex.normal);
        if self.look.is_inside_out {
            stored_normal = -stored_normal;
        }
        let normal = stored_normal
            .try_normalize()
            .unwrap_or_else(|| computed_normal.normalize_or(Vec3::Z));
        self.primitive.normals.push(AXES.turn(normal.into()));

        let stored_uv = Vec2::from(floats(&vertex.texcoord[0]));
        let uv = self.look.mapping.apply(stored_uv, position);
        self.primitive.uvs.push(finite(uv));
        if self.primitive.lightmap.is_some() {
            let uv = Vec2::from(floats(&vertex.texcoord[1]));
            self.primitive.lightmap_uvs.push(finite(uv));
        }
        if self.vertex_light_shift.is_some() || self.look.has_vertex_opacity {
            let color = self.color(vertex.color);
            self.primitive.colors.push(color);
        }
    }

    fn color(&self, [red, green, blue, alpha]: [u8; 4]) -> [f32; 4] {
        let light = match self.vertex_light_shift {
            Some(shift) => brightened([red, green, blue], shift),
            None => [u8::MAX; 3],
        };
        let [red, green, blue] = light.map(|channel| linear_from_srgb(fraction(channel)));
        // Compilers leave anything in the alpha of vertices whose shader doesn't use it.
        let opacity = if self.look.has_vertex_opacity {
            fraction(alpha)
        } else {
            1.0
        };
        [red, green, blue, opacity]
    }
}

fn finite(uv: Vec2) -> [f32; 2] {
    if uv.is_finite() { uv.into() } else { [0.0; 2] }
}
