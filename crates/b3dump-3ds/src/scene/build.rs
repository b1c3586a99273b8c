//! Puts the scene together.
//!
//! A mesh's vertices are stored in world space, where it stood in the editor. They are moved back
//! into the mesh's own frame, and each keyframer node that shows it places them from there. A mesh
//! that the keyframer can't place stays where it is stored.

use b3dump_core::scene::{self, NoFiles, Node, SceneFiles, Transform};
use b3dump_core::{Budget, Geometry, LimitExceeded, Limits, Viewpoint, memory};
use foldhash::{HashMap, HashMapExt};
use glam::{Affine3A, Mat4, Vec3};

use super::materials::{Palette, name};
use super::meshes::{self, Detail};
use super::pose;
use crate::file::{Object, Scene};
use crate::hierarchy::{self, KeyframerNode, Visit};
use crate::id;
use crate::mesh::Mesh;

pub(crate) fn whole(file: &Scene<'_>, files: &dyn SceneFiles) -> scene::Scene {
    build(file, files, Detail::Whole)
}

pub(crate) fn geometry(file: &Scene<'_>) -> Geometry {
    let file_size = file.source.bytes().len();
    let budget = file.options.limits.geometry_budget(file_size);
    Geometry::from_scene(&build(file, &NoFiles, Detail::Faces), budget)
}

fn build(file: &Scene<'_>, files: &dyn SceneFiles, detail: Detail) -> scene::Scene {
    let mut builder = Builder {
        file: *file,
        detail,
        scene: scene::Scene::new(pose::AXES, Viewpoint::Outside),
        palette: Palette::new(file, files),
        budget: file.options.limits.triangle_budget(),
    };
    let outcome = builder.add_all();
    let mut scene = builder.scene;
    scene.materials = builder.palette.materials;
    scene.textures = builder.palette.textures;
    scene.cut_short = outcome.err();
    scene
}

/// A node that shows an object.
#[derive(Clone, Copy)]
struct Instance {
    node: usize,
    world: Affine3A,
    pivot: Vec3,
    has_keys: bool,
}

/// The nodes and the meshes that have one name.
#[derive(Default)]
struct Namesakes {
    instances: Vec<Instance>,
    object_count: usize,
    objects_done: usize,
}

/// Whether a converter reset the matrices of the meshes and kept the keyframer, as in Castle Game
/// Engine's p47d.3ds. Its keys and pivots refer to frames that are gone, and would scatter the
/// parts. A file with instances is posed all the same, as they have no other place.
fn has_lost_frames(file: &Scene<'_>, by_name: &HashMap<&[u8], Namesakes>) -> bool {
    let has_instances = by_name
        .values()
        .any(|it| it.instances.len() > it.object_count.max(1));
    let nodes = by_name.values().flat_map(|it| &it.instances);
    let pivot_count = nodes.filter(|node| node.pivot != Vec3::ZERO).count();
    let is_reset = |mesh: Mesh<'_>| {
        mesh.matrix.is_some() && pose::world_to_local(&mesh) == Some(Affine3A::IDENTITY)
    };
    !has_instances && pivot_count > 1 && file.meshes().all(is_reset)
}

struct Builder<'files, 'data> {
    file: Scene<'data>,
    detail: Detail,
    scene: scene::Scene,
    palette: Palette<'files, 'data>,
    budget: Budget,
}

