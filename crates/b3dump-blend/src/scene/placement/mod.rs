//! Where each object is in the world.
//!
//! Up to 4.1 a file stores each world matrix, but that is stale for whatever Blender didn't evaluate
//! before it saved, such as the objects of many a library. So a matrix is computed as Blender would
//! on opening. Only where that takes something that we don't evaluate is the stored one used.

mod constraints;
mod local;
mod parents;

use foldhash::{HashMap, HashSet};
use glam::Mat4;

pub(super) use local::{affine, stored_matrix, vector};
pub(super) use parents::face_rotation;

use super::ids::{Id, IdKey};
use super::omissions::{is_animated, is_simulated};
use crate::data::Instance;
use parents::Parents;

/// Constraints whose targets have constraints, and so on.
const MOST_NESTED_TARGETS: usize = 32;

/// An object's world matrix, in Blender's axes.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    /// All its numbers are finite.
    pub(super) matrix: Mat4,
    /// What may put the object elsewhere, and was not evaluated.
    pub(super) doubt: Option<&'static str>,
    /// Whether a rigid body simulation would move it or one of its parents.
    pub(super) is_simulated: bool,
}

/// Works out each world matrix once.
#[derive(Default)]
pub(super) struct Placements<'a> {
    /// The frame that the scene is at.
    frame: Option<i64>,
    known: HashMap<IdKey, Placed>,
    /// The objects that wait for the matrix of another.
    waiting: HashSet<IdKey>,
    nested_targets: usize,
    parents: Parents<'a>,
}

impl Placed {
    const fn exact(matrix: Mat4) -> Self {
        Self {
            matrix,
            doubt: None,
            is_simulated: false,
        }
    }

    /// With that doubt, if `is_doubtful`.
    fn doubted(matrix: Mat4, is_doubtful: bool, doubt: &'static str) -> Self {
        Self {
            doubt: is_doubtful.then_some(doubt),
            ..Self::exact(matrix)
        }
    }

    fn unknown(doubt: &'static str) -> Self {
        Self::doubted(Mat4::IDENTITY, true, doubt)
    }
}

impl<'a> Placements<'a> {
    pub(super) fn new(scene: Instance<'_>) -> Self {
        Self {
            frame: scene.int("r.cfra"),
            ..Self::default()
        }
    }

    pub(super) fn of(&mut self, object: Id<'a>) -> Placed {
        if let Some(known) = self.known.get(&object.key()) {
            return *known;
        }
        // A chain of parents may be long, so it is gone through from the top, without recursion.
        let mut chain = Vec::new();
        let mut next = Some(object);
        while let Some(link) = next
            && !self.known.contains_key(&link.key())
            && self.waiting.insert(link.key())
        {
            chain.push(link);
            next = parent_of(link);
        }
        for link in chain.into_iter().rev() {
            let placed = self.work_out(link);
            self.known.insert(link.key(), placed);
            self.waiting.remove(&link.key());
        }
        self.known_or_cycle(object)
    }

    fn known_or_cycle(&self, object: Id<'a>) -> Placed {
        let known = self.known.get(&object.key()).copied();
        known.unwrap_or(Placed::unknown("dependency-cycle"))
    }

    fn work_out(&mut self, object: Id<'a>) -> Placed {
        let mut placed = Placed::exact(local::matrix(object.data));
        if let Some(parent) = parent_of(object) {
            let world = self.known_or_cycle(parent);
            let frame = self.parents.frame(object, parent, world.matrix);
            let inverse = stored_matrix(object.data, "parentinv").unwrap_or(Mat4::IDENTITY);
            placed.matrix = frame.matrix * inverse * placed.matrix;
            placed.doubt = world.doubt.or(frame.doubt);
            placed.is_simulated = world.is_simulated;
        }
        placed.is_simulated |= is_simulated(object.data);
        self.constrain(object, &mut placed);

        // What constraints do has changed between versions, so a stored result goes before ours.
        let is_constrained = object.data.list("constraints").any(constraints::is_active);
        if (is_constrained || placed.doubt.is_some())
            && let Some(stored) = stored_matrix(object.data, "obmat")
        {
            placed.matrix = stored;
            placed.doubt = None;
        }
        let frame = object.library_frame();
        if frame.is_some() && frame != self.frame && is_animated(object.data) {
            placed.doubt = Some("linked-animation");
        }
        if placed.matrix.is_finite() {
            placed
        } else {
            Placed::unknown("invalid-transform")
        }
    }

    fn constrain(&mut self, object: Id<'a>, placed: &mut Placed) {
        // Before constraints, an object could track another.
        if object.data.has_pointer("track") {
            placed.doubt = Some(constraints::UNEVALUATED);
        }
        for constraint in object.data.list("constraints") {
            if !constraints::is_active(constraint) {
                continue;
            }
            let target = self.target_of(object, constraint);
            let result = target.and_then(|target| {
                placed.doubt = placed.doubt.or(target.doubt);
                constraints::apply(constraint, placed.matrix, target.matrix)
            });
            match result {
                Some(matrix) => placed.matrix = matrix,
                None => placed.doubt = Some(constraints::UNEVALUATED),
            }
        }
    }

    /// Where the target of a constraint is, if it is an object or the head of a bone.
    fn target_of(&mut self, object: Id<'a>, constraint: Instance<'a>) -> Option<Placed> {
        let settings = constraint.follow("data")?;
        let target = object.follow_object(settings, "tar")?;
        if self.nested_targets >= MOST_NESTED_TARGETS {
            return None;
        }
        self.nested_targets += 1;
        let mut placed = self.of(target);
        self.nested_targets -= 1;

        if let Some(bone) = settings.short_text("subtarget") {
            let is_at_head = constraint.float("headtail").unwrap_or(0.0) == 0.0;
            let channel = self.parents.channel(target, &bone).filter(|_| is_at_head)?;
            placed.matrix *= stored_matrix(channel, "pose_mat")?;
        }
        Some(placed)
    }
}

pub(super) fn parent_of(object: Id<'_>) -> Option<Id<'_>> {
    object.follow_object(object.data, "parent")
}
