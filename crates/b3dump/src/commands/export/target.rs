//! What `-o` stands for: one file or a directory, and in which format.

use std::path::{Path, PathBuf};

use b3dump_core::units::counted;
use b3dump_io::{Folders, Input, paths};
use clap::ValueEnum;

use crate::batch::{is_one_file, mirrored, names_a_folder};
use crate::outcome::{Outcome, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Kind {
    Glb,
    Obj,
}

impl Kind {
    const fn extension(self) -> &'static str {
        match self {
            Self::Glb => "glb",
            Self::Obj => "obj",
        }
    }

    fn of(path: &Path) -> Option<Self> {
        let mut kinds = Self::value_variants().iter().copied();
        kinds.find(|kind| paths::has_extension(path, kind.extension()))
    }
}

pub(super) struct Target<'run> {
    pub(super) path: &'run Path,
    pub(super) kind: Kind,
    pub(super) is_folder: bool,
}

impl<'run> Target<'run> {
    pub(super) fn choose(
        path: &'run Path,
        to: Option<Kind>,
        named: &[PathBuf],
        inputs: &[Input],
    ) -> Outcome<Self> {
        let name = path.display();
        let is_folder = names_a_folder(path);

        if !is_folder && let Some(kind) = Kind::of(path) {
            if inputs.len() > 1 {
                let count = counted(inputs.len(), "files");
                return Err(Stop::new(format_args!(
                    "{name} can't hold {count}; name one of them, or give -o a directory"
                )));
            }
            if let Some(to) = to.filter(|to| *to != kind) {
                let to = to.extension();
                return Err(Stop::new(format_args!("--to {to} doesn't fit {name}")));
            }
            return Ok(Self {
                path,
                kind,
                is_folder,
            });
        }

        // With one file, `-o a.fbx` asks for a format. With many, `-o v1.2` may well be a folder.
        let is_like_a_file = is_one_file(named, inputs) && path.extension().is_some();
        if !is_folder && (is_like_a_file || path.exists() || path == Path::new("-")) {
            return Err(Stop::new(format_args!(
                "can't export to {name}; name a .glb or .obj file, or a directory, as in out/"
            )));
        }
        Ok(Self {
            path,
            kind: to.unwrap_or(Kind::Glb),
            is_folder: true,
        })
    }

    /// The file to write for each of the inputs.
    pub(super) fn outputs(
        &self,
        folders: &Folders,
        named: &[PathBuf],
        inputs: &[Input],
    ) -> Vec<PathBuf> {
        if !self.is_folder {
            return vec![self.path.to_owned()];
        }
        mirrored(self.path, folders, named, inputs, self.kind.extension())
    }
}
