//! Looking up the names in one map, and what their shaders and models load in turn.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use b3dump_core::{Arrange, Dependency, DependencyKind, GameLookup, Lookup, Packs};
use foldhash::HashSet;

use super::location::MapLocation;
use super::mounts::Mounts;
use super::view::{Game, names_to_try};
use crate::resolve::found::{Found, Resolved, Shader, Via};

/// A map names a model, the model names shaders, and a shader names images.
const LONGEST_CHAIN: usize = 3;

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
    mounts: &'run Mounts<'run>,
    game: Arc<Game>,
    /// With a `/` at its end, unless it is the game folder.
    own_folder: String,
    /// What the map's shaders and models load.
    indirect: Vec<Resolved<'static>>,
    followed: HashSet<Followed>,
}

impl<'run> GameSearch<'run> {
    pub(crate) fn new(mounts: &'run Mounts<'run>, map: &Path, rules: &'static Packs) -> Self {
        let location = MapLocation::of(mounts.folders, map);
        Self {
            mounts,
            game: mounts.game(&location, rules),
            own_folder: location.own_folder,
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
        let folders = self.mounts.folders;
        let meaning = self.game.meaning(folders, lookup);
        let mut found = Found {
            shader: meaning.used.map(Shader::from),
            dropped_shader: meaning.dropped.map(Shader::from),
            ..Found::default()
        };
        // A shader wins over an image of its name.
        if let Some(shader) = &found.shader {
            self.follow(&shader.definition.needs, via, depth);
            found.files.push(shader.script.clone());
            return found;
        }

        let names = names_to_try(lookup, &self.own_folder);
        let Some(file) = self.game.first_file(folders, &names) else {
            return found;
        };
        if let Some(read) = lookup.needs {
            let needs = self.mounts.needs_of_file(&file.path, read);
            self.follow(&needs, via, depth);
        }
        found.differs_in_case = file.differs_in_case;
        found.files.push(file.path);
        found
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
        indirect.arrange_by(|a, b| a.dependency.path.cmp(&b.dependency.path));
        indirect
    }
}

fn path_and_kind(dependency: &Dependency) -> (&str, DependencyKind) {
    (&dependency.path, dependency.kind)
}
