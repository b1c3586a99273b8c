//! Dependencies that are names in a game folder: loose files over pk3 files, and shaders over images.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::{Dependency, DependencyKind, GameLookup, Lookup, Scripts, Span};
use b3dump_io::{Archive, EntryKind, Folders, Memo, paths};
use foldhash::{HashMap, HashSet};

use super::path::descend;
use super::{Found, Resolved, Resolver};

/// A model names shaders, and a shader names images.
const LONGEST_CHAIN: usize = 3;

/// One place of the search order.
enum Layer {
    Loose(PathBuf),
    Packed(PathBuf, Arc<Archive>),
}

/// Each name that scripts define, with the script and what the definition loads.
#[derive(Default)]
struct Definitions {
    sound: HashMap<String, (Arc<Path>, Vec<Dependency>)>,
    refused: HashMap<String, Arc<Path>>,
}

/// A game folder with the search paths behind it.
pub(super) struct Game {
    /// The one that wins comes first.
    layers: Vec<Layer>,
    /// Each member's name in lower case, with its first layer and its position there.
    members: HashMap<Box<[u8]>, (usize, usize)>,
    definitions: Memo<&'static str, Definitions>,
    needs: Memo<PathBuf, Vec<Dependency>>,
}

/// The folder that holds `maps` or the map's pk3, and the map's own folder as the game names it.
fn game_folder(folders: &Folders, map: &Path) -> (PathBuf, String) {
    let parent = |path: &Path| paths::normalized(&path.join(".."));
    if let Some((archive, name)) =
        paths::split_member(map).filter(|(archive, _)| paths::has_extension(archive, "pk3"))
    {
        let name = String::from_utf8_lossy(name);
        return (
            parent(&archive),
            name.trim_end_matches(|letter| letter != '/').to_owned(),
        );
    }
    let is_maps = |folder: &Path| {
        folder
            .file_name()
            .is_some_and(|name| name.eq_ignore_ascii_case("maps"))
    };
    let absolute = folders.absolute(map);
    let levels = absolute
        .ancestors()
        .skip(1)
        .position(is_maps)
        .map_or(1, |level| level + 2);
    let names = absolute
        .ancestors()
        .take(levels)
        .skip(1)
        .filter_map(Path::file_name);
    let own = names.fold(String::new(), |below, name| {
        format!("{}/{below}", name.display())
    });
    let folder = paths::normalized(&map.join("../".repeat(levels)));
    (
        if paths::has_extension(&folders.absolute(&folder), "pk3dir") {
            parent(&folder)
        } else {
            folder
        },
        own,
    )
}

