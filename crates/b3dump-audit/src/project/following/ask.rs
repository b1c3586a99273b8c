//! One step from a file to a library.

use std::path::{Path, PathBuf};

use b3dump_core::{Arrange, DependencyKind};

use crate::project::Resolver;
use crate::project::loading::dependencies_of_parts;
use crate::record::DependencyRecord;
use crate::resolve::Resolved;

/// The parts that some file asks of one library.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Ask {
    pub(super) library: PathBuf,
    /// Sorted, and never empty.
    pub(super) names: Vec<String>,
}

/// What the parts of an [`Ask`] bring with them.
pub(super) struct Answer {
    pub(super) needs: Vec<DependencyRecord>,
    pub(super) further: Vec<Ask>,
}

impl Ask {
    /// What an input that was examined, and has a library, asks for.
    pub(super) fn all_of(resolver: &Resolver<'_>, input: &Path) -> Vec<Self> {
        let node = resolver.files.node(&resolver.finder, input);
        let mut libraries = node.dependencies.clone();
        libraries.retain(|dependency| dependency.kind == DependencyKind::Library);
        let found = resolver.finder.find_all(input, &libraries, None);
        found.iter().filter_map(Self::of).collect()
    }

    fn of(resolved: &Resolved<'_>) -> Option<Self> {
        let library = resolved.library()?.to_owned();
        let imports = resolved.dependency.imports.iter();
        let mut names: Vec<_> = imports.map(|(name, _)| name.clone()).collect();
        names.arrange();
        (!names.is_empty()).then_some(Self { library, names })
    }

    pub(super) fn answer(&self, resolver: &Resolver<'_>) -> Answer {
        let node = resolver.files.node(&resolver.finder, &self.library);
        let dependencies = dependencies_of_parts(&node, &self.names);
        let mut needs = Vec::new();
        let mut further = Vec::new();
        for resolved in resolver.finder.find_all(&self.library, &dependencies, None) {
            further.extend(Self::of(&resolved));
            needs.push(resolver.needed_via(&self.library, resolved));
        }
        Answer { needs, further }
    }
}
