//! Reading an object's modifiers.

use std::sync::Arc;

use foldhash::HashMap;
use glam::Mat4;

use super::array::{self, Array};
use super::edge_split::EdgeSplit;
use super::idle::is_idle;
use super::kinds::{self, Change};
use super::mask::Mask;
use super::mirror::Mirror;
use super::nodes::{self, Effect};
use super::solidify::Solidify;
use super::stack::{Cap, Pose, SharedCap, Stack, Step};
use super::triangulate::Triangulate;
use super::uvs::{self, Project, Warp};
use super::weighted_normal::WeightedNormal;
use super::weld::Weld;
use crate::data::Instance;
use crate::scene::armature::{Armature, Skeletons};
use crate::scene::ids::{Id, IdKey};
use crate::scene::mesh;
use crate::scene::subdivision::Settings;

/// In `ModifierData.mode`.
const ON_IN_VIEWPORT: i64 = 1;
// Values of `Object.type`.
const OB_MESH: i64 = 1;
const OB_CURVE: i64 = 2;
const OB_LATTICE: i64 = 22;
// Values of `Object.partype`.
const PARENT_CURVE: i64 = 1;
const PARENT_DEFORMS: i64 = 4;
/// In a file from before this version, Blender puts a deforming parent after the modifiers.
const FIRST_WITH_PARENT_FIRST: u32 = 253;

const MOST_MODIFIERS: usize = 256;
/// How deeply caps may have caps.
const MOST_NESTED_CAPS: usize = 8;
/// How many corners and vertices the caps of a scene may have in all.
const MOST_CAP_ELEMENTS: usize = 1 << 24;

/// What modifiers need to know of the rest of the scene.
pub(in crate::scene) struct Surroundings<'s, 'a> {
    pub(in crate::scene) skeletons: &'s Skeletons,
    pub(in crate::scene) caps: &'s mut Caps,
    /// The most levels of subdivision that the scene allows.
    pub(in crate::scene) most_levels: u32,
    /// The frame that the scene is at.
    pub(in crate::scene) frame: f64,
    /// An object's world matrix, in Blender's axes.
    pub(in crate::scene) world_of: &'s mut dyn FnMut(Id<'a>) -> Mat4,
}

/// The objects that a scene's arrays have at their ends, each read once.
#[derive(Default)]
pub(in crate::scene) struct Caps {
    /// None while it is being read.
    by_object: HashMap<IdKey, Option<SharedCap>>,
    depth: usize,
    elements: usize,
}

struct Reader<'r, 's, 'a> {
    object: Id<'a>,
    surroundings: &'r mut Surroundings<'s, 'a>,
    stack: Stack,
    /// The modifiers that were left out, and matter only if a later one uses what they change.
    dormant: Vec<(&'static str, Change)>,
}

impl Stack {
    /// The modifiers of a mesh object, with those that are in no list: a parent that deforms it,
    /// and the subdivision that was once a setting of the mesh.
    pub(in crate::scene) fn read<'a>(
        object: Id<'a>,
        surroundings: &mut Surroundings<'_, 'a>,
    ) -> Self {
        let mut reader = Reader {
            object,
            surroundings,
            stack: Self::default(),
            dormant: Vec::new(),
        };
        let is_parent_first = object.version() >= FIRST_WITH_PARENT_FIRST;
        if is_parent_first {
            reader.add_parent();
        }
        for (place, modifier) in object.data.list("modifiers").enumerate() {
            if place == MOST_MODIFIERS {
                reader.leave_out("too-many");
                break;
            }
            if modifier.has_bits("modifier.mode", ON_IN_VIEWPORT) {
                reader.add(modifier);
            }
        }
        if let Some(mesh) = object.follow(object.data, "data")
            && let Some(settings) = Settings::of_old_mesh(mesh, reader.surroundings.most_levels)
        {
            reader.push_subdivision(settings);
        }
        if !is_parent_first {
            reader.add_parent();
        }
        reader.stack
    }
}

