//! What a file needs from others, and what it offers them.

use b3dump_core::{Dependency, Options, Report};

use super::dependencies::{
    Collector, ImportPaths, Libraries, PackedLibrary, PathSource, Sequences, Storage, UserKind,
    dormant_blocks,
};
use super::id_pointers::IdPointers;
use super::parts::PartList;
use super::stored_paths::{StoredPath, StoredPaths};
use crate::container::Code;
use crate::data::{Located, Memory, Scope};
use crate::sdna::{Sdna, Struct};

/// Why the blocks of a struct are looked into.
#[derive(Clone, Copy)]
enum Role {
    Path(&'static PathSource),
    /// It has paths, and gives the inputs of a node group their values.
    NodesModifier(&'static PathSource),
    ImageUser(UserKind),
}

/// What is worked out once from the SDNA.
pub(crate) struct NeedsPlan {
    /// By SDNA index.
    roles: Vec<Option<Role>>,
    pointers: IdPointers,
}

impl Role {
    fn of(layout: &Struct) -> Option<Self> {
        let name = layout.name();
        match PathSource::of(name) {
            Some(source) if name == "NodesModifierData" => Some(Self::NodesModifier(source)),
            Some(source) => Some(Self::Path(source)),
            None => UserKind::of(name).map(Self::ImageUser),
        }
    }
}

impl NeedsPlan {
    pub(super) fn new(sdna: Option<&Sdna>) -> Self {
        let structs = sdna.map(Sdna::structs).unwrap_or_default();
        Self {
            roles: structs.iter().map(Role::of).collect(),
            pointers: IdPointers::new(structs),
        }
    }

    /// Whether blocks of a struct are sought out, for their paths or their pointers to IDs.
    pub(super) fn seeks(&self, sdna: &Sdna, layout: &Struct) -> bool {
        let has_role = matches!(self.roles.get(layout.index()), Some(Some(_)));
        has_role || self.pointers.has_any(sdna, layout)
    }
}

#[derive(Debug, Default)]
pub(super) struct Needs {
    dependencies: Vec<Dependency>,
    storage: Storage,
    libraries: Libraries,
    sequences: Sequences,
    import_paths: ImportPaths,
    /// The name of every ID that other files may link.
    exports: Vec<String>,
    parts: PartList,
}

impl Needs {
    pub(super) fn visit(
        &mut self,
        plan: &NeedsPlan,
        options: &Options<'_>,
        scope: Scope<'_>,
        memory: &mut Memory,
    ) {
        let Some(head) = scope.head() else { return };
        let mut collector = Collector {
            file_name: options.file_name,
            found: &mut self.dependencies,
            storage: &mut self.storage,
            memory,
        };
        if head.block.code == Code::LIBRARY {
            self.libraries.read(head, &mut collector);
        }
        self.read_blocks(plan, options, scope, memory);
        if !head.block.code.is_id() {
            return;
        }
        let is_packed_link = self.libraries.note_packed_link(head, memory);
        self.sequences.read_id(head, memory);
        self.import_paths.read_id(head, memory);
        self.storage.append(&mut self.import_paths.storage);
        if options.exports {
            self.export(plan, head, is_packed_link, memory);
        }
    }

    /// Paths and their users hang off IDs in many ways, so they are found by their struct.
    fn read_blocks(
        &mut self,
        plan: &NeedsPlan,
        options: &Options<'_>,
        scope: Scope<'_>,
        memory: &mut Memory,
    ) {
        let mut dormant = None;
        let mut users = Vec::new();
        for (index, block) in scope.group.blocks.iter().enumerate() {
            let Some(Some(role)) = plan.roles.get(block.sdna as usize) else {
                continue;
            };
            let Some(located) = scope.block(index) else {
                continue;
            };
            let source = match *role {
                Role::Path(source) => source,
                Role::NodesModifier(source) => {
                    self.import_paths.read_modifier(located, memory);
                    source
                }
                Role::ImageUser(kind) => {
                    users.push((kind, located));
                    continue;
                }
            };

            let first_new = self.dependencies.len();
            let mut collector = Collector {
                file_name: options.file_name,
                found: &mut self.dependencies,
                storage: &mut self.storage,
                memory,
            };
            for instance in located.instances() {
                if !collector.memory.is_over_limit() {
                    source.read(instance, &mut collector);
                }
            }
            for dependency in self.dependencies.iter_mut().skip(first_new) {
                let dormant = dormant.get_or_insert_with(|| dormant_blocks(scope, memory));
                dependency.optional |= dormant.contains(&block.address);
            }
        }
        if !users.is_empty() {
            self.sequences.read_users(scope, &users, memory);
        }
    }

    fn export(
        &mut self,
        plan: &NeedsPlan,
        head: Located<'_>,
        is_packed_link: bool,
        memory: &mut Memory,
    ) {
        // Packed linked data keeps the name that it has in its library, and can't be linked here.
        if is_packed_link {
            self.parts.visit(&plan.pointers, head.scope, "", memory);
            return;
        }
        let name = head.scope.owner().into_owned();
        self.parts.visit(&plan.pointers, head.scope, &name, memory);
        memory.add(name.len());
        self.exports.push(name);
    }

    pub(super) fn append(&mut self, mut later: Self) {
        self.dependencies.append(&mut later.dependencies);
        self.storage.append(&mut later.storage);
        self.libraries.append(later.libraries);
        self.sequences.append(later.sequences);
        self.import_paths.append(later.import_paths);
        self.exports.append(&mut later.exports);
        self.parts.append(later.parts);
    }

    /// The libraries that are inside the file. They are not among its dependencies.
    pub(super) fn packed_libraries(&self) -> &[PackedLibrary] {
        self.libraries.packed()
    }

    /// Puts together what takes more than one ID to know.
    pub(super) fn add_to(&self, report: &mut Report) {
        report.exports.clone_from(&self.exports);
        report.parts = self.parts.resolve();

        let paths = self.paths().into_iter();
        report.dependencies = paths.map(|stored| stored.dependency).collect();
        self.sequences
            .add_frames(&mut report.dependencies, &report.parts);
    }

    pub(super) fn stored_paths(&self) -> StoredPaths<'_> {
        StoredPaths::new(self.paths(), self.libraries.archives(), &self.storage)
    }

    fn paths(&self) -> Vec<StoredPath> {
        let origins = self.libraries.origins();
        let own = self
            .dependencies
            .iter()
            .map(|found| (found.clone(), found.span));
        let mut paths = Vec::new();
        // Wherever the path of an import is stored, it counts from the file of the node that loads it.
        for (mut dependency, loader) in own.chain(self.import_paths.resolve()) {
            let archive = origins.rebase(&mut dependency, loader);
            paths.push(StoredPath {
                dependency,
                archive,
            });
        }
        paths
    }
}
