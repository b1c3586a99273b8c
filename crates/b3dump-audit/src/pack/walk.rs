//! Going down the project graph from the inputs, and giving each file a place.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::{Dependency, Lookup};
use foldhash::HashMap;

use super::boundary::Admitted;
use super::changes::{self, Change};
use super::draft::Draft;
use super::layout::Layout;
use super::names::{self, folder_of};
use super::placing::{Placing, User};
use super::plan::{Cause, NewPath, Remark, Subject};
use super::planner::PackOptions;
use super::queue::{Queue, Role, Visit};
use super::search::{Search, Wanted};
use crate::project::{Link, Named, Resolver};
use crate::resolve::Around;

/// An input.
struct Start {
    file: PathBuf,
    admitted: Admitted,
    named: Option<Named>,
}

pub(super) struct Walk<'run> {
    resolver: &'run Resolver<'run>,
    options: &'run PackOptions,
    has_fixed_top: bool,
    pub(super) layout: Layout<'run>,
    inputs: Vec<Start>,
    /// The files that are loaded whole and may link from libraries: inputs, and libraries of which
    /// it is not known what is linked.
    linking: BTreeSet<Arc<Path>>,
    /// What the linked data needs, for each library.
    linked_needs: HashMap<Arc<Path>, Vec<Dependency>>,
    queue: Queue,
    changes: Vec<Change>,
}

impl<'run> Walk<'run> {
    pub(super) fn new(
        resolver: &'run Resolver<'run>,
        options: &'run PackOptions,
        layout: Layout<'run>,
        has_fixed_top: bool,
    ) -> Self {
        Self {
            resolver,
            options,
            has_fixed_top,
            layout,
            inputs: Vec::new(),
            linking: BTreeSet::new(),
            linked_needs: HashMap::default(),
            queue: Queue::default(),
            changes: Vec::new(),
        }
    }

    /// Adds an input, which keeps its place. It names nothing if it is no asset.
    pub(super) fn add_input(&mut self, file: &Path, admitted: Admitted, named: Option<Named>) {
        if named.as_ref().is_some_and(|named| named.format.has_parts()) {
            self.linking.insert(file.into());
        }
        self.inputs.push(Start {
            file: file.to_owned(),
            admitted,
            named,
        });
    }

    /// Follows all paths, and adds the files to `draft`.
    ///
    /// A walk may learn what it should have known from the start: that the top is higher, or that
    /// a lost library is loaded. Then it is made again, with no file read twice.
    pub(super) fn finish(mut self, draft: &mut Draft<'_>) {
        let earlier_remarks = draft.remark_count();
        let mut may_raise_top = true;
        loop {
            let linking = self.linking.len();
            self.walk(draft);
            let is_top_new = may_raise_top && self.layout.is_outdated();
            if !is_top_new && self.linking.len() == linking {
                break;
            }
            may_raise_top = false;
            draft.keep_remarks(earlier_remarks);
            self.layout.clear();
            self.queue = Queue::default();
            self.changes.clear();
        }
        changes::apply(self.changes, &mut self.layout);
        self.layout.finish(draft);
    }

    fn walk(&mut self, draft: &mut Draft<'_>) {
        let linking = Vec::from_iter(self.linking.iter().cloned());
        self.linked_needs = self.resolver.linked_needs(&linking);
        for input in &self.inputs {
            let place = names::portable(&input.file);
            let placed = self.layout.put(&place, &input.file, input.admitted);
            placed.is_input = true;
            if let Some(named) = &input.named {
                self.queue.push(Visit {
                    file: input.file.clone(),
                    place,
                    role: Role::Input(named.clone()),
                    is_needed: true,
                });
            }
        }
        while let Some(visit) = self.queue.pop(draft) {
            self.visit(visit, draft);
        }
    }

    fn visit(&mut self, visit: Visit, draft: &mut Draft<'_>) {
        let Visit {
            file,
            place,
            role,
            is_needed,
        } = visit;
        match role {
            Role::Input(named) => {
                self.add_mark(&named, draft);
                self.follow_all(&file, &place, &named, &named.dependencies, draft);
            }
            Role::Loaded { link, user } => {
                let named = self.resolver.named_by_link(&link);
                if let Some(fault) = &named.fault {
                    let remark = Remark::on_file(Cause::Unreadable, &file, Some(&user), fault);
                    draft.lack(remark, is_needed);
                }
                let loaded = match self.linked_needs.get(file.as_path()) {
                    Some(linked) => linked.clone(),
                    None if is_needed => named.dependencies.clone(),
                    None => Vec::new(),
                };
                self.follow_all(&file, &place, &named, &loaded, draft);
            }
        }
    }