impl<'a> Reader<'_, '_, 'a> {
    fn add(&mut self, modifier: Instance<'a>) {
        let object = self.object;
        let most_levels = self.surroundings.most_levels;
        let skeletons = self.surroundings.skeletons;
        let world_of = &mut *self.surroundings.world_of;
        let uv_map = || {
            let mesh = object.follow(object.data, "data");
            mesh.map_or_else(String::new, |mesh| uvs::changed_map(mesh.data, modifier))
        };
        match modifier.int("modifier.type") {
            Some(kinds::ARMATURE) => {
                if let Some(armature) = Armature::read(object, modifier, skeletons, world_of) {
                    self.push(Step::Armature(Pose(armature)));
                }
            }
            Some(kinds::ARRAY) => {
                let array = Array::read(object, modifier, world_of);
                if array::fits_curve(modifier) {
                    self.leave_out("array:fit-curve");
                }
                let caps = ["start_cap", "end_cap"].map(|field| self.cap(modifier, field));
                self.push(Step::Array(array, caps));
            }
            Some(kinds::EDGE_SPLIT) => {
                self.push(Step::EdgeSplit(EdgeSplit::read(modifier, object.version())))
            }
            Some(kinds::MASK) => match Mask::read(modifier) {
                Some(mask) => self.push(Step::Mask(mask)),
                None => self.pass_over(modifier),
            },
            Some(kinds::MIRROR) => {
                let mirror = Mirror::read(object, modifier, world_of);
                self.push(Step::Mirror(mirror));
            }
            Some(kinds::MULTIRES) => match Settings::read_multires(object, modifier, most_levels) {
                Some(settings) => self.push_subdivision(settings),
                None => self.pass_over(modifier),
            },
            Some(kinds::NODES) => match nodes::effect(object, modifier) {
                Effect::Nothing => {}
                Effect::Smooths(smoothing) => self.push(Step::SmoothByAngle(smoothing)),
                Effect::Unknown => self.pass_over(modifier),
            },
            Some(kinds::SOLIDIFY) => {
                self.push(Step::Solidify(Solidify::read(object.data, modifier)))
            }
            Some(kinds::SUBDIVISION) => {
                self.push_subdivision(Settings::read(object, modifier, most_levels))
            }
            Some(kinds::TRIANGULATE) => self.push(Step::Triangulate(Triangulate::read(modifier))),
            Some(kinds::UV_PROJECT) => match Project::read(object, modifier, world_of) {
                Some(project) => self.push(Step::UvProject(project, uv_map())),
                None => self.leave_out("uv_project:panorama"),
            },
            Some(kinds::UV_WARP) => {
                let warp = Warp::read(object, modifier, world_of);
                self.push(Step::UvWarp(warp, uv_map()));
            }
            Some(kinds::WEIGHTED_NORMAL) => {
                self.push(Step::WeightedNormal(WeightedNormal::read(modifier)))
            }
            Some(kinds::WELD) => self.push(Step::Weld(Weld::read(modifier))),
            _ => self.pass_over(modifier),
        }
    }

    fn add_parent(&mut self) {
        let object = self.object;
        let how = object.data.int("partype");
        let is_old_curve = how == Some(PARENT_CURVE) && object.version() < FIRST_WITH_PARENT_FIRST;
        if how != Some(PARENT_DEFORMS) && !is_old_curve {
            return;
        }
        let parent = object.follow_object(object.data, "parent");
        match parent.and_then(|parent| parent.data.int("type")) {
            Some(OB_CURVE) => self.leave_out("curve"),
            Some(OB_LATTICE) if !is_old_curve => self.leave_out("lattice"),
            _ => {
                let Surroundings {
                    skeletons,
                    world_of,
                    ..
                } = self.surroundings;
                if let Some(armature) = Armature::of_parent(object, skeletons, world_of) {
                    self.push(Step::Armature(Pose(armature)));
                }
            }
        }
    }

    fn push_subdivision(&mut self, settings: Settings) {
        if settings.levels > 0 {
            self.push(Step::Subdivision(settings));
        }
    }

    fn push(&mut self, step: Step) {
        let used = match &step {
            Step::Armature(Pose(armature)) if !armature.is_posed() => Change::Nothing,
            Step::Subdivision(_) => Change::Creases,
            step if step.uses_weights() => Change::Weights,
            _ => Change::Nothing,
        };
        for (name, change) in self.dormant.clone() {
            if change == used {
                self.leave_out(name);
            }
        }
        self.stack.steps.push(step);
    }

    fn pass_over(&mut self, modifier: Instance<'a>) {
        if is_idle(
            self.object,
            modifier,
            &self.stack.steps,
            self.surroundings.frame,
        ) {
            return;
        }
        match kinds::describe(modifier) {
            (_, Change::Nothing) => {}
            (name, Change::Faces) => self.leave_out(name),
            dormant => self.dormant.push(dormant),
        }
    }

    fn leave_out(&mut self, name: &str) {
        let feature = format!("modifier:{name}");
        if !self.stack.unevaluated.contains(&feature) {
            self.stack.unevaluated.push(feature);
        }
    }

    fn cap(&mut self, modifier: Instance<'a>, field: &str) -> Option<SharedCap> {
        let other = self.object.follow_object(modifier, field)?;
        if other.key() == self.object.key() {
            return None;
        }
        let cap = read_cap(other, self.surroundings);
        if cap.is_none() {
            self.leave_out("array:cap");
        }
        cap
    }
}

/// None if it is no mesh, is its own cap in the end, or is too much.
fn read_cap<'a>(object: Id<'a>, surroundings: &mut Surroundings<'_, 'a>) -> Option<SharedCap> {
    let caps = &mut *surroundings.caps;
    if let Some(known) = caps.by_object.get(&object.key()) {
        return known.clone();
    }
    let is_too_much = caps.depth == MOST_NESTED_CAPS || caps.elements > MOST_CAP_ELEMENTS;
    if is_too_much || object.data.int("type") != Some(OB_MESH) {
        return None;
    }
    let data = object.follow(object.data, "data")?;
    caps.by_object.insert(object.key(), None);
    caps.depth += 1;
    let mut stack = Stack::read(object, surroundings);
    let mut read = mesh::read(data, &mesh::Request::new(object.data, true));
    read.polygons.bake_shape_keys();
    stack
        .unevaluated
        .extend(read.unevaluated.into_iter().map(String::from));

    let caps = &mut *surroundings.caps;
    caps.depth -= 1;
    caps.elements += read.polygons.positions.len() + read.polygons.corner_vertices.len();
    let cap = SharedCap(Arc::new(Cap {
        mesh: read.polygons,
        stack,
    }));
    caps.by_object.insert(object.key(), Some(cap.clone()));
    Some(cap)
}
