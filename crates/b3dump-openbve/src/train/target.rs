//! What a path in a train's file stands for.

use b3dump_core::{DependencyKind, PathLookup};

use crate::references;

/// The name of the format of a train's `.cfg` and `.xml` files.
pub(super) const PART_FORMAT: &str = "openbve-part";

/// A kind of file, with the way that openBVE looks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Object,
    Image,
    /// An image whose `.bmp` may be left out.
    Bitmap,
    Sound,
    /// A further file of the train: a `.cfg`, an `.xml` or an animated panel.
    Part,
    /// A plugin or a script.
    Code,
    /// A file that names no others.
    Data,
}

impl Target {
    pub(super) fn kind(self) -> DependencyKind {
        match self {
            Self::Object => DependencyKind::Model,
            Self::Image | Self::Bitmap => DependencyKind::Image,
            Self::Sound => DependencyKind::Sound,
            Self::Code => DependencyKind::Script,
            Self::Part | Self::Data => DependencyKind::Other,
        }
    }

    pub(super) fn lookup(self, path: &str) -> PathLookup {
        match self {
            Self::Object => references::exact_object(path),
            Self::Image => references::image(path),
            Self::Bitmap => {
                let mut lookup = references::image(path);
                references::add_extensions(&mut lookup, &["bmp"]);
                lookup
            }
            Self::Sound => references::sound(path),
            Self::Part => {
                let mut lookup = references::plain(path);
                lookup.read_as = &[
                    ("cfg", PART_FORMAT),
                    ("xml", PART_FORMAT),
                    ("animated", "openbve-animated"),
                ];
                lookup
            }
            Self::Code | Self::Data => references::plain(path),
        }
    }
}