impl Game {
    fn new<'path>(folders: &Folders, places: impl Iterator<Item = &'path Path>) -> Self {
        let packed =
            |path: PathBuf| Some(Layer::Packed(path.clone(), folders.archive(&path).ok()??));
        let mut layers = Vec::new();
        for place in places {
            if place.is_file() {
                layers.extend(packed(place.to_owned()));
                continue;
            }
            let listing = folders.list(place);
            let mut packs: Vec<_> = listing.entries().iter().collect();
            packs.retain(|entry| {
                paths::has_extension(
                    entry.name.as_ref(),
                    if entry.kind == EntryKind::Folder {
                        "pk3dir"
                    } else {
                        "pk3"
                    },
                )
            });
            packs.sort_by_cached_key(|entry| entry.name.to_ascii_uppercase());
            layers.push(Layer::Loose(place.to_owned()));
            layers.extend(packs.iter().rev().filter_map(|entry| match entry.kind {
                EntryKind::Folder => Some(Layer::Loose(place.join(&entry.name))),
                EntryKind::File => packed(place.join(&entry.name)),
                _ => None,
            }));
        }
        let mut members = HashMap::default();
        for (rank, layer) in layers.iter().enumerate() {
            let Layer::Packed(_, archive) = layer else {
                continue;
            };
            for (position, member) in archive.members.iter().enumerate() {
                members
                    .entry(member.name().to_ascii_lowercase().into())
                    .or_insert((rank, position));
            }
        }
        Self {
            layers,
            members,
            definitions: Memo::default(),
            needs: Memo::default(),
        }
    }

    /// The first of `names`, which share a folder, that the engine would find; and whether its case differs.
    fn first_file(
        &self,
        folders: &Folders,
        folder: &str,
        names: impl IntoIterator<Item = String>,
    ) -> Option<(PathBuf, bool)> {
        let loose = self
            .layers
            .iter()
            .enumerate()
            .filter_map(|(rank, layer)| match layer {
                Layer::Loose(root) => Some((rank, descend(folders, root, folder)?)),
                Layer::Packed(..) => None,
            });
        let loose: Vec<_> = loose
            .map(|(rank, (path, differs))| (rank, folders.list(&path), path, differs))
            .collect();
        names.into_iter().find_map(|name| {
            let key = if folder.is_empty() {
                name.to_ascii_lowercase()
            } else {
                format!("{folder}/{name}").to_ascii_lowercase()
            };
            let packed = self.members.get(key.as_bytes());
            let mut above = loose
                .iter()
                .take_while(|(rank, ..)| packed.is_none_or(|(packed, _)| rank < packed));
            let loose = above.find_map(|(_, listing, path, differs)| {
                let entry = listing
                    .find(&name)
                    .filter(|entry| entry.kind == EntryKind::File)?;
                Some((path.join(&entry.name), *differs || entry.name != *name))
            });
            loose.or_else(|| {
                let (rank, position) = packed?;
                let Layer::Packed(path, archive) = self.layers.get(*rank)? else {
                    return None;
                };
                Some((
                    paths::join_member(path, archive.members.get(*position)?.name()),
                    false,
                ))
            })
        })
    }

    /// The scripts in the order that the engine lists them, each name once.
    fn script_files(&self, folders: &Folders, scripts: &Scripts) -> Vec<PathBuf> {
        let (mut seen, mut files) = (HashSet::default(), Vec::new());
        let mut add = |name: &[u8], path: &dyn Fn() -> PathBuf| {
            if paths::has_extension(&paths::from_bytes(name), scripts.extension)
                && seen.insert(name.to_ascii_lowercase())
            {
                files.push(path());
            }
        };
        let prefix = format!("{}/", scripts.folder);
        for layer in &self.layers {
            match layer {
                Layer::Loose(root) => {
                    let Some((folder, _)) = descend(folders, root, scripts.folder) else {
                        continue;
                    };
                    for entry in folders
                        .list(&folder)
                        .entries()
                        .iter()
                        .filter(|entry| entry.kind == EntryKind::File)
                    {
                        add(entry.name.as_encoded_bytes(), &|| folder.join(&entry.name));
                    }
                }
                Layer::Packed(path, archive) => {
                    let inside = archive.members.iter().filter_map(|member| {
                        let (start, name) = member.name().split_at_checked(prefix.len())?;
                        start
                            .eq_ignore_ascii_case(prefix.as_bytes())
                            .then_some((member, name))
                    });
                    let mut inside: Vec<_> = inside.collect();
                    inside.sort_by_key(|(member, _)| member.offset());
                    for (member, name) in inside {
                        add(name, &|| paths::join_member(path, member.name()));
                    }
                }
            }
        }
        files
    }

    /// The script that is listed last wins, and within one script the first definition.
    fn definitions(&self, folders: &Folders, scripts: &'static Scripts) -> Arc<Definitions> {
        self.definitions.get(scripts.folder, || {
            let mut definitions = Definitions::default();
            for file in self
                .script_files(folders, scripts)
                .into_iter()
                .rev()
                .map(Arc::<Path>::from)
            {
                for definition in folders
                    .load(&file)
                    .map(|script| (scripts.parse)(script.bytes()))
                    .unwrap_or_default()
                {
                    if definition.is_refused {
                        definitions
                            .refused
                            .insert(definition.name, Arc::clone(&file));
                    } else {
                        definitions
                            .sound
                            .entry(definition.name)
                            .or_insert((Arc::clone(&file), definition.needs));
                    }
                }
            }
            definitions
        })
    }
}