impl<'data> Builder<'_, 'data> {
    fn add_all(&mut self) -> Result<(), LimitExceeded> {
        let mut by_name = self.add_hierarchy()?;
        let objects = self.file.objects();
        let objects: Vec<_> = objects.filter(|it| it.meshes().next().is_some()).collect();
        for object in &objects {
            by_name.entry(object.name).or_default().object_count += 1;
        }

        let can_pose = !has_lost_frames(&self.file, &by_name);
        for object in &objects {
            let namesakes = by_name.entry(object.name).or_default();
            let nth_instance = namesakes.instances.get(namesakes.objects_done).copied();
            namesakes.objects_done += 1;
            if object.chunk.child(id::HIDDEN).is_some() {
                continue;
            }
            let frame = object
                .meshes()
                .next()
                .and_then(|it| pose::world_to_local(&it));
            // Exporters cut names short, and there is then no telling which node poses which mesh.
            if can_pose
                && namesakes.object_count == 1
                && namesakes.instances.iter().any(|instance| instance.has_keys)
                && let Some(world_to_local) = frame
            {
                self.add_posed(object, world_to_local, &namesakes.instances)?;
            } else {
                self.add_as_stored(object, nth_instance)?;
            }
        }
        Ok(())
    }

    /// Adds the keyframer's nodes, and returns those that show an object by its name.
    fn add_hierarchy(&mut self) -> Result<HashMap<&'data [u8], Namesakes>, LimitExceeded> {
        let nodes = self.file.nodes();
        let mut by_name: HashMap<&[u8], Namesakes> = HashMap::new();
        // Each ancestor of the node in hand, the top one first.
        let mut ancestors: Vec<Instance> = Vec::new();
        let mut visits = hierarchy::depth_first(&nodes).into_iter().peekable();
        while let Some(Visit { node, depth }) = visits.next() {
            let has_children = visits.peek().is_some_and(|next| next.depth > depth);
            let is_object = node.chunk.id() == id::OBJECT_NODE;
            // A scene has no lights or cameras, but a mesh may hang from one.
            if !is_object && !has_children {
                continue;
            }
            ancestors.truncate(depth);
            let parent = ancestors.last();
            let keyed = pose::first(node);
            let transform = keyed.unwrap_or(Transform::IDENTITY);
            let parent_world = parent.map_or(Affine3A::IDENTITY, |parent| parent.world);
            let name = self.node_name(node);
            let instance = Instance {
                node: self.add_node(Node::new(name, parent.map(|it| it.node), transform))?,
                world: parent_world * pose::affine(&transform),
                pivot: pose::pivot(node),
                has_keys: keyed.is_some(),
            };
            ancestors.push(instance);
            if is_object {
                let namesakes = by_name.entry(node.object).or_default();
                namesakes.instances.push(instance);
            }
        }
        Ok(by_name)
    }

    /// 3D Studio calls an instance `object.instance`.
    fn node_name(&self, node: &KeyframerNode<'_>) -> String {
        let object = name(self.file.source, node.name());
        if node.is_dummy() || node.instance.is_empty() || self.detail == Detail::Faces {
            return object;
        }
        format!("{object}.{}", name(self.file.source, node.instance))
    }

    /// Adds one mesh, which all `instances` share.
    fn add_posed(
        &mut self,
        object: &Object<'data>,
        world_to_local: Affine3A,
        instances: &[Instance],
    ) -> Result<(), LimitExceeded> {
        let shared_pivot = instances.first().map_or(Vec3::ZERO, |first| first.pivot);
        let transform = Affine3A::from_translation(-shared_pivot) * world_to_local;
        let Some(mesh) = self.add_mesh(object, transform) else {
            return Ok(());
        };
        for instance in instances {
            let mut node = instance.node;
            let shift = shared_pivot - instance.pivot;
            if shift != Vec3::ZERO && shift.is_finite() {
                let shift = Transform::Matrix(Mat4::from_translation(shift).to_cols_array_2d());
                let name = name(self.file.source, object.name);
                node = self.add_node(Node::new(name, Some(node), shift))?;
            }
            self.show(node, mesh)?;
        }
        Ok(())
    }

    /// Adds a mesh where it is stored, and keeps its place in the hierarchy if it has one.
    fn add_as_stored(
        &mut self,
        object: &Object<'data>,
        instance: Option<Instance>,
    ) -> Result<(), LimitExceeded> {
        if let Some(instance) = instance
            && let Some(world_to_node) = pose::inverse(instance.world)
        {
            if let Some(mesh) = self.add_mesh(object, world_to_node) {
                self.show(instance.node, mesh)?;
            }
        } else if let Some(mesh) = self.add_mesh(object, Affine3A::IDENTITY) {
            let name = name(self.file.source, object.name);
            let node = self.add_node(Node::new(name, None, Transform::IDENTITY))?;
            self.show(node, mesh)?;
        }
        Ok(())
    }

    /// Adds the faces of `object`, moved by `transform`, unless it has none.
    fn add_mesh(&mut self, object: &Object<'data>, transform: Affine3A) -> Option<usize> {
        let mut primitives = Vec::new();
        for mesh in object.meshes() {
            let palette = &mut self.palette;
            primitives.extend(meshes::primitives(&mesh, transform, palette, self.detail));
        }
        if primitives.is_empty() {
            return None;
        }
        let name = name(self.file.source, object.name);
        let mesh = scene::Mesh::new(name, primitives);
        memory::push(&mut self.scene.meshes, mesh, "the meshes of a scene");
        Some(self.scene.meshes.len() - 1)
    }

    fn add_node(&mut self, node: Node) -> Result<usize, LimitExceeded> {
        let index = self.scene.nodes.len();
        if index >= Limits::SCENE_NODES {
            return Err(LimitExceeded::SCENE_NODES);
        }
        memory::push(&mut self.scene.nodes, node, "the nodes of a scene");
        Ok(index)
    }

    fn show(&mut self, node: usize, mesh: usize) -> Result<(), LimitExceeded> {
        if let Some(node) = self.scene.nodes.get_mut(node)
            && let Some(shown) = self.scene.meshes.get(mesh)
        {
            self.budget.spend(shown.triangle_count())?;
            node.mesh = Some(mesh);
        }
        Ok(())
    }
}
