//! What an object shows by day: a node and a mesh for each section that has faces.

mod materials;
mod opacity;
mod primitive;

use std::collections::BTreeMap;

use b3dump_core::scene::{self, NoFiles, Node, Scene, SceneFiles, Transform};
use b3dump_core::{Axes, Budget, Geometry, LimitExceeded, Limits, Viewpoint, memory};

use self::materials::{Materials, Paint};
use crate::file::Object;
use crate::mesh::{Face, Mesh, MeshSection};

/// About the memory that a primitive takes, and that each of its triangles adds.
const BYTES_PER_PRIMITIVE: usize = 1024;
const BYTES_PER_TRIANGLE: usize = 128;
const AXES: Axes = Axes::LeftHandedYUp;
/// What a primitive costs of the budget: about its size in vertices.
const PRIMITIVE_COST: usize = 16;

/// What a scene is made for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Showing,
    /// A `Geometry` has no normals and no light, so faces that differ only in those share their
    /// vertices.
    Geometry,
}

pub(crate) fn of(object: &Object<'_>, files: &dyn SceneFiles) -> Scene {
    build(object, files, Purpose::Showing)
}

pub(crate) fn geometry(object: &Object<'_>) -> Geometry {
    let scene = build(object, &NoFiles, Purpose::Geometry);
    Geometry::from_scene(&scene, object.limits.geometry_budget(object.stored.len()))
}

fn build(object: &Object<'_>, files: &dyn SceneFiles, purpose: Purpose) -> Scene {
    let mut builder = Builder {
        scene: Scene::new(AXES, Viewpoint::Outside),
        mesh: object.mesh(),
        purpose,
        materials: Materials::new(object, files),
        triangles: object.limits.triangle_budget(),
        size: object.limits.geometry_budget(object.stored.len()),
    };
    let mut sections = object.mesh().sections().iter().enumerate();
    let outcome = sections.try_for_each(|(index, section)| builder.add_section(index, section));
    builder.scene.cut_short = outcome.err().or(object.cut_short);
    builder.scene
}

struct Builder<'object> {
    scene: Scene,
    mesh: &'object Mesh,
    purpose: Purpose,
    materials: Materials<'object>,
    triangles: Budget,
    size: Budget,
}

impl<'object> Builder<'object> {
    /// Keeps what fits if a limit is reached.
    fn add_section(
        &mut self,
        index: usize,
        section: &'object MeshSection,
    ) -> Result<(), LimitExceeded> {
        if self.scene.nodes.len() >= Limits::SCENE_NODES {
            return Err(LimitExceeded::SCENE_NODES);
        }
        let mut by_paint = BTreeMap::<Paint, Vec<&Face>>::new();
        let mut outcome = Ok(());
        for face in self.mesh.faces_of(section) {
            let paint = Paint::of(face, self.purpose);
            outcome = self.admit(face, !by_paint.contains_key(&paint));
            if outcome.is_err() {
                break;
            }
            memory::push(by_paint.entry(paint).or_default(), face, "a mesh");
        }

        let mut mesh = scene::Mesh::new(format!("section{index}"), Vec::new());
        for (paint, faces) in by_paint {
            let triangles: usize = faces.iter().map(|face| face.triangle_count()).sum();
            memory::claim(
                BYTES_PER_PRIMITIVE + triangles * BYTES_PER_TRIANGLE,
                "a mesh",
            );
            let mut primitive = primitive::of(self.mesh, &faces, self.purpose);
            if !primitive.triangles.is_empty() {
                let materials = &mut self.materials;
                let material = materials.get(&mut self.scene, section, paint, &primitive.uvs);
                primitive.material = Some(material);
                mesh.primitives.push(primitive);
            }
        }
        if !mesh.primitives.is_empty() {
            let mut node = Node::new(&mesh.name, None, Transform::IDENTITY);
            node.mesh = Some(self.scene.meshes.len());
            memory::push(&mut self.scene.nodes, node, "the nodes of a scene");
            memory::push(&mut self.scene.meshes, mesh, "the meshes of a scene");
        }
        outcome
    }

    fn admit(&mut self, face: &Face, starts_primitive: bool) -> Result<(), LimitExceeded> {
        if starts_primitive {
            self.size.spend(PRIMITIVE_COST)?;
        }
        self.size.spend(face.triangle_count())?;
        self.triangles.spend(face.triangle_count())
    }
}
