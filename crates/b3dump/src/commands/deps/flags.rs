//! The command line of `deps`.

use std::path::PathBuf;

use b3dump_io::paths;
use clap::Args;

use crate::inputs::Paths;
use crate::outcome::{Outcome, Stop};
use crate::project::{PlaceFlags, Project, ProjectFlags};

/// List what files need, following libraries and shaders
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump deps shot.blend
  b3dump deps assets/ --users-of assets/wood.png
  b3dump deps assets/ --duplicates
  b3dump deps assets/ --dot | dot -Tsvg > assets.svg

To copy a file with all that it needs:
  b3dump pack shot.blend -o shot.zip

Exit status: 0 the list is whole, 1 a file or a library could not be read, 2 wrong usage or a bad path.")]
pub(crate) struct Arguments {
    #[command(flatten)]
    pub(super) paths: Paths,
    /// Only what is not there
    #[arg(long, conflicts_with_all = ["users_of", "unused"])]
    pub(super) missing: bool,
    /// Only the files that need this file, or anything in this directory or archive
    #[arg(long, value_name = "FILE", conflicts_with = "unused")]
    pub(super) users_of: Option<PathBuf>,
    /// List the images and sounds in the tree that no file needs or mentions
    #[arg(long, conflicts_with = "dot")]
    pub(super) unused: bool,
    /// List groups of identical assets, images and sounds, packed ones too, most wasted bytes first
    #[arg(long, conflicts_with_all = ["missing", "users_of", "unused", "dot"])]
    pub(super) duplicates: bool,
    /// Print plain paths, each once
    #[arg(long = "paths", conflicts_with_all = ["json", "dot"])]
    pub(super) plain: bool,
    /// Print a graph for Graphviz
    #[arg(long, conflicts_with = "json")]
    pub(super) dot: bool,
    #[command(flatten)]
    pub(super) project: ProjectFlags,
    #[command(flatten)]
    pub(super) places: PlaceFlags,
}

impl Arguments {
    pub(super) fn check_flags(&self, project: &Project) -> Outcome<()> {
        if self.unused && !project.has_tree() {
            return Err(Stop::new(
                "--unused needs a tree to look in; name a directory, or add --root DIR",
            ));
        }
        if let Some(used) = &self.users_of
            && !used.exists()
            && paths::split_member(used).is_none()
        {
            let used = used.display();
            return Err(Stop::new(format_args!(
                "--users-of {used}: no such file; --missing lists what is needed but gone"
            )));
        }
        Ok(())
    }
}
