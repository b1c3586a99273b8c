//! From inputs to a plan.

use std::io;
use std::path::{Path, PathBuf};

use b3dump_core::{Arrange, Claim, Format};
use b3dump_io::{Folders, Input, paths};

use super::boundary::{Admitted, Boundary, real_path};
use super::draft::Draft;
use super::game::{self, Map};
use super::layout::Layout;
use super::names::{self, folder_of};
use super::plan::{Cause, Plan, Remark, Source};
use super::walk::Walk;
use crate::examine::Examiner;
use crate::failure::{Failure, Status};
use crate::ordered::in_order;
use crate::project::{Named, Resolver};
use crate::registry::{self, FORMATS, extension_of};
use crate::resolve::Places;

/// The choices that a user has about a pack.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PackOptions {
    /// Whether a lost file's namesake in the tree is taken, where there is exactly one.
    pub find_missing: bool,
    /// Whether files outside the tree are taken even if their content is no asset's.
    pub allow_unknown: bool,
    /// Whether a library brings only the files that the data which is linked from it needs.
    pub linked_only: bool,
    /// Whether the pack is for a game, which tells no names apart by their capitals, as in a pk3.
    pub ignores_case: bool,
    /// Where the pack will be, with links followed. No file is searched for there.
    pub output: Option<PathBuf>,
}

impl PackOptions {
    /// Whether the absolute `file` is the output, or lies in it.
    pub fn is_in_output(&self, file: &Path) -> bool {
        let Some(output) = &self.output else {
            return false;
        };
        let on_disk = paths::split_member(file).map(|(archive, _)| archive);
        real_path(on_disk.as_deref().unwrap_or(file)).starts_with(output)
    }
}

/// Plans packs, and gives the bytes of their entries.
#[derive(Clone, Copy, Debug)]
pub struct Planner<'run> {
    pub(super) folders: &'run Folders,
    pub(super) examiner: &'run Examiner,
    options: &'run PackOptions,
}

/// An input, and what came of reading it.
struct Read {
    /// An absolute path.
    file: PathBuf,
    /// Whether the user named it, and not just its folder.
    is_named: bool,
    result: Result<Named, Failure>,
}

impl<'run> Planner<'run> {
    /// A planner that reads files with `examiner`.
    pub fn new(
        folders: &'run Folders,
        examiner: &'run Examiner,
        options: &'run PackOptions,
    ) -> Self {
        Self {
            folders,
            examiner,
            options,
        }
    }

    /// The plan for `inputs` and all that they load. `on_read` is called after each input.
    ///
    /// An input that is not in the tree of `places` adds its own folder to it.
    pub fn plan(&self, inputs: &[Input], mut places: Places, on_read: &(dyn Fn() + Sync)) -> Plan {
        let has_fixed_top = !places.tree.is_empty();
        let roots = self.roots(&places.tree, inputs);
        places.tree.clone_from(&roots);
        let resolver = Resolver::new(self.folders, self.examiner, places);
        let allows_unknown = self.options.allow_unknown;
        let boundary = Boundary::new(self.folders, self.examiner, &roots, allows_unknown);
        let mut draft = Draft::new(boundary);
        let tree_top = resolver.tree().top().unwrap_or(Path::new(""));
        let layout = Layout::new(self.folders, tree_top);
        let mut walk = Walk::new(&resolver, self.options, layout, has_fixed_top);

        let mut maps = Vec::new();
        for read in self.read_all(&resolver, inputs, on_read) {
            let admitted = admit(&read, &mut draft);
            let file = read.file;
            match (read.result.ok(), admitted) {
                (_, None) => {}
                (Some(named), _) if game::is_map(&named) => maps.push(Map {
                    file,
                    named,
                    is_named: read.is_named,
                }),
                (named, Some(admitted)) => add_input(&file, admitted, named, &mut walk),
            }
        }
        walk.finish(&mut draft);
        game::add(&resolver.finder, self.options, &maps, &mut draft);

        let mut plan = draft.finish();
        self.check_new_paths(&mut plan);
        plan
    }

