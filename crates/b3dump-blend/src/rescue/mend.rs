//! Mending what the loss of the later IDs does to the earlier ones.
//!
//! Blender sets a pointer that leads nowhere to null, and copes with most of those. What is mended
//! here would make it crash, or lose more than the cut took.

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};

use super::account::{Account, LostPointers};
use super::census::{Bond, List, Piece, Role};
use super::splices::{Head, Splice, Splices};
use crate::container::{Code, Header};
use crate::data::NULL;
use crate::sdna::{Sdna, Struct};

/// The bit of `ID.flag` that makes Blender save an ID without users.
const ID_FLAG_FAKEUSER: u64 = 1 << 9;
const OB_MODE_OBJECT: u64 = 0;
/// Twice Blender 5's mesh. A forged SDNA could otherwise make the copy huge.
const LARGEST_NEW_STRUCT: usize = 4 << 10;

/// How a copy differs from the whole part of the file.
#[derive(Debug)]
pub(super) struct Plan {
    pub(super) splices: Vec<Splice>,
    pub(super) account: Account,
}

struct Mender<'file> {
    pieces: Vec<&'file Piece>,
    sdna: &'file Sdna,
    /// The addresses of the IDs that the copy has.
    present: HashSet<u64>,
    /// Those of the IDs that a scene or a collection has as members.
    contained: HashSet<u64>,
    splices: Splices,
    account: Account,
}

/// What a collection's list is made of.
struct Members {
    code: Code,
    item: &'static str,
    pointer: &'static str,
}

const OBJECTS: Members = Members {
    code: Code::OBJECT,
    item: "CollectionObject",
    pointer: "ob",
};
const CHILDREN: Members = Members {
    code: Code::COLLECTION,
    item: "CollectionChild",
    pointer: "collection",
};

/// For a file that has all its IDs.
pub(super) fn nothing(kept: &[Piece]) -> Plan {
    let work = kept.iter().filter(|piece| piece.is_work());
    let account = Account {
        saved: work.map(|piece| piece.id.clone()).collect(),
        has_every_id: true,
        ..Account::default()
    };
    let splices = Vec::new();
    Plan { splices, account }
}

/// For a file of which only the groups `kept` are left.
pub(super) fn losses(kept: &[Piece], sdna: &Sdna, header: Header) -> Plan {
    let mut mender = Mender {
        pieces: Vec::new(),
        sdna,
        present: HashSet::new(),
        contained: HashSet::new(),
        splices: Splices::new(header),
        account: Account::default(),
    };
    mender.take_in(kept);
    mender.drop_broken_windows(kept);
    mender.note_lost_pointers();
    mender.give_empty_meshes(kept.last().map_or(0, |last| last.span.end()));
    mender.put_in_scenes();
    mender.give_fake_users();
    Plan {
        splices: mender.splices.finish(),
        account: mender.account,
    }
}

impl<'file> Mender<'file> {
    fn take_in(&mut self, kept: &'file [Piece]) {
        for piece in kept.iter().filter(|piece| piece.head.code.is_id()) {
            self.present.insert(piece.head.address);
            self.present.extend(&piece.placeholders);
        }
        for piece in kept {
            if let Role::ShapeKeys { owner } = piece.role
                && !self.present.contains(&owner)
            {
                self.splices.remove(piece.span);
                self.account.left_out.push(piece.id.clone());
            } else if piece.is_work() {
                self.pieces.push(piece);
                self.account.saved.push(piece.id.clone());
                self.contained.extend(piece.targets(Bond::Contains));
            }
        }
    }

    /// Blender crashes on a window without its screen. In a file with no windows, it keeps its own.
    fn drop_broken_windows(&mut self, kept: &[Piece]) {
        let layout = kept.iter().filter(|piece| piece.is_window_layout());
        let mut needed = layout
            .clone()
            .flat_map(|piece| piece.targets(Bond::Displays));
        if needed.all(|address| self.present.contains(&address)) {
            return;
        }
        self.account.lost_window_layout = true;
        for piece in layout {
            self.splices.remove(piece.span);
        }
    }

    fn note_lost_pointers(&mut self) {
        for piece in &self.pieces {
            let mut lost: Vec<_> = piece.links.iter().map(|link| link.address).collect();
            lost.retain(|address| !self.present.contains(address));
            lost.dedup();
            if !lost.is_empty() {
                self.account.lost_pointers.push(LostPointers {
                    holder: piece.id.clone(),
                    count: lost.len(),
                });
            }
        }
    }

