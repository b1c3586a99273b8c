//! Whole files that others load, and that load further ones in turn.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::{Format, Lookup, PathLookup, PathShape, Report};
use b3dump_io::{Folders, Memo, paths};
use foldhash::HashSet;

use super::programs::{Choice, Programs};
use crate::admission::Admission;
use crate::examine::{Examined, Examiner, Opened};
use crate::record::DependencyRecord;
use crate::registry;
use crate::resolve::{Around, Finder, Resolved};

/// A file that was found, and the format that whoever loads it takes it for.
#[derive(Clone)]
pub(crate) struct Link {
    pub(crate) path: PathBuf,
    pub(crate) format: &'static dyn Format,
}

/// What tells links apart: the absolute path, and the name of the format.
pub(super) type LinkKey = (PathBuf, &'static str);

impl Link {
    /// Where `resolved` leads on to, if it is a file that is read for what it loads.
    pub(super) fn of(resolved: &Resolved<'_>) -> Option<Self> {
        match &resolved.dependency.lookup {
            Lookup::Path(lookup) if lookup.shape == PathShape::File => {
                Self::to(resolved.found.files.first()?, lookup)
            }
            _ => None,
        }
    }

    /// The link to `file`, if `lookup` has a format for its extension.
    pub(crate) fn to(file: &Path, lookup: &PathLookup) -> Option<Self> {
        let fits = |extension: &str| extension.is_empty() || paths::has_extension(file, extension);
        let mut read_as = lookup.read_as.iter();
        let (_, name) = read_as.find(|(extension, _)| fits(extension))?;
        Some(Self {
            path: file.to_owned(),
            format: registry::format(name)?,
        })
    }

    pub(super) fn key(&self, folders: &Folders) -> LinkKey {
        (folders.absolute(&self.path), self.format.name())
    }

    /// Whether the file is told by its content, so that it fares as it would as an input.
    pub(super) fn is_detected(&self) -> bool {
        let extension = self.path.extension().unwrap_or_default().to_string_lossy();
        let is_claimed = self.format.claim(&extension.to_lowercase()).is_some();
        is_claimed && !self.format.starts_projects()
    }
}

/// What came of reading the file of a link.
pub(super) struct Followed {
    /// `None` if it is no asset.
    pub(super) examined: Option<Examined<()>>,
    pub(super) chosen: Option<Choice>,
}

impl Followed {
    pub(super) fn report(&self) -> Option<&Report> {
        let reading = self.examined.as_ref()?.result.as_ref().ok()?;
        Some(&reading.report)
    }

    /// Why what it loads is not known.
    fn fault(&self) -> Option<String> {
        let failure = self.examined.as_ref()?.result.as_ref().err()?;
        Some(failure.reason.clone())
    }
}

/// Reads the file of each link once.
pub(super) struct Chains {
    examiner: Examiner,
    pub(super) programs: Programs,
    followed: Memo<LinkKey, Followed>,
}

impl Chains {
    pub(super) fn new(examiner: &Examiner, programs: Programs) -> Self {
        Self {
            examiner: *examiner,
            programs,
            followed: Memo::default(),
        }
    }

    pub(super) fn follow(&self, finder: &Finder<'_>, link: &Link) -> Arc<Followed> {
        let key = link.key(finder.folders);
        let file = key.0.clone();
        self.followed.get(key, || self.read(finder, &file, link))
    }

    /// `file` is absolute, so that the result doesn't depend on who asks first.
    fn read(&self, finder: &Finder<'_>, file: &Path, link: &Link) -> Followed {
        let folders = finder.folders;
        let mut examiner = self.examiner;
        examiner.format = (!link.is_detected()).then_some(link.format);
        let mut chosen = None;
        let inspect = |opened: Opened<'_>| {
            chosen = self.programs.choose(finder, opened.format, file);
            let program = chosen.as_ref().map(|choice| choice.program);
            let report = opened.inspect_among(program, &Around { folders, file })?;
            Ok((report, ()))
        };
        let examined = examiner.read(&folders.input(file), &Admission::unlimited(), inspect);
        Followed { examined, chosen }
    }

    /// Adds to `all`, the dependencies of `file`, those of every file that its `links` lead to.
    pub(super) fn add_indirect(
        &self,
        finder: &Finder<'_>,
        file: &Path,
        links: Vec<Link>,
        all: &mut Vec<DependencyRecord>,
    ) {
        let mut seen = HashSet::from_iter([finder.folders.absolute(file)]);
        let mut pending = VecDeque::from(links);
        while let Some(link) = pending.pop_front() {
            if !seen.insert(finder.folders.absolute(&link.path)) {
                continue;
            }
            let followed = self.follow(finder, &link);
            let Some(report) = followed.report() else {
                let mut users = all.iter_mut();
                if let Some(needed) = users.find(|needed| needed.files.contains(&link.path)) {
                    needed.unreadable = followed.fault();
                }
                continue;
            };
            for resolved in find_loaded(finder, &link.path, report) {
                pending.extend(Link::of(&resolved));
                let mut needed = resolved.into_record();
                needed.via = Some(link.path.to_string_lossy().into_owned());
                all.push(needed);
            }
        }
    }
}

/// The dependencies in the `report` of `file`, and those of its companions that are there.
pub(super) fn find_loaded<'report>(
    finder: &Finder<'_>,
    file: &Path,
    report: &'report Report,
) -> Vec<Resolved<'report>> {
    let program = report.judged_by.map(|judged_by| judged_by.program);
    let mut all = finder.find_all(file, &report.dependencies, program);
    let mut companions = finder.find_all(file, &report.companions, program);
    companions.retain(|companion| !companion.found.is_missing());
    all.append(&mut companions);
    all
}