    /// Adds the file that tells which program loads an input, so that the pack is judged alike.
    fn add_mark(&mut self, named: &Named, draft: &mut Draft<'_>) {
        if let Some(mark) = &named.mark
            && let Ok(admitted) = draft.boundary.admit(mark)
            && !admitted.is_outside
        {
            self.layout.put(&names::portable(mark), mark, admitted);
        }
    }

    /// Follows each path of `file`, whose copy is at `place`. The inputs load those in `loaded`.
    fn follow_all(
        &mut self,
        file: &Path,
        place: &Path,
        named: &Named,
        loaded: &[Dependency],
        draft: &mut Draft<'_>,
    ) {
        let mut loaded_by_key = HashMap::default();
        for dependency in loaded {
            loaded_by_key.insert(key_of(dependency), dependency);
        }
        let around = Around {
            folders: self.resolver.folders(),
            file,
        };
        for dependency in &named.dependencies {
            let Lookup::Path(lookup) = &dependency.lookup else {
                continue;
            };
            let included = lookup.named_in.as_ref().and_then(|path| around.find(path));
            let wanted = Wanted {
                user: file,
                holder: included.as_deref().unwrap_or(file),
                is_in_text: named.format.is_text(),
                dependency,
                lookup,
                loaded: loaded_by_key.get(&key_of(dependency)).copied(),
            };
            if wanted.loaded.is_none() && self.options.linked_only {
                continue;
            }
            if let Some(path) = self.follow(wanted, place, named, draft) {
                let dependency = dependency.clone();
                self.changes.push(Change {
                    holder: wanted.holder.to_owned(),
                    place: included.is_none().then(|| place.to_owned()),
                    new: NewPath { dependency, path },
                    read_by: file.to_owned(),
                    format: named.format,
                    program: named.program,
                });
            }
        }
    }

    /// Places the files of one path. Gives what the path becomes, if it changes.
    fn follow(
        &mut self,
        wanted: Wanted<'_>,
        user_place: &Path,
        named: &Named,
        draft: &mut Draft<'_>,
    ) -> Option<String> {
        let finder = &self.resolver.finder;
        let options = self.options;
        let mut located = Search { finder, options }.locate(wanted, draft)?;
        let mut admissions = Vec::new();
        located.files.retain(|file| {
            let admitted = draft.admit(file, wanted.holder, wanted.is_needed());
            admissions.extend(admitted);
            admitted.is_some()
        });
        if located.files.is_empty() {
            return None;
        }

        let placing = Placing {
            wanted,
            located: &located,
            user: User {
                folder: folder_of(user_place),
                has_fixed_top: self.has_fixed_top,
            },
            tree: &finder.tree,
        };
        let placement = placing.decide(&mut self.layout);
        let files = located.files.iter().zip(admissions);
        for (place, (file, admitted)) in placement.places.into_iter().zip(files) {
            // The place may be that of another spelling of the file, which is then the one to read.
            let file = self.layout.put(&place, file, admitted).file.clone();
            if located.is_guessed && wanted.is_library() && wanted.is_needed() {
                self.linking.insert(file.as_path().into());
            }
            if wanted.is_library() {
                self.check_imports(wanted, &file, draft);
            }
            self.add_visit(wanted, named, file, place);
        }
        placement.new_path
    }

    /// Remarks on the data that the inputs link from `library`, and that it no longer holds.
    fn check_imports(&self, wanted: Wanted<'_>, library: &Path, draft: &mut Draft<'_>) {
        let Some(loaded) = wanted.loaded else { return };
        let lost = self.resolver.lost_imports(library, loaded);
        let detail = match lost.as_slice() {
            [] => return,
            [only] => format!("it no longer holds {only}"),
            [first, rest @ ..] => format!("it no longer holds {first} and {} more", rest.len()),
        };
        let mut remark = wanted.remark(Cause::Missing, detail);
        remark.subject = Subject::Library(loaded.path.clone());
        draft.lack(remark, wanted.is_needed());
    }

    /// Has `file` visited, if it is one that loads further ones.
    fn add_visit(&mut self, wanted: Wanted<'_>, named: &Named, file: PathBuf, place: PathBuf) {
        let link = if wanted.is_library() {
            Some(Link {
                path: file.clone(),
                format: named.format,
            })
        } else {
            Link::to(&file, wanted.lookup)
        };
        let Some(link) = link else { return };
        let user = wanted.holder.to_owned();
        self.queue.push(Visit {
            file,
            place,
            role: Role::Loaded { link, user },
            is_needed: wanted.is_needed(),
        });
    }
}

/// What tells the dependencies of one file apart.
fn key_of(dependency: &Dependency) -> (usize, &str) {
    (dependency.span.offset, &dependency.path)
}
