//! What each object shows, read once however often it is instanced.

use std::collections::BTreeSet;

use b3dump_core::scene::Unevaluated;
use foldhash::HashMap;

use super::armature::Skeletons;
use super::ids::{Id, IdKey};
use super::instancing::{Instancing, shows_itself};
use super::modifiers::{Caps, Stack, Surroundings};
use super::omissions::{self, OB_MESH, OtherKinds};
use super::placement::Placements;
use super::shapes::{Shape, Shapes};
use super::subdivision::simplify_cap;
use super::visibility::Member;

#[derive(Clone, Copy)]
pub(super) struct Content<'a> {
    /// One of the [`Shapes`].
    pub(super) shape: Option<usize>,
    pub(super) instancing: Instancing<'a>,
}

pub(super) struct Objects<'a> {
    pub(super) placements: Placements<'a>,
    pub(super) shapes: Shapes<'a>,
    pub(super) unevaluated: BTreeSet<Unevaluated>,
    contents: HashMap<IdKey, Content<'a>>,
    other_kinds: OtherKinds,
    skeletons: Skeletons,
    caps: Caps,
    most_levels: u32,
    frame: f64,
    is_simulating: bool,
}

impl<'a> Objects<'a> {
    pub(super) fn new(scene: Id<'a>, members: &[Member<'a>]) -> Self {
        let skeletons = Skeletons::default();
        for member in members {
            skeletons.note_proxy(member.object);
        }
        Self {
            placements: Placements::new(scene.data),
            shapes: Shapes::default(),
            unevaluated: BTreeSet::new(),
            contents: HashMap::default(),
            other_kinds: OtherKinds::default(),
            skeletons,
            caps: Caps::default(),
            most_levels: simplify_cap(scene.data),
            frame: frame_of(scene),
            is_simulating: omissions::is_simulating(scene.data),
        }
    }

    /// Says that `feature` of `object` was not evaluated.
    pub(super) fn omit(&mut self, object: Id<'_>, feature: &str) {
        self.unevaluated
            .insert(Unevaluated::new(object.name(), feature));
    }

    pub(super) fn content_of(&mut self, object: Id<'a>) -> Content<'a> {
        if let Some(known) = self.contents.get(&object.key()) {
            return *known;
        }
        let mut content = Content {
            shape: None,
            instancing: Instancing::of(object),
        };
        if shows_itself(object) {
            content.shape = self.shape_of(object).map(|shape| self.shapes.add(shape));
            if let Some(feature) = self.other_kinds.with_faces(object) {
                self.omit(object, feature);
            }
        } else if object.data.has_pointer("particlesystem.first") {
            self.omit(object, "modifier:particle_system");
        }
        if let Instancing::Other(feature) = content.instancing {
            self.omit(object, feature);
        }
        // Where an object is matters only if it shows something.
        if content.shape.is_some() || !matches!(content.instancing, Instancing::None) {
            self.check_place(object);
        }
        self.contents.insert(object.key(), content);
        content
    }

    fn check_place(&mut self, object: Id<'a>) {
        let placed = self.placements.of(object);
        if let Some(doubt) = placed.doubt {
            self.omit(object, doubt);
        }
        if self.is_simulating && placed.is_simulated {
            self.omit(object, "rigid-body");
        }
    }

    /// The mesh of an object, with what it does to it.
    pub(super) fn shape_of(&mut self, object: Id<'a>) -> Option<Shape<'a>> {
        if object.data.int("type") != Some(OB_MESH) {
            return None;
        }
        let mesh = object
            .follow(object.data, "data")
            .filter(|data| data.is("Mesh"))?;
        let mut doubt = None;
        let mut surroundings = Surroundings {
            skeletons: &self.skeletons,
            caps: &mut self.caps,
            most_levels: self.most_levels,
            frame: self.frame,
            world_of: &mut |other| {
                let placed = self.placements.of(other);
                doubt = doubt.or(placed.doubt);
                placed.matrix
            },
        };
        let stack = Stack::read(object, &mut surroundings);
        if let Some(doubt) = doubt {
            self.omit(object, doubt);
        }
        Some(Shape::new(object, mesh, stack))
    }
}

/// The current frame, after the scene's time stretching.
fn frame_of(scene: Id<'_>) -> f64 {
    let frame = scene.data.int("r.cfra").unwrap_or(1) as f64;
    frame * scene.data.float("r.framelen").unwrap_or(1.0)
}
