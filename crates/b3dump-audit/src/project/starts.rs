//! Finding the files of a tree that a program starts from, such as routes and trains.

use std::path::{Path, PathBuf, is_separator};

use b3dump_core::{Claim, Detection, Format, Options, parallel};
use b3dump_io::{Folders, paths};

use super::chains::Link;
use crate::registry::FORMATS;
use crate::resolve::for_each_file_under;
use crate::rules::reading::LFS_POINTER;
use crate::sniff;

#[derive(Default)]
pub(super) struct Starts {
    /// Those whose content says so.
    pub(super) certain: Vec<Link>,
    /// Those whose name or place says so, and nothing else.
    pub(super) possible: Vec<Link>,
}

/// A file whose name fits a format that starts projects.
struct Candidate {
    link: Link,
    /// Whether more speaks for it than an extension that other files have too.
    is_likely: bool,
}

impl Starts {
    /// The starts under the absolute `roots`. `None` if a likely one can't be read.
    pub(super) fn find(
        folders: &Folders,
        roots: &[PathBuf],
        options: &Options<'_>,
    ) -> Option<Self> {
        let mut candidates = Vec::new();
        for root in roots {
            for_each_file_under(folders, root, |file| candidates.extend(candidate(file)));
        }
        let mut starts = Self::default();
        // A tree of loose objects is spared a look into each.
        if !candidates.iter().any(|candidate| candidate.is_likely) {
            return Some(starts);
        }
        let verdicts = parallel::map(&candidates, |file| is_start(folders, &file.link, options));
        for (candidate, verdict) in candidates.into_iter().zip(verdicts) {
            match verdict {
                Some(true) => starts.certain.push(candidate.link),
                Some(false) if candidate.is_likely => starts.possible.push(candidate.link),
                None if candidate.is_likely => return None,
                _ => {}
            }
        }
        Some(starts)
    }
}

fn candidate(path: PathBuf) -> Option<Candidate> {
    let name = path.file_name()?.to_string_lossy();
    let name = paths::lower_case(&name);
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    for &format in FORMATS.iter().filter(|format| format.starts_projects()) {
        let is_likely = match format.claim(extension) {
            _ if format.claims_name(&name) => true,
            Some(Claim::Own) => true,
            Some(_) => is_in_usual_folder(format, &path),
            None => continue,
        };
        let link = Link { path, format };
        return Some(Candidate { link, is_likely });
    }
    None
}

fn is_in_usual_folder(format: &dyn Format, path: &Path) -> bool {
    let Some(usual) = format.usual_folder() else {
        return true;
    };
    // Every loose object gets here, and bytes split more quickly than a path does.
    let mut names = paths::bytes(path).split(|byte| is_separator(char::from(*byte)));
    names.any(|name| name.eq_ignore_ascii_case(usual.as_bytes()))
}

/// `None` if the file's bytes can't be had.
fn is_start(folders: &Folders, link: &Link, options: &Options<'_>) -> Option<bool> {
    let loaded = folders.load(&link.path)?;
    let name = link.path.to_string_lossy();
    let detection = link.format.detect(loaded.bytes(), &options.renamed(&name));
    if matches!(detection, Detection::Yes) {
        return Some(true);
    }
    let (rule, _) = sniff::describe(loaded.bytes());
    (rule != &LFS_POINTER && loaded.damage().is_none()).then_some(false)
}