    /// The absolute folders of the tree: those `given`, and those of the inputs beyond them.
    fn roots(&self, given: &[PathBuf], inputs: &[Input]) -> Vec<PathBuf> {
        let mut roots = Vec::from_iter(given.iter().map(|root| self.folders.absolute(root)));
        for input in inputs {
            let file = self.folders.absolute(input.path());
            let root = match input.archive() {
                Some(archive) => self.folders.absolute(&paths::join_member(archive, b"")),
                None => folder_of(&file).to_owned(),
            };
            let mut projects = FORMATS.iter().filter(|format| may_be_of(&file, **format));
            let project = projects.find_map(|format| match project_folder(&file, *format) {
                Some(project) => Some(project.to_owned()),
                None => game::root_of(self.folders, &file, *format),
            });
            let root = project.unwrap_or(root);
            if !roots.iter().any(|known| root.starts_with(known)) {
                roots.retain(|known| !known.starts_with(&root));
                roots.push(root);
            }
        }
        roots
    }

    fn read_all(
        &self,
        resolver: &Resolver<'_>,
        inputs: &[Input],
        on_read: &(dyn Fn() + Sync),
    ) -> Vec<Read> {
        let mut all = Vec::new();
        // Nothing is printed, so nothing can fail.
        _ = in_order(
            inputs,
            &mut io::sink(),
            |input, admission, _| (input, resolver.named_by_input(input, admission)),
            |(input, result), _| {
                on_read();
                if let Some(result) = result {
                    all.push(Read {
                        file: self.folders.absolute(input.path()),
                        is_named: input.is_named(),
                        result,
                    });
                }
                Ok(())
            },
        );
        // The order in which they were named must not change the pack.
        all.arrange_by(|one, other| one.file.cmp(&other.file));
        all
    }

    /// Remarks on each file that can't hold its new paths.
    fn check_new_paths(&self, plan: &mut Plan) {
        for entry in &plan.entries {
            if let Source::Relinked(relinked) = &entry.source {
                plan.remarks.extend(self.refusal(relinked));
            }
        }
        plan.remarks.arrange();
    }
}

/// Asks whether an input may be packed, and remarks on what is wrong with it.
fn admit(read: &Read, draft: &mut Draft<'_>) -> Option<Admitted> {
    let file = &read.file;
    let fault = fault_of(read);
    if let Some(fault) = fault {
        draft.remark(Remark::on_file(Cause::Unreadable, file, None, fault));
    }
    // In a stranger's folder, a link with an asset's name can lead to any file.
    let verdict = if read.is_named {
        draft.boundary.admit_input(file)
    } else {
        draft.boundary.admit(file)
    };
    if let Err(refusal) = &verdict
        && fault.is_none()
    {
        draft.remark(Remark::on_file(refusal.cause, file, None, &refusal.reason));
    }
    verdict.ok()
}

fn add_input(file: &Path, admitted: Admitted, named: Option<Named>, walk: &mut Walk<'_>) {
    // The program finds the folder of such a project by its name, so the pack must have that.
    if let Some(named) = &named
        && let Some(project) = project_folder(file, named.format)
    {
        walk.layout.include(&names::portable(folder_of(project)));
    }
    walk.add_input(file, admitted, named);
}

/// Why not all that an input loads is known. A file that is no asset, such as a licence, is fine.
fn fault_of(read: &Read) -> Option<&str> {
    match &read.result {
        Ok(named) => named.fault.as_deref(),
        Err(failure) => {
            let is_called_asset = registry::claim(&extension_of(&read.file)) == Some(Claim::Own);
            let is_fault = failure.status != Status::Unsupported || is_called_asset;
            is_fault.then_some(&failure.reason)
        }
    }
}

/// The folder above the usual one that `file` is kept under, as `Railway` is above `Route`.
fn project_folder<'path>(file: &'path Path, format: &dyn Format) -> Option<&'path Path> {
    let usual = format.usual_folder()?;
    let mut above = file.ancestors().skip(1);
    let is_usual = |folder: &&Path| names::file_name(folder).eq_ignore_ascii_case(usual);
    above.find(is_usual)?.parent()
}

fn may_be_of(file: &Path, format: &dyn Format) -> bool {
    format.claim(&extension_of(file)).is_some()
}
