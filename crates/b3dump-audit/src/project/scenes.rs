//! Finding the libraries, textures and shaders of scenes, exactly where an audit finds them.

use std::fmt;
use std::mem::take;
use std::path::Path;

use b3dump_core::scene::{SceneFile, SceneFiles};
use b3dump_core::{Dependency, DependencyKind, Document, Format, Program, Report};
use b3dump_io::{Folders, Input, IoMode};
use foldhash::HashSet;

use super::programs::Programs;
use super::recent::RecentFiles;
use crate::admission::Admission;
use crate::examine::{Examined, Examiner};
use crate::figures::TextureFigures;
use crate::resolve::{Finder, Found, Places};

/// Finds the files that [scenes](Document::scene) need, as a [`Resolver`](crate::Resolver) does.
///
/// One serves all the threads of a run. It lists each folder and archive once, reads each script
/// once, and keeps the files that were needed last.
pub struct SceneFinder<'run> {
    examiner: Examiner,
    finder: Finder<'run>,
    programs: Programs,
    recent: RecentFiles,
}

impl fmt::Debug for SceneFinder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SceneFinder")
            .field("search_paths", &self.finder.search_paths)
            .finish_non_exhaustive()
    }
}

impl<'run> SceneFinder<'run> {
    /// A finder that reads files with `examiner`.
    pub fn new(folders: &'run Folders, examiner: &Examiner, mut places: Places) -> Self {
        Self {
            examiner: *examiner,
            programs: Programs::new(take(&mut places.programs)),
            finder: Finder::new(folders, places),
            recent: RecentFiles::default(),
        }
    }

    /// Like [`Examiner::open`], as the program that an audit would judge `input` by. `browse` also
    /// gets the files to hand to [`Document::scene`].
    pub fn open<T>(
        &self,
        input: &Input,
        admission: &Admission<'_>,
        browse: impl FnOnce(&dyn Document, &Report, &dyn SceneFiles) -> T,
    ) -> Option<Examined<T>> {
        self.examiner.read(input, admission, |opened| {
            admission.reserve(opened.format.memory_to_open(opened.bytes));
            let chosen = self.program_for(opened.format, input.path());
            let mut options = *opened.options;
            options.program = chosen.or(options.program);

            let document = opened.format.open(opened.bytes, &options)?;
            let report = opened.complete(document.report());
            let program = report.judged_by.map(|judged_by| judged_by.program);
            let value = browse(&*document, &report, &self.files_of(input.path(), program));
            Ok((report, value))
        })
    }

    /// The program that the user names for `file`, or whose marks are around it. `None` leaves the
    /// choice to the format.
    pub fn program_for(&self, format: &dyn Format, file: &Path) -> Option<&'static Program> {
        Some(self.programs.choose(&self.finder, format, file)?.program)
    }

    /// The files that `program` finds for the document at `file`.
    pub fn files_of<'own>(
        &'own self,
        file: &'own Path,
        program: Option<&'static Program>,
    ) -> impl SceneFiles + use<'own, 'run> {
        FilesOf {
            examiner: &self.examiner,
            finder: &self.finder,
            recent: &self.recent,
            file,
            program,
        }
    }

    /// The textures that the document at `file` needs and that are there, each once. No scene is
    /// built, and only the headers of the first `most` are read. Also gives how many are left.
    pub fn textures_of(
        &self,
        file: &Path,
        report: &Report,
        most: usize,
    ) -> (Vec<TextureFigures>, usize) {
        let mut needed = report.dependencies.clone();
        needed.retain(|dependency| TextureFigures::is_behind(dependency.kind));
        let program = report.judged_by.map(|judged_by| judged_by.program);
        let folders = self.finder.folders;

        let mut seen = HashSet::default();
        let mut textures = Vec::new();
        for resolved in self.finder.find_all(file, &needed, program) {
            for path in resolved.texture_files() {
                if seen.insert(folders.absolute(path)) && seen.len() <= most {
                    textures.extend(TextureFigures::of_file(
                        folders,
                        &resolved.dependency.path,
                        path,
                    ));
                }
            }
        }
        (textures, seen.len().saturating_sub(most))
    }
}

/// What one document can get.
pub(super) struct FilesOf<'own, 'run> {
    pub(super) examiner: &'own Examiner,
    pub(super) finder: &'own Finder<'run>,
    pub(super) recent: &'own RecentFiles,
    pub(super) file: &'own Path,
    pub(super) program: Option<&'static Program>,
}

impl FilesOf<'_, '_> {
    fn load(&self, path: &Path, kind: DependencyKind) -> Option<SceneFile> {
        // A mapped file stays open, and a scene may have more textures than a process has handles.
        let mode = match kind {
            DependencyKind::Library => self.examiner.io,
            _ => IoMode::Read,
        };
        let limits = &self.examiner.options.limits;
        self.recent.get(self.finder.folders, path, mode, limits)
    }

    fn find(&self, needed: &Dependency, named_by: &Path) -> Option<Found> {
        let needed = std::slice::from_ref(needed);
        let all = self.finder.find_all(named_by, needed, self.program);
        Some(all.into_iter().next()?.found)
    }
}

impl SceneFiles for FilesOf<'_, '_> {
    fn read(&self, needed: &Dependency, named_by: Option<&SceneFile>) -> Option<SceneFile> {
        let named_by = named_by.map_or(self.file, |library| &library.path);
        let found = self.find(needed, named_by)?;
        // A name that a script defines stands for no file.
        if found.shader.is_some() {
            return None;
        }
        // Of a sequence, a frame that is shown is better than one that is only there.
        let path = found.loaded_files().first().or(found.files.first())?;
        self.load(path, needed.kind)
    }

    fn definition(&self, needed: &Dependency) -> Option<Vec<u8>> {
        let shader = self.find(needed, self.file)?.shader?;
        let script = self.load(&shader.script, DependencyKind::Script)?;
        let span = shader.definition.span;
        Some(script.bytes.get(span.offset..span.end())?.to_vec())
    }

    fn release(&self, bytes: &[u8]) {
        b3dump_io::release_pages(bytes);
    }
}
