//! From inputs to records: of the inputs themselves, and of the files that they load.

use std::cell::LazyCell;
use std::fmt;
use std::mem::take;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use b3dump_core::{Arrange, DependencyKind, Report, Severity};
use b3dump_io::{Folders, Input};
use foldhash::{HashMap, HashSet};

use super::blame::Blame;
use super::budgets::{Budgets, ReadInput};
use super::chains::{Chains, Link};
use super::content::Contents;
use super::cycles::Cycles;
use super::files::Files;
use super::loading::{LoadedFile, Loading};
use super::packs::PackChecks;
use super::programs::{Choice, Programs};
use super::reach::Reach;
use super::requests::{Request, Requests};
use super::user::User;
use super::{findings, games, included, links};
use crate::admission::Admission;
use crate::config::Config;
use crate::examine::{Examined, Examiner};
use crate::failure::Status;
use crate::record::{DependencyRecord, FindingRecord, Record};
use crate::resolve::{Finder, Places, Resolved, Tree};

/// A project's graph of what loads what. It lists each folder once, and reads each file once.
///
/// Give it each input with [`examine`](Self::examine), and then ask for the
/// [files that they load](Self::needed_files).
pub struct Resolver<'run> {
    examiner: &'run Examiner,
    pub(crate) finder: Finder<'run>,
    pub(super) chains: Chains,
    requests: Requests,
    reach: Reach,
    pub(super) files: Files,
    contents: Contents,
    cycles: Cycles,
    packs: PackChecks,
    budgets: Budgets,
    blame: Blame,
    /// The absolute paths of the inputs that link from a library.
    linking_inputs: Mutex<Vec<Arc<Path>>>,
    /// The inputs that gave no report, by absolute path.
    unread_inputs: Mutex<HashMap<PathBuf, Unread>>,
}

/// Why an input gave no report. A file that loads it may still know what to take it for.
#[derive(Clone, Copy)]
enum Unread {
    PassedOver,
    Failed,
}

/// What came of looking for the dependencies of an input.
#[derive(Default)]
struct Needs {
    dependencies: Vec<DependencyRecord>,
    findings: Vec<FindingRecord>,
    overridden_by: Option<PathBuf>,
    request: Request,
}

impl fmt::Debug for Resolver<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Resolver")
            .field("search_paths", &self.finder.search_paths)
            .finish_non_exhaustive()
    }
}

impl<'run> Resolver<'run> {
    /// A resolver that reads files with `examiner`.
    pub fn new(folders: &'run Folders, examiner: &'run Examiner, mut places: Places) -> Self {
        Self {
            examiner,
            chains: Chains::new(examiner, Programs::new(take(&mut places.programs))),
            requests: Requests::default(),
            reach: Reach::default(),
            finder: Finder::new(folders, places),
            files: Files::new(examiner),
            contents: Contents::default(),
            cycles: Cycles::default(),
            packs: PackChecks::default(),
            budgets: Budgets::default(),
            blame: Blame::new(folders),
            linking_inputs: Mutex::default(),
            unread_inputs: Mutex::default(),
        }
    }

    /// Says how many inputs there will be. A lone one is read more quickly, as it is no library.
    pub fn expect_inputs(&mut self, count: usize) {
        self.files.has_lone_input = count == 1;
    }

    /// Holds the inputs and their textures against the budgets of `config`.
    pub fn use_budgets(&mut self, config: &Config) {
        self.budgets = Budgets::new(config);
    }