/// The lookups of one map.
pub(super) struct Search<'run, 'file> {
    folders: &'run Folders,
    game: Arc<Game>,
    /// With a `/` at its end, unless it is the game folder.
    own_folder: String,
    indirect: Vec<Resolved<'file>>,
    /// A model's skin may be a shader, whose image of the same name may not.
    followed: HashSet<(String, DependencyKind, bool)>,
}

impl<'run, 'file> Search<'run, 'file> {
    pub(super) fn new(resolver: &Resolver<'run>, map: &Path) -> Self {
        let (folders, (folder, own_folder)) =
            (resolver.folders, game_folder(resolver.folders, map));
        let places = || {
            [folder.as_path()]
                .into_iter()
                .chain(resolver.search_paths.iter().map(PathBuf::as_path))
        };
        Self {
            folders,
            game: resolver
                .games
                .get(folder.clone(), || Game::new(folders, places())),
            own_folder,
            indirect: Vec::new(),
            followed: HashSet::default(),
        }
    }

    /// Looks for a dependency of the map itself, and notes what that needs in turn.
    pub(super) fn own(&mut self, dependency: &Dependency, lookup: &GameLookup) -> Found {
        self.find(lookup, (&dependency.path, dependency.span), 1)
    }

    fn find(&mut self, lookup: &GameLookup, via: (&str, Span), depth: usize) -> Found {
        let (game, folders) = (Arc::clone(&self.game), self.folders);
        let definitions = lookup
            .scripts
            .map(|scripts| game.definitions(folders, scripts));
        let name = lookup.stem.to_ascii_lowercase();
        if let Some((script, needs)) = definitions
            .as_ref()
            .and_then(|known| known.sound.get(&name))
        {
            self.follow(needs, via, depth);
            return Found {
                files: vec![script.to_path_buf()],
                ..Found::default()
            };
        }
        let beside = lookup
            .beside
            .as_ref()
            .map(|stem| format!("{}{stem}", self.own_folder));
        let mut stems = beside
            .iter()
            .chain([&lookup.stem])
            .filter(|stem| !stem.contains("..") && !stem.contains("::"));
        let Some((file, differs_in_case)) = stems.find_map(|stem| {
            let (folder, stem) = stem.rsplit_once('/').unwrap_or(("", stem));
            let extensions = lookup
                .extension
                .as_deref()
                .into_iter()
                .chain(lookup.fallbacks.iter().copied());
            game.first_file(
                folders,
                folder,
                extensions.map(|extension| format!("{stem}.{extension}")),
            )
        }) else {
            let refused_script =
                definitions.and_then(|known| Some(known.refused.get(&name)?.to_path_buf()));
            return Found {
                refused_script,
                ..Found::default()
            };
        };
        if let Some(read) = lookup.needs {
            let needs = game.needs.get(file.clone(), || {
                folders
                    .load(&file)
                    .map(|model| read(model.bytes()))
                    .unwrap_or_default()
            });
            self.follow(&needs, via, depth);
        }
        Found {
            files: vec![file],
            differs_in_case,
            ..Found::default()
        }
    }

    fn follow(&mut self, needs: &[Dependency], via: (&str, Span), depth: usize) {
        for need in needs.iter().filter(|_| depth < LONGEST_CHAIN) {
            let Lookup::Game(lookup) = &need.lookup else {
                continue;
            };
            if self
                .followed
                .insert((need.path.clone(), need.kind, lookup.scripts.is_some()))
            {
                let found = self.find(lookup, via, depth + 1);
                self.indirect.push(Resolved {
                    dependency: Cow::Owned(need.clone()),
                    via: Some((via.0.to_owned(), via.1)),
                    found,
                });
            }
        }
    }

    /// What shaders and models load, besides what the map names itself.
    pub(super) fn into_indirect(mut self, own: &[Dependency]) -> Vec<Resolved<'file>> {
        let own: HashSet<_> = own
            .iter()
            .map(|dependency| (dependency.path.as_str(), dependency.kind))
            .collect();
        self.indirect.retain(|resolved| {
            !own.contains(&(resolved.dependency.path.as_str(), resolved.dependency.kind))
        });
        self.indirect
            .sort_by(|a, b| a.dependency.path.cmp(&b.dependency.path));
        self.indirect
    }
}
