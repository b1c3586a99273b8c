//! Putting the scene together.

use b3dump_core::scene::{Scene, SceneFiles, Unevaluated};
use b3dump_core::{Axes, LimitExceeded, Limits, Options, Viewpoint};
use foldhash::HashSet;

use super::armature::Skins;
use super::evaluation::{Evaluation, Made, Wanted};
use super::ids::Id;
use super::libraries::Libraries;
use super::nodes::{Nodes, Showing};
use super::objects::Objects;
use super::visibility;
use crate::data::OpenFile;

/// What Blender shows on opening `file`.
pub(crate) fn read(
    file: &OpenFile<'_>,
    is_damaged: bool,
    files: &dyn SceneFiles,
    options: &Options<'_>,
) -> Scene {
    let mut scene = Scene::new(Axes::RightHandedZUp, Viewpoint::Outside);
    let libraries = Libraries::new(file, files, options);
    let global = file.first_with("GLOB");
    let current = global.and_then(|global| Id::new(global, &libraries).follow(global, "curscene"));
    let first = || Some(Id::new(file.first_with("SC")?, &libraries));
    if let Some(shown) = current.filter(|id| id.is("Scene")).or_else(first) {
        let view_layer = global.map_or(0, |global| global.address("cur_view_layer"));
        fill(
            &mut scene,
            shown,
            view_layer,
            &options.limits,
            file.stream.whole(),
            files,
        );
    }

    scene.unevaluated.extend(libraries.failures());
    if is_damaged {
        scene.unevaluated.push(Unevaluated::new("", "damaged-file"));
    }
    scene.unevaluated.sort_unstable();
    scene.unevaluated.dedup();
    scene
}

fn fill(
    scene: &mut Scene,
    shown: Id<'_>,
    view_layer: u64,
    limits: &Limits,
    bytes: &[u8],
    files: &dyn SceneFiles,
) {
    let file_size = bytes.len();
    let mut work = limits.work_budget(file_size);
    let members = match visibility::of_scene(shown, view_layer, &mut work) {
        Ok(members) => members,
        Err(limit) => {
            scene.cut_short = Some(limit);
            return;
        }
    };
    let mut nodes = Nodes::new(Objects::new(shown, &members), work);
    let ended_by = nodes.add_scene(members).err();
    let mut objects = nodes.objects;
    scene.nodes = nodes.nodes;

    let shapes = std::mem::take(&mut objects.shapes.all);
    let mut all_wanted = Vec::new();
    for shape in &shapes {
        all_wanted.push(Wanted {
            shape,
            instances: 0,
        });
    }
    for showing in &nodes.showings {
        if let Some(wanted) = all_wanted.get_mut(showing.shape) {
            wanted.instances += 1;
        }
    }
    let mut evaluation = Evaluation::new(limits.triangles(), limits.work_budget(file_size));
    evaluation.run(&all_wanted, &|| files.release(bytes));
    scene.meshes = evaluation.meshes;
    (scene.materials, scene.textures) = evaluation.materials.finish();
    scene.cut_short = ended_by.or(evaluation.cut_short);

    attach(scene, &nodes.showings, &evaluation.made, &mut objects);
    scene.unevaluated.extend(objects.unevaluated);
    // Blender draws it behind this one, but counts it as no part of it, and doesn't export it.
    if shown.data.has_pointer("set") {
        scene
            .unevaluated
            .push(Unevaluated::new("", "background-scene"));
    }
}

/// Gives the nodes their meshes and their skins.
fn attach(
    scene: &mut Scene,
    showings: &[Showing<'_>],
    all_made: &[Made],
    objects: &mut Objects<'_>,
) {
    let mut skins = Skins::default();
    let mut named = HashSet::default();
    for showing in showings {
        let Some(made) = all_made.get(showing.shape) else {
            continue;
        };
        if !made.unevaluated.is_empty() && named.insert(showing.object.key()) {
            for feature in &made.unevaluated {
                objects.omit(showing.object, feature);
            }
        }
        if let Some(rig) = made.rig.as_ref().filter(|_| made.mesh.is_some()) {
            let among = showing.among.as_ref();
            let armature = among.and_then(|among| among.node_of(rig.armature()));
            let has_room = scene.nodes.len() < Limits::SCENE_NODES;
            if !has_room || !skins.attach(scene, rig, showing.node, armature) {
                scene.cut_short.get_or_insert(LimitExceeded::SCENE_NODES);
                continue;
            }
        }
        if let Some(node) = scene.nodes.get_mut(showing.node) {
            node.mesh = made.mesh;
        }
    }
}