    /// Blender turns an object without data into an empty, which can never take a mesh again.
    /// With an empty mesh it stays what it was, and its modifiers stay of use.
    fn give_empty_meshes(&mut self, at: usize) {
        let (Some(layout), Some(name_field)) = (self.new_struct("Mesh"), self.sdna.id_name) else {
            return;
        };
        let ids = self.pieces.iter().map(|piece| &piece.id);
        let taken: HashSet<&String> = ids.map(|id| &id.stored_name).collect();
        let names = (1_usize..).map(|number| format!("MElost.{number:03}"));
        let mut free_names = names.filter(|name| !taken.contains(name));
        let mut made = HashSet::new();
        for piece in &self.pieces {
            let Role::MeshObject { mesh, mode } = piece.role else {
                continue;
            };
            if mesh == NULL || self.present.contains(&mesh) {
                continue;
            }
            self.account.given_empty_mesh.push(piece.id.clone());
            // Blender 3.4 crashes on sculpting an empty mesh with a Multires modifier.
            if let Some(mode) = mode {
                self.splices.set(mode, OB_MODE_OBJECT);
            }
            // Objects that shared a mesh share its stand-in, which takes over its address.
            if made.insert(mesh) {
                let name = free_names.next().unwrap_or_default();
                let mut data = vec![0; name_field.offset];
                data.extend(name.as_bytes());
                data.resize(layout.size(), 0);
                self.splices
                    .insert(at, Head::of(Code::MESH, layout, mesh), &data);
            }
        }
    }

    /// What a scene showed through a collection that is lost goes into the scene's own collection.
    fn put_in_scenes(&mut self) {
        let mut homeless = HashMap::new();
        for &piece in &self.pieces {
            if !self.contained.contains(&piece.head.address) {
                homeless.insert(piece.head.address, piece);
            }
        }
        for scene in self.pieces.clone() {
            if let Role::Scene { objects, children } = scene.role {
                let shown = scene.targets(Bond::Shows);
                let shown: Vec<_> = shown.filter_map(|id| homeless.get(&id).copied()).collect();
                self.add_members(scene, objects, &OBJECTS, &shown);
                self.add_members(scene, children, &CHILDREN, &shown);
            }
        }
    }

    fn add_members(&mut self, scene: &Piece, list: List, members: &Members, shown: &[&Piece]) {
        let Some(item) = self.new_struct(members.item) else {
            return;
        };
        let Some(pointer) = item.field(members.pointer) else {
            return;
        };
        let mut targets = Vec::new();
        for piece in shown.iter().filter(|piece| piece.head.code == members.code) {
            targets.push(piece.head.address);
            if self.contained.insert(piece.head.address) {
                self.account.put_in_scene.push(piece.id.clone());
            }
        }
        self.splices
            .prepend(list, scene.span.end(), item, pointer, &targets);
    }

    /// Blender would open an ID that has lost its users, and then leave it out of the next save.
    fn give_fake_users(&mut self) {
        let mut referred_to = HashSet::new();
        for piece in &self.pieces {
            let targets = piece.targets(Bond::Refers);
            referred_to.extend(targets.filter(|target| *target != piece.head.address));
        }
        for piece in &self.pieces {
            let address = piece.head.address;
            let is_used = match piece.head.code {
                Code::SCENE | Code::LIBRARY | Code::SHAPE_KEYS => true,
                // To be a parent or a target doesn't count as a use.
                Code::OBJECT | Code::COLLECTION => self.contained.contains(&address),
                _ => referred_to.contains(&address),
            };
            if !is_used
                && let Some(flag) = piece.flag
                && flag.value & ID_FLAG_FAKEUSER == 0
            {
                self.splices.set(flag, flag.value | ID_FLAG_FAKEUSER);
                self.account.given_fake_user.push(piece.id.clone());
            }
        }
    }

    /// The layout for a struct that is to be added.
    fn new_struct(&self, name: &str) -> Option<&'file Struct> {
        let layout = self.sdna.get(name)?;
        (layout.size() <= LARGEST_NEW_STRUCT).then_some(layout)
    }
}
