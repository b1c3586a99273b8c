//! A stored mesh as primitives: one for each brush, with the vertices that its triangles use.

use b3dump_core::scalar::floats;
use b3dump_core::scene::Primitive;
use b3dump_core::{Arrange, Budget, LimitExceeded, memory};
use foldhash::{HashMap, HashMapExt};
use glam::{Vec2, Vec3, Vec4};

use super::brushes::Layer;
use super::materials::{Look, Painting, Palette, linear};
use super::skins::Skinning;
use super::stored::{StoredMesh, TriangleList};
use super::{axes, normals};
use crate::records::{HAS_COLOURS, has_flag};
use crate::vertices::{Vertex, Vertices};

/// How much of a model is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    Whole,
    /// The triangles at rest, with their texture coordinates and the colours of their brushes.
    Faces,
}

/// A stored mesh, and what is known of it from outside.
pub(super) struct MeshReader<'mesh, 'data> {
    pub(super) mesh: &'mesh StoredMesh<'data>,
    pub(super) skinning: Option<&'mesh Skinning>,
    pub(super) is_mirrored: bool,
    pub(super) detail: Detail,
}

/// A stored vertex.
struct Corner<'data> {
    vertex: Vertex<'data>,
    /// There is none if it is not finite.
    position: Option<Vec3>,
    /// The numbers in each set of its texture coordinates.
    set_size: usize,
}

impl<'data> MeshReader<'_, 'data> {
    /// Adds primitives for as long as `budget` has triangles left.
    pub(super) fn read(
        &self,
        primitives: &mut Vec<Primitive>,
        palette: &mut Palette<'_, 'data>,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        let _room = memory::room(self.memory(), "a mesh");
        let corners = corners(&self.mesh.vertices);
        let has_colours = |list: &Vertices<'_>| has_flag(&list.layout.flags, HAS_COLOURS);
        let has_vertex_colours =
            self.detail == Detail::Whole && self.mesh.vertices.iter().any(has_colours);

        let mut lists = self.mesh.triangles.clone();
        lists.arrange_by_key(|list| list.brush_id);
        for of_brush in lists.chunk_by(|one, next| one.brush_id == next.brush_id) {
            budget.spend(of_brush.iter().map(|list| list.triangles.len()).sum())?;
            let mut primitive = Primitive::default();
            let used = self.add_triangles(&mut primitive, of_brush, &corners);
            if let Some(list) = of_brush.first()
                && !used.is_empty()
            {
                let look = palette.look(Painting {
                    mesh_brush: self.mesh.brush_id,
                    own_brush: list.brush_id,
                    has_vertex_colours,
                });
                self.add_vertices(&mut primitive, &used, &corners, &look);
                primitives.push(primitive);
            }
        }
        Ok(())
    }

    /// About what reading it takes.
    fn memory(&self) -> usize {
        const PER_MESH: usize = 1024;
        const PER_VERTEX: usize = 160;
        const PER_TRIANGLE: usize = 24;
        let vertices: usize = self.mesh.vertices.iter().map(Vertices::len).sum();
        let lists = self.mesh.triangles.iter();
        let triangles: usize = lists.map(|list| list.triangles.len()).sum();
        PER_MESH + vertices * PER_VERTEX + triangles * PER_TRIANGLE
    }

    /// Adds the triangles that have three good corners, and returns the stored vertices that they
    /// use, in the order in which they index them.
    fn add_triangles(
        &self,
        primitive: &mut Primitive,
        lists: &[TriangleList<'_>],
        corners: &[Corner<'_>],
    ) -> Vec<usize> {
        let is_good = |id: &usize| corners.get(*id).is_some_and(|it| it.position.is_some());
        let mut used = Vec::new();
        let mut index_of_id = HashMap::new();
        for triangle in lists.iter().flat_map(|list| list.triangles) {
            // A negative index becomes a huge one.
            let ids = triangle
                .vertex_id
                .map(|id| id.get().cast_unsigned() as usize);
            if !ids.iter().all(is_good) {
                continue;
            }
            let [first, second, third] = ids.map(|id| {
                *index_of_id.entry(id).or_insert_with(|| {
                    used.push(id);
                    used.len() as u32 - 1
                })
            });
            // The front is the side that is clockwise on the screen, even under a mirroring node.
            // A scene's is counter-clockwise, and such a node reverses it.
            primitive.triangles.push(if self.is_mirrored {
                [first, second, third]
            } else {
                [first, third, second]
            });
        }
        used
    }

    fn add_vertices(
        &self,
        primitive: &mut Primitive,
        used: &[usize],
        corners: &[Corner<'_>],
        look: &Look<'_>,
    ) {
        let vertices = || used.iter().filter_map(|id| corners.get(*id));
        primitive.material = look.material;
        primitive.positions = vertices().map(Corner::position).collect();
        if vertices().any(|corner| !corner.vertex.tex_coords.is_empty()) {
            primitive.uvs = vertices().map(|it| it.uv(look.colour_layer)).collect();
        }
        if self.detail == Detail::Faces {
            return;
        }

        if !look.is_flat {
            primitive.normals = vertices().map(Corner::normal).collect();
            normals::fill_in(primitive);
        }
        if look.shows_vertex_colours {
            primitive.colors = vertices().map(Corner::colour).collect();
        }
        if look.lightmap.is_some() {
            primitive.lightmap = look.lightmap;
            primitive.lightmap_uvs = vertices().map(|it| it.uv(look.lightmap_layer)).collect();
        }
        if let Some(skinning) = self.skinning {
            primitive.influences = skinning.influences(used);
        }
    }
}

/// The vertices of all VRTS chunks of a mesh. Indices run on across them.
fn corners<'data>(lists: &[Vertices<'data>]) -> Vec<Corner<'data>> {
    let mut corners = Vec::new();
    for list in lists {
        let set_size = list.layout.tex_coord_set_size.get().cast_unsigned() as usize;
        corners.extend(list.iter().map(|vertex| Corner {
            vertex,
            position: axes::vector(vertex.position),
            set_size,
        }));
    }
    corners
}

impl Corner<'_> {
    fn position(&self) -> [f32; 3] {
        self.position.unwrap_or_default().into()
    }

    fn normal(&self) -> [f32; 3] {
        let stored = self.vertex.normal.and_then(axes::vector);
        match stored.and_then(Vec3::try_normalize) {
            Some(normal) => normal.into(),
            None => normals::UNKNOWN,
        }
    }

    fn colour(&self) -> [f32; 4] {
        match self.vertex.color {
            Some(stored) => linear(floats(stored).into()),
            None => Vec4::ONE.into(),
        }
    }

    /// Where it is in the image of `layer`.
    fn uv(&self, layer: Option<Layer<'_>>) -> [f32; 2] {
        let set = usize::from(layer.is_some_and(|layer| layer.uses_second_set()));
        let mut sets = self.vertex.tex_coords.chunks(self.set_size.max(1));
        let mut uv = match sets.nth(set) {
            Some([u, v, ..]) => Vec2::new(u.get(), v.get()),
            Some([u]) => Vec2::new(u.get(), 0.0),
            _ => Vec2::ZERO,
        };
        if let Some(layer) = layer {
            uv = layer.place(uv);
        }
        if uv.is_finite() { uv.into() } else { [0.0; 2] }
    }
}
