//! IDs, and the pointers between them.

use std::borrow::Cow;

use b3dump_core::Dependency;
use b3dump_core::scene::{SceneFile, SceneFiles};

use crate::data::Instance;

/// An object, a mesh, a material or the like, in whichever file holds it.
#[derive(Clone, Copy)]
pub(super) struct Id<'a> {
    pub(super) data: Instance<'a>,
    files: &'a dyn SceneFiles,
}

/// Tells IDs apart, across files too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct IdKey {
    offset: usize,
}

impl<'a> Id<'a> {
    /// `data` is an ID of the file that is opened.
    pub(super) fn new(data: Instance<'a>, files: &'a dyn SceneFiles) -> Self {
        Self { data, files }
    }

    /// The name that Blender shows.
    pub(super) fn name(self) -> Cow<'a, str> {
        self.data.name().unwrap_or_default()
    }

    pub(super) fn key(self) -> IdKey {
        IdKey {
            offset: self.data.span().offset,
        }
    }

    /// The ID that a pointer leads to. `holder` is this ID's struct, or one among its data.
    pub(super) fn follow(self, holder: Instance<'a>, path: &str) -> Option<Self> {
        self.at(holder.address(path))
    }

    /// The ID at an address that this ID stores. It may also be an embedded one, as a node tree is.
    pub(super) fn at(self, address: u64) -> Option<Self> {
        let data = self.data.scope.resolve(address)?.instance()?;
        let is_placeholder = data.layout().name() == "ID";
        (!is_placeholder).then_some(Self { data, ..self })
    }

    /// The file that a path in this ID leads to.
    pub(super) fn read(self, needed: &Dependency) -> Option<SceneFile> {
        self.files.read(needed, None)
    }

    /// The Blender that saved this ID's file, such as 279 or 405.
    pub(super) fn version(self) -> u32 {
        self.data.scope.header.version
    }
}
