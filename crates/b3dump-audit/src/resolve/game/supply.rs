//! Which file or definition must go with a map for each name, so that it plays as it does here.
//!
//! A name is looked up three times: in the whole game, in the base game alone, and in the map's own
//! pack alone. What the whole game gives is supplied, unless the base game gives the same. In that
//! case the map's own version, which loses here, is supplied if it differs.

use std::path::Path;
use std::sync::Arc;

use b3dump_core::{Dependency, GameLookup, NeededFile, Packs, Scripts, WinningScript};

use super::definitions::Defined;
use super::location::MapLocation;
use super::mounts::Mounts;
use super::pack::PackFile;
use super::part::{Content, GameFile, Part, Standing};
use super::view::{Game, names_to_try};

/// As much of a file as a loader needs to judge it.
const HEADER_SIZE: usize = 4096;

/// The three views of one map's game.
pub(crate) struct Supply<'run> {
    pub(super) mounts: &'run Mounts<'run>,
    pub(super) location: MapLocation,
    pub(super) whole: Game,
    pub(super) base: Arc<Game>,
    pub(super) own: Game,
}

impl<'run> Supply<'run> {
    pub(crate) fn new(mounts: &'run Mounts<'run>, map: &Path, rules: &'static Packs) -> Self {
        let mut location = MapLocation::of(mounts.folders, map);
        let mut whole = mounts.empty_game(rules);
        let mut own = mounts.own_pack(&location, rules);
        if let Some(wrapper) = location.leave_wrapper() {
            own.places.insert(0, mounts.single_pack(&wrapper, rules));
            whole.places.extend(own.places.first().cloned());
        }
        whole
            .places
            .extend_from_slice(&mounts.game(&location, rules).places);
        Self {
            mounts,
            base: mounts.base_game(&location, rules),
            location,
            whole,
            own,
        }
    }

    /// The map's folder within `maps`, such as `mp/`.
    pub(crate) fn subfolder(&self) -> &str {
        match self.location.own_folder.split_once('/') {
            Some((first, rest)) if first.eq_ignore_ascii_case("maps") => rest,
            _ => "",
        }
    }

    /// What to call a stand-in for the file `name`, unless the engine refuses to look for that.
    pub(crate) fn name_to_give(&self, lookup: &GameLookup, name: &str) -> Option<String> {
        let tried = names_to_try(lookup, &self.location.own_folder);
        let name = tried.iter().find(|tried| *tried == name)?;
        Some(self.name_in_pack(lookup, name))
    }

    /// All that `lookup` leads to. If none of it [is used](Part::is_used), the name is missing.
    pub(crate) fn parts(&self, lookup: &GameLookup) -> Vec<Part> {
        let used = self.definition(&self.whole, lookup);
        let provided = self.definition(&self.base, lookup);
        let mut parts = Vec::new();
        if let Some(used) = &used {
            let standing = Standing::of_used(is_same(used, provided.as_ref()));
            parts.push(shader_part(used, standing));
        } else if let Some((name, file)) = self.file(&self.whole, lookup) {
            let standing = Standing::of_used(self.provides(&name, &file));
            parts.push(self.file_part(lookup, &name, &file, standing));
        }
        if !parts.iter().any(|part| part.standing == Standing::Provided) {
            if let Some(provided) = &provided {
                parts.extend(self.script_that_beats(provided, used.as_ref(), lookup));
                parts.push(shader_part(provided, Standing::Replaced));
            }
            return parts;
        }
        if !self.own_is_base() {
            parts.extend(self.own_loser(lookup, used.as_ref()));
        }
        parts
    }

    /// What the map's own pack has for a name that the base game wins, if that differs.
    fn own_loser(&self, lookup: &GameLookup, used: Option<&Defined>) -> Option<Part> {
        if let Some(own) = self.definition(&self.own, lookup) {
            return (!is_same(&own, used)).then(|| shader_part(&own, Standing::Beaten));
        }
        // Such an image doesn't lose, and is looked up in its turn.
        if used.is_some_and(Defined::loads_its_own_name) {
            return None;
        }
        let (name, file) = self.file(&self.own, lookup)?;
        let differs = !self.provides(&name, &file);
        differs.then(|| self.file_part(lookup, &name, &file, Standing::Beaten))
    }

    /// The same for a name that is made of the map's. Its file is sent even if the base game has
    /// one, and comes from the map's own pack if it can: another may be for another compile.
    ///
    /// An error says why the only files of that name don't fit the map whose bytes are `map`.
    pub(crate) fn parts_of_namesake(
        &self,
        lookup: &GameLookup,
        map: &[u8],
    ) -> Result<Vec<Part>, String> {
        let mut parts = self.parts(lookup);
        parts.retain(|part| !matches!(part.content, Content::File(_)));
        let mut refusal = None;
        for game in [&self.own, &self.whole] {
            for name in names_to_try(lookup, &self.location.own_folder) {
                for file in game.copies(self.mounts.folders, &name) {
                    if let Some(misfit) = self.misfit(lookup, &file, map) {
                        refusal.get_or_insert(misfit);
                        continue;
                    }
                    parts.push(self.file_part(lookup, &name, &file, Standing::Sent));
                    return Ok(parts);
                }
            }
        }
        refusal.map_or(Ok(parts), Err)
    }

