//! What a program loads from libraries when it opens some files.
//!
//! A file asks its libraries for parts by name. Each part brings those that it uses, and some of
//! them stand in for parts of further libraries. Each part is visited once, so a chain of any
//! length takes linear time.

use std::collections::{BTreeSet, VecDeque};
use std::path::Path;
use std::sync::Arc;

use b3dump_core::{Dependency, DependencyKind, LoadedParts, Lookup, Span};
use foldhash::{HashMap, HashSet};

use super::files::{Files, Node};
use crate::resolve::Finder;

/// A library, and what is loaded from it.
pub(super) struct LoadedFile {
    pub(super) node: Arc<Node>,
    parts: LoadedParts,
    /// The file through which it was first reached.
    first_user: Arc<Path>,
    /// The files that link from it directly.
    pub(super) users: BTreeSet<Arc<Path>>,
}

/// All paths in it are absolute.
#[derive(Default)]
pub(super) struct Loading {
    pub(super) libraries: HashMap<Arc<Path>, LoadedFile>,
    /// The libraries whose loaded parts link from one of the opened files, nearest first.
    pub(super) linking_back: Vec<Arc<Path>>,
}

/// A part that `user` asks for.
struct Request {
    user: Arc<Path>,
    library: Arc<Path>,
    name: String,
}

impl Loading {
    /// Follows the links of `starts`. A file of `opened` is loaded whole, and not as a library.
    pub(super) fn follow(
        finder: &Finder<'_>,
        files: &Files,
        starts: &[Arc<Path>],
        opened: &HashSet<Arc<Path>>,
    ) -> Self {
        let mut pending = VecDeque::new();
        for start in starts {
            for import in &files.node(finder, start).links(finder, start).imports {
                pending.push_back(Request {
                    user: Arc::clone(start),
                    library: Arc::clone(&import.library),
                    name: import.name.clone(),
                });
            }
        }

        let mut loading = Self::default();
        while let Some(request) = pending.pop_front() {
            if opened.contains(&request.library) {
                loading.linking_back.push(request.user);
            } else {
                loading.load(finder, files, request, &mut pending);
            }
        }
        loading
    }

    /// Follows the links of one file.
    pub(super) fn of_file(finder: &Finder<'_>, files: &Files, file: &Path) -> Self {
        let file = Arc::<Path>::from(finder.folders.absolute(file));
        let opened = HashSet::from_iter([Arc::clone(&file)]);
        Self::follow(finder, files, &[file], &opened)
    }

    fn load(
        &mut self,
        finder: &Finder<'_>,
        files: &Files,
        request: Request,
        pending: &mut VecDeque<Request>,
    ) {
        let path = request.library;
        let library = self
            .libraries
            .entry(Arc::clone(&path))
            .or_insert_with(|| LoadedFile {
                node: files.node(finder, &path),
                parts: LoadedParts::default(),
                first_user: Arc::clone(&request.user),
                users: BTreeSet::new(),
            });
        library.users.insert(request.user);

        let links = library.node.links(finder, &path);
        for part in library.node.parts.load(&request.name, &mut library.parts) {
            if let Some(position) = links.by_part.get(&part)
                && let Some(import) = links.imports.get(*position)
            {
                pending.push_back(Request {
                    user: Arc::clone(&path),
                    library: Arc::clone(&import.library),
                    name: import.name.clone(),
                });
            }
        }
    }

    /// The libraries that lead from an opened file to `last`, with `last` at the end.
    pub(super) fn chain_to<'own>(&'own self, last: &'own Path) -> Vec<&'own Path> {
        let mut chain = Vec::new();
        let mut path = last;
        while let Some(library) = self.libraries.get(path) {
            chain.push(path);
            path = &library.first_user;
        }
        chain.reverse();
        chain
    }
}

impl LoadedFile {
    pub(super) fn is_loaded_at(&self, offset: usize) -> bool {
        self.node.parts.is_loaded_at(offset, &self.parts)
    }

    /// The dependencies that the loaded parts have, each asking only for what those parts do.
    pub(super) fn dependencies(&self) -> Vec<Dependency> {
        loaded_dependencies(&self.node, &self.parts)
    }
}

/// The dependencies of the parts that have these `names`, and of those that they use.
pub(super) fn dependencies_of_parts(node: &Node, names: &[String]) -> Vec<Dependency> {
    let mut parts = LoadedParts::default();
    for name in names {
        node.parts.load(name, &mut parts);
    }
    loaded_dependencies(node, &parts)
}

fn loaded_dependencies(node: &Node, parts: &LoadedParts) -> Vec<Dependency> {
    let is_loaded = |span: Span| node.parts.is_loaded_at(span.offset, parts);
    let mut loaded = Vec::new();
    for dependency in &node.dependencies {
        let is_needed = if dependency.kind == DependencyKind::Library {
            dependency.imports.iter().any(|(_, span)| is_loaded(*span))
        } else {
            dependency.places().any(is_loaded)
        };
        if !is_needed {
            continue;
        }
        let mut dependency = dependency.clone();
        dependency.imports.retain(|(_, span)| is_loaded(*span));
        if let Lookup::Path(lookup) = &mut dependency.lookup {
            lookup.frames.retain(|frames| is_loaded(frames.span));
            lookup.contents.retain(|pattern| is_loaded(pattern.span));
        }
        loaded.push(dependency);
    }
    loaded
}
