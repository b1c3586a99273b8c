//! The project that an audit belongs to: its config file, its tree, and where its dependencies are.

use std::path::{Path, PathBuf};

use b3dump_audit::{Config, PathMap, Places};
use b3dump_io::paths;
use clap::Args;

use crate::outcome::{Outcome, Stop, complain};

#[derive(Debug, Args)]
#[command(next_help_heading = "Project")]
pub(crate) struct ProjectFlags {
    /// The tree that the files belong to [default: the config file's folder, else the directories named]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// The config file [default: the nearest b3dump.toml at or above the tree]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Read no config file
    #[arg(long, conflicts_with = "config")]
    no_config: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Project")]
pub(crate) struct PlaceFlags {
    /// Look for dependencies here too, as in a base game's folder
    #[arg(long, value_name = "DIR")]
    search_path: Vec<PathBuf>,
    /// Take another machine's paths for a folder here, as in 'P:\proj=assets'
    #[arg(long, value_name = "FROM=DIR", value_parser = path_map)]
    map_path: Vec<PathMap>,
}

fn path_map(text: &str) -> Result<PathMap, &'static str> {
    let (from, to) = text
        .split_once('=')
        .filter(|(from, _)| !from.is_empty())
        .ok_or(r"write FROM=DIR, as in 'P:\proj=assets'")?;
    Ok(PathMap::new(from, paths::normalized(Path::new(to))))
}

pub(crate) struct Project {
    pub(crate) config: Option<Config>,
    tree: Vec<PathBuf>,
}

impl ProjectFlags {
    pub(crate) fn open(&self, named: &[PathBuf]) -> Outcome<Project> {
        if let Some(root) = self.root.as_ref().filter(|root| !root.is_dir()) {
            return Err(Stop::new(format_args!(
                "--root {}: no such directory",
                root.display()
            )));
        }
        let first = named.first().map(|path| {
            if path.is_dir() {
                path
            } else {
                path.parent().unwrap_or(path)
            }
        });
        let start = self.root.as_deref().or(first).unwrap_or(Path::new(""));
        let file = self.config.clone().or_else(|| {
            if self.no_config {
                None
            } else {
                Config::find(start)
            }
        });
        let config = file.as_deref().map(Config::load).transpose()?;
        let directories = || named.iter().filter(|path| path.is_dir()).cloned().collect();
        // A config file that is kept elsewhere says nothing of the tree.
        let holds_start = |root: &&PathBuf| {
            let real = |path: &Path| Path::new(".").join(path).canonicalize().ok();
            self.config.is_none()
                || real(start)
                    .zip(real(root))
                    .is_some_and(|(start, root)| start.starts_with(root))
        };
        let root = self.root.as_ref().or(config
            .as_ref()
            .map(|config| &config.root)
            .filter(holds_start));
        Ok(Project {
            tree: root.map_or_else(directories, |root| vec![root.clone()]),
            config,
        })
    }
}

impl Project {
    /// The tree alone.
    pub(crate) fn bare_places(&self) -> Places {
        let mut places = Places::default();
        places.tree.clone_from(&self.tree);
        places
    }

    /// What the flags name comes before what the config file does.
    pub(crate) fn places(&self, flags: &PlaceFlags) -> Outcome<Places> {
        if let Some(absent) = flags.search_path.iter().find(|path| !path.exists()) {
            return Err(Stop::new(format_args!(
                "--search-path {}: no such directory",
                absent.display()
            )));
        }
        let mut places = self.bare_places();
        places
            .search_paths
            .extend(flags.search_path.iter().map(|path| paths::normalized(path)));
        places.path_maps.clone_from(&flags.map_path);
        if let Some(config) = &self.config {
            // A checkout may lack the base game, and its audit is still of use.
            for absent in config
                .search_paths
                .iter()
                .filter(|path| !Path::new(".").join(path).exists())
            {
                complain(format_args!(
                    "the config file's search path {} is not there",
                    absent.display()
                ));
            }
            places.search_paths.extend_from_slice(&config.search_paths);
            places.path_maps.extend_from_slice(&config.path_maps);
        }
        for absent in places
            .path_maps
            .iter()
            .map(PathMap::folder)
            .filter(|path| !Path::new(".").join(path).is_dir())
        {
            complain(format_args!(
                "paths are mapped to {}, which is no directory",
                absent.display()
            ));
        }
        Ok(places)
    }
}
