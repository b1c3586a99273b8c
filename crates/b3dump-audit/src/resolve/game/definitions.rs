//! The names that the scripts of one place define.

use std::path::PathBuf;
use std::sync::Arc;

use b3dump_core::{Arrange, Definition, GameLookup, Scripts, WinningScript, memory};
use b3dump_io::{EntryKind, Folders, Memo, Obstacle, paths};
use foldhash::{HashMap, HashSet};

use super::pack::{Pack, name_within};
use crate::resolve::folder::Folder;
use crate::resolve::found::Shader;

/// What each script defines, by its absolute path and the [`address`] of its engine's table.
pub(super) type ParsedScripts = Memo<(PathBuf, usize), Parsed>;
type Parsed = Result<Vec<Arc<Definition>>, Obstacle>;

/// What memory is asked for.
const THE_SHADERS: &str = "the shaders of a game";

/// A script that the engine reads, but whose bytes could not be had.
#[derive(Clone)]
pub(crate) struct UnreadScript {
    pub(crate) path: PathBuf,
    pub(crate) obstacle: Obstacle,
}

pub(super) struct Script {
    pub(super) pack: Arc<Pack>,
    pub(super) path: PathBuf,
    /// Within the folder of scripts, in lower case.
    pub(super) name: Vec<u8>,
    /// Whether a stronger pack of its place has a script of that name, so that it is never read.
    pub(super) is_hidden: bool,
}

/// One script's definition of a name.
#[derive(Clone)]
pub(super) struct Defined {
    pub(super) script: Arc<Script>,
    pub(super) definition: Arc<Definition>,
}

impl Defined {
    /// Whether it draws the image that is called like it.
    pub(super) fn loads_its_own_name(&self) -> bool {
        self.definition.needs.iter().any(|need| {
            let stem = GameLookup::new(&need.path, &[]).stem;
            stem.eq_ignore_ascii_case(&self.definition.name)
        })
    }
}

impl From<Defined> for Shader {
    fn from(defined: Defined) -> Self {
        Self {
            script: defined.script.path.clone(),
            definition: defined.definition,
        }
    }
}

/// What all the scripts of one place define.
#[derive(Default)]
pub(super) struct Definitions {
    /// By name in lower case. The strongest comes first, and those of hidden scripts last.
    by_name: HashMap<String, Vec<Defined>>,
    pub(super) script_names: HashSet<Vec<u8>>,
    pub(super) unread: Vec<UnreadScript>,
}

/// What tells one static table from another.
pub(super) fn address<T>(table: &'static T) -> usize {
    std::ptr::from_ref(table).addr()
}

impl Definitions {
    pub(super) fn read(
        folders: &Folders,
        packs: &[Arc<Pack>],
        scripts: &'static Scripts,
        winning: WinningScript,
        parsed: &ParsedScripts,
    ) -> Self {
        let mut definitions = Self::default();
        let mut listed = Vec::new();
        for pack in packs {
            for (name, path) in files_in(folders, pack, scripts.folder) {
                if paths::has_extension(&path, scripts.extension) {
                    listed.push(Arc::new(Script {
                        pack: Arc::clone(pack),
                        is_hidden: !definitions.script_names.insert(name.clone()),
                        path,
                        name,
                    }));
                }
            }
        }
        match winning {
            WinningScript::LastListed => listed.reverse(),
            WinningScript::FirstByName => listed.arrange_by(|a, b| a.name.cmp(&b.name)),
            _ => {}
        }
        listed.arrange_by_key(|script| script.is_hidden);

        for script in listed {
            let key = (folders.absolute(&script.path), address(scripts));
            match &*parsed.get(key, || parse(folders, &script, scripts)) {
                Ok(of_script) => definitions.add(&script, of_script),
                Err(_) if script.is_hidden => {}
                Err(obstacle) => definitions.unread.push(UnreadScript {
                    path: script.path.clone(),
                    obstacle: obstacle.clone(),
                }),
            }
        }
        definitions
    }

    /// Within one script the first definition wins.
    fn add(&mut self, script: &Arc<Script>, of_script: &[Arc<Definition>]) {
        for definition in of_script {
            memory::reserve_entry(&mut self.by_name, THE_SHADERS);
            memory::claim(definition.name.len(), THE_SHADERS);
            let rivals = self.by_name.entry(definition.name.clone()).or_default();
            let defined = Defined {
                script: Arc::clone(script),
                definition: Arc::clone(definition),
            };
            memory::push(rivals, defined, THE_SHADERS);
        }
    }

    pub(super) fn of(&self, lower_name: &str) -> &[Defined] {
        self.by_name.get(lower_name).map_or(&[], Vec::as_slice)
    }
}

fn parse(folders: &Folders, script: &Script, scripts: &Scripts) -> Parsed {
    let text = folders.load_text(&script.path)?;
    let definitions = (scripts.parse)(text.bytes());
    memory::claim(2 * size_of_val(&*definitions), THE_SHADERS);
    Ok(definitions.into_iter().map(Arc::new).collect())
}

/// The names in lower case and the paths of the files in one folder, as the engine lists them.
pub(super) fn files_in(folders: &Folders, pack: &Pack, folder: &str) -> Vec<(Vec<u8>, PathBuf)> {
    let mut files = Vec::new();
    if let Some(archive) = &pack.archive {
        let prefix = format!("{folder}/");
        let mut inside = Vec::new();
        for member in &archive.members {
            if let Some(name) = name_within(member, &prefix) {
                inside.push((member, name));
            }
        }
        // The engine lists members in the order that they are stored in.
        inside.arrange_by_key(|(member, _)| member.offset());
        for (member, name) in inside {
            let path = paths::join_member(&pack.path, member.name());
            files.push((name.to_ascii_lowercase(), path));
        }
    } else if let Some(folder) = Folder::find(folders, &pack.path, folder) {
        for entry in folders.list(&folder.path).entries() {
            if entry.kind == EntryKind::File {
                let name = entry.name.as_encoded_bytes().to_ascii_lowercase();
                files.push((name, folder.path.join(&entry.name)));
            }
        }
    }
    files
}
