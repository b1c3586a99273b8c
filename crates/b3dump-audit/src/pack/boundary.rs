//! What may go into a pack.
//!
//! A file from a stranger can name any path. So what lies outside the tree, or in a hidden place
//! within it, is taken only if its content is that of an asset.

use std::path::{Path, PathBuf};

use b3dump_core::Detection;
use b3dump_io::{Folders, Obstacle, paths};
use b3dump_media::{Content, FIRST_BYTES, Stub};

use super::plan::Cause;
use crate::examine::Examiner;
use crate::registry::FORMATS;

/// The words that tell an asset among the other kinds that `b3dump-media` knows. Archives,
/// documents and programs have none of them.
const ASSET_WORDS: [&str; 8] = [
    "image", "icon", "sound", "MIDI", "movie", "font", "FBX", "glTF",
];

/// The edge of the tree.
pub(super) struct Boundary<'run> {
    folders: &'run Folders,
    examiner: &'run Examiner,
    /// The folders of the tree, with links followed.
    real_roots: Vec<PathBuf>,
    allows_unknown: bool,
}

/// A file that may be packed.
#[derive(Clone, Copy)]
pub(super) struct Admitted {
    pub(super) size: u64,
    pub(super) is_outside: bool,
}

/// Why a file is not packed.
pub(super) struct Refusal {
    pub(super) cause: Cause,
    pub(super) reason: String,
}

/// Where a file really is.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Inside,
    /// In the tree, under a name that starts with a dot, as `.ssh` and `.git` do.
    Hidden,
    Outside,
}

impl<'run> Boundary<'run> {
    pub(super) fn new(
        folders: &'run Folders,
        examiner: &'run Examiner,
        roots: &[PathBuf],
        allows_unknown: bool,
    ) -> Self {
        Self {
            folders,
            examiner,
            real_roots: roots.iter().map(|root| real_path(root)).collect(),
            allows_unknown,
        }
    }

    /// Whether the absolute `path` lies outside the tree, once links are followed.
    pub(super) fn is_outside(&self, path: &Path) -> bool {
        self.side_of(path) == Side::Outside
    }

    /// Judges the absolute `file` as one that the user named, whatever it holds.
    pub(super) fn admit_input(&self, file: &Path) -> Result<Admitted, Refusal> {
        Ok(Admitted {
            size: self.folders.start(file, 0)?.size,
            is_outside: self.is_outside(file),
        })
    }

    /// Judges the absolute `file` as one that another file names, or that a walk found.
    pub(super) fn admit(&self, file: &Path) -> Result<Admitted, Refusal> {
        self.judge(file, true)
    }

    /// The same for a file that must be an asset even within the tree.
    pub(super) fn admit_by_content(&self, file: &Path) -> Result<Admitted, Refusal> {
        self.judge(file, false)
    }

    fn judge(&self, file: &Path, trusts_tree: bool) -> Result<Admitted, Refusal> {
        let start = self.folders.start(file, FIRST_BYTES)?;
        let content = b3dump_media::identify(&start.bytes, start.size);
        if content == Content::Stub(Stub::LfsPointer) {
            return Err(Refusal {
                cause: Cause::Unreadable,
                reason: format!("it is {content}; run `git lfs pull`"),
            });
        }
        let side = self.side_of(file);
        let is_trusted = (trusts_tree && side == Side::Inside) || self.allows_unknown;
        if !is_trusted && !is_media(&content) && !self.has_known_format(file) {
            let place = match side {
                Side::Hidden => "in a hidden place",
                Side::Outside => "outside the tree",
                Side::Inside => "which the game has no use for",
            };
            return Err(Refusal {
                cause: Cause::Withheld,
                reason: format!("it is {content}, {place}"),
            });
        }
        Ok(Admitted {
            size: start.size,
            is_outside: side == Side::Outside,
        })
    }

    fn side_of(&self, path: &Path) -> Side {
        let real = real_path(path);
        let mut side = Side::Outside;
        for root in &self.real_roots {
            let Ok(inner) = real.strip_prefix(root) else {
                continue;
            };
            if !is_hidden(inner) {
                return Side::Inside;
            }
            side = Side::Hidden;
        }
        side
    }

    fn has_known_format(&self, file: &Path) -> bool {
        let Some(loaded) = self.folders.load(file) else {
            return false;
        };
        // The real name counts, or a link could lend any file the name of an asset.
        let name = real_path(file).to_string_lossy().into_owned();
        let options = self.examiner.options.renamed(&name);
        let mut formats = FORMATS.iter();
        formats.any(|format| matches!(format.detect(loaded.bytes(), &options), Detection::Yes))
    }
}

/// Whether any name in the relative `path` starts with a dot.
pub(super) fn is_hidden(path: &Path) -> bool {
    let mut names = path.iter();
    names.any(|name| name.as_encoded_bytes().starts_with(b"."))
}

fn is_media(content: &Content) -> bool {
    match content {
        Content::Image(_) | Content::Sound(_) => true,
        Content::Other(kind) => kind.split(' ').any(|word| ASSET_WORDS.contains(&word)),
        _ => false,
    }
}

/// The absolute `path` with all links followed, also on the way to a member's archive.
pub(super) fn real_path(path: &Path) -> PathBuf {
    if let Ok(real) = path.canonicalize() {
        return real;
    }
    if let Some((archive, name)) = paths::split_member(path)
        && let Ok(archive) = archive.canonicalize()
    {
        return paths::normalized(&paths::join_member(&archive, name));
    }
    path.to_owned()
}

/// Why the bytes of a file can't be had, in a phrase.
pub(super) fn reason_of(obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::Unreadable(reason)
        | Obstacle::Unsupported(reason)
        | Obstacle::TooLarge(reason) => reason,
        Obstacle::DamagedArchive { damage, .. } => damage.message,
        _ => "a symbolic link that leads round in a loop".into(),
    }
}

impl From<Obstacle> for Refusal {
    fn from(obstacle: Obstacle) -> Self {
        Self {
            cause: Cause::Unreadable,
            reason: reason_of(obstacle),
        }
    }
}
