//! The faces of a model, as one primitive for each texture and source of light.

use b3dump_core::scene::{Mesh, Primitive, Scene, SceneFiles, Unevaluated};
use b3dump_core::{Arrange, Budget, LimitExceeded, memory};
use glam::Vec3;

use super::light::Lightmaps;
use super::materials::{Finish, Materials};
use super::vertices::Filler;
use crate::file::Map;
use crate::flags::{FLARE, FOLIAGE, LIGHTMAP_BY_VERTEX, LIGHTMAP_NONE};
use crate::records::{Face, Model};
use crate::shaders::Lighting;
use crate::stored::{at, count, run, vector};
use crate::triangles::PATCH_STEPS;

/// What a primitive costs of the budget: about its size in vertices.
const PRIMITIVE_COST: usize = 16;

pub(super) struct Models<'map> {
    map: &'map Map<'map>,
    files: &'map dyn SceneFiles,
    materials: Materials<'map>,
    lightmaps: Lightmaps,
    has_light: bool,
    /// Faces may share their vertices and models their faces, so the size of the file alone bounds
    /// nothing.
    size: Budget,
    /// Whether the current model has lost a face or a triangle.
    is_damaged: bool,
}

impl<'map> Models<'map> {
    pub(super) fn new(map: &'map Map<'map>, files: &'map dyn SceneFiles) -> Self {
        Self {
            map,
            files,
            materials: Materials::new(map, files),
            lightmaps: Lightmaps::default(),
            has_light: true,
            size: map.options.limits.geometry_budget(map.source.bytes().len()),
            is_damaged: false,
        }
    }

    /// Leaves out lightmaps and vertex light, so that a texture makes one primitive.
    pub(super) fn without_light(mut self) -> Self {
        self.has_light = false;
        self
    }

    /// Adds the model's mesh, or as much of it as the limits allow, if it has any triangles.
    pub(super) fn add(
        &mut self,
        scene: &mut Scene,
        number: usize,
        name: String,
        triangles: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        let Some(model) = self.map.models().get(number) else {
            return Ok(());
        };
        let mut mesh = Mesh::new(name, Vec::new());
        self.is_damaged = false;
        let outcome = self.add_primitives(scene, &mut mesh, model, triangles);
        if self.is_damaged {
            let lost = Unevaluated::new(&mesh.name, "damaged-faces");
            scene.unevaluated.push(lost);
        }
        mesh.primitives
            .retain(|primitive| !primitive.triangles.is_empty());
        if !mesh.primitives.is_empty() {
            scene.meshes.push(mesh);
        }
        outcome
    }

    fn add_primitives(
        &mut self,
        scene: &mut Scene,
        mesh: &mut Mesh,
        model: &Model,
        triangles: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        let mut faces = self.faces_of(model)?;
        faces.arrange_by_key(|face| face.texture);
        for of_texture in faces.chunk_by_mut(|a, b| a.texture == b.texture) {
            let first = of_texture.first();
            let texture = first.and_then(|face| at(self.map.textures(), face.texture));
            let Some(finish) = self.materials.finish(scene, texture)? else {
                continue;
            };
            if !self.has_light || !finish.look.takes_lightmap() {
                for face in of_texture.iter_mut() {
                    face.lm_index = LIGHTMAP_NONE.into();
                }
            }
            of_texture.arrange_by_key(|face| face.lm_index);
            for group in of_texture.chunk_by(|a, b| a.lm_index == b.lm_index) {
                self.size.spend(PRIMITIVE_COST)?;
                memory::reserve(&mut mesh.primitives, 1, "a mesh");
                let mut filler = self.start_primitive(scene, &finish, group);
                let outcome = group
                    .iter()
                    .try_for_each(|face| self.add_face(&mut filler, face, triangles));
                mesh.primitives.push(filler.primitive);
                outcome?;
            }
        }
        Ok(())
    }

    /// Those that are there, if the file is cut. A flare is a point of light, and no surface.
    fn faces_of(&mut self, model: &Model) -> Result<Vec<Face>, LimitExceeded> {
        let all = self.map.faces();
        let Some(claimed) = run(model.face, model.n_faces, usize::MAX) else {
            self.is_damaged = true;
            return Ok(Vec::new());
        };
        self.is_damaged |= claimed.end > all.len();
        let indices = claimed.start..claimed.end.min(all.len());
        self.size.spend(indices.len())?;
        let faces = indices.filter_map(|index| all.get(index));
        let surfaces = faces.filter(|face| face.kind != FLARE);
        Ok(memory::collect(surfaces, "the faces of a model"))
    }

    /// The `faces` all have one texture and one lightmap.
    fn start_primitive<'look>(
        &mut self,
        scene: &mut Scene,
        finish: &'look Finish,
        faces: &[Face],
    ) -> Filler<'look> {
        let index = faces
            .first()
            .map_or(LIGHTMAP_NONE, |face| face.lm_index.get());
        let mut primitive = Primitive::default();
        primitive.material = finish.material;
        primitive.lightmap = finish.own_lightmap;
        if index >= 0 {
            primitive.lightmap = self.lightmaps.get(scene, self.map, self.files, index);
        }
        // The engine falls back on the vertices for a lightmap that is not there.
        let lacks_lightmap = index >= 0 && primitive.lightmap.is_none();
        let is_vertex_lit = match finish.look.lighting {
            Lighting::Vertex => true,
            Lighting::Automatic => lacks_lightmap || index == LIGHTMAP_BY_VERTEX,
            Lighting::Lightmap => lacks_lightmap,
            Lighting::Dynamic | Lighting::None => false,
        };
        let shift = self.map.map_rules().light_shift;
        Filler {
            vertex_light_shift: (is_vertex_lit && primitive.lightmap.is_none()).then_some(shift),
            look: &finish.look,
            primitive,
        }
    }

    fn add_face(
        &mut self,
        filler: &mut Filler<'_>,
        face: &Face,
        triangles: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        let Some(mesh) = self.map.whole_mesh(face, PATCH_STEPS) else {
            self.is_damaged = true;
            return Ok(());
        };
        // Triangles that were left out for a bad corner cost time too.
        let stored = face.triangle_count(self.map.mesh_verts().len());
        let cost = stored + mesh.vertices.len();
        self.size.spend(cost)?;

        for (instance, offset) in self.offsets(face, mesh.vertices.len()).enumerate() {
            if instance > 0 {
                self.size.spend(cost.max(1))?;
            }
            triangles.spend(mesh.triangles.len())?;
            self.is_damaged |= filler.add(&mesh, offset) < stored;
        }
        Ok(())
    }

    /// Foliage stores its mesh once, then one more vertex for each place where it stands. Any other
    /// face stands where it is stored.
    fn offsets(&self, face: &Face, corners: usize) -> impl Iterator<Item = Vec3> + use<'map> {
        let vertices = self.map.vertices();
        let is_foliage = face.kind == FOLIAGE;
        let first = count(face.vertex);
        let length = if is_foliage {
            count(face.n_vertexes)
        } else {
            0
        };
        let instances = (first + corners..first + length).map_while(move |at| vertices.get(at));
        let in_place = (!is_foliage).then_some(Vec3::ZERO);
        instances
            .map(|instance| vector(&instance.position))
            .chain(in_place)
    }
}
