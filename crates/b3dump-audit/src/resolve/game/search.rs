//! Looking up the names in one map, and what their shaders and models load in turn.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::{Dependency, DependencyKind, GameLookup, Lookup, ReadNeeds, Scripts};
use b3dump_io::{Folders, Memo};
use foldhash::HashSet;

use super::definitions::Definitions;
use super::layers::Layers;
use crate::resolve::found::{Found, Resolved, Via};

/// A map names a model, the model names shaders, and a shader names images.
const LONGEST_CHAIN: usize = 3;

/// A game folder with the search paths behind it, and what has been read from them.
pub(crate) struct Game {
    layers: Layers,
    /// By the folder of the scripts.
    definitions: Memo<&'static str, Definitions>,
    /// What each model needs.
    needs: Memo<PathBuf, Vec<Dependency>>,
}

impl Game {
    pub(crate) fn new(folders: &Folders, game_folder: &Path, search_paths: &[PathBuf]) -> Self {
        let mut layers = Layers::default();
        // A mod's folder wins over the base game.
        layers.add(folders, game_folder);
        for place in search_paths {
            layers.add(folders, place);
        }
        Self {
            layers,
            definitions: Memo::default(),
            needs: Memo::default(),
        }
    }

    fn definitions(&self, folders: &Folders, scripts: &Scripts) -> Arc<Definitions> {
        self.definitions.get(scripts.folder, || {
            Definitions::read(folders, &self.layers, scripts)
        })
    }

    fn needs_of(&self, folders: &Folders, file: &Path, read: ReadNeeds) -> Arc<Vec<Dependency>> {
        self.needs
            .get(file.to_owned(), || match folders.load(file) {
                Some(model) => read(model.bytes()),
                None => Vec::new(),
            })
    }
}

/// A lookup that a shader or a model has asked for already.
#[derive(PartialEq, Eq, Hash)]
struct Followed {
    path: String,
    kind: DependencyKind,
    /// A model's skin may be a shader, which then loads an image of the very same name. Those are
    /// two lookups.
    may_be_shader: bool,
}

/// The lookups of one map.
pub(crate) struct GameSearch<'run> {
    folders: &'run Folders,
    game: Arc<Game>,
    /// With a `/` at its end, unless it is the game folder.
    own_folder: String,
    /// What the map's shaders and models load.
    indirect: Vec<Resolved<'static>>,
    followed: HashSet<Followed>,
}

impl<'run> GameSearch<'run> {
    pub(crate) fn new(folders: &'run Folders, game: Arc<Game>, own_folder: String) -> Self {
        Self {
            folders,
            game,
            own_folder,
            indirect: Vec::new(),
            followed: HashSet::default(),
        }
    }

    /// Looks for a dependency of the map itself, and notes what that needs in turn.
    pub(crate) fn find_own(&mut self, own: &Dependency, lookup: &GameLookup) -> Found {
        self.find(lookup, own, 1)
    }

    /// `via` is the map's own dependency that began the chain, and `depth` the chain's length.
    fn find(&mut self, lookup: &GameLookup, via: &Dependency, depth: usize) -> Found {
        // A shader wins over an image of its name.
        let mut refused_script = None;
        if let Some(scripts) = lookup.scripts {
            let definitions = self.game.definitions(self.folders, scripts);
            let name = lookup.stem.to_ascii_lowercase();
            if let Some(defined) = definitions.valid.get(&name) {
                self.follow(&defined.needs, via, depth);
                return Found {
                    files: vec![defined.script.to_path_buf()],
                    ..Found::default()
                };
            }
            refused_script = definitions.refused.get(&name).cloned();
        }

        let Some(found) = self.find_file(lookup) else {
            return Found {
                refused_script: refused_script.as_deref().map(Path::to_owned),
                ..Found::default()
            };
        };
        if let Some(read) = lookup.needs
            && let Some(file) = found.files.first()
        {
            let needs = self.game.needs_of(self.folders, file, read);
            self.follow(&needs, via, depth);
        }
        found
    }

    fn find_file(&self, lookup: &GameLookup) -> Option<Found> {
        if let Some(beside) = &lookup.beside {
            let stem = format!("{}{beside}", self.own_folder);
            if let Some(found) = self.find_stem(&stem, lookup) {
                return Some(found);
            }
        }
        self.find_stem(&lookup.stem, lookup)
    }

    fn find_stem(&self, stem: &str, lookup: &GameLookup) -> Option<Found> {
        // The engine refuses these, as they could lead out of the game folder.
        if stem.contains("..") || stem.contains("::") {
            return None;
        }
        let (folder, stem) = stem.rsplit_once('/').unwrap_or(("", stem));
        let names = file_names(stem, lookup);
        self.game.layers.first_file(self.folders, folder, names)
    }

    /// Looks for what a shader or a model loads.
    fn follow(&mut self, needs: &[Dependency], via: &Dependency, depth: usize) {
        if depth >= LONGEST_CHAIN {
            return;
        }
        for need in needs {
            let Lookup::Game(lookup) = &need.lookup else {
                continue;
            };
            let is_new = self.followed.insert(Followed {
                path: need.path.clone(),
                kind: need.kind,
                may_be_shader: lookup.scripts.is_some(),
            });
            if !is_new {
                continue;
            }
            let found = self.find(lookup, via, depth + 1);
            self.indirect.push(Resolved {
                dependency: Cow::Owned(need.clone()),
                via: Some(Via {
                    path: via.path.clone(),
                    span: via.span,
                }),
                found,
            });
        }
    }

    /// What shaders and models load, besides what the map names itself.
    pub(crate) fn into_indirect(self, own: &[Dependency]) -> Vec<Resolved<'static>> {
        let own: HashSet<_> = own.iter().map(path_and_kind).collect();
        let mut indirect = self.indirect;
        indirect.retain(|resolved| !own.contains(&path_and_kind(&resolved.dependency)));
        indirect.sort_by(|a, b| a.dependency.path.cmp(&b.dependency.path));
        indirect
    }
}

fn path_and_kind(dependency: &Dependency) -> (&str, DependencyKind) {
    (&dependency.path, dependency.kind)
}

/// `stem` with each extension of `lookup`, in the order that the engine tries them.
pub(crate) fn file_names(stem: &str, lookup: &GameLookup) -> impl Iterator<Item = String> {
    let stored = lookup.extension.as_deref();
    let extensions = stored.into_iter().chain(lookup.fallbacks.iter().copied());
    extensions.map(move |extension| format!("{stem}.{extension}"))
}
