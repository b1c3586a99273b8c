//! Reading an armature's bones, and the pose that its object saved.

use std::cell::RefCell;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use glam::Affine3A;

use super::bendy::{self, Stored};
use super::bone::{Bone, CONNECTED, Envelope, Motion, inverse_of, matrix, number};
use crate::data::Instance;
use crate::scene::ids::{Id, IdKey};

/// In `bArmature.flag`.
const REST_POSITION: i64 = 1;
/// In `Bone.flag`.
const ENVELOPE_LIMITS_GROUP: i64 = 1 << 11;
const DOES_NOT_DEFORM: i64 = 1 << 12;

/// The bones of one armature object.
#[derive(Debug, Default)]
pub(super) struct Skeleton {
    pub(super) name: String,
    /// A parent comes before its children.
    pub(super) bones: Vec<Bone>,
    pub(super) by_name: HashMap<String, usize>,
    pub(super) is_posed: bool,
    /// Whether there may be a pose that the file does not hold worked out.
    pub(super) is_unsolved: bool,
}

/// The skeletons that have been read, since many meshes hang on one.
#[derive(Debug, Default)]
pub(in crate::scene) struct Skeletons {
    read: RefCell<HashMap<IdKey, Arc<Skeleton>>>,
}

impl Skeletons {
    pub(super) fn of(&self, object: Id<'_>) -> Arc<Skeleton> {
        let mut read = self.read.borrow_mut();
        let entry = read.entry(object.key());
        Arc::clone(entry.or_insert_with(|| Arc::new(Skeleton::read(object))))
    }

    /// Up to 3.1, a linked armature was posed through a local proxy. If `object` is one, its pose
    /// is used for the armature that it stands for.
    pub(in crate::scene) fn note_proxy(&self, object: Id<'_>) {
        if object.data.has_pointer("pose")
            && let Some(linked) = object.follow(object.data, "proxy")
        {
            let skeleton = self.of(object);
            self.read.borrow_mut().insert(linked.key(), skeleton);
        }
    }
}

impl Skeleton {
    fn read(object: Id<'_>) -> Self {
        let mut skeleton = Self {
            name: object.name().into_owned(),
            ..Self::default()
        };
        let Some(armature) = object.follow(object.data, "data") else {
            skeleton.is_unsolved = true;
            return skeleton;
        };
        let is_at_rest = armature.data.has_bits("flag", REST_POSITION);

        // A channel's pointer to its bone leads nowhere if the armature is linked.
        let mut channels = HashMap::default();
        for channel in object.data.list("pose.chanbase") {
            if !is_at_rest && let Some(name) = channel.short_text("name") {
                channels.entry(name).or_insert(channel);
            }
        }

        let mut all_stored = Vec::new();
        for (bone, parent) in bones_of(armature.data) {
            let name = bone.short_text("name").unwrap_or_default();
            let channel = channels.get(&name).copied();
            let stored = Stored { bone, channel };
            skeleton.add(name.into_owned(), parent, stored);
            all_stored.push(stored);
        }
        if !is_at_rest {
            bendy::bend(&mut skeleton.bones, &all_stored, &skeleton.by_name);
        }
        skeleton.is_posed = skeleton.bones.iter().any(Bone::is_posed);
        skeleton
    }

    fn add(&mut self, name: String, parent: Option<usize>, stored: Stored<'_>) {
        let Stored { bone, channel } = stored;
        let rest = matrix(bone, "arm_mat").filter(|rest| inverse_of(*rest).is_some());
        let saved = channel.and_then(|channel| matrix(channel, "pose_mat"));
        let saved = rest.and(saved);
        if saved.is_none() && channel.is_some_and(may_move) {
            self.is_unsolved = true;
        }

        let rest = rest.unwrap_or(Affine3A::IDENTITY);
        let parent_bone = parent.and_then(|parent| self.bones.get(parent));
        let carried = parent_bone.map_or(rest, |parent| parent.motion.matrix * rest);
        let pose = saved.unwrap_or(carried);
        let head_radius = match parent_bone {
            Some(parent) if bone.has_bits("flag", CONNECTED) => parent.envelope.tail_radius,
            _ => number(bone, "rad_head", 0.0),
        };
        self.by_name.entry(name.clone()).or_insert(self.bones.len());
        self.bones.push(Bone {
            name,
            parent,
            rest,
            pose,
            length: number(bone, "length", 0.0),
            deforms: !bone.has_bits("flag", DOES_NOT_DEFORM),
            envelope: Envelope {
                head_radius,
                tail_radius: number(bone, "rad_tail", 0.0),
                fade: number(bone, "dist", 0.0),
                weight: number(bone, "weight", 1.0),
                limits_group: bone.has_bits("flag", ENVELOPE_LIMITS_GROUP),
            },
            motion: Motion::between(rest, pose),
            bend: Vec::new(),
            has_curved_mapping: false,
        });
    }
}

/// Each bone once, depth first, with the place of its parent.
fn bones_of(armature: Instance<'_>) -> Vec<(Instance<'_>, Option<usize>)> {
    let mut bones = Vec::new();
    let mut seen = HashSet::default();
    let mut lists = vec![(armature.list("bonebase"), None)];
    while let Some((list, parent)) = lists.last_mut() {
        let parent = *parent;
        match list.next() {
            Some(bone) if seen.insert(bone.span().offset) => {
                lists.push((bone.list("childbase"), Some(bones.len())));
                bones.push((bone, parent));
            }
            _ => drop(lists.pop()),
        }
    }
    bones
}

/// Whether a channel holds anything that could take its bone from the rest position.
fn may_move(channel: Instance<'_>) -> bool {
    let differs = |field, first, usual: f64| {
        let mut numbers = channel.floats(field).skip(first);
        numbers.any(|number| (number - usual).abs() > f64::from(f32::EPSILON))
    };
    differs("loc", 0, 0.0)
        || differs("eul", 0, 0.0)
        || differs("quat", 1, 0.0)
        || differs("rotAngle", 0, 0.0)
        || differs("size", 0, 1.0)
        || channel.has_pointer("constraints.first")
}
