//! What `-o` stands for: one file or a directory, and in which format.

use std::io::{self, Write};
use std::path::Path;

use b3dump_core::Image;
use b3dump_core::units::counted;
use b3dump_io::paths;
use b3dump_media::pixels::write_jpeg;
use clap::ValueEnum;

use crate::batch::names_a_folder;
use crate::outcome::{Outcome, Stop};
use crate::picture::write_png_quickly;
use crate::render::pictures::flattened;
use crate::writing::is_media;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Kind {
    Png,
    #[value(alias = "jpeg")]
    Jpg,
}

impl Kind {
    pub(super) const fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Jpg => "jpg",
        }
    }

    fn of(path: &Path) -> Option<Self> {
        let has = |extension| paths::has_extension(path, extension);
        if has("jpg") || has("jpeg") {
            return Some(Self::Jpg);
        }
        has("png").then_some(Self::Png)
    }

    pub(super) fn write(self, out: &mut impl Write, image: &Image) -> io::Result<()> {
        match self {
            Self::Png => write_png_quickly(out, image),
            Self::Jpg => write_jpeg(out, &flattened(image)),
        }
    }
}

pub(super) struct Target<'run> {
    pub(super) path: &'run Path,
    pub(super) kind: Kind,
    pub(super) is_folder: bool,
}

impl<'run> Target<'run> {
    /// For a command line that names one file, or asks for a sheet.
    pub(super) fn for_one(path: &'run Path, to: Option<Kind>) -> Outcome<Self> {
        if names_a_folder(path) {
            return Ok(Self::folder(path, to));
        }
        let name = path.display();
        let kind = match (Kind::of(path), to) {
            (Some(kind), None) => kind,
            (Some(kind), Some(to)) if kind == to => kind,
            // File managers ask for thumbnails under names that end in random letters.
            (None, Some(to)) if !is_media(path) => to,
            (_, Some(to)) => {
                let to = to.extension();
                return Err(Stop::new(format_args!("--to {to} doesn't fit {name}")));
            }
            (None, None) if path.extension().is_none() => Kind::Png,
            (None, None) => {
                return Err(Stop::new(format_args!(
                    "can't draw into {name}; name a .png or .jpg file, or a directory, as in out/"
                )));
            }
        };
        Ok(Self {
            path,
            kind,
            is_folder: false,
        })
    }

    /// For a directory, or any number of files but one.
    pub(super) fn for_many(path: &'run Path, to: Option<Kind>, count: usize) -> Outcome<Self> {
        let is_like_a_file = is_media(path) || path.exists() || path == Path::new("-");
        if names_a_folder(path) || !is_like_a_file {
            return Ok(Self::folder(path, to));
        }
        if count <= 1 {
            return Self::for_one(path, to);
        }
        let name = path.display();
        let count = counted(count, "files");
        Err(Stop::new(format_args!(
            "{name} can't hold {count}; name one of them, add --sheet, or give -o a directory"
        )))
    }

    fn folder(path: &'run Path, to: Option<Kind>) -> Self {
        Self {
            path,
            kind: to.unwrap_or(Kind::Png),
            is_folder: true,
        }
    }
}
