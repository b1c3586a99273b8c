//! Checking the packs that maps lead to, each once.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use b3dump_core::{Packs, Program};
use b3dump_io::{Folders, Memo};
use foldhash::HashSet;

use super::mounting::{self, Faults};
use super::pack::{Pack, PackedFile};
use super::unused::{self, Uses};
use super::{arenas, conventions};
use crate::project::blame::Blame;
use crate::project::user::User;
use crate::record::FindingRecord;
use crate::resolve::{Finder, Resolved};

/// The format of a pack's record, whatever its extension.
const PACK_FORMAT: &str = "pk3";
const ARENA_FORMAT: &str = "arena";

/// All its paths of packs are absolute.
#[derive(Default)]
pub(in crate::project) struct PackChecks {
    faults: Memo<PathBuf, Faults>,
    named_paths: OnceLock<HashSet<PathBuf>>,
    named: Mutex<BTreeMap<PathBuf, NamedPack>>,
}

/// What is known so far of a pack that the user named.
struct NamedPack {
    pack: Pack,
    program: &'static Program,
    /// The names of the maps that have been checked.
    checked_maps: BTreeSet<Vec<u8>>,
    has_loaded_map: bool,
    uses: Uses,
}

impl PackChecks {
    /// The findings of `user` itself. Those of packs go to `blame`.
    pub(in crate::project) fn check(
        &self,
        finder: &Finder<'_>,
        user: User<'_>,
        all: &[Resolved<'_>],
        blame: &Blame,
    ) -> Vec<FindingRecord> {
        let Some(program) = user.program else {
            return Vec::new();
        };
        let Some(rules) = program.packs else {
            return Vec::new();
        };
        let folders = finder.folders;
        if rules.refuses_zip64 {
            for pack in zip64_packs(folders, rules, user.path, all) {
                let findings = self
                    .faults_of(folders, &pack)
                    .zip64
                    .iter()
                    .cloned()
                    .collect();
                blame.add_findings(&pack.path, PACK_FORMAT, findings, user);
            }
        }
        if let Some(pack) = Pack::holding(folders, user.path, rules)
            && let Some(member) = pack.member_at(user.path)
            && let map = PackedFile::new(member)
            && map.is_map()
        {
            if mounting::is_misplaced(&map) {
                let faults = self.faults_of(folders, &pack);
                let findings = faults.misplaced_maps.iter().cloned().collect();
                blame.add_findings(&pack.path, PACK_FORMAT, findings, user);
            } else if self.is_named(finder, &pack) {
                self.with_named(folders, &pack, program, |named| {
                    named.add_map(&map, user, all);
                });
            }
        }
        Vec::new()
    }

    fn faults_of(&self, folders: &Folders, pack: &Pack) -> Arc<Faults> {
        self.faults
            .get(folders.absolute(&pack.path), || Faults::of(pack))
    }

    fn is_named(&self, finder: &Finder<'_>, pack: &Pack) -> bool {
        let named = self.named_paths.get_or_init(|| {
            let paths = finder.named_packs.iter();
            paths.map(|path| finder.folders.absolute(path)).collect()
        });
        named.contains(&finder.folders.absolute(&pack.path))
    }

    fn with_named(
        &self,
        folders: &Folders,
        pack: &Pack,
        program: &'static Program,
        change: impl FnOnce(&mut NamedPack),
    ) {
        let mut named = self.named.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = named.entry(folders.absolute(&pack.path));
        change(entry.or_insert_with(|| NamedPack {
            pack: pack.clone(),
            program,
            checked_maps: BTreeSet::new(),
            has_loaded_map: false,
            uses: Uses::default(),
        }));
    }

    /// Adds what can be told only when every map has been checked.
    pub(in crate::project) fn finish(&self, finder: &Finder<'_>, blame: &Blame) {
        let named = take(&mut *self.named.lock().unwrap_or_else(PoisonError::into_inner));
        for pack in named.into_values() {
            pack.add_notes(finder, blame);
        }
    }
}

/// The packs in which `user`, or a file that it can't do without, takes zip64 to get at.
fn zip64_packs(folders: &Folders, rules: &Packs, user: &Path, all: &[Resolved<'_>]) -> Vec<Pack> {
    let mut files = vec![user];
    for resolved in all.iter().filter(|resolved| !resolved.dependency.optional) {
        files.extend(resolved.found.loaded_files().iter().map(PathBuf::as_path));
    }
    // Most files are in a pack that has come up before, which spares asking the file system.
    let mut known: Vec<Pack> = Vec::new();
    let mut faulty = BTreeMap::new();
    for file in files {
        if known.iter().all(|pack| pack.member_at(file).is_none()) {
            known.extend(Pack::holding(folders, file, rules));
        }
        for pack in &known {
            if let Some(member) = pack.member_at(file)
                && (pack.archive.needs_zip64 || member.needs_zip64())
            {
                faulty.insert(pack.path.clone(), pack.clone());
            }
        }
    }
    faulty.into_values().collect()
}

impl NamedPack {
    fn add_map(&mut self, map: &PackedFile<'_>, user: User<'_>, all: &[Resolved<'_>]) {
        self.checked_maps.insert(map.member.name().to_vec());
        self.has_loaded_map |= user.is_loaded;
        for resolved in all {
            self.uses.add(&resolved.dependency);
            for file in &resolved.found.files {
                if let Some(member) = self.pack.member_at(file) {
                    self.uses.add_name(&PackedFile::new(member).name);
                }
            }
        }
    }

    fn add_notes(self, finder: &Finder<'_>, blame: &Blame) {
        let pack = &self.pack;
        // A mod has its own ways, and a damaged pack may have lost any file.
        let has_code = pack.files().any(|file| conventions::is_game_code(&file));
        if has_code || pack.archive.damage.is_some() {
            return;
        }
        let is_checked = |map: &PackedFile<'_>| self.checked_maps.contains(map.member.name());
        let Some(first_map) = pack.maps().find(is_checked) else {
            return;
        };
        let user = User {
            path: &pack.path_of(&first_map),
            bytes: &[],
            program: Some(self.program),
            is_loaded: self.has_loaded_map,
        };
        for (path, findings) in arenas::check(finder, pack, user.path, self.program) {
            blame.add_findings(&path, ARENA_FORMAT, findings, user);
        }
        if pack.maps().all(|map| is_checked(&map))
            && let Some(finding) = unused::check(finder.folders, pack, self.uses)
        {
            blame.add_findings(&pack.path, PACK_FORMAT, vec![finding], user);
        }
    }
}
