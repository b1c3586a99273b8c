//! What a map draws.
//!
//! Each model is a mesh, and each entity that uses one is a node. `models` sorts the faces into
//! primitives, `materials` finds what their shaders make of them, `light` has the lightmaps, and
//! `vertices` copies the triangles.

mod light;
mod materials;
mod models;
mod tint;
mod vertices;

use b3dump_core::scene::{NoFiles, Node, Scene, SceneFiles, Transform, Unevaluated};
use b3dump_core::{Arrange, Axes, Budget, Geometry, LimitExceeded, Limits, Viewpoint, memory};

use self::models::Models;
use crate::entities::{Entity, model_number};
use crate::file::Map;

const AXES: Axes = Axes::RightHandedZUp;
const WORLD: usize = 0;
/// Bytes of an entity's value that go into a name.
const LONGEST_NAME: usize = 100;

pub(crate) fn of(map: &Map<'_>, files: &dyn SceneFiles) -> Scene {
    build(map, Models::new(map, files))
}

pub(crate) fn geometry(map: &Map<'_>) -> Geometry {
    let mut scene = build(map, Models::new(map, &NoFiles).without_light());
    // The surfaces of a `Geometry` are named after their models, whichever entity has them.
    for node in &mut scene.nodes {
        if let Some(mesh) = node.mesh.and_then(|mesh| scene.meshes.get(mesh)) {
            node.name.clone_from(&mesh.name);
        }
    }
    let budget = map.options.limits.geometry_budget(map.source.bytes().len());
    Geometry::from_scene(&scene, budget)
}

fn build(map: &Map<'_>, mut models: Models<'_>) -> Scene {
    let mut scene = Scene::new(AXES, Viewpoint::Above);
    scene.cut_short = add_models(&mut scene, map, &mut models).err();
    scene.unevaluated.arrange();
    scene.unevaluated.dedup();
    scene
}

fn add_models(
    scene: &mut Scene,
    map: &Map<'_>,
    models: &mut Models<'_>,
) -> Result<(), LimitExceeded> {
    let mut triangles = map.options.limits.triangle_budget();
    for (number, nodes) in nodes_by_model(map, scene).into_iter().enumerate() {
        let mut nodes = nodes.into_iter();
        let first = nodes
            .next()
            .unwrap_or_else(|| Node::new(mesh_name(number), None, Transform::IDENTITY));
        let mesh = scene.meshes.len();
        let outcome = models.add(scene, number, mesh_name(number), &mut triangles);
        // Most triggers have no faces.
        let Some(count) = scene.meshes.get(mesh).map(|mesh| mesh.triangle_count()) else {
            outcome?;
            continue;
        };
        add_node(scene, first, mesh)?;
        outcome?;
        add_instances(scene, nodes, mesh, count, &mut triangles)?;
    }
    Ok(())
}

fn add_instances(
    scene: &mut Scene,
    nodes: impl Iterator<Item = Node>,
    mesh: usize,
    triangles_each: usize,
    triangles: &mut Budget,
) -> Result<(), LimitExceeded> {
    for node in nodes {
        triangles.spend(triangles_each)?;
        add_node(scene, node, mesh)?;
    }
    Ok(())
}

fn add_node(scene: &mut Scene, mut node: Node, mesh: usize) -> Result<(), LimitExceeded> {
    if scene.nodes.len() >= Limits::SCENE_NODES {
        return Err(LimitExceeded::SCENE_NODES);
    }
    node.mesh = Some(mesh);
    memory::push(&mut scene.nodes, node, "the nodes of a scene");
    Ok(())
}

fn mesh_name(model: usize) -> String {
    match model {
        WORLD => "world".to_owned(),
        _ => format!("model{model}"),
    }
}

/// For each model, a node for each entity that has it.
fn nodes_by_model(map: &Map<'_>, scene: &mut Scene) -> Vec<Vec<Node>> {
    let mut by_model = vec![Vec::new(); map.models().len()];
    if let Some(world) = by_model.get_mut(WORLD) {
        world.push(Node::new("worldspawn", None, Transform::IDENTITY));
    }
    for entity in map.entities() {
        // The game draws this file where the entity is.
        if entity.get("model2").is_some_and(|path| !path.is_empty()) {
            let name = entity_name(map, &entity);
            scene.unevaluated.push(Unevaluated::new(name, "model2"));
        }
        if let Some(number) = entity.get("model").and_then(model_number)
            && number != WORLD
            && let Some(nodes) = by_model.get_mut(number)
        {
            nodes.push(Node::new(entity_name(map, &entity), None, place(&entity)));
        }
    }
    by_model
}

/// Such as `func_door gate`, or `func_door *1` if nothing calls it by a name.
fn entity_name<'data>(map: &Map<'data>, entity: &Entity<'data>) -> String {
    let class = entity.get("classname");
    let own = entity.get("targetname").or_else(|| entity.get("model"));
    let mut words = Vec::new();
    for value in class.into_iter().chain(own) {
        words.push(map.text(value.get(..LONGEST_NAME).unwrap_or(value)));
    }
    words.join(" ")
}

/// A model that turns, such as a fan, is stored around (0, 0, 0). Its entity says where it stands.
fn place(entity: &Entity<'_>) -> Transform {
    match entity.vector("origin") {
        Some(origin) if origin.iter().all(|axis| axis.is_finite()) => Transform::Parts {
            translation: AXES.turn(origin),
            rotation: glam::Quat::IDENTITY.to_array(),
            scale: [1.0; 3],
        },
        _ => Transform::IDENTITY,
    }
}
