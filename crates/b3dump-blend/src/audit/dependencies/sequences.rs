//! The frames of a sequence that are used.
//!
//! An image has only a path. Each of its users says which files it plays and when, and the scene
//! says which frames there are. These are three IDs, so they are put together after the walk.

use b3dump_core::{Dependency, Frames, LoadedParts, Lookup, Parts, PathShape, Span, until_nul};
use foldhash::{HashMap, HashSet};

use super::dormant::{connected_nodes, is_muted_node};
use super::images::MCLIP_SRC_SEQUENCE;
use super::playback::{Ending, Playback, Run, joined};
use crate::container::Code;
use crate::data::image::IMA_SRC_SEQUENCE;
use crate::data::{Instance, Located, Memory, Scope, base_name};

/// A `Tex.type`.
const TEX_IMAGE: i64 = 8;
/// An `Object.empty_drawtype`.
const OB_EMPTY_IMAGE: i64 = 8;
/// In `CameraBGImage.flag`.
const CAM_BGIMG_FLAG_DISABLED: i64 = 1 << 3;
/// A `CameraBGImage.source`.
const CAM_BGIMG_SOURCE_IMAGE: i64 = 0;

// The values of `Volume.sequence_mode`, besides the one that clips.
const VOLUME_SEQUENCE_EXTEND: i64 = 1;
const VOLUME_SEQUENCE_REPEAT: i64 = 2;
const VOLUME_SEQUENCE_PING_PONG: i64 = 3;

/// How the path of an animation curve ends if it changes how a sequence is played.
const PLAYBACK_PROPERTIES: [&[u8]; 3] = [b"frame_offset", b"frame_start", b"frame_duration"];
/// A block that is longer than this is not such a path.
const LONGEST_CURVE_PATH: usize = 512;
/// Each scene takes a search of the file's parts, so only so many are asked.
const MOST_SCENES: usize = 64;

/// A struct that shows that an ID uses an image. The editors of the interface are left out.
#[derive(Clone, Copy)]
pub(crate) enum UserKind {
    /// The storage of a node, or the user of an empty.
    Storage,
    Texture,
    Background,
}

/// Something that plays a sequence.
#[derive(Debug)]
struct User {
    /// The address of the image, the volume or the clip.
    played: u64,
    playback: Playback,
    span: Span,
    /// The address of the ID that it is in.
    owner: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Sequences {
    /// The address of each ID that is a sequence, by the offset of its path.
    paths: Vec<(usize, u64)>,
    users: Vec<User>,
    /// The name and the frames of each scene.
    scenes: Vec<(String, Run)>,
    /// The actions that change how a sequence is played.
    retiming_actions: Vec<u64>,
    /// The addresses of a user's ID, and of an action that animates it.
    actions: Vec<(u64, u64)>,
}

impl UserKind {
    pub(crate) fn of(struct_name: &str) -> Option<Self> {
        match struct_name {
            "NodeTexImage" | "NodeTexEnvironment" | "ImageUser" => Some(Self::Storage),
            "Tex" => Some(Self::Texture),
            "CameraBGImage" => Some(Self::Background),
            _ => None,
        }
    }
}

impl Sequences {
    /// Reads an ID that is a sequence, or that decides on the frames of one.
    pub(crate) fn read_id(&mut self, head: Located<'_>, memory: &mut Memory) {
        let Some(id) = head.instance() else { return };
        let address = head.block.address;
        let (path_field, playback) = match id.layout().name() {
            "Image" if id.int("source") == Some(IMA_SRC_SEQUENCE) => ("name", None),
            "MovieClip" if id.int("source") == Some(MCLIP_SRC_SEQUENCE) => ("name", clip(id)),
            "Volume" if id.is_on("is_sequence") => ("filepath", volume(id)),
            "bAction" if changes_playback(head.scope) => {
                return self.retiming_actions.push(address);
            }
            _ if head.block.code == Code::SCENE => return self.read_scene(id, memory),
            _ => return,
        };
        let span = id.span_of(path_field);
        memory.add(Memory::ITEM_COST);
        self.paths.push((span.offset, address));
        if let Some(playback) = playback {
            self.add_users(head.scope, vec![(address, playback, span)], memory);
        }
    }

