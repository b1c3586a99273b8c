//! Puts the scene together.

use b3dump_core::scene::{Mesh, NoFiles, SceneFiles, Skin};
use b3dump_core::{Geometry, Scene, Viewpoint, memory};
use glam::Mat4;

use super::axes::AXES;
use super::clip;
use super::materials::Palette;
use super::meshes::{Detail, MeshReader};
use super::skins::Skinning;
use super::stored::{Stored, StoredMesh};
use crate::file::Model;

pub(crate) fn whole(model: &Model<'_>, files: &dyn SceneFiles) -> Scene {
    build(model, files, Detail::Whole)
}

pub(crate) fn geometry(model: &Model<'_>) -> Geometry {
    let file_size = model.source.bytes().len();
    let budget = model.options.limits.geometry_budget(file_size);
    Geometry::from_scene(&build(model, &NoFiles, Detail::Faces), budget)
}

fn build(model: &Model<'_>, files: &dyn SceneFiles, detail: Detail) -> Scene {
    let stored = Stored::read(model);
    let mut scene = Scene::new(AXES, Viewpoint::Opposite);
    scene.nodes = stored.nodes;
    scene.cut_short = stored.cut_short;
    add_meshes(&mut scene, model, &stored.meshes, files, detail);
    if detail == Detail::Whole {
        let clip = clip::of(stored.keys, stored.frames_per_second);
        scene.clips.extend(clip);
    }
    scene
}

fn add_meshes<'data>(
    scene: &mut Scene,
    model: &Model<'data>,
    meshes: &[StoredMesh<'data>],
    files: &dyn SceneFiles,
    detail: Detail,
) {
    let worlds = scene.world_matrices();
    let mut palette = Palette::new(model, files);
    let mut budget = model.options.limits.triangle_budget();
    for mesh in meshes {
        let Some((node, world)) = scene.nodes.get_mut(mesh.node).zip(worlds.get(mesh.node)) else {
            continue;
        };
        let skinning = match detail {
            Detail::Whole => Skinning::of(mesh, &worlds),
            Detail::Faces => None,
        };
        let reader = MeshReader {
            mesh,
            skinning: skinning.as_ref(),
            is_mirrored: Mat4::from_cols_array_2d(world).determinant() < 0.0,
            detail,
        };
        let mut primitives = Vec::new();
        let outcome = reader.read(&mut primitives, &mut palette, &mut budget);

        if !primitives.is_empty() {
            node.mesh = Some(scene.meshes.len());
            let mesh = Mesh::new(&node.name, primitives);
            memory::push(&mut scene.meshes, mesh, "the meshes of a scene");
            if let Some(skinning) = skinning {
                node.skin = Some(scene.skins.len());
                scene.skins.push(Skin::new(&node.name, skinning.joints));
            }
        }
        if let Err(limit) = outcome {
            scene.cut_short = Some(limit);
            break;
        }
    }
    scene.materials = palette.materials;
    scene.textures = palette.textures;
}
