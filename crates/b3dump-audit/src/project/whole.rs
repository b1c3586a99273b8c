//! All that a file names, for whoever copies it with the files that it loads.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::{Dependency, Format, Program, Report};
use b3dump_io::Input;
use foldhash::{HashMap, HashSet};

use super::chains::Link;
use super::links;
use super::loading::Loading;
use super::resolver::Resolver;
use crate::admission::Admission;
use crate::failure::Failure;

/// What a file names, whether or not the part that names it is loaded.
#[derive(Clone)]
pub(crate) struct Named {
    pub(crate) format: &'static dyn Format,
    pub(crate) program: Option<&'static Program>,
    /// The file that tells its program, such as a `mod.conf`.
    pub(crate) mark: Option<PathBuf>,
    /// Its dependencies, and then its companions.
    pub(crate) dependencies: Vec<Dependency>,
    /// Why it may name more than these.
    pub(crate) fault: Option<String>,
}

impl Named {
    fn nothing(format: &'static dyn Format, fault: Option<String>) -> Self {
        Self {
            format,
            program: None,
            mark: None,
            dependencies: Vec::new(),
            fault,
        }
    }

    fn of_report(format: &'static dyn Format, report: &Report, mark: Option<PathBuf>) -> Self {
        let mut findings = report.findings.as_slice().iter();
        let damage = findings.find(|finding| finding.rule.is_damage);
        Self {
            format,
            program: report.judged_by.map(|judged_by| judged_by.program),
            mark,
            dependencies: [&report.dependencies[..], &report.companions[..]].concat(),
            fault: damage.map(|damage| damage.message.clone()),
        }
    }
}

impl Resolver<'_> {
    /// What `input` names, unless a walk passes over it.
    pub(crate) fn named_by_input(
        &self,
        input: &Input,
        admission: &Admission<'_>,
    ) -> Option<Result<Named, Failure>> {
        let mut mark = None;
        let choose = |format: &dyn Format| {
            let programs = &self.chains.programs;
            let choice = programs.choose(&self.finder, format, input.path())?;
            mark = choice.mark;
            Some(choice.program)
        };
        let examined =
            self.files
                .read_input(&self.finder, input, admission, choose, |_, _, _| ())?;
        let result = examined.result;
        Some(result.map(|reading| Named::of_report(reading.format, &reading.report, mark)))
    }

    /// What the file of `link` names, be it a library or a file that is loaded whole.
    pub(crate) fn named_by_link(&self, link: &Link) -> Named {
        if link.format.has_parts() {
            let library = self.files.node(&self.finder, &link.path);
            let mut named = Named::nothing(link.format, library.fault.clone());
            named.dependencies.clone_from(&library.dependencies);
            return named;
        }
        let followed = self.chains.follow(&self.finder, link);
        match followed.examined.as_ref().map(|examined| &examined.result) {
            Some(Ok(reading)) => Named::of_report(reading.format, &reading.report, None),
            Some(Err(failure)) => Named::nothing(link.format, Some(failure.reason.clone())),
            None => Named::nothing(link.format, None),
        }
    }

    /// The selectors of what `dependency` links from `library`, and that is no longer in it.
    pub(crate) fn lost_imports(&self, library: &Path, dependency: &Dependency) -> Vec<String> {
        let library = self.files.node(&self.finder, library);
        // Nothing is known of what a damaged library holds.
        if library.fault.is_some() {
            return Vec::new();
        }
        let lost = links::lost_imports(&library, dependency).into_iter();
        lost.map(|(selector, _)| selector).collect()
    }

    /// For each library that `starts` link from at any depth, what the linked data needs. All paths
    /// are absolute.
    pub(crate) fn linked_needs(&self, starts: &[Arc<Path>]) -> HashMap<Arc<Path>, Vec<Dependency>> {
        let opened = HashSet::from_iter(starts.iter().cloned());
        let loading = Loading::follow(&self.finder, &self.files, starts, &opened);
        let mut needs = HashMap::default();
        for (path, library) in loading.libraries {
            needs.insert(path, library.dependencies());
        }
        needs
    }
}
