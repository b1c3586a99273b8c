//! The project of an audit: its config file, its tree, and where its dependencies are.

use std::path::{Path, PathBuf};

use b3dump_audit::{Config, PathMap, Places, registry};
use b3dump_core::Program;
use b3dump_io::paths;
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::outcome::{Outcome, Stop, complain};

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Project")]
pub(crate) struct ProjectFlags {
    /// The tree that the files belong to [default: the config file's folder, else the
    /// directories named]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// The config file [default: the nearest b3dump.toml at or above the tree]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Read no config file
    #[arg(long, conflicts_with = "config")]
    no_config: bool,
}

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Project")]
pub(crate) struct PlaceFlags {
    /// Look for dependencies here too, as in a base game's folder
    #[arg(long, value_name = "DIR")]
    search_path: Vec<PathBuf>,
    /// Take another machine's paths for a folder here, as in 'P:\proj=assets'
    #[arg(long, value_name = "FROM=DIR", value_parser = path_map)]
    map_path: Vec<PathMap>,
    /// Judge by this program, for the formats that it loads [default: told by the project's files]
    #[arg(long, value_name = "NAME", value_delimiter = ',', ignore_case = true, value_parser = program())]
    program: Vec<&'static Program>,
    /// Find a map's files only in its own pack and in the search paths
    #[arg(long)]
    alone: bool,
}

fn program() -> impl TypedValueParser<Value = &'static Program> {
    let values = registry::programs().into_iter();
    let values = values.map(|program| PossibleValue::new(program.name).help(program.description));
    PossibleValuesParser::new(values).try_map(|name| registry::program(&name))
}

fn path_map(text: &str) -> Result<PathMap, &'static str> {
    match text.split_once('=') {
        Some((from, to)) if !from.is_empty() => {
            Ok(PathMap::new(from, paths::normalized(Path::new(to))))
        }
        _ => Err(r"write FROM=DIR, as in 'P:\proj=assets'"),
    }
}

#[derive(Default)]
pub(crate) struct Project {
    pub(crate) config: Option<Config>,
    /// The directories that the project's files are in.
    tree: Vec<PathBuf>,
}

impl ProjectFlags {
    /// The project of the paths that the command line names.
    pub(crate) fn open(&self, named: &[PathBuf]) -> Outcome<Project> {
        if let Some(root) = &self.root
            && !root.is_dir()
        {
            let root = root.display();
            return Err(Stop::new(format_args!("--root {root}: no such directory")));
        }
        let start = self.start(named);
        let config = match self.config_file(start) {
            Some(file) => Some(Config::load(&file)?),
            None => None,
        };
        let tree = match self.root(config.as_ref(), start) {
            Some(root) => vec![root.to_owned()],
            None => named.iter().filter(|path| path.is_dir()).cloned().collect(),
        };
        Ok(Project { config, tree })
    }

    /// Like [`Self::open`], for a command that goes on if the config file that it finds is broken.
    pub(crate) fn open_leniently(&self, named: &[PathBuf]) -> Outcome<Project> {
        let problem = match self.open(named) {
            Err(problem) if self.config.is_none() && self.root.is_none() => problem,
            opened => return opened,
        };
        let file = self.config_file(self.start(named));
        let config = file.and_then(|file| Config::load_limits(&file).ok());
        match config {
            Some(_) => complain(format_args!("{problem} (going on with only its limits)")),
            None => complain(format_args!(
                "{problem} (going on without this file's limits)"
            )),
        }
        let tree = named.iter().filter(|path| path.is_dir()).cloned().collect();
        Ok(Project { config, tree })
    }

    /// The folder where the search for a config file starts.
    fn start<'path>(&'path self, named: &'path [PathBuf]) -> &'path Path {
        if let Some(root) = &self.root {
            return root;
        }
        match named.first() {
            Some(folder) if folder.is_dir() => folder,
            Some(file) => file.parent().unwrap_or(file),
            None => Path::new(""),
        }
    }

    fn config_file(&self, start: &Path) -> Option<PathBuf> {
        if self.config.is_some() || self.no_config {
            return self.config.clone();
        }
        Config::find(start)
    }

    /// The one directory that is the tree, if a flag or the config file tells.
    fn root<'path>(
        &'path self,
        config: Option<&'path Config>,
        start: &Path,
    ) -> Option<&'path Path> {
        if let Some(root) = &self.root {
            return Some(root);
        }
        let root = &config?.root;
        // A config file that is kept elsewhere says nothing of the tree.
        let is_kept_elsewhere = self.config.is_some() && !is_within(start, root);
        if is_kept_elsewhere { None } else { Some(root) }
    }
}

impl Project {
    /// The project around `file`, for a command that a broken config file doesn't stop.
    pub(crate) fn nearest(file: &Path) -> Self {
        let opened = ProjectFlags::default().open(&[file.to_owned()]);
        opened.unwrap_or_default()
    }

    pub(crate) fn has_tree(&self) -> bool {
        !self.tree.is_empty()
    }

    /// The tree alone.
    pub(crate) fn bare_places(&self) -> Places {
        let mut places = Places::default();
        places.tree.clone_from(&self.tree);
        places
    }

    /// Where dependencies are looked for. What the flags name comes before the config file's.
    pub(crate) fn places(&self, flags: &PlaceFlags) -> Outcome<Places> {
        let mut places = self.bare_places();
        for path in &flags.search_path {
            if !path.exists() {
                let path = path.display();
                return Err(Stop::new(format_args!(
                    "--search-path {path}: no such directory"
                )));
            }
            places.search_paths.push(paths::normalized(path));
        }
        places.path_maps.clone_from(&flags.map_path);
        places.programs.by_flag.clone_from(&flags.program);
        places.alone = flags.alone;

        if let Some(config) = &self.config {
            for path in &config.search_paths {
                // A checkout may lack the base game, and its audit is still of use.
                if !openable(path).exists() {
                    let path = path.display();
                    complain(format_args!(
                        "the config file's search path {path} is not there"
                    ));
                }
            }
            places.search_paths.extend_from_slice(&config.search_paths);
            places.path_maps.extend_from_slice(&config.path_maps);
            places.programs.by_config.clone_from(&config.programs);
            places.programs.overrides.clone_from(&config.overrides);
        }
        for map in &places.path_maps {
            if !openable(map.folder()).is_dir() {
                let folder = map.folder().display();
                complain(format_args!(
                    "paths are mapped to {folder}, which is no directory"
                ));
            }
        }
        Ok(places)
    }
}

/// The empty path stands for the current directory here, but the system can't open it.
fn openable(path: &Path) -> PathBuf {
    Path::new(".").join(path)
}

/// Whether `path` is `folder` or below it, once links are followed.
fn is_within(path: &Path, folder: &Path) -> bool {
    let Ok(path) = openable(path).canonicalize() else {
        return false;
    };
    let Ok(folder) = openable(folder).canonicalize() else {
        return false;
    };
    path.starts_with(folder)
}