    fn read_scene(&mut self, scene: Instance<'_>, memory: &mut Memory) {
        if let Some(first) = number(scene, "r.sfra")
            && let Some(last) = number(scene, "r.efra")
        {
            let name = scene.scope.owner().into_owned();
            memory.add(Memory::ITEM_COST + name.len());
            self.scenes.push((name, first..=last));
        }
    }

    /// Reads the image users of an ID, given the blocks that show that it has any.
    pub(crate) fn read_users(
        &mut self,
        scope: Scope<'_>,
        blocks: &[(UserKind, Located<'_>)],
        memory: &mut Memory,
    ) {
        let mut found = Vec::new();
        let mut add = |image: u64, user: Option<Instance<'_>>| {
            if let Some(user) = user
                && let Some(playback) = image_user(user)
            {
                found.push((image, playback, user.span()));
            }
        };
        let mut has_storage = false;
        for (kind, located) in blocks {
            let Some(holder) = located.instance() else {
                continue;
            };
            let is_shown = match kind {
                UserKind::Storage => {
                    has_storage = true;
                    false
                }
                UserKind::Texture => holder.int("type") == Some(TEX_IMAGE),
                UserKind::Background => {
                    holder.int("source") == Some(CAM_BGIMG_SOURCE_IMAGE)
                        && !holder.has_bits("flag", CAM_BGIMG_FLAG_DISABLED)
                }
            };
            if is_shown {
                add(holder.address("ima"), holder.follow("iuser"));
            }
        }

        let id = scope.head().and_then(Located::instance);
        if let Some(id) = id.filter(|_| has_storage) {
            if id.int("empty_drawtype") == Some(OB_EMPTY_IMAGE) {
                add(id.address("data"), id.follow("iuser"));
            }
            let connected = connected_nodes(scope);
            for (address, node) in scope.instances_of("bNode") {
                if connected.contains(&address) && node.has_pointer("id") && !is_muted_node(node) {
                    let user = node.follow("storage.iuser");
                    add(node.address("id"), user.or_else(|| node.follow("storage")));
                }
            }
        }
        self.add_users(scope, found, memory);
    }

    fn add_users(
        &mut self,
        scope: Scope<'_>,
        found: Vec<(u64, Playback, Span)>,
        memory: &mut Memory,
    ) {
        let Some(head) = scope.head() else { return };
        let owner = head.block.address;
        let is_animated = scope.instances_of("AnimData").next().is_some();
        // Which files a driver leads to, we can't tell.
        if found.is_empty() || (is_animated && changes_playback(scope)) {
            return;
        }
        for (played, playback, span) in found {
            memory.add(size_of::<User>());
            self.users.push(User {
                played,
                playback,
                span,
                owner,
            });
        }
        if is_animated {
            for (name, field) in [("AnimData", "action"), ("NlaStrip", "act")] {
                for (_, holder) in scope.instances_of(name) {
                    memory.add(size_of::<(u64, u64)>());
                    self.actions.push((owner, holder.address(field)));
                }
            }
        }
    }

    pub(crate) fn append(&mut self, mut later: Self) {
        self.paths.append(&mut later.paths);
        self.users.append(&mut later.users);
        self.scenes.append(&mut later.scenes);
        self.retiming_actions.append(&mut later.retiming_actions);
        self.actions.append(&mut later.actions);
    }

    /// Tells each sequence among `dependencies` which of its frames are used.
    pub(crate) fn add_frames(&self, dependencies: &mut [Dependency], parts: &Parts) {
        if self.paths.is_empty() {
            return;
        }
        let addresses: HashMap<usize, u64> = self.paths.iter().copied().collect();
        let mut frames = self.frames(&addresses.values().copied().collect(), parts);
        for dependency in dependencies {
            if let Some(address) = addresses.get(&dependency.span.offset)
                && file_number(&dependency.path).is_some()
                && let Lookup::Path(lookup) = &mut dependency.lookup
                && lookup.shape == PathShape::Sequence
            {
                lookup.frames = frames.remove(address).unwrap_or_default();
            }
        }
    }

    /// The frames that are asked of each of `sequences`, by its address.
    fn frames(&self, sequences: &HashSet<u64>, parts: &Parts) -> HashMap<u64, Vec<Frames>> {
        let mut scenes = Vec::new();
        for (name, range) in self.scenes.iter().take(MOST_SCENES) {
            let mut shown = LoadedParts::default();
            parts.load(name, &mut shown);
            scenes.push((range, shown));
        }
        let retimed = self.retimed_ids();
        let mut frames: HashMap<u64, Vec<Frames>> = HashMap::default();
        for user in &self.users {
            if sequences.contains(&user.played) && !retimed.contains(&user.owner) {
                let runs = user.files(&scenes, parts).into_iter();
                let asked = frames.entry(user.played).or_default();
                asked.extend(runs.filter_map(|run| as_frames(&run, user.span)));
            }
        }
        frames
    }

    /// The IDs whose actions change how their sequences are played.
    fn retimed_ids(&self) -> HashSet<u64> {
        let retiming: HashSet<u64> = self.retiming_actions.iter().copied().collect();
        let actions = self.actions.iter();
        actions
            .filter(|(_, action)| retiming.contains(action))
            .map(|(owner, _)| *owner)
            .collect()
    }
}

impl User {
    /// The files that it shows in the scenes that it is in. One that is in none is there to be
    /// linked, and is taken to be played once through.
    fn files(&self, scenes: &[(&Run, LoadedParts)], parts: &Parts) -> Vec<Run> {
        let mut runs = Vec::new();
        let mut is_in_scene = false;
        for (range, shown) in scenes {
            if parts.is_loaded_at(self.span.offset, shown) {
                is_in_scene = true;
                runs.extend(self.playback.files(range));
            }
        }
        if !is_in_scene {
            runs = self.playback.files(&self.playback.once());
        }
        joined(runs)
    }
}

/// The part of `run` that files can be numbered with.
fn as_frames(run: &Run, span: Span) -> Option<Frames> {
    let first = u32::try_from(*run.start().max(&0)).ok()?;
    let last = u32::try_from(*run.end()).ok()?;
    Some(Frames::new(first, last, span))
}

/// An integer that fits in 32 bits, so that no sum of a few can overflow.
fn number(holder: Instance<'_>, field: &str) -> Option<i64> {
    i32::try_from(holder.int(field)?).ok().map(i64::from)
}

fn image_user(user: Instance<'_>) -> Option<Playback> {
    if user.layout().name() != "ImageUser" {
        return None;
    }
    let is_cyclic = user.is_on("cycl");
    Some(Playback {
        start: number(user, "sfra")?,
        length: number(user, "frames")?,
        offset: number(user, "offset")?,
        ending: if is_cyclic {
            Ending::Repeat
        } else {
            Ending::Hold
        },
    })
}

fn volume(volume: Instance<'_>) -> Option<Playback> {
    Some(Playback {
        start: number(volume, "frame_start")?,
        length: number(volume, "frame_duration")?,
        offset: number(volume, "frame_offset")?,
        ending: match volume.int("sequence_mode")? {
            VOLUME_SEQUENCE_EXTEND => Ending::Extend,
            VOLUME_SEQUENCE_REPEAT => Ending::Repeat,
            VOLUME_SEQUENCE_PING_PONG => Ending::PingPong,
            _ => Ending::Nothing,
        },
    })
}

/// A clip starts at the file that its path names. `len` is how many files Blender found from there.
fn clip(clip: Instance<'_>) -> Option<Playback> {
    let first_file = file_number(&clip.short_text("name")?)?;
    Some(Playback {
        start: number(clip, "start_frame")?,
        length: number(clip, "len")?,
        offset: i64::from(first_file) - 1 + number(clip, "frame_offset")?,
        ending: Ending::Nothing,
    })
}

/// The last number in a file's name, before its extension.
fn file_number(path: &str) -> Option<i32> {
    let name = base_name(path);
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let mut digit_runs = stem.rsplit(|letter: char| !letter.is_ascii_digit());
    digit_runs.find(|digits| !digits.is_empty())?.parse().ok()
}

/// Whether an action or the drivers of an ID have a curve that changes how a sequence is played.
fn changes_playback(scope: Scope<'_>) -> bool {
    scope.untyped_blocks().any(|located| {
        if located.block.data.length > LONGEST_CURVE_PATH {
            return false;
        }
        let path = until_nul(located.data());
        PLAYBACK_PROPERTIES.iter().any(|name| path.ends_with(name))
    })
}
