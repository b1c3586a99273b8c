//! Writing nothing over what must stay.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{fs, io};

use b3dump_io::{Input, OutputFile, paths};
use foldhash::HashSet;

use crate::inputs::file_on_disk;
use crate::outcome::{Outcome, Stop};

pub(crate) struct Keeper<'run> {
    inputs: &'run [Input],
    /// Files that the inputs load.
    needed: Vec<PathBuf>,
    /// The canonical paths of both, which matter only once an output is there already.
    real_inputs: OnceLock<HashSet<PathBuf>>,
    force: bool,
}

impl<'run> Keeper<'run> {
    pub(crate) fn new(inputs: &'run [Input], force: bool) -> Self {
        Self {
            inputs,
            needed: Vec::new(),
            real_inputs: OnceLock::new(),
            force,
        }
    }

    /// The same, with files that the inputs load, which stay as they do.
    pub(crate) fn with_needed(self, needed: Vec<PathBuf>) -> Self {
        Self { needed, ..self }
    }

    /// Refuses a path that holds something which must stay.
    pub(crate) fn check(&self, path: &Path) -> Outcome<()> {
        let Ok(existing) = path.symlink_metadata() else {
            return Ok(());
        };
        let reason = if self.is_input(path) {
            "is an input, and is left as it is"
        } else if !existing.is_file() && !existing.is_symlink() {
            "is there already, and is no file"
        } else if !self.force {
            "is there already; --force overwrites it"
        } else {
            return Ok(());
        };
        Err(Stop::new(format_args!("{} {reason}", path.display())))
    }

    fn is_input(&self, path: &Path) -> bool {
        let real_inputs = self.real_inputs.get_or_init(|| {
            let files = self.inputs.iter().map(file_on_disk);
            let files = files.chain(self.needed.iter().map(PathBuf::as_path));
            files.filter_map(|file| file.canonicalize().ok()).collect()
        });
        path.canonicalize()
            .is_ok_and(|real| real_inputs.contains(&real))
    }

    pub(crate) fn create(&self, path: &Path) -> io::Result<OutputFile> {
        if self.force {
            OutputFile::replace(path)
        } else {
            OutputFile::create_new(path)
        }
    }
}

/// Makes `folder`, which is `top` or below it. Only `top` may be a link, as the user chose that.
pub(crate) fn make_folder(top: &Path, folder: &Path) -> Outcome<()> {
    let depth = top.components().count();
    let mut below_top = folder
        .ancestors()
        .take_while(|above| above.components().count() > depth);
    if let Some(link) = below_top.find(|above| above.is_symlink()) {
        let link = link.display();
        return Err(Stop::new(format_args!(
            "{link} is a link, which could lead out of the directory; remove it"
        )));
    }
    fs::create_dir_all(folder).map_err(|error| {
        let reason = paths::reason(&error);
        Stop::new(format_args!("can't make {}: {reason}", folder.display()))
    })
}