    /// What the file at `path`, which `lookup` led to, loads in turn.
    pub(crate) fn needs_of(
        &self,
        lookup: &GameLookup,
        path: &Path,
    ) -> Option<Arc<Vec<Dependency>>> {
        Some(self.mounts.needs_of_file(path, lookup.needs?))
    }

    fn misfit(&self, lookup: &GameLookup, file: &PackFile, map: &[u8]) -> Option<String> {
        let loader = lookup.loader.filter(|loader| loader.reads_user)?;
        let start = self.mounts.folders.start(&file.path, HEADER_SIZE).ok()?;
        let extension = lookup.extension.as_deref().unwrap_or_default();
        let needed = NeededFile::new(extension, &start.bytes, start.size, map);
        let (_, cause) = (loader.judge)(&needed)?;
        Some(cause)
    }

    fn definition(&self, game: &Game, lookup: &GameLookup) -> Option<Defined> {
        game.meaning(self.mounts.folders, lookup).used
    }

    /// The first name that `game` has a file for, and that file.
    fn file(&self, game: &Game, lookup: &GameLookup) -> Option<(String, PackFile)> {
        for name in names_to_try(lookup, &self.location.own_folder) {
            let file = game.copies(self.mounts.folders, &name).next();
            if let Some(file) = file {
                return Some((name, file));
            }
        }
        None
    }

    fn provides(&self, name: &str, file: &PackFile) -> bool {
        let folders = self.mounts.folders;
        let Some(provided) = self.base.copies(folders, name).next() else {
            return false;
        };
        provided.path == file.path || !provided.differs_from(file, folders)
    }

    /// Whether the map comes from a pack of the base game, whose later packs are meant to win.
    pub(super) fn own_is_base(&self) -> bool {
        let own = self.mounts.folders.absolute(&self.location.pack);
        self.base.packs().any(|pack| pack.absolute == own)
    }

    /// The script whose name keeps the engine from using the base game's definition.
    fn script_that_beats(
        &self,
        provided: &Defined,
        used: Option<&Defined>,
        lookup: &GameLookup,
    ) -> Option<Part> {
        let mut name = script_name(lookup.scripts?, provided);
        let mut winner = self.whole.copies(self.mounts.folders, &name).next()?;
        let is_hidden = winner.pack.absolute != provided.script.pack.absolute;
        if !is_hidden {
            if self.whole.rules.winning_script != WinningScript::FirstByName {
                return None;
            }
            name = script_name(lookup.scripts?, used?);
            winner.path.clone_from(&used?.script.path);
        }
        let path = winner.path;
        let needs = self.needs_of_replacements(&path, lookup.scripts?);
        Some(Part {
            content: Content::WholeScript {
                file: GameFile { name, path },
                needs,
            },
            standing: Standing::Sent,
        })
    }

    /// What those shaders of `script` load that take the place of the base game's, in its maps too.
    fn needs_of_replacements(&self, script: &Path, scripts: &'static Scripts) -> Vec<Dependency> {
        let Ok(text) = self.mounts.folders.load_text(script) else {
            return Vec::new();
        };
        let base = self.base.definitions(self.mounts.folders, scripts);
        let mut needs = Vec::new();
        for shader in (scripts.parse)(text.bytes()) {
            if base.iter().any(|place| !place.of(&shader.name).is_empty()) {
                needs.extend(shader.needs);
            }
        }
        needs
    }

    fn file_part(
        &self,
        lookup: &GameLookup,
        name: &str,
        file: &PackFile,
        standing: Standing,
    ) -> Part {
        let file = GameFile {
            name: self.name_in_pack(lookup, name),
            path: file.path.clone(),
        };
        Part {
            content: Content::File(file),
            standing,
        }
    }

    /// What lies beside the map moves with it.
    fn name_in_pack(&self, lookup: &GameLookup, name: &str) -> String {
        if let Some(beside) = &lookup.beside
            && let Some((stem, extension)) = name.rsplit_once('.')
            && (stem == lookup.stem || stem == format!("{}{beside}", self.location.own_folder))
        {
            return format!("maps/{}{beside}.{extension}", self.subfolder());
        }
        name.to_owned()
    }
}

fn script_name(scripts: &Scripts, defined: &Defined) -> String {
    let name = defined.script.path.file_name().unwrap_or_default();
    format!("{}/{}", scripts.folder, name.display())
}

fn is_same(defined: &Defined, other: Option<&Defined>) -> bool {
    other.is_some_and(|other| other.definition.fingerprint == defined.definition.fingerprint)
}

fn shader_part(defined: &Defined, standing: Standing) -> Part {
    Part {
        content: Content::Shader(defined.clone().into()),
        standing,
    }
}
