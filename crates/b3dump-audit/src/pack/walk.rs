//! Going down the project graph from the inputs, and giving each file a place.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::{Dependency, DependencyKind, Lookup};
use foldhash::{HashMap, HashSet};

use super::boundary::Admitted;
use super::draft::Draft;
use super::layout::Layout;
use super::names::{self, folder_of};
use super::placing::{Placing, User};
use super::plan::{Cause, NewPath, Relinked, Remark};
use super::planner::PackOptions;
use super::search::{Search, Wanted};
use crate::project::{Link, Named, Resolver};

/// A file whose paths are yet to be followed.
struct Visit {
    file: PathBuf,
    place: PathBuf,
    role: Role,
}

enum Role {
    Input(Named),
    Loaded {
        link: Link,
        user: PathBuf,
        /// Whether the inputs load it.
        is_needed: bool,
    },
}

pub(super) struct Walk<'run> {
    resolver: &'run Resolver<'run>,
    options: &'run PackOptions,
    has_fixed_top: bool,
    pub(super) layout: Layout<'run>,
    /// The inputs that may link from libraries.
    linking: Vec<Arc<Path>>,
    /// What the linked data needs, for each library.
    linked_needs: HashMap<Arc<Path>, Vec<Dependency>>,
    /// These go first, so that a file counts as needed if any way to it is.
    needed: VecDeque<Visit>,
    spare: VecDeque<Visit>,
    /// By place and the name of the format.
    visited: HashSet<(PathBuf, &'static str)>,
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
            linking: Vec::new(),
            linked_needs: HashMap::default(),
            needed: VecDeque::new(),
            spare: VecDeque::new(),
            visited: HashSet::default(),
        }
    }

    /// Adds an input at its own place. It names nothing if it is no asset.
    pub(super) fn add_input(&mut self, file: &Path, admitted: Admitted, named: Option<Named>) {
        let place = names::portable(file);
        self.layout.put(&place, file, admitted).is_input = true;
        let Some(named) = named else { return };
        if named.format.has_parts() {
            self.linking.push(file.into());
        }
        self.needed.push_back(Visit {
            file: file.to_owned(),
            place,
            role: Role::Input(named),
        });
    }

    /// Follows all paths, and adds the files to `draft`.
    pub(super) fn finish(mut self, draft: &mut Draft<'_>) {
        self.linked_needs = self.resolver.linked_needs(&self.linking);
        while let Some(visit) = self.needed.pop_front().or_else(|| self.spare.pop_front()) {
            self.visit(visit, draft);
        }
        self.layout.finish(draft);
    }

    fn visit(&mut self, visit: Visit, draft: &mut Draft<'_>) {
        let Visit { file, place, role } = visit;
        let format = match &role {
            Role::Input(named) => named.format,
            Role::Loaded { link, .. } => link.format,
        };
        if !self.visited.insert((place.clone(), format.name())) {
            return;
        }
        match role {
            Role::Input(named) => {
                self.add_mark(&named, draft);
                self.follow_all(&file, &place, &named, &named.dependencies, draft);
            }
            Role::Loaded {
                link,
                user,
                is_needed,
            } => {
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
        let mut paths = Vec::new();
        for dependency in &named.dependencies {
            let Lookup::Path(lookup) = &dependency.lookup else {
                continue;
            };
            let wanted = Wanted {
                user: file,
                dependency,
                lookup,
                loaded: loaded_by_key.get(&key_of(dependency)).copied(),
            };
            if wanted.loaded.is_none() && self.options.linked_only {
                continue;
            }
            if let Some(path) = self.follow(wanted, place, named, draft) {
                let dependency = dependency.clone();
                paths.push(NewPath { dependency, path });
            }
        }
        if !paths.is_empty()
            && let Some(placed) = self.layout.at(place)
        {
            placed.relinked = Some(Relinked {
                file: file.to_owned(),
                paths,
                format: named.format,
                program: named.program,
            });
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
            let admitted = draft.admit(file, wanted.user, wanted.is_needed());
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
                is_text: named.format.is_text(),
                has_fixed_top: self.has_fixed_top,
            },
            tree: &finder.tree,
        };
        let placement = placing.decide(&mut self.layout);
        let files = located.files.iter().zip(admissions);
        for (place, (file, admitted)) in placement.places.into_iter().zip(files) {
            // The place may be that of another spelling of the file, which is then the one to read.
            let file = self.layout.put(&place, file, admitted).file.clone();
            self.queue(wanted, named, file, place);
        }
        placement.new_path
    }

    /// Has `file` visited, if it is one that loads further ones.
    fn queue(&mut self, wanted: Wanted<'_>, named: &Named, file: PathBuf, place: PathBuf) {
        let link = if wanted.dependency.kind == DependencyKind::Library {
            Some(Link {
                path: file.clone(),
                format: named.format,
            })
        } else {
            Link::to(&file, wanted.lookup)
        };
        let Some(link) = link else { return };
        let is_needed = wanted.is_needed();
        let role = Role::Loaded {
            link,
            user: wanted.user.to_owned(),
            is_needed,
        };
        let queue = if is_needed {
            &mut self.needed
        } else {
            &mut self.spare
        };
        queue.push_back(Visit { file, place, role });
    }
}

/// What tells the dependencies of one file apart.
fn key_of(dependency: &Dependency) -> (usize, &str) {
    (dependency.span.offset, &dependency.path)
}
