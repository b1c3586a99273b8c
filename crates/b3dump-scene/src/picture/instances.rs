//! The instances that a picture shows, which are gone through several times.

use std::collections::BTreeSet;

use b3dump_core::scene::{Alpha, Material, Matrix, Mesh, Primitive, Shown};
use b3dump_core::{Budget, LimitExceeded, Scene, memory};
use glam::Vec3A;

/// The steps that placing one primitive takes, whatever its size.
const PRIMITIVE_COST: usize = 64;
/// Instances that take no more steps than this are placed once and kept. Others are placed anew
/// each time, so that only one is in memory.
const MOST_KEPT: usize = 2_000_000;

pub(super) struct Instances<'scene> {
    scene: &'scene Scene,
    worlds: Vec<Matrix>,
    /// The nodes with a mesh that the budget has room for.
    nodes: Vec<usize>,
    meshes: BTreeSet<usize>,
    kept: Option<Vec<Shown<'scene>>>,
    pub(super) triangle_count: usize,
    pub(super) cut_short: Option<LimitExceeded>,
}

impl<'scene> Instances<'scene> {
    pub(super) fn of(scene: &'scene Scene, budget: &mut Budget) -> Self {
        let mut instances = Self {
            scene,
            worlds: scene.world_matrices(),
            nodes: Vec::new(),
            meshes: BTreeSet::new(),
            kept: None,
            triangle_count: 0,
            cut_short: None,
        };
        let mut total_cost = 0;
        for (index, node) in scene.nodes.iter().enumerate() {
            let Some(mesh) = scene.mesh_of(node) else {
                continue;
            };
            let skin = node.skin.and_then(|skin| scene.skins.get(skin));
            let cost = placing_cost(mesh) + skin.map_or(0, |skin| skin.joints.len());
            if let Err(limit) = budget.spend(cost) {
                instances.cut_short = Some(limit);
                break;
            }
            total_cost += cost;
            memory::push(&mut instances.nodes, index, "a picture");
            instances.meshes.extend(node.mesh);
            instances.triangle_count += mesh.triangle_count();
        }
        if total_cost <= MOST_KEPT {
            instances.kept = Some(instances.placed().collect());
        }
        instances
    }

    fn placed(&self) -> impl Iterator<Item = Shown<'scene>> {
        let nodes = self.nodes.iter();
        let all = nodes.flat_map(|node| self.scene.shown_by(*node, &self.worlds));
        all.filter(|shown| is_drawn(shown.primitive, shown.material))
    }

    /// Visits each instance of each primitive, always in the same order.
    pub(super) fn for_each(&self, mut visit: impl FnMut(&Shown<'scene>)) {
        match &self.kept {
            Some(kept) => kept.iter().for_each(visit),
            None => self.placed().for_each(|shown| visit(&shown)),
        }
    }

    /// The primitives that are drawn, each once.
    pub(super) fn primitives(&self) -> impl Iterator<Item = &'scene Primitive> {
        let scene = self.scene;
        let meshes = self.meshes.iter().filter_map(|at| scene.meshes.get(*at));
        let all = meshes.flat_map(|mesh| &mesh.primitives);
        all.filter(|primitive| {
            let material = primitive.material.and_then(|at| scene.materials.get(at));
            is_drawn(primitive, material)
        })
    }
}

fn placing_cost(mesh: &Mesh) -> usize {
    let targets = mesh.morph_targets.iter();
    let morphs = targets.filter(|target| target.weight != 0.0).count();
    let mut cost = 0;
    for primitive in &mesh.primitives {
        let per_vertex = 1 + morphs + primitive.influences.len();
        cost += PRIMITIVE_COST + mesh.morph_targets.len();
        cost += primitive.positions.len() * per_vertex + primitive.triangles.len();
    }
    cost
}

/// A sky would hide the rest, and what is invisible should not be framed.
fn is_drawn(primitive: &Primitive, material: Option<&Material>) -> bool {
    let is_hidden = material.is_some_and(|material| {
        let [.., opacity] = material.base_color;
        material.is_backdrop || (material.alpha != Alpha::Opaque && opacity <= 0.0)
    });
    !is_hidden && !primitive.triangles.is_empty()
}

pub(super) fn is_two_sided(shown: &Shown<'_>) -> bool {
    shown.material.is_none_or(|material| material.is_two_sided)
}

/// The positions of a triangle's corners, if there are such vertices.
#[inline]
pub(super) fn corners(shown: &Shown<'_>, [first, second, third]: [u32; 3]) -> Option<[Vec3A; 3]> {
    Some([
        Vec3A::from(*shown.positions.get(first as usize)?),
        Vec3A::from(*shown.positions.get(second as usize)?),
        Vec3A::from(*shown.positions.get(third as usize)?),
    ])
}