    pub(crate) fn folders(&self) -> &'run Folders {
        self.finder.folders
    }

    pub(crate) fn tree(&self) -> &Tree<'run> {
        &self.finder.tree
    }

    /// The record of `input` with its dependencies looked for, unless a walk passes over it.
    pub fn examine(&self, input: &Input, admission: &Admission<'_>) -> Option<Record> {
        let file = input.path();
        let mut chosen = None;
        let examined = self.files.read_input(
            &self.finder,
            input,
            admission,
            |format| {
                chosen = self.chains.programs.choose(&self.finder, format, file);
                Some(chosen.as_ref()?.program)
            },
            |format, report, bytes| {
                let options = &self.examiner.options;
                let is_reached = !options.checks
                    || self
                        .reach
                        .may_load(&self.finder, &self.chains, input, format, options);
                let mut needs = self.resolve(file, report, bytes, is_reached);
                let read = ReadInput {
                    format,
                    program: report.judged_by.map(|judged_by| judged_by.program),
                    bytes,
                };
                let excess =
                    self.budgets
                        .check_input(self.examiner, &self.finder, input, admission, read);
                needs.findings.extend(excess);
                needs
            },
        );
        let Some(examined) = examined else {
            self.note_unread(file, Unread::PassedOver);
            return None;
        };
        if examined.result.is_err() {
            self.note_unread(file, Unread::Failed);
        }
        let (record, request) = self.record_of(file, examined, chosen);
        if !request.links.is_empty() {
            self.requests.add(self.folders().absolute(file), request);
        }
        Some(record)
    }

    fn note_unread(&self, file: &Path, why: Unread) {
        let file = self.folders().absolute(file);
        locked(&self.unread_inputs).insert(file, why);
    }

    /// The record of a whole file, and the files that it leads on to.
    fn record_of(
        &self,
        file: &Path,
        mut examined: Examined<Needs>,
        chosen: Option<Choice>,
    ) -> (Record, Request) {
        let mut record = Record::new(file, &examined);
        let Ok(reading) = &mut examined.result else {
            return (record, Request::default());
        };
        if let Some(judged_by) = reading.report.judged_by {
            record.program = Some(judged_by.program.name.into());
            record.program_reason = match judged_by.reason {
                Some(reason) => Some(reason.into()),
                None => chosen.map(|choice| choice.reason),
            };
        }
        let needs = take(&mut reading.value);
        record.keep_findings(self.examiner.options.findings_per_rule);
        record.dependencies = needs.dependencies;
        add_findings(&mut record, needs.findings, reading.report.is_unpacked);
        if let Some(winner) = needs.overridden_by {
            record.overridden_by = Some(winner.to_string_lossy().into_owned());
        }
        if !needs.request.is_loaded {
            record.mark_not_loaded();
        }
        (record, needs.request)
    }

    /// Looks for what `file` needs, and checks it.
    fn resolve(&self, file: &Path, report: &mut Report, bytes: &[u8], is_reached: bool) -> Needs {
        // Taken out, so that the record doesn't copy what is about to be replaced.
        let dependencies = take(&mut report.dependencies);
        let companions = take(&mut report.companions);
        let program = report.judged_by.map(|judged_by| judged_by.program);
        let overridden_by = match program {
            Some(program) if program.packs.is_some() => {
                games::overridden_by(&self.finder, file, program)
            }
            _ => None,
        };
        let user = User {
            path: file,
            bytes,
            program,
            is_loaded: is_reached && overridden_by.is_none(),
        };

        let mut resolved = self.finder.find_all(file, &dependencies, program);
        let mut findings = included::check(&self.finder, user, &resolved, &self.blame);
        // Nothing is wrong without a companion, so only those that are there get listed.
        if !companions.is_empty() {
            let found = self.finder.find_all(file, &companions, program).into_iter();
            resolved.extend(found.filter(|companion| !companion.found.is_missing()));
        }
        self.check_files(user, &mut resolved, &mut findings);

        let checks = self.examiner.options.checks;
        if resolved.iter().any(|resolved| resolved.library().is_some()) {
            self.note_linking_input(file);
            if checks && self.cycles.may_hold(&self.finder, &self.files, file) {
                links::check_cycles(&self.finder, &self.files, file, &resolved, &mut findings);
            }
        }
        if checks && program.is_some_and(|program| program.packs.is_some()) {
            findings.extend(games::check(&self.finder, user, &resolved, &self.blame));
            findings.extend(self.packs.check(&self.finder, user, &resolved, &self.blame));
        }
        Needs {
            request: Request {
                links: resolved.iter().filter_map(Link::of).collect(),
                is_loaded: user.is_loaded,
            },
            dependencies: resolved.into_iter().map(Resolved::into_record).collect(),
            findings,
            overridden_by,
        }
    }

    fn note_linking_input(&self, file: &Path) {
        let file = self.folders().absolute(file).into();
        locked(&self.linking_inputs).push(file);
    }

    /// Opens the files that were found. A fault within one of them goes to `blame`.
    fn check_files(
        &self,
        user: User<'_>,
        all: &mut [Resolved<'_>],
        findings: &mut Vec<FindingRecord>,
    ) {
        for resolved in all {
            self.budgets
                .check_textures(self.folders(), user, resolved, &self.blame);
            let Some(path) = resolved.library() else {
                // A file that is told by its content has its own record to say what it is.
                let is_detected = Link::of(resolved).is_some_and(|link| link.is_detected());
                if self.examiner.options.checks && !is_detected {
                    self.contents
                        .check(self.folders(), user, resolved, &self.blame);
                }
                continue;
            };
            // A file that links from itself gets the finding of a circle.
            let is_itself = self.folders().absolute(path) == self.folders().absolute(user.path);
            if resolved.dependency.optional || is_itself {
                continue;
            }
            let library = self.files.node(&self.finder, path);
            match &library.fault {
                Some(fault) => resolved.found.obstacle = Some(fault.clone()),
                None => links::check_imports(&library, resolved, findings),
            }
        }
    }

    /// The records of the files that the examined `inputs` load, and that are not among them.
    ///
    /// A library's record has the dependencies and findings of only those parts that are loaded.
    /// Any other file has a record only if it has a finding, or in a run without checks if it needs
    /// further ones. Call this once, after the last input.
    pub fn needed_files(&self, inputs: &[Input]) -> Vec<Record> {
        // Most runs need no file besides their inputs.
        let opened = LazyCell::new(|| self.absolute_paths(inputs));
        let unread = take(&mut *locked(&self.unread_inputs));
        self.follow_chains(|file| opened.contains(file) && !unread.contains_key(file));

        let starts = take(&mut *locked(&self.linking_inputs));
        if !starts.is_empty() {
            let loading = Loading::follow(&self.finder, &self.files, &starts, &opened);
            for (path, library) in &loading.libraries {
                if let Some(record) = self.record_of_library(path, library) {
                    self.blame
                        .add(record, library.users.iter().map(AsRef::as_ref));
                }
            }
        }

        self.packs.finish(&self.finder, &self.blame);
        let mut records = self.blame.take();
        records.retain(|record| {
            let file = self.folders().absolute(&record.exact_path());
            match unread.get(&file) {
                Some(Unread::PassedOver) => true,
                Some(Unread::Failed) => record.status == Status::Ok,
                // An input's own record has all its faults already.
                None => !opened.contains(&*file),
            }
        });
        records
    }

    /// Checks each whole file that the inputs lead to, unless it `is_covered` as one of them.
    fn follow_chains(&self, is_covered: impl Fn(&Path) -> bool) {
        let visit = |link: &Link, is_loaded| self.record_of_link(link, is_loaded);
        for visited in self.requests.follow(self.folders(), is_covered, visit) {
            if let Some(record) = visited.record {
                self.blame
                    .add(record, visited.users.iter().map(AsRef::as_ref));
            }
        }
    }

    fn record_of_link(&self, link: &Link, is_loaded: bool) -> (Option<Record>, Vec<Link>) {
        let followed = self.chains.follow(&self.finder, link);
        let Some(examined) = followed.examined.clone() else {
            return (None, Vec::new());
        };
        let file = self.blame.shown(&link.path);
        let examined = examined.with_value(|report| self.resolve(&file, report, &[], is_loaded));
        let (mut record, request) = self.record_of(&file, examined, followed.chosen.clone());
        if !is_loaded {
            record.mark_not_loaded();
        }
        let is_wanted = !self.examiner.options.checks || !record.findings().is_empty();
        (is_wanted.then_some(record), request.links)
    }

    fn absolute_paths(&self, inputs: &[Input]) -> HashSet<Arc<Path>> {
        let absolute = |input: &Input| self.folders().absolute(input.path()).into();
        inputs.iter().map(absolute).collect()
    }

    fn record_of_library(&self, path: &Path, library: &LoadedFile) -> Option<Record> {
        let examined = library.node.take_report()?;
        let path = self.blame.shown(path);
        let mut record = Record::new(&path, &examined);
        let is_refused = library.node.fault.is_some();
        record.findings.get_or_insert_default().retain(|finding| {
            // If the library doesn't load at all, all that matters is why.
            if is_refused {
                return finding.severity == Severity::Error || examined.result.is_err();
            }
            finding
                .offset
                .is_none_or(|offset| library.is_loaded_at(offset))
        });

        let dependencies = library.dependencies();
        let mut resolved = self.finder.find_all(&path, &dependencies, None);
        let mut findings = findings::check(&self.finder.tree, &path, &Vec::from_iter(&resolved));
        let user = User {
            path: &path,
            bytes: &[],
            program: None,
            is_loaded: true,
        };
        self.check_files(user, &mut resolved, &mut findings);
        let is_unpacked = matches!(&examined.result, Ok(reading) if reading.report.is_unpacked);
        add_findings(&mut record, findings, is_unpacked);
        record.dependencies = resolved.into_iter().map(Resolved::into_record).collect();
        Some(record)
    }

    /// Adds to a record what the files that it loads and the data that it links need, to any depth,
    /// each with the file that names it as `via`.
    pub fn follow_libraries(&self, record: &mut Record) {
        self.follow_whole_files(record);
        if !record.has_library() {
            return;
        }
        let file = record.exact_path();
        let mut loading = Loading::of_file(&self.finder, &self.files, &file);

        // The list grows while it is walked, which is how the libraries of libraries get reached.
        let mut next = 0;
        while let Some(dependency) = record.dependencies.get(next) {
            next += 1;
            if is_library(dependency)
                && let Some(file) = dependency.files.first().cloned()
                && let Some(library) = loading.libraries.remove(&*self.folders().absolute(&file))
            {
                let dependencies = library.dependencies();
                for resolved in self.finder.find_all(&file, &dependencies, None) {
                    record.dependencies.push(self.needed_via(&file, resolved));
                }
            }
        }
    }

    /// Adds to a record what the files need that it loads whole.
    pub(super) fn follow_whole_files(&self, record: &mut Record) {
        let file = record.exact_path();
        let links = self.requests.links_of(&self.folders().absolute(&file));
        self.chains
            .add_indirect(&self.finder, &file, links, &mut record.dependencies);
    }

    pub(super) fn needed_via(
        &self,
        library: &Path,
        mut resolved: Resolved<'_>,
    ) -> DependencyRecord {
        if let Some(further) = resolved.library() {
            resolved.found.obstacle = self.files.node(&self.finder, further).fault.clone();
        }
        let mut needed = resolved.into_record();
        needed.via = Some(library.to_string_lossy().into_owned());
        needed
    }

    /// Hands each loose file of the tree to `take`, with the root that it is under. Linked folders
    /// are left out.
    pub fn for_each_file_of_tree(&self, take: impl FnMut(PathBuf, &Path)) {
        self.finder.tree.for_each_file(take);
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn is_library(dependency: &DependencyRecord) -> bool {
    dependency.kind == DependencyKind::Library.name()
}

/// Adds findings about dependencies to those from inside the file, in file order.
fn add_findings(record: &mut Record, more: Vec<FindingRecord>, is_unpacked: bool) {
    let findings = record.findings.get_or_insert_default();
    findings.extend(more);
    findings.arrange_by_key(|finding| finding.offset);
    for finding in findings {
        finding.unpacked = is_unpacked && finding.offset.is_some();
    }
}
