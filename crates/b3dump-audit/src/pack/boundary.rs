//! What may go into a pack.
//!
//! A file from a stranger can name any path. So what lies outside the tree, or in a hidden place
//! within it, is taken only if its content is that of an asset.

use std::path::{Path, PathBuf};

use b3dump_io::{Folders, Loaded, Memo, Obstacle, paths};
use b3dump_media::{Content, FIRST_BYTES, Stub};

use super::content;
use super::plan::Cause;
use crate::examine::Examiner;

/// The edge of the tree.
pub(super) struct Boundary<'run> {
    folders: &'run Folders,
    examiner: &'run Examiner,
    /// The folders of the tree, with links followed.
    real_roots: Vec<PathBuf>,
    allows_unknown: bool,
    /// By absolute path. One texture may be named by thousands of objects.
    seen: Memo<PathBuf, Result<Seen, String>>,
}

/// A file that may be packed.
#[derive(Clone, Copy)]
pub(super) struct Admitted {
    pub(super) size: u64,
    pub(super) is_outside: bool,
    /// Whether nobody named it, and its content is no asset's.
    pub(super) is_unknown: bool,
}

/// What a file is.
#[derive(Clone)]
struct Seen {
    size: u64,
    content: Content,
    is_asset: bool,
    side: Side,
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
            seen: Memo::default(),
        }
    }

    /// Whether the absolute `path` lies outside the tree, once links are followed.
    pub(super) fn is_outside(&self, path: &Path) -> bool {
        self.side_of(&real_path(path)) == Side::Outside
    }

    /// Judges the absolute `file` as one that the user named, whatever it holds.
    pub(super) fn admit_input(&self, file: &Path) -> Result<Admitted, Refusal> {
        let seen = self.see(file)?;
        Ok(Admitted {
            size: seen.size,
            is_outside: seen.side == Side::Outside,
            is_unknown: false,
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
        let seen = self.see(file)?;
        let content = &seen.content;
        if *content == Content::Stub(Stub::LfsPointer) {
            let reason = format!("it is {content}; run `git lfs pull`");
            return Err(Refusal::unreadable(reason));
        }
        let is_trusted = (trusts_tree && seen.side == Side::Inside) || self.allows_unknown;
        if !is_trusted && !seen.is_asset {
            let place = match seen.side {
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
            size: seen.size,
            is_outside: seen.side == Side::Outside,
            is_unknown: !seen.is_asset,
        })
    }

    fn see(&self, file: &Path) -> Result<Seen, Refusal> {
        let seen = self.seen.get(file.to_owned(), || self.read(file));
        (*seen).clone().map_err(Refusal::unreadable)
    }

    fn read(&self, file: &Path) -> Result<Seen, String> {
        let start = self.folders.start(file, FIRST_BYTES).map_err(reason_of)?;
        // Damage to a member shows only once all of it is unpacked.
        if paths::split_member(file).is_some() {
            load_whole(self.folders, self.examiner, file)?;
        }
        let real = real_path(file);
        let content = content::identify(&start.bytes, start.size, &real);
        let is_asset = content::is_media(&content)
            || content::has_known_format(self.folders, &self.examiner.options, &real);
        Ok(Seen {
            size: start.size,
            content,
            is_asset,
            side: self.side_of(&real),
        })
    }

    /// `real` has all its links followed.
    fn side_of(&self, real: &Path) -> Side {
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
}

/// Whether any name in the relative `path` starts with a dot.
pub(super) fn is_hidden(path: &Path) -> bool {
    let mut names = path.iter();
    names.any(|name| name.as_encoded_bytes().starts_with(b"."))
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

/// All the bytes of `file`, or why they can't be had.
pub(super) fn load_whole(
    folders: &Folders,
    examiner: &Examiner,
    file: &Path,
) -> Result<Loaded, String> {
    let loaded = folders.input(file).load(examiner.io).map_err(reason_of)?;
    match loaded.damage() {
        Some(damage) => Err(damage.message.clone()),
        None => Ok(loaded),
    }
}

fn reason_of(obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::Unreadable(reason)
        | Obstacle::Unsupported(reason)
        | Obstacle::TooLarge(reason) => reason,
        Obstacle::DamagedArchive { damage, .. } => damage.message,
        _ => "a symbolic link that leads round in a loop".into(),
    }
}

impl Refusal {
    fn unreadable(reason: impl ToString) -> Self {
        Self {
            cause: Cause::Unreadable,
            reason: reason.to_string(),
        }
    }
}

impl From<Obstacle> for Refusal {
    fn from(obstacle: Obstacle) -> Self {
        Self::unreadable(reason_of(obstacle))
    }
}
